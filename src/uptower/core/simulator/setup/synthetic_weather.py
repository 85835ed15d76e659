"""Making hourly wind and waves: two normal scores, each mapped to a Weibull distribution.

Each score is an autoregression of order 1, or with `windows` of order 2. A normal series whose
correlation from hour to hour is r stays below its median for pi / arccos(r) hours on average
(Sheppard's formula). Order 1 ties r to the persistence; order 2 lets each be what a record has.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtri

from uptower.core.contract.units import YEAR_HOURS
from uptower.core.datasets.climate import SyntheticWeather
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import inline_step, kernel
from uptower.core.numerics.randomness import random_bits

# Both the shocks and the Weibull quantiles are looked up, which is ten times as quick as
# computing them. The quantiles are 0.003 standard deviations apart.
_TABLE_BITS = 12
_TABLE_SIZE = 2**_TABLE_BITS
_MAX_SCORE = 6.0
_SCORES = (np.arange(_TABLE_SIZE) + 0.5) * (2 * _MAX_SCORE / _TABLE_SIZE) - _MAX_SCORE
_SHOCKS = ndtri((np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE)
_SHOCKS /= _SHOCKS.std()


class Autoregression(NamedTuple):
    """The weights of a score's last two hours and of a new shock. Its variance is 1."""

    last: float
    before_last: float
    shock: float

    @classmethod
    def rough(cls, persistence_hours: float) -> Self:
        return cls._of(math.exp(-1 / persistence_hours), 0.0)

    @classmethod
    def smooth(cls, persistence_hours: float, window_hours: float | None) -> Self:
        hourly = math.cos(math.pi / (window_hours or persistence_hours))

        def excess(before_last: float) -> float:
            return cls._of(hourly, before_last)._correlation_at(persistence_hours) - 1 / math.e

        # Along these the correlation falls from nearly 1, and later swings. Take its first fall.
        weights = np.tanh(np.linspace(8, -8, 65))
        below = next(index for index, weight in enumerate(weights) if excess(weight) < 0)
        return cls._of(hourly, brentq(excess, weights[below], weights[below - 1]))

    @classmethod
    def _of(cls, hourly: float, before_last: float) -> Self:
        """From the correlation between one hour and the next, by the Yule-Walker equations."""
        shock = math.sqrt((1 - hourly**2) * (1 - before_last**2))
        return cls(hourly * (1 - before_last), before_last, shock)

    @property
    def _step(self) -> Floats:
        """Takes the last two scores an hour on, but for the shock."""
        return np.array([[self.last, self.before_last], [1.0, 0.0]])

    def _correlation_at(self, hours: float) -> float:
        first_two = [self.last / (1 - self.before_last), 1.0]
        whole, share = divmod(hours, 1)
        later, earlier = np.linalg.matrix_power(self._step, int(whole)) @ first_two
        return float(share * later + (1 - share) * earlier)

    def correlation_with(self, other: Self) -> float:
        """That of the two scores if the same shocks drove both, from the Lyapunov equation."""
        summed_steps = np.linalg.inv(np.eye(4) - np.kron(self._step, other._step))
        return float(self.shock * other.shock * summed_steps[0, 0])


