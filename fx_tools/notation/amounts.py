"""An amount as a spreadsheet shows it: `$(6,270)`, `1.5m`, `1.250,00-`, `EUR 1'250.–`."""

import re
from decimal import Decimal
from typing import NamedTuple

from fx_tools.notation.currencies import find_currency
from fx_tools.notation.numbers import DecimalMark, read_digits, tidy

_POWERS = {
    **dict.fromkeys(("k", "tsd", "thousand"), 3),
    **dict.fromkeys(
        ("m", "mm", "mn", "mio", "mln", "mill", "million", "millions", "millionen", "millones"), 6
    ),
    **dict.fromkeys(("b", "bn", "mrd", "md", "billion"), 9),
}
_CLOSED = re.compile(r"(?<=\d)[.,]--?(?=\D*$)")
_AMOUNT = re.compile(
    r"(?P<before>[^\d,]*?)(?P<digits>(?:\d|(?<![a-z])[.,]\d)(?:[\d.,' _]*\d)?)"
    r"(?:e(?P<exponent>[-+]?\d\d?))?(?P<after>\D*)",
    re.ASCII | re.IGNORECASE,
)
_SIGNS = re.compile(r"[-+()]")
_NEGATIVE = {"": False, "+": False, "-": True, "()": True, "(-)": True}
_SCALED = re.compile(rf"({'|'.join(sorted(_POWERS, key=len, reverse=True))})\.?(?![a-z])", re.I)


class WrittenAmount(NamedTuple):
    """An amount taken apart. Its digits wait for the column's decimal mark."""

    digits: str
    negative: bool
    power: int
    # The symbol or code that stood beside it, as written.
    tag: str

    def value(self, mark: DecimalMark) -> Decimal | None:
        size = read_digits(self.digits, mark)
        if size is None:
            return None
        size = size.scaleb(self.power) if self.power else size
        return -size if self.negative else size


def split_amount(text: str) -> WrittenAmount | None:
    match = _AMOUNT.fullmatch(_CLOSED.sub("", tidy(text)))
    if not match:
        return None
    before, after, power = match["before"], match["after"], int(match["exponent"] or 0)
    if not before and not after:
        return WrittenAmount(match["digits"], False, power, "")
    negative = _NEGATIVE.get("".join(_SIGNS.findall(before + after)))
    before, after = _SIGNS.sub("", before).strip(), _SIGNS.sub("", after).strip()
    if not find_currency(after) and (scaled := _SCALED.match(after)):
        power, after = power + _POWERS[scaled[1].lower()], after[scaled.end() :].strip()
    tags = [tag for tag in (before, after) if tag]
    if negative is None or not all(map(find_currency, tags)):
        return None
    # Of `$1,000 CAD`, the code says more than the symbol.
    return WrittenAmount(match["digits"], negative, power, max(tags, key=len, default=""))
