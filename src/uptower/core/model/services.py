"""Work that is done by the calendar."""

from collections.abc import Collection
from typing import Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, Step, require_known
from uptower.core.contract.schema import Input, Name
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import MAX_COMPONENTS, Component
from uptower.core.model.work import Work

MAX_SERVICES = 20
MAX_OWN_SERVICES = 100


class ServiceSeason(Input):
    """The part of each year into which the year's services are gathered."""

    start_day: float = Field(ge=0, le=DAYS_PER_YEAR)
    """When it begins, in days after 1 January."""
    days: float = Field(ge=1, le=DAYS_PER_YEAR)
    """How many days it lasts. Turbines fall due evenly over it; late work runs on after it."""


class CalendarService(Input):
    """Work that each turbine, or an asset, gets at a fixed interval."""

    name: Name
    """A name that no other service in its list has."""
    every_days: float = Field(ge=1, le=36_500)
    """The interval, in calendar days. Turbines fall due evenly over each, the first included,
    unless `first_after_days` is given."""
    work: Work
    """The service itself, on one turbine or asset."""
    first_after_days: float | None = Field(default=None, ge=0, le=36_500)
    """The day on which all turbines first fall due together, and so again after every interval.
    By default they take turns from the start."""
    season: ServiceSeason | None = None
    """When in the year services fall due. By default, all year."""
    components: list[Name] | None = Field(default=None, max_length=MAX_COMPONENTS)
    """The components that it maintains: each by its own `preventive` work if it has that, and
    otherwise by `work`. By default, all that have `preventive`."""

    @model_validator(mode="after")
    def _check_work(self) -> Self:
        if self.work.cost is None:
            raise InputError(
                "A service has no one reliability at which to read a cost_curve; give it a cost",
                "work",
                "cost_curve",
            )
        if self.work.also_renews:
            raise InputError("A service names what it renews in components", "work", "also_renews")
        return self

    def maintains(self, component: Component) -> bool:
        if self.components is None:
            return component.preventive is not None
        return component.name in self.components

    def check_components(self, known: Collection[str], *location: Step) -> None:
        for position, name in enumerate(self.components or []):
            require_known(name, known, "component", *location, "components", position)
