"""Maximum likelihood for a Weibull life under any censoring and late entry.

The cumulative hazard is exp(level) * (age / reference)^shape. For a given shape the best level
is in closed form, or the root of a falling function where some failures lie in intervals. That
leaves one equation in the shape. The reference is the greatest age at which a unit is known to
have worked, so no power overflows and the unit of time drops out.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.numerics.arrays import Floats

MAX_LOG = 690.0  # exp of this is still a float

_LEAST_SHAPE, _GREATEST_SHAPE = 1e-3, 1e6
_TOLERANCE = 1e-9
# Stands for the infinite log-width of a span from age 0, where infinity would give 0 * inf.
_FROM_NEW = 1e30


class NoEstimateError(Exception):
    """The likelihood has no maximum. The message says why, as a clause."""


@dataclass(frozen=True)
class Maximum:
    """An estimate, with the standard errors of its logarithms from the observed information."""

    shape: float
    log_scale_days: float
    log_shape_error: float
    log_scale_error: float
    log_likelihood: float
    age_kept: float = 0.0


@dataclass(frozen=True)
class _Profile:
    """The log-likelihood at one shape and its best level."""

    shape: float
    level: float
    log_likelihood: float
    score: float  # its slope in the shape
    information: float  # minus the slope of `score`, with the level following the shape
    level_information: float  # minus its curvature in the level alone
    level_slope: float  # how the best level moves with the shape


class _Spans:
    """Stretches of age, over each of which the hazard accrues end^shape - start^shape."""

    def __init__(self, start: Floats, end: Floats, count: Floats, log_reference: float) -> None:
        self.count = count
        self.log_end = np.log(end)
        self.log_width: Floats | None = None
        if start.any():
            with np.errstate(divide="ignore"):
                narrow = -np.log1p((start - end) / end)
                wide = np.minimum(self.log_end - np.log(start), _FROM_NEW)
            self.log_width = np.where(start > end / 2, narrow, wide)
        self.log_end -= log_reference

    def log_accrual(self, shape: float) -> tuple[Floats, Floats, Floats | None]:
        """The log of each accrual, its slope in the shape, and its curvature unless that is 0."""
        if self.log_width is None:
            return shape * self.log_end, self.log_end, None
        share = -np.expm1(-shape * self.log_width)
        pull = self.log_width * np.exp(-shape * self.log_width) / share
        curvature = -pull * (pull + self.log_width)
        return shape * self.log_end + np.log(share), self.log_end + pull, curvature

    def total(self, shape: float) -> tuple[float, float, float]:
        """The log of the sum of accruals, and that sum's two derivatives as multiples of it."""
        weights, slope, curvature = self.log_accrual(shape)
        np.exp(weights, out=weights)
        weights *= self.count
        total = float(weights.sum())
        bend = 0.0 if curvature is None else _dot(weights, curvature)
        weights *= slope
        return math.log(total), float(weights.sum()) / total, (bend + _dot(weights, slope)) / total


