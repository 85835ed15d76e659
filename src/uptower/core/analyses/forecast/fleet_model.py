"""A fleet made ready to forecast: its cohorts, its draws, and how fast its parts age."""

from typing import Any

import numpy as np

from uptower.core.analyses.forecast.cohorts import Cohorts, merged_parts
from uptower.core.analyses.forecast.inventory import AGE_FIELDS, Inventory
from uptower.core.analyses.forecast.life_book import DrawnRows
from uptower.core.analyses.forecast.means import MeanEstimator
from uptower.core.analyses.forecast.sizes import draw_count, future_count
from uptower.core.analyses.forecast.timeline import ForecastCalendar
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.randomness import generator, stream_key
from uptower.core.numerics.records import NONE

# The first key of each random stream. The draws of the lives have 0.
SHARES, SIZING, MEANS, FUTURES, RISKS, STOCKS = range(1, 7)
_SHARE_TOLERANCE, _MOST_SHARE_ROUNDS = 0.02, 12
_SIZING_FUTURES = 4


class FleetModel:
    def __init__(
        self, inventory: Inventory, timeline: ForecastCalendar, seed: int, context: Context
    ) -> None:
        self.inventory, self.timeline, self.seed = inventory, timeline, seed
        self.names = list(inventory.names)
        self.parts, self.row_of_part = merged_parts(inventory)
        self.by_name = np.split(self.parts, np.flatnonzero(np.diff(self.parts["label"])) + 1)
        self.days_from_new = np.sum([self.parts[field] for field in AGE_FIELDS], axis=0)
        oldest_days = self.days_from_new.max() + timeline.horizon_days
        self.lives = inventory.book.drawn(draw_count(inventory), oldest_days, seed, context)

        listed = inventory.parts[inventory.parts["owner"] != NONE]
        first_parts = listed[np.unique(listed["owner"], return_index=True)[1]]
        self.turbine_counts = first_parts["parts"]
        self._by_kind = np.bincount(first_parts["kind"], self.turbine_counts)
        self.shares = np.ones(self._by_kind.size + 1)
        """Operating days per calendar day, by type of turbine; and last, 1 for the assets."""
        self._settle_shares(context)

        key = stream_key(seed, SIZING)
        whole = self.cohorts(self.parts)
        steps = whole.futures(_SIZING_FUTURES, timeline.edges_days, key, context)[1]
        self.future_count = future_count(
            steps / _SIZING_FUTURES, len(self.names), timeline.edges_days.size
        )
        self._future_lives = self.lives
        if self.future_count < self.lives.draws:  # only a whole set of draws is even
            self._future_lives = inventory.book.drawn(self.future_count, oldest_days, seed, context)

    @property
    def operating_share(self) -> float:
        return float(self.shares[:-1] @ self._by_kind / self._by_kind.sum())

    def cohorts(self, parts: Any, lives: DrawnRows | None = None) -> Cohorts:
        return Cohorts.of(self.names, parts, lives or self.lives, self.shares, self.timeline)

    def futures(self, parts: Any, edges_days: Floats, context: Context, *stream: int) -> Floats:
        """(futures, intervals, MEASURES). Each future has the same true lives in every call."""
        cohorts, key = self.cohorts(parts, self._future_lives), stream_key(self.seed, *stream)
        return cohorts.futures(self.future_count, edges_days, key, context)[0]

    def _settle_shares(self, context: Context) -> None:
        """Parts age only while their turbine runs, and how long it stands depends on their age."""
        parts, kinds = self.parts[self.parts["kind"] != NONE], self._by_kind.size
        turbine_days = np.maximum(self._by_kind, 1) * self.timeline.horizon_days
        per_service = np.bincount(parts["kind"], parts["parts"] * parts["service_days"], kinds)
        unserviced = 1 - per_service * self.timeline.service_dates.size / turbine_days
        stopping = [self.cohorts(each) for each in self.by_name if each["stop_days"].any()]
        random = generator(self.seed, SHARES)
        estimators = [MeanEstimator(each, random, context) for each in stopping]
        for turn in range(_MOST_SHARE_ROUNDS):
            stopped = sum(each.stopped_days(kinds) for each in estimators)
            before = self.shares[:-1].copy()
            after = unserviced.clip(1e-6) / (1 + stopped / turbine_days / before)
            # Steps shrink, since failures that rise steeply with age would make them swing.
            self.shares[:-1] = before * (after / before) ** (1 / (1 + turn / 4))
            if np.abs(after / before - 1).max() < _SHARE_TOLERANCE:
                return
            for each in stopping:
                each.rows["operating_share"] = self.shares[each.parts["kind"]]
