"""A table as a log of events."""

from datetime import UTC

import numpy as np
import polars as pl

from uptower.core.contract.wording import listed
from uptower.core.datasets.description import (
    MAX_LISTED,
    CategoryHours,
    ComponentEvents,
    EventsSummary,
)
from uptower.core.datasets.events import Events, Instants, merge_intervals
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.reader.calendar import NO_TIME, as_duration
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.dates import (
    LATEST,
    DateCells,
    find_dates,
    read_times,
    require_times,
)
from uptower.core.datasets.reader.durations import read_duration_seconds
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import (
    indexed,
    read_codes,
    read_names,
    read_text,
    require_names,
)
from uptower.core.datasets.reader.units import TIME
from uptower.core.numerics.arrays import Floats, Integers

_EVENT = "(?:event|alarm|fault|failure|error|outage|downtime|status|work|actual|storungs?)"
_BEGINS = (
    "(?:start(?:ed|s)?|begin|beginn|anfangs?|from|von|inicio|inizio|debut|desde|on|raised|occurred"
    "|occurrence|activated|activation|detected|gekommen|开始|начало)"
)
_ENDS = (
    "(?:end(?:ed|s)?|ende|finish(?:ed)?|to|until|bis|fin|fim|fine|hasta|slut|eind|einde|off|reset"
    "|cleared|resolved|restored|restart|closed|completed|completion|returned|returntoservice"
    "|backinservice|resetrun|gegangen|结束|конец)"
)
_REPORTED = "(?:reported|created|opened|failed)"
# "Stop time" is when the event began, unless another column says so: then it is the end.
_STOPS = f"stop(?:ped)?(?:{words.WHEN}|at)?|{words.WHEN}stop"
_REPAIRED = (
    f"(?:repair(?:ed)?|fixed)(?:{words.DATE_WORD}|at|on)|{words.DATE_WORD}(?:repaired|fixed)"
)


def _moment(verb: str) -> str:
    return f"(?:{_EVENT}|stop)?(?:{words.WHEN}(?:de|di|of)?)?{verb}(?:{words.WHEN}|at|on|ts)?"


TURBINE = Role("turbine", f"{words.TURBINE_NAMES} {words.ASSET_NAMES} equipment(?:id)?")
START = Role(
    "start",
    f"{_moment(_BEGINS)} {_EVENT}{words.WHEN}|{words.WHEN}(?:of)?{_EVENT} {words.STAMP_WORD} "
    f"{words.DATE_WORD}|{words.CLOCK_WORD} {_moment(_REPORTED)} {_STOPS}",
)
END = Role("end", f"{_moment(_ENDS)} {_STOPS} {_REPAIRED}")
DURATION = Role(
    "duration",
    f"(?:{_EVENT}|stop)?(?:duration|dauer|duracion|duracao|duree|durata|duur|varighed) "
    "downtime|stillstand(?:szeit)?|ausfall(?:zeit|dauer) (?:outage|stop|down|lost)hours hours",
    TIME,
)
COMPONENT = Role("component", words.COMPONENT_NAMES)
CATEGORY = Role(
    "category",
    f"ieccategory (?:{_EVENT}|stop)?category|kategorie|categoria|categorie|kategori "
    f"{_EVENT}(?:type|class) (?:workorder|maintenance|order)type "
    "type|typ|tipo|art class|classification status severity failuremode",
)
CODE = Role(
    "code",
    f"(?:{_EVENT}|stop)?code|(?:fehler|stor)code|codigo|codice|kode "
    "(?:alarm|fault|error|status|fehler)(?:id|no|nr|number|nummer)",
)
REMARK = Role(
    "remark",
    f"{_EVENT}?(?:message|text)|meldung|mensaje (?:{_EVENT}|problem)?description"
    "|beschreibung|descripcion|descricao|descrizione|beskrivelse|omschrijving|描述|описание "
    "remarks?|bemerkung(?:en)?|observaciones"
    "|observacoes|remarques?|备注 comments?|kommentar|comentarios?|commentaires? notes? "
    "cause|reason|ursache|causa action details? alarm|fault|event|failure",
)
ROLES = (TURBINE, words.FARM, START, END, DURATION, COMPONENT, CATEGORY, CODE, REMARK)

_HOUR = np.timedelta64(1, "h")


def interpret(table: SourceTable) -> tuple[Events, EventsSummary]:
    starts = find_dates(table, START)
    if starts is None:
        raise table.lacking(START, "the time at which each event began")
    turbine_names = words.apart_by_farm(table, _turbines(table))
    texts = [
        turbine_names,
        read_names(table, table.find(COMPONENT)),
        read_names(table, table.find(CATEGORY)),
        read_codes(table, table.find(CODE)),
        read_text(table, table.find(REMARK, table.candidates(REMARK)[:1])),
    ]
    start, end = _spans(table, starts)
    table.require_rows()
    kept = table.kept
    turbines, components, categories, codes, remarks = (indexed(text, kept) for text in texts)
    # Two of two million rows share a 64-bit hash once in ten million logs.
    repeats = ~table.cells.with_columns(turbine=turbine_names).hash_rows().is_first_distinct()
    table.warn_of(repeats.to_numpy(), "Exact repeats of an earlier row were kept: {rows}.")
    events = Events(
        turbines=turbines.values,
        turbine_index=turbines.index,
        start=start[kept],
        end=end[kept],
        components=components.values,
        component_index=components.index,
        categories=categories.values,
        category_index=categories.index,
        remarks=remarks.values,
        remark_index=remarks.index,
        codes=codes.values,
        code_index=codes.index,
        duplicate=repeats.to_numpy()[kept],
    )
    return events, _summary(events)


