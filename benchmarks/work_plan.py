"""A week's plan for an offshore farm: the default search against one 30 times as long, and CP-SAT.

Install ortools to compare with it. Times are CPU times.
"""

import importlib
import importlib.util
import time
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np

from benchmarks.measuring import Figure, report
from uptower.core.analyses.work_plan.analysis import WORK_PLAN
from uptower.core.analyses.work_plan.result import WorkPlanResult
from uptower.core.analyses.work_plan.solving import default_moves
from uptower.core.analyses.work_plan.tasks import MAX_TASKS

START = datetime(2027, 5, 3, tzinfo=UTC)
POWER_CURVE = ((3, 0), (6, 900), (9, 3_400), (12, 6_000), (25, 6_000))
WEEKS = {
    "24 technicians": {"seed": 1, "technicians": 24},
    "14 technicians, 1,500 a trip": {"seed": 2, "technicians": 14, "cost_per_trip": 1_500},
}
SEEDS = range(3)
# By tasks, in CP-SAT's deterministic seconds, which do not depend on the machine or its load.
CP_SAT_SECONDS = {5: 2, 15: 4}


def measure() -> Iterator[Figure]:
    WORK_PLAN.warm()
    yield from _against_a_long_search()
    if importlib.util.find_spec("ortools"):
        yield from _against_cp_sat()
    largest = week(1, tasks=MAX_TASKS, days=14, vessels=10, technicians=80)
    yield Figure(f"{MAX_TASKS} tasks, 10 vessels, 14 days", _timed(largest)[1], "s")


def _against_a_long_search() -> Iterator[Figure]:
    for name, fields in WEEKS.items():
        request = week(**fields)
        results, times = zip(*(_timed(request | {"seed": seed}) for seed in SEEDS), strict=True)
        patient = _timed(request | {"moves": 30 * default_moves(60), "seed": 99})[0]
        assert len({each.tasks_done for each in (*results, patient)}) == 1
        costs = np.array([result.total_cost for result in results])
        excess = 100 * (costs / min(patient.total_cost, costs.min()) - 1)
        yield Figure(f"60 tasks, 3 vessels, 7 days; {name}", max(times), "s", at_most=10)
        yield Figure(
            "  mean cost over the best, with a search 30 times as long", excess.mean(), "%"
        )
        yield Figure("  the worst seed", excess.max(), "%", at_most=2)
        yield Figure(
            "  saving over first come, first served", 100 * results[0].saving_fraction, "%"
        )


def _against_cp_sat() -> Iterator[Figure]:
    cp_sat = importlib.import_module("benchmarks.work_plan_cp_sat")
    for tasks, seconds in CP_SAT_SECONDS.items():
        request = cp_sat.simplified(week(1, tasks=tasks, technicians=min(4 + tasks // 3 * 2, 24)))
        result, our_seconds = _timed(request)
        cost, bound, their_seconds = cp_sat.solve(request, seconds)
        yield Figure(f"{tasks} simplified tasks: annealing", our_seconds, "s")
        yield Figure(
            f"  CP-SAT, with one worker and {seconds} deterministic seconds", their_seconds, "s"
        )
        yield Figure(
            "  its cost over ours (inf: no plan)", 100 * (cost / result.total_cost - 1), "%"
        )
        yield Figure("  its lower bound over our cost", 100 * (bound / result.total_cost - 1), "%")


def _timed(request: dict[str, Any]) -> tuple[WorkPlanResult, float]:
    start = time.process_time()
    return WORK_PLAN.answer(request), time.process_time() - start


def week(
    seed: int,
    technicians: int,
    tasks: int = 60,
    days: int = 7,
    vessels: int = 3,
    cost_per_trip: float = 0,
) -> dict[str, Any]:
    """Turbines a kilometre apart and 35 km from port, with a gale in the week."""
    random, count = np.random.default_rng(seed), max(80, tasks)
    vessel = {"name": "vessel", "count": vessels, "speed_kmh": 35, "seats": 12}
    vessel |= {"transfer_hours": 0.25, "max_wave_m": 1.5, "cost_per_trip": cost_per_trip}
    curve = [{"wind_ms": wind, "power_kw": power} for wind, power in POWER_CURVE]
    farm = {
        "turbine_types": [{"name": "6 MW", "power_curve": curve}],
        "turbines": [
            {"id": f"T{n}", "type": "6 MW", "x_m": 1_000 * (n // 10), "y_m": 1_000 * (n % 10)}
            for n in range(count)
        ],
        "base": {"x_m": -31_500, "y_m": 4_500},
        "price_per_mwh": 70,
        "technicians": {"count": technicians},
        "vehicles": [vessel | {"shift": {"start_hour": 6, "hours": 12}}],
    }
    work = [_task(random, number, count) for number in range(tasks)]
    return {"farm": farm, "forecast": _forecast(random, 24 * days), "tasks": work, "seed": 0}


def _forecast(random: np.random.Generator, hours: int) -> list[dict[str, Any]]:
    hour = np.arange(hours)
    gale = np.exp(-(((hour % 168 - random.uniform(50, 100)) / 14) ** 2))
    winds = 7.5 + 2.5 * np.sin(hour / 11 + random.uniform(0, 6)) + 9 * gale
    winds += random.normal(0, 0.4, hours)
    prices = 95 - 3 * winds + 20 * np.sin((hour - 11) * np.pi / 12) + random.normal(0, 5, hours)
    return [
        {
            "time": (START + timedelta(hours=n)).isoformat(),
            "wind_ms": round(float(winds[n]), 1),
            "wave_m": round(float(0.3 + 0.07 * winds[n] + gale[n]), 2),
            "price_per_mwh": round(float(prices[n])),
        }
        for n in range(hours)
    ]


def _task(random: np.random.Generator, number: int, turbines: int) -> dict[str, Any]:
    """A fifth are stopped turbines, a tenth derated, and a tenth each follow another or are due."""
    task = {
        "id": f"task {number}",
        "turbine": f"T{random.integers(turbines)}",
        "hours": float(random.choice([1.5, 2, 3, 3, 4, 4, 5, 6, 7.5, 14])),
        "technicians": int(random.choice([2, 2, 2, 3])),
    }
    due = {"due": (START + timedelta(days=2)).isoformat(), "late_cost_per_day": 2_000}
    kinds = {0: {"stopped": True}, 5: {"stopped": True}, 2: {"derate": 0.3}, 4: due}
    return task | (kinds | {7: {"after": f"task {number - 1}"}}).get(number % 10, {})


if __name__ == "__main__":
    report(measure())
