"""A way to service the turbine, once it has been priced."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from uptower.core.analyses.maintenance_period.drawn_sample import sample_of
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.result import ComponentFailures, PeriodFigures
from uptower.core.analyses.maintenance_period.sample import Sample
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate

_LEAST_SAVING = 1e-4
# Under `restart` every long period ties with running to failure. A 95 % interval would call
# one tie in 40 a saving; twice its width calls one in 20,000.
_HALF_WIDTHS_TO_WIN = 2.0


@dataclass(frozen=True, eq=False)
class Plan:
    ledger: Ledger
    sample: Sample
    period_days: float | None
    """None for running to failure."""

    @classmethod
    def run_to_failure(cls, ledger: Ledger) -> Self:
        return cls(ledger, sample_of(ledger.run_to_failure_totals(), ledger.lives.draw_count), None)

    @cached_property
    def cost(self) -> Estimate:
        """The expected cost per year, with the simulation's noise alone."""
        return self.sample.estimate(self.ledger.cost_per_year)

    @property
    def costs_by_draw(self) -> Floats:
        return self.sample.by_draw(self.ledger.cost_per_year)

    @property
    def availabilities_by_draw(self) -> Floats:
        return 1 - self.sample.by_draw(self.ledger.failure_state_probability)

    def beats(self, other: "Plan") -> bool:
        """Whether its expected cost is lower, by more than noise could make it."""
        saving = other.cost.mean - self.cost.mean
        return saving > max(
            _HALF_WIDTHS_TO_WIN * self._noise(other), _LEAST_SAVING * other.cost.mean
        )

    def saving_over(self, other: "Plan") -> Estimate:
        savings = other.costs_by_draw - self.costs_by_draw
        return Estimate.over_draws(savings, self._noise(other), least=-np.inf)

    @cached_property
    def figures(self) -> PeriodFigures:
        ledger, bounds = self.ledger, self.sample.bounds
        down = bounds(ledger.failure_state_probability)
        down = Estimate(mean=down.mean, low=down.low, high=min(down.high, 1.0))
        return PeriodFigures(
            period_days=self.period_days,
            cost_per_year=bounds(ledger.cost_per_year),
            failure_state_probability=down,
            availability=Estimate(mean=1 - down.mean, low=1 - down.high, high=1 - down.low),
            failures_per_year=bounds(ledger.failures_per_year),
            downtime_per_stop_days=bounds(ledger.downtime_per_stop_days),
            services_per_year=bounds(ledger.services_per_year),
            components=[
                ComponentFailures(
                    name=name, failures_per_year=bounds(ledger.component_failures_per_year(index))
                )
                for index, name in enumerate(ledger.names)
            ],
            events=self.sample.events,
        )

    def _noise(self, other: "Plan") -> float:
        return float(np.hypot(self.cost.high - self.cost.mean, other.cost.high - other.cost.mean))
