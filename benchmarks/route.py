"""Tours of random farms, beside Dui's swap-only annealing and PyVRP, each given the same time.

Install pyvrp to compare with it. Distances are whole metres, as PyVRP needs.
"""

import importlib
import importlib.util
import math
import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measuring import Figure, median_gain, report
from uptower.core.analyses.route.analysis import ROUTE
from uptower.core.analyses.route.request import RouteRequest
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.randomness import stream_key, uniform

SEEDS_BY_SIZE = {52: 10, 100: 10, 520: 2, 1_000: 2}
# The paper's schedule (Dui 2023, section 3.3). It gives no end, and for the reheating factor
# only a range from 1 to 2. We restart once it is cold, and keep the best of all runs.
START_PER_STOP, CHAIN_LENGTH, DECAY, REHEAT, END_TEMPERATURE = 100, 100, 0.99, 1.05, 1.0


def measure() -> Iterator[Figure]:
    ROUTE.warm()
    _swap_only(farm_distances(5), seed=0, seconds=0.0)
    rivals = {"the paper's swaps": _swap_only}
    if importlib.util.find_spec("pyvrp"):
        rivals["PyVRP"] = _pyvrp
    for size, seeds in SEEDS_BY_SIZE.items():
        distances = farm_distances(size)
        ours, times = zip(*(_uptower(distances, seed) for seed in range(seeds)), strict=True)
        seconds = float(np.median(times))
        lengths = {"Uptower": list(ours)}
        for name, solve in rivals.items():
            lengths[name] = [solve(distances, seed, seconds) for seed in range(seeds)]
        best = min(min(found) for found in lengths.values())
        yield Figure(f"Shortest tour of {size:,} stops: time for each method", seconds, "s")
        for name, found in lengths.items():
            excess = 100 * (float(np.mean(found)) / best - 1)
            yield Figure(f"  {name}: mean excess over the best that any found", excess, "%")
        one, two = (partial(_uptower, distances, 0, threads) for threads in (1, 2))
        yield Figure("  Uptower: two threads against one", median_gain(one, two, 3), "x")
        if size <= 100:
            yield Figure("  Uptower: seeds in 10 that reach it", ours.count(best), "", at_least=9)


def farm_distances(size: int) -> Floats:
    """Turbines scattered at one to the square kilometre."""
    x_m, y_m = np.random.default_rng(size).uniform(0, 1_000 * math.sqrt(size), (2, size))
    return np.asarray(np.hypot(x_m[:, np.newaxis] - x_m, y_m[:, np.newaxis] - y_m).round())


def _uptower(distances: Floats, seed: int, threads: int = 1) -> tuple[float, float]:
    stops = [{"id": str(index)} for index in range(len(distances))]
    document = {"stops": stops, "distances_m": distances.tolist(), "seed": seed}
    request = RouteRequest.model_validate(document)
    start = time.perf_counter()
    return ROUTE.run(request, Context(threads=threads)).distance_m, time.perf_counter() - start


def _pyvrp(distances: Floats, seed: int, seconds: float) -> float:
    pyvrp = importlib.import_module("pyvrp")
    matrix = distances.astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in matrix],
        clients=[pyvrp.Client(index) for index in range(1, len(matrix))],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(1)],
        distance_matrices=[matrix],
        duration_matrices=[np.zeros_like(matrix)],
    )
    stop = importlib.import_module("pyvrp.stop").MaxRuntime(seconds)
    return float(pyvrp.solve(data, stop, seed=seed, collect_stats=False).cost())


def _swap_only(distances: Floats, seed: int, seconds: float) -> float:
    deadline, lengths = time.perf_counter() + seconds, list[float]()
    while not lengths or time.perf_counter() < deadline:
        lengths.append(_cool_by_swaps(distances, stream_key(seed, len(lengths))))
    return min(lengths)


@kernel
def _cool_by_swaps(distances: Floats, key: np.uint64) -> float:
    """Compiled, and priced by the links that change, so that only the method differs from ours."""
    size = len(distances)
    order = np.arange(size)
    length = sum([distances[stop - 1, stop] for stop in range(size)])
    best, temperature, counter = length, float(START_PER_STOP * size), 0
    while temperature > END_TEMPERATURE:
        best_before = best
        for _ in range(CHAIN_LENGTH):
            counter += 3
            one, other = int(uniform(key, counter) * size), int(uniform(key, counter + 1) * size)
            before = _links(distances, order, one) + _links(distances, order, other)
            order[one], order[other] = order[other], order[one]
            change = _links(distances, order, one) + _links(distances, order, other) - before
            if change < 0 or uniform(key, counter + 2) < math.exp(-change / temperature):
                length += change
                best = min(best, length)
            else:
                order[one], order[other] = order[other], order[one]
        temperature *= REHEAT if best < best_before else DECAY
    return float(best)


@kernel
def _links(distances: Floats, order: Integers, position: int) -> float:
    stop, following = order[position], order[position + 1 - order.size]
    return float(distances[order[position - 1], stop] + distances[stop, following])


if __name__ == "__main__":
    report(measure())
