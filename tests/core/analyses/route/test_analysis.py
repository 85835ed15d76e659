import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from tests.builders import example
from uptower.core.analyses.route.analysis import ROUTE
from uptower.core.contract.context import Context

objectives = st.sampled_from(["distance", "lost_production"])


def random_request(seed, size, **fields):
    random = np.random.default_rng(seed)
    stops = [
        {"id": str(i + 1), "repair_hours": random.random(), "loss_per_hour": random.uniform(1, 9)}
        for i in range(size)
    ]
    distances = random.uniform(100, 30_000, (size + 1, size + 1)).tolist()
    return {"stops": stops, "base": {}, "distances_m": distances, "seed": 1, **fields}


def walked(request, routes):
    totals = {"distance": 0.0, "lost_production": 0.0}
    for route in filter(None, routes):
        hour = 0.0
        for here, there in itertools.pairwise([0, *route, 0]):
            totals["distance"] += request["distances_m"][here][there]
            if there:
                stop = request["stops"][there - 1]
                hour += request["distances_m"][here][there] / 30_000 + stop["repair_hours"]
                totals["lost_production"] += stop["loss_per_hour"] * hour
    return totals


def routes_of(result):
    return [[int(name) for name in crew.order] for crew in result.crews]


def assert_totals_belong_to_the_routes(request, result):
    routes = routes_of(result)
    assert sorted(itertools.chain(*routes)) == list(range(1, len(request["stops"]) + 1))
    totals = {"distance": result.distance_m, "lost_production": result.lost_production}
    assert totals == pytest.approx(walked(request, routes))
    visits = [visit for crew in result.crews for visit in crew.visits]
    assert sum(visit.lost_production for visit in visits) == pytest.approx(result.lost_production)
    assert sum(crew.distance_m for crew in result.crews) == pytest.approx(result.distance_m)
    return totals[request["objective"]]


@given(st.integers(0, 1000), st.integers(1, 5), st.integers(1, 3), objectives)
def test_a_small_problem_matches_brute_force(seed, size, crews, objective):
    request = random_request(seed, size, crews=crews, objective=objective)
    result = ROUTE.answer(request)
    least = min(
        walked(request, [order[a:b] for a, b in itertools.pairwise([0, *cuts, size])])[objective]
        for order in itertools.permutations(range(1, size + 1))
        for cuts in itertools.combinations_with_replacement(range(size + 1), crews - 1)
    )
    assert result.proven_optimal
    assert len(result.crews) == crews
    assert assert_totals_belong_to_the_routes(request, result) == pytest.approx(least)


@given(st.integers(0, 1000), st.integers(17, 40), st.integers(1, 50), objectives)
def test_a_short_search_is_valid_and_never_worse_than_given(seed, size, crews, objective):
    request = random_request(seed, size, crews=crews, objective=objective, moves=3_000)
    result = ROUTE.answer(request)
    cost = assert_totals_belong_to_the_routes(request, result)
    given = (
        result.as_given.distance_m if objective == "distance" else result.as_given.lost_production
    )
    assert not result.proven_optimal
    assert result.saving == pytest.approx(given - cost)
    bests = [point.best for point in result.convergence]
    assert bests == sorted(bests, reverse=True)
    assert (result.convergence[-1].moves, bests[-1]) == pytest.approx((3_000, cost))


