"""Where a farm's weather comes from."""

from typing import Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import require_one_of
from uptower.core.contract.schema import Input, Name
from uptower.core.contract.units import DAYS_PER_YEAR


class SyntheticWeather(Input):
    """Hourly Weibull wind and waves that persist, follow the seasons and move together."""

    mean_wind_ms: float = Field(ge=0, le=30)
    """Mean wind speed at hub height, in m/s."""
    wind_shape: float = Field(default=2.0, ge=1, le=10)
    """The Weibull shape of the wind at any one time of year, with no unit."""
    mean_wave_m: float | None = Field(default=None, ge=0, le=20)
    """Mean significant wave height, in metres. Needed if a vehicle has a wave limit."""
    wave_shape: float = Field(default=1.6, ge=1, le=10)
    """The Weibull shape of the waves at any one time of year, with no unit."""
    wave_correlation: float = Field(default=0.7, ge=0, le=1)
    """How closely waves follow the wind: the correlation of their normal scores."""
    persistence_hours: float = Field(default=24.0, ge=0.1, le=1_000)
    """Hours in which the weather's correlation with its own past falls to 1/e."""
    seasonal_swing: float = Field(default=0.2, ge=0, le=0.9)
    """The share by which both means are higher on the roughest day, and lower half a year on."""
    roughest_day: float = Field(default=0.0, ge=0, le=DAYS_PER_YEAR)
    """When the weather is roughest, in days after 1 January."""


class FarmWeather(Input):
    """Recorded or synthetic weather. Give one of them."""

    dataset_id: Name | None = None
    """The id of a weather dataset of a year or more. Replications draw whole years from it."""
    synthetic: SyntheticWeather | None = None
    """Weather that is made afresh for each replication."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        require_one_of(dataset_id=self.dataset_id, synthetic=self.synthetic)
        return self