class WeibullLikelihood:
    """Raises NoEstimateError for a sample that fits no life, whatever the shape."""

    def __init__(
        self, sample: LifeSample, check_cancelled: Callable[[], None] = lambda: None
    ) -> None:
        """`check_cancelled` is called between passes over the sample, and may raise to cancel."""
        ran = sample.working_days > sample.entry_days
        if not sample.failed.any():
            raise NoEstimateError("nothing failed")
        if not ran.any():
            raise NoEstimateError("every unit had failed by its first inspection")
        self._check_cancelled = check_cancelled
        rows = slice(None) if ran.all() else ran
        self._oldest_working_days = float(sample.working_days[rows].max())
        self._log_reference = math.log(self._oldest_working_days)
        self._running = _Spans(
            sample.entry_days[rows],
            sample.working_days[rows],
            sample.count[rows],
            self._log_reference,
        )
        found = np.flatnonzero(sample.found_later)
        self._intervals = _Spans(
            sample.working_days[found],
            sample.age_days[found],
            sample.count[found],
            self._log_reference,
        )
        exact_counts = (sample.count * (sample.failed & ~sample.found_later))[rows]
        self._exact_count = float(exact_counts.sum())
        self._exact_log_sum = _dot(exact_counts, self._running.log_end)
        self._fails_before_oldest = bool(
            (sample.failed & (sample.age_days < self._oldest_working_days)).any()
        )

    def maximum_at(self, shape: float) -> Maximum:
        """The best scale for a known shape. Shape 1 is the exponential life."""
        return self._maximum(self._profile(shape), shape_variance=0.0)

    def maximum(self) -> Maximum:
        """The best shape and scale, or NoEstimateError."""
        self._require_finite_shape()
        visited = []

        def score(log_shape: float) -> tuple[float, float]:
            profile = self._profile(math.exp(log_shape))
            visited.append(profile)
            return profile.score, -profile.information * profile.shape

        _falling_root(score, math.log(_LEAST_SHAPE), math.log(_GREATEST_SHAPE), start=0.5)
        best = visited[-1]
        if best.shape > 0.99 * _GREATEST_SHAPE:
            raise NoEstimateError("the failures are all at almost the same age")
        if best.information * best.shape**2 < _TOLERANCE:
            raise NoEstimateError("the data fit many shapes equally well")
        return self._maximum(best, shape_variance=1 / best.information)

    def _require_finite_shape(self) -> None:
        if not self._fails_before_oldest:
            raise NoEstimateError(
                "no unit is known to have outlasted a failure, so a steeper shape never fits worse"
            )
        # With exact ages watched from new, the score always turns positive near shape 0.
        can_flatten = self._running.log_width is not None or self._intervals.count.size > 0
        if can_flatten and self._profile(_LEAST_SHAPE).score <= 0:
            raise NoEstimateError("failures thin out with age faster than any Weibull life allows")

    def _maximum(self, profile: _Profile, shape_variance: float) -> Maximum:
        shape, level = profile.shape, profile.level
        log_scale_slope = (level / shape - profile.level_slope) / shape
        at_known_shape = 1 / (profile.level_information * shape**2)
        return Maximum(
            shape=shape,
            log_scale_days=self._log_reference - level / shape,
            log_shape_error=math.sqrt(shape_variance) / shape,
            log_scale_error=math.sqrt(at_known_shape + log_scale_slope**2 * shape_variance),
            log_likelihood=profile.log_likelihood,
        )

    def _profile(self, shape: float) -> _Profile:
        self._check_cancelled()
        exact, log_sum = self._exact_count, self._exact_log_sum
        log_total, slope, bend = self._running.total(shape)
        if self._intervals.count.size:
            level, terms = self._interval_terms(shape, log_total)
        else:
            level, terms = math.log(exact) - log_total, (0.0,) * 5
        value, by_shape, by_level_twice, by_both, by_shape_twice = terms
        accrued = math.exp(level + log_total)
        value += exact * (math.log(shape) + level - self._log_reference) + (shape - 1) * log_sum
        level_information = max(accrued - by_level_twice, 1e-300)
        cross = by_both - accrued * slope
        shape_information = exact / shape**2 + accrued * bend - by_shape_twice
        return _Profile(
            shape=shape,
            level=level,
            log_likelihood=value - accrued,
            score=exact / shape + log_sum - accrued * slope + by_shape,
            information=shape_information - cross * (cross / level_information),
            level_information=level_information,
            level_slope=cross / level_information,
        )

    def _interval_terms(self, shape: float, log_total: float) -> tuple[float, tuple[float, ...]]:
        """The best level, and there the intervals' log-likelihood and derivatives."""
        count = self._intervals.count
        log_accrual, slope, curvature = self._intervals.log_accrual(shape)

        def balance(level: float) -> tuple[float, float]:
            """The log of the failures that pull the level up, over the hazard that holds it."""
            self._check_cancelled()
            _, first, second = _log_failure_chance(level + log_accrual)
            failures = self._exact_count + _dot(count, first)
            return math.log(failures) - level - log_total, _dot(count, second) / failures - 1

        high = math.log(self._exact_count + count.sum()) - log_total
        level = _falling_root(balance, min(high, -log_accrual.max()) - 2, high, start=high)
        value, first, second = (count * part for part in _log_failure_chance(level + log_accrual))
        bend = 0.0 if curvature is None else _dot(first, curvature)
        return level, (
            float(value.sum()),
            _dot(first, slope),
            float(second.sum()),
            _dot(second, slope),
            _dot(second * slope, slope) + bend,
        )


def _log_failure_chance(log_hazard: Floats) -> tuple[Floats, Floats, Floats]:
    """log(1 - exp(-H)), and its first two derivatives in log H."""
    hazard = np.exp(np.clip(log_hazard, -MAX_LOG, math.log(MAX_LOG)))
    first = hazard / np.expm1(hazard)
    value = np.where(log_hazard < -MAX_LOG, log_hazard, np.log(-np.expm1(-hazard)))
    return value, first, first * (1 - first - hazard)


def _falling_root(
    function: Callable[[float], tuple[float, float]], low: float, high: float, start: float
) -> float:
    """Where a function falls through zero: Newton's method, bisecting when that strays or stalls.

    `function` gives its value and slope. The root returned is the last point that it was given.
    scipy's bracketing solvers use no slope, so they need more passes over the sample.
    """
    point, last_step, step_before = start, math.inf, math.inf
    while True:
        value, slope = function(point)
        low, high = (point, high) if value > 0 else (low, point)
        step = -value / slope if slope < 0 else math.inf
        if min(abs(step), high - low) <= _TOLERANCE + 1e-15 * abs(point):
            return point
        if not low < point + step < high or abs(step) > abs(step_before) / 2:
            step = (low + high) / 2 - point
        point, last_step, step_before = point + step, step, last_step


def _dot(left: Floats, right: Floats) -> float:
    # BLAS would split the sum among threads of its own, and its last digits with them.
    return float(np.einsum("i,i", left, right))
