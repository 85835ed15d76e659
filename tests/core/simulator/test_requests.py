"""Stored farms, refusals, progress and extreme input."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from tests.builders import component, example, exponential, gamma, uncertain, weibull, work
from tests.core.simulator.farms import (
    DAY_SHIFT,
    asset,
    farm,
    placed,
    record,
    simulate,
    turbine_type,
    van,
)
from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION, FarmSimulationRequest
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.core.datasets.layout import Layout
from uptower.core.model.farm import Farm

LAYOUT = Layout(["A", "B"], np.array([0.0, 900.0]), np.array([0.0, 50.0]), ["big", "small"])
FROM_LAYOUT = {"turbines": None, "layout": {"dataset_id": "plan"}}


def needing(**fields):
    return component("gearbox", exponential(1), corrective=work(**fields))


def spare(**fields):
    return {"spares": [{"name": "gear", "stock": 1, "lead_days": 9, **fields}]}


def port(**fields):
    return {"port": {"tug": "van", "tow_speed_kmh": 5, **fields}}


def override(**fields):
    return {"vehicles": [{"name": "van", **fields}]}


def own_lives(lives):
    return [placed(n, components=[{"name": "fault", "life": x}]) for n, x in enumerate(lives)]


def service(**fields):
    return {"services": [{"name": "s", "every_days": 365, "work": work(), **fields}]}


def resolved(layout=LAYOUT, **fields):
    return Farm.model_validate(farm(**FROM_LAYOUT, **fields)).resolved(Library({"plan": layout}))


def test_a_layout_dataset_becomes_turbines():
    site = resolved()
    assert site.layout is None
    assert [dict(each) for each in site.turbines] == [
        {"id": "A", "type": "type", "x_m": 0, "y_m": 0, "components": [], "connects_to": None},
        {"id": "B", "type": "type", "x_m": 900, "y_m": 50, "components": [], "connects_to": None},
    ]
    two_types = [turbine_type(name="small"), turbine_type(name="big")]
    assert [each.type for each in resolved(turbine_types=two_types).turbines] == ["big", "small"]


def test_a_layout_is_checked_like_any_turbines():
    with pytest.raises(InputError, match="no turbine type 'big'"):
        resolved(turbine_types=[turbine_type(name="small"), turbine_type(name="large")])
    with pytest.raises(InputError, match="turbine 'B'") as refusal:
        resolved(vehicles=[van(speed_kmh=0.1, shift={"start_hour": 8, "hours": 8})])
    assert refusal.value.location == ("vehicles", 0, "shift")


def test_a_base_may_be_given_by_latitude_if_the_layout_is():
    port = {"latitude": 53.1, "longitude": 1.0}
    layout = replace(LAYOUT, origin_latitude=53.0, origin_longitude=1.0)
    assert resolved(layout, base=port).base.y_m == pytest.approx(11_129, abs=5)
    with pytest.raises(InputError, match="latitudes"):
        resolved(base=port)


def test_a_stored_farm_is_copied_in_and_the_request_survives_as_json():
    stored = Farm.model_validate(farm(**FROM_LAYOUT, weather={"dataset_id": "site"}))
    context = Context(library=Library({"ours": stored, "plan": LAYOUT, "site": record()}))
    request = FarmSimulationRequest.model_validate({"farm_id": "ours"}).resolved(context.library)
    kept = request.model_dump(mode="json")
    assert (kept["farm_id"], len(kept["farm"]["turbines"])) == (None, 2)
    assert FARM_SIMULATION.answer(kept, context) == FARM_SIMULATION.run(request, context)


@pytest.mark.parametrize(
    ("site", "policy", "cause"),
    [
        (farm(turbines=[placed(0, type="tyep")]), {}, "no turbine type 'tyep'; did you mean"),
        (farm(turbines=[placed(0), placed(0)]), {}, "'T0' is used twice"),
        (farm(turbines=[placed(0, components=[{"name": "x"}])]), {}, "no component 'x'"),
        (farm(turbines=None), {}, "Give one of turbines or layout"),
        (farm(**FROM_LAYOUT), {}, "no stored layout dataset 'plan'"),
        (farm(needing(vehicle="boat")), {}, "no vehicle 'boat'"),
        (farm(needing(technicians=5), people=4), {}, "'gearbox' needs 5 technicians.* only 4"),
        (farm(needing(technicians=5), vehicles=[van(seats=4)]), {}, "'van' has only 4 seats"),
        (
            farm(distance_m=40_000, vehicles=[van(shift={"start_hour": 8, "hours": 8})]),
            {},
            "shift of 'van' is too short",
        ),
        (farm(vehicles=[van(max_wave_m=2)]), {}, "no mean_wave_m"),
        (farm(base={"x_m": 0}), {}, "x_m and y_m"),
        (farm(), {"thresholds": {"call_below": 0.7}}, "out of order"),
        (farm(), {"technicians": 1}, "needs 2 technicians"),
        (farm(), {"vehicles": [{"name": "boat", "count": 1}]}, "no vehicle 'boat'"),
        (farm(), {"vehicles": [{"name": "van", "charter_requests": 2}]}, "no charter"),
        (farm(), service(work=work(vehicle="boat")), "no vehicle 'boat'"),
        (farm(), service(work=work(technicians=101)), "needs 101 technicians"),
        (farm(), service(components=["x"]), "no component 'x'"),
        (farm(component("a", exponential(3e5), corrective=work(hours=0)), size=99), {}, "the most"),
    ],
)
def test_bad_input_is_refused_with_its_cause(site, policy, cause):
    with pytest.raises(ValueError, match=cause):
        FarmSimulationRequest.model_validate({"farm": site, "policies": [policy]}).resolved(
            Library()
        )


LOOP = [asset("a", connects_to="b"), asset("b", connects_to="c"), asset("c", connects_to="b")]
SUMMER, CHARTER = {"start_day": 150, "days": 90}, {"lead_days": 1, "days": 5}
TOWED = needing(tow_to_port=True)
WORK = "farm/turbine_types/0/components/0/corrective"


@pytest.mark.parametrize(
    ("site", "policy", "cause", "pointer"),
    [
        (farm(assets=LOOP), {}, "loop through 'b', 'c'", "farm/assets/1/connects_to"),
        (farm(assets=LOOP[:2]), {}, "no asset 'c'", "farm/assets/1/connects_to"),
        (
            farm(turbines=[placed(0, connects_to="x")]),
            {},
            "no asset",
            "farm/turbines/0/connects_to",
        ),
        (farm(assets=[asset("T0")]), {}, "by a turbine and by an asset", "farm/turbines/0/id"),
        (farm(needing(spare="geer"), **spare()), {}, "did you mean 'gear'", f"{WORK}/spare"),
        (farm(), {"spares": [{"name": "x", "stock": 1}]}, "no spare", "policies/0/spares/0/name"),
        (farm(TOWED), {}, "has no port", f"{WORK}/tow_to_port"),
        (farm(), service(work=work(tow_to_port=True)), "no port", "0/work/tow_to_port"),
        (
            farm(assets=[asset("a", TOWED)], **port()),
            {},
            "Only a turbine",
            "corrective/tow_to_port",
        ),
        (farm(**port(tug="tug")), {}, "no vehicle 'tug'", "farm/port/tug"),
        (farm(**port(), vehicles=[van(shift=DAY_SHIFT)]), {}, "broken off", "vehicles/0/shift"),
        (farm(needing(also_renews=["x"])), {}, "no component 'x'", f"{WORK}/also_renews/0"),
        (farm(needing(spare="gear", hours_are="logged_downtime")), {}, "hands-on", f"{WORK}/spare"),
        (farm(assets=[asset("a", needing(cost=None))]), {}, "a cost", "corrective/cost"),
        (farm(price_by_hour=[1, 2]), {}, "24 or 8,760", "farm/price_by_hour"),
        (farm(vehicles=[van(campaigns=[SUMMER, SUMMER])]), {}, "in order", "campaigns/0"),
        (farm(vehicles=[van(campaigns=[SUMMER], charter=CHARTER)]), {}, "only one", "campaigns"),
        (farm(vehicles=[van(transit_limits={"max_wave_m": 2})]), {}, "wave", "transit_limits"),
        (farm(), override(charter_season=SUMMER), "no charter", "vehicles/0/charter_season"),
        (farm(), override(shift_hours=9), "no shift", "vehicles/0/shift_hours"),
        (farm(), override(max_wave_m=2), "waves are not simulated", "vehicles/0/max_wave_m"),
        (farm(weather={}), {}, "dataset_id or synthetic", "farm/weather/dataset_id"),
        (farm(turbine_types=[turbine_type(components=[])]), {}, "needs components", "components"),
        (
            farm(turbines=own_lives(gamma(2, 9 + n) for n in range(1001))),
            {},
            "1,001 different lives are lognormal or gamma",
            "farm/turbines",
        ),
        (
            farm(turbines=own_lives(uncertain(gamma(2, 9 + n), shape=(1, 3)) for n in range(201))),
            {},
            "the most is 200",
            "farm/turbines",
        ),
    ],
)
def test_a_plant_that_does_not_fit_together_is_refused_at_its_field(site, policy, cause, pointer):
    request = {"farm": site, "policies": [policy]}
    with pytest.raises(ValueError, match=cause) as refusal:
        FarmSimulationRequest.model_validate(request).resolved(Library())
    error, steps = refusal.value, ()
    if isinstance(error, ValidationError):
        steps, error = error.errors()[0]["loc"], error.errors()[0]["ctx"]["error"]
    assert "/".join(map(str, steps + error.location)).endswith(pointer)


@pytest.mark.parametrize(
    ("weather", "vehicle", "cause"),
    [
        (record(years=0.99), van(), "shorter than a year"),
        (record([5, np.nan, np.nan]), van(), "blank"),
        (record(), van(max_wave_m=2), "has no waves"),
    ],
)
def test_unusable_weather_is_refused_before_a_job_exists(weather, vehicle, cause):
    site = farm(weather={"dataset_id": "site"}, vehicles=[vehicle])
    with pytest.raises(InputError, match=cause) as refusal:
        FarmSimulationRequest.model_validate({"farm": site}).resolved(Library({"site": weather}))
    assert refusal.value.location[0] == "farm"


@pytest.mark.parametrize(
    "site",
    [
        farm(component("a", weibull(0.1, 1e-3), corrective=work(0, 0)), price_per_mwh=0),
        farm(component("a", weibull(100, 1e9)), component("b", weibull(0.1, 1e9), coupling=1)),
        farm(component("a", exponential(1), corrective=work(1e15, 1e6)), price_per_mwh=1e12),
        farm(turbines=[placed(0, 1e8, components=[{"name": "fault", "age_days": 1e9}])]),
        farm(
            turbine_types=[
                turbine_type(
                    power_curve=[
                        {"wind_ms": 0, "power_kw": 0},
                        {"wind_ms": 5e-324, "power_kw": 1e6},
                    ]
                )
            ]
        ),
        farm(weather={"synthetic": {"mean_wind_ms": 0}}, vehicles=[van(count=2000, max_wind_ms=0)]),
    ],
)
def test_extreme_farms_give_finite_results(site):
    grouping = {"thresholds": {}, "repair_or_replace": "rim_vc", "order": "route"}
    sizes = {"years": 1, "replications": 2, "ends_with_horizon": True}
    for policy in simulate(site, {}, grouping, **sizes).policies:
        assert 0 <= policy.time_availability.low <= policy.time_availability.high <= 1


def test_fields_without_effect_are_warned_of():
    kind = turbine_type(downtime_cost_per_day=100, max_temperature_c=40)
    idle = {"thresholds": {}, **service(work=work(age_reduction_days=9))}
    result = simulate(farm(turbine_types=[kind], **spare()), idle, replications=1)
    assert [(each.code, each.pointer) for each in result.warning_details] == [
        ("ignored_field", "/farm/turbine_types/0/downtime_cost_per_day"),
        ("no_temperatures", "/farm/turbine_types/0"),
        ("no_effect", "/policies/0/thresholds/join_below"),
        ("no_effect", "/policies/0/services/0/work/age_reduction_days"),
        ("no_effect", "/farm/spares/0"),
        ("one_replication", "/replications"),
    ]


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_can_stop_a_single_long_replication(threads):
    reports = []

    def progress(done):
        reports.append(done)
        if len(reports) == 6:
            raise TimeoutError

    request = {"farm": farm(size=2000), "years": 100, "replications": 1}
    with pytest.raises(TimeoutError):
        FARM_SIMULATION.answer(request, Context(progress, threads))
    assert max(reports) == 0


def test_the_reference_case_without_weather_limits_is_near_the_published_models():
    request = example("farm-simulation")
    for vehicle in request["farm"]["vehicles"]:
        vehicle.update(max_wave_m=None, max_wind_ms=None)
    result = simulate(request["farm"], request["policies"][0], years=10, replications=20)
    assert 0.951 < result.policies[0].time_availability.mean < 0.97
    assert 10.6e6 < result.policies[0].direct_cost_per_year.mean < 22.1e6
