import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uptower.core.analyses.route.annealing import anneal
from uptower.core.analyses.route.exact import best_plan
from uptower.core.analyses.route.network import Network, plan_as_given
from uptower.core.analyses.route.tour import (
    Move,
    empty_tour,
    load_plan,
    make,
    plan_of,
    price,
    tour_cost,
)
from uptower.core.contract.context import Context


def random_network(seed, size, crews, by_loss, symmetric):
    random = np.random.default_rng(seed)
    distances = random.uniform(100, 9000, (size + 1, size + 1))
    if symmetric:
        distances = distances + distances.T
    np.fill_diagonal(distances, 0)
    repairs, losses = np.pad(random.random((2, size)), ((0, 0), (1, 0)))
    return Network(distances, repairs, losses, 10_000.0, crews, by_loss)


@given(st.integers(0, 1000), st.integers(1, 4), st.booleans(), st.booleans())
def test_the_price_of_any_move_is_the_change_that_it_makes(seed, crews, by_loss, symmetric):
    network = random_network(seed, 9, crews, by_loss, symmetric)
    tour, random = empty_tour(network), np.random.default_rng(seed)
    load_plan(tour, plan_as_given(network))
    for _ in range(40):
        cuts = np.sort(random.integers(1, tour.nodes.size, 4)).tolist()
        move = Move(*cuts, *(random.random(2) < 0.3).tolist())
        before, change = network.cost(plan_of(tour)), price(tour, move)
        make(tour, move)
        after = network.cost(plan_of(tour))
        assert tour_cost(tour) == pytest.approx(after)
        if math.isinf(change):
            assert by_loss
            assert crews > 1
        else:
            assert change == pytest.approx(after - before, abs=1e-8)


@pytest.mark.parametrize("crews", [1, 3])
@pytest.mark.parametrize("by_loss", [False, True])
@pytest.mark.parametrize("symmetric", [False, True])
def test_annealing_finds_the_proven_optimum(crews, by_loss, symmetric):
    network = random_network(5, 15, crews, by_loss, symmetric)
    plan, _ = anneal(network, 1_000_000, 1, Context())
    assert network.cost(plan) == pytest.approx(network.cost(best_plan(network, Context())))
