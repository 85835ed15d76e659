"""Which policy, within given ranges, costs a farm least: search, then confirm on fresh seeds."""

import numpy as np

from uptower.core.analyses.farm_optimization.constraints import AVAILABILITY, COST, measures_of
from uptower.core.analyses.farm_optimization.final import START, Final, finalists_of, front_of
from uptower.core.analyses.farm_optimization.final_warnings import decision_warnings, edge_warnings
from uptower.core.analyses.farm_optimization.race import Race
from uptower.core.analyses.farm_optimization.request import FarmOptimizationRequest
from uptower.core.analyses.farm_optimization.result import (
    FarmCandidate,
    FarmOptimizationResult,
    FarmSearchPoint,
    FarmSetting,
)
from uptower.core.analyses.farm_optimization.search import method_for, search
from uptower.core.analyses.farm_optimization.space import Choice, Space
from uptower.core.analyses.farm_optimization.study import GENETIC_STREAM, Study
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning_fields
from uptower.core.model.confidence import Confidence
from uptower.core.numerics.randomness import generator
from uptower.core.simulator.summary.confidence import confidence_in
from uptower.core.simulator.summary.estimates import mean_of, ratio_of, spread_of, summary_of
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.warnings import farm_warnings, policy_warnings
from uptower.core.simulator.warm_up import warm_up


def run(request: FarmOptimizationRequest, context: Context) -> FarmOptimizationResult:
    study, budget = Study(request, context), request.max_evaluations
    space, searched = study.space, budget / request.runs
    race = study.race(context.stage(0.0, searched))
    rounds = search(space, race, budget, generator(request.resolved_seed, GENETIC_STREAM))
    convergence = [_search_point(race) for _ in rounds]

    choices, leader = finalists_of(space.start, race.standings, study.constraints)
    scenarios = [study.scenario(choice) for choice in choices]
    moments, outcomes = study.fresh.replicate(
        scenarios, range(request.replications), context.stage(searched, 1.0)
    )
    final = Final(np.array(list(map(measures_of, outcomes))), leader, study.constraints)

    finalists = [
        _candidate(space, choice, outcomes[place], final.meets(place))
        for place, choice in enumerate(choices)
    ]
    saving = outcomes[START].long_run_cost - outcomes[final.winner].long_run_cost
    changes = final.decision == "change_policy"
    edges = list(edge_warnings(space, choices[final.winner])) if changes else []
    confidence = _confidence(study, final, outcomes, context.stage(1.0, 1.0))
    advised = scenarios[final.advised]
    return FarmOptimizationResult(
        decision=final.decision,
        policy=None if final.decision == "infeasible" else advised.policy,
        saving_per_year=mean_of(saving, -np.inf),
        saving_fraction=ratio_of(saving, outcomes[START].long_run_cost, -np.inf, 1.0),
        at_range_edge=bool(edges),
        start=finalists[START],
        winner=finalists[final.winner],
        front=[finalists[place] for place in front_of(list(final.means))],
        method=method_for(space, budget),
        candidates=len(race.standings),
        evaluations=race.evaluations,
        convergence=convergence,
        finalists=[finalists[place] for place in final.by_cost],
        confidence=confidence,
        **warning_fields(
            [
                *space.warnings,
                *decision_warnings(final),
                *(confidence.warnings("ranges") if confidence else []),
                *edges,
                *(study.long_run.warnings("max_evaluations") if study.long_run else []),
                *farm_warnings(study.farm, study.weather.recorded),
                *policy_warnings(advised, moments[final.advised].means, "policy"),
            ]
        ),
    )


def _search_point(race: Race) -> FarmSearchPoint:
    leader = race.leader
    return FarmSearchPoint(
        evaluations=race.evaluations,
        total_cost_per_year=max(leader.means[COST], 0.0),
        time_availability=min(max(leader.means[AVAILABILITY], 0.0), 1.0),
        feasible=leader.shortfall == 0,
    )


def _candidate(space: Space, choice: Choice, outcomes: Outcomes, meets: bool) -> FarmCandidate:
    values = zip(space.dimensions, choice, strict=True)
    return FarmCandidate(
        **dict(summary_of(outcomes)),
        settings=[FarmSetting(name=dimension.name, value=value) for dimension, value in values],
        long_run_cost_per_year=spread_of(outcomes.long_run_cost),
        long_run_availability=spread_of(outcomes.long_run_availability, most=1.0),
        meets_constraints=meets,
    )


def _confidence(
    study: Study, final: Final, outcomes: list[Outcomes], context: Context
) -> Confidence | None:
    if final.alternative is None or not study.farm.is_uncertain:
        return None
    advice = "today's policy" if final.advised == START else "the winner"
    alternative = "today's policy" if final.alternative == START else "the best other finalist"
    return confidence_in(
        (advice, outcomes[final.advised]),
        (alternative, outcomes[final.alternative]),
        study.fresh.drawn_lives(study.equipment, study.request.replications, context),
    )


FARM_OPTIMIZATION = Analysis(
    kind="farm-optimization",
    question="Which maintenance policy and resources cost a farm least?",
    request_type=FarmOptimizationRequest,
    result_type=FarmOptimizationResult,
    run=run,
    warm=warm_up,
)
