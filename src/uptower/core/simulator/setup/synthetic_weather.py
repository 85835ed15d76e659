"""Making hourly wind and waves: two AR(1) normal scores, each mapped to a Weibull distribution."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri

from uptower.core.contract.units import YEAR_HOURS
from uptower.core.model.weather import SyntheticWeather
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.randomness import random_bits

# Both the shocks and the Weibull quantiles are looked up, which is ten times as quick as
# computing them. The quantiles are 0.003 standard deviations apart.
_TABLE_BITS = 12
_TABLE_SIZE = 2**_TABLE_BITS
_MAX_SCORE = 6.0
_SCORES = (np.arange(_TABLE_SIZE) + 0.5) * (2 * _MAX_SCORE / _TABLE_SIZE) - _MAX_SCORE
_SHOCKS = ndtri((np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE)
_SHOCKS /= _SHOCKS.std()


@dataclass(frozen=True, eq=False)
class Climate:
    wind_by_score: Floats
    wave_by_score: Floats
    season: Floats  # (hours,)
    memory: float
    """The correlation of one hour's score with the next."""
    wave_correlation: float

    @classmethod
    def of(cls, weather: SyntheticWeather) -> Self:
        years_from_roughest = (np.arange(YEAR_HOURS) - 24 * weather.roughest_day) / YEAR_HOURS
        return cls(
            wind_by_score=_weibull_by_score(weather.mean_wind_ms, weather.wind_shape),
            wave_by_score=_weibull_by_score(weather.mean_wave_m or 0.0, weather.wave_shape),
            season=1 + weather.seasonal_swing * np.cos(2 * np.pi * years_from_roughest),
            memory=math.exp(-1 / weather.persistence_hours),
            wave_correlation=weather.wave_correlation,
        )

    def draw(self, key: np.uint64, wind_ms: Floats, wave_m: Floats) -> None:
        """Fill two arrays of (years, hours)."""
        _draw(
            key,
            self.memory,
            self.wave_correlation,
            self.season,
            self.wind_by_score,
            self.wave_by_score,
            wind_ms,
            wave_m,
        )


def _weibull_by_score(mean: float, shape: float) -> Floats:
    return np.asarray(mean / math.gamma(1 + 1 / shape) * (-log_ndtr(-_SCORES)) ** (1 / shape))


@kernel
def _draw(
    key: np.uint64,
    memory: float,
    wave_correlation: float,
    season: Floats,
    wind_by_score: Floats,
    wave_by_score: Floats,
    wind_ms: Floats,
    wave_m: Floats,
) -> None:
    rows_per_score = _TABLE_SIZE / (2 * _MAX_SCORE)
    renewal = math.sqrt(1 - memory**2)
    independence = math.sqrt(1 - wave_correlation**2)
    wind_score = swell_score = 0.0
    shock_size = 1.0  # the first hour has no past
    for year in range(wind_ms.shape[0]):
        for hour in range(YEAR_HOURS):
            bits = np.int64(random_bits(key, year * YEAR_HOURS + hour))
            wind_score = memory * wind_score + shock_size * _SHOCKS[bits & (_TABLE_SIZE - 1)]
            bits >>= _TABLE_BITS
            swell_score = memory * swell_score + shock_size * _SHOCKS[bits & (_TABLE_SIZE - 1)]
            shock_size = renewal
            wave_score = wave_correlation * wind_score + independence * swell_score
            wind_row = min(max(int((wind_score + _MAX_SCORE) * rows_per_score), 0), _TABLE_SIZE - 1)
            wave_row = min(max(int((wave_score + _MAX_SCORE) * rows_per_score), 0), _TABLE_SIZE - 1)
            wind_ms[year, hour] = season[hour] * wind_by_score[wind_row]
            wave_m[year, hour] = season[hour] * wave_by_score[wave_row]
