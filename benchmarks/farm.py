"""The farm simulator on the Dinwoodie farm. `against_wombat` has the comparison with WOMBAT."""

import json
import math
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.farm_validation import Document, example
from benchmarks.farm_wombat import peak_mebibytes
from benchmarks.measuring import Figure, median_gain, report
from benchmarks.wombat_projects import in_own_process
from uptower.core.analyses.farm_optimization.analysis import FARM_OPTIMIZATION
from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION
from uptower.core.analyses.farm_simulation.result import FarmSimulationResult
from uptower.core.contract.context import Context
from uptower.core.contract.kernel_cache import KERNEL_CACHE
from uptower.core.contract.library import Library
from uptower.core.datasets.climate import SyntheticWeather
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.setup.synthetic_weather import Climate

REPLICATIONS = 200
MEMORY_REPLICATIONS = 10_000
# As calm as the alpha ventus record that WOMBAT ships with the case.
RECORD_CLIMATE = SyntheticWeather(mean_wind_ms=9.57, wind_shape=2.4, mean_wave_m=0.84, wave_shape=2)


def ten_recorded_years() -> Library:
    wind_ms, wave_m = np.empty((2, 10, 8760))
    Climate.of(RECORD_CLIMATE).draw(np.uint64(1), wind_ms, wave_m)
    start = np.datetime64("2003-01-01T00", "h")
    # Three more days, since 29 February is dropped.
    wind_ms, wave_m = (np.resize(series, series.size + 72) for series in (wind_ms, wave_m))
    return Library({"site": Weather(start, wind_ms, wave_m)})


def dinwoodie(replications: int, turbines: int = 80, recorded: bool = True) -> Document:
    """The reference case, with people and vessels in proportion to the turbines."""
    request = example("farm-simulation")
    farm, scale = request["farm"], turbines / 80
    farm["turbines"] = [{**farm["turbines"][0], "id": f"T{n}"} for n in range(turbines)]
    for resource in (farm["technicians"], *farm["vehicles"]):
        resource["count"] = round(resource.get("count", 1) * scale)
    if recorded:
        farm["weather"] = {"dataset_id": "site"}
    return request | {"policies": request["policies"][:1], "replications": replications}


def job(request: Document, threads: int = 1) -> Callable[[], FarmSimulationResult]:
    context = Context(threads=threads, library=ten_recorded_years())
    return partial(FARM_SIMULATION.answer, request, context)


def timed(request: Document) -> tuple[float, FarmSimulationResult]:
    """The CPU seconds of the best of three whole jobs, from JSON to result, on one thread."""
    answer, seconds = job(request), math.inf
    for _ in range(3):
        start = time.process_time()
        result = answer()
        seconds = min(seconds, time.process_time() - start)
    return seconds, result


def milliseconds_a_replication(request: Document) -> float:
    return float(1e3 * timed(request)[0] / request["replications"])


def one_job(cache_folder: str, replications: int) -> None:
    """For a process of its own: run a job, and print its CPU time and the peak memory."""
    KERNEL_CACHE.open(Path(cache_folder))
    start = time.process_time()
    FARM_SIMULATION.answer(
        dinwoodie(replications), Context(threads=2, library=ten_recorded_years())
    )
    print(json.dumps({"seconds": time.process_time() - start, "mebibytes": peak_mebibytes()}))


def fresh_processes() -> list[Any]:
    """One replication from an empty kernel cache, one from a full one, and then a large job."""
    with tempfile.TemporaryDirectory() as folder:
        calls = [f"one_job({folder!r}, {count})" for count in (1, 1, MEMORY_REPLICATIONS)]
        prelude = "from benchmarks.farm import one_job; "
        return [in_own_process("-c", prelude + call) for call in calls]


