"""A table as readings of a level, by unit and time."""

import numpy as np
import polars as pl

from uptower.core.contract.schema import MAX_DAYS
from uptower.core.contract.wording import quoted
from uptower.core.datasets.condition import Condition
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.dates import find_dates_or_index, read_times, require_times
from uptower.core.datasets.reader.many_files import names_from_files
from uptower.core.datasets.reader.numbers import holds_numbers, read_numbers, read_quantity
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import indexed, require_names
from uptower.core.datasets.reader.units import DIMENSIONS, TIME
from uptower.core.numerics.arrays import Floats, Integers

_DATED = Role(
    "time",
    f"(?:reading|measurement|inspection|sample|mess)?(?:{words.STAMP_WORD}|date|datum|fecha|dato) "
    "measured(?:at|on)",
)

UNIT = Role(
    "unit",
    f"unit(?:name|{words.ID})? {words.TURBINE_NAMES} {words.ASSET_NAMES} einheit|unidad|unite "
    f"serial{words.ID}? (?:specimen|item|bearing|blade|sensor|series|component){words.ID}? id name",
)
WHEN = Role(
    "time",
    "age|alter|edad (?:operating|running|run|service|elapsed)(?:time|hours|days)|betriebsstunden"
    f"|laufzeit {_DATED.spellings} {words.WHEN}|times|tiempo|temps "
    "hours?|hrs|days|weeks?|months?|years?|stunden|tage|horas|dias|heures|jours t",
    TIME,
)
VALUE = Role(
    "value",
    "values?|(?:mess)?wert|valor|valeur|valore|vaerdi|waarde readings?|measurement level "
    "degradation|condition|health(?:index)?",
)
ROLES = (UNIT, WHEN, VALUE)

ONLY_UNIT = "all"

_NEED_VALUE = Need(VALUE, "the readings beyond doubt")
_MISSING_CODES = (-999.0, -999.9, -9999.0, -99999.0)
_SUSPECT_CODES = (99.0, 999.0, 999.9, 9999.0, 99999.0, -99.0)


def interpret(table: SourceTable) -> Condition:
    candidates = table.candidates(UNIT)
    if not table.is_named(UNIT):
        candidates = [column for column in candidates if not _holds_measures(table, column)]
    unit_column = table.find(UNIT, candidates)
    names = require_names(table, unit_column) if unit_column else None
    if names is None and not table.is_named(UNIT):
        names = names_from_files(table, "unit")
        if names is None:
            table.warn(
                "No column names the unit, so all readings are of one. Otherwise set unit_column."
            )
    if names is None:
        names = pl.repeat(ONLY_UNIT, len(table.kept), eager=True)
    unit_index = names.rank("dense").cast(pl.Int64).fill_null(0).to_numpy()
    time_column, times, dated = _times(table, unit_index)
    values = _values(table)
    _drop_repeats(table, time_column, unit_index, times, values)
    table.require_rows()

    units = indexed(names, table.kept)
    order = np.lexsort((times[table.kept], units.index))
    unit_index, times, values = (
        units.index[order],
        times[table.kept][order],
        values[table.kept][order],
    )
    return (Condition.of_dated if dated else Condition)(units.values, unit_index, times, values)


def _holds_measures(table: SourceTable, column: SourceColumn) -> bool:
    """Whether a column called "unit" holds "mm/s" rather than what was measured."""
    cells = table.text(column).drop_nulls().str.to_lowercase()
    known = [word for dimension in DIMENSIONS for word in dimension.by_spelling if len(word) > 1]
    measures = cells.is_in(known) | cells.str.contains(r"^(?:[%g]|°.|ppm|bar|[µμum]m|.{1,2}/s.?)$")
    return bool(measures.all())


def _holds_ages(table: SourceTable, column: SourceColumn) -> bool:
    """Numbers are ages, unless under a name such as "Date", where a spreadsheet put them."""
    is_date = _DATED.rank(column) is not None and table.options.time_unit is None
    return holds_numbers(table, column) and not is_date


def _times(table: SourceTable, unit_index: Integers) -> tuple[SourceColumn, Floats, bool]:
    """The column, and its ages in days or, if the last is true, its dates in seconds."""
    candidates = table.candidates(WHEN)
    if candidates and _holds_ages(table, candidates[0]):
        column = table.require(WHEN, "the age at each reading")
        days = read_quantity(table, column, TIME)
        table.reject(~((days >= 0) & (days <= MAX_DAYS)), column, "is no age")
        return column, days, False
    cells = find_dates_or_index(table, WHEN)
    if cells is None:
        no_value = not table.candidates(VALUE) and len(_numeric(table)) != 1
        raise table.lacking(Need(WHEN, "the date or age of each reading"), no_value and _NEED_VALUE)
    (times,) = read_times(table, cells)
    require_times(table, cells.column, times)
    since_1970 = times.in_sequence(unit_index) - np.datetime64(0, "s")
    return cells.column, since_1970 / np.timedelta64(1, "s"), True


def _numeric(table: SourceTable) -> list[SourceColumn]:
    return [c for c in table.free_columns() if c.name and holds_numbers(table, c)]


def _values(table: SourceTable) -> Floats:
    column = table.find(VALUE)
    if column is None:
        if len(numeric := _numeric(table)) != 1:
            raise table.lacking(_NEED_VALUE)
        column = numeric[0]
        table.roles[column] = VALUE.name
    values = read_numbers(table, column)
    table.leave_out(np.isnan(values), f"no reading in {quoted(column.name)}")
    coded = np.isin(values, _MISSING_CODES + _SUSPECT_CODES)
    others = np.abs(values[table.kept & ~coded])
    # Among readings of about a hundred, 99 is a reading and not a mark for a missing one.
    far_out = np.abs(values) > 5 * others.max() if len(others) else np.isin(values, _MISSING_CODES)
    missing = coded & (far_out | np.isin(values, _MISSING_CODES))
    table.leave_out(missing, "a code for a missing reading, such as 999 or -9999")
    return values


def _drop_repeats(
    table: SourceTable, column: SourceColumn, unit_index: Integers, times: Floats, values: Floats
) -> None:
    readings = pl.DataFrame(
        {"kept": table.kept, "unit": unit_index, "time": times, "value": values}
    )
    seen = readings.select(
        reading=~pl.struct(pl.all()).is_first_distinct(),
        time=~pl.struct("kept", "unit", "time").is_first_distinct(),
    )
    table.leave_out(seen["reading"].to_numpy(), "a repeat of an earlier reading")
    problem = "is the time of another reading of the same unit"
    table.reject(seen["time"].to_numpy(), column, problem, "unit_column")
