"""Farms that the first release could run keep their event logs and figures.

`pinned_logs.json` holds the `fingerprint` of each farm under that release. Never write it again.
"""

import hashlib
import json
import random
from pathlib import Path

import numpy as np
import pytest

from tests.builders import component, weibull, work
from tests.core.simulator.farms import farm, placed, record, simulate, van

SEEDS = range(24)
CAUSES = ("work", "travel", "weather", "shift", "people", "vehicle")


def random_request(seed):
    chance = random.Random(seed)

    def pick(*options):
        return options[int(chance.random() * len(options))]

    def some(**fields):
        return {name: value for name, value in fields.items() if chance.random() < 0.5}

    def any_work(**fields):
        needs = {"technicians": pick(1, 2, 4), "vehicle": pick("v0", "v1")}
        return work(pick(100, 5000), pick(0, 1.5, 7, 40), **needs, **fields)

    def vehicle(name):
        shift = {"start_hour": pick(7.3, 21), "hours": pick(6, 12), **some(same_day_response=False)}
        charter = {"lead_days": pick(0, 9), "days": pick(3, 20), "requests": pick(1, 2)}
        options = some(count=3, seats=5, transfer_hours=0.3, shift=shift, max_wind_ms=10)
        return van(name, day_rate=10, **options, **some(stays_on_site=True, charter=charter))

    parts = [
        component(
            f"c{index}",
            weibull(pick(0.7, 1, 2.5), pick(60, 300)),
            corrective=any_work(),
            **some(preventive=any_work(**some(age_reduction_days=40)), critical=False, derate=0.3),
            **some(repair=any_work(age_reduction_days=50), coupling=0.1),
        )
        for index in range(3)
    ]
    site = farm(*parts, people=pick(4, 12), vehicles=[vehicle("v0"), vehicle("v1")])
    site["turbines"] = [placed(n, pick(0, 3000, 9000), pick(0, 5000)) for n in range(6)]
    site["turbines"][0]["components"] = [{"name": "c0", "age_days": 70, "life": weibull(2, 150)}]
    service = {"name": "s", "every_days": pick(90, 365), "work": any_work()}
    service |= some(components=["c0"], season={"start_day": 100, "days": 90})
    choice = pick("repair", "replace", "rim_vc", "cost_per_life")
    policy = some(services=[service], thresholds=some(joining="all"), order="route")
    winds = np.repeat([pick(5, 5, 15) for _ in range(2920)], 6)
    return site, policy | {"repair_or_replace": choice}, pick(None, record(winds, years=2))


def fingerprint(seed):
    site, policy, weather = random_request(seed)
    sizes = {"years": 2, "replications": 1, "logged_events": 20_000}
    sizes["ends_with_horizon"] = seed % 2 == 0  # running on after it must change nothing
    result = simulate(site, {}, policy, weather=weather, **sizes).policies[1]
    story = [(e.event, e.turbine, e.subject, e.work, e.vehicle) for e in result.event_log]
    figures = [
        sum(entry.time_days for entry in result.event_log),
        result.time_availability.mean,
        result.direct_cost_per_year.mean,
        result.lost_revenue_per_year.mean,
        *(getattr(result.downtime_hours_per_turbine_year, cause).mean for cause in CAUSES),
        *(mode.visits_per_year.mean for mode in result.visits),
        *(each.used_days_per_year.mean for each in result.vehicles),
    ]
    digest = hashlib.sha256(json.dumps(story).encode()).hexdigest()[:16]
    return {"events": len(story), "story": digest, "figures": [float(f"{x:.11g}") for x in figures]}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_released_farm_keeps_its_log_and_figures(seed):
    pinned = json.loads(Path(__file__).with_name("pinned_logs.json").read_text())[seed]
    figures = pytest.approx(pinned["figures"], rel=1e-9, abs=1e-6)
    assert fingerprint(seed) == pinned | {"figures": figures}
