"""Appending a night's rows to a stored log, on SQLite. Times are CPU times, of all threads."""

import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from timeit import timeit

from benchmarks.event_logs import log_file
from benchmarks.measuring import Figure, report
from uptower.service import appending, datasets
from uptower.service.settings import Settings
from uptower.service.uploads import Upload
from uptower.service.wiring import Backend
from uptower.service.workspace import Workspace


def cpu_seconds(action: Callable[[], object]) -> float:
    return timeit(action, timer=time.process_time, number=1)


def grow(workspace: Workspace, rows: int, nights: list[int]) -> tuple[list[float], float]:
    """The time of each append, a tenth of whose rows are corrections; and of opening the whole."""
    first = Upload.of_file("log.csv", log_file(range(rows)), {"kind": "events"})
    dataset_id, times = datasets.create(workspace, first).id, []
    for size in nights:
        ids = range(rows - size // 10, rows + size * 9 // 10)
        night, rows = Upload.of_file("night.csv", log_file(ids), {}), ids.stop
        times.append(cpu_seconds(partial(appending.append, workspace, dataset_id, night)))
    grown = datasets.get(workspace, dataset_id)
    assert grown.description["rows"] == rows
    return times, cpu_seconds(partial(workspace.store.datasets.content, dataset_id, grown.version))


def measure() -> Iterator[Figure]:
    cases = {
        "Append 1,000 rows to 1,000,000": (1_000_000, [1_000] * 5),
        "The same, to a log that came in 26 uploads": (100_000, [40_000] * 25 + [1_000] * 5),
        "Append 50 rows after 1,000 such nights": (1_000, [50] * 1_005),
    }
    with tempfile.TemporaryDirectory() as folder:
        workspace = Backend(Settings(data_dir=Path(folder))).workspace("benchmark")
        for name, case in cases.items():
            times, opening = grow(workspace, *case)
            yield Figure(name, median(times[-5:]), "s", at_most=1)
            yield Figure("Open that log for a job", opening, "s")
        workspace.store.database.close()


if __name__ == "__main__":
    report(measure())
