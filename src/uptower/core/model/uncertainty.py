"""What is not known about a life, in a form that a fit can write and a person can type."""

from typing import Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Fraction, Input, PositiveDays

MAX_ALTERNATIVES = 12
MAX_RANGE_RATIO = 1e12


class PlausibleRange(Input):
    """Where a positive figure lies, with a probability of 95 %."""

    low: float = Field(ge=1e-30, le=1e30)
    """It is under this with a probability of 2.5 %."""
    high: float = Field(ge=1e-30, le=1e30)
    """It is over this with a probability of 2.5 %."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.high < self.low:
            raise InputError("high cannot be under low", "high")
        if self.high > MAX_RANGE_RATIO * self.low:
            raise InputError(f"high can be at most {MAX_RANGE_RATIO:g} times low", "high")
        return self


class LifeRanges(Input):
    """Independent ranges for a life's shape and its length. With no range, the life's own holds."""

    shape: PlausibleRange | None = None
    """Of a Weibull or gamma life. On an exponential life, it is the Weibull shape."""
    sigma: PlausibleRange | None = None
    """Of a lognormal life."""
    mean_days: PlausibleRange | None = None
    """The mean life, in operating days. Give this or `rate_per_year`."""
    rate_per_year: PlausibleRange | None = None
    """The mean hazard rate from new until `over_days`, in failures per operating year."""
    over_days: PositiveDays | None = None
    """With `rate_per_year`. By default, the age by which 63.2 % fail under the life as given."""

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if self.mean_days is not None and self.rate_per_year is not None:
            raise InputError("Give only one of mean_days and rate_per_year", "rate_per_year")
        if self.over_days is not None and self.rate_per_year is None:
            raise InputError("over_days belongs with rate_per_year", "over_days")
        return self


class LifeAlternative(LifeRanges):
    """Another account of the component, such as one in which repairs do not renew it. A shape or a
    length with no range here has that of the `uncertainty` itself."""

    probability: Fraction
    """The probability that this account is the true one."""
    age_kept: Fraction | None = None
    """What its corrective work then does. By default, the work's own `age_kept`."""


class LifeUncertainty(LifeRanges):
    """How far the true life may be from the one given. Analyses then average over these ranges."""

    alternatives: list[LifeAlternative] = Field(default_factory=list, max_length=MAX_ALTERNATIVES)
    """Other accounts. The ranges beside this field have the probability that they leave."""

    @model_validator(mode="after")
    def _check_probabilities(self) -> Self:
        total = sum(alternative.probability for alternative in self.alternatives)
        if total > 1 + 1e-9:
            raise InputError(f"The probabilities add up to {total:g}, over 1", "alternatives")
        return self

    def __hash__(self) -> int:
        return hash(self.model_dump_json())  # a list has no hash, and farms key tables by life
