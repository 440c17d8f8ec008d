"""Record every call's result and every tool's definition again: `python -m tests.recorded`.

To add a call, put its `about`, `tool` and `arguments` in a file under calls/, and run this.
"""

import json

from tests.processes import FX_TOOLS, Stdio
from tests.recorded import FOLDER, outcome


def save(path, data):
    path.write_text(json.dumps(data, indent=2, ensure_ascii=False) + "\n", "utf-8", newline="\n")


with Stdio(FX_TOOLS, "serve") as server:
    for tool in server.request("tools/list", {})["result"]["tools"]:
        save(FOLDER / "tools" / f"{tool['name']}.json", tool)
    for path in (FOLDER / "calls").glob("*.json"):
        calls = json.loads(path.read_text("utf-8"))
        for call in calls:
            call["outcome"] = outcome(server.call(call["tool"], call["arguments"]))
        save(path, calls)
