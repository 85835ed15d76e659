import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy import stats

from tests.builders import ranges
from tests.core.analyses.doubts import codes, ends
from uptower.core.analyses.remaining_life.analysis import REMAINING_LIFE

LINEAR = {"model": "linear", "drift_per_day": 0.05, "volatility_per_sqrt_day": 0.1}


def answer(current=0, limit=10, **fields):
    return REMAINING_LIFE.answer(
        LINEAR | {"current_level": current, "failure_level": limit} | fields
    )


def passage(drift):
    return stats.invgauss(10 / drift / 1e4, scale=1e4)


@pytest.mark.parametrize(("start", "drift"), [(0, 0.05), (4, -0.05)])
def test_linear_wear_arrives_after_an_inverse_gaussian_time(start, drift):
    result = answer(start, start + 200 * drift, drift_per_day=drift)
    assert [result.p10_days, result.p90_days] == pytest.approx(passage(0.05).ppf([0.1, 0.9]))
    assert (result.mean_days, result.mean_days_interval) == (pytest.approx(200), None)
    days = result.fan.times_days[50]
    assert result.fan.p90[50] == pytest.approx(
        stats.norm(start + drift * days, 0.1 * days**0.5).ppf(0.9)
    )


def test_a_normal_drift_matches_peng_and_tseng_s_closed_form():
    uncertainty = ranges(drift_per_day=(0.05 - 1.96 * 0.003, 0.05 + 1.96 * 0.003))
    result = answer(uncertainty=uncertainty | {"unit_spread_per_day": 0.004})

    def probability(t):
        spread, ratio = np.sqrt(0.01 * t + (0.005 * t) ** 2), 0.005**2 / 0.01
        mirrored = stats.norm.logcdf(-(20 * ratio * t + 0.05 * t + 10) / spread)
        return stats.norm.cdf((0.05 * t - 10) / spread) + np.exp(100 + 2e4 * ratio + mirrored)

    times = np.array(result.times_days[1:])
    assert result.failure_probability[1:] == pytest.approx(probability(times), abs=1e-3)
    assert probability(np.array([result.p10_days, result.p90_days])) == pytest.approx(
        [0.1, 0.9], abs=1e-3
    )
    extremes = [passage(0.05 + side * 1.96 * 0.005).ppf(0.1) for side in (1, -1)]
    assert ends(result.p10_days_interval) == pytest.approx(extremes, rel=2e-3)
    assert result.mean_days == pytest.approx(200, rel=1e-3)
    days = result.fan.times_days[80]
    level = stats.norm(0.05 * days, np.hypot(0.1 * days**0.5, 0.005 * days))
    assert [result.fan.p10[80], result.fan.p90[80]] == pytest.approx(
        level.ppf([0.1, 0.9]), rel=5e-3
    )


def test_the_other_model_is_mixed_in_by_its_probability():
    other = ranges(
        drift_per_day=(0.01, 0.01), volatility_per_sqrt_day=(0.02, 0.02), probability=0.25
    )
    days = {"times_days": [120, 160, 200]}
    exponential = answer(
        2, model="exponential", drift_per_day=0.01, volatility_per_sqrt_day=0.02, **days
    )
    parts = [exponential.failure_probability, answer(2, **days).failure_probability]
    mixed = answer(2, uncertainty={"other_model": other}, **days)
    assert mixed.failure_probability == pytest.approx(np.average(parts, 0, [0.25, 0.75]))
    assert answer(0, uncertainty={"other_model": other}).p50_days == pytest.approx(
        answer(0).p50_days
    )


def test_a_drift_that_may_be_zero_still_gives_a_mean_and_says_so():
    result = answer(uncertainty=ranges(drift_per_day=(-0.03, 0.13)))
    assert (result.mean_days, result.mean_days_interval) == (pytest.approx(200, rel=0.01), None)
    assert codes(result) == ["direction_uncertain"]


def test_a_drift_outside_its_range_gets_a_warning():
    assert codes(answer(uncertainty=ranges(drift_per_day=(1, 2)))) == [
        "process_outside_uncertainty"
    ]


@settings(max_examples=12)
@given(st.floats(-1e29, 1e29), st.floats(0, 1e29), st.floats(-1e100, 1e100), st.floats(0, 1e29))
def test_any_uncertain_process_gives_a_distribution(drift, volatility, current, spread):
    process = {"drift_per_day": drift, "volatility_per_sqrt_day": volatility}
    result = answer(current, **process, uncertainty={"unit_spread_per_day": spread})
    course = [0, *result.failure_probability, result.eventual_failure_probability, 1]
    assert np.diff(course).min() > -1e-12


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"model": "exponential"}, "must be above zero"),
        ({"model": "exponential", "drift_per_day": 2000}, "at most 1000"),
        ({"uncertainty": ranges(drift_per_day=(2, 1))}, "high cannot be under low"),
        ({"uncertainty": {"other_model": ranges(drift_per_day=(0, 2e3), probability=1)}}, "1000"),
    ],
)
def test_bad_input_is_refused_by_its_cause(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        answer(**fields)
