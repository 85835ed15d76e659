"""The `restart` kernel on Wang's correlated turbine, beside a plain numba loop and repyability."""

import importlib
import importlib.util
import time
import tracemalloc
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from typing import Any

import numba
import numpy as np

from benchmarks.forecast import fleet_request
from benchmarks.measuring import Figure, best_seconds, median_gain, report
from uptower.core.analyses.maintenance_period.analysis import MAINTENANCE_PERIOD
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.restart import SimulatedRestartSchedule
from uptower.core.analyses.maintenance_period.restart_kernel import advance
from uptower.core.analyses.maintenance_period.sample import Goal, Sample
from uptower.core.contract.context import Context
from uptower.core.model.turbine import Turbine
from uptower.core.numerics.arrays import Floats
from uptower.service.examples import examples_of

WANG = Turbine.model_validate(
    examples_of("maintenance-period")["maintenance-period.wang"]["turbine"]
)
LEDGER = Ledger(WANG)
SHAPES = np.array([component.life.shape for component in WANG.components])
SCALES = np.array([component.life.scale_days for component in WANG.components])
PERIOD_DAYS = 277.4  # the paper's optimum
NEVER_DAYS = 1e9
EVENTS = 50_000_000
PRECISION = 0.001


def simulate(
    period_days: float, events: int, threads: int = 1, precision: float = 1e-9
) -> tuple[Sample, int]:
    """All that a job does for one period, tables and intervals included, and its count of stops."""
    context = Context(threads=threads)
    schedule = SimulatedRestartSchedule(LEDGER, seed=1, context=context)
    goal = Goal(dict.fromkeys(LEDGER.indices, precision), events)
    (sample,) = schedule.samples(np.array([period_days]), goal, context)
    return sample, schedule.events


def stops_per_second(period_days: float, events: int = EVENTS, threads: int = 1) -> float:
    run = partial(simulate, period_days, events, threads)
    return run()[1] / best_seconds(run, 3)


@numba.njit  # type: ignore[untyped-decorator]
def plain_life(shapes: Floats, scales: Floats, shares: Floats) -> float:
    """A sum of hazards is the earliest of its terms' lives."""
    life = np.inf
    for term in range(shapes.size):
        if shares[term] > 0:
            draw = -np.log(np.random.random()) / shares[term]  # noqa: NPY002
            life = min(life, scales[term] * draw ** (1 / shapes[term]))
    return life


@numba.njit  # type: ignore[untyped-decorator]
def plain_loop(shapes: Floats, scales: Floats, shares: Floats, period: float, stops: int) -> float:
    """Failures per operating day, as the paper's flow chart would be coded."""
    left = np.array([plain_life(shapes, scales, row) for row in shares])
    days, failures = 0.0, 0
    for _ in range(stops):
        first = left.argmin()
        step = min(left[first], period)
        days += step
        if step < period:
            failures += 1
            left -= step
            left[first] = plain_life(shapes, scales, shares[first])
        else:
            for component in range(left.size):
                left[component] = plain_life(shapes, scales, shares[component])
    return failures / days


def plain_stops_per_second(period_days: float, couplings: Floats) -> float:
    shares = np.repeat(couplings[:, np.newaxis], couplings.size, axis=1)
    np.fill_diagonal(shares, 1.0)
    stops = 500_000
    return stops / best_seconds(partial(plain_loop, SHAPES, SCALES, shares, period_days, stops), 3)


def repyability_failures_per_second(size: int) -> float:
    """The same six lives in series, without correlation or services, which it does not model so."""
    surpyval, repyability = map(importlib.import_module, ("surpyval", "repyability"))
    nodes = ["in", *WANG.names, "out"]
    components = {
        component.name: {
            "reliability": surpyval.Weibull.from_params([scale, shape]),
            "repairability": surpyval.Exponential.from_params([1 / component.corrective.days]),
        }
        for component, shape, scale in zip(WANG.components, SHAPES, SCALES, strict=True)
    }
    diagram = repyability.RepairableRBD(list(pairwise(nodes)), components)

    def run() -> Any:
        options = {"engine": "numba", "n_jobs": 1, "curve_points": 2, "seed": 1}
        return diagram.availability(t_simulation=36_500, mc_samples=2_000 * size, **options)

    return float(run().system_failures / best_seconds(run, 3))


