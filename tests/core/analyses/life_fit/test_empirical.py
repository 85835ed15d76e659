import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from scipy.stats import CensoredData, ecdf

from uptower.core.analyses.life_fit.empirical import MAX_POINTS, kaplan_meier, turnbull
from uptower.core.analyses.life_fit.sample import LifeSample


def sample(ages, failed, count=1, entry=0.0, seen=None):
    ages = np.array(ages, dtype=float)
    return LifeSample.of(
        ages,
        np.broadcast_to(failed, ages.shape).astype(bool),
        np.broadcast_to(count, ages.shape),
        np.broadcast_to(entry, ages.shape).astype(float),
        seen,
    )


def settled(data):
    return turnbull(data, check_cancelled=lambda: None)


def test_kaplan_meier_and_its_bounds_match_scipy():
    random = np.random.default_rng(1)
    ages = np.append(random.integers(1, 30, 60), 40)
    failed, count = (random.random(61) < 0.6) & (ages < 40), random.integers(1, 4, 61)
    steps = kaplan_meier(sample(ages, failed, count))
    theirs = ecdf(CensoredData.right_censored(ages.repeat(count), ~failed.repeat(count))).sf
    bounds = theirs.confidence_interval(method="log-log")
    assert steps.reliability == pytest.approx(theirs.evaluate(steps.age_days))
    assert steps.bounds[0] == pytest.approx(bounds.low.evaluate(steps.age_days))
    assert steps.bounds[1] == pytest.approx(bounds.high.evaluate(steps.age_days))


def test_a_unit_is_at_risk_only_after_it_enters():
    steps = kaplan_meier(sample([2, 5, 6, 9], [1, 1, 0, 0], entry=[0, 0, 2, 4]))
    assert steps.reliability == pytest.approx([1 / 2, 1 / 2 * 2 / 3])


def test_complete_data_are_plotted_at_the_middle_of_each_step():
    steps = kaplan_meier(sample([4, 1, 3, 2], True))
    assert steps.plotting_position == pytest.approx([1 / 8, 3 / 8, 5 / 8, 7 / 8])


def test_turnbull_is_kaplan_meier_where_every_age_is_exact():
    random = np.random.default_rng(2)
    entry = random.integers(0, 8, 80)
    data = sample(entry + random.integers(1, 20, 80), random.random(80) < 0.7, entry=entry)
    assert settled(data).age_days == pytest.approx(kaplan_meier(data).age_days)
    assert settled(data).reliability == pytest.approx(kaplan_meier(data).reliability)


def test_turnbull_is_isotonic_regression_where_each_unit_is_inspected_once():
    ages, failures = np.arange(1.0, 7), np.array([1, 4, 2, 6, 5, 9])
    counts = np.append(failures, 10 - failures)
    steps = settled(sample([*ages, *ages], [1] * 6 + [0] * 6, counts, seen=np.zeros(12)))
    assert steps.age_days.tolist() == [1, 2, 4, 6]
    pooled = isotonic_regression(failures / 10).x[[0, 1, 3, 5]]
    assert 1 - steps.reliability == pytest.approx(pooled, abs=1e-5)


@pytest.mark.parametrize("inspected", [False, True])
def test_large_data_are_thinned_and_still_follow_the_true_curve(inspected):
    random = np.random.default_rng(3)
    lives, entry = random.weibull(2, 50_000), random.uniform(-0.5, 0.5, 50_000).clip(0)
    lives, entry = lives[lives > entry], entry[lives > entry]
    if inspected:
        seen = (lives - random.uniform(0, 0.1, lives.size)).clip(0)
        steps = settled(sample(np.maximum(seen + 0.1, lives), True, entry=entry, seen=seen))
    else:
        steps = kaplan_meier(sample(lives, True, entry=entry))
    assert 50 < steps.age_days.size <= MAX_POINTS
    assert steps.reliability == pytest.approx(np.exp(-(steps.age_days**2)), abs=0.02)
