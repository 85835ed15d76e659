"""Sudden falls of a level that are no part of its wear: a stop of the machine, or a repair."""

import numpy as np

from uptower.core.numerics.arrays import Flags, Floats, Integers

_MIN_STEPS = 5
# Standard deviations from the usual step, for a change to count as sudden.
_RELATIVE_DEVIATIONS, _LINEAR_DEVIATIONS = 8.0, 3.5
_SUDDEN_SHARE, _STOPPED_SHARE = 0.5, 0.25  # of the level before
_MEDIAN_DEVIATION = 0.6745  # of a standard normal


def find_stopped(units: Integers, times_days: Floats, values: Floats) -> Flags:
    """The readings after a sudden fall that end in a sudden rise, or that stay near nothing."""
    falls, rises = sudden_changes(units, times_days, values)
    if not falls.any():
        return falls
    starts = np.flatnonzero(falls | rises | (np.diff(units, prepend=-1) != 0))
    comes_back = np.append(rises[starts[1:]], False)
    stays_low = np.maximum.reduceat(values, starts) < _STOPPED_SHARE * values[starts - 1]
    # Noise in a stopped machine's readings is no sudden change, so each stop is one stretch.
    return np.repeat(falls[starts] & (comes_back | stays_low), np.diff(starts, append=values.size))


def sudden_changes(units: Integers, times_days: Floats, values: Floats) -> tuple[Flags, Flags]:
    """The readings that have suddenly halved, and those that have suddenly doubled.

    The step must stand out under both models. Near zero, linear wear halves by chance, and far from
    zero an exponential level takes large steps.
    """
    falls, rises = np.zeros((2, values.size), dtype=bool)
    ends = np.flatnonzero(np.diff(units) == 0) + 1
    before, after = values[ends - 1], values[ends]
    halves = (before > 0) & (after >= 0) & (after < _SUDDEN_SHARE * before)
    if ends.size < _MIN_STEPS or not halves.any():
        return falls, rises
    gaps_days, larger = times_days[ends] - times_days[ends - 1], np.maximum(before, after)
    with np.errstate(all="ignore"):
        linear = _surprises(after - before, gaps_days, _LINEAR_DEVIATIONS, _STOPPED_SHARE * larger)
        relative = _surprises(
            np.log(after / before), gaps_days, _RELATIVE_DEVIATIONS, -np.log(1 - _STOPPED_SHARE)
        )
    falls[ends] = halves & (linear < 0) & (relative < 0)
    rises[ends] = (before < _SUDDEN_SHARE * after) & (linear > 0) & (relative > 0)
    return falls, rises


def _surprises(
    changes: Floats, gaps_days: Floats, deviations: float, least: Floats | float
) -> Floats:
    """-1 or 1 where a change is far from the usual, and by at least this; otherwise 0."""
    usual = np.isfinite(changes)
    if not usual.any():
        return np.zeros_like(changes)
    excess = changes - np.median((changes / gaps_days)[usual]) * gaps_days
    sizes = np.abs(excess) / np.sqrt(gaps_days)
    is_far = sizes > deviations * np.median(sizes[usual]) / _MEDIAN_DEVIATION
    return np.where(is_far & (np.abs(excess) > least), np.sign(excess), 0.0)
