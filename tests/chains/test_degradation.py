"""From readings of simulated units, through the fit, to a remaining life and a service plan."""

import numpy as np
import pytest

from tests.builders import example
from tests.core.analyses.degradation_fit.readings import fit_levels, paths
from uptower.core import ANALYSES

TIMES = np.arange(0, 101, 12.5)
DRIFT, SPREAD, VOLATILITY, LIMIT = 0.01, 0.002, 0.015, 2.5


def coverage(model, units, fleets, seed):
    """The shares of lives that end between P10 and P90, and of true means within their interval:
    for a unit of the fleet, and then for a new one."""
    random, rows = np.random.default_rng(seed), []
    level = np.exp if model == "exponential" else lambda moved: 1 + moved
    for _ in range(fleets):
        drifts = random.normal(DRIFT, SPREAD, units + 1)
        moved = paths(random, TIMES, drifts[:-1], VOLATILITY)
        fit = fit_levels(TIMES, level(moved))
        cases = (fit.units[0], moved[0, -1], drifts[0]), (fit, 0.0, drifts[-1])
        for source, start, drift in cases:
            levels = {"current_level": float(level(start)), "failure_level": float(level(LIMIT))}
            life = ANALYSES["remaining-life"].answer(source.draft_process.model_dump() | levels)
            mean, bounds = (LIMIT - start) / drift, life.mean_days_interval
            lives = random.wald(mean, ((LIMIT - start) / VOLATILITY) ** 2, 200)
            inside = (life.p10_days < lives) & (lives < (life.p90_days or np.inf))
            rows.append([inside.mean(), bounds is None or bounds.low < mean < bounds.high])
    return np.reshape(rows, (fleets, 4)).mean(axis=0)


@pytest.mark.parametrize("model", ["linear", "exponential"])
def test_remaining_lives_hold_the_truth_as_often_as_they_say(model):
    assert coverage(model, units=8, fleets=25, seed=1) == pytest.approx([0.8, 0.95] * 2, abs=0.12)


def test_a_service_plan_s_intervals_hold_the_true_costs():
    random, held = np.random.default_rng(1), []
    plan = example("condition-maintenance") | {"planned_days": [100], "new_level": 80}
    for _ in range(30):
        drifts = random.normal(-0.002, 4e-4, 7)
        fit = fit_levels(5 * TIMES, 80 * np.exp(paths(random, 5 * TIMES, drifts[1:], 0.006)))
        request = plan | fit.draft_process.model_dump() | {"cycles": 100}
        bounds = ANALYSES["condition-maintenance"].answer(request).run_to_failure_cost_interval
        held.append(bounds.low < -(drifts[0] + 0.006**2 / 2) * 3650 * 132_538 < bounds.high)
    assert np.mean(held) >= 0.85
