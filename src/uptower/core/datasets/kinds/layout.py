"""A table as the places of turbines."""

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import quoted
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.kinds.layout_extras import (
    COMMISSIONED,
    RATED_POWER,
    read_commissioning,
    read_rated_power,
)
from uptower.core.datasets.kinds.structures import leave_out_structures
from uptower.core.datasets.layout import Layout, project_around
from uptower.core.datasets.limits import MAX_TURBINES
from uptower.core.datasets.reader.angles import read_degrees
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import blanked, read_numbers, read_quantity
from uptower.core.datasets.reader.reference_systems import (
    is_in_degrees,
    is_true_to_scale,
    reference_system,
    to_degrees,
)
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import read_names, read_text, require_names
from uptower.core.datasets.reader.units import LENGTH
from uptower.core.numerics.arrays import Flags, Floats

_GRID = "(?:utm[0-9]*[ns]?|etrs89|osgb|bng|pos|position|coord|coordinate|koordinate|turbine)?"
_COORDINATE = "[ck]oord(?:inat[ea]?|inada|enadas?|onnees?)?"

_Axes = tuple[SourceColumn, SourceColumn]

TURBINE = Role(
    "turbine",
    f"{words.TURBINE_NAMES} id name|nombre|nom|navn|naam|namn|nome|nazwa|名称 title "
    f"label|bezeichnung {words.ASSET_NAMES} {words.ID} "
    "(?:anzeige|display)?name(?:einheit|anlage)?|(?:anlagen|wea)bezeichnung "
    "(?:einheit)?mastrnummer(?:einheit)?|gsrn|caseid|verkid|featureid",
)
X = Role(
    "x",
    f"{_GRID}x{_GRID} {_GRID}(?:eastings?|east){_GRID}|rechtswert|ostwert|utme "
    f"{_GRID}(?:x|e|ost|este|est)(?:wert)?{_COORDINATE}.*|{_COORDINATE}{_GRID}(?:x|ost|este|est).*"
    "|.*(?:easting|rechtswert|ostwert).*|pointx|(?:utm|gk)[0-9]*ost|x(?:lambert|l93).*",
    LENGTH,
)
Y = Role(
    "y",
    f"{_GRID}y{_GRID} {_GRID}(?:northings?|north){_GRID}|hochwert|nordwert|utmn "
    f"{_GRID}(?:y|n|nord|norte)(?:wert)?{_COORDINATE}.*|{_COORDINATE}{_GRID}(?:y|nord|norte).*"
    "|.*(?:northing|hochwert|nordwert).*|pointy|(?:utm|gk)[0-9]*nord|y(?:lambert|l93).*",
    LENGTH,
)
LATITUDE = Role(
    "latitude",
    "(?:turbine|gps|y)?lat(?:itude?|itudine)? breitengrad|breite|breddegrad|纬度|широта "
    ".*(?:latitud|breitengrad|breddegrad|breedtegraad|geo(?:gr[a-z]*)?breite|纬度|緯度|위도).*|enlem",
)
LONGITUDE = Role(
    "longitude",
    "(?:turbine|gps|x)?(?:lon|lng|long(?:itude?|itudine)?) langengrad|laengengrad|lange|laengdegrad"
    "|经度|долгота .*(?:longitud|lae?ngengrad|laengdegrad|lengtegraad|geo(?:gr[a-z]*)?lae?nge|经度"
    "|経度|경도).*|boylam",
)
CATEGORY = Role("category", "(?:asset|structure|object)?(?:type|typ|tipo|kind|category)")
TYPE = Role(
    "type",
    f"{words.TURBINE_WORD}(?:type|typ|model) (?:model|modell|modelo|modele)(?:name)? subassembly "
    "typenbezeichnung|typebetegnelse|tmodel|modello|机型|型号",
)
ROLES = (TURBINE, words.FARM, X, Y, LATITUDE, LONGITUDE, CATEGORY, TYPE, RATED_POWER, COMMISSIONED)

