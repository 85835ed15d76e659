"""The few links of each place that a short tour is likely to use (Helsgaun 2000, section 4.1).

A 1-tree is a spanning tree of all places but the first, and two links to that one. Every tour is a
1-tree. A link's nearness is how much longer the least 1-tree gets if it must hold the link. Unlike
plain distance, that finds the links between clusters.
"""

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel

_CANDIDATES = 5
_ASCENT_STEPS = 80
# The first step is sized as if the shortest tour were this share longer than the least 1-tree.
_FIRST_GAP = 0.15
_STEP_DECAY = 0.95


def penalised(distances: Floats, context: Context) -> Floats:
    """With a penalty for each place that makes the least 1-tree more like a tour (Held and Karp
    1971). All tours grow by the same amount, so the shortest stays the shortest."""
    penalties = best_penalties = momentum = np.zeros(len(distances))
    first_bound = best_bound = -np.inf
    for step in range(_ASCENT_STEPS):
        context.progress(0.0)
        length, degrees, _, _ = _least_one_tree(distances, penalties)
        bound, excess = length - 2 * penalties.sum(), degrees - 2
        if step == 0:
            first_bound = bound
        if bound > best_bound:
            best_bound, best_penalties = bound, penalties
        if not excess.any():
            break
        momentum = 0.7 * excess + 0.3 * momentum
        size = _FIRST_GAP * first_bound * _STEP_DECAY**step / (excess**2).sum()
        penalties = penalties + size * momentum
    return np.asarray(distances + (best_penalties[:, np.newaxis] + best_penalties))


def candidates_of(costs: Floats) -> Integers:
    """For each place, the places that are nearest to it in this sense, the nearest first."""
    _, _, parents, order = _least_one_tree(costs, np.zeros(len(costs)))
    nearness = costs - _dearest_on_paths(costs, parents, order)
    nearness[0] = nearness[:, 0] = np.maximum(costs[0] - np.sort(costs[0, 1:])[1], 0.0)
    np.fill_diagonal(nearness, np.inf)
    nearest = np.empty((len(costs), _CANDIDATES), dtype=np.int64)
    for rank in range(_CANDIDATES):
        is_least = nearness == nearness.min(axis=1, keepdims=True)
        nearest[:, rank] = np.where(is_least, costs, np.inf).argmin(axis=1)
        nearness[np.arange(len(costs)), nearest[:, rank]] = np.inf
    return nearest


@kernel
def _least_one_tree(
    distances: Floats, penalties: Floats
) -> tuple[float, Integers, Integers, Integers]:
    """By Prim's method: its length, each place's degree and parent, and the order of joining."""
    size = len(distances)
    order, parents, degrees = np.arange(size), np.ones(size, np.int64), np.zeros(size, np.int64)
    reach, length = np.full(size, np.inf), 0.0
    for joined in range(2, size):
        last, nearest, least = order[joined - 1], joined, np.inf
        for position in range(joined, size):
            place = order[position]
            cost = distances[last, place] + penalties[last] + penalties[place]
            if cost < reach[place]:
                reach[place], parents[place] = cost, last
            if reach[place] < least:
                nearest, least = position, reach[place]
        order[joined], order[nearest] = order[nearest], order[joined]
        degrees[order[joined]] += 1
        degrees[parents[order[joined]]] += 1
        length += least
    taken = 0
    for _ in range(2):
        nearest, least = 0, np.inf
        for place in range(1, size):
            cost = distances[0, place] + penalties[0] + penalties[place]
            if place != taken and cost < least:
                nearest, least = place, cost
        taken = nearest
        degrees[0] += 1
        degrees[nearest] += 1
        length += least
    return length, degrees, parents, order


@kernel
def _dearest_on_paths(costs: Floats, parents: Integers, order: Integers) -> Floats:
    """For each pair of places, the dearest link on the tree's path between them."""
    dearest = np.full(costs.shape, -np.inf)
    for joined in range(2, len(costs)):
        place = order[joined]
        parent = parents[place]
        for position in range(1, joined):
            other = order[position]
            dearest[place, other] = max(dearest[parent, other], costs[place, parent])
            dearest[other, place] = dearest[place, other]
    return dearest
