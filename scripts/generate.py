"""Write every generated file, manifests and reference pages: `python -m scripts.generate`."""

from pathlib import Path

from scripts.manifests import manifests
from scripts.reference import pages

ROOT = Path(__file__).parent.parent


def generated_files() -> dict[Path, str]:
    files = {ROOT / "manifests" / name: text for name, text in manifests(ROOT).items()}
    return files | {ROOT / "docs" / name: text for name, text in pages(ROOT).items()}


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8", newline="\n")