@dataclass(frozen=True, eq=False)
class Climate:
    wind: Autoregression
    waves: Autoregression
    has_waves: bool
    shock_correlation: float
    seasons: Floats  # (wind and waves, hours)
    by_score: Floats  # (wind and waves, scores)

    @classmethod
    def of(cls, weather: SyntheticWeather) -> Self:
        if weather.windows is None:
            wind = Autoregression.rough(weather.persistence_hours)
            waves = Autoregression.rough(weather.wave_memory_hours)
        else:
            wind = Autoregression.smooth(weather.persistence_hours, weather.windows.wind_hours)
            waves = Autoregression.smooth(weather.wave_memory_hours, weather.windows.wave_hours)
        closest = 1.0 if wind == waves else wind.correlation_with(waves)
        wave_swing = weather.wave_seasonal_swing
        swings = [
            weather.seasonal_swing,
            weather.seasonal_swing if wave_swing is None else wave_swing,
        ]
        years_from_roughest = (np.arange(YEAR_HOURS) - 24 * weather.roughest_day) / YEAR_HOURS
        by_score = [
            _weibull_by_score(weather.mean_wind_ms, weather.wind_shape),
            _weibull_by_score(weather.mean_wave_m or 0.0, weather.wave_shape),
        ]
        return cls(
            wind,
            waves,
            has_waves=weather.mean_wave_m is not None,
            shock_correlation=min(weather.wave_correlation / closest, 1.0),
            seasons=1 + np.outer(swings, np.cos(2 * np.pi * years_from_roughest)),
            by_score=np.array(by_score),
        )

    def draw(self, key: np.uint64, wind_ms: Floats, wave_m: Floats) -> None:
        """Fill two arrays of (years, hours). A climate with no waves has them at 0."""
        if not self.has_waves:
            wave_m.fill(0.0)
        _draw(
            key,
            self.wind,
            self.waves,
            self.has_waves,
            self.shock_correlation,
            self.seasons,
            self.by_score,
            wind_ms,
            wave_m,
        )


def _weibull_by_score(mean: float, shape: float) -> Floats:
    return np.asarray(mean / math.gamma(1 + 1 / shape) * (-log_ndtr(-_SCORES)) ** (1 / shape))


@inline_step
def _next_score(weights: Autoregression, last: float, before_last: float, shock: float) -> float:
    return weights.last * last + (weights.before_last * before_last + weights.shock * shock)


@inline_step
def _row_of(score: float) -> np.uint64:
    """Unsigned, so that numba adds no test for a negative index."""
    row = int((score + _MAX_SCORE) * (_TABLE_SIZE / (2 * _MAX_SCORE)))
    return np.uint64(min(max(row, 0), _TABLE_SIZE - 1))


@inline_step
def _shocks(key: np.uint64, hour: int, shared: float, own: float) -> tuple[float, float]:
    """To the wind and to the waves."""
    bits = np.int64(random_bits(key, hour))
    gust = _SHOCKS[bits & (_TABLE_SIZE - 1)]
    return gust, shared * gust + own * _SHOCKS[(bits >> _TABLE_BITS) & (_TABLE_SIZE - 1)]


@inline_step
def _draw_wind(
    key: np.uint64, weights: Autoregression, season: Floats, by_score: Floats, wind_ms: Floats
) -> None:
    """The wind alone, which is quicker, and the same as with waves."""
    wind = last_wind = _shocks(key, 0, 0.0, 0.0)[0]
    for year in range(wind_ms.shape[0]):
        winds = wind_ms[year]
        for hour in range(YEAR_HOURS):
            winds[hour] = season[hour] * by_score[_row_of(wind)]
            gust = _shocks(key, year * YEAR_HOURS + hour + 1, 0.0, 0.0)[0]
            wind, last_wind = _next_score(weights, wind, last_wind, gust), wind


@kernel
def _draw(
    key: np.uint64,
    wind_weights: Autoregression,
    wave_weights: Autoregression,
    has_waves: bool,
    shock_correlation: float,
    seasons: Floats,
    by_score: Floats,
    wind_ms: Floats,
    wave_m: Floats,
) -> None:
    wind_season, wave_season = seasons[0], seasons[1]
    wind_by_score, wave_by_score = by_score[0], by_score[1]
    if not has_waves:
        _draw_wind(key, wind_weights, wind_season, wind_by_score, wind_ms)
        return
    independence = math.sqrt(1 - shock_correlation**2)
    wind, wave = last_wind, last_wave = _shocks(key, 0, shock_correlation, independence)
    for year in range(wind_ms.shape[0]):
        winds, waves = wind_ms[year], wave_m[year]
        for hour in range(YEAR_HOURS):
            winds[hour] = wind_season[hour] * wind_by_score[_row_of(wind)]
            waves[hour] = wave_season[hour] * wave_by_score[_row_of(wave)]
            gust, swell = _shocks(
                key, year * YEAR_HOURS + hour + 1, shock_correlation, independence
            )
            wind, last_wind = _next_score(wind_weights, wind, last_wind, gust), wind
            wave, last_wave = _next_score(wave_weights, wave, last_wave, swell), wave
