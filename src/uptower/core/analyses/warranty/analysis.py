"""The whole study: the grid, the optima, and the comparisons around the chosen one."""

from dataclasses import replace

import numpy as np

from uptower.core.analyses.warranty.advice import advise, confidence_of, edge_warnings
from uptower.core.analyses.warranty.contract import FIGURES, Contract
from uptower.core.analyses.warranty.pricing import Prices, price
from uptower.core.analyses.warranty.request import Objective, WarrantyRequest
from uptower.core.analyses.warranty.result import (
    PricedWarrantyPlan,
    WarrantyGeneration,
    WarrantyOptimum,
    WarrantyPrice,
    WarrantyResult,
    WarrantyVariant,
)
from uptower.core.analyses.warranty.search import (
    PlanCandidate,
    WarrantyProblem,
    equal_ratio_plans,
    evolve,
    polish,
)
from uptower.core.analyses.warranty.setup import contract_of, draws_of
from uptower.core.analyses.warranty.tables import as_grid, as_plans, quadratic_fit, where_feasible
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning_fields
from uptower.core.model.expected_failures import warm_expected_failures
from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_tables import hazard_tables
from uptower.core.numerics.genetic import Gene
from uptower.core.numerics.randomness import generator

MAX_EQUAL_PLANS = 200
_DEFAULT_EQUAL_RATIO = 1.25  # times the least cost-effectiveness

# Availability goes first: if any plan is feasible, its optimum is, and the others start from it.
_OBJECTIVES: tuple[Objective, ...] = ("availability", "cost", "cost_effectiveness")


def run(request: WarrantyRequest, context: Context) -> WarrantyResult:
    draws = draws_of(request)
    problem = WarrantyProblem(
        contract_of(request, draws, context.stage(0, 0)),
        request.objective,
        Gene(request.end_days.min, request.end_days.max),
        Gene(request.interval_days.min, request.interval_days.max),
    )
    asked = price(
        problem.contract,
        [plan.end_days for plan in request.plans],
        [plan.interval_days for plan in request.plans],
        context.stage(0, 0.05),
    )
    ends_days, intervals_days = request.end_days.grid[:, np.newaxis], request.interval_days.grid
    grid = price(problem.contract, ends_days, intervals_days, context.stage(0.05, 0.2))
    optima = _optima(request, problem, grid, context.stage(0.2, 0.7))
    best_intervals = _best_intervals(problem, grid, context.stage(0.7, 0.7))
    ends = [plan.end_days for plan in best_intervals]
    result = WarrantyResult(
        optimum=optima.get(request.objective),
        optima=list(optima.values()),
        plans=as_plans(asked, context.stage(0.7, 0.7)),
        without_services=None,
        without_dependence=None,
        best_intervals=best_intervals,
        cost_fit=quadratic_fit(ends, [plan.cost for plan in best_intervals]),
        availability_fit=quadratic_fit(ends, [plan.availability for plan in best_intervals]),
        equal_cost_effectiveness=request.equal_cost_effectiveness,
        equal_plans=[],
        strength_sensitivity=[],
        age_reduction_sensitivity=[],
        grid=as_grid(grid),
        repairs=request.repairs_of(request.resolved_turbine),
        warnings=[],
    )
    if optima:
        comparisons = _comparisons(request, problem, grid, optima, context.stage(0.7, 1))
        result = result.model_copy(update=comparisons)
        if draws is not None and len(draws) > 1:
            confidence = confidence_of(request, problem, draws, optima[request.objective])
            result = result.model_copy(update={"confidence": confidence})
    return result.model_copy(update=warning_fields(advise(request, problem.contract, result)))


def _optima(
    request: WarrantyRequest, problem: WarrantyProblem, grid: Prices, context: Context
) -> dict[Objective, WarrantyOptimum]:
    """The best plan for every objective, or for none if no plan is feasible."""
    optima: dict[Objective, WarrantyOptimum] = {}
    for index, objective in enumerate(_OBJECTIVES):
        aim = replace(problem, objective=objective)
        stage = context.stage(index / len(_OBJECTIVES), (index + 1) / len(_OBJECTIVES))
        earlier = [
            aim.candidate(price(aim.contract, plan.end_days, plan.interval_days, stage.stage(0, 0)))
            for plan in optima.values()
        ]
        start = aim.candidate(grid)
        randomness = generator(request.resolved_seed, index)
        evolved, scores = evolve(aim, start, request.genetic_algorithm, randomness, stage)
        best = _priced(aim, polish(aim, [start, evolved, *earlier], stage.stage(1, 1)))
        if best is None:
            return {}
        if objective == "availability":
            scores = [None if score is None else 1 - score for score in scores]
        optima[objective] = WarrantyOptimum(
            **dict(best),
            objective=objective,
            at_range_edge=any(edge_warnings(request, best)),
            convergence=[
                WarrantyGeneration(generation=number, best=score)
                for number, score in enumerate(scores, start=1)
            ],
        )
    return optima


