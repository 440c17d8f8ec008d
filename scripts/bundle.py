"""Lay out the Claude Desktop bundle for `mcpb pack`: `python -m scripts.bundle [FOLDER]`."""

import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent


def lay_out(folder: Path) -> None:
    if folder.exists():
        sys.exit(f"{folder} exists. Remove it, or name another folder.")
    leftovers = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "manifests" / "mcpb", folder, ignore=leftovers)
    shutil.copytree(ROOT / "fx_tools", folder / "fx_tools", ignore=leftovers)
    for name in ("README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    # uv resolves every extra before it starts anything, and the bundle needs none of them.
    sections = (ROOT / "pyproject.toml").read_text("utf-8").split("\n\n[")
    kept = (each for each in sections if not each.startswith("project.optional-dependencies]"))
    (folder / "pyproject.toml").write_text("\n\n[".join(kept), "utf-8")


if __name__ == "__main__":
    lay_out(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "mcpb")
