"""Column names, and pieces of them, that several kinds share."""

import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import name_key
from uptower.core.contract.schema import MAX_NAME_LENGTH
from uptower.core.contract.wording import quoted
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import read_names

ID = "(?:id|no|nr|num|number|nummer|code|tag|ref|identifier)"
TURBINE_WORD = (
    "(?:(?:wind)?turbines?|wtg?|wec|wea|(?:windenergie)?anlagen?|aerogenerador|aerogerador|aero"
    "|turbina|eolienne|(?:vind)?molle|turbin|turbiini|vindkraftverk|elektrownia"
    "|(?:风机|机组|风电机组|風機|風車)(?:编号|名称|号|番号|名)?|号機|터빈|호기|турбина|вэу)"
)
DATE_WORD = "(?:date|datum|fecha|data|dato|day|tag|tarihi?|日期|日付|дата)"
CLOCK_WORD = "(?:time|zeit|uhrzeit|hora|heure|ora|tijd|tid|czas|saati?|时间|時間|時刻|시간|время)"
STAMP_WORD = (
    f"(?:timestamp|zeitstempel|zeitpunkt|horodatage|tidspunkt|日時|일시|{DATE_WORD}(?:and|und|y|et|e)?"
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
    "sub(?:system|assembly) assembly (?:failed|replaced)?part(?:name)? system|sistema "
    "(?:故障)?(?:部件(?:名称|位置)?|部位|子?系统)|部品|부품|узел"
)

YES = "^(?:1|true|t|yes|y|x|ja|j|si|sí|sì|sim|oui|wahr|vrai|verdadero|verdadeiro|vero|tak|да|是)$"
NO = "^(?:0|false|no|n|nein|nej|nei|nee|não|nao|non|falsch|faux|falso|nie|нет|否)$"

FARM = Role("farm", "(?:wind)?(?:farm|park)(?:name|id)? site(?:name|id)? parque|parc|project")


def apart_by_farm(table: SourceTable, turbines: pl.Series) -> pl.Series:
    """The turbines' names, with the farm's in front if two farms use one name."""
    column = table.find(FARM, table.candidates(FARM)[:1])
    if column is None:
        return turbines
    farms = read_names(table, column)
    pairs = pl.DataFrame({"farm": farms, "turbine": turbines}).drop_nulls().unique()
    earlier = table.precedent.settled
    if "farm_in_names" not in earlier and not pairs["turbine"].is_duplicated().any():
        if len(own := pairs["farm"].unique()) == 1 and "farm" not in earlier:
            table.settled["farm"] = own[0]
        if "farm" in earlier and any(name_key(farm) != name_key(earlier["farm"]) for farm in own):
            table.warn(
                f"The earlier rows are of the farm {quoted(earlier['farm'])}, and not all of these "
                "are. Turbines of one name were taken to be the same."
            )
        return turbines
    if earlier and "farm_in_names" not in earlier:
        raise InputError(
            "Several farms now use the same turbine names. Keep a dataset for each", "farm_column"
        )
    table.settled["farm_in_names"] = "true"
    table.warn("Several farms use the same turbine names, so each name now begins with its farm.")
    return (farms + " " + turbines).fill_null(turbines).str.tail(MAX_NAME_LENGTH)
