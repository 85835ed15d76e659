"""Simulated annealing with reheating, for problems too large to solve exactly."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.route.network import Network, Plan, greedy_plan, plan_as_given
from uptower.core.analyses.route.proposals import (
    DRAWS_PER_PROPOSAL,
    Neighbours,
    neighbours_of,
    propose,
)
from uptower.core.analyses.route.result import AnnealingPoint
from uptower.core.analyses.route.tour import (
    Move,
    Tour,
    empty_tour,
    load_plan,
    make,
    plan_of,
    price,
    tour_cost,
)
from uptower.core.contract.context import Context
from uptower.core.numerics.kernel import borrowing_kernel
from uptower.core.numerics.randomness import generator, stream_key, uniform

MAX_CONVERGENCE_POINTS = 200

_MOVES_PER_STEP = 10_000
# Temperatures, as multiples of a typical change. Early legs weigh far more than late ones on
# lost production, so it needs the wider range.
_DISTANCE_RANGE = (0.8, 0.08)
_LOSS_RANGE = (2.5, 0.02)
_MENDING_RANGE = (0.15, 0.04)
# A move that costs this many times the temperature is never taken, so no draw is spent on it.
_HOPELESS = 15.0
# Moves that change nothing would be made for ever where many places are alike.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class _Cooling:
    """One run from the best plan so far down to a temperature of zero."""

    moves: int
    hot: float
    cold: float
    shaken: bool
    """Whether it starts with one large move, taken whatever that costs."""

    def steps(self) -> Iterator[tuple[int, float]]:
        """The moves to try at each temperature."""
        count = max(math.ceil(self.moves / _MOVES_PER_STEP), 4)
        warm = count - max(count // 20, 1)
        for step, moves in enumerate(_shares(self.moves, count)):
            fall = (self.cold / self.hot) ** (step / (warm - 1))
            yield moves, self.hot * fall if step < warm else 0.0


def default_moves(visits: int) -> int:
    return min(max(1_500 * visits**2, 16_000_000), 100_000_000)


def anneal(
    network: Network, moves: int, seed: int, context: Context
) -> tuple[Plan, list[AnnealingPoint]]:
    """The best plan found, never worse than the order as given, and how the search went."""
    plan = min(greedy_plan(network), plan_as_given(network), key=network.cost)
    context.progress(0.0)
    tour = empty_tour(network)
    neighbours = neighbours_of(network, tour)
    load_plan(tour, plan)
    best, key, scale = tour_cost(tour), stream_key(seed), _typical_change(network, plan)
    history = [AnnealingPoint(moves=0, best=best, current=best)]
    shakes, done = generator(seed, 1), 0

    for cooling in _coolings(network, moves):
        load_plan(tour, plan)
        if cooling.shaken:
            _shake(tour, shakes)
        for count, temperature in cooling.steps():
            context.progress(done / moves)
            _try_moves(tour, neighbours, temperature * scale, _NEGLIGIBLE * scale, key, done, count)
            done, current = done + count, tour_cost(tour)
            if current < best:
                best, plan = current, plan_of(tour)
            if done * (MAX_CONVERGENCE_POINTS - 1) >= moves * len(history):
                history.append(AnnealingPoint(moves=done, best=best, current=current))
    last = AnnealingPoint(moves=moves, best=best, current=tour_cost(tour))
    return plan, [*(point for point in history if point.moves < moves), last]


def _typical_change(network: Network, plan: Plan) -> float:
    """What a move between neighbours is likely to cost. Temperatures are multiples of this."""
    legs_m = np.concatenate([network.legs_m(route) for route in plan])
    # The median, because a far base or a forbidden road says nothing about the other legs.
    leg_m = float(np.median(legs_m[legs_m > 0])) if legs_m.any() else 0.0
    if not network.by_loss:
        return leg_m
    # A detour delays half of a crew's stops. Two stops that change places delay each other, but
    # those of like urgency nearly cancel out.
    detour = leg_m / network.metres_per_hour * network.loss_per_hour.sum() / (2 * network.crews)
    exchange = network.loss_per_hour.mean() * network.repair_hours.mean()
    return float(detour + 0.03 * exchange)


def _coolings(network: Network, moves: int) -> Iterator[_Cooling]:
    """Long coolings that build a plan afresh, then short ones that mend a shaken plan.

    Slow cooling tends to end in the widest valley, and the deepest may be a narrow one beside it.
    """
    long_moves, short_moves = max(100 * network.visits**2, 200_000), 500 * network.visits
    mending = moves // 2 if moves >= 2 * long_moves else 0
    building = moves - mending
    hot, cold = _LOSS_RANGE if network.by_loss else _DISTANCE_RANGE
    for share in _shares(building, max(building // long_moves, 1)):
        yield _Cooling(share, hot, cold, shaken=False)
    for share in _shares(mending, mending // short_moves):
        yield _Cooling(share, *_MENDING_RANGE, shaken=True)


def _shares(total: int, count: int) -> list[int]:
    """Whole numbers, as equal as can be, that add up to the total."""
    return [(total + index) // count for index in range(count)]


def _shake(tour: Tour, random: np.random.Generator) -> None:
    cuts = np.sort(random.integers(1, tour.nodes.size, 4)).tolist()
    make(tour, Move._make([*cuts, *(random.random(2) < 0.5).tolist()]))


@borrowing_kernel
def _try_moves(
    tour: Tour,
    neighbours: Neighbours,
    temperature: float,
    negligible: float,
    key: np.uint64,
    first: int,
    count: int,
) -> None:
    """Metropolis's rule for `count` moves, numbered from `first`."""
    for number in range(first, first + count):
        counter = number * (DRAWS_PER_PROPOSAL + 1)
        move = propose(tour, neighbours, key, counter + 1)
        change = price(tour, move)
        if change > _HOPELESS * temperature or abs(change) <= negligible:
            continue
        if change < 0 or uniform(key, counter) < math.exp(-change / temperature):
            make(tour, move)
