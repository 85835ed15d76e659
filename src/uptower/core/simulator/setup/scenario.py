"""A farm under one policy, as the tables with which a replication begins."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR, HOURS_PER_DAY
from uptower.core.model.farm import Farm
from uptower.core.model.logistics import MAX_TECHNICIANS, Vehicle
from uptower.core.model.policy import FarmPolicy, ReliabilityThresholds
from uptower.core.model.services import CalendarService
from uptower.core.numerics.records import NONE, dtype_of, table, table_of
from uptower.core.simulator.engine import tables, tallies
from uptower.core.simulator.engine.agenda import empty_agenda
from uptower.core.simulator.engine.codes import (
    PRIORITIES,
    Account,
    Appointment,
    Cause,
    Choice,
    UnitState,
    VisitMode,
)
from uptower.core.simulator.engine.routing import ROUND_TASKS
from uptower.core.simulator.setup.equipment import Equipment, work_row
from uptower.core.simulator.setup.weather_tables import WeatherTables, distinct_limits, limits_of

_LISTS_PER_VEHICLE = 3  # of its units: at the base, in the field and off hire


class Scenario:
    def __init__(self, equipment: Equipment, policy: FarmPolicy, years: int) -> None:
        self.equipment, self.policy, self.years = equipment, policy, years
        self.farm = farm = equipment.farm
        self.technicians = policy.technician_count(farm)
        self.wages_per_year = self.technicians * farm.technicians.cost_per_year
        self.vehicles = policy.vehicles_of(farm)
        self.tally_type = _tally_type(years, equipment)

        crews = list(equipment.crews)
        service_works = [
            work_row(service.work, Account.PREVENTIVE, farm, crews) for service in policy.services
        ]
        tasks = equipment.task_table(len(policy.services))
        queues = _queue_table(crews)
        teams = _team_table(min(len(tasks), self.technicians // min(size for _, size in crews)))
        vehicles, units = _vehicles_and_units(farm, self.vehicles)
        rows = {
            Appointment.PART: equipment.turbine_table,
            Appointment.TEAM: teams,
            Appointment.UNIT: units,
            Appointment.SERVICE: service_works,
        }
        slots = np.cumsum([0, *(len(rows[kind]) for kind in Appointment)])
        self._fixed = {
            "rules": self._rules(),
            "first_slots": slots,
            **equipment.hazard_tables._asdict(),
            "works": table_of(tables.WorkRow, equipment.work_rows + service_works),
            "components": equipment.component_table,
            "maintains": self._maintains(),
            "part_critical": equipment.part_critical,
            "part_derates": equipment.part_derates,
        }
        changing = {
            "clock": table(tables.ClockRow, 1, people_at_base=self.technicians),
            "part_hazards": equipment.part_derates,  # any array of this size will do
            "thresholds": table(tables.ThresholdRow, len(equipment.hazard_tables.lives)),
            "parts": equipment.part_table,
            "turbines": equipment.turbine_table,
            "tasks": tasks,
            "services": table_of(tables.ServiceRow, list(map(self._service_row, policy.services))),
            "queues": queues,
            "teams": teams,
            "vehicles": vehicles,
            "units": units,
            "agenda": empty_agenda(int(slots[-1])),
            "due_at": np.full(slots[-1], np.inf),
            "task_links": _loose_links(len(tasks) + len(queues)),
            "queue_links": _loose_links(len(queues) + 1),
            "unit_links": _loose_links(len(units) + _LISTS_PER_VEHICLE * len(vehicles)),
            "route": np.zeros(ROUND_TASKS, np.int64),
        }
        # numpy copies bytes far more quickly than records.
        self._changing = [
            (name, each.view(np.uint8), each.dtype) for name, each in changing.items()
        ]

    def start(
        self, key: np.uint64, weather: WeatherTables, tally: np.void, log_size: int
    ) -> tables.Simulation:
        """A replication at hour 0, which counts into `tally`: a zero record of `tally_type`."""
        state = {name: data.copy().view(dtype) for name, data, dtype in self._changing}
        state["clock"] = state["clock"][0]
        state["clock"]["key"] = key
        return tables.Simulation(
            **self._fixed,
            **state,
            **{name: tally[name] for name in self.tally_type.names or ()},
            energy_mwh=weather.energy_mwh,
            spells=weather.spells,
            log=table(tallies.LogEntry, log_size),
        )

    def _rules(self) -> Any:
        thresholds = self.policy.thresholds or ReliabilityThresholds()  # RIM-VC needs its states
        return table(
            tables.RulesRow,
            1,
            years=self.years,
            draws_weather_years=self.farm.weather.dataset_id is not None,
            price_per_mwh=self.farm.price_per_mwh,
            has_thresholds=self.policy.thresholds is not None,
            join_hazard=_hazard_at(thresholds.join_below),
            call_hazard=_hazard_at(thresholds.call_below),
            replace_hazard=_hazard_at(thresholds.replace_below),
            critical_parts_join=thresholds.joining == "all",
            choice=Choice[self.policy.repair_or_replace.upper()],
            by_route=self.policy.order == "route",
        )[0]

    def _maintains(self) -> Any:
        components = [component for _, component in self.equipment.components]
        maintains = np.zeros((len(self.policy.services), len(components)), bool)
        for row, service in zip(maintains, self.policy.services, strict=True):
            row[:] = [service.maintains(component) for component in components]
        return maintains

    def _service_row(self, service: CalendarService) -> dict[str, Any]:
        index, equipment = self.policy.services.index(service), self.equipment
        return {
            "work": len(equipment.work_rows) + index,
            "every_hours": service.every_days * HOURS_PER_DAY,
            "season_start": service.season.start_day * HOURS_PER_DAY if service.season else 0.0,
            "season_share": service.season.days / DAYS_PER_YEAR if service.season else 1.0,
            "first_task": len(equipment.part_table) + index * len(equipment.turbine_table),
        }


def _hazard_at(reliability: float) -> float:
    return -math.log(reliability) if reliability > 0 else math.inf


def _tally_type(years: int, equipment: Equipment) -> np.dtype[np.void]:
    return np.dtype(
        [
            ("totals", dtype_of(tallies.Totals)),
            ("downtime_hours", float, (len(Cause),)),
            ("account_costs", float, (len(Account),)),
            ("by_mode", dtype_of(tallies.ModeTally), (len(VisitMode),)),
            ("by_year", dtype_of(tallies.YearTally), (years,)),
            ("by_turbine", dtype_of(tallies.TurbineTally), (len(equipment.turbine_table),)),
            ("by_component", dtype_of(tallies.ComponentTally), (len(equipment.components),)),
            ("by_vehicle", dtype_of(tallies.VehicleTally), (len(equipment.farm.vehicles),)),
        ]
    )


@lru_cache(maxsize=8)
def _loose_links(count: int) -> Any:
    return table(tables.LinkRow, count, previous=np.arange(count), next=np.arange(count))


def _queue_table(crews: list[tuple[int, int]]) -> Any:
    vehicles, people = np.repeat(crews, PRIORITIES, axis=0).T
    priorities = np.tile(np.arange(PRIORITIES), len(crews))
    return table(
        tables.QueueRow, priorities.size, priority=priorities, vehicle=vehicles, people=people
    )


def _team_table(count: int) -> Any:
    return table(tables.TeamRow, count, next_free=np.arange(count) + 1)


def _vehicles_and_units(farm: Farm, vehicles: list[Vehicle]) -> tuple[Any, Any]:
    counts = [vehicle.count for vehicle in vehicles]
    heads = [sum(counts) + _LISTS_PER_VEHICLE * index for index in range(len(vehicles))]
    rows = [_vehicle_row(farm, each, head) for each, head in zip(vehicles, heads, strict=True)]
    vehicle_table = table_of(tables.VehicleRow, rows)
    kinds = np.repeat(np.arange(len(vehicles)), counts)
    units = table(
        tables.UnitRow,
        kinds.size,
        vehicle=kinds,
        state=np.where(vehicle_table["chartered"][kinds], UnitState.OFF_HIRE, UnitState.AT_BASE),
        x_m=vehicle_table["x_m"][kinds],
        y_m=vehicle_table["y_m"][kinds],
    )
    return vehicle_table, units


def _vehicle_row(farm: Farm, vehicle: Vehicle, first_head: int) -> dict[str, Any]:
    station, limits = farm.station_m(vehicle.stays_on_site), distinct_limits(farm)
    row = {
        "x_m": station[0],
        "y_m": station[1],
        "hours_per_m": vehicle.travel_hours(1.0),
        "transfer_hours": vehicle.transfer_hours,
        "seats": vehicle.seats or MAX_TECHNICIANS,
        "min_work_hours": vehicle.min_work_hours,
        "same_day_response": vehicle.shift is None or vehicle.shift.same_day_response,
        "shift_start": vehicle.shift.start_hour if vehicle.shift else 0.0,
        "shift_hours": vehicle.shift_hours,
        "limits": limits.index(limits_of(vehicle)) if limits_of(vehicle) in limits else NONE,
        "hourly_rate": vehicle.day_rate / HOURS_PER_DAY,
        "at_base": first_head,
        "in_field": first_head + 1,
        "off_hire": first_head + 2,
    }
    charter = vehicle.charter
    way_to_station = vehicle.travel_hours(math.dist(farm.station_m(on_site=False), station))
    return row | {
        "chartered": charter is not None,
        "hired": 0 if charter else vehicle.count,
        "lead_hours": charter.lead_days * HOURS_PER_DAY + way_to_station if charter else 0.0,
        "charter_hours": charter.days * HOURS_PER_DAY if charter else 0.0,
        "mobilisation_cost": charter.mobilisation_cost if charter else 0.0,
        "charter_requests": charter.requests if charter else 0,
    }
