"""Small logs and requests, with times in minutes from the last day of January 2024."""

from datetime import UTC, datetime, timedelta

import numpy as np

from uptower.core.analyses.availability.analysis import AVAILABILITY
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_file
from uptower.core.datasets.weather import Weather

ZERO = datetime(2024, 1, 31, tzinfo=UTC)
DAY = 1440
CURVE = [
    {"wind_ms": 3, "power_kw": 0},
    {"wind_ms": 13, "power_kw": 2000},
    {"wind_ms": 25, "power_kw": 2000},
]


def at(minute):
    return None if minute is None else (ZERO + timedelta(minutes=minute)).isoformat()


def row(turbine, start, end, category="Fault", component=None):
    cells = {"category": category, "component": component}
    return {"turbine": turbine, "start": at(start), "end": at(end), **cells}


def events(*rows, window=(0, DAY), **fields):
    return {
        "rows": list(rows) or None,
        "observed_from": at(window[0]),
        "observed_to": at(window[1]),
    } | fields


def log_of(text, **options):
    return read_file(text.encode(), "log.csv", DatasetOptions(kind="events", **options)).content


def answer(events, wind=None, logs=None, **fields):
    """The wind begins at minute 0."""
    items = dict(logs or {})
    if logs:
        events = events | {"dataset_ids": list(logs)}
    if wind is not None:
        items["wind"] = Weather(np.datetime64("2024-01-31T00", "h"), np.array(wind, dtype=float))
        fields = {"weather_dataset_id": "wind", "power_curve": CURVE} | fields
    return AVAILABILITY.answer({"events": events, **fields}, Context(library=Library(items)))


def codes(result):
    return {detail.code: detail for detail in result.warning_details}
