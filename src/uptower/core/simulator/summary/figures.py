"""A policy's tallies and log, in the names and units of the result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self, cast

from uptower.core.contract.units import HOURS_PER_DAY, HOURS_PER_YEAR
from uptower.core.numerics.estimate import Estimate
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import (
    Account,
    Cause,
    Event,
)
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.summary.estimates import difference_of, summary_of
from uptower.core.simulator.summary.outcomes import Outcomes, TallyMoments
from uptower.core.simulator.summary.result import (
    EventKind,
    FarmComponentFigures,
    FarmCosts,
    FarmCostShares,
    FarmDowntime,
    FarmEvent,
    FarmPolicyFigures,
    FarmServices,
    FarmTurbineFigures,
    FarmVehicleFigures,
    FarmVisits,
    FarmYear,
)


@dataclass(frozen=True)
class _Tally:
    """The same place in the record of means and in that of half widths."""

    mean: Any
    half_width: Any

    def __getitem__(self, key: str | int) -> Self:
        return type(self)(self.mean[key], self.half_width[key])

    def __iter__(self) -> Iterator[Self]:
        return map(type(self), self.mean, self.half_width)

    def times(self, factor: float, plus: float = 0.0) -> Estimate:
        return Estimate.around(float(self.mean) * factor + plus, float(self.half_width) * factor)

    def as_availability(self, hours: float) -> Estimate:
        return Estimate.around(
            1 - float(self.mean) / hours, float(self.half_width) / hours, most=1.0
        )


def policy_figures(
    scenario: Scenario, moments: TallyMoments, outcomes: Outcomes, first: Outcomes, log: Any
) -> FarmPolicyFigures:
    tally = _Tally(*moments.means_and_half_widths())
    yearly = 1 / scenario.years
    per_turbine_year = yearly / len(scenario.farm.placed_turbines)
    parts_cost = outcomes.account_costs.sum(axis=1)
    shares = [Estimate.of_ratio(cost, parts_cost, most=1.0) for cost in outcomes.account_costs.T]
    downtime = [hours.times(per_turbine_year) for hours in tally["downtime_hours"]]
    return FarmPolicyFigures(
        **dict(summary_of(outcomes)),
        name=scenario.policy.name,
        difference_from_first=None if outcomes is first else difference_of(outcomes, first),
        costs_per_year=FarmCosts(
            parts=Estimate.of_mean(parts_cost),
            technicians=Estimate.exact(scenario.wages_per_year),
            vehicles=Estimate.of_mean(outcomes.vehicle_cost),
        ),
        cost_shares=FarmCostShares(**{each.name.lower(): shares[each] for each in Account}),
        downtime_hours_per_turbine_year=FarmDowntime(
            **{cause.name.lower(): downtime[cause] for cause in Cause}
        ),
        visits=[
            FarmVisits(
                mode=number,
                visits_per_year=mode["visits"].times(yearly),
                cost_per_year=mode["cost"].times(yearly),
            )
            for number, mode in enumerate(tally["by_mode"], start=1)
        ],
        services=FarmServices(
            done_per_year=tally["totals"]["services"].times(yearly),
            missed_per_year=tally["totals"]["missed_services"].times(yearly),
            cost_per_year=tally["totals"]["service_cost"].times(yearly),
        ),
        years=_years(scenario, tally["by_year"]),
        turbines=_turbines(scenario, tally["by_turbine"]),
        components=_components(scenario, tally["by_component"]),
        vehicles=_vehicles(scenario, tally["by_vehicle"]),
        event_log=_event_log(scenario, log),
    )


def _years(scenario: Scenario, years: _Tally) -> list[FarmYear]:
    turbine_hours = len(scenario.farm.placed_turbines) * HOURS_PER_YEAR
    return [
        FarmYear(
            year=number,
            time_availability=year["downtime_hours"].as_availability(turbine_hours),
            energy_availability=year["lost_share"].as_availability(1.0),
            failures=year["failures"].times(1.0),
            direct_cost=year["running_cost"].times(1.0, plus=scenario.wages_per_year),
            lost_revenue=year["lost_mwh"].times(scenario.farm.price_per_mwh),
            total_cost=year["cost_with_losses"].times(1.0, plus=scenario.wages_per_year),
        )
        for number, year in enumerate(years, start=1)
    ]


def _turbines(scenario: Scenario, turbines: _Tally) -> list[FarmTurbineFigures]:
    farm, yearly = scenario.farm, 1 / scenario.years
    return [
        FarmTurbineFigures(
            id=turbine.id,
            time_availability=tally["downtime_hours"].as_availability(HOURS_PER_YEAR / yearly),
            failures_per_year=tally["failures"].times(yearly),
            parts_cost_per_year=tally["cost"].times(yearly),
            lost_revenue_per_year=tally["lost_mwh"].times(farm.price_per_mwh * yearly),
        )
        for turbine, tally in zip(farm.placed_turbines, turbines, strict=True)
    ]


def _components(scenario: Scenario, components: _Tally) -> list[FarmComponentFigures]:
    yearly = 1 / scenario.years
    return [
        FarmComponentFigures(
            type=kind.name,
            name=component.name,
            failures_per_year=tally["failures"].times(yearly),
            calls_per_year=tally["calls"].times(yearly),
            repairs_per_year=tally["repairs"].times(yearly),
            replacements_per_year=tally["replacements"].times(yearly),
            preventive_works_per_year=tally["preventive_works"].times(yearly),
            stopped_hours_per_year=tally["stopped_hours"].times(yearly),
            parts_cost_per_year=tally["cost"].times(yearly),
        )
        for (kind, component), tally in zip(scenario.equipment.components, components, strict=True)
    ]


def _vehicles(scenario: Scenario, vehicles: _Tally) -> list[FarmVehicleFigures]:
    yearly, figures = 1 / scenario.years, []
    for vehicle, tally in zip(scenario.vehicles, vehicles, strict=True):
        hired, used = tally["hired_hours"], tally["used_hours"]
        figures.append(
            FarmVehicleFigures(
                name=vehicle.name,
                cost_per_year=tally["cost"].times(yearly),
                trips_per_year=tally["trips"].times(yearly),
                charters_per_year=tally["charters"].times(yearly),
                hired_days_per_year=hired.times(yearly / HOURS_PER_DAY),
                used_days_per_year=used.times(yearly / HOURS_PER_DAY),
                utilisation=min(used.mean / hired.mean, 1.0) if hired.mean > 0 else None,
                open_work_at_end=tally["open_tasks"].times(1.0),
            )
        )
    return figures


def _event_log(scenario: Scenario, log: Any) -> list[FarmEvent]:
    # The start of a repair is written down as its team sets out, and so out of turn.
    entries = log[log["time"].argsort(kind="stable")]
    entries = entries[entries["time"] < scenario.years * HOURS_PER_YEAR]
    return [_event(scenario, *entry) for entry in entries.tolist()]


def _event(
    scenario: Scenario, time: float, event: int, task: int, work: int, vehicle: int, cost: float
) -> FarmEvent:
    equipment, services = scenario.equipment, scenario.policy.services
    turbine = subject = None
    work_kind: Any = None
    if task != NONE:
        row = equipment.task_table(len(services))[task]
        turbine = scenario.farm.placed_turbines[row["turbine"]].id
        if row["service"] == NONE:
            subject = equipment.components[equipment.part_table[task]["component"]][1].name
            work_kind = equipment.work_fields[work]
        else:
            subject, work_kind = services[row["service"]].name, "service"
    return FarmEvent(
        time_days=time / HOURS_PER_DAY,
        event=cast("EventKind", Event(event).name.lower()),
        turbine=turbine,
        subject=subject,
        work=work_kind,
        vehicle=scenario.vehicles[vehicle].name,
        cost=cost if event == Event.END else None,
    )
