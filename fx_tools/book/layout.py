"""Finding a table's header, and which column holds what."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from fx_tools.book import vocabulary
from fx_tools.book.table import Cell, Rows, Table, text_of
from fx_tools.book.vocabulary import Field
from fx_tools.core import limits
from fx_tools.core.errors import InputError, shown
from fx_tools.notation.currencies import find_currency

LEG_FIELDS: tuple[Field, ...] = ("bought_currency", "bought_amount", "sold_currency", "sold_amount")
AMOUNT_FIELDS: tuple[Field, ...] = (
    "amount",
    "bought_amount",
    "sold_amount",
    "receivable_amount",
    "payable_amount",
)
_TAGGED = re.compile(r"(.+?)[ _(\[]+(?:in |en )?([A-Za-z]{3}|[^\w\s()\[\]])[)\]]?")
_TAGGED_RANK = 9
_SAMPLE_ROWS = 200


class Layout(NamedTuple):
    table: Table
    header_line: int
    headers: list[str]
    columns: dict[Field, int]
    # The columns that say receivable or payable, forward, buy or sell.
    kind_columns: list[int]
    # The currency that a header such as "Amount (EUR)" gives to its column.
    tags: dict[int, str]
    title: str

    def body(self) -> Rows:
        """The rows below the header, each at least as wide as it."""
        width = len(self.headers)
        for line, cells in self.table.rows():
            if cells.count("") < len(cells) and line > self.header_line:
                yield line, cells if len(cells) >= width else cells + [""] * (width - len(cells))


class _Match(NamedTuple):
    rank: int
    column: int
    tag: str = ""


Matches = dict[Field, list[_Match]]


class Header(NamedTuple):
    """A row that could be a table's header."""

    table: Table
    line: int
    cells: list[str]
    matches: Matches
    title: str

    @property
    def score(self) -> int:
        return len(self.matches)


def find_header(table: Table, named: Mapping[str, Field]) -> Header | None:
    """The row near the top that names the most columns. `named` has the user's own headers."""
    best, title = None, table.sheet
    rows = (row for row in table.rows() if any(cell != "" for cell in row[1]))
    for line, cells in islice(rows, limits.MAX_TITLE_ROWS + 1):
        texts = [text_of(cell) for cell in cells]
        header = Header(table, line, texts, _matches(texts, named), title)
        if _is_enough(header.matches) and (best is None or header.score > best.score):
            best = header
        elif best and best.score > 2:
            break
        title += " " + " ".join(texts)[: limits.MAX_TEXT_CHARS]
    return best


def _matches(texts: Sequence[str], named: Mapping[str, Field]) -> Matches:
    found: Matches = {}
    known = vocabulary.headers()
    for column, text in enumerate(texts[: limits.MAX_COLUMNS]):
        key = vocabulary.key(text)
        tagged = _TAGGED.fullmatch(text[: limits.MAX_TEXT_CHARS])
        stem = known.get(vocabulary.key(tagged[1])) if tagged else None
        tag = tagged[2] if tagged and stem and stem[0] in AMOUNT_FIELDS else ""
        tag = tag if find_currency(tag) else ""
        if key in named:
            found.setdefault(named[key], []).append(_Match(-1, column, tag))
        elif stem and tag:
            found.setdefault(stem[0], []).append(_Match(_TAGGED_RANK, column, tag))
        elif key in known:
            found.setdefault(known[key][0], []).append(_Match(known[key][1], column))
    return found


def _is_enough(matches: Matches) -> bool:
    return len(matches) > 1 and any(field in matches for field in AMOUNT_FIELDS)


def lay_out(header: Header, argument: str) -> Layout:
    cells, matches = header.cells, header.matches
    if all(field in matches for field in LEG_FIELDS) and "currency" not in matches:
        # Beside both legs, a column of amounts with no currency of its own is a valuation.
        matches = {field: found for field, found in matches.items() if field != "amount"}
    columns: dict[Field, int] = {}
    tags = {}
    for field, found in matches.items():
        first, *others = sorted(found)
        if field in ("type", "side", "ignore"):
            continue
        if others and others[0].rank == first.rank and field != "label":
            raise InputError(
                "columns",
                f"both {shown(cells[first.column])} and {shown(cells[others[0].column])} could be "
                f'the {field}. Name the right one, as {{"field": "{field}", "header": …}}.',
            )
        columns[field] = first.column
        if first.tag:
            tags[first.column] = first.tag
    absent = [field for field in LEG_FIELDS if field not in columns]
    if "amount" not in columns and 0 < len(absent) < len(LEG_FIELDS):
        raise InputError(
            argument, f"the {absent[0]} column was not found. Name it in columns. {listed(cells)}"
        )
    layout = Layout(header.table, header.line, cells, columns, [], tags, header.title)
    return layout._replace(kind_columns=_kind_columns(layout, matches))


def _kind_columns(layout: Layout, matches: Matches) -> list[int]:
    """Those so named, and any other whose cells plainly say so: missing one reverses payables."""
    sample = [cells for _, cells in islice(layout.body(), _SAMPLE_ROWS)]
    by_name = [*matches.get("type", ()), *matches.get("side", ())]
    taken = {match.column for found in matches.values() for match in found}
    by_content = [
        column
        for column in range(min(len(layout.headers), limits.MAX_COLUMNS))
        if column not in taken and _mostly_kinds(_texts(sample, column))
    ]
    # A named column that says something else, such as a product type, yields to one that tells.
    silent = [
        match.column
        for match in by_name
        if match.rank >= 0
        and (texts := _texts(sample, match.column))
        and not any(map(vocabulary.kinds_of, texts))
    ]
    telling = [match.column for match in by_name if match.column not in silent] + by_content
    return sorted(telling or silent)


def _texts(rows: list[list[Cell]], column: int) -> list[str]:
    return [text_of(cells[column]) for cells in rows if cells[column] != ""]


def _mostly_kinds(texts: list[str]) -> bool:
    return 2 * sum(len(text) > 1 and bool(vocabulary.kinds_of(text)) for text in texts) > len(texts)


def listed(headers: Sequence[str]) -> str:
    return f"The header has {', '.join(shown(header) for header in headers[:12] if header)}."
