"""A site's weather, hour by hour."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from uptower.core.numerics.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Weather:
    """One array element for each consecutive whole hour; NaN in gaps, which are never calm."""

    noun: ClassVar[str] = "weather dataset"

    start: np.datetime64
    """The first hour: datetime64[h], in UTC."""
    wind_ms: Floats
    wave_m: Floats | None = None
    """Significant wave height, if the file has it."""
    temperature_c: Floats | None = None
    """Air temperature, if the file has it."""
    price_per_mwh: Floats | None = None
    """The price of electricity, if the file has it. It may be negative."""

    def gap_hours(self) -> Integers:
        """The length of each run of hours that lack the wind or, if there are any, the waves."""
        missing = np.isnan(self.wind_ms + (0 if self.wave_m is None else self.wave_m))
        edges = np.flatnonzero(np.diff(missing, prepend=False, append=False))
        return edges[1::2] - edges[::2]
