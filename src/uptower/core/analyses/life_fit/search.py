"""Maximum likelihood where no profile equation serves: Newton's method on finite differences.

It searches the log of the shape and the log of the cumulative hazard at a typical age. Records fix
that hazard whatever the shape, so the two are nearly independent. `age_kept` is searched as the
square of a sine, which keeps it from 0 to 1.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.likelihood import Maximum, NoEstimateError
from uptower.core.numerics.arrays import Floats

_STEP = 1e-4
_MOST_STEPS = 60
_LEAST_GAIN = 1e-8
_LEAST_CURVATURE = 1e-3
_FIRST_AGES_KEPT = (0.005, 0.05, 0.25, 0.6, 0.95)
_FIRST_SHAPES = 5
_FIRST_FAILURES = np.exp([-1.0, 0.0, 1.0])  # as multiples of those seen


@dataclass(frozen=True)
class SearchedLikelihood:
    """As `WeibullLikelihood`, for any family, and for lives of unknown age."""

    likelihood: GridLikelihood

    def maximum(self) -> Maximum:
        return best_life(self.likelihood, None, 0.0)

    def maximum_at(self, shape: float) -> Maximum:
        return best_life(self.likelihood, shape, 0.0)


@np.errstate(all="ignore")
def best_life(likelihood: GridLikelihood, shape: float | None, age_kept: float | None) -> Maximum:
    """What is None is fitted, and so is the scale. Raises NoEstimateError."""
    if not likelihood.failures:
        raise NoEstimateError("nothing failed")
    kind = likelihood.family.kind
    first_kept, first_shape, first_log_scale = _start(likelihood, shape, age_kept)
    days = likelihood.typical_age_days(first_kept)
    hazard = kind(first_shape, np.exp(first_log_scale)).cumulative(np.array(days))
    start = np.array([math.log(first_shape), math.asin(math.sqrt(first_kept)), np.log(hazard)])
    is_free = np.array([shape is None, age_kept is None, True])

    def lives_at(points: Floats) -> tuple[Floats, Floats, Floats]:
        whole = np.tile(start, (len(points), 1))
        whole[:, is_free] = points
        shapes = np.exp(whole[:, 0])
        log_scales = np.log(days / kind(shapes, 1.0).age_at(np.exp(whole[:, 2])))
        return np.sin(whole[:, 1]) ** 2, shapes, log_scales

    def log_likelihoods(points: Floats) -> Floats:
        """Each three points of a stencil differ only in the last coordinate, and share a row."""
        kept, shapes, log_scales = lives_at(points)
        rows = likelihood.rows(kept[::3], shapes[::3])
        return likelihood(rows, log_scales.reshape(-1, 3))[0].ravel()

    best, value, covariance = _climb(log_likelihoods, start[is_free])
    kept, shapes, log_scales = lives_at(np.vstack([best, best + _STEP * np.eye(best.size)]))
    least, most = kind.shape_limits
    if not (least / 10 <= shapes[0] <= most * 10 and np.isfinite(log_scales).all()):
        raise NoEstimateError("the best shape lies beyond all bounds")
    slopes = (log_scales[1:] - log_scales[0]) / _STEP
    return Maximum(
        shape=shape or float(shapes[0]),
        log_scale_days=float(log_scales[0]),
        log_shape_error=math.sqrt(covariance[0, 0]) if shape is None else 0.0,
        log_scale_error=math.sqrt(max(slopes @ covariance @ slopes, 0)),
        log_likelihood=value,
        age_kept=round(float(kept[0]), 6) if age_kept is None else age_kept,
    )


def _start(
    likelihood: GridLikelihood, shape: float | None, age_kept: float | None
) -> tuple[float, float, float]:
    """The best of a coarse grid."""
    usual = likelihood.family.usual_shapes
    kept, shapes = np.meshgrid(
        _FIRST_AGES_KEPT if age_kept is None else [age_kept],
        np.geomspace(usual.low, usual.high, _FIRST_SHAPES) if shape is None else [shape],
    )
    rows = likelihood.rows(kept.ravel(), shapes.ravel())
    log_scales = likelihood.rough_log_scales(rows, likelihood.failures * _FIRST_FAILURES)
    row, column = divmod(int(likelihood(rows, log_scales)[0].argmax()), log_scales.shape[1])
    return float(rows.kept[row]), float(rows.shapes[row]), float(log_scales[row, column])


@cache
def _stencil(size: int) -> tuple[Floats, Floats]:
    """Points around 0, and the matrix from their heights to a quadratic's slopes and curvatures."""
    offsets = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=size)))
    pairs = (offsets[:, :, None] * offsets[:, None, :] / 2).reshape(len(offsets), -1)
    return offsets, np.linalg.pinv(np.column_stack([np.ones(len(offsets)), offsets, pairs]))[1:]


def _climb(function: Callable[[Floats], Floats], point: Floats) -> tuple[Floats, float, Floats]:
    """The top, its height, and the inverse of minus its curvature.

    One call gives a point's height, slope and curvature. scipy's methods call for them one by one,
    and take several times as long.
    """
    size = point.size
    offsets, quadratic = _stencil(size)
    height, step, curvatures, axes = -math.inf, np.zeros(size), np.zeros(size), np.eye(size)
    for _ in range(_MOST_STEPS):
        around = function(point + step + _STEP * offsets)
        middle = float(around[len(offsets) // 2])
        if np.isfinite(around).all() and middle >= height:
            point, height, terms = point + step, middle, quadratic @ (around - middle)
            slope = terms[:size] / _STEP
            curvatures, axes = np.linalg.eigh(-terms[size:].reshape(size, size) / _STEP**2)
            step = axes @ (slope @ axes / np.maximum(abs(curvatures), _LEAST_CURVATURE))
            if slope @ step < _LEAST_GAIN:
                break
            step /= max(abs(step).max(), 1.0)
        elif abs(step).max() < _STEP / 10:
            break
        else:
            step /= 3
    else:
        raise NoEstimateError("the likelihood has no clear maximum")
    if curvatures.min() < _LEAST_CURVATURE:
        raise NoEstimateError("the data fit many shapes equally well")
    return point, height, axes / curvatures @ axes.T
