import numpy as np
import pytest
from pydantic import ValidationError
from scipy.signal import fftconvolve

from tests.builders import example, ranges
from tests.core.analyses.doubts import codes, ends
from uptower.core.analyses.condition_maintenance.analysis import CONDITION_MAINTENANCE

SU = example("condition-maintenance") | {"planned_days": [300], "cycles": 4096}
LINEAR = {
    "model": "linear",
    "drift_per_day": -1e-3,
    "volatility_per_sqrt_day": 0.01,
    "new_level": 1,
}


def answer(**changes):
    return CONDITION_MAINTENANCE.answer(SU | changes)


def plain_intervals(levels, forecast):
    renewed = levels + fftconvolve(levels, -np.diff(levels, prepend=1), axes=1)[:, :301]
    under = forecast + (1 - forecast) * renewed < 0.98
    return np.where(under.any(axis=1), under.argmax(axis=1), 300)


def walks(trend, volatility):
    changes = np.random.default_rng(7).normal(trend, volatility, (3000, 300))
    return np.pad(changes.cumsum(axis=1), ((0, 0), (1, 0)))


def test_linear_wear_matches_a_plain_simulation_and_a_uniform_life():
    result = answer(**LINEAR)
    (plan,), levels = result.plans, 1 + walks(-1e-3, 0.01)
    intervals = plain_intervals(levels * np.minimum.accumulate(levels > 0, axis=1), 0.7)
    assert plan.interval_days.mean == pytest.approx(intervals.mean(), rel=0.015)
    assert plan.periodic_cost == pytest.approx(3650 * (0.3 * 132_538 + 0.7 * 82_360) / 255)
    assert result.run_to_failure_cost == pytest.approx(3650 * 132_538 / 500)
    assert plan.below_forecast_probability == 0.5


def test_rising_wear_in_its_own_unit_is_the_same_condition():
    wear = {
        "drift_per_day": 8e-3,
        "volatility_per_sqrt_day": 0.08,
        "new_level": 2,
        "failure_level": 10,
    }
    assert answer(**LINEAR | wear) == answer(**LINEAR)


def test_cheap_services_of_linear_wear_can_save_money():
    assert "services_save_nothing" in codes(answer(**LINEAR))
    assert "services_save_nothing" not in codes(answer(**LINEAR, preventive_cost=1000))


def test_the_intervals_reach_from_the_slowest_plausible_wear_to_the_fastest():
    result = answer(uncertainty=ranges(drift_per_day=(-0.0016, -0.0006)), cycles=12_800)
    (plan,), forecast = result.plans, np.exp(300 * SU["drift_per_day"])
    extremes = [
        plain_intervals(np.exp(walks(drift - 0.012675**2 / 2, 0.012675)), forecast).mean()
        for drift in (-0.0016, -0.0006)
    ]
    assert ends(plan.interval_days) == pytest.approx(extremes, rel=0.04)
    known = [answer(drift_per_day=drift, cycles=100) for drift in (-0.0006, -0.0016)]
    costs = [each.plans[0].periodic_cost for each in known]
    assert ends(plan.periodic_cost_interval) == pytest.approx(costs, rel=5e-3)
    costs = [each.run_to_failure_cost for each in known]
    assert ends(result.run_to_failure_cost_interval) == pytest.approx(costs, rel=0.03)


def test_the_noise_of_each_draw_s_few_cycles_is_not_taken_for_doubt():
    known, drawn = answer().plans[0], answer(uncertainty={}).plans[0]
    assert drawn.interval_days.mean == pytest.approx(known.interval_days.mean)
    assert np.ptp(ends(drawn.interval_days)) < 0.07 * known.interval_days.mean
    assert drawn.sample_schedule == known.sample_schedule


def test_the_chance_is_that_of_a_drift_at_which_the_plan_is_the_cheaper():
    """With no floor the costs have a closed form, and the two plans tie at one drift."""
    fields = LINEAR | {"planned_days": [200, 600], "min_availability": 0, "preventive_cost": 10_000}
    result = answer(**fields, uncertainty=ranges(drift_per_day=(-0.0015, -0.0005)))
    worn = np.outer([200, 600], np.random.default_rng(1).normal(1e-3, 5e-4 / 1.96, 20_000))
    costs = (10_000 + 122_538 * worn) / (np.array([[200], [600]]) * (1 - worn / 2))
    best = costs.mean(axis=1).argmin()
    assert result.confidence.chance_better == pytest.approx(
        np.mean(costs.argmin(0) == best), abs=0.02
    )
    assert result.confidence.alternative == f"a plan of {[600, 200][best]} days"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"model": "linear"}, "give the level after a service"),
        (LINEAR | {"failure_level": 5}, "towards failure_level"),
        (LINEAR | {"failure_level": 1}, "must differ"),
        ({"failure_level": 0.5}, "takes no failure_level"),
    ],
)
def test_bad_input_is_refused_by_its_cause(changes, cause):
    with pytest.raises(ValidationError, match=cause):
        answer(**changes)
