"""The different lives among a fleet's parts, and their draws as tables for the kernels."""

from typing import NamedTuple

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.model.distributions import Weibull
from uptower.core.model.draw_tables import draw_tables, joined_tables
from uptower.core.model.hazard_tables import HazardTables
from uptower.core.model.life import Life
from uptower.core.model.life_draws import UNIFORMS_PER_DRAW, LifeDraws, draw_life
from uptower.core.model.turbine_life import without_runaways
from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.even_points import even_uniforms
from uptower.core.numerics.randomness import generator

_GROUP_SIZE = 32


class PartLife(NamedTuple):
    """Parts with the same name and life share one true life in each future."""

    name: str
    life: Life
    age_kept: float

    @property
    def is_memoryless(self) -> bool:
        """Whether its age is of no account, under any draw."""
        doubt = self.life.uncertainty
        accounts = [doubt, *doubt.alternatives] if doubt else []
        return not self.life.hazard.has_memory and not any(each.shape for each in accounts)


class DrawnRows(NamedTuple):
    tables: HazardTables
    age_kept: Floats  # (rows,)
    first_rows: Integers  # (lives,)
    is_drawn: Flags  # (lives,): whether it has a row for each draw, or only one
    draws: int


class _LifeGroup(NamedTuple):
    numbers: list[int]
    couplings: Floats | None


class LifeBook:
    """It numbers each life once. A correlated life is one with all the others of its turbine."""

    def __init__(self) -> None:
        self.lives: list[PartLife] = []
        self._alone: dict[PartLife, int] = {}
        self._correlated: dict[tuple[tuple[PartLife, ...], bytes], _LifeGroup] = {}

    def number(self, life: PartLife) -> int:
        number = self._alone.setdefault(life, len(self.lives))
        if number == len(self.lives):
            self.lives.append(life)
        return number

    def numbers(self, lives: list[PartLife], couplings: Floats) -> list[int]:
        """Of all the components of one turbine."""
        if not couplings.any():
            return list(map(self.number, lives))
        first = len(self.lives)
        fresh = _LifeGroup(list(range(first, first + len(lives))), couplings)
        group = self._correlated.setdefault((tuple(lives), couplings.tobytes()), fresh)
        if group is fresh:
            self.lives += lives
        return group.numbers

    def memoryless(self) -> Flags:
        flags = np.zeros(len(self.lives), bool)
        flags[list(self._alone.values())] = [life.is_memoryless for life in self._alone]
        return flags

    def table_sizes(self, is_drawn: bool) -> tuple[int, int]:
        """The rows and splines that the known lives take, or that each draw of the rest does."""
        rows = splines = 0
        for group in self._groups():
            if self._is_drawn(group) == is_drawn:
                families = [self.lives[number].life.family for number in group.numbers]
                rows += len(families)
                splines += sum(not isinstance(each, Weibull) for each in families)
                splines += group.couplings is not None
        return rows, splines

    def drawn(self, draws: int, oldest_days: float, seed: int, context: Context) -> DrawnRows:
        """`oldest_days` is the longest time from new that any part will reach."""
        uniforms: dict[tuple[str, Life], Floats] = {}

        def draws_of(part: PartLife, count: int) -> LifeDraws:
            if part.life.uncertainty is None:
                return draw_life(part.life, part.age_kept, np.empty((count, 0)))
            if (key := (part.name, part.life)) not in uniforms:
                random = generator(seed, 0, len(uniforms))
                uniforms[key] = even_uniforms(count, UNIFORMS_PER_DRAW, random)
            return without_runaways(draw_life(part.life, part.age_kept, uniforms[key]), oldest_days)

        first_rows, is_drawn = np.zeros(len(self.lives), np.int64), np.zeros(len(self.lives), bool)
        tables, age_kept, rows = [], [], 0
        for group in self._groups():
            context.progress(0.0)
            count = draws if self._is_drawn(group) else 1
            lives = [draws_of(self.lives[number], count) for number in group.numbers]
            tables.append(draw_tables(lives, group.couplings))
            age_kept += [life.age_kept for life in lives]
            first_rows[group.numbers] = rows + count * np.arange(len(lives))
            is_drawn[group.numbers] = count > 1
            rows += count * len(lives)
        return DrawnRows(
            joined_tables(tables), np.concatenate(age_kept), first_rows, is_drawn, draws
        )

    def _groups(self) -> list[_LifeGroup]:
        """Lives whose tables are built together."""
        known = [number for part, number in self._alone.items() if not part.life.uncertainty]
        uncertain = [number for part, number in self._alone.items() if part.life.uncertainty]
        alone = [
            _LifeGroup(numbers[start : start + _GROUP_SIZE], None)
            for numbers in (known, uncertain)
            for start in range(0, len(numbers), _GROUP_SIZE)
        ]
        return alone + list(self._correlated.values())

    def _is_drawn(self, group: _LifeGroup) -> bool:
        return any(self.lives[number].life.uncertainty for number in group.numbers)
