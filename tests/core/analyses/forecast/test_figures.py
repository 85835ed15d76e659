"""Means and percentiles, against closed forms and a plain simulation."""

import math
import random

import numpy as np
import pytest
from scipy import stats
from scipy.special import gammainc

from tests.builders import exponential, gamma, lognormal, uncertain, weibull, work
from tests.core.analyses.forecast.forecasts import codes, entry, forecast, part, spread, yearly

SHARES = [0.1, 0.5, 0.9]
EDGES = 365.0 * np.arange(4)


@pytest.mark.parametrize("count", [10, 100_000])
def test_a_constant_rate_gives_poisson_counts(count):
    result = forecast(part(exponential(0.7)), fleet=[entry(count, age_days=900)], years=2.5)
    mean = 1.75 * count
    assert yearly(result) == pytest.approx([0.7 * count, 0.7 * count, 0.35 * count])
    slack = max(1, 0.06 * math.sqrt(mean))
    assert spread(result.failures) == pytest.approx(stats.poisson(mean).ppf(SHARES), abs=slack)
    assert spread(result.cost) == [1000 * each for each in spread(result.failures)]


def test_an_uncertain_rate_is_one_truth_for_the_whole_fleet():
    rate = stats.gamma(4, scale=0.25)
    life = uncertain(exponential(1), rate_per_year=tuple(rate.ppf([0.025, 0.975]).tolist()))
    result = forecast(part(life), fleet=[entry(50, "x"), entry(50, "y")], years=2)
    assert result.failures.mean == pytest.approx(200, rel=0.003)
    assert spread(result.failures) == pytest.approx(stats.nbinom(4, 1 / 51).ppf(SHARES), rel=0.025)


@pytest.mark.parametrize("count", [5, 500])
def test_renewed_gamma_lives_match_their_series(count):
    result = forecast(part(gamma(4, 60)), fleet=[entry(count)])
    at_least = gammainc(4 * np.arange(1, 40)[:, np.newaxis], EDGES / 60)
    assert yearly(result) == pytest.approx(count * np.diff(at_least.sum(axis=0)), rel=0.005)
    mean = at_least[:, -1].sum()
    deviation = math.sqrt(count * (at_least[:, -1] @ np.arange(1, 78, 2) - mean**2))
    expected = stats.norm(count * mean, deviation).ppf(SHARES)
    assert spread(result.failures) == pytest.approx(expected, abs=1 + 0.08 * deviation)


@pytest.mark.parametrize("kept", [1, 1 - 1e-9])
@pytest.mark.parametrize("scale", [900, 40])
def test_minimal_repairs_go_on_from_the_whole_age(kept, scale):
    fleet = [
        entry(3, "x", age_days=100, earlier_days=600),
        entry(2, "y", age_days=9, unrecorded_days=691),
    ]
    result = forecast(part(weibull(3, scale), kept=kept), fleet=fleet)
    expected = 5 * np.diff(((700 + EDGES) / scale) ** 3)
    assert yearly(result) == pytest.approx(expected, rel=0.005)
    counts = stats.poisson(expected.sum())
    assert spread(result.failures) == pytest.approx(counts.ppf(SHARES), abs=1 + 0.1 * counts.std())


def test_a_rare_failure_of_one_old_part_among_many_is_not_missed():
    fleet = [entry(20_000, "new"), entry(1, "old", age_days=20_000)]
    result = forecast(part(weibull(8, 60_000)), fleet=fleet, years=1)
    expected = (20_365 / 60_000) ** 8 - (1 / 3) ** 8
    assert result.failures.mean == pytest.approx(expected, rel=0.005)
    assert result.turbines_at_risk[0].id == "old"


