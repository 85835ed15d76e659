import numpy as np
import pytest

from tests.builders import example
from uptower.core.analyses.route.analysis import ROUTE
from uptower.core.analyses.route.request import RouteRequest
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.layout import Layout
from uptower.core.model.farm import Farm

# A degree along the equator of WGS 84.
DEGREE_M = 2 * np.pi * 6_378_137 / 360
EAST, NORTH = np.array([0.0, 3000, 0]), np.array([0.0, 0, 4000])


def farm():
    document = example("farm-simulation")["farm"]
    kind = document["turbine_types"][0]["name"]
    document["turbines"] = [
        {"id": name, "type": kind, "x_m": x, "y_m": y}
        for name, x, y in zip("abc", EAST.tolist(), NORTH.tolist(), strict=True)
    ]
    document["base"] = {"x_m": -1000, "y_m": 0}
    document["vehicles"][0] |= {"speed_kmh": 2, "shift": {"start_hour": 7, "hours": 10}}
    return document


LIBRARY = Library(
    {
        "metres": Layout(list("abc"), EAST, NORTH),
        "degrees": Layout(list("abc"), EAST, NORTH, None, 0.0, 0.0),
        "farm": Farm.model_validate(farm()),
    }
)


def answer(request):
    return ROUTE.answer(request, Context(library=LIBRARY))


def on_equator(*longitudes):
    return [{"id": str(east), "latitude": 0, "longitude": east} for east in longitudes]


def test_degrees_give_true_distances_even_across_the_date_line():
    result = answer({"stops": on_equator(179.9, -179.8, 179.95)})
    assert result.distance_m == pytest.approx(0.6 * DEGREE_M)
    assert result.warnings == []


def test_a_layout_gives_all_its_turbines_or_those_that_are_named():
    assert answer({"layout": {"dataset_id": "metres"}}).distance_m == 12_000
    stops = [{"id": "c"}, {"id": "b"}]
    assert answer({"layout": {"dataset_id": "metres"}, "stops": stops}).distance_m == 10_000


def test_a_base_in_degrees_goes_on_the_plane_of_the_layout():
    request = {"layout": {"dataset_id": "degrees"}, "stops": [{"id": "b"}]}
    result = answer(request | {"base": {"latitude": 0, "longitude": 0.1}})
    assert result.distance_m == pytest.approx(2 * (0.1 * DEGREE_M - 3000))


@pytest.mark.parametrize("source", [{"farm": farm()}, {"farm_id": "farm"}])
def test_a_farm_gives_the_base_the_speed_and_the_shift(source):
    request = source | {"stops": [{"id": "b", "repair_hours": 7}]}
    result = answer(request)
    assert result.crews[0].return_hours == 11
    assert "11.0 hours, longer than a shift of 10" in result.warnings[0]
    assert answer(request | {"speed_kmh": 4}).warnings == []
    kept = RouteRequest.model_validate(request).resolved(LIBRARY).as_stored()
    assert ROUTE.run(RouteRequest.model_validate_json(kept), Context()) == result


def test_a_day_is_long_after_twelve_hours_unless_the_request_says_otherwise():
    request = {"stops": [{"id": "a", "x_m": 0, "y_m": 0, "repair_hours": 13}]}
    assert [each.code for each in answer(request).warning_details] == ["longer_than_shift"]
    assert answer(request | {"shift_hours": 13}).warnings == []


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({}, "at least 1 stop"),
        ({"farm_id": "farm", "stops": [{"id": "z"}]}, "no turbine 'z'"),
        ({"farm_id": "farm", "vehicle": "barge"}, "no vehicle 'barge'"),
        ({"farm_id": "farm", "layout": {"dataset_id": "metres"}}, "only one of"),
        ({"stops": on_equator(1), "vehicle": "boat"}, "needs a farm"),
        ({"stops": on_equator(1), "base": {"x_m": 0, "y_m": 0}}, "The base needs latitude"),
        ({"stops": on_equator(1, 2, 54)}, "'54' is 5,900 km from the start"),
        ({"stops": [{"id": "a", "latitude": 1}]}, "both latitude and longitude"),
        ({"stops": [on_equator(1)[0] | {"x_m": 0}]}, "not both"),
        ({"layout": {"dataset_id": "metres"}, "stops": on_equator(1)}, "are in metres"),
        ({"layout": {"dataset_id": "metres"}, "crews": 2}, "need a base"),
    ],
)
def test_bad_places_are_refused(request_, words):
    with pytest.raises(ValueError, match=words):
        answer(request_)
