"""What must hold on any farm. The event log is replayed here, apart from the engine's own books."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import component, exponential, weibull, work
from tests.core.simulator.farms import agrees, farm, figures, placed, record, simulate, van

YEARS = 2
HORIZON = 8760 * YEARS
ROUNDING = 1e-5
# Spells of six hours, over a third of them foul, and a few of them blank.
WIND_MS = np.random.default_rng(0).choice([5, 15, np.nan], 1460, p=[0.62, 0.35, 0.03]).repeat(6)


def optional(**fields):
    return st.fixed_dictionaries({}, optional=fields)


def works(**fields):
    return st.builds(
        work,
        st.sampled_from([0, 100, 5000]),
        st.sampled_from([0, 1.5, 7, 40]),
        technicians=st.integers(1, 4),
        vehicle=st.sampled_from(["v0", "v1"]),
        **fields,
    )


VEHICLES = optional(
    count=st.integers(1, 9),
    seats=st.integers(4, 9),
    transfer_hours=st.sampled_from([0.1, 0.5]),
    day_rate=st.just(10),
    shift=st.fixed_dictionaries(
        {
            "start_hour": st.sampled_from([0, 7.3, 21]),
            "hours": st.sampled_from([6, 12.1, 24]),
            "same_day_response": st.booleans(),
        }
    ),
    max_wind_ms=st.just(10),
    stays_on_site=st.booleans(),
    charter=st.fixed_dictionaries(
        {"lead_days": st.sampled_from([0, 9]), "days": st.sampled_from([3, 20])},
        optional={"mobilisation_cost": st.just(300)},
    ),
)
POLICIES = optional(
    services=st.lists(
        st.fixed_dictionaries(
            {"name": st.just("s"), "every_days": st.sampled_from([45, 365]), "work": works()},
            optional={"components": st.just(["c0"])},
        ),
        max_size=1,
    ),
    thresholds=optional(joining=st.just("all"), call_below=st.just(0.5)),
    repair_or_replace=st.sampled_from(["repair", "replace", "rim_vc"]),
    order=st.just("route"),
)
WEARING = st.builds(weibull, st.sampled_from([0.7, 1, 2.5]), st.sampled_from([60, 300]))


@st.composite
def farms(draw, lives=WEARING):
    extras = optional(
        preventive=works(age_reduction_days=st.sampled_from([None, 40])),
        repair=works(age_reduction_days=st.just(50)),
        critical=st.booleans(),
        derate=st.just(0.3),
    )
    parts = [
        component(f"c{index}", draw(lives), corrective=draw(works()), **draw(extras))
        for index in range(draw(st.integers(1, 3)))
    ]
    metres = st.sampled_from([0, 3000, 9000])
    site = farm(*parts, vehicles=[van(name, **draw(VEHICLES)) for name in ("v0", "v1")])
    site["turbines"] = [
        placed(n, draw(metres), draw(metres)) for n in range(draw(st.integers(1, 8)))
    ]
    site["technicians"] = {"count": draw(st.integers(4, 14)), "cost_per_year": 11}
    return site


def one_replication(site, policy):
    fields = {"years": YEARS, "replications": 1, "logged_events": 20_000}
    result = figures(site, policy, weather=record(WIND_MS), **fields)
    assert len(result.event_log) < 19_900
    return result


class Replay:
    """Follows a log, and fails at anything that could not happen."""

    def __init__(self, site, policy):
        self.parts = {part["name"]: part for part in site["turbine_types"][0]["components"]}
        self.vehicles = {vehicle["name"]: vehicle for vehicle in site["vehicles"]}
        self.technicians = site["technicians"]["count"]
        self.services = policy.get("services")
        self.hours_left, self.out, self.working = {}, {}, {}
        self.broken, self.hired = set(), Counter()
        self.downtime, self.now = Counter(), 0.0

    def work_of(self, entry):
        if entry.work == "service":
            return self.services[0]["work"]
        return self.parts[entry.subject][entry.work]

    def pass_time(self, until):
        for turbine in {turbine for turbine, _ in [*self.broken, *self.working]}:
            self.downtime[turbine] += until - self.now
        self.now = until

    def follow(self, entry):
        self.pass_time(entry.time_days * 24)
        handler = {"call": "want", "join": "want", "due": "want", "pause": "stop", "end": "stop"}
        getattr(self, handler.get(entry.event, entry.event))(entry, (entry.turbine, entry.subject))

    def failure(self, entry, job):
        assert all(turbine != entry.turbine for turbine, _ in [*self.broken, *self.working])
        if self.parts[entry.subject].get("critical", True):
            self.broken.add(job)
        self.out.pop(job, None)  # planned work on the part is dropped
        self.hours_left[job] = self.work_of(entry)["hours"]

    def want(self, entry, job):
        assert job not in self.hours_left
        self.hours_left[job] = self.work_of(entry)["hours"]

    def departure(self, entry, job):
        assert job in self.hours_left
        assert job not in self.out, "two teams go to one job"
        self.out[job] = (entry.vehicle, self.work_of(entry)["technicians"], self.now)
        vehicle = self.vehicles[entry.vehicle]
        units = self.hired[entry.vehicle] if "charter" in vehicle else vehicle.get("count", 1)
        aboard = sum(people for name, people, _ in self.out.values() if name == entry.vehicle)
        assert aboard <= units * vehicle.get("seats", 1000)
        assert sum(people for _, people, _ in self.out.values()) <= self.technicians

    def start(self, entry, job):
        assert job in self.out
        self.working[job] = self.now

    def stop(self, entry, job):
        self.hours_left[job] -= self.now - self.working.pop(job)
        self.check_window(self.vehicles[entry.vehicle], since=self.out.pop(job)[2])
        if entry.event == "end":
            assert self.hours_left.pop(job) == pytest.approx(0, abs=ROUNDING)
            self.broken.discard(job)

    def check_window(self, vehicle, since):
        if "max_wind_ms" in vehicle:
            hours = np.arange(int(since + ROUNDING), min(np.ceil(self.now - ROUNDING), HORIZON))
            assert (WIND_MS[hours.astype(int) % 8760] <= 10).all()
        shift = vehicle.get("shift", {"hours": 24})
        if shift["hours"] < 24:
            into_shift = (since - shift["start_hour"] + ROUNDING) % 24
            assert into_shift + self.now - since <= shift["hours"] + 2 * ROUNDING

    def charter_call(self, entry, _):
        assert self.hours_left

    def charter_start(self, entry, _):
        self.hired[entry.vehicle] += 1
        assert self.hired[entry.vehicle] <= self.vehicles[entry.vehicle].get("count", 1)

    def charter_end(self, entry, _):
        self.hired[entry.vehicle] -= 1


@settings(max_examples=150)
@given(farms(), POLICIES)
def test_the_log_tells_a_possible_story_with_the_same_downtime_and_cost(site, policy):
    result, replay = one_replication(site, policy), Replay(site, policy)
    for entry in result.event_log:
        replay.follow(entry)
    replay.pass_time(HORIZON)
    for turbine in result.turbines:
        stood = (1 - turbine.time_availability.mean) * HORIZON
        assert stood == pytest.approx(replay.downtime[turbine.id], abs=1e-3)
    paid = sum(entry.cost or 0 for entry in result.event_log)
    assert result.costs_per_year.parts.mean * YEARS == pytest.approx(paid)
    assert sum(each.open_work_at_end.mean for each in result.vehicles) == len(replay.hours_left)


def total(rows, field):
    return sum(getattr(row, field).mean for row in rows)


@given(farms(), POLICIES)
def test_hours_and_costs_add_up(site, policy):
    site["weather"] = {"synthetic": {"mean_wind_ms": 8}}
    result = figures(site, policy, years=YEARS, replications=3)
    availability, turbines = result.time_availability.mean, len(result.turbines)
    by_cause = sum(hours.mean for _, hours in result.downtime_hours_per_turbine_year)
    assert by_cause == pytest.approx((1 - availability) * 8760, abs=1e-5)
    assert total(result.turbines, "time_availability") / turbines == pytest.approx(availability)
    assert total(result.years, "time_availability") / YEARS == pytest.approx(availability)
    assert result.energy_availability.mean <= availability + 1e-9  # the power curve is flat

    costs, lost = result.costs_per_year, result.lost_revenue_per_year.mean
    assert total(result.turbines, "lost_revenue_per_year") == pytest.approx(lost)
    assert total(result.turbines, "parts_cost_per_year") == pytest.approx(costs.parts.mean)
    grouped = total(result.visits, "cost_per_year") + result.services.cost_per_year.mean
    assert grouped == pytest.approx(costs.parts.mean)
    assert total(result.vehicles, "cost_per_year") == pytest.approx(costs.vehicles.mean)
    assert sum(cost.mean for _, cost in costs) == pytest.approx(result.direct_cost_per_year.mean)
    assert total(result.years, "total_cost") / YEARS == pytest.approx(
        result.direct_cost_per_year.mean + lost
    )
    shares = sum(share.mean for _, share in result.cost_shares)
    assert shares == pytest.approx(1 if costs.parts.mean else 0)
    for vehicle in result.vehicles:
        assert vehicle.used_days_per_year.mean <= vehicle.hired_days_per_year.mean + 1e-9


@given(farms(lives=st.sampled_from([exponential(3), exponential(20)])), POLICIES)
def test_failures_equal_rate_times_uptime(site, policy):
    """So a replaced part fails again, a mended turbine runs again, and none fails as it stands."""
    result = figures(site, policy, years=YEARS, replications=20)
    running_years = result.time_availability.mean * len(result.turbines) * YEARS * 20
    for part, ours in zip(site["turbine_types"][0]["components"], result.components, strict=True):
        expected = part["life"]["rate_per_year"] * running_years
        surplus = ours.failures_per_year.mean * YEARS * 20 - expected
        # A part that is not critical cannot fail again while it waits, though its turbine runs.
        assert (abs(surplus) if part.get("critical", True) else surplus) < 4.5 * expected**0.5 + 2


@given(farms(), POLICIES)
def test_a_farm_never_stalls(site, policy):
    """As long as work is open, teams keep setting out."""
    result, open_jobs, last_progress = one_replication(site, policy), set(), 0.0
    for entry in result.event_log:
        if entry.event == "departure" or not open_jobs:
            last_progress = entry.time_days
        assert entry.time_days - last_progress < 60
        if entry.event == "end":
            open_jobs.remove((entry.turbine, entry.subject))
        elif entry.turbine:
            open_jobs.add((entry.turbine, entry.subject))
    assert not open_jobs or 365 * YEARS - last_progress < 60


@settings(max_examples=15)
@given(farms(), st.sampled_from(["count", "technicians"]))
def test_more_boats_or_people_do_no_harm(site, resource):
    for vehicle in site["vehicles"]:
        vehicle.update(count=1, charter=None)
    more = {"vehicles": [{"name": name, "count": 3} for name in ("v0", "v1")]}
    result = simulate(site, {}, more if resource == "count" else {"technicians": 40}, years=YEARS)
    assert result.policies[1].difference_from_first.time_availability.high > -2e-4


@pytest.mark.parametrize(
    ("scarce", "more"),
    [
        ({"people": 2}, {"technicians": 6}),
        ({"vehicles": [van(seats=2)]}, {"vehicles": [{"name": "van", "count": 3}]}),
    ],
)
def test_more_boats_or_people_gain_what_the_machine_repair_queue_says(scarce, more):
    """Three turbines and one team, which has Takacs's closed form, against a team for each."""
    rate, days = 40 / 365, 3.0
    site = farm(component("a", exponential(40), corrective=work(hours=24 * days)), size=3, **scarce)
    one, three = simulate(site, {}, more, years=10).policies
    odds = np.expm1(rate * days * np.arange(1, 3))
    repairs_in_a_busy_spell = 1 + 2 * odds[0] + odds[0] * odds[1]
    busy_share = 1 / (1 + 1 / (3 * rate * days * repairs_in_a_busy_spell))
    assert agrees(one.time_availability, busy_share / (3 * rate * days))
    assert agrees(three.time_availability, 1 / (1 + rate * days))
    assert three.difference_from_first.time_availability.low > 0.05


@settings(max_examples=5)
@given(farms(), POLICIES)
def test_threads_change_nothing(site, policy):
    fields = {"years": 1, "replications": 140}
    assert simulate(site, policy, **fields) == simulate(site, policy, threads=3, **fields)
