"""A part that is repaired at each failure, under Kijima's model I.

A repair leaves the share `kept` of the time since the last one on the part's age. So after a repair
at time s from new, its age is `kept` * s, whatever came before.
"""

import math

from uptower.core.model.hazard_kernels import LifeCurves, LifeRow, age_at, hazard_at
from uptower.core.numerics.kernel import inline_step

# From this cumulative hazard at a repair, the next failure comes before the rate has changed by
# much. Failures are then a Poisson process, to about 0.2 %, and simulations take many in one leap.
RAPID_HAZARD = 500.0
# A leap lasts at most this share of the time from new.
LEAP_SHARE = 1 / 64
# More failures than this mean nothing, and their costs would overflow when squared.
MOST_FAILURES = 1e30


@inline_step
def days_to_failure(
    curves: LifeCurves, life: LifeRow, age: float, hazard: float, chance: float
) -> float:
    """For a sound part of this age and cumulative hazard, from a uniform draw."""
    return max(age_at(curves, life, hazard - math.log(chance)) - age, 0.0)


@inline_step
def rapid_failures(
    curves: LifeCurves, life: LifeRow, kept: float, start: float, end: float
) -> float:
    """The expected failures between two times from new, past `RAPID_HAZARD`."""
    return (hazard_at(curves, life, kept * end) - hazard_at(curves, life, kept * start)) / kept
