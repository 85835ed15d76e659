"""What the records show beside the fitted lives: curves to judge a fit by, and a trend."""

from typing import Literal

from uptower.core.contract.schema import Output


class SurvivalCurve(Output):
    """The share that survives, from the data alone. It starts at 1 and has at most 200 steps."""

    method: Literal["kaplan_meier", "turnbull"]
    """Turnbull's estimate is used where some failures are known only within intervals."""
    ages_days: list[float]
    """The ages at which it steps down."""
    reliability: list[float]
    """The share left after each step."""
    low: list[float] | None
    """The lower 95 % bound at each step; null for Turnbull's estimate."""
    high: list[float] | None
    """The upper 95 % bound at each step; null for Turnbull's estimate."""


class ProbabilityPlot(Output):
    """At most 200 points. A Weibull life is a line of log(-log(1 - share)) against log(age)."""

    ages_days: list[float]
    """The age of each point."""
    failure_probability: list[float]
    """The share failed by then, from the data alone; strictly between 0 and 1."""
    fitted_probability: list[float]
    """The share failed by then, according to `life`."""


class FailureTrend(Output):
    """A test of whether failures grow more or less frequent over the window than the fitted life
    explains, if repairs renew the part or do what the request says."""

    statistic: float
    """Standard normal if there is no trend; positive if too many failures come late."""
    p_value: float
    """Two-sided."""
    direction: Literal["rising", "falling", "none"]
    """`none` unless `p_value` is under 0.05."""


class MeanCumulativeFunction(Output):
    """Failures per turbine against the turbine's age, from the data alone, at up to 100 ages. It
    bends upward where failures grow more frequent."""

    from_days: float
    """The youngest age under observation. Failures before it are not counted."""
    ages_days: list[float]
    """Operating days since commissioning."""
    failures: list[float]
    """The mean count by each age."""
    low: list[float] | None
    """The lower 95 % bound at each age; null for a single turbine."""
    high: list[float] | None
    """The upper 95 % bound at each age; null for a single turbine."""
