"""When a hired vehicle comes: by waiting time, lost output, season and calendar."""

import pytest

from tests.builders import work
from tests.core.simulator.farms import (
    NEVER_FAILS,
    broken,
    failing_on,
    farm,
    figures,
    hours_of,
    log_of,
    placed,
    van,
)

CHARTER = {"lead_days": 5, "days": 3}


def days_of(log, event):
    return [hours / 24 for hours in hours_of(log, event)]


def failing_in_turn(days, **charter):
    """Each turbine fails about on its day."""
    site = farm(
        failing_on(1000, corrective=work(hours=1)), vehicles=[van(charter=CHARTER | charter)]
    )
    site["turbines"] = [
        placed(index, components=[{"name": "a", "age_days": 1000 - day}])
        for index, day in enumerate(days)
    ]
    return site


def test_a_charter_is_called_after_so_many_failures_or_so_many_days():
    log = log_of(failing_in_turn([40, 150, 150, 260], requests=2, max_wait_days=60))
    failures = days_of(log, "failure")
    calls = [failures[0] + 60, failures[2], failures[3] + 60]
    assert days_of(log, "charter_call") == pytest.approx(calls)


def test_work_that_a_charter_leaves_keeps_its_waiting_time():
    site = broken(hours=100, distance_m=0, charter=CHARTER | {"requests": 5, "max_wait_days": 20})
    assert days_of(log_of(site), "charter_call") == pytest.approx([20, 28], abs=1e-6)


def test_a_charter_waits_for_lost_output_and_not_for_planned_stops():
    site = failing_in_turn([40, 120, 200, 900], lost_output=0.75)
    remote = work(hours=2, technicians=0)
    log = log_of(site, {"services": [{"name": "s", "every_days": 1, "work": remote}]})
    assert days_of(log, "charter_call") == days_of(log, "failure")[2:3]


@pytest.mark.parametrize(
    ("terms", "vehicle", "day"),
    [
        ({"season": {"start_day": 120, "days": 30}}, {}, 120),
        ({"season": {"start_day": 350, "days": 30}}, {}, 5),
        ({}, {"closed_seasons": [{"start_day": 300, "days": 100}]}, 35),
        (
            {"season": {"start_day": 50, "days": 99}},
            {"closed_seasons": [{"start_day": 40, "days": 30}]},
            70,
        ),
        (
            {"season": {"start_day": 50, "days": 9}},
            {"closed_seasons": [{"start_day": 40, "days": 30}]},
            None,
        ),
    ],
)
def test_a_charter_begins_only_in_season(terms, vehicle, day):
    log = log_of(broken(distance_m=0, charter=CHARTER | terms, **vehicle))
    assert days_of(log, "charter_start") == pytest.approx([day] if day else [], abs=1e-6)


def test_campaigns_come_every_year_and_are_paid_with_or_without_work():
    campaigns = [
        {"start_day": 100, "days": 20, "mobilisation_cost": 500},
        {"start_day": 120, "days": 5},
    ]
    site = farm(NEVER_FAILS, vehicles=[van(count=2, day_rate=10, campaigns=campaigns)])
    result = figures(site, years=2, replications=1)
    assert days_of(result.event_log, "charter_start")[::2] == [100, 120, 465, 485]
    assert result.costs_per_year.vehicles.mean == pytest.approx(2 * (500 + 25 * 10))
    assert days_of(log_of(broken(distance_m=0, campaigns=campaigns)), "start") == [100]


@pytest.mark.parametrize(
    ("override", "day"),
    [
        ({"charter_max_wait_days": 7}, 12),
        ({"charter_requests": 1, "charter_season": {"start_day": 90, "days": 9}}, 90),
        ({"campaigns": [{"start_day": 33, "days": 2}]}, 33),
    ],
)
def test_a_policy_can_change_the_terms(override, day):
    site = broken(distance_m=0, charter=CHARTER | {"requests": 2})
    log = log_of(site, {"vehicles": [{"name": "van", **override}]})
    assert days_of(log, "start") == pytest.approx([day], abs=1e-6)
