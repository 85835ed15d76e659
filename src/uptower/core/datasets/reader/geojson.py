"""GeoJSON (RFC 7946), and the `crs` member that GIS programs still write."""

from collections.abc import Iterator, Mapping
from typing import Any

from uptower.core.contract.errors import InputError
from uptower.core.datasets.reader.grid import Grid
from uptower.core.datasets.reader.places import Place, grid_of_places

TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "MultiPoint", "Point")


def grid_of_geojson(document: Mapping[str, Any]) -> Grid:
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list) or not all(isinstance(each, dict) for each in features):
        raise InputError("The GeoJSON's 'features' must be an array of objects", "file")
    places = [place for number, each in enumerate(features, 1) for place in _places(each, number)]
    return grid_of_places(places, _crs(document))


def _places(feature: Mapping[str, Any], number: int) -> Iterator[Place]:
    is_geometry = feature.get("type") in TYPES[2:]
    properties = {} if is_geometry else _object(feature, "properties")
    if "id" in feature and not properties:
        properties = {"id": feature["id"]}
    elif "id" in feature:
        properties = {"feature id": feature["id"], **properties}
    points = list(_points(feature if is_geometry else _object(feature, "geometry")))
    for point in points:
        if not isinstance(point, list) or len(point) < 2:
            raise InputError(f"Feature {number} has a point without two coordinates", "file")
        # One name cannot serve several turbines.
        yield Place(properties if len(points) == 1 else {}, point[:2])
    if not points:
        yield Place(properties, None)


def _points(geometry: Mapping[str, Any]) -> Iterator[object]:
    parts = (
        geometry.get("geometries") if geometry.get("type") == "GeometryCollection" else [geometry]
    )
    for part in parts if isinstance(parts, list) else ():
        match part:
            case {"type": "Point", "coordinates": point}:
                yield point
            case {"type": "MultiPoint", "coordinates": list(points)}:
                yield from points


def _crs(document: Mapping[str, Any]) -> str | None:
    properties = _object(_object(document, "crs"), "properties")
    if "code" in properties:
        return f"EPSG:{properties['code']}"
    return str(properties["name"]) if "name" in properties else None


def _object(parent: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    child = parent.get(name)
    return child if isinstance(child, dict) else {}
