"""Short forms that many tests share."""

import pytest

from fx_tools import InputError


def rates(**by_currency):
    return [{"currency": currency, "rate_pct": rate} for currency, rate in by_currency.items()]


def curve(by_term):
    return [{"term": term, "points": points} for term, points in by_term.items()]


def close(value):
    """Equal to the ten digits that results carry."""
    return pytest.approx(value, rel=2e-9, abs=1e-9)


def cents(value):
    return pytest.approx(value, abs=0.0051)


def refusal(function, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


def said(notes, words):
    return any(words in note for note in notes)
