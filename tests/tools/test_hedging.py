"""compare_hedges, value_forward and carry_trade, against hand-worked values and QuantLib."""

import math

import pytest

from fx_tools import carry_trade, compare_hedges, value_forward
from tests.helpers import cents, close, rates, refusal, said
from tests.quantlib import ql

MARKET = {
    "pair": "GBPUSD",
    "term": "3M",
    "spot": "1.5865/1.5905",
    "forward": "1.6100/40",
    "interest_rates": rates(GBP="5/8", USD="7/9"),
}


def hedges(exposure="receivable", currency="GBP", **more):
    return compare_hedges(**MARKET | more, exposure=exposure, currency=currency, amount=1e6)


@pytest.mark.parametrize(
    ("exposure", "currency", "forward", "at_spot", "money_market", "best"),
    [
        ("receivable", "GBP", 1.61, 1.5865, 1.5865 * 1.0175 / 1.02, "forward_hedge"),
        ("payable", "GBP", 1.614, 1.5905, 1.5905 * 1.0225 / 1.0125, "money_market"),
        ("receivable", "USD", 1 / 1.614, 1 / 1.5905, 1.0125 / 1.0225 / 1.5905, "money_market"),
        ("payable", "USD", 1 / 1.61, 1 / 1.5865, 1.02 / 1.0175 / 1.5865, "forward_hedge"),
    ],
)
def test_certain_hedges(exposure, currency, forward, at_spot, money_market, best):
    result = hedges(exposure, currency)
    cost = (at_spot - forward) * (1 if exposure == "receivable" else -1)
    assert result.forward_hedge.home_amount == cents(forward * 1e6)
    assert result.forward_hedge.cost_against_spot == cents(cost * 1e6)
    assert result.forward_hedge.cost_annualized_pct == close(cost / at_spot * 400)
    assert result.money_market.home_amount == cents(money_market * 1e6)
    assert (result.best_certain, result.best_certain_gain) == (
        best,
        cents(abs(forward - money_market) * 1e6),
    )


def test_parity_stands_in_for_a_missing_forward():
    result = hedges(forward=None)
    assert result.forward_hedge.from_parity
    assert result.forward_hedge.home_amount == cents(1.5865e6 * 1.0175 / 1.02)
    assert result.best_certain is None


def test_with_no_market_it_says_what_to_ask_for():
    result = hedges(pair="USD/GBP", spot=None, forward=None, interest_rates=None)
    assert [each.choice for each in result.missing] == [
        "forward_hedge",
        "money_market",
        "option",
        "collar",
    ]
    assert (result.scenarios, result.base) == (None, None)


@pytest.mark.parametrize(
    ("exposure", "currency", "premium", "worst", "breakeven"),
    [
        ("receivable", "GBP", 0.02, 1.6 - 0.02 * 1.0225, 1.61 + 0.02 * 1.0225),
        ("payable", "GBP", 0.02, 1.6 + 0.02 * 1.0225, 1.614 - 0.02 * 1.0225),
        ("payable", "USD", 0.01, 1 / 1.6 + 0.01 * 1.02, 1 / (1 / 1.61 - 0.01 * 1.02)),
    ],
)
def test_a_quoted_option(exposure, currency, premium, worst, breakeven):
    result = hedges(exposure, currency, option_strike=1.6, option_premium=premium)
    option = result.option
    assert (option.premium_amount, option.worst_home_amount) == (premium * 1e6, cents(worst * 1e6))
    assert option.breakeven_spot == close(breakeven)
    (meeting,) = (row for row in result.scenarios if row.spot == option.breakeven_spot)
    assert meeting.option == meeting.forward_hedge


def test_a_premium_in_per_cent_is_of_the_amount_at_mid_spot():
    option = hedges(option_premium_pct=2).option
    assert (option.premium_amount, option.strike) == (cents(0.02e6 * 1.5885), 1.61)


def test_a_strike_the_other_way_up():
    yen = {
        "pair": "USDJPY",
        "spot": 116,
        "forward": 109,
        "interest_rates": None,
        "option_premium": 0.0005,
    }
    listed = hedges("payable", "JPY", option_strike=0.009, **yen)
    assert listed.option.strike == close(1 / 0.009)
    assert said(listed.assumptions, "other way up")
    alone = hedges("payable", "JPY", option_strike=0.009, **yen | {"spot": None, "forward": None})
    assert alone.option.worst_home_amount == listed.option.worst_home_amount == 9500
    assert said(hedges(option_strike=0.62, option_premium=0.01).warnings, "inverse is closer")


