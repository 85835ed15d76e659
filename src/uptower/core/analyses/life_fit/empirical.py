"""Survival with no model: Kaplan and Meier's estimate, or Turnbull's where there are intervals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel

MAX_POINTS = 200

_ROUNDS, _STEPS_PER_ROUND = 20, 500
_SETTLED = 1e-9
_NO_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class SurvivalSteps:
    """A survival curve just after each of at most MAX_POINTS of its steps."""

    age_days: Floats
    reliability: Floats
    plotting_position: Floats
    """The share failed that a probability plot shows at each age."""
    bounds: tuple[Floats, Floats] | None


def kaplan_meier(sample: LifeSample) -> SurvivalSteps:
    """With Greenwood's 95 % bounds, on the scale of log(-log R)."""
    failed = np.flatnonzero(sample.failed)
    failure_ages, failures_so_far = _running_count(sample.age_days[failed], sample.count[failed])
    last_of_age = np.flatnonzero(np.diff(failure_ages, append=np.inf))
    ages = failure_ages[last_of_age]
    failures = np.diff(failures_so_far[last_of_age + 1], prepend=0.0)
    at_risk = _count_below(sample.entry_days, sample.count, ages) - _count_below(
        sample.age_days, sample.count, ages
    )
    reliability = np.cumprod(1 - failures / at_risk, dtype=np.float64)
    shown = thinned(ages.size)
    after, before = reliability[shown], np.append(1.0, reliability)[shown]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        variance = np.cumsum(failures / (at_risk * (at_risk - failures)))[shown]
        spread = np.exp(ndtri(0.975) * np.sqrt(variance) / -np.log(after))
        # Once nothing is left there is no variance to go by: R lies between 0 and its last bound.
        high = np.where(after > 0, after ** (1 / spread), 0.0)
        high[after == 0] = high[after > 0][-1] if after.any() else 1.0
        low = np.where(after > 0, after**spread, 0.0)
    return SurvivalSteps(ages[shown], after, 1 - (before + after) / 2, (low, high))


def turnbull(sample: LifeSample, check_cancelled: Callable[[], None]) -> SurvivalSteps:
    """The self-consistent estimate (Turnbull 1976), iterated on hazards so that late entry is easy.

    A step is shown at the end of the interval within which it falls.
    """
    exact = sample.failed & ~sample.found_later
    working_days = np.where(exact, np.nextafter(sample.age_days, 0), sample.working_days)
    possible = _possible_step_ages(sample, working_days)
    kept = thinned(possible.size)
    ages, size, failed = possible[kept], kept.size, sample.failed
    check_cancelled()
    # A step that is thinned out joins the next one that is kept.
    first = np.searchsorted(ages, working_days, side="right")
    last = np.searchsorted(kept, np.searchsorted(possible, sample.age_days[failed], "right") - 1)
    check_cancelled()
    entered = np.searchsorted(ages, sample.entry_days, side="right")
    intervals = _tally(first[failed] * size + last, sample.count[failed], size * size)
    departures = _tally(first[~failed], sample.count[~failed], size + 1)
    arrivals = _tally(entered, sample.count, size + 1) - departures

    hazards = 1 / np.arange(size + 1.0, 1.0, -1)
    for _ in range(_ROUNDS):
        check_cancelled()
        if _settle(hazards, intervals.reshape(size, size), arrivals):
            break
    after = np.cumprod(1 - hazards)
    before = np.append(1.0, after[:-1])
    position = 1 - np.where(np.isin(ages, sample.age_days[exact]), (before + after) / 2, after)
    shown = hazards > _NO_STEP
    return SurvivalSteps(ages[shown], after[shown], position[shown], None)


def _possible_step_ages(sample: LifeSample, working_days: Floats) -> Floats:
    """The ends of the innermost intervals, where alone the curve can step.

    With late entry, an age of entry ends an interval too (Frydman 1994).
    """
    failure_ages = sample.age_days[sample.failed]
    ends = np.unique(np.append(failure_ages, sample.entry_days))
    ends = ends[ends <= failure_ages.max()]
    opened = np.searchsorted(np.sort(working_days), ends)
    return np.asarray(ends[np.diff(opened, prepend=0) > 0])


def _tally(bins: Integers, count: Floats, size: int) -> Floats:
    return np.bincount(bins, count, size).astype(float)


@kernel
def _settle(hazards: Floats, intervals: Floats, arrivals: Floats) -> bool:
    """Share failures out by the hazards, and take new hazards from that, until they hold still.

    `intervals[i, j]` counts the failures at one of steps i to j. `arrivals[i]` counts the units
    that come under observation just before step i, less the survivors that leave it.
    """
    size = hazards.size
    reach = np.zeros(size, dtype=np.int64)
    for first in range(size):
        for last in range(first, size):
            if intervals[first, last] > 0:
                reach[first] = last + 1
    chance, chance_so_far = np.empty(size), np.empty(size)
    for _ in range(_STEPS_PER_ROUND):
        failures = np.zeros(size)
        for first in range(size):
            total = 0.0
            for step in range(first, reach[first]):
                chance[step] = (1 - total) * hazards[step]
                total += chance[step]
                chance_so_far[step] = total
            weight = 0.0
            for step in range(reach[first] - 1, first - 1, -1):
                weight += intervals[first, step] / max(chance_so_far[step], 1e-200)
                failures[step] += weight * chance[step]
        if _update_hazards(hazards, failures, arrivals) < _SETTLED:
            return True
    return False


@kernel
def _update_hazards(hazards: Floats, failures: Floats, arrivals: Floats) -> float:
    """Set each hazard to failures over units at risk. Gives the greatest change."""
    at_risk = change = 0.0
    for step in range(hazards.size):
        at_risk += arrivals[step]
        # The floor keeps vanishing hazards out of the subnormal numbers, which are very slow.
        hazard = max(failures[step] / max(at_risk, failures[step], 1e-9), 1e-100)
        change = max(change, abs(hazard - hazards[step]))
        hazards[step] = hazard
        at_risk -= failures[step]
    return change


def _running_count(values: Floats, count: Floats) -> tuple[Floats, Floats]:
    """The values in order, and the count of units before each and after the last."""
    if (count == 1).all():  # several times as fast as carrying the counts along
        return np.sort(values), np.arange(values.size + 1.0)
    order = np.argsort(values)
    return values[order], np.append(0.0, np.cumsum(count[order]))


def _count_below(values: Floats, count: Floats, limits: Floats) -> Floats:
    ordered, so_far = _running_count(values, count)
    return so_far[np.searchsorted(ordered, limits)]


def thinned(size: int, most: int = MAX_POINTS) -> Integers:
    """At most `most` indices, evenly spread but closer at the start, which plots stretch."""
    if size <= most:
        return np.arange(size)
    even = np.linspace(0, size - 1, most * 4 // 5)
    early = np.geomspace(1, size, most // 5) - 1
    return np.unique(np.append(even, early).round().astype(np.int64))
