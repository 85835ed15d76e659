"""Servicing on a planned day, or sooner when the condition calls for it (Su, sections 4 to 6)."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator
from scipy.special import betaincinv, exprel, ndtr

from uptower.core.analyses.condition_maintenance.cycles import (
    Policy,
    availability_curves,
    simulate_intervals,
)
from uptower.core.contract.analysis import Analysis, Result, SeededRequest
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import WHOLE, Fraction, Money, Output
from uptower.core.model.degradation import MAX_DRIFT_PER_DAY, DegradationProcess
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate

MAX_PLANS = 100
MAX_PLANNED_DAYS = 14_600
MAX_HORIZON_DAYS = 36_500
MAX_CYCLES = 1_000_000
MAX_INTERVALS = 10_000_000  # cycles times plans
MAX_WORK = 10_000 * MAX_PLANNED_DAYS**2  # cycles times the square of the longest plan

_QUICK_WORK = 10_000 * 1_500**2
_CURVE_POINTS = 201


class ConditionMaintenanceRequest(DegradationProcess, SeededRequest):
    """A condition that falls from 1 after each service, and the service intervals to compare."""

    drift_per_day: float = Field(ge=-MAX_DRIFT_PER_DAY, lt=0)
    """The relative change of the mean level per day. It must be negative."""
    planned_days: list[Annotated[float, Field(ge=1, le=MAX_PLANNED_DAYS)]] = Field(
        min_length=1, max_length=MAX_PLANS
    )
    """The planned days from one service to the next: one plan for each."""
    preventive_cost: Money
    """The whole cost of a service, with lost production."""
    corrective_cost: Money
    """The whole cost of a failure, with lost production."""
    min_availability: Fraction = 0.98
    """The floor: service comes early on the first day that the availability is under it."""
    horizon_days: float = Field(default=3650.0, ge=1, le=MAX_HORIZON_DAYS)
    """The days over which costs are summed."""
    cycles: Annotated[int, Field(ge=100, le=MAX_CYCLES), WHOLE] = 10_000
    """How many cycles to simulate. Four times as many halve the intervals' width."""

    @model_validator(mode="after")
    def _check_work(self) -> Self:
        allowed = int(
            min(MAX_WORK / max(self.planned_days) ** 2, MAX_INTERVALS / len(self.planned_days))
        )
        if self.cycles > allowed:
            raise InputError(f"With these planned_days the limit is {allowed:,} cycles", "cycles")
        return self

    def runs_long(self) -> bool:
        # Under some hundred days, drawing a path costs more than the sums along it.
        return self.cycles * max(*self.planned_days, 500) ** 2 > _QUICK_WORK


class ConditionAvailabilityCurve(Output):
    """Su's availability (Eq. 15) through one cycle, with no early service; at most 1."""

    times_days: list[float]
    """Days since the service, up to the planned day."""
    forecast: list[float]
    """The availability if the level follows its forecast."""
    sample: list[float]
    """The availability on the path of the sample schedule's first cycle."""


class ConditionSchedule(Output):
    """One simulated run of cycles that covers the horizon: an illustration, not a forecast."""

    intervals_days: list[float]
    """The days from each service to the next. The last may end past the horizon."""
    service_cost: float
    """The cost of these services, with no failures (Eq. 22)."""


class ConditionPlan(Output):
    """One planned interval, kept rigidly or brought forward by the condition."""

    planned_days: float
    """The planned days between services."""
    periodic_cost: float
    """Services and failures over the horizon, if no service comes early (Eq. 20, 21)."""
    below_forecast_probability: float
    """The probability that the level is under its forecast on the planned day (Eq. 6)."""
    interval_days: Estimate
    """The mean days between services, when the condition may bring them forward."""
    early_service_probability: Estimate
    """The share of cycles in which it does."""
    service_cost: Estimate
    """The cost of those services over the horizon. It leaves failures out (Eq. 22)."""
    cost_with_failures: Estimate
    """Services and failures over the horizon (Eq. 20 over the simulated intervals)."""
    sample_schedule: ConditionSchedule
    """What one horizon might look like."""
    availability_curve: ConditionAvailabilityCurve
    """Curves to chart."""


class ConditionMaintenanceResult(Result):
    """The plans, all simulated on the same paths."""

    plans: list[ConditionPlan]
    """One for each of `planned_days`, in order."""
    run_to_failure_cost: float
    """The cost of failures over the horizon with no service."""


def run(request: ConditionMaintenanceRequest, context: Context) -> ConditionMaintenanceResult:
    policy = Policy(request, np.array(request.planned_days), request.min_availability)
    seed = request.resolved_seed
    intervals = simulate_intervals(policy, request.cycles, seed, context.stage(0, 0.95))
    forecasts, samples = availability_curves(policy, seed)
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
    policy = Policy(process, np.ones(1), 0.5)
    simulate_intervals(policy, 1, 0, Context())
    availability_curves(policy, 0)


CONDITION_MAINTENANCE = Analysis(
    kind="condition-maintenance",
    question="What does it cost to service early whenever the condition calls for it?",
    request_type=ConditionMaintenanceRequest,
    result_type=ConditionMaintenanceResult,
    run=run,
    warm=_warm,
)
