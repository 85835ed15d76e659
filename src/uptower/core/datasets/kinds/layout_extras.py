"""What a layout says of its turbines beside their places: rated power and commissioning."""

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import quoted
from uptower.core.datasets.events import Instants
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.dates import DateCells, read_times
from uptower.core.datasets.reader.numbers import flags, present, read_numbers, read_quantity
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.units import POWER
from uptower.core.numerics.arrays import Floats

RATED_POWER = Role(
    "power",
    "(?:turbine)?(?:rated|nominal|nameplate)(?:power|capacity|output)|nennleistung"
    "|(?:potencia|puissance|potenza)(?:nominal|nominale|unitaria|unitaire)|额定功率|单机容量 "
    "nettonennleistung(?:einheit)? bruttoleistung(?:einheit)? (?:turbine|installed|t)cap(?:acity)? "
    "capacity|kapacitet|maxeffekt|vermogen rating power|leistung|potencia|puissance|potenza|moc",
    POWER,
)
_YEAR = "(?:year|jahr|ano|annee)"
COMMISSIONED = Role(
    "commissioned",
    f"(?:{words.DATE_WORD}|{_YEAR})?(?:commission(?:ed|ing)|commercialoperations?|inbetriebnahme"
    "|miseenservice|puestaenmarcha|entrataesercizio|(?:for)?(?:oprindelig)?nettilslutning|投运|并网)"
    f"(?:{words.DATE_WORD}|{_YEAR}|on|at|时间)?(?:einheit)?|cod "
    "(?:inservice|operational|online)(?:date|since|from|year)|startofoperation|pyear "
    f"install(?:ed|ation)(?:{words.DATE_WORD}|{_YEAR}|on)|baujahr",
)

_LARGEST_KW = 50_000


def read_rated_power(table: SourceTable) -> Floats | None:
    column = table.find(RATED_POWER)
    if column is None or table.is_blank(column):
        return None
    if column.unit(POWER) or table.options.power_unit or table.sample(column, 1)[0][-1].isalpha():
        power_kw = read_quantity(table, column, POWER)
    else:
        numbers = read_numbers(table, column)
        typical = np.median(numbers[numbers > 0]) if (numbers > 0).any() else 0
        if not (0.2 <= typical <= 25 or 200 <= typical <= 25_000):
            raise InputError(f"Column {quoted(column.name)} needs power_unit", "power_unit")
        unit = POWER.by_spelling["mw" if typical <= 25 else "kw"]
        table.units[column], power_kw = unit.name, numbers * unit.size
        table.warn(
            f"Column {quoted(column.name)} states no unit and was read in {unit.name}. "
            "If that is wrong, set power_unit."
        )
    table.reject(power_kw > _LARGEST_KW, column, "is more than one turbine gives", "power_unit")
    known = power_kw > 0  # registers write 0 or -9999 for unknown
    return np.where(known, power_kw, np.nan) if (known & table.kept).any() else None


def read_commissioning(table: SourceTable) -> Instants | None:
    column = table.find(COMMISSIONED)
    if column is None:
        return None
    text = present(table.text(column)).replace("-9999", None)
    dates = text.str.replace(r"^([0-9]{4})(?:\.0)?$", "$1-01").str.replace(
        r"^([0-9]{4}-[0-9]{2})$", "$1-01"
    )
    table.warn_of(
        flags(dates != text),
        f"Column {quoted(column.name)} gives no day in {{rows}}, so the first was taken.",
    )
    (times,) = read_times(table, DateCells(column, dates), usual_zone="UTC")
    return None if np.isnat(times.earlier[table.kept]).all() else times.earlier
