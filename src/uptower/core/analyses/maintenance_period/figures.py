"""A sample, written out as the figures of the result."""

from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.result import ComponentFailures, PeriodFigures
from uptower.core.analyses.maintenance_period.sample import Sample
from uptower.core.numerics.estimate import Estimate


def figures_of(sample: Sample, ledger: Ledger, period_days: float | None) -> PeriodFigures:
    down = sample.estimate(ledger.failure_state_probability)
    down = Estimate(mean=down.mean, low=down.low, high=min(down.high, 1.0))
    return PeriodFigures(
        period_days=period_days,
        cost_per_year=sample.estimate(ledger.cost_per_year),
        failure_state_probability=down,
        availability=Estimate(mean=1 - down.mean, low=1 - down.high, high=1 - down.low),
        failures_per_year=sample.estimate(ledger.failures_per_year),
        downtime_per_stop_days=sample.estimate(ledger.downtime_per_stop_days),
        services_per_year=sample.estimate(ledger.services_per_year),
        components=[
            ComponentFailures(
                name=name,
                failures_per_year=sample.estimate(ledger.component_failures_per_year(index)),
            )
            for index, name in enumerate(ledger.names)
        ],
        events=sample.events,
    )
