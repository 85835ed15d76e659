"""The whole study: price the periods asked for, then decide."""

import numpy as np

from uptower.core.analyses.maintenance_period.decision import decide, never_service
from uptower.core.analyses.maintenance_period.figures import figures_of
from uptower.core.analyses.maintenance_period.fixed import SimulatedFixedSchedule
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.renewal import ExactFixedSchedule
from uptower.core.analyses.maintenance_period.request import (
    MAX_LIVES_PER_PERIOD,
    MaintenancePeriodRequest,
)
from uptower.core.analyses.maintenance_period.restart import SimulatedRestartSchedule
from uptower.core.analyses.maintenance_period.result import MaintenancePeriodResult, PeriodFigures
from uptower.core.analyses.maintenance_period.sample import Goal, Method, Sample
from uptower.core.analyses.maintenance_period.search import PeriodSearch
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard import Hazard
from uptower.core.model.turbine import FARM_ONLY

_DEFAULT_PERIOD_COUNT = 12
_SEARCH_POINTS = {"exact": 257, "simulation": 21}
# The range within 1 % of the best needs costs known to well under 1 %, whatever was asked for.
_SEARCH_PRECISION = (0.0005, 0.002)
_MAX_SEARCH_EVENTS = 50_000_000


def run(request: MaintenancePeriodRequest, context: Context) -> MaintenancePeriodResult:
    turbine = request.resolved_turbine
    ledger = Ledger(turbine)
    run_to_failure = figures_of(Sample(ledger.run_to_failure_totals()), ledger, None)
    warnings = turbine.ignored_field_warnings(FARM_ONLY)
    if not turbine.downtime_cost_per_day and run_to_failure.failure_state_probability.mean:
        warnings.append("`downtime_cost_per_day` is 0, so lost production is not in the costs.")
    if not ledger.serviced.any():
        return _nothing_to_service(request, run_to_failure, warnings)

    sensible_days = _sensible_range_days(ledger)
    periods = request.periods_days or _round_periods(*sensible_days)
    method = _method(request, ledger, context.stage(0.0, 0.0))
    goal = Goal(dict.fromkeys(ledger.indices, request.precision), request.max_events)
    samples = method.samples(np.array(periods), goal, context.stage(0.0, 0.6))
    points = []
    for sample, period in zip(samples, periods, strict=True):
        context.progress(0.6)
        points.append(figures_of(sample, ledger, period))
    warnings += _shortfall_warnings(samples, periods, goal)

    asked_days = (min(periods), max(periods))
    optimum, doubts = decide(
        _search(request, ledger, method, goal),
        run_to_failure,
        asked_days,
        sensible_days if request.periods_days else asked_days,
        context.stage(0.6, 1.0),
    )
    return MaintenancePeriodResult(
        optimum=optimum,
        run_to_failure=run_to_failure,
        points=points,
        method="simulation" if method.events else "exact",
        events=method.events,
        warnings=warnings + doubts,
    )


def warm() -> None:
    work = {"cost": 1, "hours": 1}
    life = {"distribution": "exponential", "rate_per_year": 1}
    component = {"name": "part", "life": life, "corrective": work, "preventive": work}
    request = MaintenancePeriodRequest.model_validate({"turbine": {"components": [component]}})
    ledger, context = Ledger(request.resolved_turbine), Context()
    for schedule in (SimulatedFixedSchedule, SimulatedRestartSchedule):
        schedule(ledger, 0, context).samples(np.array([365.0]), Goal({}, 1), context)


def _method(request: MaintenancePeriodRequest, ledger: Ledger, context: Context) -> Method:
    if request.schedule == "restart":
        return SimulatedRestartSchedule(ledger, request.resolved_seed, context)
    if request.method == "simulation":
        return SimulatedFixedSchedule(ledger, request.resolved_seed, context)
    return ExactFixedSchedule(ledger)


def _search(
    request: MaintenancePeriodRequest, ledger: Ledger, method: Method, goal: Goal
) -> PeriodSearch:
    ratios = [ledger.cost_per_year]
    if request.min_availability:
        ratios.append(ledger.failure_state_probability)
    precision = float(np.clip(request.precision, *_SEARCH_PRECISION))
    return PeriodSearch(
        ledger,
        method,
        goal=Goal(dict.fromkeys(ratios, precision), min(request.max_events, _MAX_SEARCH_EVENTS)),
        final_goal=Goal(
            goal.precisions | dict.fromkeys(ratios, min(request.precision, precision / 2)),
            request.max_events,
        ),
        points=_SEARCH_POINTS["simulation" if method.events else "exact"],
        min_availability=request.min_availability or 0.0,
    )


def _sensible_range_days(ledger: Ledger) -> tuple[float, float]:
    """A range that holds the optimum, if there is one."""
    series = Hazard.sum_of(ledger.serviced_hazards)
    # With shape k, the optimum's cumulative hazard is about service / failure cost / (k - 1).
    dearest_failure = ledger.failure_costs[ledger.serviced].max()
    cost_ratio = ledger.service_cost / max(dearest_failure, ledger.service_cost, 1e-300)
    shortest = float(series.age_at(np.clip(cost_ratio / 10, 1e-4, 0.05)))
    longest = min(
        1.5 * ledger.mean_lives_days[ledger.serviced].max(),
        max(50 * DAYS_PER_YEAR, 3 * series.mean_days),
        MAX_LIVES_PER_PERIOD * float(series.quantile_days(0.5)),
    )
    return max(shortest, longest / 1000), longest


def _round_periods(shortest: float, longest: float) -> list[float]:
    periods = np.geomspace(shortest, longest, _DEFAULT_PERIOD_COUNT)
    return sorted({float(f"{period:.2g}") for period in periods})


def _shortfall_warnings(samples: list[Sample], periods: list[float], goal: Goal) -> list[str]:
    short = [
        f"{period:g}"
        for sample, period in zip(samples, periods, strict=True)
        if goal.share_reached(sample) < 1
    ]
    if not short:
        return []
    return [
        f"The simulation reached its cap of {goal.max_events:,} events (`max_events`) before "
        f"`precision`, for periods of {', '.join(short)} days. Their intervals show what was "
        "reached."
    ]


def _nothing_to_service(
    request: MaintenancePeriodRequest, run_to_failure: PeriodFigures, warnings: list[str]
) -> MaintenancePeriodResult:
    warnings.append("No component has `preventive` work, so a service would change nothing.")
    available = run_to_failure.availability.mean >= (request.min_availability or 0.0)
    if not available:
        warnings.append("Running to failure does not reach `min_availability`.")
    return MaintenancePeriodResult(
        optimum=never_service(run_to_failure) if available else None,
        run_to_failure=run_to_failure,
        points=[
            run_to_failure.model_copy(update={"period_days": period})
            for period in request.periods_days or []
        ],
        method="exact",
        events=0,
        warnings=warnings,
    )


MAINTENANCE_PERIOD = Analysis(
    kind="maintenance-period",
    question="How often should a turbine be serviced, if at all?",
    request_type=MaintenancePeriodRequest,
    result_type=MaintenancePeriodResult,
    run=run,
    warm=warm,
)
