"""The decision for one component: exact if its life is known, and otherwise over draws."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from uptower.core.analyses.replacement_age.age_policy import AgePolicy
from uptower.core.analyses.replacement_age.policy_draws import PolicyDraws
from uptower.core.analyses.replacement_age.result import ComponentReplacement, ReplacementCurve
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.confidence import Confidence
from uptower.core.model.turbine import Component
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate
from uptower.core.numerics.intervals import CurveInterval, interval_around

MIN_SAVING_FRACTION = 1e-4
CURVE_POINTS = 100
_CURVE_SHARES = np.arange(1, CURVE_POINTS + 1) / CURVE_POINTS
_LAST_HAZARD = -np.log([0.001])  # of a curve


@dataclass(frozen=True, eq=False)
class ReplacementDecision:
    described: ComponentReplacement
    per_year: Floats | float
    """The cost under each draw, or the known cost; like the next."""
    unplanned_per_year: Floats | float
    is_youngest: bool
    """Whether the age is only the least that was tried."""
    regret_per_year: float = 0.0
    """What knowing the life would be expected to save."""


def decide_exactly(component: Component, policy: AgePolicy) -> ReplacementDecision:
    life, age, curve, failed = policy.life, None, None, 1.0
    cost = unplanned = policy.failure_cost * DAYS_PER_YEAR / float(life.mean_days)
    if component.preventive is not None:
        best = policy.best_age_days()
        ages = _curve_ages(life.age_at(_LAST_HAZARD)[0], best)
        costs = policy.cost_per_day(ages) * DAYS_PER_YEAR
        curve = ReplacementCurve(ages_days=ages.tolist(), cost_per_year=costs.tolist())
        if best is not None and _saves(planned := costs[ages == best][0], unplanned):
            age, cost, failed = best, planned, -math.expm1(-life.cumulative(np.array(best)))
    described = ComponentReplacement(
        **cost_fields(cost, unplanned),
        name=component.name,
        decision="run_to_failure" if age is None else "replace",
        age_days=age,
        failure_probability=failed,
        curve=curve,
    )
    return ReplacementDecision(described, cost, unplanned, age == policy.youngest_days)


def decide_over_draws(component: Component, policy: PolicyDraws) -> ReplacementDecision:
    """A known life whose repairs keep some age has a single draw."""
    cost = unplanned = policy.unplanned_per_day * DAYS_PER_YEAR
    age, curve, confidence, regret = None, None, None, 0.0
    failed, is_uncertain = np.ones_like(cost), cost.size > 1
    if component.preventive is not None:
        best = np.array([policy.best_age_days()])
        planned = policy.cost_per_day(best)[:, 0] * DAYS_PER_YEAR
        if _saves(planned.mean(), unplanned.mean()):
            age, cost, failed = float(best[0]), planned, policy.failure_probability(best)[:, 0]
        curve = _expected_curve(policy, age)
        if is_uncertain:
            confidence = _confidence(component.name, policy, age, cost)
            least = np.minimum(policy.searched[1].min(axis=1) * DAYS_PER_YEAR, unplanned)
            regret = float(np.maximum(cost - least, 0).mean())
    described = ComponentReplacement(
        **cost_fields(cost, unplanned),
        name=component.name,
        decision="run_to_failure" if age is None else "replace",
        age_days=age,
        failure_probability=failed.mean(),
        failure_probability_interval=Estimate.over_draws(failed, most=1) if is_uncertain else None,
        curve=curve,
        confidence=confidence,
    )
    is_youngest = age is not None and age == policy.searched[0][0]
    return ReplacementDecision(described, cost, unplanned, is_youngest, regret)


def cost_fields(per_year: Floats | float, unplanned: Floats | float) -> dict[str, Any]:
    """Those of `ReplacementCosts`, with intervals if there are several draws."""
    by_draw = {
        "cost_per_year": per_year,
        "run_to_failure_cost_per_year": unplanned,
        "saving_per_year": unplanned - per_year,
    }
    if isinstance(per_year, float) and isinstance(unplanned, float):
        return by_draw | {"saving_fraction": 1 - per_year / unplanned if unplanned else 0.0}
    fields = cost_fields(float(np.mean(per_year)), float(np.mean(unplanned)))
    if np.size(unplanned) == 1:
        return fields
    fields["median_saving_per_year"] = float(np.median(unplanned - per_year))
    by_draw["saving_fraction"] = (unplanned - per_year) / np.maximum(unplanned, 1e-200)
    return fields | {
        f"{field}_interval": interval_around(fields[field], np.asarray(values))
        for field, values in by_draw.items()
    }


def _saves(cost: Any, unplanned: Any) -> Any:
    return cost < (1 - MIN_SAVING_FRACTION) * unplanned


def _curve_ages(last_days: float, best_days: float | None) -> Floats:
    ages = last_days * _CURVE_SHARES
    return ages if best_days is None else np.sort(np.concatenate([ages, [best_days]]))


def _expected_curve(policy: PolicyDraws, best_days: float | None) -> ReplacementCurve:
    ages = _curve_ages(min(policy.median_age_at(_LAST_HAZARD)[0], policy.oldest_days), best_days)
    costs = policy.cost_per_day(ages) * DAYS_PER_YEAR
    means = costs.mean(axis=0)
    return ReplacementCurve(
        ages_days=ages.tolist(),
        cost_per_year=means.tolist(),
        cost_per_year_interval=CurveInterval.around(means, costs) if len(costs) > 1 else None,
    )


def _confidence(name: str, policy: PolicyDraws, age_days: float | None, cost: Floats) -> Confidence:
    unplanned, running = policy.unplanned_per_day, f"running '{name}' to failure"
    if age_days is not None:
        chance = float(np.mean(cost < unplanned * DAYS_PER_YEAR))
        return Confidence.of(
            chance, f"replacing '{name}' {_at(age_days)}", "running it to failure", name
        )
    # The rival is the age that stands to gain most, in those draws where it does gain.
    ages, costs = policy.searched
    wins = _saves(costs, unplanned[:, np.newaxis])
    rival = int((wins * (unplanned[:, np.newaxis] - costs)).sum(axis=0).argmax())
    if not wins.any():
        return Confidence.of(1.0, running, "replacing it at any age", None)
    chance = 1 - float(wins[:, rival].mean())
    return Confidence.of(chance, running, f"replacing it {_at(ages[rival])}", name)


def _at(age_days: float) -> str:
    return f"at {age_days:,.0f} days" if age_days >= 10 else f"at {age_days:.2g} days"
