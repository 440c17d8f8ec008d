"""Recorded calls with their full results, and each tool's definition as clients see it."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent


def recorded_calls():
    paths = sorted((FOLDER / "calls").glob("*.json"))
    return [call for path in paths for call in json.loads(path.read_text("utf-8"))]


def outcome(result):
    """A tool result on the wire, as it is recorded. Its two copies of the answer must agree."""
    (content,) = result["content"]
    if result.get("isError"):
        return {"error": content["text"]}
    assert json.loads(content["text"]) == result["structuredContent"]
    return {"result": result["structuredContent"]}
