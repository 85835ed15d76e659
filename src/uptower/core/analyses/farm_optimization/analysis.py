"""Which policy, within given ranges, costs a farm least: search, then confirm on fresh seeds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from uptower.core.analyses.farm_optimization.race import (
    MISSED_SHARE,
    Constraints,
    Race,
    means_and_margins,
)
from uptower.core.analyses.farm_optimization.request import MAX_FRONT, FarmOptimizationRequest
from uptower.core.analyses.farm_optimization.result import (
    Decision,
    FarmCandidate,
    FarmOptimizationResult,
    FarmSearchPoint,
    FarmSetting,
)
from uptower.core.analyses.farm_optimization.search import (
    front_of,
    method_for,
    search,
    spread_along_front,
)
from uptower.core.analyses.farm_optimization.space import Choice, Space
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning, warning_fields
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate
from uptower.core.numerics.randomness import generator
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource
from uptower.core.simulator.summary.estimates import difference_of, summary_of
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.warnings import farm_warnings, policy_warnings
from uptower.core.simulator.warm_up import warm_up

_SEARCH_STREAM, _FRESH_STREAM, _GENETIC_STREAM = 1, 2, 3
# Candidates that are simulated together share their weather, which is then made only once.
_BATCH = 32


@dataclass(frozen=True, eq=False)
class _Study:
    request: FarmOptimizationRequest
    space: Space
    equipment: Equipment
    replicator: Replicator
    constraints: Constraints

    def scenario(self, choice: Choice) -> Scenario:
        return Scenario(self.equipment, self.space.policy_of(choice, "winner"), self.request.years)


def run(request: FarmOptimizationRequest, context: Context) -> FarmOptimizationResult:
    farm = request.resolved_farm
    space = Space(farm, request.policy, request.ranges)
    weather = WeatherSource(farm, request.years, context)
    study = _Study(
        request,
        space,
        Equipment(farm, context),
        Replicator(weather, request.resolved_seed, max_events(request.runs), _SEARCH_STREAM),
        Constraints(request.min_availability or 0.0, request.max_missed_services),
    )
    searched = request.max_evaluations / request.runs
    race, convergence = _search(study, context.stage(0.0, searched))

    winner = race.leader.choice
    choices = _finalists(space, race, request.max_missed_services)
    scenarios = [study.scenario(choice) for choice in choices]
    moments, outcomes = replace(study.replicator, stream=_FRESH_STREAM).replicate(
        scenarios, range(request.replications), context.stage(searched, 1.0)
    )
    candidates = [_candidate(space, *pair) for pair in zip(choices, outcomes, strict=True)]
    place = choices.index(winner)
    difference = difference_of(outcomes[place], outcomes[0])
    decision = _decide(study.constraints, outcomes[0], outcomes[place])
    advised = 0 if decision == "keep_policy" else place
    points = [(each.total_cost.mean(), each.time_availability.mean()) for each in outcomes]
    edges = list(_edge_warnings(space, winner)) if decision == "change_policy" else []
    return FarmOptimizationResult(
        decision=decision,
        policy=None if decision == "infeasible" else scenarios[advised].policy,
        saving_per_year=Estimate.of_mean(
            outcomes[0].total_cost - outcomes[place].total_cost, -np.inf
        ),
        saving_fraction=difference.saving_fraction,
        at_range_edge=bool(edges),
        start=candidates[0],
        winner=candidates[place],
        front=[candidates[index] for index in front_of(points)],
        method=method_for(space, request.max_evaluations),
        candidates=len(race.standings),
        evaluations=race.evaluations,
        convergence=convergence,
        **warning_fields(
            [
                *(
                    warning("decision", text)
                    for text in _decision_warnings(
                        study.constraints, decision, outcomes[0], outcomes[advised]
                    )
                ),
                *(warning("at_range_edge", text, "ranges") for text in edges),
                *farm_warnings(farm, weather.recorded),
                *policy_warnings(scenarios[advised], moments[advised].means, "policy"),
            ]
        ),
    )


def _search(study: _Study, context: Context) -> tuple[Race, list[FarmSearchPoint]]:
    budget, spent = study.request.max_evaluations, 0

    def simulate(choices: list[Choice], replications: range) -> list[Floats]:
        nonlocal spent
        samples: list[Floats] = []
        for first in range(0, len(choices), _BATCH):
            scenarios = [study.scenario(choice) for choice in choices[first : first + _BATCH]]
            before, spent = spent, spent + len(scenarios) * len(replications)
            stage = context.stage(before / budget, spent / budget)
            samples += map(_measures, study.replicator.replicate(scenarios, replications, stage)[1])
        return samples

    race = Race(
        simulate, study.constraints, check_cancelled=lambda: context.progress(spent / budget)
    )
    convergence = []
    for _ in search(study.space, race, budget, generator(study.replicator.seed, _GENETIC_STREAM)):
        cost, availability, _missed = race.leader.means
        convergence.append(
            FarmSearchPoint(
                evaluations=race.evaluations,
                total_cost_per_year=max(cost, 0.0),
                time_availability=min(max(availability, 0.0), 1.0),
                feasible=race.leader.shortfall == 0,
            )
        )
    return race, convergence


def _measures(outcomes: Outcomes) -> Floats:
    return np.array([outcomes.total_cost, outcomes.time_availability, outcomes.missed_share])


def _finalists(space: Space, race: Race, max_missed_share: float) -> list[Choice]:
    """The start, the winner, and some of the front."""
    serviced = [each for each in race.standings if each.means[MISSED_SHARE] <= max_missed_share]
    front = [each.choice for each in spread_along_front(serviced, MAX_FRONT)]
    return list(dict.fromkeys([space.start, race.leader.choice, *front]))


def _candidate(space: Space, choice: Choice, outcomes: Outcomes) -> FarmCandidate:
    values = zip(space.dimensions, choice, strict=True)
    settings = [FarmSetting(name=dimension.name, value=value) for dimension, value in values]
    return FarmCandidate(**dict(summary_of(outcomes)), settings=settings)


def _decide(constraints: Constraints, start: Outcomes, winner: Outcomes) -> Decision:
    """The winner met the constraints in the search, so only clear evidence counts against it."""
    winner_may_do = constraints.may_be_met(*means_and_margins(_measures(winner)))
    if constraints.shortfall(_measures(start).mean(axis=1)) > 0 and winner is not start:
        return "change_policy" if winner_may_do else "infeasible"
    if winner is start:
        return "keep_policy" if winner_may_do else "infeasible"
    saves = Estimate.of_mean(start.total_cost - winner.total_cost, -np.inf).low > 0
    return "change_policy" if saves and winner_may_do else "keep_policy"


def _decision_warnings(
    constraints: Constraints, decision: Decision, start: Outcomes, advised: Outcomes
) -> Iterator[str]:
    limits = "`min_availability` and `max_missed_services`"
    if decision == "infeasible":
        yield (
            f"No policy was found that meets {limits}. The nearest has an availability of "
            f"{advised.time_availability.mean():.4f}, and misses "
            f"{100 * advised.missed_share.mean():.3g} % of its services."
        )
        return
    if decision == "keep_policy":
        yield "Nothing that was found clearly beats the starting policy on fresh replications."
    elif constraints.shortfall(_measures(start).mean(axis=1)) > 0:
        yield f"The starting policy does not meet {limits}, so the saving may be negative."
    if constraints.is_in_doubt(*means_and_margins(_measures(advised))):
        yield f"The policy is so near {limits} that it may fall just short of them."


def _edge_warnings(space: Space, winner: Choice) -> Iterator[str]:
    for dimension, value in zip(space.dimensions, winner, strict=True):
        least, most = dimension.value_of(0), dimension.value_of(dimension.count - 1)
        floor = 1 if dimension.name.endswith("charter_requests") else 0
        if least < most and (value == most or value == least > floor):
            yield (
                f"The winner's {dimension.name}, {value:g}, is at the edge of its range; "
                "a wider range may hold a better policy."
            )


FARM_OPTIMIZATION = Analysis(
    kind="farm-optimization",
    question="Which maintenance policy and resources cost a farm least?",
    request_type=FarmOptimizationRequest,
    result_type=FarmOptimizationResult,
    run=run,
    warm=warm_up,
)
