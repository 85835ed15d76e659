"""Following parts from today, failure by failure.

To draw a future, each failure is counted. To find a mean, each life instead adds its chance of
ending in each interval. That has the same expectation and far less noise, and it makes a part's
next failure exact however rare it is.
"""

import math

import numpy as np

from uptower.core.analyses.forecast.path_tables import (
    DOWNTIME_COST,
    FAILURES,
    STOP_DAYS,
    WORK_COST,
    CohortRow,
    Course,
    Paths,
)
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
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import borrowing_kernel, inline_step, step
from uptower.core.numerics.randomness import random_bits, uniform
from uptower.core.numerics.records import Rows

MAX_PART_STEPS = 200_000
_TOO_MANY = -1
_HISTORY_TRIES, _HISTORY_STEPS = 64, 1_000
_NEGLIGIBLE = 1e-4  # a chance
# A table of a new part's life. Its outer cells are too curved for a straight line.
CELLS, _OUTER_CELLS = 256, 4


@borrowing_kernel
def add_means(
    course: Course, cohorts: Rows[CohortRow], paths: Paths, key: np.uint64, tallies: Floats
) -> int:
    """Add to `tallies`, which is (slots, intervals, MEASURES).

    Returns the steps taken; or -1 less the index of a cohort that went past `MAX_PART_STEPS`.
    """
    no_table, steps = course.edges_days[:0], 0
    for path in range(paths.cohorts.size):
        cohort, tally = cohorts[paths.cohorts[path]], tallies[paths.slots[path]]
        row = cohort.first_row + cohort.is_drawn * paths.draws[path]
        stream, weight = random_bits(key, path), paths.weights[path]
        if _is_poisson(course, row):
            taken = _add_poisson(course, cohort, row, stream, weight, True, tally)
        else:
            taken = _follow(
                course, cohort, row, stream, paths.chances[path], weight, no_table, tally
            )
        if taken == _TOO_MANY:
            return -1 - int(paths.cohorts[path])
        steps += taken
    return steps


@borrowing_kernel
def add_futures(
    course: Course,
    cohorts: Rows[CohortRow],
    first: int,
    draws: int,
    key: np.uint64,
    lives_days: Floats,
    tallies: Floats,
) -> int:
    """As `add_means`, where each slot is a future, numbered from `first`.

    `lives_days` is room for a table of `CELLS`.
    """
    no_chances, tabled_row, steps = course.edges_days[:0], -1, 0
    for future in range(first, first + tallies.shape[0]):
        stream, counter, tally = random_bits(key, future), 0, tallies[future - first]
        for index in range(len(cohorts)):
            cohort = cohorts[index]
            row = cohort.first_row + cohort.is_drawn * (future % draws)
            is_pooled = _is_poisson(course, row)
            if cohort.is_common and not is_pooled and row != tabled_row:
                tabled_row, life = row, course.tables.lives[row]
                for cell in range(_OUTER_CELLS, CELLS - _OUTER_CELLS + 1):
                    lives_days[cell] = days_to_failure(course.tables, life, 0.0, 0.0, cell / CELLS)
            table = lives_days[: CELLS * (row == tabled_row)]
            for _ in range(1 if is_pooled else cohort.parts):
                counter += 1
                own = random_bits(stream, counter)
                if is_pooled:
                    taken = _add_poisson(course, cohort, row, own, cohort.parts, False, tally)
                else:
                    taken = _follow(course, cohort, row, own, no_chances, 1.0, table, tally)
                if taken == _TOO_MANY:
                    return -1 - index
                steps += taken
    return steps


@inline_step
def _is_poisson(course: Course, row: int) -> bool:
    """Whether a failure leaves the rate as it was."""
    return bool(course.age_kept[row] == 1 or course.tables.lives[row].constant_rate > 0)


@step
def _add_poisson(
    course: Course,
    cohort: CohortRow,
    row: int,
    stream: np.uint64,
    parts: float,
    is_mean: bool,
    tally: Floats,
) -> int:
    """The failures of all these parts together, an interval at a time."""
    tables, edges = course.tables, course.edges_days
    life, age = tables.lives[row], cohort.age_days + cohort.earlier_days + cohort.unrecorded_days
    has_memory = life.constant_rate == 0
    service = course.first_service_days if cohort.is_serviced and has_memory else math.inf
    now, interval, steps = 0.0, 0, 0
    hazard = hazard_of(tables, life, age)
    while interval < edges.size - 1:
        until = min(service, edges[interval + 1])
        age += (until - now) * cohort.operating_share
        before, hazard = hazard, hazard_of(tables, life, age)
        count = parts * _possible(hazard - before, hazard, until - now, cohort)
        _add(tally, interval, cohort, count if is_mean else _poisson(count, stream, steps))
        now, steps = until, steps + 1
        if now == service:
            age, hazard, service = 0.0, 0.0, service + course.service_every_days
        else:
            interval += 1
    return steps


