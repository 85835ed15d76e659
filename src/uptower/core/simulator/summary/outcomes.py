"""The main figures of each replication."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.numerics.arrays import Floats
from uptower.core.simulator.setup.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Arrays of (replications,), or of (replications, 2) if they were crossed. Money is for one
    year within the horizon, unless its name says otherwise."""

    has_long_run: bool
    """Without one, the long run's figures are the horizon's, and nothing is left behind."""
    time_availability: Floats
    energy_availability: Floats
    energy_mwh: Floats
    account_costs: Floats
    """With a last axis of accounts."""
    direct_cost: Floats
    lost_revenue: Floats
    present_value: Floats
    missed_share: Floats
    """Of the services that were either done or missed."""
    left_behind: Floats
    long_run_availability: Floats
    long_run_missed_share: Floats

    @classmethod
    def of(cls, scenario: Scenario, tallies: Any) -> Self:
        all_years, long_run = tallies["by_year"], scenario.long_run
        by_year = all_years[..., : scenario.years]
        turbine_hours = len(scenario.farm.placed_turbines) * HOURS_PER_YEAR

        def mean(name: str) -> Floats:
            return np.asarray(by_year[name].sum(-1) / scenario.years)

        def long_mean(name: str) -> Floats:
            return long_run.mean(all_years[name]) if long_run else mean(name)

        lost_mwh, potential_mwh = mean("lost_mwh"), mean("potential_mwh")
        direct_cost, lost_revenue = mean("direct_cost"), mean("lost_revenue")
        left_behind = np.zeros_like(direct_cost)
        if long_run:
            postponed = _postponed_cost(scenario, long_mean("potential_revenue") / turbine_hours)
            long_run_cost = long_mean("total_cost") + long_mean("unpaid") + postponed
            left_behind = long_run_cost - direct_cost - lost_revenue
        inflated = by_year["discounted_cost"] * scenario.price_levels
        return cls(
            has_long_run=long_run is not None,
            time_availability=1 - (mean("downtime_hours") / turbine_hours).clip(0, 1),
            energy_availability=1 - (lost_mwh / potential_mwh.clip(1e-300)).clip(0, 1),
            energy_mwh=(potential_mwh - lost_mwh).clip(0),
            account_costs=tallies["account_costs"] / scenario.years,
            direct_cost=direct_cost,
            lost_revenue=lost_revenue,
            present_value=(inflated + by_year["discounted_loss"]).sum(-1),
            missed_share=_share(mean("missed_services"), mean("services")),
            left_behind=left_behind,
            long_run_availability=1 - (long_mean("downtime_hours") / turbine_hours).clip(0, 1),
            long_run_missed_share=_share(long_mean("missed_services"), long_mean("services")),
        )

    @classmethod
    def joined(cls, blocks: Sequence[Self]) -> Self:
        names = [field.name for field in fields(cls)[1:]]
        arrays = (np.concatenate([getattr(block, name) for block in blocks]) for name in names)
        return cls(blocks[0].has_long_run, *arrays)

    @property
    def total_cost(self) -> Floats:
        return self.direct_cost + self.lost_revenue

    @property
    def long_run_cost(self) -> Floats:
        """What policies are judged by."""
        return self.total_cost + self.left_behind


def _share(part: Floats, rest: Floats) -> Floats:
    return np.asarray(part / (part + rest).clip(1e-300))


def _postponed_cost(scenario: Scenario, revenue_per_hour: Floats) -> Floats:
    assert scenario.long_run is not None
    # It is linear in the revenue, which differs between replications.
    free, at_one = (
        scenario.long_run.postponed_cost(scenario.farm, scenario.policy, each)
        for each in (0.0, 1.0)
    )
    return free + (at_one - free) * revenue_per_hour
