"""The mean and interval of every tally, in memory that does not grow with the replications."""

from typing import Any

import numpy as np
from scipy.special import gammaincinv, ndtri

from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import half_widths_from_squares, student_factor
from uptower.core.simulator.summary.crossing import Crossing


class TallyMoments:
    def __init__(self, tally_type: np.dtype[np.void]) -> None:
        self._type = tally_type
        self.count = 0
        self._mean, self._squares = np.zeros((2, tally_type.itemsize // 8))
        self._crossing: Crossing | None = None

    def add(self, tallies: Any) -> None:
        """Merge (replications,), or crossed (replications, 2) (Chan, Golub and LeVeque 1979)."""
        values = np.ascontiguousarray(tallies).view(float).reshape(*tallies.shape, -1)
        if tallies.ndim == 2:
            crossing = Crossing.of(values)
            self._crossing = crossing if self._crossing is None else self._crossing + crossing
            values = values.mean(axis=1)
        block_mean, total = values.mean(axis=0), self.count + len(values)
        shift = block_mean - self._mean
        self._squares += ((values - block_mean) ** 2).sum(axis=0)
        self._squares += shift**2 * (self.count * len(values) / total)
        self._mean += shift * (len(values) / total)
        self.count = total

    @property
    def means(self) -> Any:
        """A record of the tally's type."""
        return self._record(self._mean)

    def margins(self) -> tuple[Any, Any]:
        """Two such records: how far each 95 % interval reaches below its mean, and above it."""
        if self._crossing is None or self.count == 1:
            half_widths = self._record(half_widths_from_squares(self._squares, self.count))
            return half_widths, half_widths
        luck_squares = self._crossing.luck_variance * (self.count - 1)
        noise = half_widths_from_squares(self._squares + luck_squares, self.count)
        deviation = np.sqrt(self._crossing.share_of_lives * self._squares / (self.count - 1))
        # A tally is not negative, so its true value is taken to have a gamma distribution.
        with np.errstate(all="ignore"):
            shape = np.nan_to_num((self._mean / deviation) ** 2, nan=1e4).clip(0.05, 1e4)
        scale = deviation / np.sqrt(shape) * student_factor(self.count) / ndtri(0.975)
        below, above = ((gammaincinv(shape, tail) - shape) * scale for tail in (0.025, 0.975))
        return self._record(np.hypot(below, noise)), self._record(np.hypot(above, noise))

    def _record(self, values: Floats) -> Any:
        return values.view(self._type)[0]
