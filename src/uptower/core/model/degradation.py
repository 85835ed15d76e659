"""The two numbers that describe a degrading level."""

from pydantic import Field

from uptower.core.contract.schema import Input

MAX_DRIFT_PER_DAY = 1e3
MAX_VOLATILITY_PER_SQRT_DAY = 1e2


class DegradationProcess(Input):
    """Geometric Brownian motion, as `degradation-fit` gives it."""

    drift_per_day: float = Field(ge=-MAX_DRIFT_PER_DAY, le=MAX_DRIFT_PER_DAY)
    """The relative change of the mean level per day; negative if the level falls."""
    volatility_per_sqrt_day: float = Field(ge=0, le=MAX_VOLATILITY_PER_SQRT_DAY)
    """The standard deviation of one day's change in the level's logarithm."""

    @property
    def trend_per_day(self) -> float:
        """The drift of the level's logarithm, and so of its median."""
        return self.drift_per_day - self.volatility_per_sqrt_day**2 / 2
