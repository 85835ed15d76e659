"""The one form in which kernels take lives, whatever their distribution.

Each term of a hazard is a curve of log H against log age. A Weibull term is a straight line. Any
other is a cubic Hermite spline through knots at fixed levels of log H, and straight beyond them.
`hazard_tables` builds the tables, in any unit of time.
"""

import math
from typing import Protocol

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE, Rows

# Nothing survives a hazard of e^600, and sums of such terms still fit in a float.
MAX_LOG_HAZARD = 600.0
# From the least hazard that a random draw gives, to 8,000 failures under minimal repair.
KNOTS, LEAST_LEVEL, LEVEL_STEP = 257, -37.0, 46 / 256
_LEAST_HAZARD = 1e-300


class KnotRow:
    log_age: float
    slope: float
    """Of log H against log age."""


class TermRow:
    log_weight: float
    power: float
    """A Weibull term's shape."""
    first_knot: int
    """NONE for a Weibull term."""


class LifeRow:
    first_term: int
    end_term: int
    constant_rate: float
    """The failure rate, if it does not depend on age; otherwise 0."""
    is_weibull: bool
    """Whether all its terms are."""
    scale: float
    """If it is a plain Weibull life; otherwise 0."""


class LifeCurves(Protocol):
    """Any named tuple with these members, or a borrowed one."""

    @property
    def terms(self) -> Rows[TermRow]: ...
    @property
    def knots(self) -> Rows[KnotRow]: ...


@inline_step
def hazard_at(curves: LifeCurves, life: LifeRow, age: float) -> float:
    if life.constant_rate > 0 or age <= 0:
        return life.constant_rate * age
    return hazard_and_slope(curves, life, math.log(age))[0]


@inline_step
def hazard_over(curves: LifeCurves, life: LifeRow, age: float, length: float) -> float:
    """The hazard that accrues from `age` to `age + length`."""
    if life.scale == 0:
        return hazard_at(curves, life, age + length) - hazard_at(curves, life, age)
    power = curves.terms[life.first_term].power
    if power == 1:
        return length / life.scale
    return float(((age + length) / life.scale) ** power - (age / life.scale) ** power)


@step
def hazard_and_slope(curves: LifeCurves, life: LifeRow, log_age: float) -> tuple[float, float]:
    """The cumulative hazard, and its derivative by the logarithm of age."""
    hazard = slope = 0.0
    for index in range(life.first_term, life.end_term):
        term = curves.terms[index]
        level, power = term.power * log_age, term.power
        if term.first_knot != NONE:
            level, power = _spline(curves, term.first_knot, log_age)
        share = math.exp(min(term.log_weight + level, MAX_LOG_HAZARD))
        hazard += share
        slope += power * share
    return hazard, slope


@step
def age_at(curves: LifeCurves, life: LifeRow, hazard: float) -> float:
    """The age at which the cumulative hazard reaches this, by the method of `Hazard.age_at`."""
    if life.constant_rate > 0:
        return hazard / life.constant_rate
    target, terms = math.log(max(hazard, _LEAST_HAZARD)), life.end_term - life.first_term
    log_age = _earliest_log_age(curves, life, target)
    if (terms > 1 or not life.is_weibull) and target < MAX_LOG_HAZARD:
        low, high = -math.inf, math.inf
        if terms > 1 and not life.is_weibull:
            low = _earliest_log_age(curves, life, target - math.log(terms) - 2 * LEVEL_STEP)
        for _ in range(100):
            reached, slope = hazard_and_slope(curves, life, log_age)
            change = (math.log(max(reached, _LEAST_HAZARD)) - target) * reached / slope
            low, high = (low, log_age) if change > 0 else (log_age, high)
            log_age -= change
            if abs(change) < 1e-7:
                break
            if not low < log_age < high:
                log_age = (low + high) / 2
    return math.exp(log_age) if log_age < MAX_LOG_HAZARD else math.inf


@inline_step
def _earliest_log_age(curves: LifeCurves, life: LifeRow, target: float) -> float:
    """At which any one term reaches this log H. Between knots it is only near."""
    earliest = math.inf
    for index in range(life.first_term, life.end_term):
        term = curves.terms[index]
        level = target - term.log_weight
        if term.first_knot == NONE:
            earliest = min(earliest, level / term.power)
        else:
            below = int(min(max((level - LEAST_LEVEL) / LEVEL_STEP, 0.0), KNOTS - 1.0))
            knot = curves.knots[term.first_knot + below]
            rise = level - (LEAST_LEVEL + below * LEVEL_STEP)
            earliest = min(earliest, knot.log_age + rise / knot.slope)
    return earliest


@step
def _spline(curves: LifeCurves, first: int, log_age: float) -> tuple[float, float]:
    """log H and its slope."""
    below, above = 0, KNOTS
    while above - below > 1:
        middle = (below + above) >> 1
        if curves.knots[first + middle].log_age <= log_age:
            below = middle
        else:
            above = middle
    left, level = curves.knots[first + below], LEAST_LEVEL + below * LEVEL_STEP
    past = log_age - left.log_age
    if past <= 0 or above == KNOTS:
        return level + left.slope * past, left.slope
    right = curves.knots[first + above]
    width = right.log_age - left.log_age
    chord, share = LEVEL_STEP / width, past / width
    second = (3 * chord - 2 * left.slope - right.slope) * share
    third = (left.slope + right.slope - 2 * chord) * share * share
    return level + past * (left.slope + second + third), left.slope + 2 * second + 3 * third
