"""The rules of a plan, checked plainly from the request and the result alone."""

import math
from itertools import pairwise

import numpy as np
import pytest

from tests.core.analyses.work_plan.requests import CURVE, START, hours_to

# Times are rounded to the second.
SLACK = 2 / 3600


def check(request, result):
    for trip in result.trips:
        check_trip(request, trip)
    check_resources(request, result)
    check_teams(result)
    for task in request["tasks"]:
        check_task(request, result, task)
    check_costs(request, result)


def span(start, end):
    return hours_to(start), hours_to(end)


def moments(start, end):
    """Every few minutes, and both ends."""
    if end - start <= 2 * SLACK:
        return []
    return np.linspace(start + SLACK, end - SLACK, int(20 * (end - start)) + 2).tolist()


def weather_at(request, time):
    hour = time - hours_to(request["forecast"][0]["time"])
    assert hour >= 0
    return request["forecast"][int(hour)]


def is_fair(request, limits, start, end):
    return all(
        weather_at(request, time)[field] <= limits.get(f"max_{field}", math.inf)
        for time in moments(start, end)
        for field in ("wind_ms", "wave_m")
    )


def vehicle_named(request, name):
    vehicles = request["farm"]["vehicles"]
    return next(vehicle for vehicle in vehicles if name in (None, vehicle["name"]))


def point_of(request, turbine):
    return next((t["x_m"], t["y_m"]) for t in request["farm"]["turbines"] if t["id"] == turbine)


def station_of(request, vehicle):
    if vehicle.get("stays_on_site"):
        return np.mean([(t["x_m"], t["y_m"]) for t in request["farm"]["turbines"]], axis=0)
    return request["farm"]["base"]["x_m"], request["farm"]["base"]["y_m"]


def check_calendar(request, vehicle, start, end):
    for time in moments(start, end):
        weather_at(request, time)
        if shift := vehicle.get("shift"):
            on_shift = (time - shift["start_hour"]) % 24
            assert on_shift < shift["hours"]
            was_planned = time - on_shift < hours_to(request["forecast"][0]["time"]) - SLACK
            assert shift.get("same_day_response", True) or not was_planned
        day = START.timetuple().tm_yday - 1 + time / 24
        for season in vehicle.get("closed_seasons", []):
            assert not 0 <= day - season["start_day"] < season["days"]


def check_trip(request, trip):
    vehicle = vehicle_named(request, trip.vehicle)
    leaves_at, returns_at = span(trip.leaves_at, trip.returns_at)
    check_calendar(request, vehicle, leaves_at, returns_at)
    if "shift" in vehicle:
        assert is_fair(request, vehicle.get("transit_limits", vehicle), leaves_at, returns_at)
    assert trip.technicians <= vehicle.get("seats", math.inf)
    station = station_of(request, vehicle)
    calls = [(point_of(request, s.turbine), *span(s.starts_at, s.ends_at)) for s in trip.stops]
    calls = [(station, leaves_at, leaves_at), *calls, (station, returns_at, returns_at)]
    metres = 0.0
    for (here, _, free_at), (there, due_at, _) in pairwise(calls):
        metres += math.dist(here, there)
        hours = math.dist(here, there) / 1000 / vehicle["speed_kmh"]
        first_hour = hours_to(request["forecast"][0]["time"])
        starts = [free_at, *(first_hour + n for n in range(len(request["forecast"])))]
        assert any(
            is_fair(request, vehicle.get("transit_limits", vehicle), start, start + hours)
            for start in starts
            if free_at <= start <= due_at - hours + SLACK
        )
    assert trip.distance_m == pytest.approx(metres)

    out = {}
    for stop in trip.stops:
        start, end = span(stop.starts_at, stop.ends_at)
        assert end - start == pytest.approx(vehicle.get("transfer_hours", 0), abs=SLACK)
        if stop.action == "drop":
            assert stop.team not in out
            out[stop.team] = stop
            assert sum(each.technicians for each in out.values()) <= trip.technicians
        else:
            drop = out.pop(stop.team)
            assert (drop.turbine, drop.technicians) == (stop.turbine, stop.technicians)
            assert is_fair(request, vehicle, hours_to(drop.starts_at), end)
    assert not out


def check_resources(request, result):
    spans = [(trip, *span(trip.leaves_at, trip.returns_at)) for trip in result.trips]
    for trip, leaves_at, returns_at in spans:
        away = [other for other, start, end in spans if start <= leaves_at + SLACK < end]
        assert sum(each.technicians for each in away) <= request["farm"]["technicians"]["count"]
        assert len({(each.vehicle, each.unit) for each in away}) == len(away)
        vehicle = vehicle_named(request, trip.vehicle)
        assert 1 <= trip.unit <= vehicle.get("count", 1)
        for time in moments(leaves_at, returns_at) if "charter" in vehicle else []:
            assert trip.unit <= sum(
                charter.get("count", 1)
                for charter in request["charters"]
                if charter["vehicle"] == trip.vehicle
                and 0 <= time - hours_to(charter["start"]) <= 24 * charter["days"]
            )


