"""A table as the places of turbines."""

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.layout import Layout, project_around
from uptower.core.datasets.limits import MAX_TURBINES
from uptower.core.datasets.reader.angles import read_degrees
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import blanked, flags, read_quantity
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import read_names, read_text, require_names
from uptower.core.datasets.reader.units import LENGTH
from uptower.core.numerics.arrays import Floats

_GRID = "(?:utm[0-9]*[ns]?|etrs89|osgb|bng|pos|position|coord|coordinate|koordinate|turbine)?"

TURBINE = Role(
    "turbine",
    f"{words.TURBINE_NAMES} id name|nombre|nom|navn|naam title label|bezeichnung "
    f"{words.ASSET_NAMES} {words.ID}",
)
X = Role("x", f"{_GRID}x{_GRID} {_GRID}(?:eastings?|east){_GRID}|rechtswert|ostwert|utme", LENGTH)
Y = Role("y", f"{_GRID}y{_GRID} {_GRID}(?:northings?|north){_GRID}|hochwert|nordwert|utmn", LENGTH)
LATITUDE = Role(
    "latitude", "(?:turbine|gps|y)?lat(?:itude?|itudine)? breitengrad|breite|breddegrad|纬度|широта"
)
LONGITUDE = Role(
    "longitude",
    "(?:turbine|gps|x)?(?:lon|lng|long(?:itude?|itudine)?) langengrad|laengengrad|lange|laengdegrad"
    "|经度|долгота",
)
CATEGORY = Role("category", "(?:asset|structure|object)?(?:type|typ|tipo|kind|category)")
TYPE = Role(
    "type",
    f"{words.TURBINE_WORD}(?:type|typ|model) (?:model|modell|modelo|modele)(?:name)? subassembly",
)
ROLES = (TURBINE, words.FARM, X, Y, LATITUDE, LONGITUDE, CATEGORY, TYPE)

_SUBSTATION = Role("category", "substationid")
_NO_TURBINE = (
    r"(?i)sub.?station|umspann|subestaci|electroly[sz]er|lidar|met.?(?:mast|tower)|messmast"
    r"|(?:^|[^a-z])(?:oss|osp|mast|port|harbou?r|buoy|platform)(?:$|[^a-z])"
)
_NO_TURBINE_NAME = r"(?i)^(?:(?:offshore )?sub.?station|oss|osp|met.?mast)[ _-]?[0-9]*$"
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
        *(origin or (None, None)),
    )


def _types_of_turbines(table: SourceTable, id_column: SourceColumn | None) -> pl.Series:
    """Each row's model, once substations and the like are left out."""
    type_column, category_column = table.find(TYPE), table.find(CATEGORY)
    ids, categories = read_text(table, id_column), read_text(table, category_column)
    other = flags(categories.str.contains(_NO_TURBINE))
    if not table.is_named(CATEGORY):
        other = other | flags(ids.str.contains(_NO_TURBINE_NAME))
        # WOMBAT marks a substation by naming it as its own substation.
        for column in table.free_columns():
            if _SUBSTATION.rank(column) is not None:
                other = other | flags(ids == read_text(table, column))
    table.leave_out(other, "a substation or other structure, not a turbine")
    table.require_rows()
    types = read_names(table, type_column or category_column).str.replace(r"(.)\.ya?ml$", "$1")
    return blanked(types, types.str.contains(_JUST_TURBINE))


def _places(table: SourceTable) -> tuple[Floats, Floats, bool]:
    """East and north, and whether they are degrees rather than metres."""
    latitudes = [column for column in table.candidates(LATITUDE) if not table.is_blank(column)]
    if (
        latitudes
        and table.candidates(LONGITUDE)
        and not (table.is_named(X) and table.candidates(X))
    ):
        north = read_degrees(table, table.require(LATITUDE, "the latitudes"), "NS")
        east = read_degrees(table, table.require(LONGITUDE, "the longitudes"), "EW")
        return east, north, True
    if latitudes and not table.candidates(X):
        raise table.lacking(Need(LONGITUDE, "the longitudes"))
    if not table.candidates(X):
        raise table.lacking(
            Need(X, "the places", " and y_column, or latitude_column and longitude_column")
        )
    columns = table.require(X, "x"), table.require(Y, "the distances to the north")
    east, north = (read_quantity(table, column, LENGTH) for column in columns)
    for column, metres in zip(columns, (east, north), strict=True):
        table.reject(~(np.abs(metres) < _FARTHEST_M), column, "is no place on Earth")
    table.require_rows()
    extent = max(np.ptp(east[table.kept]), np.ptp(north[table.kept]))
    if 0 < extent < 50 and not (table.options.length_unit or columns[0].unit(LENGTH)):
        raise InputError(
            f"In metres, all turbines would stand within {extent:.3g} m. Set longitude_column and "
            "latitude_column if x and y are degrees, or else length_unit",
            "length_unit",
        )
    return east, north, False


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
