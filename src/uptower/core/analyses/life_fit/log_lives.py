"""From the rows of a log to the lives of each component, on a clock that stops with the turbine."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.life_fit.fleet import Fleet
from uptower.core.analyses.life_fit.log_rows import LogRows
from uptower.core.analyses.life_fit.result import FailureTrend, LogReading, LogRowCounts
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.contract.units import SECONDS_PER_DAY, SECONDS_PER_HOUR
from uptower.core.datasets.events import merge_intervals
from uptower.core.numerics.arrays import Flags, Floats, Integers

# Below this many failures, Laplace's statistic is too far from normal.
MIN_FAILURES_FOR_TREND = 4
TREND_LEVEL = 0.05


@dataclass(frozen=True)
class Population:
    """One group's sample, with what only a log can tell of it."""

    name: str
    sample: LifeSample
    mean_downtime_hours: float | None = None
    trend: FailureTrend | None = None


@dataclass(frozen=True, eq=False)
class _Faults:
    """One component's faults, by turbine and then by time. Each is a row with its repeats."""

    turbine: Integers
    clock: Integers
    failed: Flags
    downtime_hours: Floats
    """NaN where no row of the fault has an end."""


class _OperatingClock:
    """Seconds that a turbine has run, from an origin of its own."""

    def __init__(self, rows: LogRows, fleet: Fleet) -> None:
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
    rows: LogRows, fleet: Fleet, repeats_within_days: float, check_cancelled: Callable[[], None]
) -> tuple[list[Population], LogReading]:
    """The lives of each of `rows.components`, and the account of every row."""
    check_cancelled()
    clock = _OperatingClock(rows, fleet)
    order = np.argsort(rows.component.astype(np.int16), kind="stable")  # a radix sort, at 16 bits
    edges = np.searchsorted(rows.component[order], np.arange(len(rows.components) + 1))
    counts = Counter(rows.unused)
    populations = []
    for number, name in enumerate(rows.components):
        check_cancelled()
        own = order[edges[number] : edges[number + 1]]
        turbine, start = rows.turbine[own], rows.start[own]
        row_clock = clock.at(turbine, start)
        leads = _starts_turbine(turbine)
        leads[1:] |= np.diff(row_clock) > repeats_within_days * SECONDS_PER_DAY
        downtime_hours = _downtime_hours(np.cumsum(leads) - 1, rows, own)
        faults = _Faults(turbine[leads], row_clock[leads], rows.failed[own][leads], downtime_hours)

        inside = start >= fleet.watched_from[turbine]
        fitted = faults.clock > clock.watched_from[faults.turbine]
        counts.update(
            outside_window=int((~inside).sum()),
            repeats=int((inside & ~leads).sum()),
            no_running_time=int((inside[leads] & ~fitted).sum()),
            failures=int((fitted & faults.failed).sum()),
            renewals=int((fitted & ~faults.failed).sum()),
        )
        populations.append(_population(name, faults, fitted & faults.failed, clock))
    reading = LogReading(
        observed_from=fleet.observed_from,
        observed_to=fleet.observed_to,
        turbines=int(fleet.watched.sum()),
        operating_days=(clock.watched_to - clock.watched_from).sum() / SECONDS_PER_DAY,
        rows=LogRowCounts(total=rows.total, **counts),
    )
    return populations, reading


def _population(name: str, faults: _Faults, counted: Flags, clock: _OperatingClock) -> Population:
    hours = faults.downtime_hours[counted & ~np.isnan(faults.downtime_hours)]
    return Population(
        name,
        _lives(faults, clock),
        mean_downtime_hours=float(hours.mean()) if hours.size else None,
        trend=_laplace_trend(faults.turbine[counted], faults.clock[counted], clock),
    )


def _lives(faults: _Faults, clock: _OperatingClock) -> LifeSample:
    """The life that each fault ends, and on each turbine the life that outlasts the window."""
    first = _starts_turbine(faults.turbine)
    last = np.roll(first, -1)
    born = np.where(first, clock.first_run[faults.turbine], np.roll(faults.clock, 1))
    survivor_born = clock.first_run.copy()
    survivor_born[faults.turbine[last]] = faults.clock[last]

    born = np.append(born, survivor_born)
    ended = np.append(faults.clock, clock.watched_to)
    watched_from = np.append(clock.watched_from[faults.turbine], clock.watched_from)
    failed = np.append(faults.failed, np.zeros(survivor_born.size, dtype=bool))
    seen = ended > watched_from
    return LifeSample.of(
        age_days=(ended - born)[seen] / SECONDS_PER_DAY,
        failed=failed[seen],
        count=np.ones(seen.sum(), dtype=np.int64),
        entry_days=np.maximum(watched_from - born, 0)[seen] / SECONDS_PER_DAY,
    )


def _downtime_hours(fault: Integers, rows: LogRows, own: Integers) -> Floats:
    """The hours that the rows of each fault cover, counting overlaps once."""
    count = fault.max(initial=-1) + 1
    covering, start, end = _covered(fault, rows.start[own], rows.end[own])
    hours = np.bincount(covering, end - start, count) / SECONDS_PER_HOUR
    return np.where(np.bincount(fault, rows.has_end[own], count) > 0, hours, np.nan)


def _laplace_trend(
    turbine: Integers, failure_clock: Integers, clock: _OperatingClock
) -> FailureTrend | None:
    """With no trend, each failure is uniform over its own turbine's time in the window."""
    if turbine.size < MIN_FAILURES_FOR_TREND:
        return None
    span = (clock.watched_to - clock.watched_from)[turbine].astype(float)
    past_middle = failure_clock - clock.watched_from[turbine] - span / 2
    statistic = float(past_middle.sum()) / math.sqrt((span**2).sum() / 12)
    p_value = math.erfc(abs(statistic) / math.sqrt(2))
    if p_value >= TREND_LEVEL:
        return FailureTrend(statistic=statistic, p_value=p_value, direction="none")
    return FailureTrend(
        statistic=statistic, p_value=p_value, direction="rising" if statistic > 0 else "falling"
    )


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
