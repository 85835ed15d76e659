"""Servicing on a planned day, or sooner when the condition calls for it (Su, sections 4 to 6)."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, exprel, ndtr

from uptower.core.analyses.condition_maintenance.cycles import (
    EarlyServiceRule,
    availability_curves,
    simulate_intervals,
)
from uptower.core.analyses.condition_maintenance.request import (
    ConditionMaintenanceRequest,
)
from uptower.core.analyses.condition_maintenance.result import (
    ConditionAvailabilityCurve,
    ConditionMaintenanceResult,
    ConditionPlan,
    ConditionSchedule,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.model.degradation import DegradationProcess
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate

_CURVE_POINTS = 201


def run(request: ConditionMaintenanceRequest, context: Context) -> ConditionMaintenanceResult:
    rule = EarlyServiceRule(request, np.array(request.planned_days), request.min_availability)
    seed = request.resolved_seed
    intervals = simulate_intervals(rule, request.cycles, seed, context.stage(0, 0.95))
    forecasts, samples = availability_curves(rule, seed)
    plans = []
    for index, planned_days in enumerate(request.planned_days):
        context.progress(0.95 + 0.05 * index / len(request.planned_days))
        days = np.unique(np.linspace(0, int(planned_days), _CURVE_POINTS).round().astype(int))
        curve = ConditionAvailabilityCurve(
            times_days=days.tolist(),
            forecast=forecasts[index, days].tolist(),
            sample=samples[index, days].tolist(),
        )
        plans.append(_plan(request, planned_days, intervals[:, index], curve))
    run_to_failure_cost = -request.drift_per_day * request.horizon_days * request.corrective_cost
    return ConditionMaintenanceResult(
        plans=plans,
        run_to_failure_cost=run_to_failure_cost,
        warnings=list(_warnings(plans, run_to_failure_cost)),
    )


def _plan(
    request: ConditionMaintenanceRequest,
    planned_days: float,
    intervals_days: Floats,
    curve: ConditionAvailabilityCurve,
) -> ConditionPlan:
    horizon_days = request.horizon_days
    periodic_cost, periodic_days = _cycle_cost_and_length(request, planned_days)
    costs, lengths_days = _cycle_cost_and_length(request, intervals_days)
    services = np.full(intervals_days.size, request.preventive_cost)
    return ConditionPlan(
        planned_days=planned_days,
        periodic_cost=float(horizon_days * periodic_cost / periodic_days),
        below_forecast_probability=ndtr(request.volatility_per_sqrt_day * planned_days**0.5 / 2),
        interval_days=Estimate.of_mean(intervals_days, 1, planned_days),
        early_service_probability=_share(
            int((intervals_days < planned_days).sum()), request.cycles
        ),
        service_cost=Estimate.of_ratio(horizon_days * services, intervals_days),
        cost_with_failures=Estimate.of_ratio(horizon_days * costs, lengths_days),
        sample_schedule=_schedule(request, intervals_days),
        availability_curve=curve,
    )


def _cycle_cost_and_length(
    request: ConditionMaintenanceRequest, interval_days: ArrayLike
) -> tuple[Floats, Floats]:
    """The two sides of Eq. 20, with R(t) = exp(drift t)."""
    log_survival = np.multiply(request.drift_per_day, interval_days)
    cost = request.preventive_cost * np.exp(log_survival)
    cost -= request.corrective_cost * np.expm1(log_survival)
    return cost, np.multiply(interval_days, exprel(log_survival))


def _share(count: int, trials: int) -> Estimate:
    """Clopper and Pearson's interval, which still has width when no cycle, or each, is early."""
    return Estimate(
        mean=count / trials,
        low=betaincinv(count, trials - count + 1, 0.025) if count else 0.0,
        high=betaincinv(count + 1, trials - count, 0.975) if count < trials else 1.0,
    )


def _schedule(request: ConditionMaintenanceRequest, intervals_days: Floats) -> ConditionSchedule:
    # No interval is under a day, so this many reach the horizon, even if cycles must repeat.
    intervals_days = np.resize(intervals_days, math.ceil(request.horizon_days))
    count = int(np.searchsorted(intervals_days.cumsum(), request.horizon_days)) + 1
    return ConditionSchedule(
        intervals_days=intervals_days[:count].tolist(), service_cost=count * request.preventive_cost
    )


def _warnings(plans: list[ConditionPlan], run_to_failure_cost: float) -> Iterator[str]:
    yield (
        "In this model the hazard does not rise with age, so running to failure is always "
        f"cheapest ({run_to_failure_cost:,.0f} over the horizon). Services here buy the "
        "availability floor, not savings."
    )
    yield (
        "`service_cost` leaves failures out. Compare `periodic_cost` with `cost_with_failures`, "
        "which counts them as it does."
    )
    days = [plan.planned_days for plan in plans if plan.early_service_probability.mean > 0.95]
    if days:
        yield (
            f"With `planned_days` of {', '.join(f'{day:g}' for day in days)}, nearly every service "
            "comes early: the floor sets the interval, not the plan."
        )


def _warm() -> None:
    process = DegradationProcess(drift_per_day=-1, volatility_per_sqrt_day=1)
    rule = EarlyServiceRule(process, np.ones(1), 0.5)
    simulate_intervals(rule, 1, 0, Context())
    availability_curves(rule, 0)


CONDITION_MAINTENANCE = Analysis(
    kind="condition-maintenance",
    question="What does it cost to service early whenever the condition calls for it?",
    request_type=ConditionMaintenanceRequest,
    result_type=ConditionMaintenanceResult,
    run=run,
    warm=_warm,
)
