"""Expected failures and costs, by quasi-Monte Carlo over parts, draws and lives."""

import math

import numpy as np
from scipy.ndimage import uniform_filter1d

from uptower.core.analyses.forecast.cohorts import Cohorts
from uptower.core.analyses.forecast.path_tables import EVEN_LIVES, FAILURES, STOP_DAYS, Paths
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.estimate import half_widths
from uptower.core.numerics.even_points import even_uniforms

PRECISION = 0.005
_REPLICATES = 8
_FEWEST_PATHS = 512
# A year with under this share of the mean year's failures need only be as precise as that.
_SMALL_YEAR = 0.05


class MeanEstimator:
    """For the parts of one component."""

    def __init__(self, cohorts: Cohorts, random: np.random.Generator, context: Context) -> None:
        self._cohorts, self._random, self._context = cohorts, random, context
        self._whole = np.array([0.0, cohorts.timeline.horizon_days])
        self._first_count = max(_FEWEST_PATHS, 1 << (cohorts.rows.size - 1).bit_length())
        # One typical path under each draw shows which draws matter most, and which are alike.
        draws, drawn = np.arange(cohorts.draws), np.flatnonzero(cohorts.rows["is_drawn"])
        typical = np.full(draws.size, drawn[drawn.size // 2] if drawn.size else 0)
        chances = np.full((draws.size, EVEN_LIVES), 0.5)
        paths = Paths(typical, draws, draws, np.ones(draws.size), chances)
        failures = cohorts.means(paths, self._whole, random, context)[0][:, 0, FAILURES]
        self._order = np.argsort(failures, kind="stable")
        self._failures = failures[self._order] + 1e-300

    def by_interval(self, most_steps: float) -> tuple[Floats, float]:
        """(intervals, MEASURES), and the 95 % half width of the roughest year, as a share."""
        count, tallies, spent = self._first_count, [], 0
        edges_days = self._cohorts.timeline.edges_days
        while True:
            paths = self._even_paths(count, _REPLICATES)
            more, steps = self._cohorts.means(paths, edges_days, self._random, self._context)
            tallies.append(more)
            spent += steps
            reached = self._precision(np.concatenate(tallies))
            if reached <= PRECISION or spent + steps > most_steps:
                return np.mean(tallies, axis=(0, 1)), reached
            # Larger sets of even points gain faster than more sets do, but start from nothing.
            wanted = min((reached / PRECISION) ** 1.4, (most_steps - spent) / steps)
            if len(tallies) == 1 and wanted >= 2:
                count, tallies = count << int(math.log2(wanted)), []

    def stopped_days(self, kinds: int) -> Floats:
        """(kinds,): roughly, the days for which its failures stop the turbines of each type."""
        paths = self._even_paths(self._first_count, 1)
        paths = paths._replace(slots=self._cohorts.parts["kind"][paths.cohorts] % (kinds + 1))
        tallies, _ = self._cohorts.means(paths, self._whole, self._random, self._context)
        return np.pad(tallies[:, 0, STOP_DAYS], (0, kinds))[:kinds]

    def by_cohort(self, count: int, days: float) -> Floats:
        """(cohorts, MEASURES), for one part of each. All get the same points, to rank well."""
        points, size = even_uniforms(count, 1 + EVEN_LIVES, self._random), self._cohorts.rows.size
        which, draws = np.arange(size).repeat(count), (points[:, 0] * self._order.size).astype(int)
        paths = Paths(
            cohorts=which,
            draws=np.tile(self._order[draws], size),
            slots=which,
            weights=np.full(which.size, 1 / count),
            chances=np.tile(points[:, 1:], (size, 1)),
        )
        return self._cohorts.means(paths, np.array([0.0, days]), self._random, self._context)[0][
            :, 0
        ]

    def _precision(self, replicates: Floats) -> float:
        years = self._cohorts.timeline.by_year(replicates[..., FAILURES])[:, :-1].T
        scales = np.maximum(years.mean(axis=1), _SMALL_YEAR * years.mean() + 1e-300)
        # So few replicates give a noisy width, so neighbouring years are taken together.
        return math.sqrt(uniform_filter1d((half_widths(years) / scales) ** 2, 3).max())

    def _even_paths(self, count: int, replicates: int) -> Paths:
        points = np.vstack(
            [even_uniforms(count, 2 + EVEN_LIVES, self._random) for _ in range(replicates)]
        )
        parts = self._cohorts.rows["parts"]
        cohorts, cohort_shares = _chosen(parts, points[:, 0])
        draws, draw_shares = _chosen(self._failures, points[:, 1])
        return Paths(
            cohorts=cohorts,
            draws=self._order[draws],
            slots=np.arange(replicates).repeat(count),
            weights=parts[cohorts] / (count * cohort_shares * draw_shares * self._order.size),
            chances=np.ascontiguousarray(points[:, 2:]),
        )


def _chosen(sizes: Floats, positions: Floats) -> tuple[Integers, Floats]:
    """Indices, each with its chance. Half go by size, and half evenly so that none is missed."""
    shares = (sizes / sizes.sum() + 1 / sizes.size) / 2
    chosen = np.searchsorted(shares.cumsum()[:-1], positions)
    return chosen, shares[chosen]
