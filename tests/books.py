"""Made-up books of any size."""

import random
from datetime import date, timedelta

HEADER = ["Counterparty", "Type", "Pair", "Side", "Currency", "Amount", "Rate", "Due date"]
SPOTS = {"EURUSD": 1.17, "GBPUSD": 1.33, "USDJPY": 150.0, "USDCHF": 0.8, "USDCAD": 1.38}
MARKET = [
    {"pair": pair, "spot": spot, "curve": [{"term": "3Y", "points": "100/110"}]}
    for pair, spot in SPOTS.items()
]
SETTINGS = {"home_currency": "USD", "as_of": "2026-12-18", "market": MARKET, "target_hedge_pct": 80}


def book_rows(count):
    """Exposures, and a forward in every fifth row, due over two years."""
    chance = random.Random(7)
    for number in range(count):
        pair = chance.choice(list(SPOTS))
        currency, amount = pair.replace("USD", ""), chance.randrange(100, 10**8) / 100
        due = date(2027, 1, 1) + timedelta(days=chance.randrange(730))
        if number % 5:
            kind = chance.choice(["Receivable", "Payable"])
            yield [f"Firm {number % 900}", kind, "", "", currency, amount, "", due]
        else:
            side, rate = chance.choice(["Buy", "Sell"]), SPOTS[pair] * chance.uniform(0.97, 1.03)
            yield ["Bank", "Forward", pair, side, currency, amount, round(rate, 4), due]


def book_text(count):
    return "\n".join(",".join(map(str, row)) for row in [HEADER, *book_rows(count)])