def vector_instructions() -> int:
    """How many instructions of the kernel's machine code work on wide registers."""
    fresh = numba.njit(nogil=True, error_model="numpy")(advance.py_func)  # type: ignore[attr-defined]
    fresh.compile(signature := advance.signatures[0])  # type: ignore[attr-defined]
    lines = fresh.inspect_asm(signature).splitlines()
    return sum(any(mark in line for mark in ("ymm", "zmm", ".2d")) for line in lines)


def peak_mebibytes(events: int) -> float:
    tracemalloc.start()
    simulate(PERIOD_DAYS, events)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def thread_scaling() -> Iterator[Figure]:
    """Beside two jobs that share nothing, which is the most that the machine's cores can give."""
    job = partial(simulate, PERIOD_DAYS, 10 * EVENTS)

    def two_jobs() -> None:
        with ThreadPoolExecutor() as pool:
            list(pool.map(job, (1, 1)))

    gain = median_gain(job, partial(job, 2))
    yield Figure("Two threads against one, with the same result", gain, "x", at_least=1.7)
    yield Figure("  two separate jobs at once", 2 * median_gain(job, two_jobs), "x")


def whole_job() -> Iterator[Figure]:
    """The README's turbine under `restart`: every period, and the search for the best."""
    request = examples_of("maintenance-period")["maintenance-period"]
    answer = partial(MAINTENANCE_PERIOD.answer, request | {"schedule": "restart", "seed": 1})
    one, two = (partial(answer, Context(threads=threads)) for threads in (1, 2))
    yield Figure("A whole job at the default precision", best_seconds(one), "s")
    yield Figure("  two threads against one", median_gain(one, two), "x")


def uncertain_jobs() -> Iterator[Figure]:
    """Three components whose shapes, lengths and kinds of repair are all in doubt."""
    turbine = fleet_request(1, 3, 1, is_uncertain=True, shortest_days=800)["turbine"]
    for component in turbine["components"]:
        component["preventive"] = {"cost": component["corrective"]["cost"] / 20, "hours": 2}
    for schedule in ("fixed", "restart"):
        request = {"turbine": turbine, "schedule": schedule, "seed": 1}
        seconds = best_seconds(partial(MAINTENANCE_PERIOD.answer, request), 1)
        yield Figure(f"A whole job with uncertain lives, under {schedule}", seconds, "s")


def measure() -> Iterator[Figure]:
    for period in (PERIOD_DAYS, 73.0):
        ours = stops_per_second(period)
        yield Figure(f"A stop under restart, every {period:g} days", 1e9 / ours, "ns")
        for name, couplings in [("with", WANG.couplings()), ("without", 0 * WANG.couplings())]:
            plain = plain_stops_per_second(period, couplings)
            yield Figure(
                f"  against a plain loop {name} correlation", ours / plain, "x", at_least=10
            )

    for size in (1, 10):
        ours = stops_per_second(NEVER_DAYS, size * EVENTS)
        yield Figure(f"Failures a second, over {size * EVENTS:,} stops", ours / 1e6, "million")
        if importlib.util.find_spec("repyability"):
            theirs = repyability_failures_per_second(size)
            yield Figure("  repyability", theirs / 1e6, "million")
            yield Figure("  ours against it", ours / theirs, "x", at_least=20)
        yield Figure("  peak memory", peak_mebibytes(size * EVENTS), "MiB")

    alone, paired = (simulate(PERIOD_DAYS, EVENTS, threads)[0] for threads in (1, 2))
    np.testing.assert_array_equal(alone.totals, paired.totals)
    yield from thread_scaling()
    yield from whole_job()
    yield from uncertain_jobs()

    start = time.perf_counter()
    simulate(PERIOD_DAYS, 10**10, precision=PRECISION)
    yield Figure("All four indices to 0.1 %", (time.perf_counter() - start) * 1e3, "ms")
    yield Figure("Vector instructions in the kernel", vector_instructions(), "", at_least=1)


if __name__ == "__main__":
    report(measure())
