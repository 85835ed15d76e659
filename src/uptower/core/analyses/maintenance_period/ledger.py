"""From counts of failures, services and operating days to the indices (Wang 2025, Eq. 12 to 23).

The counts of one replication form a row of totals: the failures of each component, then services,
then operating days. Every index is a ratio of two weighted sums of such a row.
"""

from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import Turbine
from uptower.core.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Ratio:
    numerator: Floats  # (columns,)
    denominator: Floats  # (columns,)


class Ledger:
    """What each of a turbine's failures and services costs, in money and in time."""

    def __init__(self, turbine: Turbine) -> None:
        components = turbine.components
        self.names = turbine.names
        self.hazards = turbine.correlated_hazards()
        self.critical = np.array([component.critical for component in components])
        self.serviced = np.array([component.preventive is not None for component in components])
        self.serviced_hazards = list(compress(self.hazards, self.serviced))
        self.mean_lives_days = np.array([hazard.mean_days for hazard in self.hazards])

        repairs = [component.corrective for component in components]
        repair_days = np.array([work.days for work in repairs])
        output_lost = np.where(self.critical, 1.0, [component.derate for component in components])
        self.failure_costs = (
            np.array([work.fixed_cost for work in repairs])
            + turbine.downtime_cost_per_day * output_lost * repair_days
        )
        service = [component.preventive for component in components if component.preventive]
        self.service_cost = sum(map(turbine.cost_with_downtime, service))

        cost = self._weights(failures=self.failure_costs, services=self.service_cost)
        downtime = self._weights(repair_days * self.critical, sum(work.days for work in service))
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
        """One row for each of `days`. Components that no service renews fail at 1 / MTTF."""
        failures = days[:, np.newaxis] / self.mean_lives_days
        failures[:, self.serviced] = serviced_failures
        return np.column_stack([failures, np.broadcast_to(services, days.shape), days])

    def run_to_failure_totals(self) -> Floats:
        return self._weights(failures=1 / self.mean_lives_days, days=1.0)[np.newaxis]

    def _weights(
        self, failures: ArrayLike = 0.0, services: float = 0.0, days: float = 0.0
    ) -> Floats:
        return np.append(np.broadcast_to(failures, len(self.names)), [services, days])
