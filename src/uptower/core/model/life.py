"""How long a component lasts, as users give it. Analyses use only a life's `hazard`."""

from typing import Annotated, Literal

from pydantic import Field

from uptower.core.contract.schema import MAX_DAYS, Input
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard import Hazard

MIN_SHAPE, MAX_SHAPE = 0.1, 100.0
MIN_SCALE_DAYS, MAX_SCALE_DAYS = 1e-3, MAX_DAYS


class WeibullLife(Input):
    """A life whose hazard falls (shape under 1), holds steady (1) or rises (over 1) with age."""

    distribution: Literal["weibull"]
    """Selects this distribution."""
    shape: float = Field(ge=MIN_SHAPE, le=MAX_SHAPE)
    """The Weibull shape, with no unit."""
    scale_days: float = Field(ge=MIN_SCALE_DAYS, le=MAX_SCALE_DAYS)
    """The age, in operating days, by which 63.2 % have failed."""

    @property
    def hazard(self) -> Hazard:
        return Hazard.weibull(self.shape, self.scale_days)


class ExponentialLife(Input):
    """A life with a constant failure rate."""

    distribution: Literal["exponential"]
    """Selects this distribution."""
    rate_per_year: float = Field(
        ge=DAYS_PER_YEAR / MAX_SCALE_DAYS, le=DAYS_PER_YEAR / MIN_SCALE_DAYS
    )
    """Failures per operating year."""

    @property
    def hazard(self) -> Hazard:
        return Hazard.weibull(1.0, DAYS_PER_YEAR / self.rate_per_year)


Life = Annotated[WeibullLife | ExponentialLife, Field(discriminator="distribution")]
