"""Either schedule, one event at a time, for lives that are drawn or that keep age."""

from typing import NamedTuple

import numpy as np

from uptower.core.model.hazard_kernels import LifeRow
from uptower.core.model.hazard_tables import HazardTables
from uptower.core.model.repair_kernels import (
    LEAP_SHARE,
    MOST_FAILURES,
    RAPID_HAZARD,
    days_to_failure,
    hazard_of,
    rapid_failures,
)
from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.kernel import borrowing_kernel, inline_step
from uptower.core.numerics.randomness import random_bits, uniform

# With this many failures to a period, no gap between them is long enough for a service.
_CROWDED = 20.0
_ROUNDED_HAZARD = 1e12  # one more failure adds too little to this to be told from rounding


class LoopRules(NamedTuple):
    first_rows: Integers  # (components,): in the hazard tables
    age_kept: Floats  # (components, draws)
    serviced: Flags
    critical: Flags
    period_days: float
    restarts: bool
    life_days: float
    """A component that keeps age goes with its turbine, after this long with no service."""


class LoopState(NamedTuple):
    """All zeros is a turbine that is about to be built, but for `service_due`."""

    due: Floats  # (replications, components), like the next three
    coming: Floats
    """How many failures are then due: 1, more in a leap, or 0 at the end of the turbine's life."""
    renewed: Floats
    failures: Floats
    now: Floats  # (replications,), like the rest
    service_due: Floats
    services: Floats
    events: Integers


@borrowing_kernel
def advance_loop(
    tables: HazardTables,
    rules: LoopRules,
    state: LoopState,
    until: Floats,
    most: int,
    key: np.uint64,
) -> None:
    """Take each replication to its day in `until`, or through `most` events."""
    due, coming, renewed, failures = state.due, state.coming, state.renewed, state.failures
    components, period = due.shape[1], rules.period_days
    for run in range(until.size):
        stream, counter, draw = random_bits(key, run), 0, run % rules.age_kept.shape[1]
        for _ in range(most):
            first = 0
            for component in range(1, components):
                first = component if due[run, component] < due[run, first] else first
            now = min(due[run, first], state.service_due[run])
            state.now[run] = min(now, until[run])
            if now > until[run]:
                break
            state.events[run] += 1
            is_service = now < due[run, first]
            if is_service:
                state.services[run] += 1
                fixed_due = (state.services[run] + 1) * period
                state.service_due[run] = now + period if rules.restarts else fixed_due
            else:
                has_failed = coming[run, first] > 0
                failures[run, first] += coming[run, first]
                renewed[run, first] = renewed[run, first] if has_failed else now
                if rules.restarts and (rules.critical if has_failed else rules.serviced)[first]:
                    state.service_due[run] = now + period

            for part in range(components) if is_service else range(first, first + 1):
                if is_service and not rules.serviced[part]:
                    continue
                renewed[run, part] = now if is_service else renewed[run, part]
                counter += 1
                due[run, part], coming[run, part] = _next_event(
                    tables,
                    tables.lives[rules.first_rows[part] + draw],
                    rules.age_kept[part, draw],
                    (renewed[run, part], now, state.service_due[run]),
                    (period, rules.life_days),
                    uniform(stream, counter),
                )


@inline_step
def _next_event(
    tables: HazardTables,
    life: LifeRow,
    kept: float,
    moments: tuple[float, float, float],
    lengths: tuple[float, float],
    chance: float,
) -> tuple[float, float]:
    """Its day, and its number of failures, for a part that has just been renewed or repaired."""
    (renewed, now, service_due), (period, life_days) = moments, lengths
    if kept == 0 or life.constant_rate > 0:
        return now + days_to_failure(tables, life, 0.0, 0.0, chance), 1.0
    since, end = now - renewed, renewed + life_days
    hazard = hazard_of(tables, life, kept * since)
    if hazard > RAPID_HAZARD:
        leap = since * LEAP_SHARE
        per_day = rapid_failures(tables, life, kept, since, since + leap) / leap
        if per_day * period > _CROWDED or hazard > _ROUNDED_HAZARD:
            day = min(now + leap, service_due, end)
            count = rapid_failures(tables, life, kept, since, day - renewed)
            return (day, min(max(count, 1e-9), MOST_FAILURES)) if day > now else (end, 0.0)
    day = now + days_to_failure(tables, life, kept * since, hazard, chance)
    return (day, 1.0) if day < end else (end, 0.0)
