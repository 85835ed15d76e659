"""From the rows of a log to the lives of each component, on a clock that stops with the turbine."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.life_fit.log_rows import LogRows
from uptower.core.analyses.life_fit.population import LogHistory, Population
from uptower.core.analyses.life_fit.result import LogReading, LogRowCounts
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.sources import EventLogs
from uptower.core.contract.units import SECONDS_PER_DAY, SECONDS_PER_HOUR
from uptower.core.datasets.events import merge_intervals
from uptower.core.model.logged_fleet import WatchedFleet
from uptower.core.numerics.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class _Faults:
    """One component's faults, by turbine and then by time. Each is a row with its repeats."""

    turbine: Integers
    clock: Integers
    failed: Flags
    renews: Flags
    """Whether one of its rows is a planned replacement."""
    downtime_hours: Floats
    """NaN where no row of the fault has an end."""
    added_hours: Floats
    """Those of them for which the turbine did not stand already."""


class _OperatingClock:
    """Seconds that a turbine has run, from an origin of its own."""

    def __init__(self, rows: LogRows, fleet: WatchedFleet) -> None:
        end = np.minimum(rows.end, fleet.watched_to[rows.turbine])
        self._origin = min(fleet.first_run.min(), rows.start.min(initial=0))
        self._stride = fleet.watched_to.max() - self._origin + 1
        turbine, start, end = _covered(rows.turbine, rows.start, end)
        # An empty stop before all others saves a special case.
        self._stop_starts = np.append(-1, self._in_line(turbine, start))
        self._stop_lengths = np.append(0, end - start)
        self._stood_before = np.cumsum(self._stop_lengths) - self._stop_lengths
        every = np.arange(len(fleet.names))
        self.first_run = self.at(every, fleet.first_run)
        self.watched_from = self.at(every, fleet.watched_from)
        self.watched_to = self.at(every, fleet.watched_to)

    def at(self, turbine: Integers, moment: Integers) -> Integers:
        place = self._in_line(turbine, moment)
        stop = np.searchsorted(self._stop_starts, place, side="right") - 1
        into_stop = np.minimum(place - self._stop_starts[stop], self._stop_lengths[stop])
        return np.asarray(moment - self._stood_before[stop] - into_stop)

    def _in_line(self, turbine: Integers, moment: Integers) -> Integers:
        """Lays the turbines' histories end to end, so that one search serves them all."""
        return np.asarray(turbine * self._stride + moment - self._origin)


def read_lives(
    rows: LogRows, fleet: WatchedFleet, reading: EventLogs, check_cancelled: Callable[[], None]
) -> tuple[list[Population], LogReading]:
    """The lives of each of `rows.components`, and the account of every row."""
    check_cancelled()
    clock = _OperatingClock(rows, fleet)
    order = np.argsort(rows.component.astype(np.int16), kind="stable")  # a radix sort, at 16 bits
    edges = np.searchsorted(rows.component[order], np.arange(len(rows.components) + 1))
    counts = Counter(rows.unused)
    added_hours = _added_seconds(rows) / SECONDS_PER_HOUR
    populations = []
    for number, name in enumerate(rows.components):
        check_cancelled()
        own = order[edges[number] : edges[number + 1]]
        turbine, start = rows.turbine[own], rows.start[own]
        row_clock = clock.at(turbine, start)
        leads = _leads_fault(turbine, row_clock, rows.failed[own], reading.repeats_within_days)
        fault = np.cumsum(leads) - 1
        faults = _Faults(
            turbine=turbine[leads],
            clock=row_clock[leads],
            failed=rows.failed[own][leads],
            renews=np.bincount(fault, ~rows.failed[own]) > 0,
            downtime_hours=_downtime_hours(fault, rows, own),
            added_hours=np.bincount(fault, added_hours[own]).astype(float),
        )

        inside = start >= fleet.watched_from[turbine]
        fitted = faults.clock > clock.watched_from[faults.turbine]
        counts.update(
            outside_window=int((~inside).sum()),
            repeats=int((inside & ~leads).sum()),
            no_running_time=int((inside[leads] & ~fitted).sum()),
            failures=int((fitted & faults.failed).sum()),
            renewals=int((fitted & ~faults.failed).sum()),
        )
        populations.append(_population(name, faults, clock, reading.original_parts))
    account = LogReading(
        observed_from=fleet.observed_from,
        observed_to=fleet.observed_to,
        turbines=int(fleet.watched.sum()),
        operating_days=(clock.watched_to - clock.watched_from).sum() / SECONDS_PER_DAY,
        rows=LogRowCounts(total=rows.total, **counts),
    )
    return populations, account


