"""How a farm is maintained."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, Step, require_known, require_unique
from uptower.core.contract.schema import Input, Name
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import MAX_VEHICLES, Farm
from uptower.core.model.logistics import CharterRequests, TechnicianCount, Vehicle, VehicleCount
from uptower.core.model.turbine import MAX_COMPONENTS, Component
from uptower.core.model.work import Work

MAX_SERVICES = 20
MAX_THRESHOLD = 0.9999

Threshold = Annotated[float, Field(ge=0, le=MAX_THRESHOLD)]


class ServiceSeason(Input):
    """The part of each year into which the year's services are gathered."""

    start_day: float = Field(ge=0, le=DAYS_PER_YEAR)
    """When it begins, in days after 1 January."""
    days: float = Field(ge=1, le=DAYS_PER_YEAR)
    """How many days it lasts. Turbines fall due evenly over it; late work runs on after it."""


class CalendarService(Input):
    """Work that every turbine gets at a fixed interval."""

    name: Name
    """A name that no other service of the policy has."""
    every_days: float = Field(ge=1, le=36_500)
    """The interval, in calendar days. Turbines fall due evenly over each, the first included."""
    work: Work
    """The service itself, on one turbine."""
    season: ServiceSeason | None = None
    """When in the year services fall due. By default, all year."""
    components: list[Name] | None = Field(default=None, max_length=MAX_COMPONENTS)
    """The components that it maintains: each by its own `preventive` work if it has that, and
    otherwise by `work`. By default, all that have `preventive`."""

    @model_validator(mode="after")
    def _check_cost(self) -> Self:
        if self.work.cost is None:
            raise InputError(
                "A service has no one reliability at which to read a cost_curve; give it a cost",
                "work",
                "cost_curve",
            )
        return self

    def maintains(self, component: Component) -> bool:
        if self.components is None:
            return component.preventive is not None
        return component.name in self.components


class ReliabilityThresholds(Input):
    """Grouping maintenance (Dui 2023): limits on a component's reliability at its virtual age."""

    join_below: Threshold = 0.6
    """Under this, a component gets its `preventive` work when its turbine is visited (X_P)."""
    call_below: Threshold = 0.3
    """Under this, a component calls a visit without waiting to fail (X_C)."""
    replace_below: Threshold = 0.2
    """Under this, a component is replaced rather than repaired (X_D)."""
    joining: Literal["non_critical", "all"] = "non_critical"
    """Which components may join a visit."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if not self.replace_below <= self.call_below <= self.join_below:
            raise InputError(
                "The thresholds are out of order: they need replace_below <= call_below <= "
                f"join_below, and are {self.replace_below:g}, {self.call_below:g} and "
                f"{self.join_below:g}",
                "call_below",
            )
        return self


class VehicleOverride(Input):
    """How a policy changes one of the farm's vehicles."""

    name: Name
    """The vehicle's name."""
    count: VehicleCount | None = None
    """How many there are. By default, as in the farm."""
    charter_requests: CharterRequests | None = None
    """How many pieces of work must be open before it is chartered. By default, as in the farm."""

    def applied_to(self, vehicle: Vehicle) -> Vehicle:
        count, charter = vehicle.count if self.count is None else self.count, vehicle.charter
        if charter is not None and self.charter_requests is not None:
            charter = charter.model_copy(update={"requests": self.charter_requests})
        return vehicle.model_copy(update={"count": count, "charter": charter})


class FarmPolicy(Input):
    """A way to maintain the farm. With only a name, it repairs on failure and does nothing else."""

    name: Name = "repair on failure"
    """A name that no other policy of the request has."""
    services: list[CalendarService] = Field(default_factory=list, max_length=MAX_SERVICES)
    """Services by the calendar."""
    thresholds: ReliabilityThresholds | None = None
    """Maintenance by reliability. By default, none."""
    repair_or_replace: Literal["cost_per_life", "repair", "replace", "rim_vc"] = "cost_per_life"
    """How to choose where a component has `repair`: by the least cost, lost production included,
    for the expected life gained; always the same way; or by Dui's RIM-VC index."""
    order: Literal["as_failed", "route"] = "as_failed"
    """The order in which equally urgent work is done: oldest first, or along a short route."""
    technicians: TechnicianCount | None = None
    """How many technicians there are. By default, as in the farm."""
    vehicles: list[VehicleOverride] = Field(default_factory=list, max_length=MAX_VEHICLES)
    """Changes to the farm's vehicles."""

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        require_unique((service.name for service in self.services), "services")
        require_unique((vehicle.name for vehicle in self.vehicles), "vehicles")
        return self

    def technician_count(self, farm: Farm) -> int:
        return farm.technicians.count if self.technicians is None else self.technicians

    def vehicles_of(self, farm: Farm) -> list[Vehicle]:
        overrides = {override.name: override for override in self.vehicles}
        return [
            overrides[vehicle.name].applied_to(vehicle) if vehicle.name in overrides else vehicle
            for vehicle in farm.vehicles
        ]

    def check(self, farm: Farm, *location: Step) -> None:
        """Refuse a policy that this resolved farm cannot follow."""
        vehicles = {vehicle.name: vehicle for vehicle in farm.vehicles}
        for index, override in enumerate(self.vehicles):
            place = (*location, "vehicles", index)
            require_known(override.name, vehicles, "vehicle", *place, "name")
            if override.charter_requests is not None and vehicles[override.name].charter is None:
                raise InputError(f"'{override.name}' has no charter", *place, "charter_requests")
        components = {name for kind in farm.turbine_types for name in kind.names}
        for index, service in enumerate(self.services):
            place = (*location, "services", index)
            farm.check_work(service.work, service.name, self.technician_count(farm), *place, "work")
            farm.check_reach(farm.vehicle_of(service.work), farm.placed_turbines, *place, "work")
            for position, name in enumerate(service.components or []):
                require_known(name, components, "component", *place, "components", position)
        if self.technicians is not None and self.technicians < farm.largest_team:
            raise InputError(
                f"Some of the farm's work needs {farm.largest_team} technicians, but "
                f"'{self.name}' has only {self.technicians}",
                *location,
                "technicians",
            )
