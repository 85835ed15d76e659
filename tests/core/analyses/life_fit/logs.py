"""Short ways to write a log and to fit it."""

from datetime import UTC, datetime, timedelta

from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_rows

OPTIONS = DatasetOptions(kind="events")


def day(number):
    return (datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=number)).isoformat()


def event(turbine, start, end=None, component="gearbox", **cells):
    times = {"start": day(start), "end": "" if end is None else day(end)}
    return {"turbine": turbine, **times, "component": component, **cells}


def library_of(*logs):
    return Library({str(i): read_rows(log, OPTIONS).content for i, log in enumerate(logs)})


def request_for(*logs, **reading):
    window = {"observed_from": day(0), "observed_to": day(1000)}
    return {"events": {"dataset_ids": [str(i) for i in range(len(logs))], **window, **reading}}


def fit(*logs, request=None, **reading):
    whole = request_for(*logs, **reading) | (request or {})
    return LIFE_FIT.answer(whole, Context(library=library_of(*logs)))
