// What to draw for each tool's result. Every figure shown is one that the result holds.

const CHOICES = [
  { key: "unhedged", name: "No hedge", colour: "grey", dash: "5 4" },
  { key: "forward_hedge", name: "Forward", colour: "blue" },
  { key: "money_market", name: "Money market", colour: "green", dash: "7 4" },
  { key: "option", name: "Option", colour: "orange" },
  { key: "collar", name: "Collar", colour: "purple", dash: "10 3 2 3" },
  { key: "partial_hedge", name: "Partial hedge", colour: "gold", dash: "2 3" },
];

function rate(value) {
  return value.toLocaleString("en-US", { minimumSignificantDigits: 5, maximumSignificantDigits: 7 });
}

function money(value) {
  const minimumFractionDigits = Number.isInteger(value) ? 0 : 2;
  return value.toLocaleString("en-US", { minimumFractionDigits, maximumFractionDigits: 4 });
}

function hedgesView(result) {
  const receives = result.exposure === "receivable";
  const nameOf = (key) => CHOICES.find((choice) => choice.key === key)?.name ?? key;
  const marks = (result.breakevens ?? []).map((point, index) => ({
    x: point.spot,
    ys: [point.home_amount],
    label: "ABCDEF"[index],
    note: `${nameOf(point.choice)} and ${nameOf(point.against).toLowerCase()} break even at ${rate(point.spot)}`,
  }));
  if (result.at_expected_spot) {
    const { spot, unhedged } = result.at_expected_spot;
    marks.push({ x: spot, ys: [unhedged], label: "X", note: `Your expected spot, ${rate(spot)}` });
  }
  return {
    title: `${receives ? "Receiving" : "Paying"} ${result.currency} ${money(result.amount)}`,
    subtitle: `${result.home_currency} ${receives ? "received" : "paid"} at maturity: ${receives ? "higher" : "lower"} is better`,
    xTitle: `Spot at maturity, ${result.quote} per ${result.base}`,
    rows: result.scenarios.map((row) => ({ ...row, x: row.spot, label: `Spot ${rate(row.spot)}` })),
    series: CHOICES.filter(({ key }) => key in result.scenarios[0]),
    format: money,
    marks,
  };
}

function curveView(result) {
  const row = (term, { days, value_date, forward_bid, forward_ask }, dot) => ({
    x: days,
    label: value_date && value_date !== term ? `${term} (${value_date})` : term,
    bid: forward_bid,
    ask: forward_ask,
    dot,
  });
  const spot = { days: 0, value_date: result.spot_date, forward_bid: result.spot_bid, forward_ask: result.spot_ask };
  const rows = [row("Spot", spot, true), ...(result.curve ?? []).map((pillar) => row(pillar.term, pillar, true))];
  const view = {
    title: `${result.base}${result.quote} forward curve`,
    subtitle: `Outright, ${result.quote} per ${result.base}`,
    xTitle: "Days from spot",
    series: rows.some(({ bid, ask }) => bid !== ask)
      ? [{ key: "ask", name: "Ask", colour: "orange" }, { key: "bid", name: "Bid", colour: "blue" }]
      : [{ key: "bid", name: "Outright", colour: "blue" }],
    format: rate,
    marks: [],
    rows,
  };
  if (result.term) {
    const asked = row(result.term, result, false);
    const ys = [...new Set([asked.bid, asked.ask])];
    const note = `Outright ${ys.map(rate).join(" / ")}`;
    if (result.window_end) {
      view.window = [asked.x, result.window_end_days];
      const middle = (asked.x + result.window_end_days) / 2;
      view.marks.push({ x: middle, ys, label: "Window", note: `${note}, from ${asked.label} to ${result.window_end}` });
    } else {
      view.marks.push({ x: asked.x, ys, label: result.term, note });
      if (!rows.some(({ x }) => x === asked.x)) rows.push(asked);
      rows.sort((one, other) => one.x - other.x);
    }
  }
  return view;
}

function render(result) {
  const byId = (id) => document.getElementById(id);
  const drawn = result.scenarios ? hedgesView(result) : result.curve || result.term ? curveView(result) : null;
  const view = drawn?.rows.length > 1 ? drawn : null;
  const items = (list, content) => list.map((each) => element("li", {}, ...content(each)));
  byId("title").textContent = view?.title ?? "";
  byId("subtitle").textContent = view?.subtitle ?? "";
  byId("legend").replaceChildren(...items(view?.series ?? [], (series) => [swatch(series), series.name]));
  byId("marks").replaceChildren(...items(view?.marks ?? [], (mark) => [element("b", {}, `${mark.label}: `), mark.note]));
  byId("summary").textContent = result.summary;
  byId("warnings").replaceChildren(...items(result.warnings ?? [], (warning) => [`Warning: ${warning}`]));
  byId("plot").hidden = !view;
  if (view) plot(byId("plot"), view);
}
