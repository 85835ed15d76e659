import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy.signal import fftconvolve

from tests.builders import example
from uptower.core.analyses.condition_maintenance.analysis import CONDITION_MAINTENANCE
from uptower.core.contract.context import Context

SU = example("condition-maintenance")
DRIFT, VOLATILITY = SU["drift_per_day"], SU["volatility_per_sqrt_day"]


def answer(context=None, **changes):
    return CONDITION_MAINTENANCE.answer({**SU, **changes}, context)


@pytest.fixture(scope="module")
def su():
    return answer()


def plain_availability(planned_days, volatility, paths):
    """Eq. 15 on numpy's own paths, convolved by FFT, as (paths, days from 0)."""
    changes = np.random.default_rng(7).normal(
        DRIFT - volatility**2 / 2, volatility, (paths, planned_days)
    )
    levels = np.exp(np.pad(changes.cumsum(axis=1), ((0, 0), (1, 0))))
    drops = -np.diff(levels, prepend=1)
    renewed = levels + fftconvolve(levels, drops, axes=1)[:, : planned_days + 1]
    survival = math.exp(DRIFT * planned_days)
    return survival + (1 - survival) * renewed


def plain_intervals(availability):
    under = availability < SU["min_availability"]
    return np.where(under.any(axis=1), under.argmax(axis=1), under.shape[1] - 1)


def test_periodic_costs_reproduce_sus_table_2(su):
    costs = [plan.periodic_cost for plan in su.plans]
    assert costs == pytest.approx([2_370_200, 1_372_561, 1_042_929, 880_270], rel=2e-5)
    assert su.run_to_failure_cost == pytest.approx(524_738, abs=1)
    assert "running to failure is always cheapest" in su.warnings[0]


@pytest.mark.parametrize("index", [1, 3])
def test_the_simulation_matches_a_plain_one(su, index):
    plan = su.plans[index]
    intervals = plain_intervals(plain_availability(int(plan.planned_days), VOLATILITY, 5_000))
    survivals = np.exp(DRIFT * intervals)
    cycle_costs = 132_538 * (1 - survivals) + 82_360 * survivals
    for found, expected in [
        (plan.interval_days, intervals.mean()),
        (plan.early_service_probability, np.mean(intervals < plan.planned_days)),
        (plan.service_cost, 3650 * 82_360 / intervals.mean()),
        (plan.cost_with_failures, 3650 * cycle_costs.sum() / ((survivals - 1) / DRIFT).sum()),
    ]:
        assert found.mean == pytest.approx(expected, abs=1.5 * (found.high - found.low))


def test_the_intervals_are_as_wide_as_the_scatter_between_seeds():
    plans = [answer(planned_days=[450], cycles=200, seed=seed).plans[0] for seed in range(100)]
    for field in ("interval_days", "service_cost", "cost_with_failures"):
        estimates = [getattr(plan, field) for plan in plans]
        width = np.mean([estimate.high - estimate.low for estimate in estimates])
        assert width == pytest.approx(3.92 * np.std([e.mean for e in estimates]), rel=0.2)


@pytest.mark.parametrize("volatility", [0, 1e-12])
def test_without_noise_every_cycle_follows_the_forecast(volatility):
    short, long = answer(volatility_per_sqrt_day=volatility, planned_days=[150.5, 900]).plans
    expected = plain_availability(900, 0, 1)
    assert long.interval_days.mean == pytest.approx(plain_intervals(expected)[0])
    curve = long.availability_curve
    assert curve.forecast == pytest.approx(expected[0, list(map(int, curve.times_days))])
    assert curve.sample == pytest.approx(curve.forecast)
    assert short.interval_days.low == 150.5
    assert short.cost_with_failures.mean == pytest.approx(short.periodic_cost)
    assert short.below_forecast_probability == pytest.approx(0.5)


@pytest.mark.parametrize("seed", range(5))
def test_the_sample_curve_explains_the_first_interval_of_the_schedule(seed):
    (plan,) = answer(planned_days=[200], min_availability=0.998, cycles=100, seed=seed).plans
    under = np.flatnonzero(np.array(plan.availability_curve.sample) < 0.998)
    intervals = plan.sample_schedule.intervals_days
    assert intervals[0] == (under[0] if under.size else 200)
    assert sum(intervals[:-1]) < 3650 <= sum(intervals)
    assert plan.sample_schedule.service_cost == 82_360 * len(intervals)


def test_only_a_large_simulation_runs_long():
    assert not CONDITION_MAINTENANCE.request_type.model_validate(SU).runs_long()
    assert CONDITION_MAINTENANCE.request_type.model_validate({**SU, "cycles": 500_000}).runs_long()


def test_neither_threads_nor_other_plans_change_a_plan(su):
    assert answer(Context(threads=3)) == su
    assert answer(planned_days=[300]).plans[0] == su.plans[1]


@given(st.floats(-1e3, -5e-324), st.floats(0, 100), st.floats(1, 400), st.floats(0, 1))
def test_any_process_stays_within_bounds(drift, volatility, planned_days, floor):
    result = answer(
        drift_per_day=drift,
        volatility_per_sqrt_day=volatility,
        planned_days=[planned_days],
        min_availability=floor,
        cycles=100,
    )
    (plan,) = result.plans
    assert 1 <= plan.interval_days.low <= plan.interval_days.high <= planned_days
    assert 0 <= min(plan.availability_curve.sample) <= max(plan.availability_curve.sample) <= 1
    assert plan.cost_with_failures.mean >= result.run_to_failure_cost * (1 - 1e-9)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"drift_per_day": 0}, "drift_per_day"),
        ({"volatility_per_sqrt_day": -1}, "volatility_per_sqrt_day"),
        ({"planned_days": [14_000], "cycles": 1_000_000}, "the limit is 10,875 cycles"),
    ],
)
def test_bad_input_is_refused_by_its_cause(changes, cause):
    with pytest.raises(ValidationError, match=cause):
        answer(**changes)
