"""Columns of dates and times, as instants in UTC."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import quoted
from uptower.core.datasets.events import NO_TIME, Instants
from uptower.core.datasets.options import DateOrder
from uptower.core.datasets.reader import calendar
from uptower.core.datasets.reader.calendar import Stamps
from uptower.core.datasets.reader.clocks import clock_beside, holds, is_clock, lacks_clock
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import blanked, flags, present
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.zones import to_utc
from uptower.core.numerics.arrays import Flags, Integers

EARLIEST, LATEST = np.datetime64("1901", "s"), np.datetime64("2200", "s")

_ZERO, _NEAR_ZERO = np.datetime64(0, "s"), np.timedelta64(366, "D")
_INDEX = Role("index", "unnamed0|index|indexlevel0")
# What databases and spreadsheets write for "no date".
_PLACEHOLDER = (
    r"^(?:0$|(?:0000|0001|1753|1899|1900|2999|9999)[-/]"
    r"|[0-9]{1,2}[-/.][0-9]{1,2}[-/.](?:0000|0001|1753|1899|1900|2999|9999)\b)"
)


@dataclass(frozen=True)
class DateCells:
    """A date and time for each row, from one column or put together from several."""

    column: SourceColumn
    text: pl.Series
    borrowed_day: bool = False
    """Whether the column has only times of day, and the date is another role's."""


@dataclass(frozen=True)
class ParsedTimes:
    """NaT where missing. The two differ only in the hour that repeats when clocks go back."""

    earlier: Instants
    later: Instants

    def in_sequence(self, series_index: Integers | None = None) -> Instants:
        """For regular readings: of two at one repeated wall time, the second is the later."""
        known = self.earlier[~np.isnat(self.earlier)]
        repeated = np.flatnonzero(self.earlier < self.later)
        if len(repeated) and known[0] > known[-1]:
            repeated = repeated[::-1]
        series = np.zeros_like(repeated) if series_index is None else series_index[repeated]
        pairs = np.column_stack([series, self.earlier[repeated].astype(np.int64)])
        second = np.delete(repeated, np.unique(pairs, axis=0, return_index=True)[1])
        instants = self.earlier.copy()
        instants[second] = self.later[second]
        return instants


def find_dates(table: SourceTable, role: Role, day_of: DateCells | None = None) -> DateCells | None:
    """The role's column, joined with a column for the time of day if it has one.

    Times of day with no date of their own take that of `day_of`.
    """
    candidates = table.candidates(role)
    if not table.is_named(role):  # "Closed" may hold yes and no
        candidates = [column for column in candidates if not _holds_flags(table, column)]
    clocks = [column for column in candidates if is_clock(table, column, role)]
    date = table.find(role, [column for column in candidates if column not in clocks])
    if date and not clocks and not table.is_named(role):
        clocks = [beside] if (beside := clock_beside(table, date, role)) else []
    if date and not (clocks and lacks_clock(table, date)):
        if not table.is_named(role):
            table.dates_alone.append(date)
        return DateCells(date, present(table.text(date)))
    clock = table.find(role, clocks)
    if clock is None:
        return None
    if date:
        days = present(table.text(date))
    elif day_of:
        days = present(table.text(day_of.column)).str.replace(r"[T ]\d?\d:\d\d(?::\d\d)?$", "")
    else:
        meaning = f"the date for the times in {quoted(clock.name)}"
        raise table.lacking(Need(role, meaning, " to Date+Time"))
    days = days.str.replace(r"[T ]0?0:00(?::00)?$", "")
    times = present(table.text(clock))
    joined = days + " " + times
    return DateCells(date, joined.fill_null(days)) if date else DateCells(clock, joined, True)


def find_dates_or_index(table: SourceTable, role: Role) -> DateCells | None:
    """As `find_dates`; or else a first column of dates with no name, as pandas writes its index."""
    if (cells := find_dates(table, role)) or table.is_named(role):
        return cells
    for column in table.free_columns():
        is_index = _INDEX.rank(column) is not None or (column.position, column.name) == (0, "")
        if is_index and holds(table, column, r"^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]"):
            table.roles[column] = role.name
            return DateCells(column, present(table.text(column)))
    return None


def read_times(
    table: SourceTable, *columns: DateCells, usual_zone: str | None = None
) -> list[ParsedTimes]:
    """Several columns at once, since one may show the order of day and month for all.

    `usual_zone` is taken without a warning, if no zone is stated.
    """
    if usual_zone:
        table.settled.setdefault("time_zone", usual_zone)
    columns = tuple(_without_placeholders(table, cells) for cells in columns)
    stamps = [calendar.parse_stamps(cells.text) for cells in columns]
    earlier = cast(DateOrder | None, table.precedent.settled.get("date_order"))
    order = table.options.date_order or earlier or _infer_order(table, columns, stamps)
    return [_instants(table, *pair, order) for pair in zip(columns, stamps, strict=True)]


