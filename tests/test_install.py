"""A wheel and a git URL each install and run outside the checkout."""

import sys

import pytest

from tests.processes import ROOT, Stdio, run

pytestmark = pytest.mark.install
TYPED_PROGRAM = """
import fx_tools
from decimal import Decimal
rate: float = fx_tools.compute_premium(spot=Decimal(1), forward=1.03, term="180D").forward
fx_tools.implied_forward(spot=1, term="1Y", interest_rates=[{"currency": "base", "rate_pct": 1}])
fx_tools.compute_premium(spot=1, fwd=2)
fx_tools.compute_premium(spot=1, day_count="30/360")
name: str = fx_tools.value_dates(pair="EURUSD").spot_lag
"""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_install(tmp_path, source):
    target, programs = f"git+{ROOT.as_uri()}", tmp_path / "venv" / "bin"
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", programs.parent)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        programs / "python",
        "install",
        "--no-compile",
        target,
    )
    with Stdio(programs / "fx-tools", "serve", cwd=tmp_path) as server:
        book = server.call("analyze_book", {"table": "Ccy,Amount\nEUR,5", "home_currency": "USD"})
        assert book["structuredContent"]["rows_read"] == 1
        for each in server.request("resources/list", {})["result"]["resources"]:
            assert server.request("resources/read", {"uri": each["uri"]})["result"]["contents"]
    (tmp_path / "program.py").write_text(TYPED_PROGRAM)
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", programs / "python"]
    complaints = run(*mypy, "program.py", cwd=tmp_path, check=False).stdout.splitlines()
    assert [line.split(":")[1] for line in complaints if ": error:" in line] == ["6", "7", "8"]
