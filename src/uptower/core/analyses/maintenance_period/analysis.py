"""The whole study: price the periods asked for, decide, and say how sure that is."""

import math
from itertools import compress

import numpy as np

from uptower.core.analyses.maintenance_period import warning_rules
from uptower.core.analyses.maintenance_period.decision import (
    PeriodDecision,
    cheapest_period,
    decide,
    doubts,
    unserviced,
)
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.lives import lives_of
from uptower.core.analyses.maintenance_period.methods import (
    points_goal,
    round_periods,
    search_for,
    sensible_range_days,
)
from uptower.core.analyses.maintenance_period.odds import confidence_in, strongest_rival
from uptower.core.analyses.maintenance_period.plan import Plan
from uptower.core.analyses.maintenance_period.request import MaintenancePeriodRequest
from uptower.core.analyses.maintenance_period.result import MaintenancePeriodResult, ServiceSubset
from uptower.core.analyses.maintenance_period.sample import Goal
from uptower.core.analyses.maintenance_period.search import PeriodSearch
from uptower.core.analyses.maintenance_period.subset import promising_subset
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import WarningDetail, warning_fields
from uptower.core.contract.wording import listed
from uptower.core.model.confidence import Confidence
from uptower.core.model.expected_failures import warm_expected_failures


def run(request: MaintenancePeriodRequest, context: Context) -> MaintenancePeriodResult:
    turbine, floor = request.resolved_turbine, request.min_availability or 0.0
    lives = lives_of(turbine, request.turbine_life_days, request.is_simulated, context.stage(0, 0))
    ledger = Ledger(turbine, lives)
    run_to_failure = Plan.run_to_failure(ledger)
    warnings = warning_rules.about_inputs(turbine, run_to_failure)
    if not ledger.serviced.any():
        return _nothing_to_service(request, run_to_failure, warnings)

    sensible_days = sensible_range_days(ledger)
    periods = request.periods_days or round_periods(*sensible_days, lives.life_days)
    search, goal = (
        search_for(request, ledger, context.stage(0.0, 0.0)),
        points_goal(request, ledger),
    )
    plans = _priced(search, periods, goal, context.stage(0.0, 0.6))
    points = []
    for period in periods:
        context.progress(0.6)
        points.append(
            plans.get(period, run_to_failure).figures.model_copy(update={"period_days": period})
        )
    warnings += warning_rules.about_periods(periods, plans, goal, lives.life_days)

    longest = min(max(periods), lives.life_days or math.inf)
    asked_days = (min(*periods, longest), longest)
    wider_days = sensible_days if request.periods_days else asked_days
    decision = decide(search, run_to_failure, asked_days, wider_days, context.stage(0.6, 0.85))
    optimum = decision.chosen.optimum(run_to_failure, floor) if decision.chosen else None
    warnings += (doubts(optimum, floor) if optimum else []) + decision.warnings
    confidence = _confidence(
        decision, run_to_failure, list(plans.values()), search, context.stage(0.85, 0.9)
    )
    warnings += confidence.warnings("turbine") if confidence else []
    subset = _best_subset(
        request, search, decision, run_to_failure, asked_days, context.stage(0.9, 1.0)
    )
    warnings += warning_rules.about_subset(turbine, subset, optimum) if subset else []
    return MaintenancePeriodResult(
        optimum=optimum,
        run_to_failure=run_to_failure.figures,
        points=points,
        method="simulation" if request.is_simulated else "exact",
        events=search.method.events,
        confidence=confidence,
        best_subset=subset,
        turbine_life_days=lives.life_days,
        **warning_fields(warnings),
    )


def warm() -> None:
    warm_expected_failures()
    life, context = {"distribution": "weibull", "shape": 2, "scale_days": 365}, Context()
    for schedule, age_kept in [("fixed", 0), ("restart", 0), ("fixed", 1)]:
        work = {"cost": 1, "hours": 1}
        repair = work | {"age_kept": age_kept}
        component = {"name": "part", "life": life, "corrective": repair, "preventive": work}
        request = MaintenancePeriodRequest.model_validate(
            {
                "turbine": {"components": [component]},
                "schedule": schedule,
                "method": "simulation",
                "seed": 0,
            }
        )
        turbine = request.resolved_turbine
        ledger = Ledger(turbine, lives_of(turbine, request.turbine_life_days, True, context))
        search_for(request, ledger, context).method.samples(np.array([365.0]), Goal({}, 1), context)


