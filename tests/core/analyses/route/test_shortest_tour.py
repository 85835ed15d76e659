import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uptower.core.analyses.route.analysis import ROUTE
from uptower.core.analyses.route.candidates import candidates_of
from uptower.core.analyses.route.exact import best_plan
from uptower.core.analyses.route.lin_kernighan import MAX_FLIPS, kick_and_mend
from uptower.core.analyses.route.network import Network
from uptower.core.analyses.route.ring import ring_of
from uptower.core.analyses.route.shortest_tour import shortest_tour
from uptower.core.contract.context import Context


def symmetric(seed, size):
    """With no triangle inequality to lean on."""
    upper = np.triu(np.random.default_rng(seed).uniform(100, 9000, (size, size)), 1)
    return upper + upper.T


def stops_at(points):
    return [{"id": str(n), "x_m": float(x), "y_m": float(y)} for n, (x, y) in enumerate(points)]


@pytest.mark.parametrize("seed", range(8))
def test_the_search_finds_the_proven_optimum(seed):
    network = Network(symmetric(seed, 14), np.zeros(14), np.zeros(14), 1.0, 1, by_loss=False)
    plan, _ = shortest_tour(network, None, seed, Context())
    assert network.cost(plan) == pytest.approx(network.cost(best_plan(network, Context())))


@given(st.integers(0, 1000), st.integers(8, 60), st.sampled_from([0.0, 1e9]))
def test_kicks_and_chains_leave_one_tour_of_the_length_on_record(seed, size, temperature):
    costs = symmetric(seed, size)
    ring = ring_of(costs, candidates_of(costs), np.arange(size), MAX_FLIPS)
    lengths = [ring.counts[0]["length"]]
    for first in range(0, 30, 3):
        kick_and_mend(ring, temperature, np.uint64(seed), first, 3, -math.inf)
        lengths.append(costs[ring.places, np.roll(ring.places, 1)].sum())
        assert ring.counts[0]["length"] == pytest.approx(lengths[-1])
        assert ring.places[ring.positions].tolist() == list(range(size))
    assert temperature or np.diff(lengths).max() < 1e-6


def test_candidates_link_clusters_that_the_nearest_places_would_not():
    x_m = np.concatenate([np.arange(10.0), 1000 + np.arange(10.0)])
    assert 10 in candidates_of(np.abs(x_m[:, np.newaxis] - x_m))[9]


def test_many_stops_at_each_turbine_of_a_ring_are_visited_together():
    turns = np.random.default_rng(1).permutation(240) % 30 * (2 * math.pi / 30)
    result = ROUTE.answer({"stops": stops_at(zip(np.cos(turns), np.sin(turns), strict=True))})
    assert sorted(map(int, result.crews[0].order)) == list(range(240))
    assert result.distance_m == pytest.approx(60 * math.sin(math.pi / 30))


def test_closed_roads_are_avoided():
    distances = symmetric(1, 40)
    distances[distances > 3000] = 1e12
    stops = [{"id": str(n)} for n in range(40)]
    result = ROUTE.answer({"stops": stops, "distances_m": distances.tolist(), "seed": 1})
    assert result.distance_m < 40 * 1000


def test_several_crews_go_out_where_the_base_is_a_short_cut():
    distances = symmetric(1, 21) + 1000
    distances[0] = distances[:, 0] = 1
    request = {"stops": [{"id": str(n)} for n in range(20)], "base": {}, "crews": 3}
    result = ROUTE.answer(request | {"distances_m": distances.tolist(), "moves": 50_000})
    assert all(crew.order for crew in result.crews)


def test_the_search_ends_once_it_has_settled_and_its_seed_decides_it():
    request = {"stops": stops_at(np.random.default_rng(1).uniform(0, 9000, (60, 2))), "seed": 1}
    result = ROUTE.answer(request)
    assert result.convergence[-1].moves < 2_000_000
    assert result.convergence[-1].best == pytest.approx(result.distance_m)
    assert result == ROUTE.answer(request, Context(threads=3))
