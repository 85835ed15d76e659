"""Weather as the engine needs it, so that it never steps through the hours.

Energy is a running sum for each power curve. Access is the end of the fair or foul spell that each
hour is in, for each set of limits, by the forecast or by the actual weather. Recorded years are
tabled once, synthetic ones for each replication.
"""

import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from uptower.core.contract.context import Context
from uptower.core.contract.units import YEAR_HOURS
from uptower.core.model.farm import Farm
from uptower.core.model.farm_turbines import MAX_WIND_MS, TurbineType
from uptower.core.model.recorded_weather import RecordedYears
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel
from uptower.core.simulator.setup.forecast import WindAndWaves, forecast_of
from uptower.core.simulator.setup.limits import Limits
from uptower.core.simulator.setup.synthetic_weather import Climate

_BINS_PER_MS = 20
_LAST_BIN = int(MAX_WIND_MS * _BINS_PER_MS) + 1


class Production(NamedTuple):
    """All that decides what a turbine type could produce. Types that are alike share a table."""

    wind_ms: tuple[float, ...]
    power_mw: tuple[float, ...]
    min_temperature_c: float
    max_temperature_c: float

    @classmethod
    def of(cls, kind: TurbineType) -> Self:
        return cls(
            tuple(point.wind_ms for point in kind.power_curve),
            tuple(point.power_kw / 1000 for point in kind.power_curve),
            -math.inf if kind.min_temperature_c is None else kind.min_temperature_c,
            math.inf if kind.max_temperature_c is None else kind.max_temperature_c,
        )


def productions_of(farm: Farm) -> list[Production]:
    return list(dict.fromkeys(map(Production.of, farm.turbine_types)))


class WeatherTables:
    """One replication's weather."""

    def __init__(
        self, energy_mwh: Floats, revenue: Floats, actual: WindAndWaves, forecast: WindAndWaves
    ) -> None:
        self.energy_mwh, self.revenue = energy_mwh, revenue
        self.actual, self._forecast = actual, forecast
        self._spells: dict[tuple[Limits, ...], NDArray[np.int16]] = {}

    def spells(self, limits: tuple[Limits, ...]) -> NDArray[np.int16]:
        if limits not in self._spells:
            spells = np.empty((len(limits), *self.actual.wind_ms.shape), np.int16)
            for each, table in zip(limits, spells, strict=True):
                _find_spells(each.met_by(self.actual if each.is_actual else self._forecast), table)
            self._spells[limits] = spells
        return self._spells[limits]


