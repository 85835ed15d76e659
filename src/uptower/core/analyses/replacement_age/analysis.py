"""The age at which each component is best replaced before it fails (Su, Eq. 20)."""

import numpy as np

from uptower.core.analyses.replacement_age.age_policy import AgePolicy
from uptower.core.analyses.replacement_age.request import ReplacementAgeRequest
from uptower.core.analyses.replacement_age.result import (
    ComponentReplacement,
    ReplacementAgeResult,
    ReplacementCosts,
    ReplacementCurve,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import CORRELATION, FARM_ONLY, Component, Turbine

MIN_SAVING_FRACTION = 1e-4


def run(request: ReplacementAgeRequest, context: Context) -> ReplacementAgeResult:
    turbine = request.resolved_turbine
    warnings = turbine.ignored_field_warnings((*CORRELATION, "critical", "derate", *FARM_ONLY))
    decisions = []
    for index, component in enumerate(turbine.components):
        context.progress(index / len(turbine.components))
        policy = _policy(turbine, component)
        decisions.append(_decide(component, policy))
        warnings += _warnings(component, policy, decisions[-1])
    totals = _costs(
        sum(decision.cost_per_year for decision in decisions),
        sum(decision.run_to_failure_cost_per_year for decision in decisions),
    )
    return ReplacementAgeResult(**dict(totals), components=decisions, warnings=warnings)


def _policy(turbine: Turbine, component: Component) -> AgePolicy:
    works = component.corrective, component.preventive or component.corrective
    return AgePolicy(component.life.hazard, *map(turbine.cost_with_downtime, works))


def _decide(component: Component, policy: AgePolicy) -> ComponentReplacement:
    hazard = policy.hazard
    unplanned = policy.failure_cost * DAYS_PER_YEAR / hazard.mean_days
    run_to_failure = ComponentReplacement(
        **dict(_costs(unplanned, unplanned)),
        name=component.name,
        decision="run_to_failure",
        age_days=None,
        failure_probability=1.0,
        curve=None,
    )
    if component.preventive is None:
        return run_to_failure

    age = policy.best_age_days()
    ages = np.linspace(0, float(hazard.quantile_days(0.999)), 101)[1:]
    if age is not None:
        ages = np.union1d(ages, age)
    curve = ReplacementCurve(
        ages_days=ages.tolist(), cost_per_year=(policy.cost_per_day(ages) * DAYS_PER_YEAR).tolist()
    )
    if age is not None:
        costs = _costs(float(policy.cost_per_day(age)) * DAYS_PER_YEAR, unplanned)
        if costs.saving_fraction >= MIN_SAVING_FRACTION:
            return ComponentReplacement(
                **dict(costs),
                name=component.name,
                decision="replace",
                age_days=age,
                failure_probability=float(hazard.failure_probability(age)),
                curve=curve,
            )
    return run_to_failure.model_copy(update={"curve": curve})


def _costs(per_year: float, run_to_failure_per_year: float) -> ReplacementCosts:
    saving = run_to_failure_per_year - per_year
    return ReplacementCosts(
        cost_per_year=per_year,
        run_to_failure_cost_per_year=run_to_failure_per_year,
        saving_per_year=saving,
        saving_fraction=saving / run_to_failure_per_year if run_to_failure_per_year else 0.0,
    )


def _warnings(component: Component, policy: AgePolicy, decision: ComponentReplacement) -> list[str]:
    if component.preventive is None and policy.hazard.wears_out:
        return [
            f"'{component.name}' wears out but has no `preventive` work, so it is run to failure."
        ]
    if decision.age_days == policy.youngest_days:
        return [
            f"Replacing '{component.name}' costs next to nothing, so the sooner the cheaper, and "
            "its age is only the least that was tried. Check its `preventive` cost."
        ]
    return []


REPLACEMENT_AGE = Analysis(
    kind="replacement-age",
    question="At what age should each component be replaced?",
    request_type=ReplacementAgeRequest,
    result_type=ReplacementAgeResult,
    run=run,
)