@inline_step
def _follow(
    course: Course,
    cohort: CohortRow,
    row: int,
    stream: np.uint64,
    chances: Floats,
    weight: float,
    lives_days: Floats,
    tally: Floats,
) -> int:
    """One part to the horizon. Given `chances` for its first lives, it adds to a mean."""
    tables, edges, share = course.tables, course.edges_days, cohort.operating_share
    life, kept, is_mean = tables.lives[row], course.age_kept[row], chances.size > 0
    since_new = cohort.earlier_days + cohort.unrecorded_days + cohort.age_days
    age, steps = kept * cohort.earlier_days + cohort.age_days, 0
    if cohort.unrecorded_days > 0:
        age, steps = _unrecorded_age(tables, life, kept, cohort, random_bits(stream, -1))
    service = course.first_service_days if cohort.is_serviced else math.inf
    now, interval, lives = 0.0, 0, 0
    while steps + lives < MAX_PART_STEPS:
        stop, hazard = min(service, edges[-1]), hazard_of(tables, life, age)
        if lives > 0 and hazard > RAPID_HAZARD:
            until = min(now + LEAP_SHARE * since_new / share, stop, edges[interval + 1])
            run = (until - now) * share
            count = rapid_failures(tables, life, kept, since_new, since_new + run)
            count = _possible(count, hazard, until - now, cohort)
            _add(
                tally,
                interval,
                cohort,
                weight * count if is_mean else _poisson(count, stream, lives),
            )
            now, has_failed = until, False
        else:
            if is_mean:
                span = (now, stop, age, hazard)
                steps += _add_chances(course, life, cohort, interval, span, weight, tally)
            chance = chances[lives] if lives < chances.size else uniform(stream, 2 * lives)
            cell = int(chance * lives_days.size)
            if age == 0 and _OUTER_CELLS <= cell < CELLS - _OUTER_CELLS:
                rise = lives_days[cell + 1] - lives_days[cell]
                run = lives_days[cell] + (chance * CELLS - cell) * rise
            else:
                run = days_to_failure(tables, life, age, hazard, chance)
            now, has_failed = now + run * (1 / share), not is_mean
        lives += 1
        if now < stop:
            since_new += run
        elif stop < edges[-1]:
            now, since_new, has_failed = stop, 0.0, False
            service += course.service_every_days
        else:
            return steps + lives
        age = kept * since_new
        interval = _interval_of(edges, now)
        if has_failed:
            _add(tally, interval, cohort, 1.0)
    return _TOO_MANY


@inline_step
def _interval_of(edges_days: Floats, day: float) -> int:
    """The edges are nearly even, so the first guess is seldom wrong."""
    last = edges_days.size - 2
    interval = min(int(day * ((last + 1) / edges_days[last + 1])), last)
    while edges_days[interval] > day:
        interval -= 1
    while edges_days[interval + 1] <= day:
        interval += 1
    return interval


@inline_step
def _add_chances(
    course: Course,
    life: LifeRow,
    cohort: CohortRow,
    first: int,
    span: tuple[float, float, float, float],
    weight: float,
    tally: Floats,
) -> int:
    """That a life ends in each interval. `span` is its first and last day, age and hazard."""
    (now, stop, age, hazard), failed, interval = span, 0.0, first
    while True:
        until = min(course.edges_days[interval + 1], stop)
        later = hazard_of(course.tables, life, age + (until - now) * cohort.operating_share)
        before, more = failed, later - hazard
        failed = more if more < _NEGLIGIBLE else 1 - math.exp(-more)  # quicker than expm1
        _add(tally, interval, cohort, weight * (failed - before))
        if until == stop or failed > 1 - _NEGLIGIBLE:
            return interval - first
        interval += 1


@step
def _unrecorded_age(
    tables: HazardTables, life: LifeRow, kept: float, cohort: CohortRow, stream: np.uint64
) -> tuple[float, int]:
    """A draw of today's age, and the steps that it took.

    Histories are drawn until one has no failure on record. If none of many does, one of them is
    chosen by its chance of that.
    """
    opened, today = cohort.unrecorded_days, cohort.unrecorded_days + cohort.age_days
    chosen, least, steps = today, math.inf, 0
    for _ in range(_HISTORY_TRIES):
        repaired = failed = 0.0
        while failed < opened and steps < MAX_PART_STEPS:
            steps += 1
            repaired, hazard = failed, hazard_of(tables, life, kept * failed)
            if hazard > RAPID_HAZARD:
                return kept * opened + cohort.age_days, steps
            failed += days_to_failure(tables, life, kept * failed, hazard, uniform(stream, steps))
        age = today - (1 - kept) * repaired
        if failed >= today:
            return age, steps
        on_record = hazard_of(tables, life, age) - hazard_of(tables, life, age - cohort.age_days)
        score = on_record + math.log(-math.log(uniform(stream, -steps)))
        if score < least:
            chosen, least = age, score
        if steps > _HISTORY_STEPS:  # it fails so often that its last repair was recent in any case
            break
    return chosen, steps


@inline_step
def _possible(failures: float, hazard: float, days: float, cohort: CohortRow) -> float:
    """A part cannot fail more often than it can be repaired."""
    most = min(days / cohort.repair_days, MOST_FAILURES) if cohort.repair_days else MOST_FAILURES
    return most if hazard > MOST_FAILURES else min(max(failures, 0.0), most)


@step
def _poisson(mean: float, stream: np.uint64, counter: int) -> float:
    """By inversion; from a mean of 50, by the Cornish-Fisher expansion."""
    chance = uniform(stream, 2 * counter)
    if mean > 50:
        angle = 2 * math.pi * uniform(stream, 2 * counter + 1)
        normal = math.sqrt(-2 * math.log(chance)) * math.cos(angle)
        return max(float(np.rint(mean + math.sqrt(mean) * normal + (normal**2 - 1) / 6)), 0.0)
    count, term = 0.0, math.exp(-mean)
    while chance > term > 0:
        chance, count = chance - term, count + 1
        term *= mean / count
    return count


@inline_step
def _add(tally: Floats, interval: int, cohort: CohortRow, failures: float) -> None:
    tally[interval, FAILURES] += failures
    tally[interval, WORK_COST] += failures * cohort.work_cost
    tally[interval, DOWNTIME_COST] += failures * cohort.downtime_cost
    tally[interval, STOP_DAYS] += failures * cohort.stop_days
