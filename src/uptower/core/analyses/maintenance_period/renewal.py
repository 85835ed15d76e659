"""The renewal function of one known life."""

import numpy as np
from numpy.polynomial.laguerre import laggauss
from numpy.polynomial.legendre import leggauss
from scipy.fft import irfft, next_fast_len, rfft
from scipy.interpolate import CubicSpline

from uptower.core.model.hazard import Hazard
from uptower.core.numerics.arrays import Floats

_LEVEL_RATIO = 8.0
_MIN_CELLS, _MAX_CELLS = 2**12, 2**17
# After this many mean lives, failures come at the long-run rate.
_SETTLED_LIVES = _LEVEL_RATIO**4
_LEGENDRE, _LAGUERRE = leggauss(3), laggauss(64)


class RenewalFunction:
    """M(t): the expected failures up to t of a component that is new at 0 and after each failure.

    No one grid suits both an hour and a century, so each factor of 8 in t has its own.
    """

    def __init__(self, hazard: Hazard) -> None:
        self._hazard = hazard
        self._repeats_by_level: dict[int, CubicSpline] = {}

    def __call__(self, days: Floats) -> Floats:
        mean = self._hazard.mean_days
        solved_days = np.minimum(days, _SETTLED_LIVES * mean)
        levels = np.ceil(np.log(solved_days / mean) / np.log(_LEVEL_RATIO)).astype(int)
        repeats = np.empty_like(days)
        for level in np.unique(levels):
            if level not in self._repeats_by_level:
                self._repeats_by_level[level] = self._solve(mean * _LEVEL_RATIO**level)
            at_level = levels == level
            repeats[at_level] = self._repeats_by_level[level](solved_days[at_level] / mean)

        # Failures after the first number at most F^2 / R, which keeps a tiny M accurate.
        first = self._hazard.failure_probability(solved_days)
        repeats = np.clip(repeats, 0.0, first**2 / np.maximum(1 - first, 1e-16))
        return np.asarray(first + repeats + (days - solved_days) / mean)

    def _solve(self, horizon_days: float) -> CubicSpline:
        """M - F against age in mean lives, from F(t) = the integral of R(t - s) dM(s).

        With M linear in each cell this is a convolution, which an FFT undoes. Damping the series
        keeps its wrap-around below 1e-12.
        """
        spread_days = np.ptp(self._hazard.quantile_days([0.25, 0.75]))
        wanted_cells = np.clip(50 * horizon_days / spread_days, _MIN_CELLS, _MAX_CELLS)
        cells = next_fast_len(int(wanted_cells), real=True)
        ends = np.linspace(0.0, horizon_days, cells + 1)
        first = self._hazard.failure_probability(ends)
        damping = 1e-3 ** (np.arange(cells) / cells)
        spectrum = rfft(first[1:] * damping, 4 * cells) / rfft(
            self._mean_reliability(ends) * damping, 4 * cells
        )
        renewals = np.cumsum(irfft(spectrum)[:cells] / damping)
        return CubicSpline(ends[1:] / self._hazard.mean_days, renewals - first[1:])

    def _mean_reliability(self, ends: Floats) -> Floats:
        """The mean of R over each cell."""
        width = ends[1]
        nodes, weights = _LEGENDRE
        means = (
            self._hazard.reliability(ends[:-1, np.newaxis] + width * (nodes + 1) / 2) @ weights / 2
        )
        # R is not smooth at age 0, but it is in log age.
        nodes, weights = _LAGUERRE
        means[0] = self._hazard.reliability(width * np.exp(-nodes)) @ weights
        return np.asarray(means)
