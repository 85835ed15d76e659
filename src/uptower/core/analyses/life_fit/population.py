"""One group's lives, with what only a log can tell of them."""

from dataclasses import dataclass

from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.numerics.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class LogHistory:
    """Where and when the lives of a sample were lived. Days are operating days."""

    turbine: Integers
    """For each life, like the next."""
    watched_before_days: Floats
    """For how long its turbine had been watched when the life came under observation."""
    opening_ages_days: Floats
    """For each turbine, like the next two: its age when it came under observation."""
    watched_days: Floats
    last_lives: Floats
    """The three spans of a `PartAge`, when observation ended."""
    mean_downtime_hours: float | None
    added_downtime_hours: float | None
    """The same, less the hours for which the turbine already stood."""


@dataclass(frozen=True)
class Population:
    name: str
    sample: LifeSample
    history: LogHistory | None = None