_JUST_TURBINE = r"(?i)^(?:(?:wind ?)?turbine|wtg|wea)$"
_FARTHEST_M = 1e8
_FAR_FROM_FARM_M = 200_000


def interpret(table: SourceTable) -> Layout:
    id_column = table.find(TURBINE)
    types = _types_of_turbines(table, id_column)
    if table.kept.sum() > MAX_TURBINES:
        raise InputError(f"The layout has more than the limit of {MAX_TURBINES:,} turbines", "file")
    east, north, in_degrees = _places(table)
    ids = _ids(table, id_column, east, north)
    power_kw = table.attempt(RATED_POWER, read_rated_power)
    commissioned_at = table.attempt(COMMISSIONED, read_commissioning)
    table.require_rows()
    kept = table.kept
    origin = _centre(north[kept], east[kept]) if in_degrees else None
    x_m, y_m = (
        project_around(*origin, north[kept], east[kept]) if origin else (east[kept], north[kept])
    )
    _warn_of_odd_places(table, x_m, y_m)
    types = types.filter(pl.Series(kept))
    if 0 < types.null_count() < len(types):
        table.warn("Only some turbines have a model, so the models were not used.")
    return Layout(
        ids.filter(pl.Series(kept)).to_list(),
        x_m,
        y_m,
        None if types.has_nulls() else types.to_list(),
        origin_latitude=origin[0] if origin else None,
        origin_longitude=origin[1] if origin else None,
        rated_power_kw=_of_kept(power_kw, kept),
        commissioned_at=_of_kept(commissioned_at, kept),
    )


def _of_kept(values: np.ndarray | None, kept: Flags) -> np.ndarray | None:
    return None if values is None or np.isnan(values[kept]).all() else values[kept]


def _types_of_turbines(table: SourceTable, id_column: SourceColumn | None) -> pl.Series:
    """Each row's model, once substations and the like are left out."""
    type_column, category_column = table.find(TYPE), table.find(CATEGORY)
    ids = read_text(table, id_column)
    leave_out_structures(table, ids, category_column, table.is_named(CATEGORY))
    table.require_rows()
    types = read_names(table, type_column or category_column).str.replace(r"(.)\.ya?ml$", "$1")
    return blanked(types, types.str.contains(_JUST_TURBINE))


def _places(table: SourceTable) -> tuple[Floats, Floats, bool]:
    """East and north, and whether they are degrees rather than metres."""
    latitudes = [column for column in table.candidates(LATITUDE) if not table.is_blank(column)]
    has_x, has_y = bool(table.candidates(X)), bool(table.candidates(Y))
    by_x = has_x and (table.is_named(X) or (table.options.crs and not table.is_named(LATITUDE)))
    if latitudes and table.candidates(LONGITUDE) and not by_x:
        columns = table.require(LONGITUDE, "longitudes"), table.require(LATITUDE, "latitudes")
        if table.options.crs and not is_in_degrees(table.options.crs):
            return _in_reference_system(table, columns, table.options.crs)
        return _degrees(table, columns)
    if latitudes and not has_x:
        raise table.lacking(Need(LONGITUDE, "the longitudes"))
    if not (has_x and has_y):
        otherwise = ", or latitude_column and longitude_column"
        raise table.lacking(
            not has_x and Need(X, "the distances to the east", otherwise * has_y),
            not has_y and Need(Y, "the distances to the north", otherwise),
        )
    columns = table.require(X, "x"), table.require(Y, "y")
    crs = table.options.crs or table.crs
    return _in_reference_system(table, columns, crs) if crs else _metres(table, columns)


def _degrees(table: SourceTable, columns: _Axes) -> tuple[Floats, Floats, bool]:
    north = read_degrees(table, columns[1], "NS")
    return read_degrees(table, columns[0], "EW"), north, True


