"""Where the stops and the base are: on a flat map, on the globe, or in a layout."""

from collections.abc import Sequence
from typing import Annotated, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, Step, require_known
from uptower.core.contract.schema import Hours, Input, Money, Name
from uptower.core.datasets.layout import Layout, project_around
from uptower.core.numerics.arrays import Floats

Coordinate = Annotated[float, Field(ge=-1e9, le=1e9)]


class RoutePlace(Input):
    """A place on a flat map, or on the globe. With `distances_m` it needs no coordinates."""

    x_m: Coordinate | None = None
    """Metres east."""
    y_m: Coordinate | None = None
    """Metres north."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84), in place of `y_m`."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east, in place of `x_m`."""

    @model_validator(mode="after")
    def _check_degrees(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise InputError("Give both latitude and longitude, or neither", missing)
        if self.is_on_globe and (self.x_m, self.y_m) != (None, None):
            raise InputError("Give x_m and y_m, or latitude and longitude, not both", "latitude")
        return self

    @property
    def is_on_globe(self) -> bool:
        return self.latitude is not None

    @property
    def is_blank(self) -> bool:
        return (self.x_m, self.y_m, self.latitude) == (None, None, None)

    def at(self, x_m: float, y_m: float) -> Self:
        return self.model_copy(update={"x_m": x_m, "y_m": y_m, "latitude": None, "longitude": None})


class RouteStop(RoutePlace):
    """A stopped turbine."""

    id: Name
    """A name that no other stop has. With a layout or farm, the id of one of its turbines."""
    repair_hours: Hours = 0.0
    """Hours for which a crew stays."""
    loss_per_hour: Money = 0.0
    """What it loses each hour until its repair ends, in money or in energy."""


class RouteLayout(Input):
    """A layout dataset that says where the stops are."""

    dataset_id: Name
    """The id of a layout dataset."""


PlaceT = TypeVar("PlaceT", bound=RoutePlace)


def stops_in(layout: Layout, stops: Sequence[RouteStop]) -> list[RouteStop]:
    """Those that have no coordinates of their own get those of the turbine with their id."""
    points = zip(layout.x_m.tolist(), layout.y_m.tolist(), strict=True)
    known = dict(zip(layout.ids, points, strict=True))
    placed = []
    for index, stop in enumerate(stops):
        if stop.is_blank:
            require_known(stop.id, known, "turbine", "stops", index, "id")
            stop = stop.at(*known[stop.id])
        placed.append(on_plane_of(layout, stop, "stops", index))
    return placed


def on_plane_of(layout: Layout, place: PlaceT, *location: Step) -> PlaceT:
    if place.latitude is None or place.longitude is None:
        return place
    point = layout.project(place.latitude, place.longitude)
    if point is None:
        detail = "The turbines' places are in metres, so give x_m and y_m here too"
        raise InputError(detail, *location, "latitude")
    return place.at(*point)


def points_m(places: Sequence[RoutePlace]) -> Floats | None:
    """Rows of x and y; None unless all places have coordinates of one kind.

    Degrees go on the plane that keeps distances and bearings from the first place.
    """
    if all(place.is_on_globe for place in places):
        north, east = np.array([(each.latitude, each.longitude) for each in places], float).T
        return np.column_stack(project_around(float(north[0]), float(east[0]), north, east))
    points = np.array([(place.x_m, place.y_m) for place in places], dtype=float)
    return None if np.isnan(points).any() else points
