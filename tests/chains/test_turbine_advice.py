"""From the log of a simulated fleet, through the fit's draft, to the analyses of one turbine."""

import numpy as np
import pytest

from benchmarks.simulated_fleets import TrueFleet, TruePart
from tests.builders import component, turbine, uncertain, weibull, work
from uptower.core import ANALYSES


def answers(part, random):
    run = TrueFleet((part,), turbines=8, logged_years=6).live(random)
    draft = ANALYSES["life-fit"].answer(run.request(), run.context()).draft_turbine.model_dump()
    (drafted,) = draft["components"]
    drafted["corrective"]["cost"] = part.repair_cost
    drafted["preventive"] = {"cost": part.overhaul_cost, "hours": 0}
    life = ANALYSES["reliability"].answer({"turbine": draft, "times_days": [part.scale_days]})
    return life.system, ANALYSES["replacement-age"].answer({"turbine": draft})


@pytest.mark.parametrize(("shape", "age_kept"), [(3, 0), (1, 0), (2, 1)])
def test_intervals_hold_the_truth_and_no_wrong_advice_is_called_clear(shape, age_kept):
    part, random, held = TruePart("pitch", shape, 900, age_kept), np.random.default_rng(1), []
    for _ in range(8):
        life, advice = answers(part, random)
        (low,), (high,) = life.reliability_interval.low, life.reliability_interval.high
        cost = advice.run_to_failure_cost_per_year_interval
        truth = 365 * part.repair_cost * part.failures_per_day
        held += [low < np.exp(-1) < high, cost.low < truth < cost.high]
        is_right = (advice.components[0].decision == "replace") == (shape > 1)
        assert is_right or advice.confidence.verdict != "clear"
    assert np.mean(held) > 0.8


def test_running_to_failure_costs_the_same_by_age_and_by_period():
    patched = [{"probability": 0.5, "age_kept": 1}]
    life = uncertain(weibull(1.7, 900), shape=(0.5, 5), alternatives=patched)
    request = {"turbine": turbine(component("a", life, corrective=work(hours=0)))}
    by_period = ANALYSES["maintenance-period"].answer(request).run_to_failure.cost_per_year
    by_age = ANALYSES["replacement-age"].answer(request).run_to_failure_cost_per_year
    assert by_age == pytest.approx(by_period.mean, rel=1e-3)
