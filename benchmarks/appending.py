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


def grow(workspace: Workspace, rows: int, nights: int, per_night: int) -> tuple[list[float], float]:
    """The time of each append, a tenth of whose rows are corrections; and of opening the whole."""
    first = Upload.of_file("log.csv", log_file(range(rows)), {"kind": "events"})
    dataset_id, times = datasets.create(workspace, first).id, []
    for _ in range(nights):
        ids = range(rows - per_night // 10, rows + per_night * 9 // 10)
        night, rows = Upload.of_file("night.csv", log_file(ids), {}), ids.stop
        times.append(cpu_seconds(partial(appending.append, workspace, dataset_id, night)))
    grown = datasets.get(workspace, dataset_id)
    assert grown.description["rows"] == rows
    return times, cpu_seconds(partial(workspace.store.datasets.content, dataset_id, grown.version))


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        workspace = Backend(Settings(data_dir=Path(folder))).workspace("benchmark")
        times, opening = grow(workspace, 1_000_000, nights=5, per_night=1_000)
        yield Figure("Append 1,000 rows to 1,000,000", median(times), "s", at_most=1)
        yield Figure("Open that log for a job", opening, "s")
        times, opening = grow(workspace, 1_000, nights=1_000, per_night=50)
        yield Figure("1,000 nights of 50 rows: the slowest append", max(times), "s", at_most=1)
        yield Figure("Open that log for a job", opening, "s")
        workspace.store.database.close()


if __name__ == "__main__":
    report(measure())
