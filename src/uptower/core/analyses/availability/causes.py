"""Where the time was lost: by cause, by category and by stop."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import get_args

import numpy as np

from uptower.core.analyses.availability.log_rows import CountedRows
from uptower.core.analyses.availability.request import CauseColumn
from uptower.core.analyses.availability.result import (
    CategoryUse,
    DownTimeCause,
    DownTimeLoss,
    LoggedStop,
)
from uptower.core.analyses.availability.tally import Tally
from uptower.core.analyses.availability.timeline import NO_ROW, Segments, Stops
from uptower.core.contract.names import fold_text, name_key, tidy
from uptower.core.contract.units import SECONDS_PER_HOUR
from uptower.core.datasets.events import merge_intervals
from uptower.core.numerics.arrays import Floats, Integers

MAX_RANKED = 100


def cause_column(rows: CountedRows) -> CauseColumn:
    """The first column that at least half of the unavailable rows fill."""
    stops = rows.position[rows.count_as("unavailable")]
    for column in get_args(CauseColumn):
        filled = np.concatenate([log.texts[column].index >= 0 for log in rows.logs])[stops]
        if 2 * filled.sum() >= max(stops.size, 1):
            return column  # type: ignore[no-any-return]
    return "category"


def ranked_causes(
    rows: CountedRows, column: CauseColumn, by_row: Tally
) -> tuple[list[DownTimeCause], DownTimeLoss | None]:
    """The leading causes, and the sum of the rest."""
    is_booked = by_row.down_hours > 0
    booked, by_row = np.flatnonzero(is_booked), by_row.only(is_booked)
    names, cause = _numbered_cells(rows, column, booked)
    tally, events = by_row.by(cause, len(names)), np.bincount(cause)
    by_hours = _largest_first(tally.down_hours)
    energy_rank = np.argsort(by_hours[_largest_first(tally.lost_mwh[by_hours])]) + 1
    is_listed = energy_rank <= MAX_RANKED
    is_listed[by_hours[:MAX_RANKED]] = True
    listed = by_hours[is_listed[by_hours]]
    remarks: Sequence[str | None] = [None] * listed.size
    if column == "code":
        hours = by_row.down_hours
        longest = [np.argmax(hours * (cause == number)) for number in listed]
        remarks = _texts(rows, "remark", booked[longest])
    causes = [
        DownTimeCause(
            name=names[number] and tidy(names[number]),
            remark=remark,
            events=events[number],
            energy_rank=energy_rank[number] if tally.has_weather else None,
            **tally.loss(number),
        )
        for number, remark in zip(listed, remarks, strict=True)
    ]
    rest = tally.only(~is_listed).total()
    return causes, None if is_listed.all() else DownTimeLoss(**rest.loss())


def longest_stops(
    rows: CountedRows, column: CauseColumn, stops: Stops, by_stop: Tally, most: int
) -> list[LoggedStop]:
    hours = by_stop.down_hours
    longest = _largest_first(hours)[: min(most, np.count_nonzero(hours))]
    first_rows = stops.first_row[longest]
    texts = _texts(rows, column, first_rows), _texts(rows, "remark", first_rows)
    return [
        LoggedStop(
            turbine=rows.fleet.names[rows.turbine[row]],
            start=datetime.fromtimestamp(stops.start[stop], UTC),
            end=datetime.fromtimestamp(stops.end[stop], UTC),
            category=rows.categories[rows.category[row]].name,
            cause=cause,
            remark=remark,
            **by_stop.loss(stop),
        )
        for stop, row, cause, remark in zip(longest, first_rows, *texts, strict=True)
    ]


def category_uses(rows: CountedRows, segments: Segments) -> list[CategoryUse]:
    count, turbines = len(rows.categories), len(rows.fleet.names)
    events = np.bincount(rows.category, minlength=count)
    group, start, end = merge_intervals(
        rows.category * turbines + rows.turbine,
        rows.start.astype("datetime64[s]"),
        rows.end.astype("datetime64[s]"),
    )
    covered = np.bincount(group // turbines, (end - start).astype(np.int64), count)
    taken = segments.row != NO_ROW
    seconds = (segments.end - segments.start)[taken]
    booked = np.bincount(rows.category[segments.row[taken]], seconds, count)
    return [
        CategoryUse(
            name=rows.categories[number].name,
            counted_as=rows.categories[number].treatment,
            is_assumed=rows.categories[number].is_assumed,
            events=events[number],
            covered_hours=covered[number] / SECONDS_PER_HOUR,
            booked_hours=booked[number] / SECONDS_PER_HOUR,
        )
        for number in _largest_first(covered.astype(float))
        if events[number]
    ]


def _largest_first(values: Floats) -> Integers:
    return np.argsort(-values, kind="stable")


def _joined(rows: CountedRows, column: CauseColumn) -> tuple[list[str | None], Integers]:
    """The column of all logs as one, with each log's texts after a None for its blank cells."""
    texts: list[str | None] = []
    indices = []
    for log in rows.logs:
        own = log.texts[column]
        indices.append(own.index + len(texts) + 1)
        texts += [None, *own.values]
    return texts, np.concatenate(indices)[rows.position]


def _texts(rows: CountedRows, column: CauseColumn, chosen: Integers) -> list[str | None]:
    texts, index = _joined(rows, column)
    return [tidy(text) if (text := texts[cell]) else None for cell in index[chosen]]


def _numbered_cells(
    rows: CountedRows, column: CauseColumn, chosen: Integers
) -> tuple[list[str | None], Integers]:
    """The different texts of the chosen rows, and the number of each row's."""
    texts, index = _joined(rows, column)
    used, cell = np.unique(index[chosen], return_inverse=True)
    names = [texts[each] for each in used.tolist()]
    if len(rows.logs) == 1:  # whose texts already differ
        return names, cell
    key = name_key if column in ("component", "category") else fold_text
    firsts: dict[str | None, int] = {}
    first = [firsts.setdefault(name and key(name), place) for place, name in enumerate(names)]
    kept, number = np.unique(np.array(first, dtype=np.int64), return_inverse=True)
    return [names[place] for place in kept.tolist()], number[cell]
