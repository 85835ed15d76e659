"""The weather forecast: the weather that comes, plus errors that persist."""

import math
from typing import NamedTuple

import numpy as np

from uptower.core.model.logistics import ForecastError
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.randomness import generator


class WindAndWaves(NamedTuple):
    wind_ms: Floats  # (years, hours)
    wave_m: Floats


def forecast_of(actual: WindAndWaves, error: ForecastError, key: np.uint64) -> WindAndWaves:
    """The errors in wind and waves are independent AR(1) series."""
    from scipy.signal import lfilter  # slow to import, which most jobs need not pay

    memory = math.exp(-1 / error.persistence_hours)
    shocks = generator(int(key)).standard_normal((actual.wind_ms.size, 2))
    shocks[1:] *= math.sqrt(1 - memory**2)
    wind, wave = lfilter([1.0], [1.0, -memory], shocks.T).reshape(2, *actual.wind_ms.shape)
    return WindAndWaves(actual.wind_ms + error.wind_ms * wind, actual.wave_m + error.wave_m * wave)