def _metres(table: SourceTable, columns: _Axes) -> tuple[Floats, Floats, bool]:
    east, north = (read_quantity(table, column, LENGTH) for column in columns)
    for column, metres in zip(columns, (east, north), strict=True):
        table.reject(~(np.abs(metres) < _FARTHEST_M), column, "is no place on Earth")
    table.require_rows()
    extent = max(np.ptp(east[table.kept]), np.ptp(north[table.kept]))
    if 0 < extent < (5 if columns[0].unit(LENGTH) else 50) and not table.options.length_unit:
        raise InputError(
            f"In metres, all turbines would stand within {extent:.3g} m. Set longitude_column and "
            "latitude_column if x and y are degrees, or else length_unit",
            "length_unit",
        )
    return east, north, False


def _in_reference_system(
    table: SourceTable, columns: _Axes, crs: str
) -> tuple[Floats, Floats, bool]:
    """Where x and y are metres on the ground they stay, so that ports can be given beside them."""
    system = reference_system(crs)
    if system is None:
        unknown = f"The crs {quoted(crs)} is not known, or names a file"
        if table.options.crs:
            raise InputError(f"{unknown}. Set crs to a code such as EPSG:25832", "crs")
        table.warn(f"{unknown}, so x and y were read as distances on the ground.")
        return _metres(table, columns)
    if is_in_degrees(crs):
        return _degrees(table, columns)
    x, y = (read_numbers(table, column) for column in columns)
    longitudes, latitudes = to_degrees(system, x, y)
    table.reject(~np.isfinite(longitudes + latitudes), columns[0], "is no place in that crs", "crs")
    table.require_rows()
    if is_true_to_scale(system, float(np.median(x[table.kept])), float(np.median(y[table.kept]))):
        table.units.update(dict.fromkeys(columns, "m"))
        return x, y, False
    table.warn(
        f"In the crs {quoted(crs)}, x and y are not metres on the ground. They were projected "
        "again, around the middle of the farm."
    )
    return longitudes, latitudes, True


def _ids(table: SourceTable, column: SourceColumn | None, east: Floats, north: Floats) -> pl.Series:
    if column is None or table.is_blank(column):
        table.warn("The turbines have no names, and were called T1, T2 and so on in their order.")
        return "T" + pl.Series(np.cumsum(table.kept)).cast(pl.String)
    ids = words.apart_by_farm(table, require_names(table, column))
    rows = pl.DataFrame({"kept": table.kept, "id": ids, "east": east, "north": north})
    seen = rows.select(
        row=~pl.struct(pl.all()).is_first_distinct(),
        id=~pl.struct("kept", "id").is_first_distinct(),
    )
    table.leave_out(seen["row"].to_numpy(), "a repeat of an earlier turbine")
    table.reject(seen["id"].to_numpy(), column, "also names a turbine in another place")
    return ids


def _centre(latitudes: Floats, longitudes: Floats) -> tuple[float, float]:
    """By medians, so that one mistyped place does not bend the plane for the others."""
    # Measured from one turbine, a farm across the date line stays in one piece.
    from_first = (longitudes - longitudes[0] + 180) % 360 - 180
    longitude = (longitudes[0] + np.median(from_first) + 180) % 360 - 180
    return round(float(np.median(latitudes)), 6), round(float(longitude), 6)


def _warn_of_odd_places(table: SourceTable, x_m: Floats, y_m: Floats) -> None:
    far, shared = np.zeros((2, len(table.kept)), dtype=bool)
    far[table.kept] = np.hypot(x_m - np.median(x_m), y_m - np.median(y_m)) > _FAR_FROM_FARM_M
    shared[table.kept] = pl.DataFrame({"x": x_m, "y": y_m}).is_duplicated().to_numpy()
    table.warn_of(far, "Check {rows}: the place is more than 200 km from the middle of the farm.")
    table.warn_of(shared, "The turbines in {rows} share their place with another.")
