"""Which hours suit a vehicle."""

from typing import NamedTuple

import numpy as np

from uptower.core.contract.units import HOURS_PER_DAY, YEAR_HOURS
from uptower.core.model.charters import Season
from uptower.core.model.farm import Farm
from uptower.core.model.logistics import Vehicle, WeatherLimits
from uptower.core.numerics.arrays import Flags
from uptower.core.simulator.setup.forecast import WindAndWaves


class Limits(NamedTuple):
    weather: tuple[WeatherLimits, ...]
    closed_seasons: tuple[Season, ...] = ()
    is_actual: bool = False
    """Whether they are held against the weather that comes, rather than its forecast."""

    @property
    def exclude_nothing(self) -> bool:
        is_free = all(limit is None for each in self.weather for _, limit in each)
        return is_free and not self.closed_seasons

    def met_by(self, hours: WindAndWaves) -> Flags:
        fair = np.ones(hours.wind_ms.shape, bool)
        for limits in self.weather:
            fair &= limits.allow(*hours)
        for season in self.closed_seasons:
            fair &= ~season.holds(np.arange(YEAR_HOURS) / HOURS_PER_DAY)
        return fair


def limits_of(vehicle: Vehicle, farm: Farm) -> dict[str, Limits]:
    """By the fields of a `VehicleRow` that take them."""
    work, travel = (vehicle.work_limits,), (vehicle.travel_limits,)
    trip: tuple[WeatherLimits, ...]
    on_site: tuple[WeatherLimits, ...] = ()
    under_way: tuple[WeatherLimits, ...] = ()
    if work == travel:
        trip = work
    elif farm.port is not None and farm.port.tug == vehicle.name:  # a tow is travel and work
        trip = work + travel
    elif vehicle.shift_hours < HOURS_PER_DAY:  # it cannot wait on site for a fair way home
        trip, on_site = travel, work
    else:
        trip, on_site, under_way = (), work, travel
    return {
        "limits": Limits(trip, tuple(vehicle.closed_seasons)),
        "work_limits": Limits(on_site),
        "transit_limits": Limits(under_way),
        "actual_limits": Limits(work if farm.forecast_error else (), is_actual=True),
    }
