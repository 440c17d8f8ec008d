import pytest

from fx_tools import explain_steps
from tests.helpers import close, rates, refusal

# 10% in 90 days: 40% a year.
PREMIUM = {"calculation": "premium", "spot": 2, "forward": 2.2, "term": "90D"}
# 2 × 1.05 / 1.02 = 2.058824.
FORWARD = {
    "calculation": "implied_forward",
    "spot": 2,
    "interest_rates": rates(base=4, quote=10),
    "term": "180D",
}
PARITY = FORWARD | {"calculation": "parity", "forward": 2.06}


@pytest.mark.parametrize(
    ("arguments", "claim", "mistake"),
    [
        (PREMIUM, "40%", None),
        (PREMIUM, "40.01%", None),
        (PREMIUM, "40.02%", "unknown"),
        (PREMIUM, "40.1%", "unknown"),
        (PREMIUM, "-36.36%", "other_currency"),
        (PREMIUM, "36.36%", "divided_by_forward"),
        (PREMIUM, "40% discount", "sign"),
        (PREMIUM, "10%", "not_annualized"),
        (PREMIUM, "160%", "annualized_twice"),
        (PREMIUM, "40.56% p.a.", "wrong_day_count"),
        (PREMIUM, "0.40%", "percent_as_decimal"),
        (FORWARD, "2.0588", None),
        (FORWARD, 2.0589, None),
        (FORWARD, "0.4857", "other_currency"),
        (FORWARD, "1.9429", "rates_swapped"),
        (FORWARD, "2.1154", "rate_not_prorated"),
        (FORWARD, "2.0580", "wrong_day_count"),
        (FORWARD, "2.0609", "wrong_compounding"),
        (FORWARD, "4.0000", "percent_as_decimal"),
        (PARITY, "11.8 points", None),
        (PARITY, "-11.8", "sign"),
        (PARITY, "1171.4", "rates_swapped"),
    ],
)
def test_marking(arguments, claim, mistake):
    check = explain_steps(**arguments, claimed_answer=claim).check
    assert (check.correct, check.likely_mistake) == (mistake is None, mistake)


def test_the_steps_show_their_numbers():
    result = explain_steps(**PREMIUM)
    assert [(step.substitution, step.value) for step in result.steps] == [
        ("(2.2 − 2) / 2 × 100", 10),
        ("90 / 360", 0.25),
        ("10 / 0.25", 40),
    ]
    assert "(2.2 − 2) / 2 × 100 = 10" in result.markdown


def test_parity_is_the_gap_in_points():
    assert explain_steps(**PARITY).answer == close((2.06 - 2 * 1.05 / 1.02) * 1e4)


@pytest.mark.parametrize(
    ("arguments", "argument"),
    [
        (PREMIUM | {"forward": None}, "forward"),
        (FORWARD | {"interest_rates": None}, "interest_rates"),
        (PARITY | {"term": None}, "term"),
        (PREMIUM | {"claimed_answer": "about 3 or 4"}, "claimed_answer"),
    ],
)
def test_refusals(arguments, argument):
    assert refusal(explain_steps, **arguments).startswith(argument)
