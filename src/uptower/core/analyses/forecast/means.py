"""Expected failures and costs, by quasi-Monte Carlo over parts, draws and lives."""

import math
from typing import Any

import numpy as np

from uptower.core.analyses.forecast.cohorts import Cohorts
from uptower.core.analyses.forecast.paths_kernel import EVEN_LIVES, FAILURES, STOP_DAYS, Paths
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import half_widths
from uptower.core.numerics.even_points import even_uniforms

PRECISION = 0.005
_REPLICATES = 8
_FEWEST_PATHS = 512
# A year with under this share of the mean year's failures need only be as precise as that.
_SMALL_YEAR = 0.05


def precise_means(
    cohorts: Cohorts, most_steps: float, random: np.random.Generator, context: Context
) -> tuple[Floats, float]:
    """(intervals, MEASURES), and the widest 95 % half width of a year's failures, as a share."""
    timeline, count = cohorts.timeline, _first_count(cohorts)
    while True:
        paths = _even_paths(cohorts, count, _REPLICATES, random)
        tallies, steps = cohorts.means(paths, timeline.edges_days, random, context)
        years = timeline.by_year(tallies[..., FAILURES])[:, :-1].T
        scales = np.maximum(years.mean(axis=1), _SMALL_YEAR * years.mean() + 1e-300)
        reached = float((half_widths(years) / scales).max())
        if reached <= PRECISION or 2 * steps > most_steps:
            return tallies.mean(axis=0), reached
        # Even points gain a little faster than the square root of their number.
        wanted = math.ceil(1.6 * math.log2(reached / PRECISION) + 0.3)
        count <<= min(wanted, int(math.log2(most_steps / steps)))


def stopped_days(
    cohorts: Cohorts, kinds: int, random: np.random.Generator, context: Context
) -> Floats:
    """(kinds + 1,): roughly, the days for which failures stop the turbines of each type."""
    paths = _even_paths(cohorts, _first_count(cohorts), 1, random)
    paths = paths._replace(slots=cohorts.parts["kind"][paths.cohorts] % (kinds + 1))
    tallies, _ = cohorts.means(
        paths, np.array([0.0, cohorts.timeline.horizon_days]), random, context
    )
    return np.pad(tallies[:, 0, STOP_DAYS], (0, kinds + 1 - len(tallies)))


def means_by_cohort(
    cohorts: Cohorts, count: int, days: float, random: np.random.Generator, context: Context
) -> Floats:
    """(cohorts, MEASURES), for one part of each. All get the same `count` points, to rank well."""
    points, size = even_uniforms(count, 1 + EVEN_LIVES, random), cohorts.rows.size
    which = np.arange(size).repeat(count)
    paths = Paths(
        cohorts=which,
        draws=np.tile(cohorts.draws_at(points[:, 0]), size),
        slots=which,
        weights=np.full(which.size, 1 / count),
        chances=np.tile(points[:, 1:], (size, 1)),
    )
    return cohorts.means(paths, np.array([0.0, days]), random, context)[0][:, 0]


def _first_count(cohorts: Cohorts) -> int:
    draws = cohorts.lives.draws if cohorts.rows["is_drawn"].any() else 1
    return max(_FEWEST_PATHS, draws, 1 << (cohorts.rows.size - 1).bit_length())


def _even_paths(
    cohorts: Cohorts, count: int, replicates: int, random: np.random.Generator
) -> Paths:
    points = np.vstack([even_uniforms(count, 2 + EVEN_LIVES, random) for _ in range(replicates)])
    parts: Any = cohorts.rows["parts"]
    # Half the paths go by number of parts, and half evenly, or a lone old part could be missed.
    shares = (parts / parts.sum() + 1 / parts.size) / 2
    chosen = np.searchsorted(shares.cumsum()[:-1], points[:, 0])
    return Paths(
        cohorts=chosen,
        draws=cohorts.draws_at(points[:, 1]),
        slots=np.arange(replicates).repeat(count),
        weights=(parts / shares / count)[chosen],
        chances=np.ascontiguousarray(points[:, 2:]),
    )
