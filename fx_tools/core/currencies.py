"""Which currency codes exist, and how many decimals each has."""

from functools import cache

from fx_tools.core.conventions import DATA

# What the two currencies are called when a call names no pair.
STAND_INS = ("base", "quote", "home", "foreign")
_NOT_MONEY = ("XXX", "XTS")
_DECIMALS_WITHOUT_MINOR_UNIT = 4


@cache
def minor_units() -> dict[str, int]:
    """Every known code with its decimals. The ISO table is parsed on first use."""
    from iso4217 import raw_table

    written = {str(code): str(row["CcyMnrUnts"]) for code, row in raw_table.items() if code}
    units = {
        code: int(places) if places.isdigit() else _DECIMALS_WITHOUT_MINOR_UNIT
        for code, places in written.items()
        if code not in _NOT_MONEY
    }
    return {**DATA["extra_currencies"], **units}


def decimals(currency: str) -> int:
    return minor_units().get(currency, 2)


def nearest_codes(text: str) -> list[str]:
    """Up to three codes that a slip of the finger turns into `text`, likeliest first."""
    word = text.upper()[:4]

    def likeness(code: str) -> tuple[bool, int, bool]:
        in_place = sum(a == b for a, b in zip(code, word, strict=False))
        return sorted(code) == sorted(word), in_place, code in DATA["g10"]

    ranked = sorted(minor_units(), key=likeness, reverse=True)[:3]
    if likeness(ranked[0])[0]:
        return ranked[:1]
    return [code for code in ranked if likeness(code)[1] >= 2] or ranked[:1]


def named(currency: str) -> str:
    """A currency as a sentence names it: `EUR`, or `the base currency`."""
    return f"the {currency} currency" if currency in STAND_INS else currency
