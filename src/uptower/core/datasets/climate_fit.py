"""The synthetic weather that is most like a record.

Seasons come from a cosine fitted to the record, and shapes from the spread about it. All the rest
comes from which hours lie above the season's median: if two normal scores' signs are correlated by
r, the scores are by sin(pi r / 2). That needs no sorting, and a wild reading cannot sway it.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gamma

from uptower.core.contract.units import DAYS_PER_YEAR, YEAR_HOURS
from uptower.core.datasets.climate import (
    MAX_HOURS,
    MAX_MEAN_WAVE_M,
    MAX_MEAN_WIND_MS,
    MAX_SHAPE,
    MAX_SWING,
    MAX_WINDOW_PER_PERSISTENCE,
    MIN_WINDOW_HOURS,
    SyntheticWeather,
    WeatherWindows,
)
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.arrays import Floats, Integers

_MEAN_YEAR_HOURS = 8_765.82
_MIN_DAYS_SEEN = 270
_DAY_ANGLES = 2 * np.pi * (np.arange(DAYS_PER_YEAR) + 0.5) / DAYS_PER_YEAR
_SHAPES = np.geomspace(MAX_SHAPE, 1, 200)
_VARIATIONS = np.sqrt(gamma(1 + 2 / _SHAPES) / gamma(1 + 1 / _SHAPES) ** 2 - 1)
_LAGS = np.unique(np.geomspace(1, MAX_HOURS, 40).round().astype(int))


def fit_climate(weather: Weather) -> SyntheticWeather | None:
    """None for a record that does not show the seasons, or whose wind no site has."""
    first_hour = (weather.start - weather.start.astype("datetime64[Y]")).astype(np.int64)
    years = (first_hour + np.arange(weather.wind_ms.size)) / _MEAN_YEAR_HOURS
    days = ((years - np.floor(years)) * DAYS_PER_YEAR).astype(np.int64)
    wind = _SeriesFit.of(weather.wind_ms, days, MAX_MEAN_WIND_MS)
    if wind is None:
        return None
    fields = {
        "mean_wind_ms": wind.mean,
        "wind_shape": wind.shape,
        "persistence_hours": wind.persistence_hours,
        "seasonal_swing": min(abs(wind.swing), MAX_SWING),
    }
    windows, swing = {"wind_hours": wind.window_hours}, wind.swing
    waves = None if weather.wave_m is None else _SeriesFit.of(weather.wave_m, days, MAX_MEAN_WAVE_M)
    if waves is not None:
        swing += waves.swing
        windows["wave_hours"] = waves.window_hours
        fields |= {
            "mean_wave_m": waves.mean,
            "wave_shape": waves.shape,
            "wave_correlation": max(_score_correlation(wind.signs, waves.signs), 0.0),
            "wave_persistence_hours": waves.persistence_hours,
            "wave_seasonal_swing": min(abs(waves.swing), MAX_SWING),
        }
    fields["roughest_day"] = round(np.angle(swing) / (2 * np.pi) % 1 * DAYS_PER_YEAR)
    rounded = {name: round(value, 2) for name, value in fields.items()}
    return SyntheticWeather.model_validate({**rounded, "windows": WeatherWindows(**windows)})


@dataclass(frozen=True, eq=False)
class _SeriesFit:
    mean: float
    swing: complex
    """Its size is the seasonal swing, and its angle the roughest time of year."""
    shape: float
    persistence_hours: int
    window_hours: int
    signs: Floats
    """For each hour: 1 above the season's median, -1 below it, and 0 in a gap."""

    @classmethod
    def of(cls, series: Floats, days: Integers, max_mean: float) -> Self | None:
        known = ~np.isnan(series)
        hours = np.bincount(days[known], minlength=_DAY_ANGLES.size)
        seen = hours > 0
        if hours.sum() < YEAR_HOURS / 2 or seen.sum() < _MIN_DAYS_SEEN:
            return None
        daily = np.bincount(days[known], series[known], _DAY_ANGLES.size)[seen] / hours[seen]
        terms = np.column_stack([np.ones(seen.size), np.cos(_DAY_ANGLES), np.sin(_DAY_ANGLES)])
        mean, cosine, sine = weights = np.linalg.lstsq(terms[seen], daily)[0]
        if not 0 < mean <= max_mean:
            return None
        adjusted = series / np.maximum(terms @ weights, (1 - MAX_SWING) * mean)[days]
        values = adjusted[known]
        signs = np.where(adjusted > np.median(values), 1.0, -1.0) * known
        persistence = _persistence_hours(signs)
        hourly = _score_correlation(signs[1:], signs[:-1])
        window = round(math.pi / max(math.acos(hourly), math.pi / MAX_HOURS))
        return cls(
            mean=float(mean),
            swing=complex(cosine, sine) / float(mean),
            shape=float(np.interp(values.std() / values.mean(), _VARIATIONS, _SHAPES)),
            persistence_hours=persistence,
            window_hours=min(
                max(window, MIN_WINDOW_HOURS), MAX_WINDOW_PER_PERSISTENCE * persistence
            ),
            signs=signs,
        )


def _score_correlation(signs: Floats, others: Floats) -> float:
    products = signs * others
    return math.sin(math.pi / 2 * products.sum() / max(np.count_nonzero(products), 1))


def _persistence_hours(signs: Floats) -> int:
    """The lag at which the scores' correlation first falls to 1/e."""
    lag_before, before = 0, 1.0
    for lag in _LAGS:
        correlation = _score_correlation(signs[lag:], signs[:-lag])
        if correlation < 1 / math.e:
            hours = np.interp(1 / math.e, [correlation, before], [lag, lag_before])
            return max(round(float(hours)), MIN_WINDOW_HOURS)
        lag_before, before = lag, correlation
    return MAX_HOURS
