import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.stats import invgauss, levy, lognorm

from uptower.core.analyses.remaining_life.analysis import REMAINING_LIFE


def answer(drift, volatility, current=1, limit=2, **fields):
    process = {"drift_per_day": drift, "volatility_per_sqrt_day": volatility}
    return REMAINING_LIFE.answer(
        {**process, "current_level": current, "failure_level": limit, **fields}
    )


def quantiles(result):
    return [result.p10_days, result.p50_days, result.p90_days]


@pytest.mark.parametrize(("drift", "limit"), [(0.002, 2), (-0.001, 0.6), (0.0001, 0.6)])
def test_the_passage_is_inverse_gaussian_up_or_down(drift, limit):
    result = answer(drift, 0.02, limit=limit)
    mean, shape = math.log(limit) / (drift - 0.0002), (math.log(limit) / 0.02) ** 2
    life = invgauss(mean / shape, scale=shape)
    assert result.mean_days == pytest.approx(mean)
    assert quantiles(result) == pytest.approx(life.ppf([0.1, 0.5, 0.9]))
    assert result.failure_probability == pytest.approx(life.cdf(result.times_days))


def test_a_level_that_trends_away_may_never_arrive():
    distance, speed, noise = math.log(1.2), -0.001 - 0.03**2 / 2, 0.03

    def density(t):
        bell = math.exp(-((distance - speed * t) ** 2) / (2 * noise**2 * t))
        return distance / (noise * math.sqrt(2 * math.pi * t**3)) * bell

    result = answer(-0.001, noise, limit=1.2, times_days=[100])
    assert result.failure_probability == pytest.approx([quad(density, 0, 100)[0]])
    assert result.eventual_failure_probability == pytest.approx(quad(density, 0, np.inf)[0])
    assert quad(density, 0, result.p50_days)[0] == pytest.approx(0.5)
    assert (result.mean_days, result.p90_days) == (None, None)
    assert "may never" in result.warnings[0]


def test_without_a_trend_arrival_is_sure_but_has_no_mean():
    result = answer(0.125, 0.5)
    assert (result.mean_days, result.eventual_failure_probability) == (None, 1)
    life = levy(scale=(math.log(2) / 0.5) ** 2)
    assert quantiles(result) == pytest.approx(life.ppf([0.1, 0.5, 0.9]))


@pytest.mark.parametrize("volatility", [0, 5e-324, 1e-160, 1e-9])
def test_with_tiny_or_no_noise_the_day_is_certain(volatility):
    day = math.log(2) / 0.01
    result = answer(0.01, volatility, times_days=[0, day - 0.01, day + 0.01])
    assert [result.mean_days, *quantiles(result)] == pytest.approx([day] * 4)
    assert result.failure_probability == [0, 0, 1]
    away = answer(-0.01, volatility, times_days=[1e9])
    assert [away.mean_days, *quantiles(away)] == [None] * 4
    assert away.failure_probability == [0]


def test_a_level_at_its_limit_has_no_life_left():
    result = answer(0.01, 0.1, limit=1, times_days=[0, 5])
    assert [result.mean_days, *quantiles(result)] == [0] * 4
    assert result.failure_probability == pytest.approx([1, 1])


def test_the_fan_is_lognormal():
    fan = answer(0.002, 0.02, current=1.5).fan
    days = fan.times_days[60]
    level = lognorm(0.02 * days**0.5, scale=1.5 * math.exp(0.0018 * days))
    assert [fan.p10[60], fan.p50[60], fan.p90[60]] == pytest.approx(level.ppf([0.1, 0.5, 0.9]))


@given(st.floats(-1e3, 1e3), st.floats(0, 100), st.floats(1e-100, 1e100), st.floats(1e-100, 1e100))
def test_any_process_gives_a_distribution(drift, volatility, current, limit):
    result = answer(drift, volatility, current, limit)
    course = [0, *result.failure_probability, result.eventual_failure_probability, 1]
    assert np.diff(course).min() > -1e-12
    days = [math.inf if day is None else day for day in quantiles(result)]
    assert days == sorted(days)
