"""What a remaining life answers."""

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class LevelFan(Output):
    """Where the level may be, were it left to pass the limit. Null stands for over 1e300."""

    times_days: list[float]
    """Days from today: 101 that span the remaining life."""
    p10: list[float | None]
    """The level is under this with probability 0.1."""
    p50: list[float | None]
    """The median level."""
    p90: list[float | None]
    """The level is under this with probability 0.9."""
    failure_probability: list[float]
    """The probability that it has reached the limit by each day."""


class RemainingLifeResult(Result):
    """The exact distribution of the days until the limit is first reached."""

    mean_days: float | None
    """The mean remaining life, in days; null if it is infinite."""
    p10_days: float | None
    """The day by which failure has probability 0.1; null if it never does."""
    p50_days: float | None
    """The day by which failure has probability 0.5; null if it never does."""
    p90_days: float | None
    """The day by which failure has probability 0.9; null if it never does."""
    eventual_failure_probability: float
    """The probability that the limit is ever reached."""
    times_days: list[float]
    """The days from today to which `failure_probability` belongs."""
    failure_probability: list[float]
    """The probability that the limit has been reached by each of `times_days`."""
    fan: LevelFan
    """Curves to chart."""
