"""Equally likely lives that an uncertain life may truly be.

A shape and a mean life are lognormal over their ranges. A rate has a gamma distribution, which is
what counting failures gives.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaincinv, ndtri

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.distributions import Family
from uptower.core.model.hazard import Hazard
from uptower.core.model.life import MAX_SCALE_DAYS, MIN_SCALE_DAYS, Life
from uptower.core.model.uncertainty import LifeRanges, PlausibleRange
from uptower.core.numerics.arrays import Floats

UNIFORMS_PER_DRAW = 3  # for the account, the shape and the length
_TAILS = np.array([0.025, 0.975])
_Z = float(ndtri(0.975))


@dataclass(frozen=True, eq=False)
class LifeDraws:
    kind: type[Family]
    shapes: Floats  # (draws,), like the next two
    scales_days: Floats
    age_kept: Floats
    """What the corrective work does under each draw."""

    @property
    def family(self) -> Family:
        """All the draws at once: given (ages,), its methods return (draws, ages)."""
        return self.kind(self.shapes[:, np.newaxis], self.scales_days[:, np.newaxis])

    @cached_property
    def hazards(self) -> list[Hazard]:
        pairs = zip(self.shapes.tolist(), self.scales_days.tolist(), strict=True)
        return [self.kind(shape, scale_days).hazard for shape, scale_days in pairs]

    @property
    def mean_days(self) -> Floats:
        return self.family.mean_days[:, 0]


def draw_life(life: Life, age_kept: float, uniforms: Floats) -> LifeDraws:
    """One draw for each row of `uniforms`. A life with no uncertainty is the same in them all."""
    given, count = life.family, len(uniforms)
    draws = LifeDraws(
        type(given), *(np.full(count, each) for each in (given.shape, given.scale_days, age_kept))
    )
    if (main := life.uncertainty) is None:
        return draws
    ends = np.cumsum([alternative.probability for alternative in main.alternatives])
    chosen = np.searchsorted(ends, uniforms[:, 0], side="right")
    for index, account in enumerate([*main.alternatives, main]):
        rows = chosen == index
        if shapes := life.shape_range(account) or life.shape_range(main):
            draws.shapes[rows] = lognormal_over(shapes, uniforms[rows, 1]).clip(*given.shape_limits)
        length = account if account.mean_days or account.rate_per_year else main
        draws.scales_days[rows] = _scales_days(given, length, draws.shapes[rows], uniforms[rows, 2])
        if (kept := getattr(account, "age_kept", None)) is not None:
            draws.age_kept[rows] = kept
    return draws


def lognormal_over(bounds: PlausibleRange, probabilities: Floats) -> Floats:
    sigma = math.log(bounds.high / bounds.low) / (2 * _Z)
    return np.asarray(math.sqrt(bounds.low * bounds.high) * np.exp(sigma * ndtri(probabilities)))


def gamma_over(bounds: PlausibleRange, probabilities: Floats) -> Floats:
    if bounds.high < 1.01 * bounds.low:  # so narrow that the two agree, and a gamma is slow
        return lognormal_over(bounds, probabilities)
    shape = gamma_shape_for(bounds.high / bounds.low)
    return np.asarray(bounds.high * gammaincinv(shape, probabilities) / gammaincinv(shape, 0.975))


@lru_cache(maxsize=4096)
def gamma_shape_for(ratio: float) -> float:
    """Of the gamma distribution whose 97.5 % point is this many times its 2.5 % point."""

    def excess(log_shape: float) -> float:
        low, high = gammaincinv(math.exp(log_shape), _TAILS)
        return math.log(high / low / ratio)

    return math.exp(brentq(excess, math.log(0.05), math.log(1e6)))


def _scales_days(given: Family, ranges: LifeRanges, shapes: Floats, uniforms: Floats) -> Floats:
    unit = type(given)(shapes, 1.0)
    if ranges.mean_days is not None:
        scales = lognormal_over(ranges.mean_days, uniforms) / unit.mean_days
    elif ranges.rate_per_year is not None:
        days = ranges.over_days or given.hazard.characteristic_days
        hazards = gamma_over(ranges.rate_per_year, 1 - uniforms) * days / DAYS_PER_YEAR
        scales = days / unit.age_at(hazards.clip(1e-30)).clip(1e-250)
    else:
        scales = np.full(shapes.size, given.scale_days)
    return np.asarray(scales.clip(MIN_SCALE_DAYS, MAX_SCALE_DAYS))
