"""Each turbine's watched time, cut into segments in which nothing changes.

The turbines' windows are laid end to end on one axis, so that one sort serves them all.
"""

from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.availability.calendar_months import Months
from uptower.core.analyses.availability.log_rows import CountedRows
from uptower.core.numerics.arrays import Flags, Integers

NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Segments:
    """One element for each segment, by turbine and then by time. Times are seconds since 1970."""

    turbine: Integers
    month: Integers
    start: Integers
    end: Integers
    is_excluded: Flags
    is_down: Flags
    """Never where it is excluded."""
    row: Integers
    """The row that its excluded or down time is booked to; NO_ROW if it is available."""
    stop: Integers
    """Where it is down, the number of its stop."""


@dataclass(frozen=True, eq=False)
class Cover:
    """The time that some rows cover, on the axis, in pieces that do not overlap.

    Where rows overlap, the time goes to the one that began first: the others are most often its
    consequences. Of rows that began together, it goes to the longest.
    """

    row: Integers
    start: Integers
    end: Integers
    run: Integers
    """Pieces that touch have the same number."""

    def piece_at(self, places: Integers) -> Integers:
        """The piece that holds each place; -1 for none."""
        piece = np.searchsorted(self.start, places, side="right") - 1
        return np.where(places < np.append(self.end, 0)[piece], piece, -1)


@dataclass(frozen=True, eq=False)
class Stops:
    """Unbroken runs of unavailable rows, with one element for each."""

    first_row: Integers
    start: Integers
    end: Integers


def cut_up(rows: CountedRows, months: Months) -> tuple[Segments, Stops]:
    fleet = rows.fleet
    origin = int(fleet.watched_from.min())
    width = int(fleet.watched_to.max()) - origin + 1  # so that two turbines never touch
    shift = np.arange(len(fleet.names)) * width - origin
    down = _cover(rows, rows.count_as("unavailable"), shift)
    excluded = _cover(rows, rows.count_as("excluded"), shift)

    calendar = np.append(months.starts, origin + width)
    watched = np.clip(calendar, fleet.watched_from[:, None], fleet.watched_to[:, None])
    edges = [(watched + shift[:, None]).ravel(), down.start, down.end, excluded.start, excluded.end]
    cuts = np.sort(np.concatenate(edges), kind="stable")  # which merges the sorted runs
    is_segment = (cuts[1:] > cuts[:-1]) & (cuts[1:] // width == cuts[:-1] // width)
    place, length = cuts[:-1][is_segment], np.diff(cuts)[is_segment]

    turbine = place // width
    start = place - shift[turbine]
    down_piece, excluded_piece = down.piece_at(place), excluded.piece_at(place)
    is_excluded = excluded_piece >= 0
    segments = Segments(
        turbine=turbine,
        month=np.searchsorted(months.starts, start, side="right") - 1,
        start=start,
        end=start + length,
        is_excluded=is_excluded,
        is_down=(down_piece >= 0) & ~is_excluded,
        row=np.where(
            is_excluded,
            np.append(excluded.row, NO_ROW)[excluded_piece],
            np.append(down.row, NO_ROW)[down_piece],
        ),
        stop=np.append(down.run, 0)[down_piece],
    )
    first = np.flatnonzero(np.diff(down.run, prepend=-1))
    last = np.flatnonzero(np.diff(down.run, append=-1))
    return segments, Stops(down.row[first], rows.start[down.row[first]], rows.end[down.row[last]])


def _cover(rows: CountedRows, chosen: Flags, shift: Integers) -> Cover:
    row = np.flatnonzero(chosen & (rows.start < rows.end))
    began = rows.began[row] - rows.began.min(initial=0)
    row = row[np.lexsort((-rows.end[row], rows.turbine[row] * (began.max(initial=0) + 1) + began))]
    start, end = (times[row] + shift[rows.turbine[row]] for times in (rows.start, rows.end))
    reached = np.maximum.accumulate(np.append(-1, end))[:-1]
    adds = end > reached
    run = np.cumsum(start > reached) - 1
    return Cover(row[adds], np.maximum(start, reached)[adds], end[adds], run[adds])
