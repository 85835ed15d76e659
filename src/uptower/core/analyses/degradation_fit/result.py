"""What a degradation fit answers."""

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class DegradationBounds(Output):
    """A 95 % confidence interval, in the unit of its estimate."""

    low: float
    """The lower end."""
    high: float
    """The upper end."""


class DegradationUnit(Output):
    """One unit's readings, to chart beside the fit."""

    unit: str
    """The unit's name."""
    readings: int
    """How many readings it has."""
    trend_per_day: float | None
    """The change per day of its own level's logarithm; null with one reading."""
    times_days: list[float]
    """The days of its readings, thinned evenly if all units have over 20,000 together."""
    values: list[float]
    """The level at each of `times_days`. The last is its latest reading."""


class DegradationFitResult(Result):
    """The process that `remaining-life` and `condition-maintenance` take."""

    drift_per_day: float
    """The relative change of the mean level per day."""
    drift_bounds_per_day: DegradationBounds
    """The interval for the drift, per day."""
    volatility_per_sqrt_day: float
    """The standard deviation of one day's change in the level's logarithm."""
    volatility_bounds_per_sqrt_day: DegradationBounds
    """The interval for the volatility, per square root of a day."""
    trend_per_day: float
    """The change per day of the level's logarithm: the drift less half the variance."""
    trend_bounds_per_day: DegradationBounds
    """The interval for the trend, per day."""
    steps: int
    """How many steps from one reading to the next the fit rests on."""
    units: list[DegradationUnit]
    """The readings that were fitted."""
