"""The report of `degradation-fit`."""

import numpy as np
from scipy.special import ndtri

from uptower.core.analyses.degradation_fit.request import DegradationFitRequest
from uptower.core.analyses.degradation_fit.result import DegradationFitResult
from uptower.reports.charts import (
    GREY,
    MAX_SERIES,
    Axis,
    Band,
    Line,
    Mark,
    Plot,
    colour_of,
    spans_decades,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import evenly, part_shown
from uptower.reports.wording import counted, interval, percent

_MAX_UNITS_IN_FAN = 30
_MAX_READINGS_IN_FAN = 300


def report(request: DegradationFitRequest, result: DegradationFitResult) -> Report:
    bounds = result.volatility_bounds_per_sqrt_day
    readings = sum(unit.readings for unit in result.units)
    return Report(
        answer=_answer(result),
        details=[
            f"From one day to the next it scatters by {percent(result.volatility_per_sqrt_day)} "
            f"({interval(bounds.low, bounds.high, percent)}): that is the volatility.",
            f"The fit rests on {counted(readings, 'reading')} of "
            f"{counted(len(result.units), 'unit')}.",
        ],
        charts=[_fan(result), _readings(result)],
        table=_table(result),
        more_tables=[_units_table(result)],
    )


def _answer(result: DegradationFitResult) -> str:
    drift, bounds = result.drift_per_day, result.drift_bounds_per_day
    if bounds.low <= 0 <= bounds.high:
        return (
            f"The readings show no clear rise or fall: the mean level drifts by {percent(drift)} "
            f"a day ({interval(bounds.low, bounds.high, percent)})."
        )
    least, most = sorted([abs(bounds.low), abs(bounds.high)])
    return (
        f"The mean level {'rises' if drift > 0 else 'falls'} by {percent(abs(drift))} a day "
        f"({interval(least, most, percent)})."
    )


def _fan(result: DegradationFitResult) -> Plot:
    shown = evenly(result.units, _MAX_UNITS_IN_FAN)
    paths = [
        Line(
            None if index else "Readings",
            [day - unit.times_days[0] for day in evenly(unit.times_days, _MAX_READINGS_IN_FAN)],
            [value / unit.values[0] for value in evenly(unit.values, _MAX_READINGS_IN_FAN)],
            GREY,
            "thin",
        )
        for index, unit in enumerate(shown)
    ]
    times = np.linspace(0, max(u.times_days[-1] - u.times_days[0] for u in result.units), 101)
    spread = ndtri(0.9) * result.volatility_per_sqrt_day * np.sqrt(times)
    with np.errstate(over="ignore"):
        low, median, high = np.exp(result.trend_per_day * times + [-spread, 0 * spread, spread])
    marks: list[Mark] = [
        *paths,
        Line("Fitted median", times.tolist(), median.tolist()),
        Band("Where 8 units in 10 would be", times.tolist(), low.tolist(), high.tolist()),
    ]
    return Plot(
        "The fitted process against the readings",
        Axis("Time since the unit's first reading (days)", low=0),
        Axis("Level (multiple of the first reading)", log=spans_decades(median.tolist())),
        marks,
        part_shown(len(shown), len(result.units), "units"),
    )


def _readings(result: DegradationFitResult) -> Plot:
    shown = result.units[:MAX_SERIES]
    return Plot(
        "The readings",
        Axis("Time (days)"),
        Axis("Level (unit of the readings)"),
        [Line(u.unit, u.times_days, u.values, colour_of(i), "marked") for i, u in enumerate(shown)],
        part_shown(len(shown), len(result.units), "units"),
    )


def _table(result: DegradationFitResult) -> Table:
    rows = {
        "drift_per_day": (result.drift_per_day, result.drift_bounds_per_day),
        "volatility_per_sqrt_day": (
            result.volatility_per_sqrt_day,
            result.volatility_bounds_per_sqrt_day,
        ),
        "trend_per_day": (result.trend_per_day, result.trend_bounds_per_day),
    }
    return Table(
        "The fitted process",
        [
            Column("parameter", list(rows)),
            Column("value", [value for value, _ in rows.values()]),
            Column("low", [bounds.low for _, bounds in rows.values()]),
            Column("high", [bounds.high for _, bounds in rows.values()]),
        ],
        "Low and high are 95 % bounds. The trend is that of the level's logarithm.",
    )


def _units_table(result: DegradationFitResult) -> Table:
    columns = [
        Column("unit", [unit.unit for unit in result.units]),
        Column("readings", [unit.readings for unit in result.units]),
        Column("latest_level", [unit.values[-1] for unit in result.units]),
        Column("trend_per_day", [unit.trend_per_day for unit in result.units]),
    ]
    return Table("The units", columns)
