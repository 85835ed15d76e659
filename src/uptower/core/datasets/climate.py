"""A site's weather in a few numbers: what a record is summed up in, and a farm can draw from."""

from typing import Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Input
from uptower.core.contract.units import DAYS_PER_YEAR

MAX_MEAN_WIND_MS, MAX_MEAN_WAVE_M = 30, 20
MAX_SHAPE = 10
MAX_SWING = 0.9
MAX_HOURS = 1_000
# Weather that changes at random has windows of two hours.
MIN_WINDOW_HOURS = 3
# Any smoother, and the weather would swing like a pendulum.
MAX_WINDOW_PER_PERSISTENCE = 2


class WeatherWindows(Input):
    """How long calm weather lasts: the mean time for which it stays below the season's median."""

    wind_hours: float | None = Field(default=None, ge=MIN_WINDOW_HOURS, le=MAX_HOURS)
    """For the wind, in hours. By default `persistence_hours`, and at most twice that."""
    wave_hours: float | None = Field(default=None, ge=MIN_WINDOW_HOURS, le=MAX_HOURS)
    """For the waves, in hours. By default their persistence, and at most twice that."""


class SyntheticWeather(Input):
    """Hourly Weibull wind and waves that persist, follow the seasons and move together."""

    mean_wind_ms: float = Field(ge=0, le=MAX_MEAN_WIND_MS)
    """Mean wind speed at hub height, in m/s."""
    wind_shape: float = Field(default=2.0, ge=1, le=MAX_SHAPE)
    """The Weibull shape of the wind at any one time of year, with no unit."""
    mean_wave_m: float | None = Field(default=None, ge=0, le=MAX_MEAN_WAVE_M)
    """Mean significant wave height, in metres. Needed if a vehicle has a wave limit."""
    wave_shape: float = Field(default=1.6, ge=1, le=MAX_SHAPE)
    """The Weibull shape of the waves at any one time of year, with no unit."""
    wave_correlation: float = Field(default=0.7, ge=0, le=1)
    """How closely waves follow the wind: the correlation of their normal scores."""
    persistence_hours: float = Field(default=24.0, ge=0.1, le=MAX_HOURS)
    """Hours in which the weather's correlation with its own past falls to 1/e."""
    seasonal_swing: float = Field(default=0.2, ge=0, le=MAX_SWING)
    """The share by which both means are higher on the roughest day, and lower half a year on."""
    roughest_day: float = Field(default=0.0, ge=0, le=DAYS_PER_YEAR)
    """When the weather is roughest, in days after 1 January."""
    wave_persistence_hours: float | None = Field(default=None, ge=0.1, le=MAX_HOURS)
    """`persistence_hours` for the waves, if theirs differs."""
    wave_seasonal_swing: float | None = Field(default=None, ge=0, le=MAX_SWING)
    """`seasonal_swing` for the waves, if theirs differs."""
    windows: WeatherWindows | None = None
    """Makes the weather change smoothly, as recorded weather does; `{}` is enough for that.
    Without it, weather windows are about half as long as a record's."""

    @property
    def wave_memory_hours(self) -> float:
        return self.wave_persistence_hours or self.persistence_hours

    @model_validator(mode="after")
    def _check_windows(self) -> Self:
        persistences = {"wind_hours": self.persistence_hours, "wave_hours": self.wave_memory_hours}
        for field, persistence in persistences.items() if self.windows else ():
            most = MAX_WINDOW_PER_PERSISTENCE * persistence
            if persistence < MIN_WINDOW_HOURS:
                detail = f"`windows` needs a persistence of {MIN_WINDOW_HOURS} hours or more"
                raise InputError(detail, "windows")
            if (getattr(self.windows, field) or 0) > most:
                detail = f"With a persistence of {persistence:g} hours, {field} is at most {most:g}"
                raise InputError(detail, "windows", field)
        return self
