"""The list of tools. The server, the commands, the manifests and the reference all come from it."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from fx_tools.book.files import Folders
from fx_tools.core.errors import InputError, shown, suggestion
from fx_tools.tools.analyze_book import analyze_book
from fx_tools.tools.carry_trade import carry_trade
from fx_tools.tools.check_parity import check_parity
from fx_tools.tools.classify_premium import classify_premium
from fx_tools.tools.common.host import Host, hosted_by
from fx_tools.tools.common.kinds import parsed_json
from fx_tools.tools.common.results import Result
from fx_tools.tools.common.tool import Tool
from fx_tools.tools.compare_hedges import compare_hedges
from fx_tools.tools.compute_premium import compute_premium
from fx_tools.tools.cross_rate import cross_rate
from fx_tools.tools.explain_steps import explain_steps
from fx_tools.tools.implied_forward import implied_forward
from fx_tools.tools.price_forward import price_forward
from fx_tools.tools.value_dates import value_dates
from fx_tools.tools.value_forward import value_forward

_FUNCTIONS: tuple[Callable[..., Result], ...] = (
    compute_premium,
    implied_forward,
    classify_premium,
    explain_steps,
    check_parity,
    value_dates,
    price_forward,
    cross_rate,
    compare_hedges,
    value_forward,
    carry_trade,
    analyze_book,
)
TOOLS = {tool.name: tool for tool in map(Tool.of, _FUNCTIONS)}


def find_tool(name: object, among: Mapping[str, Tool] = TOOLS) -> Tool:
    if not isinstance(name, str) or name not in among:
        wrong = name if isinstance(name, str) else ""
        raise InputError(
            "tool",
            f"there is no tool {shown(wrong)}.{suggestion(wrong, among)} The tools are "
            f"{', '.join(among)}.",
        )
    return among[name]


def as_object(arguments: object) -> object:
    """Arguments as model APIs return them: an object, or that object as JSON text."""
    if not isinstance(arguments, str):
        return arguments
    return parsed if isinstance(parsed := parsed_json(arguments), dict) else arguments


def call_tool(
    name: str,
    arguments: Mapping[str, Any] | str,
    *,
    allow_dirs: Iterable[str | PathLike[str]] = (),
) -> dict[str, Any]:
    """Run a call that a model returned, and give the JSON object to send back to it.

    `arguments` may be an object or its JSON text. A bad call raises InputError, whose text tells
    the model how to correct it. Since the model and not the user names a `path` here, files are
    read only inside `allow_dirs`.
    """
    # One folder as a bare string would otherwise be read letter by letter, starting with "/".
    names = [allow_dirs] if isinstance(allow_dirs, str | PathLike) else allow_dirs
    folders = Folders(
        [Path(each).expanduser() for each in names], "The program can allow one with allow_dirs"
    )
    with hosted_by(Host(folders)):
        return find_tool(name).call(as_object(arguments)).to_dict()
