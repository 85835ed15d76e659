"""What a life fit answers."""

from datetime import datetime

from uptower.core.analyses.life_fit.curves import (
    FailureTrend,
    MeanCumulativeFunction,
    ProbabilityPlot,
    SurvivalCurve,
)
from uptower.core.analyses.life_fit.drafts import DraftTurbine
from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output
from uptower.core.model.fleet import FleetTurbine
from uptower.core.model.life import Life


class FittedValue(Output):
    """A parameter with its 95 % bounds, in the unit of its field. Wald's bounds are too narrow for
    few failures; a group's `posterior` has bounds that are not."""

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


class LognormalFit(Output):
    """The best lognormal life."""

    median_days: FittedValue
    """The age, in operating days, by which half have failed."""
    sigma: FittedValue
    """The standard deviation of the life's natural logarithm."""
    log_likelihood: float
    """At the estimate, with ages in days."""
    aicc: float | None
    """Akaike's corrected criterion: lower is better. Null where there are too few units for it."""


class GammaFit(Output):
    """The best gamma life."""

    shape: FittedValue
    """Over 1 means wear-out, and under 1 early failures."""
    scale_days: FittedValue
    """The mean life over the shape, in operating days."""
    log_likelihood: float
    """At the estimate, with ages in days."""
    aicc: float | None
    """Akaike's corrected criterion: lower is better. Null where there are too few units for it."""


class ImperfectRepairFit(WeibullFit):
    """The best Weibull life and kind of repair together (Kijima's model I). Its bounds are the
    posterior's, widened to hold the estimate."""

    age_kept: FittedValue
    """The share of the days since the last repair that a repair leaves on the part's age."""


class PosteriorValue(Output):
    """A figure, given the records and the prior, in the unit of its field."""

    median: float
    """It is as likely to be under this as over."""
    low: float
    """It is under this with a probability of 2.5 %."""
    high: float
    """It is over this with a probability of 2.5 %."""


class LifePosterior(Output):
    """What the records and the prior say of the life. Unlike Wald's bounds, these serve for few
    failures too. They are of a Weibull life, unless the request asks for a lognormal or gamma."""

    shape: PosteriorValue
    """For a lognormal life, its sigma."""
    scale_days: PosteriorValue
    """For a lognormal life, its median."""
    mean_days: PosteriorValue
    """The mean life of a new part."""
    constant_rate_per_year: PosteriorValue
    """Failures per operating year, if the rate is constant."""
    age_kept: PosteriorValue
    """The share of the days since the last repair that a repair leaves on the part's age."""
    chance_of_wear_out: float | None
    """The probability that the shape is over 1. Null for a lognormal life."""
    chance_of_renewal: float
    """The probability that a repair makes the part as good as new."""
    prior: str
    """What was assumed before the records were read, in plain sentences."""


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
    """The life to use, with its uncertainty, in the form that a turbine's component takes."""
    age_kept: float = 0.0
    """The `age_kept` of corrective work that goes with `life`. At 0, repairs renew the part."""
    reason: str
    """Why that life was chosen."""
    posterior: LifePosterior | None = None
    """Bounds on the life, however few the failures."""
    weibull: WeibullFit | None
    """Null where no estimate exists; `warnings` then says why."""
    exponential: ExponentialFit | None
    """Null where every unit had failed by its first inspection."""
    lognormal: LognormalFit | None = None
    """Null where no estimate exists."""
    gamma: GammaFit | None = None
    """Null where no estimate exists."""
    imperfect_repair: ImperfectRepairFit | None = None
    """Logs only. Null where no estimate exists."""
    kaplan_meier: SurvivalCurve
    """Survival with no model assumed, from the lives whose ages are known, as `age_kept` leaves
    them."""
    probability_plot: ProbabilityPlot
    """Points by which to judge the fit."""
    mean_downtime_hours: float | None
    """Logs only: the mean hours covered by a failure and its repeats. Null if none has an end."""
    trend: FailureTrend | None
    """Logs only, and only where 4 failures or more of known age give a Weibull estimate."""
    mean_cumulative: MeanCumulativeFunction | None = None
    """Logs only."""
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
    """Rows left out by `categories`, `min_hours`, `exclude_words` or `where`."""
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


class LifeFitResult(Result):
    """Fitted lives."""

    groups: list[FittedGroup]
    """One for each component or other population."""
    log: LogReading | None
    """How the logs were read; null if the request has no `events`."""
    draft_turbine: DraftTurbine
    """The groups as the components of a turbine."""
    draft_fleet: list[FleetTurbine] | None = None
    """The `fleet` for a forecast: the turbines in service when the window closes, with the ages of
    their parts. From ages of a single group, its survivors. Otherwise null."""
