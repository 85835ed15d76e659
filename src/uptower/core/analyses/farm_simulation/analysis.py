"""How available a farm is and what it costs, under each of several maintenance policies."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError, require_unique
from uptower.core.contract.schema import WHOLE
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import FarmRequest, max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource
from uptower.core.simulator.summary.figures import policy_figures
from uptower.core.simulator.summary.result import FarmPolicyFigures, FarmSimulationResult
from uptower.core.simulator.summary.warnings import farm_warnings, policy_warnings

MAX_POLICIES = 20
MAX_REPLICATIONS = 100_000
MAX_LOGGED_EVENTS = 20_000
MAX_RESULT_ROWS = 50_000
_FEW_REPLICATIONS = 20


class FarmSimulationRequest(FarmRequest):
    """A farm, and the policies to compare on it."""

    policies: list[FarmPolicy] = Field(
        default_factory=lambda: [FarmPolicy()], min_length=1, max_length=MAX_POLICIES
    )
    """The policies. The others are compared with the first. By default, repair on failure."""
    replications: Annotated[int, Field(ge=1, le=MAX_REPLICATIONS), WHOLE] = 100
    """How many times each policy is simulated. Four times as many halve the intervals."""
    logged_events: Annotated[int, Field(ge=0, le=MAX_LOGGED_EVENTS), WHOLE] = 200
    """The most events to give in each policy's `event_log`."""

    @model_validator(mode="after")
    def _check_policy_names(self) -> Self:
        require_unique((policy.name for policy in self.policies), "policies")
        return self

    def check_farm(self, farm: Farm) -> None:
        components = sum(len(kind.components) for kind in farm.turbine_types)
        rows = len(self.policies) * (len(farm.placed_turbines) + components + self.logged_events)
        if rows > MAX_RESULT_ROWS:
            raise InputError(
                f"The result would list {rows:,} turbines, components and events over all "
                f"policies; the most is {MAX_RESULT_ROWS:,}",
                "policies",
            )
        for index, policy in enumerate(self.policies):
            policy.check(farm, "policies", index)
        self.check_work(self.policies, self.runs, "replications")

    @property
    def runs(self) -> int:
        return self.replications * len(self.policies)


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


def warm() -> None:
    life = {"distribution": "exponential", "rate_per_year": 1}
    component = {"name": "any", "life": life, "corrective": {"cost": 1, "hours": 1}}
    curve = [{"wind_ms": 3, "power_kw": 0}, {"wind_ms": 25, "power_kw": 1}]
    farm = {
        "turbine_types": [{"name": "any", "components": [component], "power_curve": curve}],
        "turbines": [{"id": "any", "type": "any", "x_m": 0, "y_m": 0}],
        "price_per_mwh": 1,
        "weather": {"synthetic": {"mean_wind_ms": 8}},
        "technicians": {"count": 2},
        "vehicles": [{"name": "any", "speed_kmh": 1, "max_wind_ms": 20}],
    }
    FARM_SIMULATION.answer({"farm": farm, "years": 1, "replications": 1})


FARM_SIMULATION = Analysis(
    kind="farm-simulation",
    question="How available is a farm, and what does it cost, under each maintenance policy?",
    request_type=FarmSimulationRequest,
    result_type=FarmSimulationResult,
    run=run,
    warm=warm,
)