def _priced(
    search: PeriodSearch, periods: list[float], goal: Goal, context: Context
) -> dict[float, Plan]:
    """Those of the periods that bring a service within the turbine's life."""
    life_days = search.ledger.lives.life_days or math.inf
    within = [period for period in periods if period <= life_days]
    samples = search.method.samples(np.array(within), goal, context) if within else []
    return {
        days: Plan(search.ledger, sample, days)
        for days, sample in zip(within, samples, strict=True)
    }


def _confidence(
    decision: PeriodDecision,
    run_to_failure: Plan,
    periodic: list[Plan],
    search: PeriodSearch,
    context: Context,
) -> Confidence | None:
    if decision.chosen is None or search.ledger.lives.draw_count == 1:
        return None
    advice, alternative = decision.chosen.plan, run_to_failure
    if advice is run_to_failure:
        rivals = [*periodic, *filter(None, [decision.cheapest_period])]
        if not rivals:
            return None
        alternative = strongest_rival(run_to_failure, rivals, search, context)
    return confidence_in(advice, alternative, search.min_availability)


def _best_subset(
    request: MaintenancePeriodRequest,
    search: PeriodSearch,
    decision: PeriodDecision,
    run_to_failure: Plan,
    asked_days: tuple[float, float],
    context: Context,
) -> ServiceSubset | None:
    holder, floor = decision.chosen.plan if decision.chosen else None, search.min_availability
    promising = promising_subset(search, run_to_failure, holder)
    if promising is None:
        return None
    whole = search.ledger
    ledger = Ledger(request.resolved_turbine, whole.lives, promising.serviced)
    ends = [*asked_days, promising.period_days]
    if not request.periods_days or not asked_days[0] <= promising.period_days <= asked_days[1]:
        ends += sensible_range_days(ledger)
    own_search = search_for(request, ledger, context.stage(0.0, 0.0), is_brief=True)
    best = cheapest_period(own_search, (min(ends), max(ends)), context)
    if best is None or (holder and not best.plan.beats(holder)):
        return None
    kept, confidence = list(compress(ledger.names, ledger.serviced)), None
    if holder and whole.lives.draw_count > 1:
        confidence = confidence_in(best.plan, holder, floor, f"servicing only {listed(kept)}")
    return ServiceSubset(
        components=kept,
        left_out=list(compress(ledger.names, whole.serviced & ~ledger.serviced)),
        optimum=best.optimum(run_to_failure, floor),
        extra_saving_per_year=best.plan.saving_over(holder) if holder else None,
        confidence=confidence,
    )


def _nothing_to_service(
    request: MaintenancePeriodRequest, run_to_failure: Plan, warnings: list[WarningDetail]
) -> MaintenancePeriodResult:
    floor = request.min_availability or 0.0
    chosen = unserviced(run_to_failure, floor)
    optimum = chosen.optimum(run_to_failure, floor) if chosen else None
    warnings += warning_rules.about_no_service(is_available=optimum is not None)
    return MaintenancePeriodResult(
        optimum=optimum,
        run_to_failure=run_to_failure.figures,
        points=[
            run_to_failure.figures.model_copy(update={"period_days": period})
            for period in request.periods_days or []
        ],
        method="exact",
        events=0,
        turbine_life_days=run_to_failure.ledger.lives.life_days,
        **warning_fields(warnings + (doubts(optimum, floor) if optimum else [])),
    )


MAINTENANCE_PERIOD = Analysis(
    kind="maintenance-period",
    question="How often should a turbine be serviced, if at all?",
    request_type=MaintenancePeriodRequest,
    result_type=MaintenancePeriodResult,
    run=run,
    warm=warm,
)
