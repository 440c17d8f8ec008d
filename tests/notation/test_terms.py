from datetime import date

import pytest

from fx_tools.notation.terms import read_term
from tests.helpers import refusal


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("90D", (0, 90)),
        ("90", (0, 90)),
        ("90 days", (0, 90)),
        ("2w", (0, 14)),
        ("3-month", (3, 0)),
        ("1.5Y", (18, 0)),
        ("1Y6M", (18, 0)),
        ("1 month 20 days", (1, 20)),
        ("1 year and 2 weeks", (12, 14)),
        ("o/n", "ON"),
        ("Tom-Next", "TN"),
        ("2027-03-15", date(2027, 3, 15)),
    ],
)
def test_terms(text, term):
    assert read_term(text, "term") == term


@pytest.mark.parametrize(
    "text",
    [
        "0D",
        "-3M",
        "0.5",
        "51Y",
        "3M 2M",
        "soon",
        "2027-02-30",
        "0001-01-01",
        "9999-12-31",
        "03/04/2027",
        "20270315",
    ],
)
def test_terms_that_are_refused(text):
    assert refusal(read_term, text, "term").startswith("term: ")