def test_a_grid_of_a_hundred_turbines_gets_its_known_shortest_tour():
    cells = np.random.default_rng(1).permutation(100).tolist()
    stops = [{"id": str(c), "x_m": c % 10 * 500, "y_m": c // 10 * 500} for c in cells]
    result = ROUTE.answer({"stops": stops, "seed": 1, "moves": 3_000_000})
    assert result.distance_m == pytest.approx(100 * 500)
    assert result.crews[0].order[0] == stops[0]["id"]
    assert 10 < len(result.convergence) <= 200
    assert 3_000_000 <= result.convergence[-1].moves < 3_200_000


def test_with_no_travel_the_order_is_smiths_rule():
    request = random_request(1, 30, objective="lost_production", moves=100_000)
    request["distances_m"] = np.zeros((31, 31)).tolist()
    ranked = sorted(request["stops"], key=lambda s: s["repair_hours"] / s["loss_per_hour"])
    assert ROUTE.answer(request).crews[0].order == [stop["id"] for stop in ranked]


@pytest.mark.parametrize(
    ("name", "printed_order", "shortest"),
    [("a", 7727.8196, 6934.9959), ("b", 7019.3644, 7019.3644)],
)
def test_duis_tours(name, printed_order, shortest):
    result = ROUTE.answer(example(f"route.dui-{name}"))
    assert result.as_given.distance_m == pytest.approx(printed_order, abs=1e-4)
    assert result.distance_m == pytest.approx(shortest, abs=1e-4)


def test_times_without_a_base_start_at_the_first_stop_and_the_urgent_way_round():
    stops = [
        {"id": "a", "x_m": 0, "y_m": 0, "repair_hours": 1, "loss_per_hour": 2},
        {"id": "b", "x_m": 3000, "y_m": 0},
        {"id": "c", "x_m": 0, "y_m": 4000, "repair_hours": 2, "loss_per_hour": 10},
    ]
    result = ROUTE.answer({"stops": stops, "speed_kmh": 1})
    (crew,) = result.crews
    times = [(visit.id, visit.arrival_hours, visit.finish_hours) for visit in crew.visits]
    assert times == [("a", 0, 1), ("c", 5, 7), ("b", 12, 12)]
    assert (result.lost_production, result.finish_hours, crew.return_hours) == (72, 12, 15)


def test_stops_that_lose_nothing_are_visited_by_the_shortest_way():
    stops = [
        {"id": str(x), "x_m": x, "y_m": 0, "loss_per_hour": int(x == 10)}
        for x in (30, 10, 50, 20, 40)
    ]
    request = {"stops": stops, "base": {"x_m": 0, "y_m": 0}, "objective": "lost_production"}
    assert ROUTE.answer(request).distance_m == 100


@pytest.mark.parametrize("size", [1, 2, 30])
@pytest.mark.parametrize("objective", ["distance", "lost_production"])
def test_stops_in_one_place_cost_nothing(size, objective):
    here = {"x_m": 500, "y_m": 500}
    stops = [{"id": str(i), "loss_per_hour": 1, **here} for i in range(size)]
    result = ROUTE.answer({"stops": stops, "base": here, "objective": objective, "moves": 1000})
    assert (result.distance_m, result.lost_production, result.saving_fraction) == (0, 0, 0)
    assert ROUTE.answer({"stops": stops, "moves": 1000}).distance_m == 0


def test_the_seed_alone_decides_the_result():
    request = random_request(1, 40, moves=20_000)
    assert ROUTE.answer(request) == ROUTE.answer(request, Context(threads=3))
    assert ROUTE.answer(request) != ROUTE.answer({**request, "seed": 2})


def test_a_search_can_be_cancelled():
    def progress(done):
        if done > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        ROUTE.answer(random_request(1, 40, moves=500_000_000), Context(progress))


def test_likely_mistakes_get_a_warning():
    stops = [{"id": str(i), "x_m": -0.94 + i / 100, "y_m": 52.4} for i in range(3)]
    base = {"x_m": -1, "y_m": 52}
    result = ROUTE.answer(
        {"stops": stops, "base": base, "crews": 2, "objective": "lost_production"}
    )
    assert result.objective == "distance"
    for warning, words in zip(result.warnings, ["loss_per", "some crews", "degrees"], strict=True):
        assert words in warning


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"stops": [{"id": "a"}, {"id": "a"}]}, "'a' is used twice"),
        ({"base": None}, "has 3 rows and needs 2"),
        ({"distances_m": [[0, 1, 1], [0, 1], [1, 1, 0]]}, "has 2 numbers and needs 3"),
        ({"distances_m": None}, "The base needs x_m"),
        ({"distances_m": None, "base": None}, "The stop '1' needs x_m"),
        ({"base": None, "crews": 2}, "need a base"),
        ({"base": None, "objective": "lost_production"}, "needs a base"),
    ],
)
def test_bad_input_is_refused(fields, words):
    with pytest.raises(ValidationError, match=words):
        ROUTE.answer(random_request(1, 2, **fields))
