"""A table as life data: ages, the bounds between which units failed, or dates in and out."""

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import MAX_DAYS
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.kinds.failure_flags import FAILED, looks_like_flags, read_failed
from uptower.core.datasets.lives import Lives
from uptower.core.datasets.reader.calendar import parse_stamps
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.dates import DateCells, find_dates, read_times, require_times
from uptower.core.datasets.reader.numbers import (
    blanked,
    flags,
    holds_numbers,
    read_numbers,
    read_quantity,
)
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import indexed, require_names
from uptower.core.datasets.reader.units import TIME
from uptower.core.numerics.arrays import Flags, Floats

_SPAN = "(?:age|time|hours|days|weeks|months|years)"

AGE = Role(
    "age",
    f"age|alter|edad|idade {_SPAN}(?:to|at)(?:failure|event)|failure{_SPAN}|ttf "
    "(?:service)?life(?:time)?|lebensdauer|vida|dureedevie "
    f"(?:operating|running|run|service|survival|exit){_SPAN}|{_SPAN}in(?:service|operation)"
    "|laufzeit|betriebsstunden|betriebszeit times?|zeit|tiempo|tempo|temps duration|dauer "
    "hours|hrs|days|weeks|months|years|stunden|tage|jahre|horas|dias|heures|jours "
    "寿命|运行时间|失效时间|eta|leeftijd|levensduur|alder|wiek|наработка t",
    TIME,
)
LOWER = Role(
    "lower",
    f"{_SPAN}?(?:lower|left)(?:bound|limit)?{_SPAN}? "
    "last(?:seen)?(?:working|ok|good|inspection|inspected) intervalstart|untergrenze xl",
    TIME,
)
UPPER = Role(
    "upper",
    f"{_SPAN}?(?:upper|right)(?:bound|limit)?{_SPAN}? (?:firstseen|found)failed "
    "intervalend|obergrenze xr",
    TIME,
)
ENTRY = Role(
    "entry",
    f"(?:late)?entry{_SPAN}?|{_SPAN}atentry|eintritt(?:salter)? (?:left)?truncat(?:ion|ed) tl",
    TIME,
)
COUNT = Role(
    "count",
    "counts?|anzahl|cantidad|quantidade|antal|aantal quantity|qty|menge freq(?:uency)? "
    "(?:number|no|num|n)(?:of)?(?:units|items)|numberinstate n units",
)
COMPONENT = Role("component", f"{words.COMPONENT_NAMES} group|gruppe|grupo|groupe|population")
START = Role(
    "start",
    f"(?:{words.DATE_WORD}(?:of)?)?(?:install(?:ed|ation)?|commission(?:ed|ing)|fitted|start|einbau"
    f"|inbetriebnahme)(?:{words.DATE_WORD}|on|at)? inservice(?:date|since|from)",
)
END = Role(
    "end",
    f"(?:{words.DATE_WORD}(?:of)?)?(?:remov(?:ed|al)|replace(?:d|ment)|end|ausbau)"
    f"(?:{words.DATE_WORD}|on|at)? (?:failure|failed|ausfall)(?:{words.DATE_WORD}|on|at)"
    "|date(?:of)?fail(?:ure|ed)",
)
ROLES = (AGE, FAILED, COUNT, ENTRY, LOWER, UPPER, COMPONENT, START, END)

MAX_COUNT = 1_000_000_000
ONLY_GROUP = "all"

_AGE_OR_BOUND = Role("age", f"{AGE.spellings} [lur]|lo|hi|low|high|[lu]b|from|to|start|stop", TIME)
_ENDLESS = r"(?i)^\+?(?:inf(?:inity)?|∞)$"


def interpret(table: SourceTable) -> Lives:
    count = _counts(table)
    group_column = table.find(COMPONENT)
    entry_column = table.find(ENTRY)
    age, failed, last_seen = _ages(table)
    entry = np.zeros(len(age))
    if entry_column:
        entry = np.nan_to_num(_days(table, entry_column))
        table.reject(entry > age, entry_column, "is above the age")
        last_seen = np.maximum(last_seen, entry)  # it was working when observation began
        last_seen[last_seen == age] = np.nan
    if group_column and not table.is_blank(group_column):
        names = require_names(table, group_column)
    else:
        names = pl.repeat(ONLY_GROUP, len(age), eager=True)
    table.require_rows()
    if unused := [c.name for c in table.free_columns() if c.name and holds_numbers(table, c)]:
        table.warn(
            f"The numbers in {listed(unused)} were not used. If they are counts, entry ages or "
            "flags, set count_column, entry_column or failed_column."
        )
    kept = table.kept
    groups = indexed(names, kept)
    return Lives(
        age_days=age[kept],
        failed=failed[kept],
        count=count[kept].astype(np.int64),
        entry_age_days=entry[kept],
        last_seen_working_days=last_seen[kept],
        groups=groups.values,
        group_index=groups.index,
    )


def _counts(table: SourceTable) -> Floats:
    column = table.find(COUNT)
    if column is None:
        return np.ones(len(table.kept))
    blank = flags(table.text(column).is_null())
    table.warn_of(blank, "The count is blank in {rows}, and was read as 1.")
    count = np.where(blank, 1.0, read_numbers(table, column))
    if (
        table.kept.sum() > 3
        and (np.diff(count[table.kept]) == 1).all()
        and not table.is_named(COUNT)
    ):
        raise InputError(
            f"Column {quoted(column.name)} seems to number the rows rather than count units. "
            "Set count_column to '-' if so, or else to its name",
            "count_column",
        )
    whole = (count >= 0) & (count <= MAX_COUNT) & (count == np.rint(count))
    table.reject(~whole, column, f"is not a whole number from 0 to {MAX_COUNT:,}")
    table.leave_out(count == 0, "a count of 0")
    return count


