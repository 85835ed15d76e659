"""Simulating the `restart` schedule until its long-run figures are known.

A service may be a million stops away, so replications cannot wait for one to start afresh.
Instead half of them start new and half in the steady state of running to failure, the two
extremes. The first fifth of a run is dropped as warm-up. The run goes on until that fifth holds
several services or several lives of the slowest component, and the two halves agree.
"""

from collections import deque
from functools import partial
from itertools import count

import numpy as np
from scipy.integrate import cumulative_trapezoid

from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.life_table import LifeTables
from uptower.core.analyses.maintenance_period.restart_kernel import (
    INDEX_BITS,
    LANES,
    Lanes,
    RestartRules,
    advance,
)
from uptower.core.analyses.maintenance_period.sample import Goal, Sample
from uptower.core.contract.context import Context
from uptower.core.model.hazard import Hazard
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.randomness import generator

_BLOCKS = 16
_REPLICATIONS = _BLOCKS * LANES
_FIRST_EVENTS = 96
_GROWTH, _ROUNDS_KEPT = 1.5, 4  # 1.5^4 = 5, so the last four rounds are four fifths of the run
_WARM_UP_RENEWALS = 4
# Events times components in one call of the kernel: from about 2 ms, which is worth handing to a
# thread, up to 150 ms.
_LEAST_WORK, _MOST_WORK = 20_000, 400_000
# Ticks this fine round a life by a millionth of the time between events, and leave the clock
# room for 2^32 events in each lane.
_TICKS_PER_EVENT = 2.0**20
_LONGEST_TICKS = 2.0 ** (61 - INDEX_BITS)


