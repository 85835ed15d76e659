"""About how much work a replication is, so that too much is refused before it begins."""

from collections import Counter
from typing import NamedTuple, Self

from uptower.core.contract.errors import InputError
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import Farm
from uptower.core.model.farm_turbines import TurbineType
from uptower.core.model.life import GammaLife, Life, LognormalLife
from uptower.core.model.policy import FarmPolicy
from uptower.core.model.services import CalendarService
from uptower.core.model.turbine import Component
from uptower.core.simulator.setup.weather_tables import productions_of

MAX_HAZARD_TERMS = 2_000_000
MAX_UNCERTAIN_LIVES = 5_000
MAX_SPLINE_LIVES = 1_000
MAX_DRAWN_SPLINE_LIVES = 200
# Each of these takes about as long as this many tasks.
_TASKS_PER_YEAR_OF_WEATHER = 200
_TASKS_PER_YEAR_OF_FORECAST = 1_000
_TASKS_PER_DRAWN_LIFE = 50
_TASKS_PER_DRAWN_SPLINE = 2_000
_USUAL_RECORD_YEARS = 20  # a forecast is made for the whole of a record


class Workload(NamedTuple):
    tasks: float
    """Failures and services."""
    effort: float
    """All that is done, counted in plain tasks."""

    @classmethod
    def of(cls, farm: Farm, policy: FarmPolicy, years: int) -> Self:
        """Of one replication."""
        counts = Counter(turbine.type for turbine in farm.placed_turbines)
        owners = [(kind.components, counts[kind.name]) for kind in farm.turbine_types]
        per_day = sum(
            count * _services_per_day([*kind.services, *policy.services], components)
            for kind, (components, count) in zip(farm.turbine_types, owners, strict=True)
        )
        per_day += sum(count * _failures_per_day(each, years) for each, count in owners)
        per_day += _own_failures_per_day(farm, years)
        on_assets = sum(
            _services_per_day(asset.services, asset.components)
            + _failures_per_day(asset.components, years)
            for asset in farm.assets
        )
        parts = sum(count * len(components) for components, count in owners)
        places = len(farm.placed_turbines) + len(farm.assets)
        tasks = parts + years * (DAYS_PER_YEAR * (per_day + on_assets) + places / 10)

        # An asset's task stops and starts all that feeds through it.
        effort = tasks + years * DAYS_PER_YEAR * on_assets * _mean_feeders(farm) / 4
        effort *= max(map(_effort_per_task, farm.turbine_types))
        if farm.weather.synthetic is not None:
            effort += years * len(productions_of(farm)) * _TASKS_PER_YEAR_OF_WEATHER
        if farm.forecast_error is not None:
            effort += max(years, _USUAL_RECORD_YEARS) * _TASKS_PER_YEAR_OF_FORECAST
        if farm.is_uncertain:  # its lives are tabled, and then played twice
            lives = _distinct_lives(farm)
            effort += effort + len(lives) * _TASKS_PER_DRAWN_LIFE + _correlated_pairs(farm)
            effort += sum(map(_is_spline, lives)) * _TASKS_PER_DRAWN_SPLINE
        return cls(tasks, effort)


def check_life_tables(farm: Farm) -> None:
    if (pairs := _correlated_pairs(farm)) > MAX_HAZARD_TERMS:
        raise InputError(
            f"With correlation, the turbines have {pairs:,} pairs of components; "
            f"the most is {MAX_HAZARD_TERMS:,}",
            "turbines",
        )
    lives = _distinct_lives(farm)
    uncertain, splines = sum(bool(life.uncertainty) for life in lives), sum(map(_is_spline, lives))
    if uncertain > MAX_UNCERTAIN_LIVES:
        detail = f"{uncertain:,} different lives are uncertain; the most is {MAX_UNCERTAIN_LIVES:,}"
        raise InputError(detail, "turbines")
    most = MAX_DRAWN_SPLINE_LIVES if uncertain else MAX_SPLINE_LIVES
    if splines > most:
        raise InputError(
            f"{splines:,} different lives are lognormal or gamma; the most is {most:,}"
            + (" in a farm with uncertain lives" if uncertain else ""),
            "turbines",
        )


def _distinct_lives(farm: Farm) -> set[Life]:
    return {life for _, life in farm.placed_lives}


def _is_spline(life: Life) -> bool:
    return isinstance(life, LognormalLife | GammaLife)


def _correlated_pairs(farm: Farm) -> int:
    counts = Counter(turbine.type for turbine in farm.placed_turbines)
    correlated = (kind for kind in farm.turbine_types if kind.is_correlated)
    return sum(counts[kind.name] * len(kind.components) ** 2 for kind in correlated)


def _mean_feeders(farm: Farm) -> float:
    """How many turbines and assets feed through an asset, on average."""
    parents = {asset.id: asset.connects_to for asset in farm.assets}
    depths: dict[str | None, int] = {None: 0}
    for name in parents:
        path: list[str] = []
        step: str | None = name
        while step is not None and step not in depths:
            path.append(step)
            step = parents[step]
        depths |= {each: depths[step] + rank for rank, each in enumerate(reversed(path), start=1)}
    behind = sum(depths[turbine.connects_to] for turbine in farm.placed_turbines)
    return (behind + sum(depths.values()) - len(parents)) / max(len(parents), 1)


def _effort_per_task(kind: TurbineType) -> float:
    """Each task goes through the turbine's parts, and with correlation through all their lives."""
    return max(len(kind.components) / (10 if kind.is_correlated else 100), 1.0)


def _services_per_day(services: list[CalendarService], components: list[Component]) -> float:
    return sum((1 + sum(map(each.maintains, components))) / each.every_days for each in services)


def _failures_per_day(components: list[Component], years: int) -> float:
    return sum(_rate_per_day(component, component.life, years) for component in components)


def _own_failures_per_day(farm: Farm, years: int) -> float:
    named = {
        (kind.name, each.name): each for kind in farm.turbine_types for each in kind.components
    }
    return sum(
        _rate_per_day(named[turbine.type, override.name], override.life, years)
        for turbine in farm.placed_turbines
        for override in turbine.components
        if override.life is not None
    )


def _rate_per_day(component: Component, life: Life, years: int) -> float:
    days_apart = life.hazard.characteristic_days
    if kept_days := component.corrective.age_kept * years * DAYS_PER_YEAR:
        days_apart = min(
            days_apart, kept_days / max(float(life.hazard.cumulative(kept_days)), 1e-9)
        )
    return 1 / (days_apart + component.corrective.days)
