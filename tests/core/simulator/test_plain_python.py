"""With `NUMBA_DISABLE_JIT=1` the engine runs as plain Python, where a debugger can follow it."""

import json
import subprocess
import sys
from typing import get_args

import pytest

from tests.builders import component, exponential, weibull, work
from tests.core.simulator.farms import asset, farm, placed, van
from tests.deployment import environment
from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION
from uptower.core.simulator.engine.codes import Event
from uptower.core.simulator.summary.event_log import EventKind

ANSWER = """
import json, sys
from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION
from uptower.core.simulator.engine.loop import advance
assert not hasattr(advance, "py_func")
print(FARM_SIMULATION.answer(json.load(sys.stdin)).model_dump_json())
"""


def small_farm_with_everything():
    curve = {"cost_per_day": 90, "feasibility": 0.5, "min_reliability": 0.1, "max_reliability": 0.9}
    site = farm(
        component(
            "gearbox",
            weibull(2.5, 150),
            corrective=work(9000, 30, vehicle="crane"),
            repair={"hours": 5, "cost_curve": curve, "age_reduction_days": 60},
            preventive=work(500, 3),
            coupling=0.1,
        ),
        component("pitch", weibull(2, 90), preventive=work(50, 2), critical=False, derate=0.2),
        component("sensor", exponential(6), corrective=work(100, 14, spare="kit", age_kept=0.5)),
        component("hull", exponential(1), corrective=work(hours=30, tow_to_port=True)),
        component(
            "trip", exponential(9), corrective=work(0, 1, technicians=0, also_renews=["seal"])
        ),
        component("seal", exponential(9), corrective=work(vehicle="crane"), critical=False),
        assets=[asset("cable", component("joint", exponential(2)))],
        spares=[{"name": "kit", "stock": 1, "lead_days": 20}],
        port={"tug": "crane", "tow_speed_kmh": 3},
        forecast_error={"wind_ms": 3},
        people=6,
        vehicles=[
            van(count=2, seats=4, max_wind_ms=11, shift={"start_hour": 7, "hours": 10}),
            van("crane", day_rate=50, charter={"lead_days": 5, "days": 6}),
        ],
    )
    site["turbines"] = [
        placed(index, 2000 * index, 1500, connects_to="cable") for index in range(4)
    ]
    service = {"name": "service", "every_days": 120, "work": work(200, 6)}
    policies = [
        {"name": "calendar", "services": [service], "order": "route"},
        {"name": "thresholds", "thresholds": {"call_below": 0.4}, "repair_or_replace": "rim_vc"},
    ]
    sizes = {"years": 1, "replications": 1, "logged_events": 5000, "ends_with_horizon": True}
    return {"farm": site, "policies": policies, "seed": 1, "discount_rate": 0.05, **sizes}


def leaves(document):
    if isinstance(document, dict | list):
        children = document.values() if isinstance(document, dict) else document
        return [leaf for child in children for leaf in leaves(child)]
    return [document]


def test_plain_python_gives_the_compiled_answer():
    request = small_farm_with_everything()
    plain = subprocess.check_output(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", ANSWER],
        input=json.dumps(request).encode(),
        env=environment() | {"NUMBA_DISABLE_JIT": "1"},
    )
    compiled = FARM_SIMULATION.answer(request)
    assert leaves(json.loads(plain)) == [
        pytest.approx(leaf, rel=1e-9) if isinstance(leaf, float) else leaf
        for leaf in leaves(compiled.model_dump())
    ]
    events = {entry.event for policy in compiled.policies for entry in policy.event_log}
    assert events == set(get_args(EventKind)) == {event.name.lower() for event in Event}
