"""The example requests that ship with the package."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import uptower


@cache
def examples_of(kind: str) -> dict[str, dict[str, Any]]:
    """By file stem, with examples/KIND.json first."""
    package = Path(uptower.__file__).parent
    # A wheel holds a copy; a checkout has them at its root.
    folder = (
        package / "examples" if (package / "examples").is_dir() else package.parents[1] / "examples"
    )
    paths = [folder / f"{kind}.json", *sorted(folder.glob(f"{kind}.*.json"))]
    return {path.stem: json.loads(path.read_bytes()) for path in paths}
