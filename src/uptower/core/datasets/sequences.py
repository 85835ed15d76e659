"""The ends of events that later rows give: the turbine's next state, or the alarm's clearance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from uptower.core.contract.names import name_key, text_key
from uptower.core.datasets.events import NO_TIME, Clearances, Events, Instants
from uptower.core.datasets.text_column import BLANK, TextColumn, stacked
from uptower.core.numerics.arrays import Flags, Integers

_ALARM_ROLES = ("code", "remark", "component", "category")


@dataclass(frozen=True, eq=False)
class Pairing:
    end: Instants
    """For each raising row, when the alarm was cleared; NaT if it never was."""
    opens: Flags
    """For each raising row, whether it begins an event. If not, the alarm was raised already."""
    closes: Flags
    """For each clearing row, whether its alarm was raised."""


def with_state_ends(states: Events) -> Events:
    """Each state lasts until its turbine's next. Of several at one instant, the last lasts."""
    order = _in_order(states.turbine_index, states.start)
    followed = np.diff(states.turbine_index[order]) == 0
    end = np.full(len(order), NO_TIME)
    end[order[:-1][followed]] = states.start[order[1:][followed]]
    return replace(states, end=end)


def alarms_of(texts: Mapping[str, TextColumn]) -> TextColumn:
    """What tells each row's alarm: its code, else its remark, component or category."""
    rows = len(texts["turbine"].index)
    alarms = TextColumn.blank(rows)
    for role in _ALARM_ROLES:
        if (unnamed := alarms.index == BLANK).any() and texts[role].values:
            both = stacked([alarms, texts[role]])
            alarms = both.take(np.arange(rows) + rows * unnamed)
    return alarms


def pair(turbine: TextColumn, alarm: TextColumn, at: Instants, cleared: Clearances) -> Pairing:
    """Match the rows that raise alarms with those that clear them.

    An alarm that is raised and cleared at one instant stays as it was. So if it was raised, one
    event ends and another begins; if not, there is an event of no length.
    """
    turbines = stacked([turbine, cleared.turbine], name_key).index
    alarms = stacked([alarm, cleared.alarm], text_key)
    group = turbines * (len(alarms.values) + 1) + alarms.index + 1
    times = np.concatenate([at, cleared.at])
    order = _in_order(group, times)
    group, times, is_raise = group[order], times[order], order < len(at)

    # From here on there is one element for each instant at which an alarm has rows.
    new_group = np.diff(group, prepend=-1) != 0
    new_instant = new_group | (np.diff(times.view(np.int64), prepend=0) != 0)
    instant = np.cumsum(new_instant) - 1
    group, times, new_group = group[new_instant], times[new_instant], new_group[new_instant]
    places = np.arange(len(times))
    raises, clears = (np.bincount(instant, rows, len(times)) > 0 for rows in (is_raise, ~is_raise))
    last_change = np.maximum.accumulate(np.where((raises != clears) | new_group, places, 0))
    was_raised = np.roll((raises & ~clears)[last_change], 1) & ~new_group
    clear_places = np.append(np.flatnonzero(clears), -1)
    ending = clear_places[np.searchsorted(clear_places[:-1], places + was_raised)]
    ends = np.where((ending >= 0) & (group[ending] == group), times[ending], NO_TIME)

    instant_of_row, leads = np.empty_like(instant), np.empty_like(new_instant)
    instant_of_row[order], leads[order] = instant, new_instant
    raised_at, cleared_at = instant_of_row[: len(at)], instant_of_row[len(at) :]
    opens = leads[: len(at)] & (clears | ~was_raised)[raised_at]
    return Pairing(ends[raised_at], opens, (raises | was_raised)[cleared_at])


def with_cleared_ends(raised: Events, clearances: Clearances) -> Events:
    """Each alarm lasts until it is cleared. Rows that raise it again meanwhile are dropped."""
    texts = raised.texts
    pairing = pair(texts["turbine"], alarms_of(texts), raised.start, clearances)
    events = replace(raised, end=pairing.end, clearances=clearances)
    return events if pairing.opens.all() else events.take(pairing.opens)


def _in_order(group: Integers, times: Instants) -> Integers:
    """By group, then time, then place. Logs are nearly in time, and 16 bits sort by radix."""
    by_time = np.argsort(times.view(np.int64), kind="stable")
    narrow = group.astype(np.min_scalar_type(group.max(initial=0)))
    return by_time[np.argsort(narrow[by_time], kind="stable")]
