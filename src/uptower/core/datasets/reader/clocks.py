"""Times of day that stand in a column of their own, beside their dates."""

import re

import numpy as np

from uptower.core.contract.names import label_key
from uptower.core.contract.wording import quoted
from uptower.core.datasets.reader import calendar
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import present
from uptower.core.datasets.reader.table import SourceTable

_CLOCK = r"(?i)^[0-9]{1,2}[:.h][0-9]{2}(?:[:.][0-9]{2}(?:[.,][0-9]+)?)? ?(?:[ap]m|z|[+-][0-9:]+)?$"
_PLAIN_CLOCK = (
    r"(?i)^(?:[01]?[0-9]|2[0-4])[:h][0-5][0-9](?::[0-5][0-9](?:[.,][0-9]+)?)? ?(?:[ap]m)?$"
)
_BARE_CLOCK = r"^[0-9]{1,4}$"
_HOUR = Role("time", "hour|hh|hr|hhmm|stunde|hora|heure|time|zeit|uhrzeit")
# "Time" alone is not among these, since a repair time is a length.
_ONLY_A_CLOCK = re.compile(
    "uhrzeit|uhr$|timeofday|clock|klokke|klockslag|tijdstip|godzina|时刻|^(?:hr|hh|hhmm|hour)$"
    "|(?:start|begin|beginn|anfang|end|ende)(?:time|zeit)$|^(?:hora|heure|ora)(?:de|di)?(?:ini|deb|fi)"
)
_OF_A_START = re.compile("start|begin|anfang|inici|inizi|debut|from|von")
_OF_AN_END = re.compile("end|fin|bis|until|stop|slut|reset")
_WHEN_WORDS = re.compile(
    "date|datum|fecha|data|dato|day|tag|time|zeit|hora|heure|ora|tijd|tid|日期|时间|дата|время"
)
_SAMPLE_ROWS = 200


def is_clock(table: SourceTable, column: SourceColumn, role: Role) -> bool:
    """Bare numbers, as in 6 or 0600, are times of day only if the form or the name says so."""
    may_be_bare = table.is_named(role) or _HOUR.rank(column) is not None
    return holds(table, column, _CLOCK) or (may_be_bare and holds(table, column, _BARE_CLOCK))


def holds(table: SourceTable, column: SourceColumn, pattern: str) -> bool:
    """Whether most of the column's first cells have the pattern."""
    sample = present(table.sample(column, _SAMPLE_ROWS)).drop_nulls()
    return 2 * int(sample.str.contains(pattern).sum()) > len(sample)


def lacks_clock(table: SourceTable, column: SourceColumn) -> bool:
    sample = table.sample(column, _SAMPLE_ROWS)
    if sample.str.contains("[T ](?:0?[1-9]|1[013-9]|2[0-3]):[0-5][0-9]").any():
        return False
    return not np.nan_to_num(calendar.parse_stamps(sample).seconds).any()


def clock_beside(table: SourceTable, date: SourceColumn, role: Role) -> SourceColumn | None:
    """The next column, if its cells and its name show that it has the date's times of day."""
    for column in table.free_columns() if lacks_clock(table, date) else ():
        if column.position == date.position + 1 and holds(table, column, _PLAIN_CLOCK):
            name = label_key(column.name)
            if (_OF_A_START if role.name == "end" else _OF_AN_END).search(name):
                return None
            stem, date_stem = (_WHEN_WORDS.sub("", key) for key in (name, label_key(date.name)))
            says_time = any(label_key(aside) in ("time", "hhmm") for aside in column.asides)
            if says_time or _ONLY_A_CLOCK.search(name) or stem in ("", date_stem):
                return column
    return None


def warn_of_unused_clocks(table: SourceTable) -> None:
    """Dates with no time of day were read as midnight, though another column may have it."""
    for date in table.dates_alone:
        others = table.free_columns() if lacks_clock(table, date) else []
        if clocks := [column for column in others if holds(table, column, _PLAIN_CLOCK)]:
            clock = min(clocks, key=lambda column: abs(column.position - date.position - 0.5))
            table.warn(
                f"The dates in {quoted(date.name)} were read as midnight. If {quoted(clock.name)} "
                f"has their times of day, set {table.roles[date]}_column to both, joined by +."
            )
