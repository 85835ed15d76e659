"""The whole study: the grid, the optima, and the comparisons around the chosen one."""

from dataclasses import replace

import numpy as np

from uptower.core.analyses.warranty.advice import advise, edge_warnings
from uptower.core.analyses.warranty.pricing import Contract, Prices, price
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
from uptower.core.analyses.warranty.tables import as_grid, as_plans, quadratic_fit, where_feasible
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_tables import hazard_tables
from uptower.core.numerics.genetic import Gene
from uptower.core.numerics.randomness import generator

MAX_EQUAL_PLANS = 200
_DEFAULT_EQUAL_RATIO = 1.25  # times the least cost-effectiveness

# Availability goes first: if any plan is feasible, its optimum is, and the others start from it.
_OBJECTIVES: tuple[Objective, ...] = ("availability", "cost", "cost_effectiveness")


def run(request: WarrantyRequest, context: Context) -> WarrantyResult:
    problem = WarrantyProblem(
        contract_of(request),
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
    best_intervals = _best_intervals(problem, grid)
    ends = [plan.end_days for plan in best_intervals]
    result = WarrantyResult(
        optimum=optima.get(request.objective),
        optima=list(optima.values()),
        plans=as_plans(asked),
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
        warnings=[],
    )
    if optima:
        comparisons = _comparisons(request, problem, grid, optima, context.stage(0.7, 1))
        result = result.model_copy(update=comparisons)
    return result.model_copy(update={"warnings": advise(request, result)})


def contract_of(request: WarrantyRequest) -> Contract:
    turbine = request.resolved_turbine
    places = {name: place for place, name in enumerate(request.sources_first(turbine))}
    parts = sorted(turbine.components, key=lambda part: places[part.name])
    influences = sorted(request.influences, key=lambda influence: places[influence.source])
    sources = [places[influence.source] for influence in influences]
    return Contract(
        base_days=request.base_warranty_days,
        service_cost=request.service.cost,
        service_days=request.service.days,
        age_reduction=request.service.age_reduction,
        **hazard_tables([part.life.hazard for part in parts])._asdict(),
        repair_costs=np.array([part.corrective.fixed_cost for part in parts]),
        repair_days=np.array([part.corrective.days * part.critical for part in parts]),
        first_influence=np.searchsorted(sources, np.arange(len(parts) + 1)),
        targets=np.array([places[influence.target] for influence in influences], dtype=np.int64),
        strengths=np.array([influence.strength for influence in influences]),
    )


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


def _best_intervals(problem: WarrantyProblem, grid: Prices) -> list[PricedWarrantyPlan]:
    columns = np.lexsort(problem.scores(grid))[:, 0]
    places = np.ravel_multi_index((np.arange(columns.size), columns), grid.cost.shape)
    return [plan for plan in as_plans(grid, places.tolist()) if plan.feasible]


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
    (unserviced,) = as_plans(price(contract, optimum.end_days, 2 * optimum.end_days, unmeasured))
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
        "equal_plans": as_plans(equal),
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
            same_plan=as_plans(same)[0],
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
    return as_plans(price(problem.contract, plan.end_days, plan.interval_days, Context()))[0]


def warm() -> None:
    one, none = np.ones(1), np.zeros(0, dtype=np.int64)
    first_influence = np.zeros(2, dtype=np.int64)
    lives, terms, knots = hazard_tables([Hazard.weibull(1.0, 1.0)])
    contract = Contract(
        0.0, 1.0, 1.0, 1.0, terms, knots, lives, one, one, first_influence, none, np.zeros(0)
    )
    price(contract, 1.0, 1.0, Context())


WARRANTY = Analysis(
    kind="warranty",
    question="How long should a warranty be extended, and with what services?",
    request_type=WarrantyRequest,
    result_type=WarrantyResult,
    run=run,
    warm=warm,
)
