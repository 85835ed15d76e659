"""What the turbines that depend on the tasks could earn: in each hour, and in average weather."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from uptower.core.analyses.work_plan.forecast import HourlyForecast
from uptower.core.analyses.work_plan.tasks import WorkTask
from uptower.core.contract.library import Library
from uptower.core.model.farm import Farm
from uptower.core.model.farm_turbines import TurbineType
from uptower.core.numerics.arrays import Floats

_QUANTILES, _SEASONS = 500, 12


@dataclass(frozen=True, eq=False)
class Earnings:
    """By loss: a group of turbines whose output depends on the same tasks."""

    tasks: list[list[int]]
    """Those on the turbines themselves, and on the assets that their power goes through."""
    power_mw: Floats
    """(loss, hour)"""
    prices: Floats
    """By hour."""
    usual_per_hour: Floats
    """Revenue in average weather, at the farm's mean price."""

    @classmethod
    def of(
        cls, farm: Farm, tasks: Sequence[WorkTask], forecast: HourlyForecast, library: Library
    ) -> Self:
        groups = _groups(farm, tasks)
        kinds = [k for k in farm.turbine_types if any(k.name in each for each in groups.values())]
        counts = np.array([[each[kind.name] for kind in kinds] for each in groups.values()])
        counts = counts.reshape(len(groups), len(kinds))
        hourly = [_power_mw(kind, forecast.wind_ms, forecast.temperature_c) for kind in kinds]
        usual_weather = _usual_weather(farm, forecast, library)
        usual_mw = [np.nanmean(_power_mw(kind, *usual_weather)) for kind in kinds]
        own_prices = farm.price_profile * farm.price_factors[0]
        prices = own_prices[
            forecast.hour_of_year(np.arange(0.5, forecast.hours, dtype=float)).astype(int)
        ]
        given = forecast.price_per_mwh
        return cls(
            tasks=[list(group) for group in groups],
            power_mw=counts @ np.reshape(hourly, (len(kinds), forecast.hours)),
            prices=np.where(np.isnan(given), prices, np.maximum(given, 0.0)),
            usual_per_hour=counts @ np.array(usual_mw) * own_prices.mean(),
        )


def _groups(farm: Farm, tasks: Sequence[WorkTask]) -> dict[tuple[int, ...], Counter[str]]:
    """For each set of tasks, how many turbines of each type depend on just those."""
    tasks_at = defaultdict(list)
    for index, task in enumerate(tasks):
        tasks_at[task.turbine].append(index)
    onward = {asset.id: asset.connects_to for asset in farm.assets}
    to_grid: dict[str | None, tuple[int, ...]] = {None: ()}
    groups: dict[tuple[int, ...], Counter[str]] = defaultdict(Counter)
    for turbine in farm.placed_turbines:
        path, asset = [], turbine.connects_to
        while asset is not None and asset not in to_grid:
            path.append(asset)
            asset = onward[asset]
        for name in reversed(path):
            to_grid[name] = (*tasks_at[name], *to_grid[onward[name]])
        if group := (*tasks_at[turbine.id], *to_grid[turbine.connects_to]):
            groups[group][turbine.type] += 1
    return groups


def _power_mw(kind: TurbineType, wind_ms: Floats, temperature_c: Floats) -> Floats:
    winds, powers = zip(
        *((point.wind_ms, point.power_kw) for point in kind.power_curve), strict=True
    )
    power_mw = np.interp(wind_ms, winds, powers, left=0.0, right=0.0) / 1_000
    coldest = -math.inf if kind.min_temperature_c is None else kind.min_temperature_c
    warmest = math.inf if kind.max_temperature_c is None else kind.max_temperature_c
    return np.where((temperature_c < coldest) | (temperature_c > warmest), 0.0, power_mw)


def _usual_weather(farm: Farm, forecast: HourlyForecast, library: Library) -> tuple[Floats, Floats]:
    """Winds and temperatures that stand for the whole year. With no climate, the forecast's."""
    unknown = np.array(np.nan)
    if (recorded := farm.recorded_years(library)) is not None:
        temperatures = recorded.temperature_c
        return recorded.wind_ms, unknown if temperatures is None else temperatures
    if (climate := farm.weather.synthetic) is None:
        return forecast.wind_ms, forecast.temperature_c
    shares, exponent = (np.arange(_QUANTILES) + 0.5) / _QUANTILES, 1 / climate.wind_shape
    winds = climate.mean_wind_ms / math.gamma(1 + exponent) * (-np.log(shares)) ** exponent
    seasons = 1 + climate.seasonal_swing * np.cos(np.pi * (np.arange(_SEASONS) + 0.5) / _SEASONS)
    return np.outer(seasons, winds), unknown
