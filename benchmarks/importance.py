"""Importance measures take time in proportion to the number of components."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import Figure, best_seconds, report
from uptower.core.analyses.importance.analysis import IMPORTANCE


def measure() -> Iterator[Figure]:
    seconds = {}
    for count in (50, 500):
        components = [
            {
                "name": str(index),
                "life": {"distribution": "weibull", "shape": 1 + index / count, "scale_days": 9e3},
                "corrective": {"cost": 1_000, "hours": 10},
            }
            for index in range(count)
        ]
        request = {"turbine": {"components": components}}
        seconds[count] = best_seconds(partial(IMPORTANCE.answer, request))
        yield Figure(f"Importance of {count} components at 100 ages", seconds[count] * 1e3, "ms")
    yield Figure("  ten times the components takes", seconds[500] / seconds[50], "x", at_most=15)


if __name__ == "__main__":
    report(measure())
