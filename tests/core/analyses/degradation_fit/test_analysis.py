import math

import numpy as np
import pytest
from scipy.stats import ttest_1samp

from tests.builders import example
from uptower.core.analyses.degradation_fit.analysis import DEGRADATION_FIT
from uptower.core.analyses.degradation_fit.pooled import pooled_figures
from uptower.core.analyses.degradation_fit.runs import Steps
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.core.datasets.condition import Condition


def series(times, values, **fields):
    return {"times_days": list(map(float, times)), "values": list(map(float, values)), **fields}


def fit(*all_series):
    return DEGRADATION_FIT.answer({"series": list(all_series)})


def test_daily_readings_give_the_sample_mean_and_variance_of_their_log_steps():
    changes = np.array([0.1, -0.05, 0.2, 0.07, 0.02])
    result = fit(series(range(6), 3 * np.exp(np.cumsum([0, *changes]))))
    assert result.volatility_per_sqrt_day == pytest.approx(changes.std(ddof=1))
    assert result.drift_per_day == pytest.approx(changes.mean() + changes.var(ddof=1) / 2)
    bounds = result.trend_bounds_per_day.low, result.trend_bounds_per_day.high
    assert bounds == pytest.approx(tuple(ttest_1samp(changes, 0).confidence_interval()))


@pytest.mark.parametrize("volatility", [0.01, 0.5])
def test_the_intervals_cover_the_truth_95_times_in_100(volatility):
    generator, covered = np.random.default_rng(1), []
    for _ in range(600):
        gaps = generator.uniform(0.5, 20, 12)
        changes = generator.normal((0.003 - volatility**2 / 2) * gaps, volatility * np.sqrt(gaps))
        found = pooled_figures(Steps(changes, gaps, None, None, None), "exponential")
        drift, noise = found["drift_bounds_per_day"], found["volatility_bounds_per_sqrt_day"]
        covered.append([drift.low < 0.003 < drift.high, noise.low < volatility < noise.high])
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.025)


def test_readings_without_noise_give_the_exact_rate():
    times = np.arange(50) ** 1.5
    result = fit(series(times, np.exp(-0.002 * times)), series([7], [1], unit="new"))
    assert result.drift_per_day == pytest.approx(-0.002)
    assert result.volatility_per_sqrt_day < 1e-12
    assert [unit.trend_per_day for unit in result.units] == [pytest.approx(-0.002), None]
    assert result.warnings == []


def test_flat_readings_show_no_degradation():
    result = fit(series(range(20), [5] * 20))
    assert (result.drift_per_day, result.volatility_per_sqrt_day) == (0, 0)
    assert "includes zero" in result.warnings[0]


def test_measurement_noise_gets_a_warning():
    times = np.arange(300)
    values = np.exp(0.01 * times + np.random.default_rng(1).normal(0, 0.02, 300))
    assert "measurement noise" in fit(series(times, values)).warnings[-1]


def test_failures_become_the_share_still_working():
    result = DEGRADATION_FIT.answer({"failures": {"times_days": [10, 15, 25, 40], "step_days": 10}})
    (unit,) = result.units
    assert (unit.times_days, unit.values) == ([0, 10, 20, 30], [1, 0.75, 0.5, 0.25])
    assert result.trend_per_day == pytest.approx(math.log(0.25) / 30)


def test_sus_failures_give_a_drift_near_the_published_one():
    result = DEGRADATION_FIT.answer(example("degradation-fit.su"))
    assert result.drift_per_day == pytest.approx(-0.0010847, rel=0.06)


def test_a_dataset_fits_as_its_series_do():
    request = example("degradation-fit")
    given = request["series"]
    condition = Condition(
        [one["unit"] for one in given],
        np.repeat(range(len(given)), [len(one["values"]) for one in given]),
        np.concatenate([one["times_days"] for one in given], dtype=float),
        np.concatenate([one["values"] for one in given]),
    )
    context = Context(library=Library({"d": condition}))
    stored = {"condition_dataset_id": "d"}
    assert DEGRADATION_FIT.answer(stored, context) == DEGRADATION_FIT.answer(request)
    condition.values[15] = -1
    with pytest.raises(InputError, match=r"'T02'.*above zero") as refusal:
        DEGRADATION_FIT.request_type.model_validate(stored).resolved(context.library)
    assert refusal.value.location == ("condition_dataset_id",)


def test_a_refusal_points_at_the_reading():
    with pytest.raises(InputError, match="above zero") as refusal:
        fit(series([0, 1, 2], [1, 2, 3]), series([0, 1, 2], [1, 0, 3]))
    assert refusal.value.location == ("series", 1, "values", 1)


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({"series": [series([0, 2, 1], [1, 2, 3])]}, "out of order"),
        ({"series": [series([0, 1, 1], [1, 2, 3])]}, "out of order"),
        ({"series": [series([0, 1, 2], [1, 2])]}, "2 values for 3 times_days"),
        ({"series": [series([0, 1], [1, 2]), series([0], [1])]}, "at least 2 steps"),
        ({"failures": {"times_days": [0, 0], "step_days": 1}}, "at least 2 steps"),
        ({"failures": {"times_days": [1e9], "step_days": 1}}, "the limit is"),
        ({"condition_dataset_id": "d"}, "no stored condition dataset"),
        ({}, "Give one of"),
    ],
)
def test_bad_readings_are_refused_by_their_cause(request_, cause):
    with pytest.raises(ValueError, match=cause):
        DEGRADATION_FIT.answer(request_)
