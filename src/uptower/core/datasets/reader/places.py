"""Points on a map, each with its properties, as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.datasets.limits import require_shape
from uptower.core.datasets.reader.grid import Grid, cell_text, frame_of
from uptower.core.datasets.reader.reference_systems import is_in_degrees


@dataclass(frozen=True)
class Place:
    properties: Mapping[str, object]
    point: Sequence[object] | None
    """East, then north. None for a line, an area or anything else."""


def coordinate_columns(crs: str | None) -> dict[str, str]:
    """The roles of east and north, and the names that their columns get."""
    if crs and is_in_degrees(crs):
        return {"longitude": "longitude", "latitude": "latitude"}
    return {"x": "x (m)", "y": "y (m)"} if crs is None else {"x": "x", "y": "y"}


def grid_of_places(places: Sequence[Place], crs: str | None) -> Grid:
    """With no `crs`, the points are degrees on WGS 84."""
    if not any(place.point for place in places):
        raise InputError("The file holds no points; lines, areas and links are not read", "file")
    names: dict[str, object] = {}
    for place in places:
        names.update(place.properties)
        require_shape(len(places), len(names))
    axes = coordinate_columns(crs) if crs else {"longitude": "longitude", "latitude": "latitude"}
    rows = (
        [_plain(value) for value in (*(point or (None, None)), *map(properties.get, names))]
        for properties, point in ((place.properties, place.point) for place in places)
    )
    return Grid(
        [*axes.values(), *names],
        frame_of(rows, len(names) + 2),
        not_data={"no point, but a line or an area": np.array([not p.point for p in places])},
        assigned={role: position for position, role in enumerate(axes)},
        crs=crs,
    )


def _plain(value: object) -> str:
    return "" if isinstance(value, dict | list) else cell_text(value)
