"""What a replacement-age analysis answers."""

from typing import Literal

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class ReplacementCurve(Output):
    """The long-run cost against the age of replacement."""

    ages_days: list[float]
    """Ages of replacement, in operating days."""
    cost_per_year: list[float]
    """The cost per operating year at each of `ages_days`."""


class ReplacementCosts(Output):
    """What the decision costs and saves, with downtime."""

    cost_per_year: float
    """Long-run cost per operating year under the decision."""
    run_to_failure_cost_per_year: float
    """Long-run cost per operating year with no planned replacement."""
    saving_per_year: float
    """The difference between the two, per operating year."""
    saving_fraction: float
    """The saving as a share of the cost of running to failure."""


class ComponentReplacement(ReplacementCosts):
    """The decision for one component."""

    name: str
    """The component's name."""
    decision: Literal["replace", "run_to_failure"]
    """`replace` if some age saves at least 0.01 %."""
    age_days: float | None
    """The best age, in operating days; null when it is run to failure."""
    failure_probability: float
    """The probability that it fails before it is replaced."""
    curve: ReplacementCurve | None
    """The cost at other ages; null if the component has no `preventive` work."""


class ReplacementAgeResult(ReplacementCosts, Result):
    """Exact replacement ages, and their costs summed over the components."""

    components: list[ComponentReplacement]
    """The components, in the order of the request."""
