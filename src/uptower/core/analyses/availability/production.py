"""What a turbine that ran would have produced, between any two instants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.contract.units import SECONDS_PER_HOUR
from uptower.core.datasets.weather import Weather
from uptower.core.model.farm_turbines import PowerCurvePoint
from uptower.core.model.logged_fleet import WatchedFleet
from uptower.core.numerics.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class PotentialEnergy:
    """Wind holds through the hour that its stamp opens. Times are seconds since 1970."""

    hours: Integers
    """The start of each hour, and the end of the last."""
    running_mwh: Floats
    """The energy up to each of `hours`. An hour with no wind adds none."""
    running_seconds: Integers
    """The time with known wind up to each of `hours`."""

    @classmethod
    def of(cls, weather: Weather, curve: Sequence[PowerCurvePoint], fleet: WatchedFleet) -> Self:
        known = ~np.isnan(weather.wind_ms)
        winds, powers = zip(*((point.wind_ms, point.power_kw) for point in curve), strict=True)
        power_mw = np.where(known, np.interp(weather.wind_ms, winds, powers, 0, 0), 0) / 1000
        first = weather.start.astype("datetime64[s]").astype(np.int64)
        production = cls(
            hours=first + np.arange(known.size + 1) * SECONDS_PER_HOUR,
            running_mwh=np.append(0.0, np.cumsum(power_mw)),
            running_seconds=np.append(0, np.cumsum(known)) * SECONDS_PER_HOUR,
        )
        if not production.seconds_with_wind(fleet.watched_from, fleet.watched_to).any():
            days = production.hours[[0, -2]].astype("datetime64[s]").astype("datetime64[D]")
            detail = f"The weather has no wind in the window: it runs from {days[0]} to {days[1]}"
            raise InputError(detail, "weather_dataset_id")
        return production

    def mwh(self, start: Integers, end: Integers) -> Floats:
        return self._gain(self.running_mwh, start, end)

    def seconds_with_wind(self, start: Integers, end: Integers) -> Floats:
        return np.rint(self._gain(self.running_seconds, start, end))

    def _gain(self, running: Floats | Integers, start: Integers, end: Integers) -> Floats:
        gain = np.interp(end, self.hours, running) - np.interp(start, self.hours, running)
        return np.maximum(gain, 0)  # against rounding
