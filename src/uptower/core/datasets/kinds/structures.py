"""The rows of a layout that are no turbines: substations, masts and the like."""

import polars as pl

from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import read_text

_SUBSTATION_ID = Role("category", "substationid")
_FOLDER = Role("category", "folder")
_CERTAIN = r"sub.?station|umspann|subestaci|electroly[sz]er|met.?(?:mast|tower)|messmast|升压站"
# A turbine's model may hold one of these words, as in "4 MW platform".
_POSSIBLE = "oss|osp|mast|port|harbou?r|buoy|platform|lidar"
_QUALIFIER = (
    "(?:offshore|onshore|floating|converter|transformer|accommodation|(?:hv)?[ad]c|service|wave|met"
    "|wind|weather|measurement|research|o&m|base|home)"
)
_STRUCTURE = rf"(?i){_CERTAIN}|^(?:{_QUALIFIER}[ _-]*)*(?:{_POSSIBLE})s?(?:[ _-]*[0-9]{{1,2}})?$"
_MENTIONED = rf"(?i)(?:^|[^a-z])(?:{_POSSIBLE})(?:$|[^a-z])"
_MODEL = r"(?i)[0-9]{2}|[0-9] ?[mk]w|turbine"
_STRUCTURE_NAME = r"(?i)^(?:(?:o(?:ff|n)shore )?sub.?station|oss|osp|met.?mast)[ _-]?[0-9]*$"


def leave_out_structures(
    table: SourceTable, ids: pl.Series, category: SourceColumn | None, by_category_alone: bool
) -> None:
    categories = read_text(table, category)
    other = flags(categories.str.contains(_STRUCTURE))
    if not by_category_alone:
        other = other | flags(ids.str.contains(_STRUCTURE_NAME))
        for column in table.free_columns():
            # WOMBAT marks a substation by naming it as its own substation.
            if _SUBSTATION_ID.rank(column) is not None:
                other = other | flags(ids == read_text(table, column))
            elif _FOLDER.rank(column) is not None:
                other = other | flags(read_text(table, column).str.contains(_STRUCTURE))
    table.leave_out(other, "a substation or other structure, not a turbine")
    table.warn_of(
        flags(categories.str.contains(_MENTIONED) & ~categories.str.contains(_MODEL)),
        "The type in {rows} could be a platform, a mast or the like, and was read as a turbine.",
    )
