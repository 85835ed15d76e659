"""How available a farm is and what it costs, under each of several maintenance policies."""

from collections.abc import Iterator

from uptower.core.analyses.farm_simulation.additions import Addition
from uptower.core.analyses.farm_simulation.request import FarmSimulationRequest
from uptower.core.analyses.farm_simulation.result import FarmAddition, FarmSimulationResult
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import WarningDetail, warning, warning_fields
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource
from uptower.core.simulator.summary.confidence import confidence_in
from uptower.core.simulator.summary.estimates import difference_of
from uptower.core.simulator.summary.figures import policy_figures
from uptower.core.simulator.summary.outcomes import Outcomes
from uptower.core.simulator.summary.result import FarmPolicyFigures
from uptower.core.simulator.summary.warnings import farm_warnings, policy_warnings
from uptower.core.simulator.warm_up import warm_up

_FEW_REPLICATIONS = 20
_FEW_DRAWS = 100


def run(request: FarmSimulationRequest, context: Context) -> FarmSimulationResult:
    farm, additions, count = request.resolved_farm, request.additions, len(request.policies)
    played = [*request.policies, *(addition.policy for addition in additions)]
    long_run = request.long_run(request.policies, request.runs) if len(played) > 1 else None
    equipment = Equipment(farm, context)
    scenarios = [
        Scenario(equipment, each, request.years, long_run, request.rates) for each in played
    ]
    weather = WeatherSource(farm, scenarios[0].played_years, context)
    replicator = Replicator(weather, request.resolved_seed, max_events(request.runs), crossed=True)
    moments, outcomes = replicator.replicate(
        scenarios, range(request.replications), context.stage(0.0, 0.97)
    )

    policies, warnings = [], list(farm_warnings(farm, weather.recorded))
    for index, scenario in enumerate(scenarios[:count]):
        stage = context.stage(*(0.97 + 0.02 * done / count for done in (index, index + 1)))
        stage.progress(0.0)
        log = replicator.event_log(scenario, request.logged_events, stage)
        policies.append(policy_figures(scenario, moments[index], outcomes[index], outcomes[0], log))
        warnings += policy_warnings(scenario, moments[index].means, "policies", index)
    warnings += long_run.warnings() if long_run else []
    warnings += _precision_warnings(request, policies)

    ranks = sorted(range(count), key=lambda index: outcomes[index].long_run_cost.mean())
    confidence = None
    if count > 1 and farm.is_uncertain:
        best, rival = ((f"'{played[n].name}'", outcomes[n]) for n in (ranks[0], _rival(ranks)))
        lives = replicator.drawn_lives(equipment, request.replications, context.stage(0.99, 1.0))
        confidence = confidence_in(best, rival, lives)
        warnings += confidence.warnings("policies") if confidence else []
    tried = [_tried(*pair, outcomes[0]) for pair in zip(additions, outcomes[count:], strict=True)]
    return FarmSimulationResult(
        policies=policies,
        ranking=[played[index].name for index in ranks],
        confidence=confidence,
        additions=sorted(tried, key=lambda addition: -addition.saving_per_year.mean),
        **warning_fields(warnings),
    )


def _rival(ranks: list[int]) -> int:
    """Of the cheapest policy: the first, unless that is the cheapest itself."""
    return ranks[1] if ranks[0] == 0 else 0


def _tried(addition: Addition, outcomes: Outcomes, first: Outcomes) -> FarmAddition:
    return FarmAddition(
        **dict(difference_of(outcomes, first)),
        kind=addition.kind,
        subject=addition.subject,
        description=addition.description,
        is_priced=addition.is_priced,
    )


def _precision_warnings(
    request: FarmSimulationRequest, policies: list[FarmPolicyFigures]
) -> Iterator[WarningDetail]:
    replications, is_uncertain = request.replications, request.resolved_farm.is_uncertain
    if replications == 1:
        yield warning(
            "one_replication",
            "One replication is one possible future. It has no interval: low and high repeat it.",
            "replications",
            severity="high",
        )
        return
    if replications < (_FEW_DRAWS if is_uncertain else _FEW_REPLICATIONS):
        yield warning(
            "few_replications",
            f"With only {replications} replications, the intervals and percentiles are rough.",
            "replications",
        )
    reason = "given the uncertain lives" if is_uncertain else "with this many replications"
    for index, policy in enumerate(policies):
        saving = policy.difference_from_first and policy.difference_from_first.saving_per_year
        if saving and saving.low < 0 < saving.high:
            yield warning(
                "saving_in_doubt",
                f"The total cost of '{policy.name}' cannot be told from that of "
                f"'{policies[0].name}' {reason}.",
                "policies",
                index,
            )


FARM_SIMULATION = Analysis(
    kind="farm-simulation",
    question="How available is a farm, and what does it cost, under each maintenance policy?",
    request_type=FarmSimulationRequest,
    result_type=FarmSimulationResult,
    run=run,
    warm=warm_up,
)
