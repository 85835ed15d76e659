"""Importing an event log: time, memory, and how long other threads have to wait meanwhile."""

import resource
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks.measuring import Figure, report
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.packing import pack, unpack
from uptower.core.datasets.reading import read_file

COMPONENTS = ["Gearbox", "Generator", "Pitch system", "Yaw system", "Converter", "Main bearing"]
CATEGORIES = ["Forced outage", "Scheduled maintenance", "Technical standby", "Warning"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mib: float
    longest_wait_ms: float
    unpack_seconds: float


def write_log(path: Path, rows: int, untidy: bool, wide: bool = False) -> None:
    """Every remark differs. An untidy log has local day-first times, a code page, stray quotes.

    A wide one also has ids, costs and three columns with no role.
    """
    import polars as pl

    random = np.random.default_rng(1)
    start = np.datetime64("2010", "ms") + 60_000 * np.sort(random.integers(0, 7_000_000, rows))
    note = 'Öldruck fällt, 2" Leitung ' if untidy else "Oil pressure low, see work order "
    log = pl.DataFrame(
        {
            "Turbine": "WTG " + pl.Series(random.integers(1, 201, rows)).cast(pl.String),
            "Start": start,
            "End": start + 60_000 * random.integers(120, 3_000, rows),
            "Component": pl.Series(COMPONENTS).gather(random.integers(0, 6, rows)),
            "Category": pl.Series(CATEGORIES).gather(random.integers(0, 4, rows)),
            "Code": random.integers(1, 900, rows),
            "Remark": note + pl.Series(random.permutation(rows)).cast(pl.String),
        }
    )
    if wide:
        row = pl.int_range(rows)
        log = log.with_columns(
            ID="E" + row.cast(pl.String),
            Cost=row % 9_973 * 1.5,
            Crew="crew " + (row % 7).cast(pl.String),
            Shift=row % 3,
            Wind=row % 251 / 10,
        )
    if untidy:
        text = log.write_csv(separator=";", datetime_format="%d.%m.%Y %H:%M", quote_style="never")
        path.write_bytes(text.replace("\n", "\r\n").encode("cp1252"))
    else:
        log.write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")


def import_log(path: Path) -> Cost:
    """Run in a fresh process, so that the peak of memory is this import's, parsers included."""
    options = DatasetOptions(kind="events", time_zone="Europe/Berlin")
    done, waits = threading.Event(), [0.0]

    def stand_in_for_other_requests() -> None:
        while not done.is_set():
            asleep = time.perf_counter()
            time.sleep(0.005)
            waits.append(time.perf_counter() - asleep - 0.005)

    bystander = threading.Thread(target=stand_in_for_other_requests)
    bystander.start()
    began = time.perf_counter()
    try:
        packed = pack(read_file(path.read_bytes(), path.name, options).content)
    finally:
        done.set()
    imported = time.perf_counter()
    peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    unpack(packed)
    return Cost(imported - began, peak_mib, 1000 * max(waits), time.perf_counter() - imported)


def cost_of(rows: int, untidy: bool = False, wide: bool = False) -> Cost:
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as processes,
    ):
        path = Path(folder) / "log.csv"
        processes.submit(write_log, path, rows, untidy, wide).result()
        return processes.submit(import_log, path).result()


def measure() -> Iterator[Figure]:
    tidy = cost_of(1_000_000)
    untidy, wide = cost_of(1_000_000, untidy=True), cost_of(1_000_000, wide=True)
    for name, cost in (("a log", tidy), ("an untidy log", untidy), ("a wide log", wide)):
        subject = f"Import {name} of 1,000,000 events"
        yield Figure(subject, cost.seconds, "s", at_most=10)
        yield Figure(f"{subject}: peak memory", cost.peak_mib, "MiB", at_most=1024)
        yield Figure(f"{subject}: longest stall", cost.longest_wait_ms, "ms", at_most=250)
    yield Figure("Open the stored log for a job", tidy.unpack_seconds, "s")
    quarter = cost_of(250_000)
    yield Figure("Four times the rows: time", tidy.seconds / quarter.seconds, "times", at_most=5)
    yield Figure(
        "Four times the rows: memory", tidy.peak_mib / quarter.peak_mib, "times", at_most=5
    )


if __name__ == "__main__":
    report(measure())
