"""What a farm simulation is asked."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, require_unique
from uptower.core.contract.schema import WHOLE
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.simulator.request import FarmRequest

MAX_POLICIES = 20
MAX_REPLICATIONS = 100_000
MAX_LOGGED_EVENTS = 20_000
MAX_RESULT_ROWS = 50_000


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
