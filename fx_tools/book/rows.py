"""One row of a book as an exposure or a forward."""

from datetime import date
from decimal import Decimal

from fx_tools.book import vocabulary
from fx_tools.book.cells import BLANK, Cells
from fx_tools.book.layout import LEG_FIELDS, Layout
from fx_tools.book.table import Cell, text_of
from fx_tools.book.vocabulary import Field
from fx_tools.core import limits
from fx_tools.core.conventions import market_base
from fx_tools.core.errors import InputError
from fx_tools.core.netting import Contract, Item
from fx_tools.core.notes import Notes
from fx_tools.core.values import Money, Pair, Rate
from fx_tools.notation.direction import check_prices, find_direction
from fx_tools.notation.numbers import check_range
from fx_tools.notation.pairs import Spelling, read_pair

_EXPOSURE = frozenset(("receivable", "payable", "exposure"))
_BUYS, _SELLS = frozenset(("buy", "purchase")), frozenset(("sell", "sale"))
_COMES_IN, _GOES_OUT = frozenset(("receivable", "sale")), frozenset(("payable", "purchase"))
_MAX_RATES_REMEMBERED = 10_000


def _fault(problem: str) -> InputError:
    return InputError("", problem)


class RowReader:
    """Reads the rows of one table. A bad one raises InputError."""

    def __init__(self, layout: Layout, cells: Cells, home: str, notes: Notes) -> None:
        self._layout, self._columns, self._cells = layout, layout.columns, cells
        self._home, self._notes = home, notes
        self._has_legs = all(field in layout.columns for field in LEG_FIELDS)
        self._rates: dict[tuple[Spelling, Decimal], Rate] = {}
        self._warned: set[Pair] = set()

    def read(self, row: list[Cell], place: str) -> tuple[Item | Contract, bool]:
        """The row, and whether it is a payable by a word, so that its sign is still to settle."""
        label = text_of(row[self._columns["label"]]) if "label" in self._columns else ""
        kinds = self._kinds(row)
        if self._has_legs and (self._has(row, "bought_amount") or self._has(row, "sold_amount")):
            return Contract(place, label, self._day(row, optional=True), *self._legs(row)), False
        if self._is_forward(row, kinds):
            legs = self._dealt(row, kinds)
            return Contract(place, label, self._day(row, optional=True), *legs), False
        currency, amount, payable = self._exposure(row, kinds)
        item = Item(
            place,
            label,
            self._day(row),
            currency,
            amount,
            amount < 0 if payable is None else payable,
        )
        return item, bool(payable)

    def _has(self, row: list[Cell], field: Field) -> bool:
        return field in self._columns and row[self._columns[field]] not in BLANK

    def _kinds(self, row: list[Cell]) -> frozenset[str]:
        kinds: frozenset[str] = frozenset()
        for column in self._layout.kind_columns:
            if (cell := row[column]) not in BLANK:
                said = vocabulary.kinds_of(text_of(cell)[: limits.MAX_TEXT_CHARS])
                if not said:
                    raise self._cells.fault(
                        column,
                        cell,
                        "is not receivable, payable, forward, buy or sell. If the amounts are "
                        "signed, name this header in columns with the field 'ignore'.",
                    )
                kinds |= said
        return kinds

    def _is_forward(self, row: list[Cell], kinds: frozenset[str]) -> bool:
        if kinds & _EXPOSURE:
            if "forward" in kinds:
                raise _fault("it is marked both as a forward and as an exposure.")
            return False
        if kinds & {"forward", "buy", "sell"}:
            return True
        if self._has(row, "rate") and self._has(row, "pair"):
            return True
        if kinds and self._has(row, "rate"):
            raise _fault("it may be a forward or an invoice: add forward, receivable or payable.")
        return False

    def _day(self, row: list[Cell], *, optional: bool = False) -> date | None:
        column = self._columns.get("date")
        if column is None or (optional and row[column] in BLANK):
            return None
        return self._cells.day(row[column], column)

    def _money(
        self, row: list[Cell], field: Field, currency_field: Field
    ) -> tuple[str | None, Decimal]:
        if field not in self._columns:
            raise _fault("it has no amount.")
        currency = None
        if self._has(row, currency_field):
            column = self._columns[currency_field]
            currency = self._cells.currency(row[column], column)
        column = self._columns[field]
        return self._cells.money(row[column], column, currency)

    def _exposure(self, row: list[Cell], kinds: frozenset[str]) -> tuple[str, Decimal, bool | None]:
        """Its currency, its amount as written, and whether it is a payable if a word says so."""
        comes_in, goes_out = bool(kinds & _COMES_IN), bool(kinds & _GOES_OUT)
        if comes_in and goes_out:
            raise _fault("it is marked both as a receivable and as a payable.")
        field: Field = "amount"
        if not (comes_in or goes_out) or field not in self._columns:
            comes_in, goes_out, field = self._two_columns(row) or (comes_in, goes_out, field)
        currency, amount = self._money(row, field, "currency")
        if currency is None:
            raise _fault("it has no currency. If there is a column for it, name it in columns.")
        if field == "amount" and not kinds and self._layout.kind_columns:
            column = self._layout.kind_columns[0]
            raise self._cells.fault(column, "", "does not say receivable or payable.")
        return currency, amount, goes_out if comes_in or goes_out else None

    def _two_columns(self, row: list[Cell]) -> tuple[bool, bool, Field] | None:
        """Where receipts and payments stand in columns of their own, the one that is filled."""
        fields: list[Field] = ["receivable_amount", "payable_amount"]
        if "amount" in self._columns and not all(field in self._columns for field in fields):
            return None
        filled = [field for field in fields if self._has(row, field)]
        if len(filled) == 2:
            filled = [
                field for field in filled if self._money(row, field, "currency")[1]
            ] or filled[:1]
        if len(filled) == 2:
            raise _fault("it has both a receipt and a payment: give each a row of its own.")
        return (filled[0] == fields[0], filled[0] == fields[1], filled[0]) if filled else None

    def _legs(self, row: list[Cell]) -> tuple[Money, Money]:
        bought, size = self._money(row, "bought_amount", "bought_currency")
        sold, price = self._money(row, "sold_amount", "sold_currency")
        if bought is None or sold is None or bought == sold:
            raise _fault("a forward needs two currencies, one bought and one sold.")
        if size <= 0 or not price:
            raise _fault("the amount bought must be above zero, and the amount sold not zero.")
        return Money(bought, size), Money(sold, abs(price))

    def _dealt(self, row: list[Cell], kinds: frozenset[str]) -> tuple[Money, Money]:
        buys = bool(kinds & _BUYS)
        if buys == bool(kinds & _SELLS):
            raise _fault("a forward needs one side, buy or sell.")
        if not self._has(row, "rate"):
            raise _fault("a forward needs its rate. For an invoice, write receivable or payable.")
        currency, amount = self._money(row, "amount", "currency")
        if amount < 0 and buys:
            raise _fault("a forward that buys has a negative amount.")
        rate = self._rate(row, currency)
        if currency is None:
            currency = rate.pair.base
            self._notes.assume("A forward with no currency has its amount in its pair's base.")
        elif currency not in rate.pair:
            raise _fault(f"its currency, {currency}, is not in its pair, {rate.pair}.")
        money = Money(currency, abs(amount))
        return (money, rate.convert(money)) if buys else (rate.convert(money), money)

    def _rate(self, row: list[Cell], currency: str | None) -> Rate:
        column = self._columns["rate"]
        value = self._cells.number(row[column], column)[0]
        spelling = self._spelling(row, currency)
        if (spelling, value) in self._rates:
            return self._rates[spelling, value]
        check_range(value, limits.MIN_PRICE, limits.MAX_PRICE, "")
        pair = find_direction(spelling, None, value, self._notes)
        if pair is None:
            one, other = spelling.written, spelling.written.inverse()
            raise _fault(
                f"its rate can be read two ways. Write its pair as {one} if 1 {one.base} = {value} "
                f"{one.quote}, or as {other} if 1 {other.base} = {value} {other.quote}."
            )
        if pair not in self._warned:
            before = len(self._notes.warnings)
            check_prices(pair, {"A forward's rate": value}, self._notes)
            self._warned |= {pair} if len(self._notes.warnings) > before else set()
        if len(self._rates) > _MAX_RATES_REMEMBERED:
            self._rates.clear()
        return self._rates.setdefault((spelling, value), Rate(pair, value))

    def _spelling(self, row: list[Cell], currency: str | None) -> Spelling:
        if self._has(row, "pair"):
            return read_pair(text_of(row[self._columns["pair"]])[: limits.MAX_TEXT_CHARS], "")
        if currency is None or currency == self._home:
            raise _fault("a forward needs its pair, or a foreign currency.")
        pair = Pair(currency, self._home)
        pair = pair if market_base(currency, self._home) == currency else pair.inverse()
        self._notes.assume(f"A forward with no pair is against {self._home}.")
        return Spelling(pair, "codes", f"{pair.base}/{pair.quote}")
