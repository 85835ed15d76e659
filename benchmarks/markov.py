"""Chains of 1,000 states at 200 uneven times, from the parsed request to the result."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measuring import Figure, best_seconds, report
from uptower.core.analyses.markov.analysis import MARKOV
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.randomness import generator

STATES, TIMES = 1_000, 200


def request_of(rates_per_year: Floats, periods: int = 1) -> dict[str, Any]:
    """Nine states in ten are up, and each period of a year is a tenth faster than the last."""
    sources, targets = (places.tolist() for places in np.nonzero(rates_per_year))
    rates = rates_per_year[sources, targets].tolist()
    transitions = [
        {
            "source": f"s{source}",
            "target": f"s{target}",
            "rate_per_year": rate * 1.1**period,
            "from_day": 365 * period,
        }
        for period in range(periods)
        for source, target, rate in zip(sources, targets, rates, strict=True)
    ]
    states = [{"name": f"s{state}", "up": state < 0.9 * STATES} for state in range(STATES)]
    return {
        "chain": {"states": states, "transitions": transitions},
        "times_days": generator(2).uniform(0, 9_125, TIMES).tolist(),
    }


def measure() -> Iterator[Figure]:
    random = generator(1)
    others = 1 - np.eye(STATES)
    ring = np.roll(np.eye(STATES), 1, axis=1)
    sparse = others * np.maximum(ring, random.random(others.shape) < 4 / STATES)
    mild = random.uniform(0.1, 10, others.shape)
    stiff = 10 ** random.uniform(-6, 6, others.shape)
    # Two fast halves that meet 1e12 times more slowly settle last of all chains.
    halves = np.equal.outer(np.arange(STATES) < STATES / 2, np.arange(STATES) < STATES / 2)
    split = np.where(halves, 1e6, 1e-6)
    for name, rates, periods in [
        ("sparse", sparse * mild, 1),
        ("sparse, with new rates in each of 25 years", sparse * mild, 25),
        ("sparse, rates spread over 1e12", sparse * stiff, 1),
        ("sparse, two halves 1e12 apart", sparse * split, 1),
        ("dense (999,000 transitions), rates spread over 1e12", others * stiff, 1),
    ]:
        request = request_of(rates, periods)
        with threadpool_limits(1):  # one thread, BLAS included
            seconds = best_seconds(partial(MARKOV.answer, request), repeats=1)
        yield Figure(f"markov: {name}", seconds, "s", at_most=5)


if __name__ == "__main__":
    report(measure())
