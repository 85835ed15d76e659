"""A policy's vehicles, and the port, as the engine's tables."""

import math
from typing import Any

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR, HOURS_PER_DAY
from uptower.core.model.charters import Charter
from uptower.core.model.farm import Farm
from uptower.core.model.logistics import MAX_TECHNICIANS, Vehicle
from uptower.core.model.port import Port
from uptower.core.numerics.records import NONE, table, table_of
from uptower.core.simulator.engine.codes import PRIORITIES, UnitState
from uptower.core.simulator.engine.logistics_rows import PeriodRow, PortRow, UnitRow, VehicleRow
from uptower.core.simulator.setup.limits import Limits, limits_of
from uptower.core.simulator.setup.works import Works

_LISTS_PER_VEHICLE = 3  # of its units: at the base, in the field and off hire
_NO_CHARTER = Charter(lead_days=0, days=1)
_NO_PORT = Port(tug="none", tow_speed_kmh=1)


class VehicleTables:
    def __init__(self, farm: Farm, vehicles: list[Vehicle]) -> None:
        self._farm = farm
        self._stations = {on_site: farm.station_m(on_site) for on_site in (False, True)}
        self._limits: dict[Limits, int] = {}
        self._periods: list[dict[str, float]] = []
        counts = [vehicle.count for vehicle in vehicles]
        self.link_count = sum(counts) + _LISTS_PER_VEHICLE * len(vehicles)
        heads = range(sum(counts), self.link_count, _LISTS_PER_VEHICLE)
        self.vehicles = table_of(VehicleRow, list(map(self._row, vehicles, heads)))
        self.periods = table_of(PeriodRow, self._periods)
        self.limits = tuple(self._limits)
        """What each row of `spells` must be for."""
        kinds = np.repeat(np.arange(len(vehicles)), counts)
        is_chartered = self.vehicles["chartered"][kinds]
        self.units = table(
            UnitRow,
            kinds.size,
            vehicle=kinds,
            state=np.where(is_chartered, UnitState.OFF_HIRE, UnitState.AT_BASE),
            x_m=self.vehicles["x_m"][kinds],
            y_m=self.vehicles["y_m"][kinds],
        )

    def port(self, works: Works) -> Any:
        """Adds the queues of tows to `works`, if no work has yet."""
        port, base = self._farm.port or _NO_PORT, self._stations[False]
        first_queue = works.first_queue(port.tug, 0) if self._farm.port else NONE
        row = {
            "tug": works.crews[first_queue // PRIORITIES][0] if self._farm.port else NONE,
            "first_queue": first_queue,
            "x_m": base[0] if port.x_m is None else port.x_m,
            "y_m": base[1] if port.y_m is None else port.y_m,
            "tow_hours_per_m": 1 / (1000 * port.tow_speed_kmh),
            "disconnect_hours": port.disconnect_hours,
            "reconnect_hours": port.reconnect_hours,
            "shift_start": port.shift.start_hour if port.shift else 0.0,
            "shift_hours": port.shift.hours if port.shift else HOURS_PER_DAY,
            "hourly_rate": port.cost_per_day / HOURS_PER_DAY,
            "free_berths": port.berths,
        }
        return table_of(PortRow, [row])

    def _row(self, vehicle: Vehicle, first_head: int) -> dict[str, Any]:
        station = self._stations[vehicle.stays_on_site]
        return {
            "x_m": station[0],
            "y_m": station[1],
            "hours_per_m": vehicle.travel_hours(1.0),
            "transfer_hours": vehicle.transfer_hours,
            "seats": vehicle.seats or MAX_TECHNICIANS,
            "min_work_hours": vehicle.min_work_hours,
            "same_day_response": vehicle.shift is None or vehicle.shift.same_day_response,
            "shift_start": vehicle.shift.start_hour if vehicle.shift else 0.0,
            "shift_hours": vehicle.shift_hours,
            "hourly_rate": vehicle.day_rate / HOURS_PER_DAY,
            "cost_per_trip": vehicle.cost_per_trip,
            "at_base": first_head,
            "in_field": first_head + 1,
            "off_hire": first_head + 2,
            **{
                name: self._spells_row(each)
                for name, each in limits_of(vehicle, self._farm).items()
            },
            **self._hire(vehicle, vehicle.travel_hours(math.dist(self._stations[False], station))),
        }

    def _spells_row(self, limits: Limits) -> int:
        return (
            NONE if limits.exclude_nothing else self._limits.setdefault(limits, len(self._limits))
        )

    def _hire(self, vehicle: Vehicle, way_to_station: float) -> dict[str, Any]:
        charter, first_period = vehicle.charter or _NO_CHARTER, len(self._periods)
        self._periods += [
            {"start": day * HOURS_PER_DAY, "hours": days * HOURS_PER_DAY, "mobilisation_cost": cost}
            for day, days, cost in _periods_of(vehicle)
        ]
        is_chartered = vehicle.charter is not None or bool(vehicle.campaigns)
        wait_days = math.inf if charter.max_wait_days is None else charter.max_wait_days
        return {
            "chartered": is_chartered,
            "on_demand": vehicle.charter is not None,
            "hired": 0 if is_chartered else vehicle.count,
            "lead_hours": charter.lead_days * HOURS_PER_DAY + way_to_station
            if vehicle.charter
            else 0.0,
            "charter_hours": charter.days * HOURS_PER_DAY,
            "mobilisation_cost": charter.mobilisation_cost,
            "charter_requests": charter.requests,
            "charter_lost_output": charter.lost_output,
            "max_wait_hours": wait_days * HOURS_PER_DAY,
            "first_period": first_period,
            "end_period": len(self._periods),
        }


def _periods_of(vehicle: Vehicle) -> list[tuple[float, float, float]]:
    """The first day, days and cost of its campaigns; or of the times in which no charter begins."""
    if vehicle.charter is None:
        return [(each.start_day, each.days, each.mobilisation_cost) for each in vehicle.campaigns]
    periods = [(season.start_day, season.days, 0.0) for season in vehicle.closed_seasons]
    if season := vehicle.charter.season:
        periods.append((season.start_day + season.days, DAYS_PER_YEAR - season.days, 0.0))
    return periods