def quantlib_price(right, spot, strike, home_rate, foreign_rate):
    """Garman–Kohlhagen at 10% for 146 days, with continuous rates on ACT/365."""
    today = ql.Settings.instance().evaluationDate = ql.Date(4, 1, 2027)
    count = ql.Actual365Fixed()
    foreign, home = (
        ql.YieldTermStructureHandle(ql.FlatForward(today, rate, count))
        for rate in (foreign_rate, home_rate)
    )
    volatility = ql.BlackVolTermStructureHandle(
        ql.BlackConstantVol(today, ql.NullCalendar(), 0.1, count)
    )
    process = ql.GarmanKohlagenProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)), foreign, home, volatility
    )
    option = ql.VanillaOption(
        ql.PlainVanillaPayoff(right, strike), ql.EuropeanExercise(today + 146)
    )
    option.setPricingEngine(ql.AnalyticEuropeanEngine(process))
    return option.NPV()


@pytest.mark.parametrize("exposure", ["receivable", "payable"])
@pytest.mark.parametrize("currency", ["GBP", "USD"])
@pytest.mark.parametrize("strike", [1.2, 1.26, 1.35])
def test_options_agree_with_quantlib_and_the_collar_costs_nothing(exposure, currency, strike):
    market = {"spot": 1.25, "forward": None, "interest_rates": rates(GBP=3, USD=5), "term": "146D"}
    basis = {"day_count": "ACT/365", "compounding": "continuous"}
    result = hedges(exposure, currency, option_strike=strike, volatility_pct=10, **market, **basis)
    bought, sold = (ql.Option.Put, ql.Option.Call)[:: 1 if exposure == "receivable" else -1]

    def cost(right, at):
        if currency == "GBP":
            return 1e6 * quantlib_price(right, 1.25, at, 0.05, 0.03)
        return 1e6 * quantlib_price(right, 0.8, 1 / at, 0.03, 0.05)

    collar = result.collar
    assert result.option.premium_amount == cents(cost(bought, strike))
    assert cost(bought, collar.bought_strike) == cents(cost(sold, collar.sold_strike))
    low, high = sorted((collar.bought_strike, collar.sold_strike))
    assert low < 1.25 * math.exp(0.008) < high
    assert {collar.worst_home_amount, collar.best_home_amount} == {
        result.scenarios[0].collar,
        result.scenarios[-1].collar,
    }


def test_a_partial_hedge_at_the_expected_spot():
    row = hedges(hedge_ratio_pct=75, expected_spot=1.5).at_expected_spot
    assert (row.unhedged, row.partial_hedge) == (1.5e6, 0.75 * 1.61e6 + 0.25 * 1.5e6)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"option_premium": 2}, "not cents"),
        ({"option_premium": 0.02, "option_premium_pct": 1}, "not both"),
        ({"currency": "EUR"}, "not in the pair"),
    ],
)
def test_hedge_refusals(more, words):
    assert words in refusal(hedges, **more)


CONTRACT = {"pair": "EURUSD", "side": "buy", "amount": 1e6, "currency": "EUR", "contract_rate": 1.2}


@pytest.mark.parametrize(
    ("side", "currency", "close_out", "value", "growth"),
    [
        ("buy", "EUR", 1.25, 50_000, 1.01),
        ("sell", "EUR", 1.251, -51_000, 1.01),
        ("buy", "USD", 1.251, 1e6 / 1.251 - 1e6 / 1.2, 1.005),
        ("sell", "USD", 1.25, 1e6 / 1.2 - 1e6 / 1.25, 1.005),
    ],
)
def test_a_contract_closes_on_the_opposite_side(side, currency, close_out, value, growth):
    market = {
        "spot": "1.2480/85",
        "points": "20/25",
        "term": "90D",
        "interest_rates": rates(EUR=2, USD="3/5"),
    }
    result = value_forward(**CONTRACT | {"side": side, "currency": currency}, **market)
    assert (result.close_out_rate, result.value_at_maturity) == (close_out, cents(value))
    assert result.present_value == cents(value / growth)


