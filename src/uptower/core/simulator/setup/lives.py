"""A farm's lives as the engine's tables: once if they are known, or drawn for each replication.

Components with the same name and the same life share one true life, whatever they are part of: the
same records stand behind them all.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_tables import HazardTables, hazard_tables
from uptower.core.model.life import Life
from uptower.core.model.life_draws import UNIFORMS_PER_DRAW, LifeDraws, draw_life
from uptower.core.model.turbine import Component, Turbine
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.even_points import even_uniforms
from uptower.core.numerics.randomness import generator

# The lives of this many replications in a row cover their ranges evenly.
BATCH = 128

Pause = Callable[[], None]
"""Called now and then during long work. It raises to cancel."""


class FarmLifeTables(NamedTuple):
    hazards: HazardTables
    ages_kept: Floats


class _Source(NamedTuple):
    name: str
    life: Life
    age_kept: float


class _Group(NamedTuple):
    """The rows of the tables that come from these sources, in their order."""

    sources: tuple[int, ...]
    correlated_by: Turbine | None


class FarmLives:
    """Call `rows_of` for every set of components, and then `tables`."""

    def __init__(self) -> None:
        self._sources: dict[_Source, int] = {}
        self._first_rows: dict[tuple[tuple[int, ...], str | None], int] = {}
        self._groups: list[_Group] = []
        self._row_sources: list[int] = []
        self._given: list[Hazard] = []
        self._ages_kept = np.zeros(0)
        self._last_batch: tuple[tuple[int, int, int], dict[int, LifeDraws]] | None = None

    def rows_of(self, components: Sequence[Component], lives: Sequence[Life]) -> list[int]:
        """Where the tables hold these lives of these components."""
        return [self._first_row((each,), None) for each in self._sources_of(components, lives)]

    def correlated_rows_of(self, turbine: Turbine, lives: Sequence[Life]) -> list[int]:
        first = self._first_row(self._sources_of(turbine.components, lives), turbine)
        return list(range(first, first + len(lives)))

    @property
    def is_uncertain(self) -> bool:
        return any(source.life.uncertainty is not None for source in self._sources)

    def tables(self, pause: Pause) -> FarmLifeTables:
        """Of the lives as they are given."""
        self._given = [source.life.hazard for source in self._sources]
        self._ages_kept = np.array([source.age_kept for source in self._sources])
        return self._tables_of(self._given, self._ages_kept, pause)

    def drawn_tables(
        self, seed: int, stream: int, replication: int, pause: Pause
    ) -> FarmLifeTables:
        batch, row = divmod(replication, BATCH)
        own, ages_kept = self._given.copy(), self._ages_kept.copy()
        for index, draws in self._batch((seed, stream, batch), pause).items():
            own[index] = draws.kind(float(draws.shapes[row]), float(draws.scales_days[row])).hazard
            ages_kept[index] = draws.age_kept[row]
        return self._tables_of(own, ages_kept, pause)

    def draws(
        self, seed: int, stream: int, replications: int, pause: Pause
    ) -> list[tuple[str, LifeDraws]]:
        """Each uncertain life's name, and what it is in the first `replications`."""
        count = math.ceil(replications / BATCH)
        batches = [self._batch((seed, stream, batch), pause) for batch in range(count)]

        def joined(index: int) -> LifeDraws:
            parts = [batch[index] for batch in batches]
            columns = np.hstack([(each.shapes, each.scales_days, each.age_kept) for each in parts])
            return LifeDraws(parts[0].kind, *columns[:, :replications])

        names = [source.name for source in self._sources]
        return [(names[index], joined(index)) for index in batches[0]]

    def _sources_of(
        self, components: Sequence[Component], lives: Sequence[Life]
    ) -> tuple[int, ...]:
        pairs = zip(components, lives, strict=True)
        sources = (_Source(each.name, life, each.corrective.age_kept) for each, life in pairs)
        return tuple(self._sources.setdefault(source, len(self._sources)) for source in sources)

    def _first_row(self, sources: tuple[int, ...], correlated_by: Turbine | None) -> int:
        key = sources, correlated_by.name if correlated_by else None
        if key not in self._first_rows:
            self._first_rows[key] = len(self._row_sources)
            self._row_sources += sources
            self._groups.append(_Group(sources, correlated_by))
        return self._first_rows[key]

    def _batch(self, key: tuple[int, int, int], pause: Pause) -> dict[int, LifeDraws]:
        last = self._last_batch  # another thread may replace it
        if last is not None and last[0] == key:
            return last[1]
        draws = {}
        for index, (_, life, age_kept) in enumerate(self._sources):
            if life.uncertainty is not None:
                pause()
                uniforms = even_uniforms(BATCH, UNIFORMS_PER_DRAW, generator(*key, index))
                draws[index] = draw_life(life, age_kept, uniforms)
        self._last_batch = key, draws
        return draws

    def _tables_of(self, own: Sequence[Hazard], ages_kept: Floats, pause: Pause) -> FarmLifeTables:
        hazards: list[Hazard] = []
        for sources, turbine in self._groups:
            if turbine is None:
                hazards.append(own[sources[0]])
            else:
                pause()
                hazards += turbine.correlated([own[index] for index in sources])
        return FarmLifeTables(hazard_tables(hazards, HOURS_PER_DAY), ages_kept[self._row_sources])
