"""A part that is repaired at each failure, under Kijima's model I.

A repair leaves the share `kept` of the time since the last one on the part's age. So after a repair
at time s from new, its age is `kept` * s, whatever came before.
"""

import math

from uptower.core.model.hazard_kernels import MAX_LOG_HAZARD, LifeCurves, LifeRow, age_at, hazard_at
from uptower.core.numerics.kernel import inline_step

# From this cumulative hazard at a repair, the next failure comes before the rate has changed by
# much. Failures are then a Poisson process, to about 0.2 %, and simulations take many in one leap.
RAPID_HAZARD = 500.0
# A leap lasts at most this share of the time from new.
LEAP_SHARE = 1 / 64
# More failures than this mean nothing, and their costs would overflow when squared.
MOST_FAILURES = 1e30


@inline_step
def hazard_of(curves: LifeCurves, life: LifeRow, age: float) -> float:
    """As `hazard_at`, with a short way for a plain Weibull life."""
    if life.scale == 0 or age <= 0:
        return hazard_at(curves, life, age)
    term = curves.terms[life.first_term]
    return math.exp(min(term.log_weight + term.power * math.log(age), MAX_LOG_HAZARD))


@inline_step
def days_to_failure(
    curves: LifeCurves, life: LifeRow, age: float, hazard: float, chance: float
) -> float:
    """For a sound part of this age and cumulative hazard, from a uniform draw."""
    reached = hazard - math.log(chance)
    if life.scale == 0:
        return max(age_at(curves, life, reached) - age, 0.0)
    power = curves.terms[life.first_term].power
    return max(life.scale * math.exp(math.log(reached) / power) - age, 0.0)


@inline_step
def rapid_failures(
    curves: LifeCurves, life: LifeRow, kept: float, start: float, end: float
) -> float:
    """The expected failures between two times from new, past `RAPID_HAZARD`."""
    return (hazard_of(curves, life, kept * end) - hazard_of(curves, life, kept * start)) / kept