def _turbines(table: SourceTable) -> pl.Series:
    rows = len(table.kept)
    if table.options.turbine:
        if ignored := [column.name for column in table.candidates(TURBINE)]:
            table.warn(f"Every row is of the turbine in the form; {listed(ignored)} was not used.")
        return pl.repeat(table.options.turbine, rows, eager=True)
    notes = list(table.notes(TURBINE))
    candidates = table.candidates(TURBINE)
    if column := table.find(TURBINE, [c for c in candidates if not (notes and table.is_blank(c))]):
        return require_names(table, column)
    # Exports that were joined end to end name each turbine above its own rows.
    first_rows = np.array([index for index, _ in notes], dtype=np.int64)
    latest = np.searchsorted(first_rows, np.arange(rows), side="right") - 1
    if (latest[table.kept] < 0).any():
        raise table.lacking(TURBINE, "the turbine", ", or turbine if the log is of just one")
    best = dict(reversed(notes))
    table.warn(
        f"The turbine was taken from the file's notes: {listed(sorted(best.values()), most=3)}. "
        "If a column holds it, set turbine_column."
    )
    return pl.Series([best[index] for index, _ in notes]).gather(np.maximum(latest, 0))


def _spans(table: SourceTable, starts: DateCells) -> tuple[Instants, Instants]:
    by_duration = table.is_named(DURATION) and not table.is_named(END)
    ends = None if by_duration else find_dates(table, END, day_of=starts)
    start_times, *end_times = read_times(table, starts, *([ends] if ends else []))
    require_times(table, starts.column, start_times)
    start = start_times.earlier
    table.warn_of(
        start < start_times.later,
        "The start in {rows} lies in the hour that repeats when the clocks go back; "
        "it was read as the first of the two.",
    )
    if ends is None or table.is_blank(ends.column):
        end = _ends_from_durations(table, start)
    else:
        end = np.where(end_times[0].earlier < start, end_times[0].later, end_times[0].earlier)
        if ends.borrowed_day:
            table.warn_of(end < start, "The end in {rows} was taken to be on the next day.")
            end = np.where(end < start, end + 24 * _HOUR, end)
        table.reject(end < start, ends.column, "is before the start")
    if not np.isnat(end[table.kept]).all():
        table.warn_of(np.isnat(end), "There is no end in {rows}; such events add no hours.")
    return start, end


def _ends_from_durations(table: SourceTable, start: Instants) -> Instants:
    column = table.find(DURATION)
    if column is None:
        unused = [column.name for column in table.free_columns() if column.name]
        hint = f" If one of {listed(unused)} is, set end_column or duration_column."
        table.warn(
            f"No column is an end or a duration, so events add no hours.{hint * bool(unused)}"
        )
        return np.full(len(start), NO_TIME)
    seconds = read_duration_seconds(table, column)
    end = start + as_duration(seconds)
    table.reject(seconds < 0, column, "is negative")
    table.reject(~np.isnan(seconds) & ~(end < LATEST), column, "is too long", "time_unit")
    return end


def _summary(events: Events) -> EventsSummary:
    components = _tally(events.component_index, len(events.components))
    categories = _tally(events.category_index, len(events.categories))
    hours = _hours_covered(events, events.category_index + 1)[1:]
    return EventsSummary(
        kind="events",
        turbines=len(events.turbines),
        first_start=events.start.min().item().replace(tzinfo=UTC),
        last_start=events.start.max().item().replace(tzinfo=UTC),
        hours=_hours_covered(events, np.zeros_like(events.turbine_index))[0],
        open_events=int(np.isnat(events.end).sum()),
        duplicates=int(events.duplicate.sum()),
        components=[ComponentEvents(name=events.components[i], events=n) for i, n in components],
        categories=[
            CategoryHours(name=events.categories[i], events=n, hours=hours[i])
            for i, n in categories
        ],
    )


def _tally(index: Integers, size: int) -> list[tuple[int, int]]:
    """The most frequent values of the index, with how often each occurs."""
    counts = np.bincount(index[index >= 0], minlength=size)
    return [(int(i), int(counts[i])) for i in np.argsort(-counts, kind="stable")[:MAX_LISTED]]


def _hours_covered(events: Events, class_index: Integers) -> Floats:
    """For each class of events, the hours that it covers, summed over turbines."""
    turbines = len(events.turbines)
    groups = class_index * turbines + events.turbine_index
    merged, start, end = merge_intervals(groups, events.start, events.end)
    hours = np.bincount(merged // turbines, (end - start) / _HOUR, int(class_index.max()) + 1)
    return hours.astype(float)