@pytest.mark.parametrize(
    ("market", "value", "present"),
    [
        ({"spot": "1.25/1.26"}, 50_000, 50_000),
        ({"spot": "1.25", "margin_pct": 1}, 37_500, 37_500),
        ({"spot": "1.25", "term": "2026-12-18", "trade_date": "2026-12-16"}, 50_000, 50_000),
        ({"forward": "1.25", "term": "3M"}, 50_000, None),
        ({"spot": 1.25, "term": "1Y", "interest_rates": rates(EUR=0, USD=4)}, 100_000, 96_153.85),
        (
            {"spot": 1.25, "term": "1Y", "interest_rates": rates(EUR=0, USD=4), "points": 0},
            100_000,
            96_153.85,
        ),
    ],
)
def test_markets_for_a_contract(market, value, present):
    result = value_forward(**CONTRACT, **market)
    assert (result.value_at_maturity, result.present_value) == (value, present)


def test_a_roll_is_on_the_original_side():
    result = value_forward(**CONTRACT, spot="1.25/1.26", new_forward="1.27/1.28")
    assert result.roll_rate == 1.28
    assert [(flow.when, flow.currency, flow.amount) for flow in result.cash_flows] == [
        ("original date", "USD", 50_000),
        ("new date", "EUR", 1e6),
        ("new date", "USD", -1.28e6),
    ]


@pytest.mark.parametrize(
    ("more", "currency", "amount"),
    [
        ({"pair": "USDINR", "currency": "USD"}, "USD", 2e6 / 82),
        ({"pair": "USDINR", "currency": "INR"}, "USD", 1e6 / 82 - 1e6 / 80),
        ({"pair": "EURINR"}, "EUR", 2e6 / 82),
        ({"pair": "EURINR", "settlement_currency": "INR"}, "INR", 2e6),
    ],
)
def test_a_non_deliverable_forward(more, currency, amount):
    result = value_forward(**CONTRACT | {"contract_rate": 80, "fixing": 82} | more)
    assert (result.settlement_currency, result.settlement_amount) == (currency, cents(amount))


@pytest.mark.parametrize(
    ("more", "argument"),
    [
        ({}, "spot"),
        ({"spot": 1.2, "term": "3M"}, "forward"),
        ({"spot": 1.2, "fixing": 1.2}, "fixing"),
        ({"pair": "MYRBRL", "currency": "MYR", "fixing": 1.2}, "settlement_currency"),
    ],
)
def test_contract_refusals(more, argument):
    assert refusal(value_forward, **CONTRACT | more).startswith(argument)


CARRY = {
    "pair": "AUDJPY",
    "spot": "100.00/10",
    "term": "6M",
    "interest_rates": rates(AUD="4/5", JPY="0.5/1"),
}


def test_carry_holding_the_base():
    result = carry_trade(
        **CARRY, invest_currency="AUD", end_spot=99, forward="98.00/20", amount=1e8
    )
    assert result.uncovered_return_pct == close((1.02 * 99 / 100.1 - 1.005) * 100)
    assert result.covered_return_pct == close((1.02 * 98 / 100.1 - 1.005) * 100)
    assert result.hedged_yield_pct == close((1.02 * 98 / 100.1 - 1) * 200)
    assert result.breakeven_spot == close(100.1 * 1.005 / 1.02)
    assert result.uncovered_profit == round(1e8 * (1.02 * 99 / 100.1 - 1.005))


def test_carry_holding_the_quote_with_spot_unchanged():
    result = carry_trade(**CARRY, invest_currency="JPY")
    assert result.uncovered_return_pct == close((100 * 1.0025 / 100.1 - 1.025) * 100)
    assert result.breakeven_spot == close(100 * 1.0025 / 1.025)
    assert (result.covered_return_pct, result.hedged_yield_pct) == (None, None)


def test_a_hedged_yield_needs_only_the_invested_rate():
    given = CARRY | {
        "spot": 100,
        "term": "90D",
        "invest_currency": "JPY",
        "interest_rates": rates(JPY=1),
    }
    growth = (1 + 0.01 * 90 / 365) * 100 / 99
    assert carry_trade(**given, forward=99).hedged_yield_pct == close((growth - 1) * 36500 / 90)
    assert refusal(carry_trade, **given).startswith("interest_rates")
