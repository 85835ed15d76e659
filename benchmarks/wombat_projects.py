"""The projects that WOMBAT ships, imported. It must be installed: use `--group peers`."""

import importlib.util
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from uptower.core import ANALYSES, Context
from uptower.core.contract.library import Library
from uptower.core.simulator.summary.result import FarmPolicyFigures
from uptower.core.wombat.project import CONFIG_FOLDER, WEATHER_FILE, ImportedProject
from uptower.service.wombat import import_folder


def shipped_folder() -> Path:
    wombat = importlib.util.find_spec("wombat")
    if wombat is None or wombat.origin is None:
        sys.exit("WOMBAT is not installed. Run this with `uv run --group peers`.")
    return Path(wombat.origin).parents[1] / "library"


def shipped_config(library: str, name: str) -> Path:
    return shipped_folder() / library / CONFIG_FOLDER / f"{name}.yaml"


def shipped(library: str, name: str) -> ImportedProject:
    return import_folder(shipped_config(library, name), price_per_mwh=0)


def simulate(
    project: ImportedProject, replications: int = 100, **changes: Any
) -> FarmPolicyFigures:
    request = project.request | {"replications": replications, "logged_events": 0, **changes}
    context = Context(library=Library({WEATHER_FILE: project.weather.record}))
    figures: FarmPolicyFigures = ANALYSES["farm-simulation"].answer(request, context).policies[0]
    return figures


def in_own_process(*arguments: str) -> Any:
    """The last line that Python prints, as JSON."""
    command, root = [sys.executable, *arguments], Path(__file__).parent.parent
    done = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout.splitlines()[-1])


def run_wombat(config: Path) -> Any:
    return in_own_process("-m", "benchmarks.farm_wombat", str(config))
