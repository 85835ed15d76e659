"""Services by the calendar, and Dui's grouping of work into visits."""

import pytest

from tests.builders import component, weibull, work
from tests.core.simulator.farms import farm, figures, hours_of, log_of, simulate, van

NEVER_FAILS = weibull(100, 1e6)
JOIN_ONLY = {"join_below": 0.9999, "call_below": 0, "replace_below": 0}


def fails_on(day, name, critical=False, **fields):
    """It fails within a few percent of this day."""
    return component(name, weibull(100, day), critical=critical, **fields)


def service(every_days=365, **fields):
    return {"name": "s", "every_days": every_days, "work": work(100, 0), **fields}


def due_days(size, years=1, **fields):
    log = log_of(
        farm(component("a", NEVER_FAILS), size=size), {"services": [service(**fields)]}, years=years
    )
    return [hour / 24 for hour in hours_of(log, "due")]


def test_turbines_fall_due_evenly_over_each_interval_the_first_included():
    assert due_days(2, every_days=200) == pytest.approx([50, 150, 250, 350])


def test_a_season_gathers_each_years_services():
    season = {"start_day": 100, "days": 40}
    assert due_days(2, years=2, season=season) == pytest.approx([110, 130, 475, 495])
    assert due_days(2, years=2, every_days=730, season=season) == pytest.approx([120, 485])


def failures_with(service, *parts):
    result = figures(farm(*parts), {"services": [service]})
    return [part.failures_per_year.mean > 0 for part in result.components]


def test_a_service_maintains_the_components_with_preventive_work_or_those_it_names():
    parts = fails_on(300, "a", preventive=work(hours=1)), fails_on(300, "b")
    assert failures_with(service(100), *parts) == [False, True]
    assert failures_with(service(100, components=["b"]), *parts) == [True, False]
    too_slight = service(100, components=["b"], work=work(100, 0, age_reduction_days=10))
    assert failures_with(too_slight, *parts) == [True, True]


def test_services_that_cannot_keep_up_are_missed_and_warned_of():
    site = farm(component("a", NEVER_FAILS))
    result = simulate(site, {"services": [service(10, work=work(hours=360))]}, replications=1)
    assert result.policies[0].services.missed_per_year.mean == pytest.approx(365 / 20, rel=0.03)
    assert any("missed" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("critical", "mode"),
    [([True], 1), ([False], 2), ([False, False], 3), ([False, True], 4), ([False, False, True], 4)],
)
def test_visits_are_counted_by_mode(critical, mode):
    parts = [fails_on(200 + 25 * n, f"part {n}", each) for n, each in enumerate(critical)]
    slow_to_come = van(charter={"lead_days": 80, "days": 10})
    result = figures(farm(*parts, vehicles=[slow_to_come]), years=1, replications=1)
    visits = {each.mode: each for each in result.visits if each.visits_per_year.mean}
    assert list(visits) == [mode]
    assert visits[mode].visits_per_year.mean == 1
    assert visits[mode].cost_per_year.mean == 1000 * len(parts)


@pytest.mark.parametrize(("joining", "joined"), [("non_critical", 1), ("all", 2)])
def test_worn_components_join_a_visit_and_share_its_downtime(joining, joined):
    worn = {"life": weibull(8, 700), "preventive": work(50, hours=10)}
    parts = (
        fails_on(300, "cause", critical=True),
        component("minor", critical=False, **worn),
        component("major", **worn),
        component("sound", NEVER_FAILS, critical=False, preventive=work()),
    )
    policy = {"thresholds": {**JOIN_ONLY, "joining": joining}}
    result = figures(farm(*parts), policy, years=1, replications=1)
    assert result.visits[0].cost_per_year.mean == 1000 + 50 * joined
    assert result.time_availability.mean == pytest.approx(1 - 24 / 8760)


def test_joining_a_visit_never_calls_a_charter():
    lift = component("lift", weibull(8, 700), critical=False, preventive=work(vehicle="crane"))
    vehicles = [van(), van("crane", charter={"lead_days": 1, "days": 5})]
    site = farm(fails_on(300, "cause", critical=True), lift, vehicles=vehicles)
    assert not hours_of(log_of(site, {"thresholds": JOIN_ONLY}), "charter_call")
