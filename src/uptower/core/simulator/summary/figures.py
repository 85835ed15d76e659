"""A policy's tallies and log, in the names and units of the result."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

import numpy as np

from uptower.core.contract.units import HOURS_PER_DAY, HOURS_PER_YEAR
from uptower.core.model.assets import Asset
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.engine.codes import Account, Cause
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.summary.breakdowns import (
    FarmAssetFigures,
    FarmComponentFigures,
    FarmCosts,
    FarmCostShares,
    FarmDowntime,
    FarmPortFigures,
    FarmServices,
    FarmSpareFigures,
    FarmTurbineFigures,
    FarmVehicleFigures,
    FarmVisits,
    FarmYear,
)
from uptower.core.simulator.summary.estimates import (
    difference_of,
    mean_of,
    ratio_of,
    spread_of,
    summary_of,
)
from uptower.core.simulator.summary.event_log import events_of
from uptower.core.simulator.summary.moments import TallyMoments
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.result import FarmPolicyFigures

_PART_ACCOUNTS = (Account.CORRECTIVE, Account.PREVENTIVE, Account.REPLACEMENT)


@dataclass(frozen=True)
class _Tally:
    """The same place in the record of means, and in those of the margins below and above."""

    mean: Any
    below: Any
    above: Any

    def __getitem__(self, key: str | int | slice) -> Self:
        return type(self)(self.mean[key], self.below[key], self.above[key])

    def __iter__(self) -> Iterator[Self]:
        return map(type(self), self.mean, self.below, self.above)

    def times(self, factor: float) -> Estimate:
        low, mean, high = self._bounds()
        return Estimate(mean=mean * factor, low=low * factor, high=high * factor)

    def as_availability(self, hours: float) -> Estimate:
        high, mean, low = (min(max(1 - each / hours, 0.0), 1.0) for each in self._bounds())
        return Estimate(mean=mean, low=low, high=high)

    def _bounds(self) -> tuple[float, float, float]:
        mean = max(float(self.mean), 0.0)
        return max(mean - float(self.below), 0.0), mean, mean + float(self.above)


def policy_figures(
    scenario: Scenario, moments: TallyMoments, outcomes: Outcomes, first: Outcomes, log: Any
) -> FarmPolicyFigures:
    farm, tally = scenario.farm, _Tally(moments.means, *moments.margins())
    yearly = 1 / scenario.years
    per_turbine_year = yearly / len(farm.placed_turbines)
    costs = np.moveaxis(outcomes.account_costs, -1, 0)
    parts_cost = costs[list(_PART_ACCOUNTS)].sum(axis=0)
    shares = {
        each.name.lower(): ratio_of(costs[each], parts_cost, most=1.0) for each in _PART_ACCOUNTS
    }
    components = _components(scenario, tally["by_component"])
    of_types = sum(len(kind.components) for kind in farm.turbine_types)
    capacity_kw = np.full_like(outcomes.direct_cost, farm.capacity_kw)
    downtime = [hours.times(per_turbine_year) for hours in tally["downtime_hours"]]
    return FarmPolicyFigures(
        **dict(summary_of(outcomes)),
        name=scenario.policy.name,
        difference_from_first=None if outcomes is first else difference_of(outcomes, first),
        costs_per_year=FarmCosts(
            parts=mean_of(parts_cost),
            technicians=Estimate.exact(scenario.wages_per_year),
            vehicles=mean_of(costs[Account.VEHICLES]),
            fixed=Estimate.exact(farm.fixed_cost_per_year),
            spares=mean_of(costs[Account.SPARES]),
            port=mean_of(costs[Account.PORT]),
        ),
        cost_shares=FarmCostShares(**shares),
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
        years=_years(scenario, tally["by_year"][: scenario.years]),
        turbines=_turbines(scenario, tally["by_asset"][: len(farm.placed_turbines)]),
        components=components[:of_types],
        vehicles=_vehicles(scenario, tally["by_vehicle"]),
        event_log=events_of(scenario, log),
        energy_mwh_per_year=spread_of(outcomes.energy_mwh),
        direct_cost_per_mwh=ratio_of(outcomes.direct_cost, outcomes.energy_mwh),
        direct_cost_per_kw_year=ratio_of(outcomes.direct_cost, capacity_kw),
        assets=_assets(scenario, tally["by_asset"], iter(components[of_types:])),
        spares=_spares(scenario, tally["by_spare"]),
        port=_port(tally["totals"], yearly) if farm.port else None,
    )


def _years(scenario: Scenario, years: _Tally) -> list[FarmYear]:
    turbine_hours = len(scenario.farm.placed_turbines) * HOURS_PER_YEAR
    is_inflated = scenario.rates.inflation != 0
    return [
        FarmYear(
            year=number,
            time_availability=year["downtime_hours"].as_availability(turbine_hours),
            energy_availability=year["lost_share"].as_availability(1.0),
            failures=year["failures"].times(1.0),
            direct_cost=year["direct_cost"].times(1.0),
            lost_revenue=year["lost_revenue"].times(1.0),
            total_cost=year["total_cost"].times(1.0),
            inflated_direct_cost=year["direct_cost"].times(level) if is_inflated else None,
        )
        for number, (year, level) in enumerate(zip(years, scenario.price_levels, strict=True), 1)
    ]


def _turbines(scenario: Scenario, turbines: _Tally) -> list[FarmTurbineFigures]:
    farm, yearly = scenario.farm, 1 / scenario.years
    return [
        FarmTurbineFigures(
            id=turbine.id,
            time_availability=tally["downtime_hours"].as_availability(HOURS_PER_YEAR / yearly),
            failures_per_year=tally["failures"].times(yearly),
            parts_cost_per_year=tally["cost"].times(yearly),
            lost_revenue_per_year=tally["lost_revenue"].times(yearly),
        )
        for turbine, tally in zip(farm.placed_turbines, turbines, strict=True)
    ]


def _components(scenario: Scenario, components: _Tally) -> list[FarmComponentFigures]:
    yearly = 1 / scenario.years
    return [
        FarmComponentFigures(
            type=owner.id if isinstance(owner, Asset) else owner.name,
            name=component.name,
            failures_per_year=tally["failures"].times(yearly),
            calls_per_year=tally["calls"].times(yearly),
            repairs_per_year=tally["repairs"].times(yearly),
            replacements_per_year=tally["replacements"].times(yearly),
            preventive_works_per_year=tally["preventive_works"].times(yearly),
            stopped_hours_per_year=tally["stopped_hours"].times(yearly),
            parts_cost_per_year=tally["cost"].times(yearly),
        )
        for (owner, component), tally in zip(scenario.equipment.components, components, strict=True)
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
                aborts_per_year=tally["aborts"].times(yearly),
            )
        )
    return figures


def _assets(
    scenario: Scenario, assets: _Tally, components: Iterator[FarmComponentFigures]
) -> list[FarmAssetFigures]:
    yearly, first = 1 / scenario.years, len(scenario.farm.placed_turbines)
    turbines = scenario.equipment.asset_table["turbines"][first:].tolist()
    return [
        FarmAssetFigures(
            id=asset.id,
            turbines=count,
            time_availability=tally["downtime_hours"].as_availability(HOURS_PER_YEAR / yearly),
            failures_per_year=tally["failures"].times(yearly),
            parts_cost_per_year=tally["cost"].times(yearly),
            components=list(islice(components, len(asset.components))),
        )
        for asset, count, tally in zip(scenario.farm.assets, turbines, assets[first:], strict=True)
    ]


def _spares(scenario: Scenario, spares: _Tally) -> list[FarmSpareFigures]:
    yearly = 1 / scenario.years
    hourly = yearly / HOURS_PER_YEAR
    return [
        FarmSpareFigures(
            name=spare.name,
            orders_per_year=tally["orders"].times(yearly),
            shortages_per_year=tally["shortages"].times(yearly),
            waiting_days_per_year=tally["waiting_hours"].times(yearly / HOURS_PER_DAY),
            on_shelf=tally["shelf_hours"].times(hourly),
            holding_cost_per_year=tally["shelf_hours"].times(hourly * spare.holding_cost_per_year),
        )
        for spare, tally in zip(scenario.spares, spares, strict=True)
    ]


def _port(totals: _Tally, yearly: float) -> FarmPortFigures:
    return FarmPortFigures(
        visits_per_year=totals["port_visits"].times(yearly),
        days_per_year=totals["port_hours"].times(yearly / HOURS_PER_DAY),
    )
