"""What a life fit answers."""

from datetime import datetime
from typing import Literal

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output
from uptower.core.model.life import Life


class FittedValue(Output):
    """A parameter with its 95 % bounds, in the unit of its field."""

    value: float
    """The maximum-likelihood estimate."""
    low: float
    """The lower bound."""
    high: float | None
    """The upper bound; null where the data set none."""


class WeibullFit(Output):
    """The best Weibull life."""

    shape: FittedValue
    """Over 1 means wear-out, and under 1 early failures. A fixed shape has no width."""
    scale_days: FittedValue
    """The age, in operating days, by which 63.2 % have failed."""
    log_likelihood: float
    """At the estimate, with ages in days."""
    aicc: float | None
    """Akaike's corrected criterion: lower is better. Null where there are too few units for it."""


class ExponentialFit(Output):
    """The best constant failure rate."""

    rate_per_year: FittedValue
    """Failures per operating year."""
    log_likelihood: float
    """At the estimate, with ages in days."""
    aicc: float | None
    """Akaike's corrected criterion: lower is better. Null where there are too few units for it."""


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
    """Laplace's test of whether failures grow more or less frequent over the window."""

    statistic: float
    """Standard normal if there is no trend; positive if failures crowd toward the end."""
    p_value: float
    """Two-sided."""
    direction: Literal["rising", "falling", "none"]
    """`none` unless `p_value` is under 0.05."""


class FittedGroup(Output):
    """One component or other population."""

    name: str
    """Its name."""
    failures: int
    """The failures fitted."""
    survivors: int
    """The lives that had not failed when observation ended, or when they were replaced."""
    running_days: float
    """The operating days for which its units are known to have worked under observation."""
    life: Life
    """The life to use, in the form that a turbine's component takes."""
    reason: str
    """Why that life was chosen."""
    weibull: WeibullFit | None
    """Null where no estimate exists; `warnings` then says why."""
    exponential: ExponentialFit | None
    """Null where every unit had failed by its first inspection."""
    kaplan_meier: SurvivalCurve
    """Survival with no model assumed."""
    probability_plot: ProbabilityPlot
    """Points by which to judge the fit."""
    mean_downtime_hours: float | None
    """Logs only: the mean hours covered by a failure and its repeats. Null if none has an end."""
    trend: FailureTrend | None
    """Logs only, and only with 4 failures or more."""
    warnings: list[str]
    """What to know before using this life, in plain sentences."""


class LogRowCounts(Output):
    """What became of every row. The other counts add up to `total`."""

    total: int
    """Rows in the logs."""
    failures: int
    """Rows fitted as failures."""
    renewals: int
    """Rows fitted as planned replacements."""
    duplicates: int
    """Exact copies of an earlier row."""
    other_turbines: int
    """Rows of turbines that are not in the fleet."""
    filtered_out: int
    """Rows left out by `categories`, `min_hours` or `exclude_words`."""
    no_component: int
    """Rows that name no component, or match no rule."""
    outside_window: int
    """Rows outside the window, or outside their turbine's years of service."""
    repeats: int
    """Rows that belong to a fault already counted."""
    no_running_time: int
    """Rows before which the turbine had not run within the window."""


class LogReading(Output):
    """How the logs were read."""

    observed_from: datetime
    """The start of the window, as given or assumed."""
    observed_to: datetime
    """The end of the window, as given or assumed."""
    turbines: int
    """The turbines in service during the window."""
    operating_days: float
    """Their days in the window, less the downtime of failures and replacements."""
    rows: LogRowCounts
    """What became of every row."""


class DraftWork(Output):
    """The work that a failure calls for, still to be priced."""

    cost: float | None
    """Null: put in the cost of parts and labour."""
    hours: float
    """The mean downtime in the logs, in hours; 0 where the data do not give it."""


class DraftComponent(Output):
    """A component with its fitted life."""

    name: str
    """The group's name."""
    life: Life
    """The group's `life`."""
    corrective: DraftWork
    """The work that a failure calls for."""


class DraftTurbine(Output):
    """A turbine that can be stored or analysed once every `cost` is filled in."""

    name: str
    """What to call it."""
    components: list[DraftComponent]
    """One for each group."""


class LifeFitResult(Result):
    """Fitted lives."""

    groups: list[FittedGroup]
    """One for each component or other population."""
    log: LogReading | None
    """How the logs were read; null if the request has no `events`."""
    draft_turbine: DraftTurbine
    """The groups as the components of a turbine."""
