"""Cables and substations, services of their own, and work that takes no team."""

import pytest

from tests.builders import component, exponential, work
from tests.core.simulator.farms import (
    DAY_SHIFT,
    NEVER_FAILS,
    agrees,
    asset,
    failing_on,
    farm,
    figures,
    hours_of,
    log_of,
    placed,
    simulate,
    turbine_type,
    van,
)


def cable(name, rate, hours, **fields):
    joint = component("joint", exponential(rate), corrective=work(hours=hours), **fields)
    return asset(name, joint)


def plant(*assets, outlets, part=NEVER_FAILS, **fields):
    turbines = [placed(index, connects_to=outlet) for index, outlet in enumerate(outlets)]
    return farm(part, assets=list(assets), turbines=turbines, **fields)


def test_an_outage_stops_all_that_feeds_through_it_and_nothing_else():
    export, string = (
        cable("export", 10, 87.6),
        cable("string", 20, 87.6) | {"connects_to": "export"},
    )
    result = figures(plant(string, export, outlets=["string", "export", None]), replications=60)
    assert agrees(result.turbines[1].time_availability, 1 / 1.1)
    # The string fails only while it is live, and is mended whatever the export cable does.
    assert result.turbines[0].time_availability.mean == pytest.approx(1 / 1.1 / 1.2, abs=0.02)
    assert result.turbines[2].time_availability.mean == 1
    assert [(each.id, each.turbines) for each in result.assets] == [("string", 1), ("export", 2)]
    assert result.assets[0].time_availability == result.turbines[0].time_availability
    downtime = result.downtime_hours_per_turbine_year
    assert downtime.assets.mean == pytest.approx(8760 * (1 - result.time_availability.mean))


def test_a_turbine_that_is_cut_off_does_not_age():
    part = component("fault", exponential(30), corrective=work(hours=0))
    result = figures(plant(cable("export", 40, 219), outlets=["export"], part=part), years=10)
    assert agrees(result.turbines[0].failures_per_year, 30 / 2)


def test_derates_multiply_along_the_way_to_the_grid():
    def derated(share):
        return failing_on(1e-3, critical=False, derate=share, corrective=work(vehicle="none"))

    assets = asset("near", derated(0.5), connects_to="far"), asset("far", derated(0.2))
    vehicles = [van(), van("none", count=0)]
    site = plant(*assets, outlets=["near"], part=derated(0.1), vehicles=vehicles)
    result = figures(site, years=1, replications=1)
    assert result.energy_availability.mean == pytest.approx(0.9 * 0.5 * 0.8, rel=1e-4)
    assert result.time_availability.mean == 1


def test_a_broken_asset_goes_before_turbines_that_broke_earlier():
    site = plant(asset("export", failing_on(11)), outlets=[None] * 3, people=2)
    site["turbine_types"] = [turbine_type(failing_on(10, corrective=work(hours=48)))]
    order = [entry.turbine for entry in log_of(site) if entry.event == "start"]
    assert order[1] == "export"


def test_assets_with_one_service_take_turns_and_types_keep_theirs_under_every_policy():
    survey = {"services": [{"name": "survey", "every_days": 100, "work": work(hours=1)}]}
    oil = {"name": "oil", "every_days": 200, "first_after_days": 30, "work": work(hours=1)}
    site = plant(asset("a", **survey), asset("b", **survey), outlets=["a", None, None])
    site["turbine_types"] = [
        turbine_type(NEVER_FAILS, services=[oil]),
        turbine_type(NEVER_FAILS, name="bare"),
    ]
    site["turbines"][2]["type"] = "bare"
    dues = [(entry.time_days, entry.turbine) for entry in log_of(site) if entry.event == "due"]
    assert dues == [
        (25, "a"), (30, "T0"), (30, "T1"), (75, "b"), (125, "a"), (175, "b"),
        (225, "a"), (230, "T0"), (230, "T1"), (275, "b"), (325, "a"),
    ]  # fmt: skip


@pytest.mark.parametrize("needs", [{"technicians": 0}, {"hours_are": "logged_downtime"}])
@pytest.mark.parametrize("critical", [True, False])
def test_remote_and_logged_work_waits_for_nothing(needs, critical):
    part = component("a", exponential(30), corrective=work(hours=29.2, **needs), critical=critical)
    boat = van(shift=DAY_SHIFT, max_wind_ms=0, charter={"lead_days": 50, "days": 1}, day_rate=9)
    result = simulate(farm(part, size=3, distance_m=9e6, people=0, vehicles=[boat]))
    policy = result.policies[0]
    assert agrees(policy.time_availability, 1 / 1.1)
    hours = policy.downtime_hours_per_turbine_year.work.mean
    assert hours == pytest.approx(8760 * (1 - policy.time_availability.mean))
    assert policy.costs_per_year.vehicles.mean == 0
    codes = [each.code for each in result.warning_details]
    assert codes == ["logged_downtime"] * ("hours_are" in needs)


def test_a_replacement_renews_other_modes_and_cancels_their_waiting_work():
    leak = failing_on(10, "leak", critical=False, corrective=work(77, vehicle="none"))
    crack = failing_on(40, "crack", corrective=work(1000, 0, also_renews=["leak", "wear"]))
    site = farm(leak, crack, failing_on(60, "wear"), vehicles=[van(), van("none", count=0)])
    log = log_of(site)
    assert hours_of(log, "cancel") == hours_of(log, "end")
    failed = [entry.subject for entry in log if entry.event == "failure"]
    assert failed[:16] == 8 * ["leak", "crack"]
    assert {entry.cost for entry in log} == {None, 1000}


@pytest.mark.parametrize(("lasting", "nights"), [(False, {}), (True, {"shift": 30, "travel": 2})])
def test_work_may_stop_its_turbine_through_the_nights(lasting, nights):
    """8 hours a day, and the last hour of each shift is the way home."""
    long_job = work(hours=20, stops_until_done=lasting)
    policy = {
        "services": [{"name": "s", "every_days": 999, "first_after_days": 0, "work": long_job}]
    }
    site = farm(NEVER_FAILS, distance_m=10_000, vehicles=[van(shift=DAY_SHIFT)])
    causes = figures(site, policy, years=1, replications=1).downtime_hours_per_turbine_year
    hours = {cause: each.mean for cause, each in causes if each.mean > 1e-6}
    assert hours == pytest.approx({"work": 20, **nights})
