"""A weather dataset cut into whole years that begin on 1 January."""

from dataclasses import dataclass

import numpy as np

from uptower.core.contract.errors import InputError, Step
from uptower.core.contract.units import YEAR_HOURS
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.arrays import Floats, Integers

MAX_GAP_SHARE = 0.5
_LEAP_DAY_HOUR = 59 * 24


@dataclass(frozen=True, eq=False)
class RecordedYears:
    """Arrays of (years, hours), with NaN in gaps."""

    wind_ms: Floats
    wave_m: Floats | None
    """None unless a vehicle needs the waves."""
    temperature_c: Floats | None
    gap_share: float
    """The share of these years' hours that lack a series that is needed."""
    years_left_out: int


def whole_years(weather: Weather, needs_waves: bool, *location: Step) -> RecordedYears:
    """The years of which at least half is known. Refuses weather that has none."""
    if weather.wind_ms.size < YEAR_HOURS:
        raise InputError(
            f"The weather is shorter than a year: it has {weather.wind_ms.size:,} hours, "
            f"and needs {YEAR_HOURS:,}",
            *location,
        )
    hours = _hours_by_year(weather.start, weather.wind_ms.size)
    waves = weather.wave_m if needs_waves else None
    gaps = np.isnan(weather.wind_ms if waves is None else weather.wind_ms + waves)
    usable = hours[gaps[hours].mean(axis=1) <= MAX_GAP_SHARE]
    if not usable.size:
        raise InputError("More than half of every year of the weather is blank", *location)
    return RecordedYears(
        wind_ms=weather.wind_ms[usable],
        wave_m=None if waves is None else waves[usable],
        temperature_c=None if weather.temperature_c is None else weather.temperature_c[usable],
        gap_share=float(gaps[usable].mean()),
        years_left_out=len(hours) - len(usable),
    )


def _hours_by_year(start: np.datetime64, count: int) -> Integers:
    """Positions in the record, (years, hours). A year that begins in July is rolled round."""
    times = start + np.arange(count).astype("timedelta64[h]")
    years = times.astype("datetime64[Y]")
    hour_of_year = (times - years).astype(np.int64)
    next_years = years + np.timedelta64(1, "Y")
    in_leap_year = next_years.astype("datetime64[D]") - years > np.timedelta64(365, "D")
    leap_day = in_leap_year & (hour_of_year // 24 == _LEAP_DAY_HOUR // 24)
    kept = np.flatnonzero(~leap_day)
    if kept.size < YEAR_HOURS:  # 365 days, of which one is 29 February
        kept = np.arange(count)
    first = hour_of_year[kept[0]]
    if in_leap_year[kept[0]] and first > _LEAP_DAY_HOUR:
        first -= 24
    whole = kept[: kept.size - kept.size % YEAR_HOURS].reshape(-1, YEAR_HOURS)
    return np.roll(whole, first, axis=1)