def _ages(table: SourceTable) -> tuple[Floats, Flags, Floats]:
    """Each row's age, whether it failed, and when a failed unit was last seen working."""
    flag_column = table.find(FAILED)
    flagged = read_failed(table, flag_column) if flag_column else None
    lower_column = table.find(LOWER)
    lower = _days(table, lower_column) if lower_column else np.full(len(table.kept), np.nan)
    by_dates = table.is_named(START) and not table.is_named(AGE)
    if lower_column and (upper_column := table.find(UPPER)):
        upper = _days(table, upper_column, endless=True)
        age, failed = np.where(np.isnan(upper), lower, upper), ~np.isnan(upper)
        table.reject(np.isnan(age), lower_column, "leaves the row with no age")
        if flagged is not None:
            table.reject(flagged & ~failed, upper_column, "gives a failure no upper bound")
            failed = flagged
        unreadable = np.isnan(lower) & flags(table.text(lower_column).is_not_null())
        unreadable |= np.isnan(upper) & flags(table.text(upper_column).str.starts_with("#"))
        table.warn_of(unreadable, "A bound in {rows} is no number, and was read as open.")
        lower = np.nan_to_num(lower)
    elif not by_dates and (age_column := table.find(AGE)):
        _refuse_other_ages(table, age_column)
        age = _days(table, age_column)
        table.reject(np.isnan(age), age_column, "is no age")
        failed = _all_failed(table, "row") if flagged is None else flagged
    else:
        age, failed = _ages_from_dates(table, flagged)
    if lower_column:
        table.reject(lower > age, lower_column, "is above the age at which the unit had failed")
    return age, failed, np.where(failed & (lower < age), lower, np.nan)


def _refuse_other_ages(table: SourceTable, best: SourceColumn) -> None:
    """Beside a "time" there may be an "age" at the start of the study, or an upper bound."""
    if table.is_named(AGE):
        return
    rivals = []
    for column in table.free_columns():
        unnumbered = SourceColumn(0, column.name.rstrip("0123456789"))
        is_likely = _AGE_OR_BOUND.rank(unnumbered) is not None or len(best.name) == 1
        is_bound = table.sample(column, 1_000).str.contains(_ENDLESS).any()
        is_number = column.name and holds_numbers(table, column)
        if is_bound or (is_likely and is_number and not looks_like_flags(table, column)):
            rivals.append(column.name)
    if rivals:
        raise InputError(
            f"The ages could be in any of {listed([best.name, *rivals])}. Set age_column, or "
            "lower_column and upper_column if units failed between two ages",
            "age_column",
        )


def _days(table: SourceTable, column: SourceColumn, *, endless: bool = False) -> Floats:
    text = table.text(column)
    if endless:
        text = blanked(text, text.str.contains(f"{_ENDLESS}|^[*]$"))
    days = read_quantity(table, column, TIME, text)
    table.reject(days < 0, column, "is negative")
    table.reject(days > MAX_DAYS, column, f"is more than {MAX_DAYS:,.0f} days", "time_unit")
    return days


def _all_failed(table: SourceTable, subject: str) -> Flags:
    if not table.is_named(FAILED):
        for column in table.free_columns():
            if looks_like_flags(table, column):
                raise InputError(
                    f"Column {quoted(column.name)} may say which units failed. Set failed_column "
                    "to it, or to '-' if every row is a failure",
                    "failed_column",
                )
        table.warn(
            f"No column says which units failed, so every {subject} was read as a failure. "
            "Lives come out too short if working units are left out. Otherwise set failed_column."
        )
    return np.ones(len(table.kept), dtype=bool)


def _ages_from_dates(table: SourceTable, flagged: Flags | None) -> tuple[Floats, Flags]:
    starts, ends = find_dates(table, START), find_dates(table, END)
    if starts is None or ends is None:
        otherwise = ", lower_column and upper_column, or start_column and end_column"
        raise table.lacking(Need(AGE, "the ages", otherwise))
    start_times, end_times = read_times(table, starts, ends)
    require_times(table, starts.column, start_times)
    start, end = start_times.earlier, end_times.earlier
    in_service = np.isnat(end)
    if flagged is None:
        flagged = _all_failed(table, "row with an end date") & ~in_service
    table.reject(flagged & in_service, ends.column, "gives a failure no date")
    if (in_service & table.kept).any():
        end = np.where(in_service, _observed_to(table, ends, in_service), end)
    table.reject(end < start, starts.column, "is after the end")
    return (end - start) / np.timedelta64(1, "D"), flagged


def _observed_to(table: SourceTable, ends: DateCells, in_service: Flags) -> np.datetime64:
    stamps = parse_stamps(pl.Series([table.options.observed_to], dtype=pl.String))
    moment: np.datetime64 = stamps.wall_times("year_first")[0]
    if np.isnat(moment) or not stamps.year_leads[0]:
        raise InputError(
            f"{table.cite(int((in_service & table.kept).argmax()), ends.column)}. Set observed_to "
            "to the date, as in 2025-12-31, on which such units were still working",
            "observed_to",
        )
    return moment
