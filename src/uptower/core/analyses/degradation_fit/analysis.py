"""The drift and volatility that a set of readings shows (Su, Eq. 4, for uneven times)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from uptower.core.analyses.degradation_fit.readings import (
    follows_same_unit,
)
from uptower.core.analyses.degradation_fit.request import DegradationFitRequest
from uptower.core.analyses.degradation_fit.result import (
    DegradationBounds,
    DegradationFitResult,
    DegradationUnit,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.datasets.condition import Condition
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import student_factor

MAX_CHART_READINGS = 20_000
_FEW_STEPS = 10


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
    trend_half_width = student_factor(count) * math.sqrt(variance / steps.gaps_days.sum())
    least_variance, most_variance = variance * (count - 1) / chdtri(count - 1, [0.025, 0.975])
    drift = trend + variance / 2
    # The two estimates are independent, so half-widths add in squares (Zou and Donner 2008).
    drift_bounds_per_day = DegradationBounds(
        low=drift - math.hypot(trend_half_width, (variance - least_variance) / 2),
        high=drift + math.hypot(trend_half_width, (most_variance - variance) / 2),
    )
    trend_bounds_per_day = DegradationBounds(
        low=trend - trend_half_width, high=trend + trend_half_width
    )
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
