"""Forecasts of a large fleet, and of a small one straight from a fit."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.measuring import Figure, best_seconds, report
from uptower.core.analyses.forecast.analysis import FORECAST
from uptower.core.contract.context import Context

YEAR_DAYS = 365


def fleet_request(
    turbines: int, components: int, years: int, is_uncertain: bool, shortest_days: float = 1500
) -> dict[str, Any]:
    """Every part wears out, and has an age of its own."""
    random = np.random.default_rng(1)
    parts = []
    for index, scale in enumerate(np.geomspace(shortest_days, 8 * shortest_days, components)):
        shape = random.uniform(1.2, 3.5)
        life: dict[str, Any] = {"distribution": "weibull", "shape": shape, "scale_days": scale}
        if is_uncertain:
            life["uncertainty"] = {
                "shape": {"low": 0.75 * shape, "high": 1.3 * shape},
                "mean_days": {"low": 0.7 * scale, "high": 1.1 * scale},
                "alternatives": [{"probability": 0.1, "age_kept": 0.3}],
            }
        work = {"cost": 10 * scale, "hours": 24}
        parts.append({"name": f"part {index}", "life": life, "corrective": work})
    fleet = [
        {
            "id": f"T{index}",
            "components": [
                {"name": part["name"], "age_days": random.uniform(0, 3000)} for part in parts
            ],
        }
        for index in range(turbines)
    ]
    turbine = {"components": parts, "downtime_cost_per_day": 2000}
    horizon = {"horizon_days": years * YEAR_DAYS, "discount_rate": 0.06, "seed": 1}
    return {"turbine": turbine, "fleet": fleet, **horizon}


def seconds(request: dict[str, Any], threads: int = 1) -> float:
    return best_seconds(partial(FORECAST.answer, request, Context(threads=threads)), 3)


def measure() -> Iterator[Figure]:
    fleets = {
        "1,000 turbines, 20 components, 20 years": fleet_request(1000, 20, 20, False),
        "The same with uncertain lives and repairs": fleet_request(1000, 20, 20, True),
        "The same with 9 failures a turbine-year": fleet_request(1000, 20, 20, False, 400),
    }
    for name, request in fleets.items():
        yield Figure(name, seconds(request), "s", at_most=3)
        yield Figure("  on two threads", seconds(request, 2), "s", at_most=3)
    small = fleet_request(12, 3, 5, is_uncertain=True, shortest_days=800)
    yield Figure("12 turbines, 3 uncertain components, 5 years", 1e3 * seconds(small), "ms")


if __name__ == "__main__":
    report(measure())
