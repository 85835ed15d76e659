"""Every benchmark, or those named: uv run --group peers python -m benchmarks [NAME ...]"""

import os
import platform
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

BENCHMARKS = [
    path.stem
    for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))
    if "\ndef measure(" in path.read_text()
]
PEERS = (
    "wombat",
    "repyability",
    "surpyval",
    "lifelines",
    "reliability",
    "elkai",
    "ortools",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
    versions = {package.name.lower(): package.version for package in distributions()}
    print(f"{os.cpu_count()} cores ({get_host_cpu_name()}), Python {platform.python_version()}")
    print(", ".join(f"{name} {versions.get(name, 'missing')}" for name in ("numba", *PEERS)))
    failures = 0
    # A process each, so that none inherits another's memory or compiled code.
    for name in names or BENCHMARKS:
        print(f"\n{name}", flush=True)
        failures += subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]) != 0
    return failures


sys.exit(main(sys.argv[1:]))
