"""Availability from a log of a million rows, with ten years of wind. Times are CPU times."""

import time
from collections.abc import Iterator
from timeit import repeat

import numpy as np

from benchmarks.event_logs import FIRST_HOUR, HOURS, log_file
from benchmarks.measuring import Figure, report
from uptower.core.analyses.availability.analysis import AVAILABILITY
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_file
from uptower.core.datasets.weather import Weather

REQUEST = {
    "events": {"dataset_ids": ["log"]},
    "preset": "operational",
    "weather_dataset_id": "wind",
    "power_curve": [
        {"wind_ms": 3, "power_kw": 0},
        {"wind_ms": 12, "power_kw": 3000},
        {"wind_ms": 25, "power_kw": 3000},
    ],
    "price_per_mwh": 80,
    "guarantee": {"time_availability": 0.97},
}


def measure() -> Iterator[Figure]:
    log = read_file(log_file(range(1_000_000)), "log.csv", DatasetOptions(kind="events")).content
    wind = Weather(FIRST_HOUR, 9 * np.random.default_rng(1).weibull(2, HOURS))
    context = Context(library=Library({"log": log, "wind": wind}))
    for column in ("component", "remark"):

        def answer(column: str = column) -> str:
            return AVAILABILITY.answer(REQUEST | {"causes_by": column}, context).model_dump_json()

        seconds = min(repeat(answer, timer=time.process_time, number=1, repeat=2))
        yield Figure(f"1,000,000 rows, 200 turbines, causes by {column}", seconds, "s", at_most=3)


if __name__ == "__main__":
    report(measure())