def check_teams(result):
    """A team does one thing at a time, on the turbine where it was last dropped."""
    listed = [work for team in result.teams for work in team.work]
    assert sorted(map(str, listed)) == sorted(str(w) for w in result.work if w.technicians)
    for team in result.teams:
        for before, work in pairwise(team.work):
            assert hours_to(before.ends_at) <= hours_to(work.starts_at) + SLACK
        for work in team.work:
            trip = result.trips[work.trip]
            assert (trip.day, work.team) == (team.day, team.team)
            stops = [stop for stop in trip.stops if stop.team == team.team]
            assert any(
                drop.turbine == work.turbine
                and drop.technicians == team.technicians >= work.technicians
                and hours_to(drop.ends_at) <= hours_to(work.starts_at) + SLACK
                and hours_to(work.ends_at) <= hours_to(collect.starts_at) + SLACK
                for drop, collect in zip(stops[::2], stops[1::2], strict=True)
            )


def done_at(result, task_id):
    ends = [work.ends_at for work in result.work if work.task == task_id and not work.hours_left]
    return hours_to(ends[0]) if ends else math.inf


def check_task(request, result, task):
    vehicle = vehicle_named(request, task.get("vehicle"))
    useful = vehicle.get("min_work_hours", 2)
    if "shift" in vehicle:
        metres = math.dist(station_of(request, vehicle), point_of(request, task["turbine"]))
        way = metres / 1000 / vehicle["speed_kmh"] + vehicle.get("transfer_hours", 0)
        useful = min(useful, vehicle["shift"]["hours"] - 2 * way)
    left, free_at = task["hours"], hours_to(task.get("earliest_start", START))
    if "after" in task:
        free_at = max(free_at, done_at(result, task["after"]))
    stints = [work for work in result.work if work.task == task["id"]]
    for work in stints:
        start, end = span(work.starts_at, work.ends_at)
        assert start >= free_at - SLACK
        assert weather_at(request, start + SLACK)
        assert weather_at(request, end - SLACK)
        assert work.hours == pytest.approx(end - start, abs=SLACK)
        assert work.hours >= min(left, useful) - SLACK
        assert (work.turbine, work.technicians) == (task["turbine"], task.get("technicians", 2))
        assert not work.technicians or result.trips[work.trip].vehicle == vehicle["name"]
        left, free_at = left - work.hours, end
        assert work.hours_left == pytest.approx(left, abs=1e-6)
    if stints and "fixed_start" in task:
        assert hours_to(stints[0].starts_at) == pytest.approx(hours_to(task["fixed_start"]))
    unplanned = {each.id: each.hours_left for each in result.unplanned}
    assert unplanned.get(task["id"], 0) == pytest.approx(left, abs=1e-6)
    assert left < 1e-6 or not stints or task.get("stopped") or "fixed_start" in task


def check_costs(request, result):
    first = hours_to(request["forecast"][0]["time"])
    last, tasks = first + len(request["forecast"]), request["tasks"]
    works = [(work.turbine, *span(work.starts_at, work.ends_at)) for work in result.work]
    edges = {*np.arange(first, last + 0.5), *(time for _, *times in works for time in times)}
    done = {task["id"]: done_at(result, task["id"]) for task in tasks}
    energy = revenue = 0.0
    for start, end in pairwise(sorted(edges)):
        time = (start + end) / 2
        hour = weather_at(request, time)
        mwh = np.interp(hour["wind_ms"], *zip(*CURVE, strict=True), right=0) / 1000 * (end - start)
        for turbine in {task["turbine"] for task in tasks}:
            output = math.prod(
                0 if task.get("stopped") else 1 - task.get("derate", 0)
                for task in tasks
                if task["turbine"] == turbine and time < done[task["id"]]
            )
            if any(name == turbine and a < time < b for name, a, b in works):
                output = 0
            energy += (1 - output) * mwh
            revenue += (1 - output) * mwh * max(hour["price_per_mwh"], 0)
    late = sum(
        max(min(done[task["id"]], last) - hours_to(task["due"]), 0) * task["late_cost_per_day"] / 24
        for task in tasks
        if "late_cost_per_day" in task
    )
    trips = sum(vehicle_named(request, t.vehicle).get("cost_per_trip", 0) for t in result.trips)
    rounding = SLACK * len(works) + 1e-9
    assert result.lost_energy_mwh == pytest.approx(energy, abs=2 * rounding)
    found = (result.lost_revenue, result.late_cost, result.trip_cost, result.total_cost)
    total = revenue + late + trips + result.postponed_cost
    assert found == pytest.approx((revenue, late, trips, total), abs=200 * rounding)