def _leads_fault(turbine: Integers, clock: Integers, failed: Flags, within_days: float) -> Flags:
    """The rows that are no repeats. A new part that runs and then fails has a fault of its own."""
    leads, ran = _starts_turbine(turbine), np.diff(clock)
    leads[1:] |= (ran > within_days * SECONDS_PER_DAY) | ((ran > 0) & failed[1:] & ~failed[:-1])
    return leads


def _population(
    name: str, faults: _Faults, clock: _OperatingClock, original_parts: bool
) -> Population:
    """The life that each fault ends, and then on each turbine the life that outlasts the window."""
    turbines, count = np.arange(clock.first_run.size), faults.turbine.size
    first = _starts_turbine(faults.turbine)
    last = np.roll(first, -1)
    # The fault that began each life; -1 picks the value that is appended for a first life.
    began_by = np.append(np.where(first, -1, np.arange(count) - 1), np.full(turbines.size, -1))
    began_by[count + faults.turbine[last]] = np.flatnonzero(last)

    turbine = np.append(faults.turbine, turbines)
    born = np.where(began_by < 0, clock.first_run[turbine], np.append(faults.clock, 0)[began_by])
    opened = clock.watched_from[turbine]
    age = (np.append(faults.clock, clock.watched_to) - born) / SECONDS_PER_DAY
    entry = np.maximum(opened - born, 0) / SECONDS_PER_DAY
    earlier = np.append(_seconds_since_new(faults, clock), 0)[began_by] / SECONDS_PER_DAY
    unrecorded = (began_by < 0) & (entry > 0) & (not original_parts)
    failed = np.append(faults.failed, np.zeros(turbines.size, dtype=bool))
    seen = age > entry

    timed = (seen & failed)[:count] & ~np.isnan(faults.downtime_hours)
    unknown = entry * unrecorded
    history = LogHistory(
        turbine=turbine[seen],
        watched_before_days=np.maximum(born - opened, 0)[seen] / SECONDS_PER_DAY,
        opening_ages_days=(clock.watched_from - clock.first_run) / SECONDS_PER_DAY,
        watched_days=(clock.watched_to - clock.watched_from) / SECONDS_PER_DAY,
        last_lives=np.column_stack([each[count:] for each in (age - unknown, earlier, unknown)]),
        mean_downtime_hours=float(faults.downtime_hours[timed].mean()) if timed.any() else None,
        added_downtime_hours=float(faults.added_hours[timed].mean()) if timed.any() else None,
    )
    sample = LifeSample.of(
        age_days=age[seen],
        failed=failed[seen],
        count=np.ones(seen.sum(), dtype=np.int64),
        entry_days=entry[seen],
        earlier_days=earlier[seen],
        unrecorded=unrecorded[seen],
    )
    return Population(name, sample, history)


def _seconds_since_new(faults: _Faults, clock: _OperatingClock) -> Integers:
    """At each fault: since the last planned replacement, or else since the turbine first ran."""
    is_start = faults.renews | _starts_turbine(faults.turbine)
    start = np.maximum.accumulate(np.arange(is_start.size) * is_start)
    # With no date of commissioning, a fault may come before what stands for it.
    first_run = np.minimum(clock.first_run[faults.turbine], faults.clock[start])
    return np.asarray(faults.clock - np.where(faults.renews[start], faults.clock[start], first_run))


def _added_seconds(rows: LogRows) -> Integers:
    """How much of each row no earlier row of its turbine covers."""
    origin = rows.start.min(initial=0)
    shift = rows.turbine * (rows.end.max(initial=0) - origin + 1) - origin
    covered_to = np.append(0, np.maximum.accumulate(rows.end + shift))
    return np.asarray(covered_to[1:] - np.maximum(covered_to[:-1], rows.start + shift))


def _downtime_hours(fault: Integers, rows: LogRows, own: Integers) -> Floats:
    """The hours that the rows of each fault cover, counting overlaps once."""
    count = fault.max(initial=-1) + 1
    covering, start, end = _covered(fault, rows.start[own], rows.end[own])
    hours = np.bincount(covering, end - start, count) / SECONDS_PER_HOUR
    return np.where(np.bincount(fault, rows.has_end[own], count) > 0, hours, np.nan)


def _starts_turbine(turbine: Integers) -> Flags:
    return np.asarray(np.diff(turbine, prepend=-1) != 0)


def _covered(
    group: Integers, start: Integers, end: Integers
) -> tuple[Integers, Integers, Integers]:
    """`merge_intervals`, in seconds."""
    group, opens, closes = merge_intervals(
        group, start.astype("datetime64[s]"), end.astype("datetime64[s]")
    )
    return group, opens.astype(np.int64), closes.astype(np.int64)
