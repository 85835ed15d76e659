"""Equally likely turbines that one with uncertain lives may truly be."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from uptower.core.model.hazard import Hazard
from uptower.core.model.life_draws import UNIFORMS_PER_DRAW, LifeDraws, draw_life
from uptower.core.model.turbine import Turbine
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.even_points import even_uniforms
from uptower.core.numerics.randomness import generator


@dataclass(frozen=True, eq=False)
class TurbineDraws:
    turbine: Turbine
    lives: list[LifeDraws]
    """One for each component. Their draws are independent of each other."""

    @classmethod
    def of(cls, turbine: Turbine, count: int, seed: int = 0) -> Self:
        """A `count` that is a power of two spreads the draws most evenly."""
        lives = [
            draw_life(
                component.life,
                component.corrective.age_kept,
                even_uniforms(count, UNIFORMS_PER_DRAW, generator(seed, index)),
            )
            for index, component in enumerate(turbine.components)
        ]
        return cls(turbine, lives)

    def __len__(self) -> int:
        return self.lives[0].shapes.size

    def own_hazards(self, draw: int) -> list[Hazard]:
        return [life.hazards[draw] for life in self.lives]

    def correlated_hazards(self, draw: int) -> list[Hazard]:
        return self.turbine.correlated(self.own_hazards(draw))

    def most_influential(self, values: Floats) -> str | None:
        pairs = zip(self.turbine.components, self.lives, strict=True)
        return most_influential(
            values, [(each.name, draws) for each, draws in pairs if each.life.uncertainty]
        )


def most_influential(values: Floats, lives: Sequence[tuple[str, LifeDraws]]) -> str | None:
    """The name of the life whose draws explain most of the spread of a figure, by regression on
    ranks. Where the figure is a sum over components, compare the spreads of its terms instead."""
    if np.ptp(values) == 0 or not lives:
        return None
    ranks = _ranks(values)
    return max(lives, key=lambda named: _explained(ranks, named[1]))[0]


def _ranks(values: Floats) -> Floats:
    ordered = np.sort(values)
    ends = np.searchsorted(ordered, values) + np.searchsorted(ordered, values, side="right")
    return np.asarray(ends / values.size - 1)


def _explained(ranks: Floats, life: LifeDraws) -> float:
    shape, mean, kept = map(_ranks, (life.shapes, life.mean_days, life.age_kept))
    terms = np.column_stack([np.ones_like(ranks), shape, mean, kept, shape * mean, shape**2])
    return float((terms @ np.linalg.lstsq(terms, ranks)[0]).var())
