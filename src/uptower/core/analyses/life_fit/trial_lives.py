"""Many candidate lives at once: a shape for each row, and several scales in each row.

Ages are (rows, lives), since what a repair leaves differs by row. Results for each life are
(rows, scales, lives), and totals over the lives are (rows, scales).
"""

import numpy as np

from uptower.core.model.distributions import Family, Weibull
from uptower.core.numerics.arrays import Floats


class TrialLives:
    def __init__(self, kind: type[Family], shapes: Floats, log_scales: Floats) -> None:
        self._family = kind(shapes[:, None, None], np.exp(log_scales)[:, :, None])

    def accrued(self, start: Floats, end: Floats) -> Floats:
        """The hazard between two ages."""
        hazards = self._family.cumulative(end[:, None])
        return hazards - self._family.cumulative(start[:, None]) if start.any() else hazards

    def rate(self, age: Floats) -> Floats:
        return self._family.rate_per_day(age[:, None])

    def total_accrued(self, start: Floats, end: Floats, count: Floats) -> Floats:
        return self.accrued(start, end) @ count

    def total_log_rate(self, age: Floats, count: Floats) -> Floats:
        return np.asarray(np.log(self.rate(age).clip(1e-300)) @ count)


class TrialWeibulls(TrialLives):
    """A Weibull hazard is a power of the age times a level, so no power is taken for each scale."""

    def __init__(self, shapes: Floats, log_scales: Floats) -> None:
        self._shapes = shapes[:, None]
        self._log_levels = -self._shapes * log_scales
        self._levels = np.exp(self._log_levels)

    def accrued(self, start: Floats, end: Floats) -> Floats:
        return self._levels[:, :, None] * self._growth(start, end)[:, None]

    def rate(self, age: Floats) -> Floats:
        slopes = self._shapes * age ** (self._shapes - 1)
        return np.asarray(self._levels[:, :, None] * slopes[:, None])

    def total_accrued(self, start: Floats, end: Floats, count: Floats) -> Floats:
        return np.asarray(self._levels * (self._growth(start, end) @ count)[:, None])

    def total_log_rate(self, age: Floats, count: Floats) -> Floats:
        by_age = (self._shapes - 1) * (np.log(age) @ count)[:, None]
        return np.asarray(count.sum() * (self._log_levels + np.log(self._shapes)) + by_age)

    def _growth(self, start: Floats, end: Floats) -> Floats:
        powers = end**self._shapes
        return np.asarray(powers - start**self._shapes if start.any() else powers)


def trial_lives(kind: type[Family], shapes: Floats, log_scales: Floats) -> TrialLives:
    if kind is Weibull:
        return TrialWeibulls(shapes, log_scales)
    return TrialLives(kind, shapes, log_scales)
