"""Following an event log by the rules in the docs, apart from the engine's own books."""

from collections import Counter

import numpy as np
import pytest

from tests.core.simulator.random_farms import WIND_MS

ROUNDING = 1e-5


def needs_vehicle(work):
    is_remote = work.get("technicians") == 0 or work.get("hours_are") == "logged_downtime"
    return work.get("tow_to_port") or not is_remote


class Replay:
    """Fails at anything that could not happen. A job is an asset's id and a subject."""

    def __init__(self, site, policy, horizon):
        self.site, self.horizon = site, horizon
        self.vehicles = {vehicle["name"]: vehicle for vehicle in site["vehicles"]}
        self.outlets = {
            each["id"]: each["connects_to"] for each in site["turbines"] + site["assets"]
        }
        self.subjects = {}
        for turbine in site["turbines"]:
            for each in site["turbine_types"][0]["components"] + policy.get("services", []):
                self.subjects[turbine["id"], each["name"]] = each
        for asset in site["assets"]:
            for each in asset["components"] + asset["services"]:
                self.subjects[asset["id"], each["name"]] = each
        self.works, self.hours_left, self.out, self.working, self.in_port = {}, {}, {}, {}, {}
        self.broken, self.away, self.berths, self.hired = set(), set(), set(), Counter()
        self.orders, self.fitted = [], 0
        self.downtime, self.now = Counter(), 0.0

    @property
    def open_work(self):
        return sum(bool(needs_vehicle(self.works[job])) for job in self.hours_left)

    def stands(self, name):
        stopped = self.away | {name for name, _ in [*self.broken, *self.working]}
        while name is not None and name not in stopped:
            name = self.outlets[name]
        return name is not None

    def pass_time(self, until):
        if until > self.now:
            self.downtime.update(dict.fromkeys(filter(self.stands, self.outlets), until - self.now))
        self.now = until

    def follow(self, entry):
        self.pass_time(entry.time_days * 24)
        handler = {"call": "want", "join": "want", "due": "want", "pause": "stop"}
        getattr(self, handler.get(entry.event, entry.event))(entry, (entry.turbine, entry.subject))

    def failure(self, entry, job):
        assert not self.stands(entry.turbine)
        if self.subjects[job].get("critical", True):
            self.broken.add(job)
        self.out.pop(job, None)  # planned work on the part is dropped
        self.hours_left.pop(job, None)
        self.want(entry, job)

    def want(self, entry, job):
        assert job not in self.hours_left
        self.works[job] = self.subjects[job]["work" if entry.work == "service" else entry.work]
        self.hours_left[job] = self.works[job]["hours"]
        self.orders += [self.now] * ("spare" in self.works[job])

    def delivery(self, entry, job):
        assert "spare" in self.works[job]

    def cancel(self, entry, job):
        assert job not in self.out
        assert job not in self.working
        del self.hours_left[job]
        self.broken.discard(job)

    def units(self, name):
        vehicle = self.vehicles[name]
        is_hired = "charter" in vehicle or "campaigns" in vehicle
        return self.hired[name] if is_hired else vehicle.get("count", 1)

    def departure(self, entry, job):
        assert job in self.hours_left
        assert job not in self.out, "two teams go to one job"
        assert entry.turbine not in self.away
        self.out[job] = (entry.vehicle, self.works[job].get("technicians", 2), self.now)
        aboard = sum(people for name, people, _ in self.out.values() if name == entry.vehicle)
        assert aboard <= self.units(entry.vehicle) * self.vehicles[entry.vehicle].get("seats", 1000)
        assert (
            sum(people for _, people, _ in self.out.values()) <= self.site["technicians"]["count"]
        )

    def start(self, entry, job):
        assert (job in self.out) == bool(needs_vehicle(self.works[job]))
        self.working[job] = self.now
        if self.works[job].get("stops_until_done"):
            self.broken.add(job)

    def abort(self, entry, job):
        del self.out[job]
        assert not WIND_MS[int(self.now + ROUNDING) % 8760] <= 10

    def stop(self, entry, job):
        started_at = self.working.pop(job)
        self.hours_left[job] -= self.now - started_at
        if job in self.out:
            self.check_window(self.vehicles[entry.vehicle], self.out.pop(job)[2], started_at)

    def end(self, entry, job):
        if job in self.working:
            self.stop(entry, job)
            assert self.hours_left[job] == pytest.approx(0, abs=ROUNDING)
        else:  # the port's one crew has done them all, one after another
            self.in_port[entry.turbine] -= self.hours_left[job]
            assert self.in_port[entry.turbine] > -ROUNDING
        del self.hours_left[job]
        self.broken.discard(job)
        if "spare" in self.works[job]:
            self.fitted += 1
            spare = self.site["spares"][0]
            ordered_by = self.now - 24 * spare["lead_days"] + ROUNDING
            assert self.fitted <= spare["stock"] + sum(time <= ordered_by for time in self.orders)

    def check_wind(self, limits, since, until):
        if "max_wind_ms" in limits:
            hours = np.arange(int(since + ROUNDING), min(np.ceil(until - ROUNDING), self.horizon))
            assert (WIND_MS[hours.astype(int) % 8760] <= limits["max_wind_ms"]).all()

    def check_window(self, vehicle, left_at, started_at):
        self.check_wind(vehicle, started_at, self.now)
        arrived_at = started_at - vehicle.get("transfer_hours", 0)
        if "forecast_error" not in self.site and arrived_at > left_at + ROUNDING:
            self.check_wind(vehicle.get("transit_limits", vehicle), left_at, arrived_at)
        for season in vehicle.get("closed_seasons", []):
            for time in (left_at + ROUNDING, max(self.now - ROUNDING, left_at + ROUNDING)):
                assert (time / 24 - season["start_day"]) % 365 >= season["days"]
        shift = vehicle.get("shift", {"hours": 24})
        if shift["hours"] < 24:
            into_shift = (left_at - shift["start_hour"] + ROUNDING) % 24
            assert into_shift + self.now - left_at <= shift["hours"] + 2 * ROUNDING

    def tow_start(self, entry, job):
        assert self.works[job]["tow_to_port"]
        assert self.units(entry.vehicle) > 0
        assert entry.turbine not in self.away | {name for name, _ in self.out}
        self.away.add(entry.turbine)
        self.berths.add(entry.turbine)
        assert len(self.berths) <= self.site["port"]["berths"]

    def port_arrival(self, entry, _):
        self.in_port[entry.turbine] = -self.now

    def port_departure(self, entry, _):
        assert self.units(entry.vehicle) > 0
        self.in_port[entry.turbine] += self.now
        self.berths.remove(entry.turbine)

    def tow_end(self, entry, _):
        self.away.remove(entry.turbine)

    def charter_call(self, entry, _):
        assert self.hours_left

    def charter_start(self, entry, _):
        self.hired[entry.vehicle] += 1
        assert self.hired[entry.vehicle] <= self.vehicles[entry.vehicle].get("count", 1)

    def charter_end(self, entry, _):
        self.hired[entry.vehicle] -= 1
