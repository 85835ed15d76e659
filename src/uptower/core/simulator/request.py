"""What every request about a farm has, and the limits on its size."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from uptower.core.contract.analysis import SeededRequest
from uptower.core.contract.errors import InputError, Step, require_one_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import WHOLE, Name
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import Farm
from uptower.core.model.farm_turbines import TurbineType
from uptower.core.model.life import Life
from uptower.core.model.policy import FarmPolicy
from uptower.core.model.turbine import Component
from uptower.core.simulator.setup.weather_tables import productions_of

MAX_YEARS = 100
MAX_CURVE_YEARS = 2_000
MAX_HAZARD_TERMS = 2_000_000
MAX_REPLICATION_TASKS = 20_000_000
MAX_TOTAL_TASKS = 2_000_000_000
# A task takes about five events; the rest is room for what the estimate of tasks cannot foresee.
_EVENTS_PER_TASK = 20
# Making a year of weather takes about as long as this many tasks.
_TASKS_PER_YEAR_OF_WEATHER = 200


class FarmRequest(SeededRequest):
    """A request about one farm."""

    farm: Farm | None = None
    """The farm. Give this or `farm_id`."""
    farm_id: Name | None = None
    """The id of a stored farm. The job keeps a copy of it in `farm`."""
    years: Annotated[int, Field(ge=1, le=MAX_YEARS), WHOLE] = 10
    """How many years each replication lasts, from 1 January."""

    @model_validator(mode="after")
    def _check_subject(self) -> Self:
        require_one_of(farm=self.farm, farm_id=self.farm_id)
        return self

    def resolved(self, library: Library) -> Self:
        farm = self.farm or library.get(Farm, self.farm_id or "", "farm_id")
        try:
            farm = farm.resolved(library)
            for index, kind in enumerate(farm.turbine_types):
                kind.require_costs("turbine_types", index)
            self._check_tables(farm, library)
        except InputError as error:
            place = ("farm", *error.location) if self.farm else ("farm_id",)
            raise InputError(error.detail, *place) from error
        request = super().resolved(library).model_copy(update={"farm": farm, "farm_id": None})
        request.check_farm(farm)
        return request

    def check_farm(self, farm: Farm) -> None:
        """Refuse a farm that does not suit this request, whether given or stored."""

    @property
    def resolved_farm(self) -> Farm:
        assert self.farm is not None
        return self.farm

    def check_work(self, policies: Sequence[FarmPolicy], runs: int, *location: Step) -> None:
        """Refuse `runs` replications of the busiest of these policies, if that is too much."""
        tasks = max(self._expected_tasks(policy) for policy in policies)
        if tasks > MAX_REPLICATION_TASKS:
            raise InputError(
                f"One replication would hold about {tasks:.2g} failures and services; "
                f"the most is {MAX_REPLICATION_TASKS:,}",
                "years",
            )
        farm = self.resolved_farm
        effort = tasks * max(map(_effort_per_task, farm.turbine_types))
        if farm.weather.synthetic is not None:
            effort += self.years * len(productions_of(farm)) * _TASKS_PER_YEAR_OF_WEATHER
        if effort * runs > MAX_TOTAL_TASKS:
            raise InputError(
                f"This is as much work as about {effort * runs:.2g} failures and services; "
                f"the most is {MAX_TOTAL_TASKS:,}",
                *location,
            )

    def _expected_tasks(self, policy: FarmPolicy) -> float:
        farm = self.resolved_farm
        counts = Counter(turbine.type for turbine in farm.placed_turbines)
        kinds = {kind.name: kind for kind in farm.turbine_types}
        per_day = 0.0
        for name, count in counts.items():
            components = kinds[name].components
            per_day += count * sum(_failures_per_day(each, each.life) for each in components)
            for service in policy.services:
                tasks = 1 + sum(map(service.maintains, components))
                per_day += count * tasks / service.every_days
        named = {
            (kind.name, each.name): each for kind in kinds.values() for each in kind.components
        }
        per_day += sum(
            _failures_per_day(named[turbine.type, override.name], override.life)
            for turbine in farm.placed_turbines
            for override in turbine.components
            if override.life is not None
        )
        parts = sum(count * len(kinds[name].components) for name, count in counts.items())
        bookkeeping = len(farm.placed_turbines) / 10
        return parts + self.years * (DAYS_PER_YEAR * per_day + bookkeeping)

    def _check_tables(self, farm: Farm, library: Library) -> None:
        recorded = farm.recorded_years(library)
        years = self.years if recorded is None else len(recorded.wind_ms)
        curves = len(productions_of(farm))
        if curves * years > MAX_CURVE_YEARS:
            raise InputError(
                f"{curves} different power curves times {years} years of weather is over "
                f"{MAX_CURVE_YEARS:,}",
                "turbine_types",
            )
        counts = Counter(turbine.type for turbine in farm.placed_turbines)
        terms = sum(
            counts[kind.name] * len(kind.components) ** 2
            for kind in farm.turbine_types
            if kind.is_correlated
        )
        if terms > MAX_HAZARD_TERMS:
            raise InputError(
                f"With correlation, the turbines have {terms:,} pairs of components; "
                f"the most is {MAX_HAZARD_TERMS:,}",
                "turbines",
            )


def max_events(runs: int) -> int:
    """The most events that each of this many replications may take."""
    return _EVENTS_PER_TASK * min(MAX_REPLICATION_TASKS, MAX_TOTAL_TASKS // runs)


def _effort_per_task(kind: TurbineType) -> float:
    """Each task goes through the turbine's parts, and with correlation through all their lives."""
    return max(len(kind.components) / (10 if kind.is_correlated else 100), 1.0)


def _failures_per_day(component: Component, life: Life) -> float:
    return 1 / (life.hazard.characteristic_days + component.corrective.days)
