"""How many failures to expect of a part that is new at 0 and repaired at each failure.

Repairs may renew it, or keep a share of its age (Kijima's model I). All the draws of an uncertain
life are served at once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from uptower.core.model.distributions import Family, Weibull
from uptower.core.model.draw_tables import draw_tables
from uptower.core.model.hazard_tables import HazardTables
from uptower.core.model.life_draws import LifeDraws
from uptower.core.model.renewal_kernels import SolvedCurves, mean_lives, read_curves, solve_curve
from uptower.core.numerics.arrays import Floats, Integers

# Errors among many draws are small beside their spread, so those are solved more coarsely.
_FINE, _COARSE = 0.05, 0.2
_LOG_SHAPE_STEP = 0.1


@dataclass(frozen=True, eq=False)
class ExpectedFailures:
    """M(t) under each draw of a life."""

    age_kept: Floats  # (draws,)
    mean_days: Floats  # (draws,): of a new part
    _tables: HazardTables
    _first_row: int
    _curves: SolvedCurves

    def __call__(self, days: Floats) -> Floats:
        """(draws, times), given operating days as (times,) or as (draws, times)."""
        values = np.empty((self.age_kept.size, days.shape[-1]))
        values[:] = days
        read_curves(self._tables, self._first_row, self.age_kept, self._curves, values)
        return values

    def unserviced_per_day(self, life_days: float) -> Floats:
        """(draws,): the failure rate of a part that is only ever repaired. That is the long-run
        rate if repairs renew it, and otherwise the mean over a turbine life of `life_days`."""
        over_life = self(np.array([life_days]))[:, 0] / life_days
        return np.where(self.age_kept > 0, over_life, 1 / self.mean_days)

    @classmethod
    def of(cls, life: LifeDraws) -> Self:
        """The scale only stretches time, so a few shapes are solved, and the draws blend them."""
        count = life.shapes.size
        blended, weights = np.zeros((count, 4), np.int64), np.zeros((count, 4))
        curves: list[Floats] = []
        for kept in np.unique(life.age_kept[life.age_kept < 1]).tolist():
            rows = life.age_kept == kept
            shapes, places, weights[rows] = _nearest_shapes(life.shapes[rows])
            blended[rows] = len(curves) + places
            fineness = _FINE if shapes.size == 1 else _COARSE
            curves += [_unit_curve(life.kind, shape, kept, fineness) for shape in shapes.tolist()]
        mean_days = life.mean_days
        solved = _solved(curves, blended, weights, np.log(mean_days))
        return cls(life.age_kept, mean_days, draw_tables([life]), 0, solved)

    @classmethod
    def of_components(cls, lives: Sequence[LifeDraws], couplings: Floats) -> Iterator[Self]:
        """One for each component of a turbine. A coupled life is solved draw by draw."""
        tables = draw_tables(lives, couplings) if couplings.any() else None
        for index, life in enumerate(lives):
            if tables is None or not couplings[index]:
                yield cls.of(life)
                continue
            count = life.shapes.size
            first, fineness = index * count, _FINE if count == 1 else _COARSE
            curves = [
                solve_curve(tables, first + draw, kept, fineness) if kept < 1 else np.zeros((2, 0))
                for draw, kept in enumerate(life.age_kept.tolist())
            ]
            own = np.arange(count).reshape(count, 1)
            solved = _solved(curves, own, np.ones((count, 1)), np.zeros(count))
            yield cls(life.age_kept, mean_lives(tables, first, count), tables, first, solved)


def warm_expected_failures() -> None:
    """Compile the kernels, or load them from the cache."""
    life = LifeDraws(Weibull, np.full(1, 2.0), np.ones(1), np.full(1, 0.5))
    next(ExpectedFailures.of_components([life], np.ones(1)))(np.ones(1))


def _nearest_shapes(shapes: Floats) -> tuple[Floats, Integers, Floats]:
    """Shapes to solve; and for each draw, four of them with their weights in a cubic."""
    if np.ptp(shapes) == 0:
        return shapes[:1], np.zeros(4, np.int64), np.array([1.0, 0.0, 0.0, 0.0])
    below, x = np.divmod(np.log(shapes) / _LOG_SHAPE_STEP, 1.0)
    nodes, places = np.unique(below[:, np.newaxis] + np.arange(-1, 3), return_inverse=True)
    outer, inner = x * (x - 1) / 6, (x + 1) * (x - 2) / 2
    weights = np.column_stack([outer * (2 - x), inner * (x - 1), -inner * x, outer * (x + 1)])
    return np.exp(nodes * _LOG_SHAPE_STEP), places.reshape(-1, 4), weights


@lru_cache(maxsize=1024)
def _unit_curve(kind: type[Family], shape: float, kept: float, fineness: float) -> Floats:
    """With time in mean lives."""
    shapes = np.array([shape])
    life = LifeDraws(kind, shapes, 1 / kind(shapes, 1.0).mean_days, np.array([kept]))
    return solve_curve(draw_tables([life]), 0, kept, fineness)


def _solved(
    curves: list[Floats], blended: Integers, weights: Floats, log_units: Floats
) -> SolvedCurves:
    log_times, log_ratios = np.hstack([np.zeros((2, 0)), *curves])
    starts = np.cumsum([0, *(curve.shape[1] for curve in curves)])
    return SolvedCurves(log_times.copy(), log_ratios.copy(), starts, blended, weights, log_units)
