"""What is kept of replications: the main figures of each, and the moments of all their tallies."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import half_widths_from_squares
from uptower.core.simulator.engine.codes import (
    Account,
)
from uptower.core.simulator.setup.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The main figures of each replication. Money is for one year."""

    time_availability: Floats
    energy_availability: Floats
    account_costs: Floats  # (replications, accounts)
    vehicle_cost: Floats
    direct_cost: Floats
    lost_revenue: Floats
    missed_share: Floats
    """Of the services that were either done or missed."""

    @classmethod
    def empty(cls, replications: int) -> Self:
        time, energy, vehicles, direct, lost, missed = np.zeros((6, replications))
        return cls(
            time, energy, np.zeros((replications, len(Account))), vehicles, direct, lost, missed
        )

    def record(self, first: int, scenario: Scenario, tallies: Any) -> None:
        rows, by_year = slice(first, first + len(tallies)), tallies["by_year"]
        turbine_hours = len(scenario.farm.placed_turbines) * HOURS_PER_YEAR
        stopped_share = by_year["downtime_hours"].mean(1) / turbine_hours
        lost_mwh, potential_mwh = by_year["lost_mwh"].mean(1), by_year["potential_mwh"].mean(1)
        self.time_availability[rows] = 1 - stopped_share.clip(0, 1)
        self.energy_availability[rows] = 1 - (lost_mwh / potential_mwh.clip(1e-300)).clip(0, 1)
        self.account_costs[rows] = tallies["account_costs"] / scenario.years
        self.vehicle_cost[rows] = tallies["by_vehicle"]["cost"].sum(1) / scenario.years
        self.direct_cost[rows] = by_year["running_cost"].mean(1) + scenario.wages_per_year
        self.lost_revenue[rows] = lost_mwh * scenario.farm.price_per_mwh
        missed, done = tallies["totals"]["missed_services"], tallies["totals"]["services"]
        self.missed_share[rows] = missed / (missed + done).clip(1)

    @property
    def total_cost(self) -> Floats:
        return self.direct_cost + self.lost_revenue


class TallyMoments:
    """The mean and spread of every tally, in memory that does not grow with the replications."""

    def __init__(self, tally_type: np.dtype[np.void]) -> None:
        self._type = tally_type
        self.count = 0
        self._mean, self._squares = np.zeros((2, tally_type.itemsize // 8))

    def add(self, tallies: Any) -> None:
        """Merge a block of replications (Chan, Golub and LeVeque 1979)."""
        values = tallies.view(float).reshape(len(tallies), -1)
        block_mean, total = values.mean(axis=0), self.count + len(values)
        shift = block_mean - self._mean
        self._squares += ((values - block_mean) ** 2).sum(axis=0)
        self._squares += shift**2 * (self.count * len(values) / total)
        self._mean += shift * (len(values) / total)
        self.count = total

    def means_and_half_widths(self) -> tuple[Any, Any]:
        """Two records of the tally's type."""
        half_widths = half_widths_from_squares(self._squares, self.count)
        return self._mean.view(self._type)[0], half_widths.view(self._type)[0]
