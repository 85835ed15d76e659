"""A fleet's parts as the kernels take them, and the two ways to run those."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from uptower.core.analyses.forecast.inventory import AGE_FIELDS, Inventory
from uptower.core.analyses.forecast.life_book import DrawnRows
from uptower.core.analyses.forecast.path_tables import MEASURES, CohortRow, Course, Paths
from uptower.core.analyses.forecast.paths_kernel import CELLS, add_futures, add_means
from uptower.core.analyses.forecast.sizes import too_many_failures
from uptower.core.analyses.forecast.timeline import ForecastCalendar
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.records import table

_STEPS_PER_CALL = 1_000_000
_FIRST_PATHS = 256
_AS_LISTED = (
    "parts",
    "is_serviced",
    "repair_days",
    "stop_days",
    "work_cost",
    "downtime_cost",
    *AGE_FIELDS,
)


def merged_parts(inventory: Inventory) -> tuple[Any, Integers]:
    """Parts that are alike as one row, in order of name, life and age; and each part's row."""
    parts = inventory.parts.copy()
    is_ageless = inventory.book.memoryless()[parts["life"]]
    for field in AGE_FIELDS:
        parts[field][is_ageless] = 0.0
    keys = [parts[field] for field in parts.dtype.names if field not in ("owner", "parts")]
    order = np.lexsort(keys[::-1])
    is_new = np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0))
    rows = np.empty(parts.size, np.int64)
    rows[order] = is_new.cumsum() - 1
    merged = parts[order[is_new]]
    merged["parts"] = np.bincount(rows, parts["parts"])
    return merged, rows


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Some parts, under one set of draws."""

    names: list[str]
    """Of all the components."""
    parts: Any
    """`InventoryRow`s."""
    rows: Any
    """A `CohortRow` for each."""
    lives: DrawnRows
    timeline: ForecastCalendar

    @classmethod
    def of(
        cls,
        names: list[str],
        parts: Any,
        lives: DrawnRows,
        shares: Floats,
        timeline: ForecastCalendar,
    ) -> Self:
        """`shares` are the operating shares by type of turbine, and last that of the assets."""
        lives_at = np.unique(parts["life"], return_inverse=True)[1]
        rows = table(
            CohortRow,
            parts.size,
            first_row=lives.first_rows[parts["life"]],
            is_drawn=lives.is_drawn[parts["life"]],
            is_common=(np.bincount(lives_at, parts["parts"]) >= CELLS / 2)[lives_at],
            operating_share=shares[parts["kind"]],
            **{field: parts[field] for field in _AS_LISTED},
        )
        return cls(names, parts, rows, lives, timeline)

    @property
    def draws(self) -> int:
        return self.lives.draws if self.rows["is_drawn"].any() else 1

    def means(
        self, paths: Paths, edges_days: Floats, random: np.random.Generator, context: Context
    ) -> tuple[Floats, int]:
        """(slots, intervals, MEASURES), and the steps that it took."""
        tallies = np.zeros((paths.slots.max() + 1, edges_days.size - 1, MEASURES))
        course, start, size, steps = self._course(edges_days), 0, _FIRST_PATHS, 0
        while start < paths.slots.size:
            block = Paths(*(column[start : start + size] for column in paths))  # type: ignore[arg-type]
            key = random.integers(2**64, dtype=np.uint64)
            steps += self._checked(add_means(course, self.rows, block, key, tallies))
            context.progress(0.0)
            start += size
            size = math.ceil(_STEPS_PER_CALL * start / steps)
        return tallies, steps

    def futures(
        self, count: int, edges_days: Floats, key: np.uint64, context: Context
    ) -> tuple[Floats, int]:
        """(futures, intervals, MEASURES), and the steps that it took."""
        tallies, course = np.zeros((count, edges_days.size - 1, MEASURES)), self._course(edges_days)

        def add(block: range) -> int:
            own, room, draws = tallies[block.start : block.stop], np.empty(CELLS), self.lives.draws
            return self._checked(add_futures(course, self.rows, block.start, draws, key, room, own))

        steps = add(range(1))
        size = math.ceil(_STEPS_PER_CALL / 4 / steps)
        blocks = [range(start, min(start + size, count)) for start in range(1, count, size)]
        for block, taken in zip(blocks, context.map(add, blocks), strict=True):
            steps += taken
            context.progress(block.stop / count)
        return tallies, steps

    def _course(self, edges_days: Floats) -> Course:
        services = self.timeline.first_service_days, self.timeline.service_every_days
        return Course(self.lives.tables, self.lives.age_kept, edges_days, *services)

    def _checked(self, steps: int) -> int:
        if steps < 0:
            raise too_many_failures(self.names[self.parts["label"][-1 - steps]])
        return steps