class WeatherSource:
    """Gives each replication of a farm its tables."""

    def __init__(self, farm: Farm, years: int, context: Context) -> None:
        self._productions = productions_of(farm)
        self._segments = [_segments(production) for production in self._productions]
        self._years, self._error = years, farm.forecast_error
        self._hourly_prices = farm.price_profile if farm.price_by_hour else None
        self.recorded = farm.recorded_years(context.library)
        if self.recorded is not None:
            self._recorded_tables = self._table_record(self.recorded, context)
        else:
            assert farm.weather.synthetic is not None
            self._climate = Climate.of(farm.weather.synthetic)

    def tables(self, key: np.uint64, spent: WeatherTables | None = None) -> WeatherTables:
        """`spent` tables may be overwritten, which is quicker than getting fresh memory."""
        tables = self._table_climate(key, spent) if self.recorded is None else self._recorded_tables
        if self._error is None:
            return tables
        forecast = forecast_of(tables.actual, self._error, key)
        return WeatherTables(tables.energy_mwh, tables.revenue, tables.actual, forecast)

    def _table_climate(self, key: np.uint64, spent: WeatherTables | None) -> WeatherTables:
        if spent is None:
            hours = WindAndWaves(*np.empty((2, self._years, YEAR_HOURS)))
            energy_mwh = np.empty((len(self._productions), self._years, YEAR_HOURS + 1))
        else:
            hours, energy_mwh = spent.actual, spent.energy_mwh
        self._climate.draw(key, *hours)
        for segments, sums in zip(self._segments, energy_mwh, strict=True):
            _sum_energy(hours.wind_ms, *segments, 0.0, sums)
        return WeatherTables(energy_mwh, self._revenue(energy_mwh), hours, hours)

    def _table_record(self, years: RecordedYears, context: Context) -> WeatherTables:
        energy_mwh = np.empty((len(self._productions), len(years.wind_ms), YEAR_HOURS + 1))
        known_hours = np.count_nonzero(~np.isnan(years.wind_ms))
        for index, production in enumerate(self._productions):
            context.progress(0.0)
            wind_ms, sums = years.wind_ms, energy_mwh[index]
            if years.temperature_c is not None:
                too_cold = years.temperature_c < production.min_temperature_c
                too_warm = years.temperature_c > production.max_temperature_c
                wind_ms = np.where((too_cold | too_warm) & ~np.isnan(wind_ms), -1.0, wind_ms)
            _sum_energy(wind_ms, *self._segments[index], 0.0, sums)
            if known_hours < wind_ms.size:  # a blank hour is worth the mean, not nothing
                mean_mw = sums[:, -1].sum() / known_hours
                _sum_energy(wind_ms, *self._segments[index], mean_mw, sums)
        waves = years.wind_ms if years.wave_m is None else years.wave_m  # then no limit reads it
        hours = WindAndWaves(years.wind_ms, waves)
        return WeatherTables(energy_mwh, self._revenue(energy_mwh), hours, hours)

    def _revenue(self, energy_mwh: Floats) -> Floats:
        if self._hourly_prices is None:
            return energy_mwh
        revenue = np.zeros_like(energy_mwh)
        np.cumsum(np.diff(energy_mwh) * self._hourly_prices, axis=-1, out=revenue[..., 1:])
        return revenue


def _segments(production: Production) -> tuple[Floats, Integers]:
    """The curve as rows of (first wind speed, power there, slope); and each bin's first row."""
    wind_ms, power_mw = np.array(production.wind_ms), np.array(production.power_mw)
    slopes = np.diff(power_mw) / np.maximum(np.diff(wind_ms), 1e-12)
    cut_out = np.nextafter(wind_ms[-1], np.inf)
    segments = np.column_stack(
        [
            [-1.0, *wind_ms[:-1], cut_out, np.inf],
            [0.0, *power_mw[:-1], 0.0, 0.0],
            [0.0, *slopes, 0.0, 0.0],
        ]
    )
    bin_starts = np.arange(_LAST_BIN + 1) / _BINS_PER_MS
    first_segments = np.searchsorted(segments[:, 0], bin_starts, side="right") - 1
    first_segments[0] = 0
    return segments, first_segments


@kernel
def _sum_energy(
    wind_ms: Floats, segments: Floats, first_segments: Integers, blank_mw: float, energy_mwh: Floats
) -> None:
    for year in range(wind_ms.shape[0]):
        total = energy_mwh[year, 0] = 0.0
        sums = energy_mwh[year, 1:]
        for hour, wind in enumerate(wind_ms[year]):
            if math.isnan(wind):
                total += blank_mw
            else:
                place = np.uint64(int(min(max(wind * _BINS_PER_MS, 0.0), float(_LAST_BIN))))
                row = np.uint64(first_segments[place])  # unsigned, to save tests of sign
                while wind >= segments[row + np.uint64(1), 0]:
                    row += np.uint64(1)
                total += segments[row, 1] + segments[row, 2] * (wind - segments[row, 0])
            sums[np.uint64(hour)] = total


@kernel
def _find_spells(fair: NDArray[np.bool_], spells: NDArray[np.int16]) -> None:
    for year in range(fair.shape[0]):
        end, next_is_fair = YEAR_HOURS, fair[year, YEAR_HOURS - 1]
        for hour in range(YEAR_HOURS - 1, -1, -1):
            end = end if fair[year, hour] == next_is_fair else hour + 1
            next_is_fair = fair[year, hour]
            spells[year, hour] = end if next_is_fair else -end
