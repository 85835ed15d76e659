"""Dong's whole warranty study: its speed, and its optimum against a fine search on 100 seeds."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import Figure, best_seconds, report
from uptower.core.analyses.warranty.analysis import WARRANTY
from uptower.core.analyses.warranty.pricing import price
from uptower.core.analyses.warranty.setup import contract_of
from uptower.core.contract.context import Context

EXAMPLE = Path(__file__).parent.parent / "examples" / "warranty.dong.json"
SEEDS = 100


def fine_search(document: dict[str, Any]) -> dict[str, float]:
    """The least of each score over every end, in steps of 2 days, and interval, of 0.25 days."""
    request = WARRANTY.request_type.model_validate(document)
    ends = np.arange(request.end_days.min, request.end_days.max + 1, 2)
    intervals = np.arange(request.interval_days.min, request.interval_days.max + 0.1, 0.25)
    fine = price(contract_of(request, None, Context()), ends[:, np.newaxis], intervals, Context())
    return {
        "cost": fine.cost[fine.feasible].min(),
        "availability": fine.unavailability.min(),
        "cost_effectiveness": fine.cost_effectiveness.min(),
    }


def measure() -> Iterator[Figure]:
    document = json.loads(EXAMPLE.read_text())
    seconds = best_seconds(lambda: WARRANTY.answer(document))
    yield Figure("warranty: Dong's whole study", seconds, "s", at_most=1)

    least = fine_search(document)
    polished, evolved = [], []
    for seed in range(SEEDS):
        for optimum in WARRANTY.answer({**document, "seed": seed}).optima:
            values = np.array([getattr(optimum, optimum.objective), optimum.convergence[-1].best])
            # Availabilities are all near 1, so they are held to the harder test of time down.
            scores = 1 - values if optimum.objective == "availability" else values
            excess = 100 * (scores / least[optimum.objective] - 1)
            polished.append(excess[0])
            evolved.append(excess[1])
    name = f"warranty: worst excess over a fine search, {SEEDS} seeds"
    yield Figure(name, max(polished), "%", at_most=0.1)
    yield Figure("warranty: the same, before the polish", max(evolved), "%")


if __name__ == "__main__":
    report(measure())