def test_an_uncertain_shape_is_averaged_over():
    life = uncertain(
        weibull(2, 800), shape=(1.4, 2.8), alternatives=[{"probability": 1, "age_kept": 1}]
    )
    shapes = stats.lognorm(math.log(2) / 3.919928, scale=math.sqrt(1.4 * 2.8))
    cumulative = [shapes.expect(lambda k, t=t: (t / 800) ** k, ub=12) for t in 500 + EDGES]
    result = forecast(part(life), fleet=[entry(4, age_days=500)])
    assert yearly(result) == pytest.approx(4 * np.diff(cumulative), rel=0.005)


def test_coupled_components_take_a_share_of_the_others_hazard():
    result = forecast(part(weibull(2, 900), kept=1, coupling=0.4), part(lognormal(700, 0.5), "b"))
    own, other = (1095 / 900) ** 2, -stats.lognorm(0.5, scale=700).logsf(1095)
    assert result.components[0].failures.mean == pytest.approx(10 * (own + 0.4 * other), rel=1e-3)


def plain_future(draw, service_days):
    """A turbine in calendar time, failure by failure: its yearly failures and discounted cost."""

    def run(scale, age):
        return scale * ((age / scale) ** 2.5 + draw.expovariate(1)) ** 0.4 - age

    failed = 0
    while failed < 1100:  # 900 days unrecorded, and then 200 with no failure
        failed = failed + run(500, 0.3 * failed) if failed < 900 else run(500, 0)
    since, left = [1100, 150], [failed - 1100, run(400, 150)]
    day, service, counts, cost = 0, service_days, [0, 0, 0], 0
    while True:
        step = min(*left, max(service - day, 0))
        day += step
        if day >= 1095:
            return [*counts, cost]
        since, left = [each + step for each in since], [each - step for each in left]
        if min(left) > 0:
            cost += 350 * 1.1 ** (-day / 365)
            since[0], left[0], service, day = 0, run(500, 0), service + service_days, day + 0.5
        else:
            which = left.index(min(left))
            counts[int(day / 365)] += 1
            cost += 1200 * 1.1 ** (-day / 365)
            left[which], day = run(400, 0) if which else run(500, 0.3 * since[0]), day + 2


@pytest.mark.parametrize("service_days", [math.inf, 400])
def test_matches_a_plain_simulation(service_days):
    draw = random.Random(3)
    futures = np.array([plain_future(draw, service_days) for _ in range(12_000)])
    ages = [{"name": "a", "age_days": 200, "unrecorded_days": 900}, {"name": "b", "age_days": 150}]
    result = forecast(
        part(weibull(2.5, 500), kept=0.3, hours=48, preventive=work(300, 12)),
        part(weibull(2.5, 400), "b", hours=48),
        fleet=[{"id": "all", "count": 4, "components": ages}],
        day_cost=100,
        discount_rate=0.1,
        service=None if service_days == math.inf else {"every_days": service_days},
    )
    means = [*yearly(result), result.present_value.mean]
    assert means == pytest.approx(4 * futures.mean(axis=0), rel=0.012)
    fleets = futures[:, -1].reshape(-1, 4).sum(axis=1)
    assert spread(result.present_value) == pytest.approx(np.quantile(fleets, SHARES), rel=0.015)
    assert result.service_cost == (0 if service_days == math.inf else 4 * 2 * 350)


def test_parts_age_only_while_the_turbine_runs():
    result = forecast(
        part(exponential(10), hours=24 * 7.3), part(exponential(1), "b", critical=False)
    )
    assert result.operating_share == pytest.approx(1 / 1.2, rel=0.002)
    assert result.components[1].failures.mean == pytest.approx(30 / 1.2, rel=0.002)


def test_a_part_cannot_fail_faster_than_it_is_repaired():
    result = forecast(part(weibull(6, 50), kept=1, hours=24, critical=False), fleet=[entry(1)])
    assert yearly(result)[-1] == pytest.approx(365)


def test_a_mean_that_rests_on_extremes_is_flagged():
    doubt = {"shape": (0.8, 6), "alternatives": [{"probability": 0.08, "age_kept": 1}]}
    result = forecast(part(uncertain(weibull(2, 500), **doubt)), years=10)
    assert "mean_rests_on_extremes" in codes(result)
