"""Time and energy, summed over any grouping of segments, and the figures that follow."""

from dataclasses import dataclass, replace
from typing import Self, TypedDict

import numpy as np

from uptower.core.analyses.availability.production import PotentialEnergy
from uptower.core.analyses.availability.timeline import Segments
from uptower.core.contract.units import SECONDS_PER_HOUR
from uptower.core.numerics.arrays import Flags, Floats, Integers

# The rows of a tally. Seconds are whole, so their sums are exact.
_DOWN, _LOST_MWH, _DOWN_NO_WIND, _UP, _PRODUCED_MWH, _NO_WIND, _EXCLUDED = range(7)


class LossFields(TypedDict):
    down_hours: float
    lost_mwh: float | None
    lost_revenue: float | None


class FigureFields(LossFields):
    time_availability: float | None
    counted_hours: float
    excluded_hours: float
    energy_availability: float | None
    potential_mwh: float | None
    produced_mwh: float | None
    missing_wind_share: float | None


@dataclass(frozen=True, eq=False)
class Tally:
    sums: Floats
    """(quantities, groups)."""
    has_weather: bool
    price_per_mwh: float | None

    @classmethod
    def of(
        cls, segments: Segments, production: PotentialEnergy | None, price: float | None
    ) -> Self:
        """With each segment as a group of its own."""
        seconds = segments.end - segments.start
        is_down, is_counted = segments.is_down, ~segments.is_excluded
        is_up = is_counted & ~is_down
        sums = np.zeros((_EXCLUDED + 1, seconds.size))
        sums[_DOWN], sums[_UP] = seconds * is_down, seconds * is_up
        sums[_EXCLUDED] = seconds * segments.is_excluded
        if production:
            mwh = production.mwh(segments.start, segments.end)
            no_wind = seconds - production.seconds_with_wind(segments.start, segments.end)
            sums[_LOST_MWH], sums[_PRODUCED_MWH] = mwh * is_down, mwh * is_up
            sums[_DOWN_NO_WIND], sums[_NO_WIND] = no_wind * is_down, no_wind * is_counted
        return cls(sums, production is not None, price)

    def only(self, chosen: Flags) -> Self:
        return replace(self, sums=self.sums[:, chosen])

    def by(self, group: Integers, groups: int) -> Self:
        return replace(self, sums=np.array([np.bincount(group, row, groups) for row in self.sums]))

    def total(self) -> Self:
        return replace(self, sums=self.sums.sum(axis=1, keepdims=True))

    @property
    def down_hours(self) -> Floats:
        return np.asarray(self.sums[_DOWN] / SECONDS_PER_HOUR)

    @property
    def down_hours_without_wind(self) -> Floats:
        return np.asarray(self.sums[_DOWN_NO_WIND] / SECONDS_PER_HOUR)

    @property
    def watched_hours(self) -> Floats:
        return np.asarray(self.sums[[_DOWN, _UP, _EXCLUDED]].sum(axis=0) / SECONDS_PER_HOUR)

    @property
    def lost_mwh(self) -> Floats:
        return np.asarray(self.sums[_LOST_MWH])

    def loss(self, group: int = 0) -> LossFields:
        lost_mwh = float(self.sums[_LOST_MWH, group]) if self.has_weather else None
        price = self.price_per_mwh
        return {
            "down_hours": float(self.sums[_DOWN, group]) / SECONDS_PER_HOUR,
            "lost_mwh": lost_mwh,
            "lost_revenue": None if lost_mwh is None or price is None else lost_mwh * price,
        }

    def figures(self, group: int = 0) -> FigureFields:
        sums: list[float] = self.sums[:, group].tolist()
        counted = sums[_UP] + sums[_DOWN]
        potential = sums[_PRODUCED_MWH] + sums[_LOST_MWH]
        has_wind = self.has_weather
        return {
            **self.loss(group),
            "time_availability": sums[_UP] / counted if counted else None,
            "counted_hours": counted / SECONDS_PER_HOUR,
            "excluded_hours": sums[_EXCLUDED] / SECONDS_PER_HOUR,
            "energy_availability": sums[_PRODUCED_MWH] / potential if potential else None,
            "potential_mwh": potential if has_wind else None,
            "produced_mwh": sums[_PRODUCED_MWH] if has_wind else None,
            "missing_wind_share": sums[_NO_WIND] / counted if has_wind and counted else None,
        }
