"""Many candidate lives at once: a shape for each row, and several scales in each row.

Ages are (rows, lives), since what a repair leaves differs by row.
Results are (rows, scales, lives).
"""

import numpy as np

from uptower.core.model.distributions import Family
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


class TrialWeibulls:
    """A Weibull hazard is a power of the age times a level, so no power is taken for each scale."""

    def __init__(self, shapes: Floats, log_scales: Floats) -> None:
        self._shapes = shapes[:, None]
        self.levels = np.exp(-self._shapes * log_scales)

    def accrued(self, start: Floats, end: Floats) -> Floats:
        growth = end**self._shapes - start**self._shapes
        return np.asarray(self.levels[:, :, None] * growth[:, None])

    def rate(self, age: Floats) -> Floats:
        slopes = self._shapes * age ** (self._shapes - 1)
        return np.asarray(self.levels[:, :, None] * slopes[:, None])


Trials = TrialLives | TrialWeibulls
