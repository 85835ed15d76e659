"""From replications to estimates.

Samples are (replications,), or (replications, 2) if uncertain lives were crossed. An interval then
bounds the figure's true value, which depends on the lives, and not just its mean over them.
"""

import numpy as np
from scipy.special import ndtri, stdtr

from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate, half_widths_from_squares, student_factor
from uptower.core.simulator.summary.crossing import Crossing
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.result import (
    FarmEstimate,
    FarmPolicyDifference,
    FarmPolicySummary,
)


def true_values(samples: Floats) -> tuple[Floats, float]:
    """Of two or more crossed samples: the figure under each draw of the lives, shrunk until it has
    only the spread between lives; and the half width of the error in their mean."""
    count, means, crossing = len(samples), samples.mean(axis=1), Crossing.of(samples)
    deviations = means - means.mean()
    squares = deviations @ deviations + crossing.luck_variance * (count - 1)
    # A few draws understate a spread, which Student's factor makes up for.
    factor = np.sqrt(crossing.share_of_lives) * student_factor(count) / ndtri(0.975)
    return means.mean() + factor * deviations, float(half_widths_from_squares(squares, count))


def mean_of(samples: Floats, least: float = 0.0, most: float = np.inf) -> Estimate:
    if samples.ndim == 1:
        return Estimate.of_mean(samples, least, most)
    if len(samples) == 1:
        return Estimate.around(float(samples.mean()), 0.0, least, most)
    return Estimate.over_draws(*true_values(samples), least, most)


def ratio_of(
    numerators: Floats, denominators: Floats, least: float = 0.0, most: float = np.inf
) -> Estimate:
    """The ratio of two means; 0 if there is nothing to divide by."""
    if numerators.ndim == 1:
        return Estimate.of_ratio(numerators, denominators, least, most)
    scale = float(denominators.mean())
    if scale < 1e-100 or len(numerators) == 1:
        return Estimate.of_ratio(numerators.mean(1), denominators.mean(1), least, most)
    ratio = min(max(float(numerators.mean()) / scale, least), most)
    excesses, noise = true_values(numerators - ratio * denominators)
    ratios = ratio + excesses / true_values(denominators)[0].clip(scale / 100)
    bounds = Estimate.over_draws(ratios, noise / scale, least, most)
    return Estimate(mean=ratio, low=min(bounds.low, ratio), high=max(bounds.high, ratio))


def chance_positive(samples: Floats) -> float:
    """That the true value is over 0, from two or more crossed samples. A tie counts as a half."""
    values, half_width = true_values(samples)
    error = max(half_width / student_factor(len(values)), 1e-100)
    return float(stdtr(len(values) - 1, values / error).mean())


def spread_of(samples: Floats, least: float = 0.0, most: float = np.inf) -> FarmEstimate:
    p10, p50, p90 = np.percentile(samples, [10, 50, 90])
    return FarmEstimate(**dict(mean_of(samples, least, most)), p10=p10, p50=p50, p90=p90)


def summary_of(outcomes: Outcomes) -> FarmPolicySummary:
    left_behind = spread_of(outcomes.left_behind, -np.inf) if outcomes.has_long_run else None
    return FarmPolicySummary(
        time_availability=spread_of(outcomes.time_availability, most=1.0),
        energy_availability=spread_of(outcomes.energy_availability, most=1.0),
        direct_cost_per_year=spread_of(outcomes.direct_cost),
        lost_revenue_per_year=spread_of(outcomes.lost_revenue),
        total_cost_per_year=spread_of(outcomes.total_cost),
        left_behind_per_year=left_behind,
        present_value=spread_of(outcomes.present_value),
    )


def difference_of(outcomes: Outcomes, first: Outcomes) -> FarmPolicyDifference:
    saving = first.long_run_cost - outcomes.long_run_cost
    left_behind = spread_of(outcomes.left_behind - first.left_behind, -np.inf)
    return FarmPolicyDifference(
        saving_per_year=spread_of(saving, -np.inf),
        saving_fraction=ratio_of(saving, first.long_run_cost, -np.inf, 1.0),
        direct_cost_per_year=spread_of(outcomes.direct_cost - first.direct_cost, -np.inf),
        lost_revenue_per_year=spread_of(outcomes.lost_revenue - first.lost_revenue, -np.inf),
        left_behind_per_year=left_behind if outcomes.has_long_run else None,
        present_value=spread_of(outcomes.present_value - first.present_value, -np.inf),
        time_availability=spread_of(outcomes.time_availability - first.time_availability, -1, 1),
        energy_availability=spread_of(
            outcomes.energy_availability - first.energy_availability, -1, 1
        ),
    )
