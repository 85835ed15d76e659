"""Tow to port, on cases that can be followed by hand."""

import numpy as np
import pytest

from tests.builders import component, exponential, work
from tests.core.simulator.farms import (
    agrees,
    broken,
    failing_on,
    farm,
    figures,
    hours_of,
    log_of,
    record,
    van,
)

PORT = {"tug": "van", "tow_speed_kmh": 2, "disconnect_hours": 2, "reconnect_hours": 4}


def floating(size=1, hours=30, port=None, **tug):
    """The tug sails to a turbine in 1 hour, and tows it in 5."""
    site = broken(size, hours, people=0, **tug)
    site["turbine_types"][0]["components"][0]["corrective"]["tow_to_port"] = True
    return site | {"port": PORT | (port or {})}


def once(site, **fields):
    return figures(site, years=1, replications=1, **fields)


def test_a_turbine_is_fetched_mended_in_the_shifts_of_the_port_and_taken_back():
    port = {"shift": {"start_hour": 6, "hours": 12}, "cost_per_day": 240}
    result = once(floating(port=port, cost_per_trip=50))
    times = {entry.event: entry.time_days * 24 for entry in result.event_log}
    # 10 hours are left of the first shift, so the 30 end 8 hours into the third.
    expected = {"tow_start": 0, "port_arrival": 8, "port_departure": 62, "tow_end": 71, "end": 71}
    assert times == pytest.approx({"failure": 0, **expected}, abs=1e-6)
    assert result.downtime_hours_per_turbine_year.port.mean == pytest.approx(71)
    assert result.costs_per_year.port.mean == pytest.approx(540)
    assert result.costs_per_year.vehicles.mean == 100
    assert result.port.days_per_year.mean == pytest.approx(54 / 24)
    assert 24 * result.vehicles[0].used_days_per_year.mean == pytest.approx(8 + 10)


@pytest.mark.parametrize(("berths", "ends"), [(1, [47, 95]), (2, [47, 57])])
def test_turbines_wait_for_a_berth_and_for_the_tug(berths, ends):
    assert hours_of(log_of(floating(2, port={"berths": berths})), "end") == pytest.approx(ends)


def test_a_tow_needs_fair_weather_from_end_to_end():
    wind = np.where(np.isin(np.arange(8760), [7, 55]), 20, 5)
    log = log_of(floating(max_wind_ms=10), weather=record(wind))
    assert hours_of(log, "tow_start") + hours_of(log, "port_departure") == pytest.approx([8, 56])


def test_a_tug_is_not_hired_to_wait_for_a_berth_and_is_called_in_time_for_the_way_back():
    log = log_of(floating(2, hours=24 * 50, charter={"lead_days": 10, "days": 1}))
    starts = hours_of(log, "charter_start")
    assert len(starts) == 3
    assert starts[1:] == pytest.approx(hours_of(log, "port_departure"))
    assert starts[1] == pytest.approx(240 + 8 + 1200)


def test_the_port_does_all_the_waiting_work_and_what_arises_meanwhile_waits():
    leak = failing_on(10, "leak", critical=False, corrective=work(7, 100, vehicle="none"))
    hull = failing_on(300, "hull", corrective=work(9, 500, tow_to_port=True))
    site = farm(leak, hull, vehicles=[van(), van("none", count=0)], port=PORT)
    service = {"name": "oil", "every_days": 999, "first_after_days": 315, "work": work(5, 1)}
    log = log_of(site, {"services": [service]})
    (back,) = hours_of(log, "tow_end")
    assert back == pytest.approx(hours_of(log, "tow_start")[0] + 2 + 600 + 4)
    assert hours_of(log, "end") == pytest.approx([back, back, back + 1])


def test_with_room_for_all_availability_is_that_of_the_round_trip():
    part = component("a", exponential(10), corrective=work(hours=70.6, tow_to_port=True))
    port = PORT | {"berths": 3}
    site = farm(part, size=3, distance_m=10_000, vehicles=[van(count=9)], port=port)
    assert agrees(figures(site).time_availability, 1 / 1.1)
