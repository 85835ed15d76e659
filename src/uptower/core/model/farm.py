"""The one description of a farm that feeds its analyses."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import ClassVar, Self

from pydantic import Field, ValidationError, model_validator

from uptower.core.contract.errors import (
    InputError,
    Step,
    require_known,
    require_one_of,
    require_unique,
)
from uptower.core.contract.library import Library
from uptower.core.contract.schema import Input, Name
from uptower.core.datasets.layout import Layout
from uptower.core.datasets.weather import Weather
from uptower.core.model.farm_turbines import FarmLayout, FarmTurbine, TurbineType
from uptower.core.model.logistics import FarmBase, Technicians, Vehicle
from uptower.core.model.recorded_weather import RecordedYears, whole_years
from uptower.core.model.weather import FarmWeather
from uptower.core.model.work import Work

MAX_TURBINES = 5_000
MAX_TURBINE_TYPES = 100
MAX_VEHICLES = 20
MAX_FARM_COMPONENTS = 200_000


class Farm(Input):
    """Turbines, their weather, and the people and vehicles that keep them running."""

    noun: ClassVar[str] = "farm"

    name: Name = "farm"
    """What to call it."""
    turbine_types: list[TurbineType] = Field(min_length=1, max_length=MAX_TURBINE_TYPES)
    """The kinds of turbine that it has."""
    turbines: list[FarmTurbine] | None = Field(default=None, min_length=1, max_length=MAX_TURBINES)
    """Its turbines. Give these or `layout`."""
    layout: FarmLayout | None = None
    """A dataset that gives the turbines. A job or stored farm keeps a copy in `turbines`."""
    base: FarmBase | None = None
    """The port or depot. By default, the centre of the farm."""
    price_per_mwh: float = Field(ge=0, le=1e12)
    """What each MWh of lost production costs."""
    weather: FarmWeather
    """Its wind and waves."""
    technicians: Technicians
    """Its people."""
    vehicles: list[Vehicle] = Field(min_length=1, max_length=MAX_VEHICLES)
    """Its vehicles. Work that names none takes the first."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_one_of(turbines=self.turbines, layout=self.layout)
        require_unique((kind.name for kind in self.turbine_types), "turbine_types")
        require_unique((vehicle.name for vehicle in self.vehicles), "vehicles")
        for type_index, kind in enumerate(self.turbine_types):
            for index, component in enumerate(kind.components):
                for field, work in component.works().items():
                    place = ("turbine_types", type_index, "components", index, field)
                    self.check_work(work, component.name, self.technicians.count, *place)
        if self.weather.synthetic is not None and self.weather.synthetic.mean_wave_m is None:
            self._refuse_wave_limits("the synthetic weather has no mean_wave_m")
        if self.turbines is not None:
            self._check_turbines()
        return self

    def resolved(self, library: Library) -> Self:
        """This farm with its layout copied in, once it has been checked against its datasets."""
        self.recorded_years(library)
        if self.layout is None:
            return self
        layout = library.get(Layout, self.layout.dataset_id, "layout", "dataset_id")
        turbines = self._turbines_of(layout, self.layout.type)
        farm = self.model_copy(
            update={"turbines": turbines, "layout": None, "base": self._base_on(layout)}
        )
        farm._check_turbines()
        return farm

    def recorded_years(self, library: Library) -> RecordedYears | None:
        """The usable years of its weather dataset, if it has one."""
        if self.weather.dataset_id is None:
            return None
        weather = library.get(Weather, self.weather.dataset_id, "weather", "dataset_id")
        if weather.wave_m is None:
            self._refuse_wave_limits("the weather dataset has no waves")
        return whole_years(weather, self.needs_waves, "weather", "dataset_id")

    @property
    def placed_turbines(self) -> list[FarmTurbine]:
        assert self.turbines is not None
        return self.turbines

    @property
    def needs_waves(self) -> bool:
        return any(vehicle.max_wave_m is not None for vehicle in self.vehicles)

    @property
    def largest_team(self) -> int:
        return max(work.technicians for kind in self.turbine_types for work in _works_of(kind))

    def vehicle_of(self, work: Work) -> Vehicle:
        return next(vehicle for vehicle in self.vehicles if work.vehicle in (None, vehicle.name))

    def station_m(self, on_site: bool) -> tuple[float, float]:
        """Where a vehicle waits: the centre of the farm, or the base."""
        if on_site or self.base is None:
            turbines = self.placed_turbines
            return fmean(each.x_m for each in turbines), fmean(each.y_m for each in turbines)
        assert self.base.x_m is not None
        assert self.base.y_m is not None
        return self.base.x_m, self.base.y_m

    def check_work(self, work: Work, subject: str, technicians: int, *location: Step) -> None:
        """Refuse work for which there is no vehicle, or not enough people or seats."""
        if work.vehicle is not None:
            names = [vehicle.name for vehicle in self.vehicles]
            require_known(work.vehicle, names, "vehicle", *location, "vehicle")
        vehicle = self.vehicle_of(work)
        need = f"The work on '{subject}' needs {work.technicians} technicians"
        if work.technicians > technicians:
            raise InputError(f"{need}, but there are only {technicians}", *location, "technicians")
        if vehicle.seats is not None and work.technicians > vehicle.seats:
            raise InputError(
                f"{need}, but '{vehicle.name}' has only {vehicle.seats} seats",
                *location,
                "technicians",
            )

    def check_reach(
        self, vehicle: Vehicle, turbines: Sequence[FarmTurbine], *location: Step
    ) -> None:
        """Refuse a vehicle whose shift leaves no time to work on the farthest of `turbines`."""
        if vehicle.shift_hours == 24 or not turbines:
            return
        station = self.station_m(vehicle.stays_on_site)
        distance_m, farthest = max(
            (math.dist(station, (turbine.x_m, turbine.y_m)), turbine.id) for turbine in turbines
        )
        round_trip_hours = 2 * (vehicle.travel_hours(distance_m) + vehicle.transfer_hours)
        if round_trip_hours >= vehicle.shift_hours:
            raise InputError(
                f"The shift of '{vehicle.name}' is too short: it lasts {vehicle.shift_hours:g} "
                f"hours, and the way to turbine '{farthest}' and back takes {round_trip_hours:.3g}",
                *location,
            )

    def _check_turbines(self) -> None:
        turbines = self.placed_turbines
        require_unique((turbine.id for turbine in turbines), "turbines", "id")
        if self.base is not None and self.base.latitude is not None:
            raise InputError(
                "A base by latitude needs a layout dataset with latitudes; give x_m and y_m", "base"
            )
        components = {kind.name: set(kind.names) for kind in self.turbine_types}
        for index, turbine in enumerate(turbines):
            require_known(turbine.type, components, "turbine type", "turbines", index, "type")
            for position, override in enumerate(turbine.components):
                place = ("turbines", index, "components", position, "name")
                require_known(override.name, components[turbine.type], "component", *place)
        if sum(len(components[turbine.type]) for turbine in turbines) > MAX_FARM_COMPONENTS:
            raise InputError(
                f"The turbines have over {MAX_FARM_COMPONENTS:,} components in all", "turbines"
            )
        needs = {
            kind.name: {self.vehicle_of(work).name for work in _works_of(kind)}
            for kind in self.turbine_types
        }
        for index, vehicle in enumerate(self.vehicles):
            served = [turbine for turbine in turbines if vehicle.name in needs[turbine.type]]
            self.check_reach(vehicle, served, "vehicles", index, "shift")

    def _refuse_wave_limits(self, reason: str) -> None:
        for index, vehicle in enumerate(self.vehicles):
            if vehicle.max_wave_m is not None:
                detail = f"'{vehicle.name}' has a wave limit, but {reason}"
                raise InputError(detail, "vehicles", index, "max_wave_m")

    def _turbines_of(self, layout: Layout, type_name: str | None) -> list[FarmTurbine]:
        if not 0 < len(layout.ids) <= MAX_TURBINES:
            raise InputError(f"A farm has from 1 to {MAX_TURBINES:,} turbines", "layout")
        known = [kind.name for kind in self.turbine_types]
        if type_name is None and len(known) == 1:
            type_name = known[0]
        types = layout.types if type_name is None else [type_name] * len(layout.ids)
        if types is None:
            raise InputError("The layout dataset names no types; give one", "layout", "type")
        for name in dict.fromkeys(types):
            require_known(name, known, "turbine type", "layout", "type")
        rows = zip(layout.ids, types, layout.x_m.tolist(), layout.y_m.tolist(), strict=True)
        try:
            return [FarmTurbine(id=name, type=kind, x_m=x, y_m=y) for name, kind, x, y in rows]
        except ValidationError as error:
            first = error.errors()[0]
            detail = f"A turbine of the layout has an unusable {first['loc'][0]}: {first['msg']}"
            raise InputError(detail, "layout", "dataset_id") from error

    def _base_on(self, layout: Layout) -> FarmBase | None:
        if self.base is None or self.base.latitude is None or self.base.longitude is None:
            return self.base
        place = layout.project(self.base.latitude, self.base.longitude)
        return self.base if place is None else FarmBase(x_m=place[0], y_m=place[1])


def _works_of(kind: TurbineType) -> list[Work]:
    return [work for component in kind.components for work in component.works().values()]
