"""The parts of a dataset that has grown, as one. Later parts correct earlier ones."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import label_key, name_key
from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.core.datasets.condition import Condition
from uptower.core.datasets.content import Content
from uptower.core.datasets.events import NAME_ROLES, Clearances, Events
from uptower.core.datasets.layout import Layout
from uptower.core.datasets.limits import MAX_OTHER_COLUMNS, MAX_WEATHER_HOURS, MAX_WEATHER_YEARS
from uptower.core.datasets.lives import Lives
from uptower.core.datasets.options import DatasetKind
from uptower.core.datasets.sequences import with_cleared_ends, with_state_ends
from uptower.core.datasets.text_column import BLANK, TextColumn, stacked
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.arrays import Flags, Floats, Integers


def joined(parts: Sequence[Content]) -> Content:
    """The parts are of one kind, oldest first. Any run of them may have been joined already."""
    parts = [part for part in parts if row_count(part)] or parts[:1]
    match parts[0]:
        case _ if len(parts) == 1:
            return parts[0]
        case Events():
            return _events(cast(Sequence[Events], parts))
        case Weather():
            return _weather(cast(Sequence[Weather], parts))
        case Condition():
            return _condition(cast(Sequence[Condition], parts))
    raise ValueError(f"A {parts[0].noun} has one part")


def row_count(content: Content) -> int:
    """For weather, whose rows are not kept, the hours that have wind."""
    match content:
        case Events():
            return len(content.start) + (len(content.clearances.at) if content.clearances else 0)
        case Weather():
            return int((~np.isnan(content.wind_ms)).sum())
        case Condition():
            return len(content.values)
        case Layout():
            return len(content.ids)
        case Lives():
            return len(content.age_days)


def empty_part(kind: DatasetKind) -> Content:
    no_times, no_numbers = np.empty(0, "datetime64[s]"), np.empty(0)
    if kind == "weather":
        return Weather(np.datetime64("1970", "h"), no_numbers)
    if kind == "condition":
        return Condition([], np.empty(0, np.int64), no_numbers, no_numbers)
    return Events.of({}, no_times, no_times)


def _events(parts: Sequence[Events]) -> Events:
    events = _stacked_events(parts)
    part_index = np.repeat(np.arange(len(parts)), [len(part.start) for part in parts])
    if events.ids and not (latest := _is_latest(events.ids, part_index)).all():
        events, part_index = events.take(latest), part_index[latest]
    first_rows = int(np.searchsorted(part_index, 1))
    if events.rows_are == "transitions":
        return with_cleared_ends(events, _clearances(parts))
    events = replace(events, duplicate=_duplicates(events, first_rows))
    return with_state_ends(events) if events.rows_are == "states" else events


def _stacked_events(parts: Sequence[Events]) -> Events:
    def column_of(cells: Sequence[TextColumn | None], is_name: bool = False) -> TextColumn:
        columns = zip(cells, parts, strict=True)
        filled = [own or TextColumn.blank(len(part.start)) for own, part in columns]
        return stacked(filled, name_key if is_name else None)

    texts = [part.texts for part in parts]
    others = [{label_key(name): own for name, own in p.other_columns.items()} for p in parts]
    names: dict[str, str] = {}
    for name in dict.fromkeys(name for part in parts for name in part.other_columns):
        names.setdefault(label_key(name), name)
    costs = [np.full(len(p.start), np.nan) if p.cost is None else p.cost for p in parts]
    return Events.of(
        {
            role: column_of([own.get(role) for own in texts], role in NAME_ROLES)
            for role in dict.fromkeys(role for own in texts for role in own)
        },
        np.concatenate([part.start for part in parts]),
        np.concatenate([part.end for part in parts]),
        duplicate=np.concatenate([part.duplicate for part in parts]),
        cost=np.concatenate(costs) if any(part.cost is not None for part in parts) else None,
        other_columns={
            name: column_of([own.get(key) for own in others])
            for key, name in list(names.items())[:MAX_OTHER_COLUMNS]
        },
        headers={role: name for part in parts[::-1] for role, name in part.headers.items()},
        rows_are=parts[0].rows_are,
    )


def _is_latest(ids: TextColumn, rank: Integers) -> Flags:
    """The rows of the highest rank for their id, and those that have no id."""
    highest = np.zeros(len(ids.values) + 1, dtype=np.int64)
    np.maximum.at(highest, ids.index, rank)
    return np.asarray((highest[ids.index] == rank) | (ids.index == BLANK))


def _clearances(parts: Sequence[Events]) -> Clearances:
    own = [part.clearances for part in parts if part.clearances]
    clearances = Clearances(
        stacked([each.turbine for each in own], name_key),
        stacked([each.alarm for each in own]),
        np.concatenate([each.at for each in own]),
        stacked([each.ids for each in own]),
    )
    return clearances.take(_is_latest(clearances.ids, np.arange(len(clearances.at))))


def _duplicates(events: Events, first_rows: int) -> Flags:
    """Exports overlap. Rows that are alike in every role count once, in whichever parts they are.

    The first rows are those of the first part, whose repeats are flagged already.
    """
    starts = events.start.view(np.int64)
    # An id tells a row from all others, or has replaced them.
    rows = np.flatnonzero(events.ids.index == BLANK) if events.ids else np.arange(len(starts))
    later = rows[rows >= first_rows]
    if not len(later):
        return events.duplicate
    rows = rows[starts[rows] >= starts[later].min()]
    if 10 * len(later) < len(rows):
        rows = rows[np.isin(starts[rows], starts[later])]
    rows = rows[np.argsort(starts[rows], kind="stable")]
    ties = np.diff(starts[rows]) == 0
    rows = rows[np.append(ties, False) | np.append(False, ties)]
    cells = [starts, *(column.index for column in events.texts.values())]
    if events.rows_are == "events":
        cells.append(events.end.view(np.int64))
    if events.cost is not None:
        cells.append(np.nan_to_num(events.cost, nan=np.inf).view(np.int64))
    keys = np.array([column[rows] for column in cells])
    order = np.lexsort(keys)
    rows, same = rows[order], (np.diff(keys[:, order]) == 0).all(axis=0)
    earlier, later = rows[:-1][same], rows[1:][same]
    repeated = later >= first_rows
    duplicate = events.duplicate.copy()
    # Of equal states, it is the last that lasts.
    duplicate[(earlier if events.rows_are == "states" else later)[repeated]] = True
    return duplicate


def _weather(parts: Sequence[Weather]) -> Weather:
    start = min(part.start for part in parts)
    firsts = [int((part.start - start).astype(np.int64)) for part in parts]
    hours = max(first + len(part.wind_ms) for first, part in zip(firsts, parts, strict=True))
    if hours > MAX_WEATHER_HOURS:
        detail = f"The series would span more than the limit of {MAX_WEATHER_YEARS} years"
        raise InputError(detail, "file")

    def laid_over(pieces: Sequence[Floats | None]) -> Floats:
        series = np.full(hours, np.nan)
        for first, piece in zip(firsts, pieces, strict=True):
            if piece is not None:
                np.copyto(series[first : first + len(piece)], piece, where=~np.isnan(piece))
        return series

    waves = laid_over([part.wave_m for part in parts])
    temperatures = laid_over([part.temperature_c for part in parts])
    prices = laid_over([part.price_per_mwh for part in parts])
    return Weather(
        start,
        laid_over([part.wind_ms for part in parts]),
        *(None if np.isnan(series).all() else series for series in (waves, temperatures, prices)),
    )


def _condition(parts: Sequence[Condition]) -> Condition:
    if len({part.first_read_at is None for part in parts}) > 1:
        raise InputError("Readings by date and readings by age cannot be joined", "time_column")
    units = stacked([TextColumn(part.units, part.unit_index) for part in parts], name_key)
    times = np.concatenate([_comparable_times(part) for part in parts])
    order = np.lexsort((times, units.index))
    is_last = (np.diff(units.index[order]) != 0) | (np.diff(times[order]) != 0)
    order = order[np.append(is_last, True)]
    unit_index, times = units.index[order], times[order]
    values = np.concatenate([part.values for part in parts])[order]
    if parts[0].first_read_at is None:
        return Condition(units.values, unit_index, times, values)
    return Condition.of_dated(units.values, unit_index, times, values)


def _comparable_times(part: Condition) -> Floats:
    """Ages in days, or dates in seconds since 1970."""
    if part.first_read_at is None:
        return part.times_days
    first_seconds = part.first_read_at.view(np.int64)[part.unit_index]
    return np.asarray(first_seconds + np.rint(part.times_days * SECONDS_PER_DAY))
