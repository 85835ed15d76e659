"""What a farm simulation answers."""

from uptower.core.contract.analysis import Result
from uptower.core.simulator.summary.result import FarmPolicyFigures


class FarmSimulationResult(Result):
    """Each policy's availability and cost, under common random numbers."""

    policies: list[FarmPolicyFigures]
    """The policies, in the order of the request."""
    ranking: list[str]
    """Policy names, by rising mean total cost."""
