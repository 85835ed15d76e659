"""From replications to estimates."""

import numpy as np

from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.result import (
    FarmEstimate,
    FarmPolicyDifference,
    FarmPolicySummary,
)


def spread_of(samples: Floats, least: float = 0.0, most: float = np.inf) -> FarmEstimate:
    p10, p50, p90 = np.percentile(samples, [10, 50, 90])
    return FarmEstimate(**dict(Estimate.of_mean(samples, least, most)), p10=p10, p50=p50, p90=p90)


def summary_of(outcomes: Outcomes) -> FarmPolicySummary:
    return FarmPolicySummary(
        time_availability=spread_of(outcomes.time_availability, most=1.0),
        energy_availability=spread_of(outcomes.energy_availability, most=1.0),
        direct_cost_per_year=spread_of(outcomes.direct_cost),
        lost_revenue_per_year=spread_of(outcomes.lost_revenue),
        total_cost_per_year=spread_of(outcomes.total_cost),
    )


def difference_of(outcomes: Outcomes, first: Outcomes) -> FarmPolicyDifference:
    saving = first.total_cost - outcomes.total_cost
    return FarmPolicyDifference(
        saving_per_year=spread_of(saving, -np.inf),
        saving_fraction=Estimate.of_ratio(saving, first.total_cost, -np.inf, 1.0),
        direct_cost_per_year=spread_of(outcomes.direct_cost - first.direct_cost, -np.inf),
        lost_revenue_per_year=spread_of(outcomes.lost_revenue - first.lost_revenue, -np.inf),
        time_availability=spread_of(outcomes.time_availability - first.time_availability, -1, 1),
        energy_availability=spread_of(
            outcomes.energy_availability - first.energy_availability, -1, 1
        ),
    )
