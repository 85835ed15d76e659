"""The best plan of a small problem, by dynamic programming over sets (Held and Karp 1962).

A set of places is a bit mask in which place p is bit p - 1.
"""

import numpy as np

from uptower.core.analyses.route.network import BASE, Network, Plan, greedy_plan
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import kernel

MAX_EXACT_VISITS = 16

# Among plans that lose alike, a charge on distance this small against the loss picks the shortest.
_TIE_BREAK = 1e-12


def best_plan(network: Network, context: Context) -> Plan:
    losses, charges = np.zeros_like(network.loss_per_hour), network.distances_m
    if network.by_loss:
        relative_distances = network.distances_m / (network.distances_m.max() or 1.0)
        losses = network.loss_per_hour
        charges = relative_distances * _TIE_BREAK * network.cost(greedy_plan(network))
    route_costs, next_places = _best_routes(network.leg_hours(), losses, charges)

    costs, shares = route_costs, []
    for crew in range(1, network.crews):
        context.progress(crew / network.crews)
        costs, share = _with_another_crew(costs, route_costs)
        shares.append(share)

    remaining, plan = route_costs.size - 1, []
    for share in reversed(shares):
        plan.append(_follow(next_places, int(share[remaining])))
        remaining -= int(share[remaining])
    return [_follow(next_places, remaining), *plan]


@kernel
def _best_routes(leg_hours: Floats, losses: Floats, charges: Floats) -> tuple[Floats, Integers]:
    """One crew's least cost for each set, and where to go next given (set still to do, place).

    A leg costs its charge, and its hours times the loss of all that still wait.
    """
    places = losses.size
    sets = 1 << (places - 1)
    costs = np.empty((sets, places))
    next_places = np.zeros((sets, places), dtype=np.int64)
    for here in range(places):
        costs[0, here] = charges[here, BASE]
    for waiting in range(1, sets):
        loss = 0.0
        for place in range(1, places):
            loss += losses[place] * (waiting >> (place - 1) & 1)
        costs[waiting] = np.inf
        for place in range(1, places):
            bit = 1 << (place - 1)
            if waiting & bit:
                onward = costs[waiting - bit, place]
                for here in range(places):
                    cost = leg_hours[here, place] * loss + charges[here, place] + onward
                    if cost < costs[waiting, here]:
                        costs[waiting, here] = cost
                        next_places[waiting, here] = place
    return costs[:, BASE].copy(), next_places


@kernel
def _with_another_crew(costs: Floats, route_costs: Floats) -> tuple[Floats, Integers]:
    """The least cost of each set with one more crew, and the part that this crew takes."""
    better = costs.copy()
    shares = np.zeros(costs.size, dtype=np.int64)
    for whole in range(1, costs.size):
        # Crews are alike, so the set's first place can always be left to the others.
        open_to_it = whole & (whole - 1)
        share = open_to_it
        while share:
            cost = route_costs[share] + costs[whole - share]
            if cost < better[whole]:
                better[whole], shares[whole] = cost, share
            share = (share - 1) & open_to_it
    return better, shares


def _follow(next_places: Integers, waiting: int) -> list[int]:
    route = [BASE]
    while waiting:
        route.append(int(next_places[waiting, route[-1]]))
        waiting -= 1 << (route[-1] - 1)
    return route[1:]
