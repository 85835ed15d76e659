"""The shortest tour over symmetric distances, by chained Lin-Kernighan search."""

from collections.abc import Iterator

import numpy as np

from uptower.core.analyses.route.annealing import MAX_CONVERGENCE_POINTS
from uptower.core.analyses.route.candidates import candidates_of, penalised
from uptower.core.analyses.route.exact import MAX_EXACT_VISITS
from uptower.core.analyses.route.lin_kernighan import MAX_FLIPS, kick_and_mend
from uptower.core.analyses.route.network import BASE, Network, Plan, greedy_plan, plan_as_given
from uptower.core.analyses.route.result import AnnealingPoint
from uptower.core.analyses.route.ring import Ring, ring_of
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.randomness import stream_key

# The search has settled after this many kicks for each place in which it found nothing better.
_PATIENCE = 8
_LEAST_PATIENCE = 600
_MOST_DEFAULT_MOVES = 100_000_000
_KICKS_AT_ONCE = 25
# A kick that lengthens the tour by this share of a typical leg is kept about one time in three.
_TEMPERATURE = 0.1


def is_one_symmetric_tour(network: Network) -> bool:
    """Whether the best plan is the shortest tour of one crew, as long in both directions."""
    distances = network.distances_m
    if network.by_loss or not np.array_equal(distances, distances.T):
        return False
    by_way_of_base = distances[BASE, :, np.newaxis] + distances[BASE]
    if network.crews > 1 and (by_way_of_base < distances * (1 - 1e-12)).any():
        return False
    return np.unique(_first_twins(distances)).size > MAX_EXACT_VISITS


def shortest_tour(
    network: Network, moves: int | None, seed: int, context: Context
) -> tuple[Plan, list[AnnealingPoint]]:
    """The best plan found, never worse than the order as given, and how the search went."""
    first_plan = min(greedy_plan(network), plan_as_given(network), key=network.cost)
    # Stops in one place would fill one another's candidates, so the first stands for them all.
    twins = _first_twins(network.distances_m)
    distinct, stands_for = np.unique(twins, return_inverse=True)
    distances = network.distances_m[np.ix_(distinct, distinct)]
    in_turn = stands_for[[BASE, *(place for route in first_plan for place in route)]]
    best = np.array(list(dict.fromkeys(in_turn.tolist())))
    costs = penalised(distances, context)
    ring = ring_of(costs, candidates_of(costs), best, MAX_FLIPS)

    least = network.cost(first_plan)
    history = [(0, least, least)]
    temperature = _TEMPERATURE * float(np.median(_legs(distances, best)))
    for tried in _search(ring, temperature, moves, stream_key(seed), context):
        length = float(_legs(distances, ring.places).sum())
        if length < least:
            best, least = ring.places.copy(), length
        history.append((tried, least, length))

    turns = np.argsort(np.roll(best, -int(best.argmin())))
    route = np.argsort(turns[stands_for], kind="stable")[1:].tolist()
    shown = np.unique(np.linspace(0, len(history) - 1, MAX_CONVERGENCE_POINTS).round().astype(int))
    return min(first_plan, [route], key=network.cost), [
        AnnealingPoint(moves=tried, best=least, current=length)
        for tried, least, length in (history[index] for index in shown)
    ]


def _search(
    ring: Ring, temperature: float, moves: int | None, key: np.uint64, context: Context
) -> Iterator[int]:
    """Yields the moves tried so far: at each new best tour, and now and then between."""
    counts, budget = np.asarray(ring.counts)[0], moves or _MOST_DEFAULT_MOVES
    patience = max(_PATIENCE * ring.places.size, _LEAST_PATIENCE)
    kicks, last_gain_at, to_beat, done = 0, 0, np.inf, 0.0
    while done < 1:
        context.progress(done)
        kicks += kick_and_mend(ring, temperature, key, kicks, _KICKS_AT_ONCE, to_beat)
        if counts["length"] < to_beat:
            last_gain_at, to_beat = kicks, counts["length"] - 1e-6 * temperature
        tried = int(counts["moves"])
        yield tried
        done = max(done, tried / budget, 0.0 if moves else (kicks - last_gain_at) / patience)


def _legs(distances: Floats, places: Integers) -> Floats:
    return np.asarray(distances[places, np.roll(places, 1)])


def _first_twins(distances: Floats) -> Integers:
    """For each place, the first that has the same distances to all others. It may be itself."""
    first = (distances == 0).argmax(axis=1)
    return np.where((distances == distances[first]).all(axis=1), first, np.arange(len(distances)))
