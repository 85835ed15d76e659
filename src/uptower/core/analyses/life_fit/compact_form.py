"""A posterior as the `uncertainty` of a life.

Each range is matched to the mean and variance of a logarithm. The rate is taken up to the age at
which it is uncorrelated with the shape, since the form draws the two independently.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import digamma, gammaincinv, ndtri, zeta

from uptower.core.analyses.life_fit.families import FittedFamily
from uptower.core.analyses.life_fit.posterior import LifeGrid, Posterior
from uptower.core.contract.schema import MAX_DAYS
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.life import MAX_SCALE_DAYS, MIN_SCALE_DAYS, Life
from uptower.core.model.uncertainty import (
    MAX_RANGE_RATIO,
    LifeAlternative,
    LifeUncertainty,
    PlausibleRange,
)
from uptower.core.numerics.arrays import Floats

REJECTED = 0.05
"""With less than this probability, the main kind of repair gives way to the likeliest."""

_Z = float(ndtri(0.975))
_LEAST_WEIGHT = 1e-9
_MOST_LOG_SHIFT = 7.0  # how far `over_days` may lie from a typical age
_LOG_DAYS_LIMITS = (math.log(2e-6), math.log(MAX_DAYS / 2))


@dataclass(frozen=True)
class CompactAccount:
    probability: float
    age_kept: float
    shapes: PlausibleRange
    rates_per_year: PlausibleRange
    mean_rate_per_year: float
    over_days: float

    def middle_life(self, family: FittedFamily) -> Life:
        shape = self.shapes.low * math.sqrt(self.shapes.high / self.shapes.low)
        hazard = np.array(self.mean_rate_per_year * self.over_days / DAYS_PER_YEAR)
        days = self.over_days / max(float(family.kind(shape, 1.0).age_at(hazard)), 1e-250)
        return family.life(shape, min(max(days, MIN_SCALE_DAYS), MAX_SCALE_DAYS))


@dataclass(frozen=True)
class CompactForm:
    family: FittedFamily
    main: CompactAccount
    others: list[CompactAccount]

    @classmethod
    def of(
        cls, posterior: Posterior, family: FittedFamily, age_kept: float, typical_days: float
    ) -> Self:
        """The main account has this `age_kept`, unless the records reject it."""
        accounts = [_account(p, grid, family, typical_days) for p, grid in posterior.accounts]
        is_rejected = posterior.chance_of(age_kept) < REJECTED
        main = max(
            (each for each in accounts if is_rejected or each.age_kept == age_kept),
            key=lambda each: each.probability,
        )
        return cls(family, main, [each for each in accounts if each is not main])

    def put_on(self, life: Life) -> Life:
        shape = float(life.family.shape)
        known_shape = PlausibleRange(low=shape, high=shape)
        is_known = all(each.shapes == known_shape for each in [self.main, *self.others])

        def ranges(account: CompactAccount) -> dict[str, Any]:
            return {
                self.family.shape_field: None if is_known else account.shapes,
                "rate_per_year": account.rates_per_year,
                "over_days": account.over_days,
            }

        alternatives = [
            LifeAlternative(probability=each.probability, age_kept=each.age_kept, **ranges(each))
            for each in self.others
        ]
        uncertainty = LifeUncertainty(alternatives=alternatives, **ranges(self.main))
        return life.model_copy(update={"uncertainty": uncertainty})


@np.errstate(all="ignore")
def _account(
    probability: float, grid: LifeGrid, family: FittedFamily, typical_days: float
) -> CompactAccount:
    rows, columns = np.nonzero(grid.weights > _LEAST_WEIGHT)
    weights, log_shapes = grid.weights[rows, columns], np.log(grid.shapes[rows])
    weights /= weights.sum()
    lives = family.kind(grid.shapes[rows], np.exp(grid.log_scales[rows, columns]))
    middle = weights @ log_shapes
    spread = math.sqrt(weights @ (log_shapes - middle) ** 2)

    def log_hazards(log_days: float) -> Floats:
        return np.asarray(np.log(lives.cumulative(np.exp(log_days)).clip(1e-300, 1e300)))

    def covariance(log_days: float) -> float:
        return float(weights * (log_shapes - middle) @ log_hazards(log_days))

    log_days = float(np.clip(math.log(typical_days), *_LOG_DAYS_LIMITS))
    shapes = PlausibleRange(low=grid.shapes[0], high=grid.shapes[0])
    if grid.shapes.size > 1:
        log_days = _uncorrelated(covariance, log_days, tolerance=1e-3 * spread**2)
        bounds = np.exp(middle + _Z * spread * np.array([-1, 1]))
        shapes = _range(bounds.clip(*family.kind.shape_limits))
    over_days = _rounded(math.exp(log_days))
    logs = log_hazards(math.log(over_days)) + math.log(DAYS_PER_YEAR / over_days)
    mean = weights @ logs
    rates, mean_rate = _gamma_range(float(mean), float(weights @ (logs - mean) ** 2))
    return CompactAccount(
        math.floor(probability * 1e4) / 1e4, grid.age_kept, shapes, rates, mean_rate, over_days
    )


def _uncorrelated(covariance: Callable[[float], float], start: float, tolerance: float) -> float:
    """By secants. For Weibull lives the covariance is straight in the log age, and one is exact."""
    least, most = np.clip(start + _MOST_LOG_SHIFT * np.array([-1, 1]), *_LOG_DAYS_LIMITS)
    last, last_value, place = start - 0.1, covariance(start - 0.1), start
    for _ in range(8):
        value = covariance(place)
        if abs(value) <= tolerance or value == last_value:
            break
        step = np.clip(-value * (place - last) / (value - last_value), -2, 2)
        last, last_value, place = place, value, float(np.clip(place + step, least, most))
    return place


def _gamma_range(mean_log: float, variance_of_log: float) -> tuple[PlausibleRange, float]:
    """With its mean. The variance of a gamma's logarithm is the trigamma function of its shape."""
    variance = min(max(variance_of_log, 1e-14), 50.0)
    count = 0.5 + 1 / variance
    for _ in range(8):  # Newton's steps on the reciprocal, which is nearly straight
        trigamma = zeta(2, count)
        count -= trigamma * (1 - trigamma / variance) / (2 * zeta(3, count))
    multiples = np.append(gammaincinv(count, np.array([0.025, 0.975])), count)
    rates = np.exp(mean_log - digamma(count) + np.log(multiples)).clip(1e-29, 1e29)
    return _range(rates.clip(2 * rates[1] / MAX_RANGE_RATIO)), float(rates[2])


def _range(bounds: Floats) -> PlausibleRange:
    return PlausibleRange(low=_rounded(bounds[0]), high=_rounded(bounds[1]))


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")
