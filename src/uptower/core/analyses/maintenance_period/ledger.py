"""From counts of failures, services and operating days to the indices (Wang 2025, Eq. 12 to 23).

The counts of one replication form a row of totals: the failures of each component, then services,
then operating days. Every index is a ratio of two weighted sums of such a row.
"""

from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.analyses.maintenance_period.lives import KnownLives
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import Turbine
from uptower.core.numerics.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Ratio:
    numerator: Floats  # (columns,)
    denominator: Floats  # (columns,)


class Ledger:
    """What each of a turbine's failures and services costs, in money and in time."""

    def __init__(
        self, turbine: Turbine, lives: KnownLives | None = None, serviced: Flags | None = None
    ) -> None:
        """By default the lives are known, and a service holds all the `preventive` work."""
        components = turbine.components
        self.names = turbine.names
        self.lives = lives or KnownLives(turbine)
        self.critical = np.array([component.critical for component in components])
        overhauls = [component.preventive for component in components]
        has_overhaul = np.array([work is not None for work in overhauls])
        self.serviced = has_overhaul if serviced is None else serviced
        self.serviced_hazards = list(compress(self.lives.hazards, self.serviced))

        repairs = [component.corrective for component in components]
        repair_days = np.array([work.days for work in repairs])
        output_lost = np.where(self.critical, 1.0, [component.derate for component in components])
        self.failure_costs = (
            np.array([work.fixed_cost for work in repairs])
            + turbine.downtime_cost_per_day * output_lost * repair_days
        )
        self.stop_days = repair_days * self.critical
        self.service_costs = self.serviced * np.array(
            [turbine.cost_with_downtime(work) if work else 0.0 for work in overhauls]
        )
        self.service_days = self.serviced * np.array(
            [work.days if work else 0.0 for work in overhauls]
        )
        self.service_cost = float(self.service_costs.sum())

        cost = self._weights(failures=self.failure_costs, services=self.service_cost)
        downtime = self._weights(self.stop_days, self.service_days.sum())
        uptime = self._weights(days=1.0)
        self._years = (uptime + downtime) / DAYS_PER_YEAR
        self.cost_per_year = Ratio(cost, uptime / DAYS_PER_YEAR)
        self.failure_state_probability = Ratio(downtime, uptime + downtime)
        self.failures_per_year = Ratio(self._weights(failures=self.critical), self._years)
        self.downtime_per_stop_days = Ratio(downtime, self._weights(self.critical, services=1.0))
        self.services_per_year = Ratio(self._weights(services=1.0), self._years)

    @property
    def indices(self) -> list[Ratio]:
        """The four that a simulation's precision applies to."""
        return [
            self.cost_per_year,
            self.failure_state_probability,
            self.failures_per_year,
            self.downtime_per_stop_days,
        ]

    def component_failures_per_year(self, component: int) -> Ratio:
        return Ratio(self._weights(failures=np.arange(len(self.names)) == component), self._years)

    def totals(self, serviced_failures: Floats, services: ArrayLike, days: Floats) -> Floats:
        """One row for each of `days`, going round the draws."""
        failures = self.lives.unserviced_failures(days)
        failures[:, self.serviced] = serviced_failures
        return np.column_stack([failures, np.broadcast_to(services, days.shape), days])

    def run_to_failure_totals(self) -> Floats:
        days = np.ones(self.lives.draw_count)
        return np.column_stack([self.lives.unserviced_failures(days), 0 * days, days])

    def _weights(
        self, failures: ArrayLike = 0.0, services: float = 0.0, days: float = 0.0
    ) -> Floats:
        return np.append(np.broadcast_to(failures, len(self.names)), [services, days])
