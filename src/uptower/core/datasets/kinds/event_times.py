"""When events began and ended, from any two of a start, an end and a duration."""

from dataclasses import dataclass

import numpy as np

from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.events import NO_TIME, Instants
from uptower.core.datasets.kinds.event_roles import DURATION, END, START
from uptower.core.datasets.reader.calendar import as_duration
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.dates import (
    EARLIEST,
    LATEST,
    DateCells,
    find_dates,
    read_times,
    require_times,
)
from uptower.core.datasets.reader.durations import read_duration_seconds
from uptower.core.datasets.reader.table import SourceTable

_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class TimeColumns:
    starts: DateCells | None
    ends: DateCells | None = None
    duration: SourceColumn | None = None
    """Only if there are no starts, or no ends."""

    def has_ends(self, table: SourceTable) -> bool:
        return self.ends is not None and not table.is_blank(self.ends.column)


def find_times(table: SourceTable, *, starts_only: bool) -> TimeColumns | None:
    """None if nothing tells when the events began."""
    starts = find_dates(table, START)
    if starts_only:
        return TimeColumns(starts) if starts else None
    asked_for = table.is_named(DURATION) and table.candidates(DURATION)
    by_duration = starts and asked_for and not table.is_named(END)
    times = TimeColumns(starts, None if by_duration else find_dates(table, END, day_of=starts))
    if not (starts and times.has_ends(table)):
        times = TimeColumns(starts, times.ends, table.find(DURATION))
    return times if starts or (times.ends and times.duration) else None


def read_start_and_end(table: SourceTable, times: TimeColumns) -> tuple[Instants, Instants]:
    """The ends are only those that the log gives as times."""
    dated = [cells for cells in (times.starts, times.ends) if cells]
    first, *second = read_times(table, *dated)
    require_times(table, dated[0].column, first)
    table.warn_of(
        first.earlier < first.later,
        f"The {table.roles[dated[0].column]} in {{rows}} lies in the hour that repeats when the "
        "clocks go back; it was read as the first of the two.",
    )
    if times.starts is None and times.duration:
        return _starts_from_durations(table, times.duration, first.earlier), first.earlier
    start = first.earlier
    if times.ends is None:
        return start, np.full(len(start), NO_TIME)
    end = np.where(second[0].earlier < start, second[0].later, second[0].earlier)
    if times.ends.borrowed_day:
        table.warn_of(end < start, "The end in {rows} was taken to be on the next day.")
        end = np.where(end < start, end + _DAY, end)
    table.reject(end < start, times.ends.column, "is before the start")
    return start, end


def ends_of_events(
    table: SourceTable, times: TimeColumns, start: Instants, end: Instants
) -> Instants:
    """The ends as given or else from the durations, with a warning of those that are missing."""
    if times.starts and times.duration:
        end = start + _lengths(table, times.duration, LATEST - start)
    if not np.isnat(end[table.kept]).all():
        table.warn_of(np.isnat(end), "There is no end in {rows}; such events add no hours.")
    elif times.duration is None:
        unused = [column.name for column in table.free_columns() if column.name]
        hint = f" If one of {listed(unused)} is, set end_column or duration_column."
        table.warn(
            f"No column is an end or a duration, so events add no hours.{hint * bool(unused)}"
        )
    return end


def _starts_from_durations(table: SourceTable, column: SourceColumn, end: Instants) -> Instants:
    start: Instants = end - _lengths(table, column, end - EARLIEST)
    table.reject(np.isnat(start), column, "leaves the event with no start")
    table.warn(
        f"No column is a start, so each event began its {quoted(column.name)} before its end. "
        "Otherwise set start_column."
    )
    return start


def _lengths(table: SourceTable, column: SourceColumn, longest: np.ndarray) -> np.ndarray:
    seconds = read_duration_seconds(table, column)
    lengths = as_duration(seconds)
    table.reject(seconds < 0, column, "is negative")
    table.reject(~np.isnan(seconds) & ~(lengths < longest), column, "is too long", "time_unit")
    return lengths
