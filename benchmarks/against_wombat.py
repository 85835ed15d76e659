"""Uptower beside WOMBAT, each on the same project."""

import json
import time
from collections.abc import Iterator

from benchmarks.farm_wombat import peak_mebibytes
from benchmarks.measuring import Figure, report
from benchmarks.wombat_projects import in_own_process, run_wombat, shipped, shipped_config, simulate

PROJECTS = [("default", "base_osw_fixed"), ("code_comparison/dinwoodie", "base")]
REPLICATIONS = 200


def run_ours(library: str, name: str) -> None:
    """For a process of its own. Like WOMBAT's, the time leaves out reading the project."""
    project = shipped(library, name)
    simulate(project, replications=1)
    start = time.process_time()
    availability = simulate(project, REPLICATIONS).time_availability.mean
    seconds = (time.process_time() - start) / REPLICATIONS
    print(
        json.dumps(
            {"seconds": seconds, "mebibytes": peak_mebibytes(), "availability": availability}
        )
    )


def measure() -> Iterator[Figure]:
    for project in PROJECTS:
        call = f"from benchmarks.against_wombat import run_ours; run_ours{project!r}"
        theirs, ours = run_wombat(shipped_config(*project)), in_own_process("-c", call)
        seconds = ours["seconds"]
        yield Figure(f"{'/'.join(project)}: a replication", 1e3 * seconds, "ms")
        yield Figure("  WOMBAT, with its availability", theirs["seconds"], "s")
        yield Figure("  ours against it", theirs["seconds"] / seconds, "x", at_least=20_000)
        yield Figure("  against its simulation alone", theirs["simulating_seconds"] / seconds, "x")
        for name, figures in (("our", ours), ("its", theirs)):
            yield Figure(f"  {name} availability", 100 * figures["availability"], "%")
            yield Figure(f"  {name} peak memory", figures["mebibytes"], "MiB")


if __name__ == "__main__":
    report(measure())
