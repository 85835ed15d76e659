"""One run of WOMBAT on the configuration named, timed. Prints one line of JSON.

It imports nothing of ours, so that its peak of memory is WOMBAT's alone.
"""

import importlib
import json
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path


def peak_mebibytes() -> float:
    """This process's own peak. `getrusage` would also count that of its parent. Linux only."""
    (kibibytes,) = re.findall(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) / 1024


def main(config: Path) -> None:
    wombat = importlib.import_module("wombat")
    with tempfile.TemporaryDirectory() as folder:  # WOMBAT writes its logs into its library
        library = shutil.copytree(config.parents[2], Path(folder) / "library")
        simulation = wombat.Simulation(library, config.name, random_seed=1)
        start = time.process_time()
        simulation.run(create_metrics=False, save_metrics_inputs=False)
        simulated = time.process_time()
        simulation.initialize_metrics()
        availability = simulation.metrics.time_based_availability("project", "windfarm")
        figures = {
            "simulating_seconds": simulated - start,
            "seconds": time.process_time() - start,
            "mebibytes": peak_mebibytes(),
            "availability": float(availability.iloc[0, 0]),
            "cost": float(simulation.metrics.opex("project").iloc[0, 0]),
        }
    print(json.dumps(figures))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
