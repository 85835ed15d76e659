"""Column names, and pieces of them, that several kinds share."""

import polars as pl

from uptower.core.contract.schema import MAX_NAME_LENGTH
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import read_names

ID = "(?:id|no|nr|num|number|nummer|code|tag|ref|identifier)"
TURBINE_WORD = (
    "(?:(?:wind)?turbines?|wtg?|wec|wea|(?:windenergie)?anlagen?|aerogenerador|aerogerador|aero"
    "|turbina|eolienne|(?:vind)?molle|turbin|风机|机组|风机编号|机组编号|турбина)"
)
DATE_WORD = "(?:date|datum|fecha|data|dato|day|tag|日期|дата)"
CLOCK_WORD = "(?:time|zeit|uhrzeit|hora|heure|ora|tijd|tid|时间|время)"
STAMP_WORD = (
    f"(?:timestamp|zeitstempel|zeitpunkt|horodatage|tidspunkt|{DATE_WORD}(?:and|und|y|et|e)?"
    f"{CLOCK_WORD})"
)
WHEN = f"(?:{STAMP_WORD}|{DATE_WORD}|{CLOCK_WORD})"

TURBINE_NAMES = f"{TURBINE_WORD}(?:name)? {TURBINE_WORD}{ID}|{ID}{TURBINE_WORD}"
ASSET_NAMES = " ".join(
    f"{word}(?:name)? {word}{ID}" for word in ("asset", "unit", "machine", "device", "station")
)
COMPONENT_NAMES = (
    "(?:failed|main|affected)?component(?:name)? komponente|bauteil|baugruppe|componente|composant"
    "|komponent|onderdeel|部件|компонент component(?:group|type|id) "
    "sub(?:system|assembly) assembly (?:failed|replaced)?part(?:name)? system|sistema"
)

FARM = Role("farm", "(?:wind)?(?:farm|park)(?:name|id)? site(?:name|id)? parque|parc|project")


def apart_by_farm(table: SourceTable, turbines: pl.Series) -> pl.Series:
    """The turbines' names, with the farm's in front if two farms use one name."""
    column = table.find(FARM, table.candidates(FARM)[:1])
    if column is None:
        return turbines
    farms = read_names(table, column)
    pairs = pl.DataFrame({"farm": farms, "turbine": turbines}).drop_nulls().unique()
    if not pairs["turbine"].is_duplicated().any():
        return turbines
    table.warn("Several farms use the same turbine names, so each name now begins with its farm.")
    return (farms + " " + turbines).fill_null(turbines).str.tail(MAX_NAME_LENGTH)