def scaling(usual_ms: float) -> Iterator[Figure]:
    for turbines in (800, 1_000):
        ms = milliseconds_a_replication(dinwoodie(20, turbines))
        yield Figure(f"A replication of {turbines:,} turbines", ms, "ms")
        yield Figure("  time a turbine, against 80", ms / turbines / (usual_ms / 80), "x")
    for name, people, boats in (("a backlog", 100, 10), ("a boat each", 2_000, 1_000)):
        request = dinwoodie(20, 1_000)
        request["farm"]["technicians"]["count"] = people
        request["farm"]["vehicles"][0]["count"] = boats
        yield Figure(f"  with {name}", milliseconds_a_replication(request), "ms")
    century = milliseconds_a_replication(dinwoodie(20) | {"years": 100})
    yield Figure("A replication of 100 years", century, "ms")


def features() -> Iterator[Figure]:
    request = dinwoodie(REPLICATIONS)
    for component in request["farm"]["turbine_types"][0]["components"]:
        rate = component["life"]["rate_per_year"]
        component["life"]["uncertainty"] = {"rate_per_year": {"low": rate / 2, "high": rate * 1.5}}
    yield Figure("A replication with uncertain lives", milliseconds_a_replication(request), "ms")
    floating = example("farm-simulation.floating") | {"try_additions": False}
    yield Figure(
        "A replication of the floating example", milliseconds_a_replication(floating), "ms"
    )


def precision(seconds: float, result: FarmSimulationResult) -> Iterator[Figure]:
    """An interval narrows with the root of the time, so one job gives the time for any width."""

    def seconds_to(half_width: float, estimate: Estimate, seconds: float) -> float:
        return seconds * ((estimate.high - estimate.mean) / half_width) ** 2

    policy = result.policies[0]
    cost, availability = policy.total_cost_per_year, policy.time_availability
    yield Figure("Total cost to 1 %", seconds_to(cost.mean / 100, cost, seconds), "s")
    yield Figure("Availability to 0.05 points", seconds_to(5e-4, availability, seconds), "s")

    request = dinwoodie(REPLICATIONS)
    request["policies"].append({**request["policies"][0], "name": "fewer", "technicians": 14})
    seconds, result = timed(request)
    first, second = result.policies
    assert second.difference_from_first is not None
    saving = second.difference_from_first.saving_per_year
    yield Figure("Saving of 14 technicians to 30,000 a year", seconds_to(3e4, saving, seconds), "s")
    apart = sum(seconds_to(3e4, each.total_cost_per_year, seconds) for each in (first, second))
    yield Figure("  without common random numbers", apart, "s")


def measure() -> Iterator[Figure]:
    cold, cached, large = fresh_processes()
    yield Figure("First answer from an empty kernel cache", cold["seconds"], "s")
    yield Figure("  peak memory", cold["mebibytes"], "MiB")
    yield Figure("First answer of a later process", cached["seconds"], "s")
    yield Figure("  peak memory", cached["mebibytes"], "MiB")
    many = f"Peak memory of {MEMORY_REPLICATIONS:,} replications"
    yield Figure(many, large["mebibytes"], "MiB", at_most=500)

    FARM_SIMULATION.warm()
    seconds, result = timed(dinwoodie(REPLICATIONS))
    usual_ms = 1e3 * seconds / REPLICATIONS
    yield Figure("A ten-year replication, recorded weather", usual_ms, "ms", at_most=15)
    synthetic = milliseconds_a_replication(dinwoodie(REPLICATIONS, recorded=False))
    yield Figure("  rougher synthetic weather, made for each", synthetic, "ms", at_most=15)
    one, two = (job(dinwoodie(REPLICATIONS), threads) for threads in (1, 2))
    assert two() == result
    yield Figure("  two threads against one, with the same result", median_gain(one, two), "x")
    yield from scaling(usual_ms)
    yield from features()
    yield from precision(seconds, result)

    for name in ("farm-optimization", "farm-optimization.dui"):
        start = time.perf_counter()
        FARM_OPTIMIZATION.answer(example(name), Context(threads=2))
        yield Figure(
            f"The {name} example, two threads", time.perf_counter() - start, "s", at_most=60
        )


if __name__ == "__main__":
    report(measure())
