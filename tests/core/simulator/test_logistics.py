"""People, vehicles, shifts, weather windows and charters."""

import itertools
import math

import numpy as np
import pytest

from tests.builders import component, example, exponential, work
from tests.core.simulator.farms import (
    DAY_SHIFT,
    NEVER_FAILS,
    broken,
    downtime,
    farm,
    figures,
    hours_of,
    log_of,
    record,
    simulate,
    van,
)


def test_one_crew_is_the_machine_interference_queue():
    """Takacs's formula for ten machines and one repairer whose repairs take a fixed time."""
    site = farm(component("a", exponential(12), corrective=work(hours=48)), size=10, people=2)
    load = 12 * 48 / 8760
    total = sum(
        math.comb(9, n) * math.prod(math.expm1(k * load) for k in range(1, n + 1))
        for n in range(10)
    )
    expected = total / (1 + 10 * load * total)
    assert figures(site, years=30).time_availability.mean == pytest.approx(expected, rel=0.003)


def test_one_trip_drops_several_teams():
    log = log_of(broken(3, transfer_hours=0.5))
    assert hours_of(log, "departure") == pytest.approx([0, 0, 0], abs=1e-6)
    assert hours_of(log, "start") == pytest.approx([1.5, 2, 2.5])


def test_a_team_that_has_finished_moves_on_without_going_home():
    assert hours_of(log_of(broken(2, seats=2, transfer_hours=0.5)), "start") == pytest.approx(
        [1.5, 1.5 + 5 + 0.5 + 0.5]
    )


def test_each_delay_has_its_cause():
    assert downtime(broken(2, seats=2)) == {"work": 5, "travel": 0.5, "vehicle": 3}
    assert downtime(broken(2, people=3)) == {"work": 5, "travel": 0.5, "people": 3}
    assert downtime(broken(shift=DAY_SHIFT)) == {"work": 5, "travel": 1, "shift": 8}
    gale_until_noon = record([20] * 12 + [5] * 8748)
    causes = downtime(broken(hours=3, shift=DAY_SHIFT, max_wind_ms=10), weather=gale_until_noon)
    assert causes == {"work": 3, "travel": 1, "shift": 8, "weather": 4}


def test_long_work_carries_over_and_travel_lies_inside_the_shift():
    log = log_of(broken(hours=20, shift=DAY_SHIFT, transfer_hours=0.5))
    assert hours_of(log, "start") == pytest.approx([9.5, 33.5, 57.5])
    assert hours_of(log, "pause") == pytest.approx([16.5, 40.5])
    assert hours_of(log, "end") == pytest.approx([63.5])


def test_a_shift_may_run_past_midnight():
    log = log_of(broken(hours=9, shift={"start_hour": 20, "hours": 10}))
    assert hours_of(log, "start") == pytest.approx([1, 21])
    assert hours_of(log, "end") == pytest.approx([26])


def test_a_shift_that_is_planned_at_its_start_leaves_new_work_to_the_next():
    shift = {"start_hour": 20, "hours": 10, "same_day_response": False}
    assert downtime(broken(shift=shift)) == {"work": 5, "travel": 1, "shift": 20}


def test_a_window_too_short_to_be_useful_is_let_pass():
    weather = record([20] * 5 + [5] * 3 + [20] * 2 + [5] * 8750)
    assert hours_of(log_of(broken(max_wind_ms=10), weather=weather), "start") == [11]
    eager = broken(max_wind_ms=10, min_work_hours=1)
    assert hours_of(log_of(eager, weather=weather), "start") == [6, 11]


def test_a_window_runs_on_through_new_year():
    weather = record([5] * 10 + [20] * 8740 + [5] * 10)
    log = log_of(broken(hours=15, max_wind_ms=10, min_work_hours=15), weather=weather, years=2)
    assert hours_of(log, "end") == pytest.approx([8766])


def test_blank_weather_is_neither_calm_nor_windless():
    weather = record([np.nan] * 100 + [5] * 8660)
    result = simulate(broken(max_wind_ms=10), weather=weather, years=1, replications=1)
    assert hours_of(result.policies[0].event_log, "start") == pytest.approx([101])
    assert result.policies[0].lost_revenue_per_year.mean == pytest.approx(106)
    assert any("blank" in warning for warning in result.warnings)