class SimulatedRestartSchedule:
    def __init__(self, ledger: Ledger, seed: int, context: Context) -> None:
        self.events = 0
        self._ledger = ledger
        self._seed = seed
        self._runs = count()
        # In the order that `RestartRules` needs. Those neither serviced nor critical play no part.
        serviced, critical = ledger.serviced, ledger.critical
        groups = [serviced & ~critical, serviced & critical, ~serviced & critical]
        self._components = np.concatenate([np.flatnonzero(group) for group in groups])
        self._first_critical = int(groups[0].sum())
        self._serviced_count = len(ledger.serviced_hazards)
        self._hazards = [ledger.lives.hazards[index] for index in self._components]
        self._tables = LifeTables(self._hazards, context)
        ageing = [hazard for hazard in ledger.serviced_hazards if hazard.has_memory]
        self._memory_days = max((hazard.mean_days for hazard in ageing), default=1e-30)
        self._first_lives_days = [_first_life_curves(hazard) for hazard in self._hazards]

    def samples(self, periods_days: Floats, goal: Goal, context: Context) -> list[Sample]:
        runs = [(period, generator(self._seed, next(self._runs))) for period in periods_days]
        outcomes = context.map_stages(lambda run, stage: self._sample(*run, goal, stage), runs)
        self.events += sum(stops for _, stops in outcomes)
        return [sample for sample, _ in outcomes]

    def _sample(
        self, period_days: float, random: np.random.Generator, goal: Goal, context: Context
    ) -> tuple[Sample, int]:
        """With the stops that it took, warm-up included."""
        ledger = self._ledger
        events_per_day = 1 / period_days + (1 / ledger.lives.mean_days[self._components]).sum()
        tick_days = 1 / (events_per_day * _TICKS_PER_EVENT)
        rules = RestartRules(
            life_lines=self._tables.lines(tick_days, _LONGEST_TICKS),
            first_critical=self._first_critical,
            first_unserviced=self._serviced_count,
            period=int(_clock(np.array(period_days / tick_days))),
        )
        lanes = self._start(rules, tick_days, random)

        readings: deque[Floats] = deque(maxlen=_ROUNDS_KEPT + 1)
        events, more, done = 0, _FIRST_EVENTS, 0.0
        while True:
            _advance_all(rules, lanes, more, random, context.stage(done, done))
            events += more
            more = int(events * (_GROWTH - 1))
            readings.append(_read(lanes, tick_days))
            if len(readings) <= _ROUNDS_KEPT:
                continue
            sample = self._between(readings[0], readings[-1], rules)
            spent = events * _REPLICATIONS / goal.max_events
            done = min(max(goal.share_reached(sample), spent, done), 1.0)
            if done == 1:
                context.progress(1.0)
                return sample, _stops(readings[-1], rules)
            more = min(more, int(goal.max_events / _REPLICATIONS) + 1 - events)

    def _start(self, rules: RestartRules, tick_days: float, random: np.random.Generator) -> Lanes:
        components = len(self._components)
        days = np.empty((components, _REPLICATIONS))
        for index, (ages, when_new, when_steady) in enumerate(self._first_lives_days):
            chances = random.random(_REPLICATIONS)
            days[index] = np.interp(chances, when_steady, ages)
            if index < self._serviced_count:
                half = slice(_REPLICATIONS // 2)
                days[index, half] = np.interp(chances[half], when_new, ages)
        failure_due = _clock(days / tick_days) + np.arange(components)[:, np.newaxis]
        by_block = np.stack(np.split(failure_due, _BLOCKS, axis=1))
        return Lanes(
            failure_due=by_block,
            service_due=np.full((_BLOCKS, LANES), rules.period),
            failures=np.zeros_like(by_block),
            services=np.zeros((_BLOCKS, LANES), np.int64),
        )

    def _between(self, start: Floats, end: Floats, rules: RestartRules) -> Sample:
        ledger, reading = self._ledger, end - start
        serviced_failures = reading[np.argsort(self._components[: self._serviced_count])]
        renewals = max(start[-2].mean(), np.median(start[-1]) / self._memory_days)
        return Sample(
            ledger.totals(serviced_failures.T, services=reading[-2], days=reading[-1]),
            random_columns=np.append(ledger.serviced, [True, False]),
            events=_stops(reading, rules),
            two_starts=True,
            warm_up=renewals / _WARM_UP_RENEWALS,
        )


def _advance_all(
    rules: RestartRules, lanes: Lanes, events: int, random: np.random.Generator, context: Context
) -> None:
    components = max(lanes.failures.shape[1], 6)  # fewer are no quicker
    for start in range(0, events, _MOST_WORK // components):
        step = min(_MOST_WORK // components, events - start)
        size = max(_LEAST_WORK // (step * components), 1)
        spans = [(first, min(first + size, _BLOCKS)) for first in range(0, _BLOCKS, size)]
        key = random.integers(2**64, dtype=np.uint64)
        for _ in context.map(partial(advance, rules, lanes, step, key), spans):
            context.progress(0.0)


def _read(lanes: Lanes, tick_days: float) -> Floats:
    """(components + 2, replications): failures, services and operating days so far."""
    next_event = np.minimum(lanes.failure_due.min(axis=1), lanes.service_due)
    days = (next_event >> INDEX_BITS) * tick_days
    return np.vstack([np.hstack(list(lanes.failures)), lanes.services.ravel(), days.ravel()])


def _stops(reading: Floats, rules: RestartRules) -> int:
    return int(reading[rules.first_critical : -1].sum())


def _clock(ticks: Floats) -> Integers:
    return np.minimum(ticks, _LONGEST_TICKS).astype(np.int64) << INDEX_BITS


def _first_life_curves(hazard: Hazard) -> tuple[Floats, Floats, Floats]:
    """Ages, and the chance of a failure by then: for a new component, and for one met at random."""
    ages = np.append(0.0, hazard.age_at(np.geomspace(1e-8, 60.0, 600)))
    survived_days = cumulative_trapezoid(hazard.reliability(ages), ages, initial=0)
    return ages, hazard.failure_probability(ages), survived_days / survived_days[-1]
