"""A log, fitted and then played through a farm, gives back the log's own availability."""

import numpy as np
import pytest

from benchmarks.simulated_fleets import TrueFleet, TruePart
from tests.core.simulator.farms import farm, figures, van
from uptower.core import ANALYSES

PARTS = (
    TruePart("pitch", 1, 60, stop_hours=40),
    TruePart("converter", 2, 300, stop_hours=120),
    TruePart("gearbox", 1.5, 1500, stop_hours=700),
)


def test_a_farm_adds_no_waiting_to_logged_downtime():
    run = TrueFleet(PARTS, turbines=12, logged_years=5).live(np.random.default_rng(0))
    draft = ANALYSES["life-fit"].answer(run.request(), run.context()).draft_turbine
    components = draft.model_dump(mode="json")["components"]
    for component in components:
        component["corrective"]["cost"] = 1000
    # One team, far away and only in calm weather, would keep hands-on work waiting for long.
    site = farm(*components, size=12, distance_m=30_000, people=2, vehicles=[van(max_wind_ms=9)])
    replayed = figures(site, years=5, replications=60).time_availability
    assert 0.92 < run.availability < 0.96
    assert replayed.mean == pytest.approx(run.availability, abs=0.005)
