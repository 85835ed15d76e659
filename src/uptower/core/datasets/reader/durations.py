"""Columns of durations: numbers with a unit, clock readings, or phrases such as `2d 3h`."""

import numpy as np
import polars as pl

from uptower.core.contract.names import label_key
from uptower.core.contract.wording import quoted
from uptower.core.datasets.events import NO_TIME
from uptower.core.datasets.reader.calendar import parse_stamps
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.numbers import read_quantity
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.units import TIME
from uptower.core.numerics.arrays import Floats

_SECONDS = {"days": 86_400, "hours": 3_600, "minutes": 60, "seconds": 1}
_CLOCK = (
    r"^(?:(?P<days>[0-9]+)(?:[.:]| ?d(?:ays?)?,? ?| ))??"
    r"(?P<hours>[0-9]+):(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9](?:\.[0-9]+)?))?$"
)
_EARLY_YEAR = r"^190[0-5]-[0-9]{2}-|^[0-9]{1,2}[-/.][0-9]{1,2}[-/.]190[0-5]\b"
_AMOUNT = r"[0-9]+(?:\.[0-9]{1,2})?"  # three decimals could be thousands
_PHRASE = (
    rf"^p?(?:(?P<days>{_AMOUNT}) ?d(?:ays?)?)?[ ,t]*(?:(?P<hours>{_AMOUNT}) ?h(?:ours?|rs?)?)?[ ,]*"
    rf"(?:(?P<minutes>{_AMOUNT}) ?m(?:in(?:ute)?s?)?)?[ ,]*"
    rf"(?:(?P<seconds>{_AMOUNT}) ?s(?:ec(?:ond)?s?)?)?$"
)


def read_duration_seconds(table: SourceTable, column: SourceColumn) -> Floats:
    """NaN where missing."""
    text = table.text(column).str.to_lowercase()
    seconds = _seconds(text, _CLOCK)
    two_parts = text.str.contains("^[0-9]+:[0-9]+$").fill_null(False).to_numpy()
    if table.options.time_unit == "minutes" or "mmss" in map(label_key, column.asides):
        seconds = np.where(two_parts, seconds / 60, seconds)
    elif table.options.time_unit is None and "hhmm" not in label_key(column.name):
        table.warn_of(
            two_parts,
            f"In {{rows}}, column {quoted(column.name)} was read as hours and minutes. "
            "If it is minutes and seconds, set time_unit to minutes.",
        )
    if text.str.contains("[a-z]").any():
        seconds = np.where(np.isnan(seconds), _seconds(text, _PHRASE), seconds)
    if text.str.contains(_EARLY_YEAR).any():
        seconds = np.where(np.isnan(seconds), _since_day_zero(table, text), seconds)
    numbers = read_quantity(table, column, TIME, text.set(pl.Series(~np.isnan(seconds)), None))
    return np.where(np.isnan(seconds), numbers * _SECONDS["days"], seconds)


def _since_day_zero(table: SourceTable, text: pl.Series) -> Floats:
    """A spreadsheet shows 26 hours in the format h:mm as 02:00, and saves them as a date."""
    stamps = parse_stamps(text.set(~text.str.contains(_EARLY_YEAR).fill_null(False), None))
    order = table.options.date_order or {**table.precedent.settled, **table.settled}.get(
        "date_order"
    )
    wall = stamps.wall_times("month_first" if order == "month_first" else "day_first")
    if order is None:
        wall = np.where(stamps.dotted | (wall == stamps.wall_times("month_first")), wall, NO_TIME)
    # Spreadsheets count a 29 February 1900, which there was not.
    day_zero = np.select(
        [wall >= np.datetime64("1904"), wall >= np.datetime64("1900-03")],
        [np.datetime64("1904-01-01"), np.datetime64("1899-12-30")],
        np.datetime64("1899-12-31"),
    )
    return np.asarray((wall - day_zero) / np.timedelta64(1, "s"))


def _seconds(text: pl.Series, pattern: str) -> Floats:
    parts = text.str.extract_groups(pattern).struct.unnest().cast(pl.Float64)
    total = pl.sum_horizontal(pl.col(unit) * seconds for unit, seconds in _SECONDS.items())
    found = pl.when(pl.any_horizontal(pl.all().is_not_null())).then(total)
    return parts.select(found).to_series().to_numpy()
