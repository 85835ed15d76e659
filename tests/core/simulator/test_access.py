"""Limits for transit apart from work, closed seasons, and forecasts that are wrong."""

import numpy as np
import pytest
from scipy.stats import norm

from tests.builders import component, exponential, work
from tests.core.simulator.farms import (
    broken,
    downtime,
    farm,
    figures,
    hours_of,
    log_of,
    record,
    van,
)


def winds(*spells):
    """Pairs of hours and wind speed, and then calm."""
    first = np.repeat([wind for _, wind in spells], [hours for hours, _ in spells])
    return record(np.append(first, np.zeros(8760 - first.size)))


def story(site, weather, seed=1):
    log = log_of(site, weather=weather, seed=seed)
    return [(entry.event, round(entry.time_days * 24, 4)) for entry in log[1:]]


@pytest.mark.parametrize("shift", [None, {"start_hour": 0, "hours": 23}])
def test_a_vessel_sails_out_and_home_in_weather_that_is_too_rough_for_work(shift):
    site = broken(hours=5, distance_m=30_000, max_wind_ms=10, shift=shift)
    weather = winds((8, 15), (5, 5), (9, 15))
    assert story(site, weather)[0][1] >= 22
    site["vehicles"][0]["transit_limits"] = {"max_wind_ms": 20}
    assert story(site, weather) == [("departure", 5), ("start", 8), ("end", 13)]


def test_a_jack_up_works_through_weather_in_which_it_cannot_travel_and_then_waits_on_site():
    site = broken(hours=10, distance_m=30_000, max_wind_ms=20, transit_limits={"max_wind_ms": 10})
    weather = winds((2, 5), (2, 15), (3, 5), (23, 15))
    assert story(site, weather) == [("departure", 4), ("start", 7), ("end", 17)]
    used = figures(site, weather=weather, years=1, replications=1).vehicles[0].used_days_per_year
    assert 24 * used.mean == pytest.approx(30 + 3 - 4)


def test_nothing_is_done_in_a_closed_season():
    site = broken(hours=5, closed_seasons=[{"start_day": 355, "days": 30}])
    assert downtime(site) == pytest.approx({"weather": 20 * 24, "travel": 1, "work": 5})


def test_a_team_turns_back_from_weather_that_was_not_forecast_and_stays_in_until_it_is_over():
    site = broken(hours=6, max_wind_ms=10) | {
        "forecast_error": {"wind_ms": 50, "persistence_hours": 1000}
    }
    weather = winds((10, 15), (4, 5), (6, 15))
    stories = {tuple(story(site, weather, seed)[:9]) for seed in range(12)}
    hopeful = [("departure", 0), ("abort", 1), ("departure", 10), ("start", 11), ("pause", 14)]
    assert (*hopeful, ("departure", 20), ("start", 21), ("end", 24)) in stories


def test_the_share_of_trips_in_vain_follows_from_the_size_of_the_error():
    """One try a day, and days that are in turn 2 m/s over the limit and 2 m/s under it."""
    part = component("a", exponential(1e5), corrective=work(hours=0.9))
    boat = van(max_wind_ms=10, shift={"start_hour": 8, "hours": 1}, min_work_hours=1)
    site = farm(part, vehicles=[boat], forecast_error={"wind_ms": 3, "persistence_hours": 0.1})
    result = figures(site, weather=record(np.repeat([12, 8], 24)), years=1, replications=20)
    vehicle = result.vehicles[0]
    assert vehicle.aborts_per_year.mean == pytest.approx(183 * norm.cdf(-2 / 3), rel=0.1)
    assert result.turbines[0].failures_per_year.mean == pytest.approx(
        182 * norm.cdf(2 / 3), rel=0.05
    )


def test_a_forecast_with_no_error_changes_nothing():
    site = farm(size=4, distance_m=5000, vehicles=[van(max_wind_ms=9, transfer_hours=0.2)])
    log = log_of(site)
    assert hours_of(log, "pause")
    assert log_of(site | {"forecast_error": {}}) == log
