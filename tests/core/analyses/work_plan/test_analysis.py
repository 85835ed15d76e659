import math

import numpy as np
import pytest
from scipy import integrate, stats

from tests.core.analyses.work_plan.checker import check
from tests.core.analyses.work_plan.requests import (
    CURVE,
    at,
    boat,
    farm,
    forecast,
    hours_to,
    request,
    task,
)
from uptower.core.analyses.work_plan.analysis import WORK_PLAN

HIRED = {"charter": {"lead_days": 30, "days": 10}}


def planned(*tasks, **fields):
    document = request(*tasks, **fields)
    result = WORK_PLAN.answer(document)
    check(document, result)
    return result


def times(result):
    return [(hours_to(work.starts_at), hours_to(work.ends_at)) for work in result.work]


def codes(result):
    return [each.code for each in result.warning_details]


def test_a_service_falls_into_the_calm_and_the_team_leaves_just_in_time():
    winds = np.where(abs(np.arange(48) - 35.5) < 2, 4.0, 13.0)
    result = planned(task(0, 4), farm=farm(points_km=[(20, 0)]), forecast=forecast(winds))
    assert times(result) == [(34, 38)]
    assert hours_to(result.trips[0].leaves_at) == 33
    assert (result.lost_revenue, result.saving) == pytest.approx((80, 720))


def test_tasks_that_share_a_visit_lose_once():
    tasks = task(0, 4), task(0, 3, id="second")
    assert planned(*tasks, farm=farm(people=4)).lost_revenue == pytest.approx(4 * 200)


def test_a_team_goes_on_to_the_next_task_of_its_turbine_with_no_transfer():
    tasks = task(0, 2, stopped=True), task(0, 3, id="second", stopped=True, after="work on T0")
    result = planned(*tasks, farm=farm(boat(transfer_hours=0.5)))
    assert times(result) == [(7.5, 9.5), (9.5, 12.5)]
    assert [stop.action for stop in result.trips[0].stops] == ["drop", "collect"]


def test_long_work_carries_over_unless_it_is_a_lift_that_cannot_be_broken_off():
    fields = {"forecast": forecast([13.0] * 48, np.where(np.arange(48) == 12, 3.0, 1.0))}
    result = planned(task(0, 9, stopped=True), farm=farm(boat(max_wave_m=2)), **fields)
    assert times(result) == [(7, 12), (13, 17)]
    crane = farm(boat(max_wave_m=2, min_work_hours=9))
    assert times(planned(task(0, 9, stopped=True), farm=crane, **fields)) == [(31, 40)]


def test_a_dear_trip_makes_a_derated_turbine_wait_for_company():
    tasks = task(0, 2, derate=0.1), task(1, 2, earliest_start=at(24))
    for cost_per_trip, trips in ((300, 2), (600, 1)):  # a day's wait loses 480
        vessel = farm(boat(cost_per_trip=cost_per_trip))
        assert len(planned(*tasks, farm=vessel, days=2).trips) == trips


def test_a_due_time_is_missed_only_where_that_is_cheaper():
    weather = forecast(np.where(np.arange(48) < 24, 13.0, 3.0))
    cheap, dear = (
        planned(task(0, 2, due=at(9), late_cost_per_day=cost), forecast=weather)
        for cost in (300, 500)
    )
    assert (cheap.total_cost, codes(cheap)) == (pytest.approx(300), ["tasks_late"])
    assert (dear.total_cost, dear.late) == (pytest.approx(400), [])


def test_work_that_can_wait_is_charged_for_average_weather_and_done_in_better():
    weather = {"synthetic": {"mean_wind_ms": 8, "seasonal_swing": 0}}
    winds = stats.weibull_min(2, scale=8 / math.gamma(1.5))
    mean_kw, _ = integrate.quad(
        lambda wind: np.interp(wind, *zip(*CURVE, strict=True)) * winds.pdf(wind),
        3,
        25,
        points=[13],
    )
    result = planned(task(0, 4, can_wait=True), farm=farm(weather=weather))
    assert [each.code for each in result.unplanned] == ["can_wait"]
    assert result.total_cost == pytest.approx(4 * 50 * mean_kw / 1000, rel=2e-3)
    calm = forecast([5.0] * 24)
    assert planned(task(0, 4, can_wait=True), farm=farm(weather=weather), forecast=calm).work


