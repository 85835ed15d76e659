"""What a user asks of the search."""

from typing import Annotated

from pydantic import Field

from uptower.core.analyses.farm_optimization.ranges import FarmRanges
from uptower.core.analyses.farm_optimization.space import Space
from uptower.core.contract.schema import WHOLE, Fraction
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.simulator.request import FarmRequest

MAX_EVALUATIONS = 200_000
MAX_FRONT = 8


class FarmOptimizationRequest(FarmRequest):
    """A farm, a policy to start from, and the ranges in which to look for a cheaper one."""

    policy: FarmPolicy = Field(default_factory=FarmPolicy)
    """Today's policy. Savings are against it. By default, repair on failure."""
    ranges: FarmRanges
    """What may change."""
    min_availability: Fraction | None = None
    """The least mean time availability that a policy must give."""
    max_missed_services: Fraction = 0.02
    """The largest share of its services that a policy may miss. A missed service costs nothing,
    so without this limit too few people would look like a saving."""
    max_evaluations: Annotated[int, Field(ge=200, le=MAX_EVALUATIONS), WHOLE] = 3_000
    """The most replications that the search may simulate, over all its candidates."""
    replications: Annotated[int, Field(ge=10, le=10_000), WHOLE] = 100
    """Fresh replications of the start, the winner and the front, from which all figures come."""

    def check_farm(self, farm: Farm) -> None:
        self.policy.check(farm, "policy")
        space = Space(farm, self.policy, self.ranges)
        shortest_intervals = space.choice_of([0] * len(space.dimensions))
        policies = [self.policy, space.policy_of(shortest_intervals)]
        self.check_work(policies, self.runs, "max_evaluations")

    @property
    def runs(self) -> int:
        return self.max_evaluations + (2 + MAX_FRONT) * self.replications
