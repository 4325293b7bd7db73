"""The site's table of contents, as _quarto.yml gives it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from scripts.project import NBS, notebooks


def website(root: Path) -> dict[str, Any]:
    return yaml.safe_load((root / "_quarto.yml").read_text(encoding="utf-8"))["website"]


def pages(contents: Any) -> Iterator[str]:
    """The notebooks of a sidebar in reading order, relative to nbs/."""
    if isinstance(contents, str):
        found = set(NBS.glob(contents))
        yield from (path.relative_to(NBS).as_posix() for path in notebooks() if path in found)
    elif isinstance(contents, dict):
        yield from pages(contents.get("auto") or contents["contents"])
    else:
        for entry in contents:
            yield from pages(entry)