def test_a_hired_vessel_is_there_on_its_booked_days_or_its_campaign():
    booked = [{"vehicle": "boat", "start": at(34), "days": 5}]
    repair = task(0, 2, stopped=True)
    assert times(planned(repair, farm=farm(boat(**HIRED)), charters=booked, days=2)) == [(34, 36)]
    campaign = boat(campaigns=[{"start_day": 60, "days": 9}])
    assert times(planned(repair, farm=farm(campaign), days=2)) == [(31, 33)]


def test_an_all_day_vessel_works_on_site_in_weather_that_it_cannot_travel_in():
    vessel = {"name": "jack-up", "speed_kmh": 10, "transit_limits": {"max_wave_m": 2}}
    weather = forecast([13.0] * 40, np.where(abs(np.arange(40) - 16) < 15, 3.0, 1.0))
    site = farm(vessel, points_km=[(20, 0)])
    result = planned(task(0, 10, stopped=True), farm=site, forecast=weather)
    assert times(result) == [(2, 12)]
    assert (hours_to(result.trips[0].returns_at), codes(result)) == (33, ["no_shift"])


def test_remote_work_needs_no_shift():
    result = planned(task(0, 1, technicians=0, stopped=True))
    assert (times(result), result.trips) == ([(0, 1)], [])


def test_a_stopped_substation_costs_all_behind_it_and_makes_their_services_free():
    site = farm(people=4, assets=[{"id": "hub", "x_m": 0, "y_m": 0}])
    for turbine in site["turbines"][:3]:
        turbine["connects_to"] = "hub"
    tasks = task(0, 3), task(0, 3, id="breaker", stopped=True) | {"turbine": "hub"}
    assert WORK_PLAN.answer(request(*tasks, farm=site)).lost_revenue == pytest.approx(3 * 10 * 200)


def test_in_a_crowded_day_repairs_go_before_services_and_spare_time_begins_a_long_one():
    tasks = task(0, 5), task(1, 5), task(2, 9, stopped=True), task(3, 30, stopped=True)
    assert [(each.code, each.hours_left) for each in planned(*tasks).unplanned] == [
        ("no_capacity", 5),
        ("no_capacity", 5),
        ("no_window", 27),
    ]


def test_all_is_fitted_where_first_come_first_served_leaves_a_gap():
    tasks = [task(n, hours) for n, hours in enumerate([5, 5, 7, 7])]
    result = planned(*tasks, farm=farm(boat(min_work_hours=7)), days=2)
    assert (result.tasks_done, result.first_come_first_served.tasks_done) == (4, 3)


@pytest.mark.parametrize(
    ("fields", "site", "code"),
    [
        ({"earliest_start": at(30)}, farm(), "after_forecast"),
        ({"fixed_start": at(3)}, farm(), "fixed_start"),
        ({}, farm(boat(**HIRED)), "no_vehicle"),
        ({}, farm(points_km=[(200, 0)]), "out_of_reach"),
        ({}, farm(boat(max_wind_ms=10)), "no_window"),
        ({}, farm(boat(closed_seasons=[{"start_day": 300, "days": 150}])), "no_window"),
    ],
)
def test_what_cannot_fit_has_its_reason(fields, site, code):
    result = planned(task(0, 2, **fields), task(0, 1, id="next", after="work on T0"), farm=site)
    assert result.unplanned[0].code == code
    assert result.unplanned[1].code in (code, "after_unplanned")
    assert "tasks_unplanned" in codes(result)


def test_missing_prices_are_the_farms_and_negative_ones_count_as_nothing():
    hours = forecast([13.0] * 24, prices=-20.0)
    for hour in hours[2:]:
        del hour["price_per_mwh"]
    site = farm(price_by_hour=list(range(24)))
    result = WORK_PLAN.answer(request(task(0, 1, stopped=True), farm=site, forecast=hours))
    assert result.lost_revenue == pytest.approx(4 * sum(range(2, 8)))
    assert codes(result) == ["prices_from_farm", "negative_prices"]


def test_what_the_plan_cannot_honour_gets_a_warning():
    site = farm(boat(), boat(name="twin"), forecast_error={"wave_m": 0.3})
    hours = [{"time": f"2027-03-01T{hour:02}:00+01:00", "wind_ms": 9} for hour in range(24)]
    result = WORK_PLAN.answer(request(task(0, 1, can_wait=True), farm=site, forecast=hours))
    assert codes(result) == [
        "shifts_in_utc",
        "forecast_error_ignored",
        "no_average_weather",
        "vehicles_unused",
    ]


def test_a_day_with_no_tasks_has_an_empty_plan():
    result = planned()
    assert (result.total_cost, result.trips, result.warnings) == (0, [], [])
