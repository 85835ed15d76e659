"""How available a farm is and what it costs, under each of several maintenance policies."""

from collections.abc import Iterator

from uptower.core.analyses.farm_simulation.request import FarmSimulationRequest
from uptower.core.analyses.farm_simulation.result import FarmSimulationResult
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource
from uptower.core.simulator.summary.figures import policy_figures
from uptower.core.simulator.summary.result import FarmPolicyFigures
from uptower.core.simulator.summary.warnings import farm_warnings, policy_warnings
from uptower.core.simulator.warm_up import warm_up

_FEW_REPLICATIONS = 20


def run(request: FarmSimulationRequest, context: Context) -> FarmSimulationResult:
    farm = request.resolved_farm
    equipment = Equipment(farm, context)
    scenarios = [Scenario(equipment, policy, request.years) for policy in request.policies]
    weather = WeatherSource(farm, request.years, context)
    replicator = Replicator(weather, request.resolved_seed, max_events(request.runs))
    moments, outcomes = replicator.replicate(
        scenarios, range(request.replications), context.stage(0.0, 0.97)
    )

    policies, warnings = [], list(farm_warnings(farm, weather.recorded))
    for index, scenario in enumerate(scenarios):
        stage = context.stage(*(0.97 + 0.03 * done / len(scenarios) for done in (index, index + 1)))
        stage.progress(0.0)
        log = replicator.event_log(scenario, request.logged_events, stage)
        policies.append(policy_figures(scenario, moments[index], outcomes[index], outcomes[0], log))
        warnings += policy_warnings(scenario, moments[index].means_and_half_widths()[0])
    ranked = sorted(policies, key=lambda policy: policy.total_cost_per_year.mean)
    return FarmSimulationResult(
        policies=policies,
        ranking=[policy.name for policy in ranked],
        warnings=[*warnings, *_precision_warnings(request.replications, policies)],
    )


def _precision_warnings(replications: int, policies: list[FarmPolicyFigures]) -> Iterator[str]:
    if replications == 1:
        yield "One replication is one possible future. It has no interval: low and high repeat it."
        return
    if replications < _FEW_REPLICATIONS:
        yield f"With only {replications} replications, the intervals and percentiles are rough."
    for policy in policies:
        saving = policy.difference_from_first and policy.difference_from_first.saving_per_year
        if saving and saving.low < 0 < saving.high:
            yield (
                f"The total cost of '{policy.name}' cannot be told from that of "
                f"'{policies[0].name}' with this many replications."
            )


FARM_SIMULATION = Analysis(
    kind="farm-simulation",
    question="How available is a farm, and what does it cost, under each maintenance policy?",
    request_type=FarmSimulationRequest,
    result_type=FarmSimulationResult,
    run=run,
    warm=warm_up,
)
