"""A condition that falls from 1 to 0, and the reliability that Su takes from its mean.

That is R(t) = exp(drift t) in the exponential model, and 1 + drift t, down to 0, in the linear.
Days are (days,) or (draws, days), and figures have the draws along their first axis.
"""

import numpy as np
from scipy.special import exprel, ndtr

from uptower.core.model.degradation import (
    MAX_DRIFT_PER_DAY,
    MAX_VOLATILITY_PER_SQRT_DAY,
    ProcessDraws,
)
from uptower.core.numerics.arrays import Floats


def as_condition(draws: ProcessDraws, span: float) -> ProcessDraws:
    """With linear levels divided by their `span`. A draw that would improve holds steady."""
    scales = np.where(draws.is_linear, span, 1.0)
    drifts = (draws.drifts_per_day / scales).clip(-MAX_DRIFT_PER_DAY, 0)
    volatilities = (draws.volatilities / np.abs(scales)).clip(max=MAX_VOLATILITY_PER_SQRT_DAY)
    return ProcessDraws(draws.is_linear, drifts, volatilities)


def survivals(draws: ProcessDraws, days: Floats) -> Floats:
    falls = draws.drifts_per_day[:, np.newaxis] * days
    return np.where(draws.is_linear[:, np.newaxis], np.maximum(1 + falls, 0), np.exp(falls))


def failures_per_day(draws: ProcessDraws) -> Floats:
    """With no service: 1 over the integral of R."""
    return np.abs(draws.drifts_per_day) * np.where(draws.is_linear, 2, 1)


def cycle_costs_and_lengths(
    draws: ProcessDraws, intervals_days: Floats, preventive_cost: float, corrective_cost: float
) -> tuple[Floats, Floats]:
    """The two sides of Eq. 20."""
    falls = draws.drifts_per_day[:, np.newaxis] * intervals_days
    failed, shares_lived = -np.expm1(falls), exprel(falls)
    worn = -falls[draws.is_linear]
    failed[draws.is_linear] = np.minimum(worn, 1)
    shares_lived[draws.is_linear] = (1 - np.minimum(worn, 1) / 2) / np.maximum(worn, 1)
    costs = preventive_cost * (1 - failed) + corrective_cost * failed
    return costs, intervals_days * shares_lived


def below_forecast_probabilities(draws: ProcessDraws, given: ProcessDraws, days: float) -> Floats:
    """Eq. 6: that the level on this day is under the mean of the process as `given`."""
    fall = given.drifts_per_day * days
    with np.errstate(all="ignore"):
        as_change = fall if given.is_linear[0] else np.expm1(fall)
        as_logarithm = np.log1p(np.maximum(fall, -1)) if given.is_linear[0] else fall
        ahead = np.where(draws.is_linear, as_change, as_logarithm) - draws.drifts_per_day * days
        spreads = draws.volatilities * days**0.5
        scores = np.where(ahead == 0, 0.0, ahead / spreads)
    return np.asarray(ndtr(scores + np.where(draws.is_linear, 0.0, spreads / 2)))
