"""The drift and volatility that a set of readings shows (Su, Eq. 4, for uneven times)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import chdtri

from uptower.core.analyses.degradation_fit.readings import (
    MAX_UNITS,
    DegradationFailures,
    DegradationSeries,
    check_readings,
    condition_of,
    follows_same_unit,
)
from uptower.core.contract.analysis import Analysis, Request, Result
from uptower.core.contract.context import Context
from uptower.core.contract.errors import require_one_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import Name, Output
from uptower.core.datasets.condition import Condition
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import student_factor

MAX_CHART_READINGS = 20_000
_FEW_STEPS = 10


class DegradationFitRequest(Request):
    """Readings of a level that degrades. Give exactly one of the three sources."""

    series: list[DegradationSeries] | None = Field(default=None, min_length=1, max_length=MAX_UNITS)
    """Readings of one or more units that degrade alike."""
    condition_dataset_id: Name | None = None
    """The id of an uploaded condition dataset."""
    failures: DegradationFailures | None = None
    """Lives, where there are no readings."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        require_one_of(
            series=self.series,
            condition_dataset_id=self.condition_dataset_id,
            failures=self.failures,
        )
        return self

    def resolved(self, library: Library) -> Self:
        self.condition(library)
        return super().resolved(library)

    def condition(self, library: Library) -> Condition:
        """The readings, from whichever source, checked."""
        if self.series is not None:
            field, condition = "series", condition_of(self.series)
        elif self.failures is not None:
            field, condition = "failures", self.failures.as_condition()
        else:
            assert self.condition_dataset_id is not None
            field = "condition_dataset_id"
            condition = library.get(Condition, self.condition_dataset_id, field)
        check_readings(condition, field)
        return condition


class DegradationBounds(Output):
    """A 95 % confidence interval, in the unit of its estimate."""

    low: float
    """The lower end."""
    high: float
    """The upper end."""


class DegradationUnit(Output):
    """One unit's readings, to chart beside the fit."""

    unit: str
    """The unit's name."""
    readings: int
    """How many readings it has."""
    trend_per_day: float | None
    """The change per day of its own level's logarithm; null with one reading."""
    times_days: list[float]
    """The days of its readings, thinned evenly if all units have over 20,000 together."""
    values: list[float]
    """The level at each of `times_days`. The last is its latest reading."""


class DegradationFitResult(Result):
    """The process that `remaining-life` and `condition-maintenance` take."""

    drift_per_day: float
    """The relative change of the mean level per day."""
    drift_bounds_per_day: DegradationBounds
    """The interval for the drift, per day."""
    volatility_per_sqrt_day: float
    """The standard deviation of one day's change in the level's logarithm."""
    volatility_bounds_per_sqrt_day: DegradationBounds
    """The interval for the volatility, per square root of a day."""
    trend_per_day: float
    """The change per day of the level's logarithm: the drift less half the variance."""
    trend_bounds_per_day: DegradationBounds
    """The interval for the trend, per day."""
    steps: int
    """How many steps from one reading to the next the fit rests on."""
    units: list[DegradationUnit]
    """The readings that were fitted."""


@dataclass(frozen=True, eq=False)
class _Steps:
    """Changes in the level's logarithm, and the days that each took."""

    changes: Floats
    gaps_days: Floats

    @property
    def trend(self) -> float:
        return float(self.changes.sum() / self.gaps_days.sum())

    @property
    def residuals(self) -> Floats:
        """Under the model, independent normal draws with the daily variance."""
        return (self.changes - self.trend * self.gaps_days) / np.sqrt(self.gaps_days)


def run(request: DegradationFitRequest, context: Context) -> DegradationFitResult:
    condition = request.condition(context.library)
    within = follows_same_unit(condition)
    steps = _Steps(np.diff(np.log(condition.values))[within], np.diff(condition.times_days)[within])
    count, trend = steps.changes.size, steps.trend
    variance = float((steps.residuals**2).sum() / (count - 1))
    trend_reach = student_factor(count) * math.sqrt(variance / steps.gaps_days.sum())
    least_variance, most_variance = variance * (count - 1) / chdtri(count - 1, [0.025, 0.975])
    drift = trend + variance / 2
    # The two estimates are independent, so their reaches add in squares (Zou and Donner 2008).
    drift_bounds_per_day = DegradationBounds(
        low=drift - math.hypot(trend_reach, (variance - least_variance) / 2),
        high=drift + math.hypot(trend_reach, (most_variance - variance) / 2),
    )
    trend_bounds_per_day = DegradationBounds(low=trend - trend_reach, high=trend + trend_reach)
    return DegradationFitResult(
        drift_per_day=drift,
        drift_bounds_per_day=drift_bounds_per_day,
        volatility_per_sqrt_day=math.sqrt(variance),
        volatility_bounds_per_sqrt_day=DegradationBounds(
            low=least_variance**0.5, high=most_variance**0.5
        ),
        trend_per_day=trend,
        trend_bounds_per_day=trend_bounds_per_day,
        steps=count,
        units=list(_units(condition, context)),
        warnings=list(_warnings(request, steps, trend_bounds_per_day)),
    )


def _units(condition: Condition, context: Context) -> Iterator[DegradationUnit]:
    firsts = np.searchsorted(condition.unit_index, np.arange(len(condition.units) + 1))
    stride = math.ceil(condition.values.size / MAX_CHART_READINGS)
    for index, name in enumerate(condition.units):
        context.progress(index / len(condition.units))
        first, last = firsts[index], firsts[index + 1] - 1
        shown = np.append(np.arange(first, last, stride), last)
        times, values = condition.times_days[shown], condition.values[shown]
        change = math.log(values[-1]) - math.log(values[0])
        yield DegradationUnit(
            unit=name,
            readings=last - first + 1,
            trend_per_day=change / (times[-1] - times[0]) if last > first else None,
            times_days=times.tolist(),
            values=values.tolist(),
        )


def _warnings(
    request: DegradationFitRequest, steps: _Steps, trend_bounds_per_day: DegradationBounds
) -> Iterator[str]:
    residuals = steps.residuals
    if residuals.size < _FEW_STEPS:
        yield f"The fit rests on only {residuals.size} steps; mind the width of its intervals."
    if trend_bounds_per_day.low <= 0 <= trend_bounds_per_day.high:
        yield "The interval for the trend includes zero: these readings do not show degradation."
    if request.failures is not None:
        yield (
            "The level here is the share of units still working, not a unit's condition. The "
            "estimates change with `step_days` and `horizon_days`, and their intervals are only "
            "a guide. To describe the lives themselves, use `life-fit`."
        )
    elif _zigzags(steps):
        yield (
            "Steps tend to undo the step before, as they do when readings carry measurement "
            "noise. The model counts that as real change, so the volatility and the drift are "
            "probably too high. Averaging the readings over longer periods helps."
        )


def _zigzags(steps: _Steps) -> bool:
    """Whether the lag-1 correlation is three standard errors under zero, and not by rounding."""
    residuals = steps.residuals
    if np.abs(residuals * np.sqrt(steps.gaps_days)).max() < 1e-9:
        return False
    correlation = (residuals[1:] * residuals[:-1]).sum() / (residuals**2).sum()
    return bool(correlation < -3 / math.sqrt(residuals.size))


DEGRADATION_FIT = Analysis(
    kind="degradation-fit",
    question="How fast, and how steadily, does a condition level degrade?",
    request_type=DegradationFitRequest,
    result_type=DegradationFitResult,
    run=run,
)