def test_a_charter_is_waited_for_and_paid_in_full():
    charter = {"lead_days": 10, "days": 5, "mobilisation_cost": 700}
    site = broken(count=3, day_rate=100, charter={**charter, "requests": 1}, stays_on_site=True)
    result = figures(site, years=1, replications=1)
    assert hours_of(result.event_log, "charter_start") == pytest.approx([241])  # an hour to get out
    assert hours_of(result.event_log, "charter_end") == pytest.approx([361])
    assert result.costs_per_year.vehicles.mean == pytest.approx(1200)
    assert result.vehicles[0].utilisation == pytest.approx(5 / 120)
    assert downtime(site) == {"work": 5, "vehicle": 241}


def test_a_charter_is_called_only_for_enough_requests():
    site = broken(2, charter={"lead_days": 1, "days": 5, "requests": 3})
    result = simulate(site, {}, {"vehicles": [{"name": "van", "charter_requests": 2}]}, years=1)
    assert [policy.vehicles[0].charters_per_year.mean for policy in result.policies] == [0, 1]


def test_work_that_outlasts_a_charter_calls_another():
    site = broken(hours=30, distance_m=0, charter={"lead_days": 2, "days": 1})
    assert hours_of(log_of(site), "end") == pytest.approx([48 + 24 + 48 + 6])


@pytest.mark.parametrize("vehicle", [{"max_wind_ms": 0}, {"count": 0}])
def test_work_that_can_never_be_done_ends_with_a_warning(vehicle):
    result = simulate(broken(5, **vehicle), years=3)
    assert result.policies[0].time_availability.mean == pytest.approx(0, abs=1e-9)
    assert any("'van' never sets out" in warning for warning in result.warnings)


def test_a_backlog_is_warned_of():
    result = simulate(broken(20, hours=2000, people=2), years=2)
    assert any("is not getting done" in warning for warning in result.warnings)


def test_routed_crews_take_a_short_round():
    places = np.random.default_rng(3).uniform(-5000, 5000, (7, 2)).tolist()

    def length(order):
        return sum(itertools.starmap(math.dist, itertools.pairwise([(0, 0), *order])))

    log = log_of(broken(places=places, people=2), {"order": "route"})
    taken = [places[int(entry.turbine[1:])] for entry in log if entry.event == "start"]
    assert hours_of(log, "end")[-1] == pytest.approx(35 + length(taken) / 10_000)
    assert length(taken) <= 1.1 * min(map(length, itertools.permutations(places))) < length(places)


def test_repairs_go_before_services():
    site = broken(3, hours=100, distance_m=0, people=2)
    service = {"name": "s", "every_days": 6, "work": work(hours=1)}
    starts = [entry for entry in log_of(site, {"services": [service]}) if entry.event == "start"]
    assert [entry.work for entry in starts[:4]] == ["corrective"] * 3 + ["service"]


def test_small_teams_do_not_starve_a_large_one():
    often = component("often", exponential(300), corrective=work(hours=50, technicians=1))
    large = component("large", exponential(10), corrective=work(hours=1, technicians=4))
    result = figures(farm(often, large, size=12, people=4), years=2, replications=5)
    waits = result.components[1]
    assert waits.stopped_hours_per_year.mean / waits.failures_per_year.mean < 250


def test_planned_work_stops_a_turbine_only_while_people_work():
    site = farm(NEVER_FAILS, size=4, distance_m=10_000, vehicles=[van(shift=DAY_SHIFT)])
    service = {"name": "s", "every_days": 365, "work": work(500, hours=30)}
    result = figures(site, {"services": [service]}, replications=1)
    assert result.time_availability.mean == pytest.approx(1 - 30 / 8760)
    assert result.services.cost_per_year.mean == pytest.approx(2000)


def test_fewer_boats_or_people_do_not_raise_availability():
    request = example("farm-simulation")
    reference = request["policies"][0]
    boats = [{"vehicles": [{"name": "ctv", "count": count}]} for count in (1, 2, 3)]
    people = [{"technicians": count} for count in (10, 14, 20, 30)]
    for changes in (boats, people):
        policies = [{"services": reference["services"], **change} for change in changes]
        result = simulate(request["farm"], *policies, years=2, replications=10)
        availabilities = [policy.time_availability.mean for policy in result.policies]
        assert availabilities == sorted(set(availabilities))
