"""What a reliability analysis answers."""

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class LifeIndices(Output):
    """The life of a component or of the turbine."""

    mttf_days: float
    """Mean time to failure, in operating days."""
    b10_days: float
    """The age, in operating days, by which 10 % have failed."""
    reliability: list[float]
    """The probability of no failure up to each of `times_days`."""
    hazard_per_year: list[float | None]
    """Failure rate per year at each of `times_days`; null where it is unbounded."""


class SystemReliability(LifeIndices):
    """The turbine: the series of its critical components, with correlation."""

    without_correlation: LifeIndices
    """The same, if components did not affect one another."""


class ComponentReliability(LifeIndices):
    """One component, with correlation."""

    name: str
    """The component's name."""
    critical: bool
    """Whether its failure stops the turbine."""
    coupling: float
    """The coupling used, as given or from the failure graph."""
    first_failure_share: float
    """The probability that it causes the turbine's first stop; 0 if it is not critical."""
    without_correlation: LifeIndices
    """The same, from its own life alone."""


class ReliabilityResult(Result):
    """Exact reliability figures."""

    times_days: list[float]
    """The ages, in operating days, to which the curves belong."""
    system: SystemReliability
    """The turbine as a whole."""
    components: list[ComponentReliability]
    """The components, in the order of the request."""
    ranking: list[str]
    """Component names, most in need of attention first: by share of first stops, then by MTTF."""
