"""A farm under one policy, as the tables with which a replication begins."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from uptower.core.model.policy import FarmPolicy, ReliabilityThresholds
from uptower.core.model.spares import Spare
from uptower.core.numerics.records import dtype_of, table, table_of
from uptower.core.simulator.engine import tallies
from uptower.core.simulator.engine.agenda import empty_agenda
from uptower.core.simulator.engine.codes import (
    PRIORITIES,
    Account,
    Appointment,
    Cause,
    Choice,
    VisitMode,
)
from uptower.core.simulator.engine.logistics_rows import LinkRow, QueueRow, TeamRow
from uptower.core.simulator.engine.plant_rows import ServiceRow, SpareRow, ThresholdRow, WorkRow
from uptower.core.simulator.engine.routing import ROUND_TASKS
from uptower.core.simulator.engine.tables import ClockRow, RulesRow, Simulation
from uptower.core.simulator.long_run import LongRun
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.lives import FarmLifeTables
from uptower.core.simulator.setup.vehicle_tables import VehicleTables
from uptower.core.simulator.setup.weather_tables import WeatherTables

_NO_LOG = table(tallies.LogEntry, 0)


class YearlyRates(NamedTuple):
    discount: float = 0.0
    inflation: float = 0.0


class Scenario:
    def __init__(
        self,
        equipment: Equipment,
        policy: FarmPolicy,
        years: int,
        long_run: LongRun | None = None,
        rates: YearlyRates | None = None,
    ) -> None:
        """`years` is the horizon. With a `long_run`, the tallies by year go on after it."""
        self.equipment, self.policy, self.years = equipment, policy, years
        self.long_run, self.rates = long_run, rates or YearlyRates()
        self.price_levels = (1 + self.rates.inflation) ** np.arange(years)
        self.played_years = long_run.years if long_run else years
        self.farm = farm = equipment.farm
        self.technicians = policy.technician_count(farm)
        self.wages_per_year = self.technicians * farm.technicians.cost_per_year
        self.vehicles, self.spares = policy.vehicles_of(farm), policy.spares_of(farm)
        self.services = [*equipment.own_services, *policy.services]
        self.tasks = equipment.task_table(len(policy.services))
        self.works = equipment.works.copy()
        self.tally_type = _tally_type(self.played_years, equipment)

        fleet = VehicleTables(farm, self.vehicles)
        self._limits = fleet.limits
        changing = self._state(fleet)
        slots = self._first_slots(changing)
        changing |= {"agenda": empty_agenda(int(slots[-1])), "due_at": np.full(slots[-1], np.inf)}
        # numpy copies bytes far more quickly than records.
        self._changing = [
            (name, each.size, each.dtype, each.view(np.uint8)) for name, each in changing.items()
        ]
        self._fixed = {
            "rules": self._rules(),
            "first_slots": slots,
            "works": table_of(WorkRow, self.works.rows),
            "also_renewed": np.array(self.works.also_renewed, np.int64),
            "feeders": equipment.feeders,
            "periods": fleet.periods,
            "components": equipment.component_table,
            "maintains": self._maintains(),
            "part_critical": equipment.part_critical,
            "part_derates": equipment.part_derates,
            "prices": farm.price_factors,
        }

    def start(
        self,
        key: np.uint64,
        weather: WeatherTables,
        lives: FarmLifeTables,
        tally: Any,
        log_size: int,
    ) -> Simulation:
        """A replication at hour 0, which counts into `tally`: a zero record of `tally_type`."""
        state: dict[str, Any] = {
            name: np.ndarray(size, dtype, data.copy()) for name, size, dtype, data in self._changing
        }
        state["clock"], state["port"] = state["clock"][0], state["port"][0]
        state["clock"]["key"] = key
        return Simulation(
            **self._fixed,
            **state,
            **lives.hazards._asdict(),
            **{name: tally[name] for name in self.tally_type.names or ()},
            ages_kept=lives.ages_kept,
            energy_mwh=weather.energy_mwh,
            revenue=weather.revenue,
            spells=weather.spells(self._limits),
            log=table(tallies.LogEntry, log_size) if log_size else _NO_LOG,
        )

    def run_on(self, simulation: Simulation) -> Simulation:
        """A replication that has reached the horizon, set to count only its later years."""
        clock: Any = simulation.clock
        clock["end_year"] = self.played_years
        scratch = np.zeros(1, self.tally_type)[0]
        names = (name for name in self.tally_type.names or () if name != "by_year")
        return simulation._replace(**{name: scratch[name] for name in names})

    def _state(self, fleet: VehicleTables) -> dict[str, Any]:
        equipment = self.equipment
        services, port = self._services(), fleet.port(self.works)  # both may add crews
        queues = _queue_table(self.works.crews)
        smallest_team = min((size for _, size in self.works.crews if size > 0), default=1)
        teams = min(len(self.tasks), self.technicians // smallest_team)
        return {
            "clock": table(ClockRow, 1, people_at_base=self.technicians, end_year=self.years),
            "part_hazards": equipment.part_derates,  # any array of this size will do
            "thresholds": table(ThresholdRow, len(equipment.given_lives.ages_kept)),
            "parts": equipment.part_table,
            "assets": equipment.asset_table,
            "tasks": self.tasks,
            "services": services,
            "spares": _spare_table(self.spares),
            "shelf": np.zeros(sum(spare.stock for spare in self.spares)),
            "port": port,
            "queues": queues,
            "teams": table(TeamRow, teams, next_free=np.arange(teams) + 1),
            "vehicles": fleet.vehicles,
            "units": fleet.units,
            "task_links": _loose_links(len(self.tasks) + len(queues) + 1),
            "queue_links": _loose_links(len(queues) + 1),
            "unit_links": _loose_links(fleet.link_count),
            "route": np.zeros(ROUND_TASKS, np.int64),
        }

    @staticmethod
    def _first_slots(state: dict[str, Any]) -> Any:
        counts = {
            Appointment.PART: len(state["assets"]),
            Appointment.TEAM: len(state["teams"]),
            Appointment.UNIT: len(state["units"]),
            Appointment.SERVICE: len(state["services"]),
            Appointment.CHARTER: len(state["vehicles"]),
            Appointment.TIMER: 1,
        }
        return np.cumsum([0, *(counts[kind] for kind in Appointment)])

    def _rules(self) -> Any:
        thresholds = self.policy.thresholds or ReliabilityThresholds()  # RIM-VC needs its states
        row = {
            "draws_weather_years": self.farm.weather.dataset_id is not None,
            "has_hourly_prices": self.farm.price_by_hour is not None,
            "discount_per_hour": math.log1p(self.rates.discount) / HOURS_PER_YEAR,
            "wages_per_year": self.wages_per_year,
            "fixed_cost_per_year": self.farm.fixed_cost_per_year,
            "watches_output": any(v.charter and v.charter.lost_output for v in self.vehicles),
            "has_lasting_stops": any(row["stops_until_done"] for row in self.works.rows),
            "has_thresholds": self.policy.thresholds is not None,
            "join_hazard": _hazard_at(thresholds.join_below),
            "call_hazard": _hazard_at(thresholds.call_below),
            "replace_hazard": _hazard_at(thresholds.replace_below),
            "critical_parts_join": thresholds.joining == "all",
            "choice": Choice[self.policy.repair_or_replace.upper()],
            "by_route": self.policy.order == "route",
        }
        return table_of(RulesRow, [row])[0]

    def _maintains(self) -> Any:
        components = [component for _, component in self.equipment.components]
        rows = [list(map(service.maintains, components)) for service in self.policy.services]
        return np.vstack([self.equipment.maintained_by_own_services, *rows])

    def _services(self) -> Any:
        rows, first_task = [], len(self.equipment.part_table)
        serviced = self.equipment.serviced_assets(len(self.policy.services))
        for service, assets in zip(self.services, serviced, strict=True):
            season = service.season
            rows.append(
                {
                    "work": self.works.add_service(service.work),
                    "every_hours": service.every_days * HOURS_PER_DAY,
                    "takes_turns": service.first_after_days is None,
                    "first_hours": (service.first_after_days or 0.0) * HOURS_PER_DAY,
                    "season_start": season.start_day * HOURS_PER_DAY if season else 0.0,
                    "season_share": season.days / DAYS_PER_YEAR if season else 1.0,
                    "first_task": first_task,
                    "tasks": len(assets),
                }
            )
            first_task += len(assets)
        return table_of(ServiceRow, rows)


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
            ("by_asset", dtype_of(tallies.AssetTally), (len(equipment.asset_table),)),
            ("by_component", dtype_of(tallies.ComponentTally), (len(equipment.components),)),
            ("by_vehicle", dtype_of(tallies.VehicleTally), (len(equipment.farm.vehicles),)),
            ("by_spare", dtype_of(tallies.SpareTally), (len(equipment.farm.spares),)),
        ]
    )


@lru_cache(maxsize=8)
def _loose_links(count: int) -> Any:
    return table(LinkRow, count, previous=np.arange(count), next=np.arange(count))


def _queue_table(crews: list[tuple[int, int]]) -> Any:
    vehicles, people = np.repeat(np.reshape(crews, (-1, 2)), PRIORITIES, axis=0).T
    priorities = np.tile(np.arange(PRIORITIES), len(crews))
    return table(QueueRow, priorities.size, priority=priorities, vehicle=vehicles, people=people)


def _spare_table(spares: list[Spare]) -> Any:
    stocks = [spare.stock for spare in spares]
    return table(
        SpareRow,
        len(spares),
        stock=stocks,
        lead_hours=[spare.lead_days * HOURS_PER_DAY for spare in spares],
        hourly_cost=[spare.holding_cost_per_year / HOURS_PER_YEAR for spare in spares],
        first_place=np.cumsum(stocks) - stocks,
    )
