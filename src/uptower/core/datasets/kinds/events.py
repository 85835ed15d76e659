"""A table as a log of events."""

from dataclasses import replace
from typing import cast

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed
from uptower.core.datasets.events import Events, Instants
from uptower.core.datasets.kinds import event_extras, event_times, states, transitions
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.kinds.event_roles import (
    COST,
    DURATION,
    END,
    ID,
    START,
    TRANSITION,
    TURBINE,
)
from uptower.core.datasets.kinds.event_texts import TEXT_ROLES, Texts, read_role
from uptower.core.datasets.options import NO_COLUMN, RowsAre
from uptower.core.datasets.reader.many_files import names_from_files
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import indexed, require_names
from uptower.core.datasets.sequences import with_state_ends
from uptower.core.numerics.arrays import Flags

ROLES = (TURBINE, words.FARM, START, END, DURATION, *TEXT_ROLES.values(), ID, COST, TRANSITION)

_NEED_TURBINE = Need(TURBINE, "the turbine", ", or turbine if the log is of just one")
_NEED_START = Need(START, "the time at which each event began")


def interpret(table: SourceTable) -> Events:
    stated = _stated_rows_are(table)
    times = event_times.find_times(table, starts_only=stated in ("states", "transitions"))
    in_notes_or_files = table.notes(TURBINE) or table.sections[0].file
    has_turbine = table.options.turbine or table.candidates(TURBINE) or in_notes_or_files
    if times is None or not has_turbine:
        raise table.lacking(times is None and _NEED_START, not has_turbine and _NEED_TURBINE)
    texts = {"turbine": words.apart_by_farm(table, _turbines(table))}
    texts |= {name: read_role(table, role) for name, role in TEXT_ROLES.items()}
    start, end = event_times.read_start_and_end(table, times)
    table.require_rows()
    rows_are, raised = stated or "events", None
    if stated == "transitions":
        raised = transitions.read_raised(table, texts)
    elif stated is None and not times.has_ends(table):
        has_lengths = times.duration is not None and not table.is_blank(times.duration)
        rows_are, raised = _recognise(table, texts, start, has_lengths)
    table.settled["rows_are"] = rows_are
    if (ids := event_extras.read_ids(table, texts["turbine"], raised)) is not None:
        texts["id"] = ids
    if raised is not None:
        end, clearances = transitions.read_ends(table, texts, start, raised)
        events = _events(table, texts, start, end, raised)
        return replace(events, rows_are=rows_are, clearances=clearances)
    if rows_are == "states":
        return _states(table, texts, start)
    end = event_times.ends_of_events(table, times, start, end)
    return _events(table, texts, start, end, repeats=_repeats(table, texts, keep_last=False))


def _states(table: SourceTable, texts: Texts, start: Instants) -> Events:
    """Of a turbine's states at one instant, the one that was logged last is the one that lasts."""
    states.name_states(table, texts)
    backwards = states.runs_backwards(table, start)
    repeats = _repeats(table, texts, keep_last=not backwards)
    events = replace(_events(table, texts, start, start, repeats=repeats), rows_are="states")
    return with_state_ends(events.take(np.arange(len(events.start))[::-1]) if backwards else events)


def _events(
    table: SourceTable,
    texts: Texts,
    start: Instants,
    end: Instants,
    among: Flags | bool = True,
    repeats: Flags | None = None,
) -> Events:
    cost = table.attempt(COST, event_extras.read_costs)
    table.require_rows()
    rows = table.kept & among
    return Events.of(
        {role: indexed(text, rows) for role, text in texts.items()},
        start[rows],
        end[rows],
        duplicate=(np.zeros_like(rows) if repeats is None else repeats)[rows],
        cost=None if cost is None else cost[rows],
        other_columns=event_extras.read_other_columns(table, rows),
        headers={
            role: name for role, name in table.used_columns().items() if role in (*texts, COST.name)
        },
    )


def _stated_rows_are(table: SourceTable) -> RowsAre | None:
    options = table.options
    stated = options.rows_are
    if options.raised_value or options.transition_column not in (None, NO_COLUMN):
        if stated not in (None, "transitions"):
            detail = "transition_column and raised_value are only for rows that are transitions"
            raise InputError(detail, "rows_are")
        stated = "transitions"
    earlier = table.precedent.settled.get("rows_are")
    if stated and earlier and stated != earlier:
        raise InputError(f"The earlier rows are {earlier}, so these must be too", "rows_are")
    return cast(RowsAre | None, earlier) or stated


def _recognise(
    table: SourceTable, texts: Texts, start: Instants, has_lengths: bool
) -> tuple[RowsAre, Flags | None]:
    """What the rows of a log with no ends are and, if transitions, which of them raise an alarm."""
    sign = transitions.find_sign(table, texts, start)
    if sign and sign.is_sure:
        return "transitions", transitions.accept(table, texts, sign)
    if has_lengths:
        return "events", None
    running = states.find_sign(table)
    if running and running.is_sure:
        states.accept(table, running)
        return "states", None
    if doubt := running or sign:
        raise InputError(
            f"{doubt.evidence}, and no row has an end. Set rows_are to states if each row lasts "
            "until the turbine's next, to transitions if rows raise and clear alarms, or to events",
            "rows_are",
        )
    return "events", None


def _turbines(table: SourceTable) -> pl.Series:
    rows = len(table.kept)
    if table.options.turbine:
        if ignored := [column.name for column in table.candidates(TURBINE)]:
            table.warn(f"Every row is of the turbine in the form; {listed(ignored)} was not used.")
        return pl.repeat(table.options.turbine, rows, eager=True)
    notes = table.notes(TURBINE)
    candidates = table.candidates(TURBINE)
    if column := table.find(TURBINE, [c for c in candidates if not (notes and table.is_blank(c))]):
        return require_names(table, column)
    if not notes and (names := names_from_files(table, "turbine")) is not None:
        return names
    # Exports that were joined end to end name each turbine above its own rows.
    first_rows = np.array([note.index for note in notes], dtype=np.int64)
    latest = np.searchsorted(first_rows, np.arange(rows), side="right") - 1
    file_index = table.section_index()
    own_files = np.append(file_index[first_rows], -1)[latest]
    if (own_files != file_index)[table.kept].any():
        raise table.lacking(_NEED_TURBINE)
    best = {note.index: note.value for note in reversed(notes)}
    table.warn(
        f"The turbine was taken from the file's notes: {listed(sorted(set(best.values())), most=3)}"
        ". If a column holds it, set turbine_column."
    )
    return pl.Series([best[note.index] for note in notes]).gather(np.maximum(latest, 0))


def _repeats(table: SourceTable, texts: Texts, keep_last: bool) -> Flags:
    hashes = event_extras.row_hashes(table, texts["turbine"])
    repeats = ~(hashes.is_last_distinct() if keep_last else hashes.is_first_distinct()).to_numpy()
    table.warn_of(repeats, "Exact repeats of an earlier row were kept: {rows}.")
    return repeats
