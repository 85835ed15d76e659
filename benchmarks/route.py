"""Tours of random farms, beside LKH and, given our time, Dui's swap-only annealing.

Install elkai to compare with LKH. Distances are whole metres, as it needs. Times are CPU times.
"""

import importlib
import importlib.util
import math
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import Figure, report
from uptower.core.analyses.route.analysis import ROUTE
from uptower.core.analyses.route.request import RouteRequest
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.randomness import stream_key, uniform

SEEDS_BY_SIZE = {52: 10, 100: 10, 500: 3, 1_000: 2}
# The paper's schedule (Dui 2023, section 3.3). It gives no end, and for the reheating factor
# only a range from 1 to 2. We restart once it is cold, and keep the best of all runs.
START_PER_STOP, CHAIN_LENGTH, DECAY, REHEAT, END_TEMPERATURE = 100, 100, 0.99, 1.05, 1.0


def measure() -> Iterator[Figure]:
    ROUTE.warm()
    _swap_only(farm_distances(5), seed=0, seconds=0.0)
    for size, seeds in SEEDS_BY_SIZE.items():
        distances = farm_distances(size)
        lengths, times = zip(*(_uptower(distances, seed) for seed in range(seeds)), strict=True)
        length, seconds = float(np.mean(lengths)), float(np.median(times))
        yield Figure(f"Shortest tour of {size:,} stops", seconds, "s")
        if importlib.util.find_spec("elkai"):
            lkh_length, lkh_seconds = _lkh(distances)
            yield Figure("  one run of LKH", lkh_seconds, "s")
            yield Figure("  our time against LKH's", seconds / lkh_seconds, "x", at_most=3)
            excess = 100 * (length / lkh_length - 1)
            yield Figure("  our mean length over LKH's", excess, "%", at_most=0.1)
        excess = 100 * (_swap_only(distances, 0, seconds) / length - 1)
        yield Figure("  the paper's swaps in our time, over our length", excess, "%")


def farm_distances(size: int) -> Floats:
    """Turbines scattered at one to the square kilometre."""
    x_m, y_m = np.random.default_rng(size).uniform(0, 1_000 * math.sqrt(size), (2, size))
    return np.asarray(np.hypot(x_m[:, np.newaxis] - x_m, y_m[:, np.newaxis] - y_m).round())


def _uptower(distances: Floats, seed: int) -> tuple[float, float]:
    stops = [{"id": str(index)} for index in range(len(distances))]
    document = {"stops": stops, "distances_m": distances.tolist(), "seed": seed}
    request = RouteRequest.model_validate(document)
    start = time.process_time()
    return ROUTE.run(request, Context()).distance_m, time.process_time() - start


def _lkh(distances: Floats) -> tuple[float, float]:
    """One run, its quickest setting; elkai's default is the best of ten."""
    problem = importlib.import_module("elkai").DistanceMatrix(distances.astype(int).tolist())
    start = time.process_time()
    tour = problem.solve_tsp(runs=1)
    return float(distances[tour[:-1], tour[1:]].sum()), time.process_time() - start


def _swap_only(distances: Floats, seed: int, seconds: float) -> float:
    deadline, lengths = time.process_time() + seconds, list[float]()
    while not lengths or time.process_time() < deadline:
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
