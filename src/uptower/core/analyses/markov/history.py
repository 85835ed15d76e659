"""Following a chain through its periods, with repairs and up to its first failure."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from uptower.core.analyses.markov.chain import ChainArrays, Period
from uptower.core.analyses.markov.long_run import find_fate
from uptower.core.analyses.markov.transient import advance
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Flags, Floats

MAX_MTTF_DAYS = 1e300


@dataclass(frozen=True, eq=False)
class History:
    """A chain at the times asked for, and at the start of its last period."""

    probabilities: Floats  # (times, states)
    days_up: Floats  # (times,)
    failures_per_day: Floats  # (times,)
    last_probabilities: Floats  # (states,)
    last_days_up: float
    last_rates_per_day: Floats  # (states, states)


@dataclass(frozen=True, eq=False)
class FirstFailure:
    reliability: Floats  # (times,)
    mean_days: float | None
    """None if it may never come, or is later than `MAX_MTTF_DAYS`."""
    never_probability: float | None
    """None if it is sure to come."""


def with_repairs(chain: ChainArrays, times_days: Floats, context: Context) -> History:
    return _follow(chain.periods(), chain.period_starts_days.size, chain.up, times_days, context)


def first_failure(chain: ChainArrays, times_days: Floats, context: Context) -> FirstFailure:
    """Follow the chain with all its down states merged into one that is never left."""
    if not chain.up[0]:
        return FirstFailure(np.zeros(times_days.size), 0.0, None)
    up = np.append(chain.up[chain.up], False)
    history = _follow(
        _without_repairs(chain),
        chain.period_starts_days.size,
        up,
        times_days,
        context.stage(0, 0.9),
    )
    reliability = history.probabilities[:, up].sum(axis=1).clip(max=1)
    fate = find_fate(history.last_probabilities, history.last_rates_per_day, context.stage(0.9, 1))
    safe = [bool(up[states[0]]) for states in fate.classes]
    if any(safe):
        return FirstFailure(reliability, None, float(fate.probabilities[safe].sum()))
    if fate.log_mean_days > math.log(MAX_MTTF_DAYS):
        return FirstFailure(reliability, None, None)
    return FirstFailure(reliability, history.last_days_up + math.exp(fate.log_mean_days), None)


def failure_rates(rates_per_day: Floats, up: Flags) -> Floats:
    """Each state's rate of going from up to down, per day."""
    return np.asarray(up * rates_per_day[:, ~up].sum(axis=1))


def _without_repairs(chain: ChainArrays) -> Iterator[Period]:
    for period in chain.periods():
        rates = np.pad(period.rates_per_day[np.ix_(chain.up, chain.up)], (0, 1))
        rates[:-1, -1] = failure_rates(period.rates_per_day, chain.up)[chain.up]
        yield replace(period, rates_per_day=rates)


def _follow(
    periods: Iterable[Period], count: int, up: Flags, times_days: Floats, context: Context
) -> History:
    vector = np.eye(1, up.size + 1)[0]
    vectors = np.empty((times_days.size, vector.size))
    failures = np.empty(times_days.size)
    for index, period in enumerate(periods):
        inside = (period.start_day <= times_days) & (times_days < period.end_day)
        # The last period has no end to reach: the long run starts from its first day.
        onward_day = period.end_day if index + 1 < count else period.start_day
        spans_days = np.append(times_days[inside], onward_day) - period.start_day
        stage = context.stage(index / count, (index + 1) / count)
        moved = advance(vector, period.rates_per_day, up, spans_days, stage)
        vectors[inside], vector = moved[:-1], moved[-1]
        failures[inside] = moved[:-1, :-1] @ failure_rates(period.rates_per_day, up)
    return History(
        probabilities=vectors[:, :-1],
        days_up=vectors[:, -1],
        failures_per_day=failures,
        last_probabilities=vector[:-1],
        last_days_up=float(vector[-1]),
        last_rates_per_day=period.rates_per_day,
    )