def _best_intervals(
    problem: WarrantyProblem, grid: Prices, context: Context
) -> list[PricedWarrantyPlan]:
    columns = np.lexsort(problem.scores(grid))[:, 0]
    places = np.ravel_multi_index((np.arange(columns.size), columns), grid.cost.shape)
    return [plan for plan in as_plans(grid, context, places.tolist()) if plan.feasible]


def _comparisons(
    request: WarrantyRequest,
    problem: WarrantyProblem,
    grid: Prices,
    optima: dict[Objective, WarrantyOptimum],
    context: Context,
) -> dict[str, object]:
    """The fields of the result that need an optimum."""
    contract, optimum = problem.contract, optima[request.objective]
    ratio = request.equal_cost_effectiveness
    if ratio is None:
        ratio = _DEFAULT_EQUAL_RATIO * (optima["cost_effectiveness"].cost_effectiveness or 0.0)
    unmeasured = context.stage(0, 0)  # can be cancelled, but does not move the progress
    equal = equal_ratio_plans(contract, grid, ratio, MAX_EQUAL_PLANS, unmeasured)
    # An interval longer than the extension leaves room for no service.
    (unserviced,) = as_plans(
        price(contract, optimum.end_days, 2 * optimum.end_days, unmeasured), unmeasured
    )
    independent = replace(
        problem,
        contract=contract._replace(strengths=0 * contract.strengths),
        ends_days=Gene(optimum.end_days, optimum.end_days),
    )
    row = price(independent.contract, optimum.end_days, request.interval_days.grid, unmeasured)
    held = price(independent.contract, optimum.end_days, optimum.interval_days, unmeasured)
    stronger = [
        (factor, contract._replace(strengths=factor * contract.strengths))
        for factor in (request.strength_factors if request.influences else [])
    ]
    better = [(share, contract._replace(age_reduction=share)) for share in request.age_reductions]
    return {
        "without_services": WarrantyPrice(**unserviced.model_dump(exclude={"interval_days"})),
        "without_dependence": _best_near(independent, [row, held], unmeasured),
        "equal_cost_effectiveness": ratio,
        "equal_plans": as_plans(equal, unmeasured),
        "strength_sensitivity": _variants(
            request, problem, optimum, stronger, context.stage(0, 0.5)
        ),
        "age_reduction_sensitivity": _variants(
            request, problem, optimum, better, context.stage(0.5, 1)
        ),
    }


def _variants(
    request: WarrantyRequest,
    problem: WarrantyProblem,
    optimum: WarrantyOptimum,
    contracts: list[tuple[float, Contract]],
    context: Context,
) -> list[WarrantyVariant]:
    variants = []
    for index, (value, contract) in enumerate(contracts):
        stage = context.stage(index / len(contracts), index / len(contracts))
        same = price(contract, optimum.end_days, optimum.interval_days, stage)
        column = price(contract, request.end_days.grid, optimum.interval_days, stage)
        row = price(contract, optimum.end_days, request.interval_days.grid, stage)
        variant = WarrantyVariant(
            value=value,
            same_plan=as_plans(same, stage)[0],
            best_plan=_best_near(replace(problem, contract=contract), [same, column, row], stage),
            cost_effectiveness_by_end=where_feasible(column, column.cost_effectiveness),
            cost_effectiveness_by_interval=where_feasible(row, row.cost_effectiveness),
        )
        variants.append(variant)
    return variants


def _best_near(
    problem: WarrantyProblem, tried: list[Prices], context: Context
) -> PricedWarrantyPlan | None:
    return _priced(problem, polish(problem, map(problem.candidate, tried), context))


def _priced(problem: WarrantyProblem, plan: PlanCandidate) -> PricedWarrantyPlan | None:
    if not plan.feasible:
        return None
    prices = price(problem.contract, plan.end_days, plan.interval_days, Context())
    return as_plans(prices, Context())[0]


def warm() -> None:
    warm_expected_failures()
    one, none = np.ones(1), np.zeros(0, dtype=np.int64)
    lives, terms, knots = hazard_tables([Hazard.weibull(1.0, 1.0)])
    components = terms, knots, lives, one, one, np.zeros(2, dtype=np.int64), none, np.zeros(0)
    for draws in (0, 1):
        curves = np.zeros((FIGURES, 2, draws))
        price(Contract(0.0, 1.0, 1.0, 1.0, *components, curves, 1.0), 1.0, 1.0, Context())


WARRANTY = Analysis(
    kind="warranty",
    question="How long should a warranty be extended, and with what services?",
    request_type=WarrantyRequest,
    result_type=WarrantyResult,
    run=run,
    warm=warm,
)