def require_times(table: SourceTable, column: SourceColumn, times: ParsedTimes) -> None:
    table.reject(np.isnat(times.earlier), column, "is not a date")


def _holds_flags(table: SourceTable, column: SourceColumn) -> bool:
    values = set(table.sample(column, 50))
    return values == {"0", "1"} or holds(table, column, "^[^0-9]+$")


def _without_placeholders(table: SourceTable, cells: DateCells) -> DateCells:
    placeholder = cells.text.str.contains(_PLACEHOLDER)
    _warn_of_stand_ins(table, cells.column, flags(placeholder))
    return DateCells(cells.column, blanked(cells.text, placeholder))


def _stands_for_zero(table: SourceTable, column: SourceColumn, wall: Instants) -> Flags:
    """The first instant of 1970 is what a timestamp of 0 shows, unless other dates are near it."""
    zero: Flags = wall == _ZERO
    if zero.any() and (~zero & (np.abs(wall - _ZERO) <= _NEAR_ZERO)).any():
        return np.zeros_like(zero)
    _warn_of_stand_ins(table, column, zero)
    return zero


def _warn_of_stand_ins(table: SourceTable, column: SourceColumn, rows: Flags) -> None:
    table.warn_of(
        rows,
        f"In {{rows}}, column {quoted(column.name)} holds a stand-in such as 1900-01-01 or "
        "9999-12-31, which was read as no date.",
    )


def _infer_order(
    table: SourceTable, columns: Sequence[DateCells], stamps: list[Stamps]
) -> DateOrder:
    unsettled = [each.needs_order for each in stamps]
    if not any(rows.any() for rows in unsettled):
        return "day_first"
    readings = {
        order: np.concatenate(
            [each.wall_times(order)[rows] for each, rows in zip(stamps, unsettled, strict=True)]
        )
        for order in _plausible_orders(stamps)
    }
    valid = {order: ~np.isnat(times) for order, times in readings.items()}
    readable = np.logical_or.reduce(list(valid.values()))
    fitting = [order for order in readings if (valid[order] == readable).all()]

    def cite(rows: Flags) -> str:
        position = int(np.flatnonzero(np.concatenate(unsettled))[rows.argmax()])
        which, index = divmod(position, len(table.kept))
        return table.cite(index, columns[which].column)

    if not fitting:
        one, other = (cite(readable & ~valid[order]) for order in list(readings)[:2])
        raise InputError(
            f"The dates are in more than one order. {one}. {other}. "
            "Correct them, or set date_order and skip_bad_rows",
            "date_order",
        )
    for rival in fitting[1:]:
        differs = readable & (readings[rival] != readings[fitting[0]])
        if differs.any():
            raise InputError(
                f"{cite(differs)}, and no date shows the order of day and month. "
                f"Set date_order to {' or '.join(fitting)}",
                "date_order",
            )
    if any((each.short_year & each.needs_order).any() for each in stamps):
        table.warn(
            f"The years have two digits, and the dates were read as {fitting[0]}. "
            "If that is wrong, set date_order."
        )
    table.settled["date_order"] = fitting[0]
    return fitting[0]


def _plausible_orders(stamps: list[Stamps]) -> list[DateOrder]:
    if all(each.dotted[each.needs_order].all() for each in stamps):
        return ["day_first"]  # no country writes the month first with points
    if all((each.dashed & each.short_year)[each.needs_order].all() for each in stamps):
        return ["day_first", "month_first", "year_first"]
    return ["day_first", "month_first"]


def _instants(
    table: SourceTable, cells: DateCells, stamps: Stamps, order: DateOrder
) -> ParsedTimes:
    column, given = cells.column, flags(cells.text.is_not_null())
    wall, offsets = stamps.wall_times(order), stamps.offset_seconds
    if (unread := given & np.isnat(wall)).any():
        first_year = 1904 if table.counts_from_1904 else 1900
        serials = calendar.from_serials(cells.text, first_year)
        epochs = calendar.from_epochs(cells.text)
        table.warn_of(
            ~np.isnat(serials),
            f"The numbers in {{rows}} of column {quoted(column.name)} were read as a "
            f"spreadsheet's days since {first_year}.",
        )
        wall = np.where(unread, np.where(np.isnat(serials), epochs, serials), wall)
        offsets = np.where(unread & ~np.isnat(epochs), 0.0, offsets)
    valid = (wall >= EARLIEST) & (wall < LATEST) & ~(np.abs(offsets) > 14 * 3600)
    table.reject(given & ~valid & stamps.needs_order, column, f"is no {order} date", "date_order")
    table.reject(given & ~valid, column, "is not a date")
    valid &= ~_stands_for_zero(table, column, wall)
    wall = np.where(valid, wall, NO_TIME)
    stated = wall - calendar.as_duration(offsets)
    local = valid & np.isnan(offsets)
    if not local.any():
        return ParsedTimes(stated, stated)
    earlier, later = to_utc(table, column, wall, local)
    return ParsedTimes(np.where(local, earlier, stated), np.where(local, later, stated))
