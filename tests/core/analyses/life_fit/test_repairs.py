"""Imperfect repairs, parts of unknown age, and failures as they recur."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import minimize

from benchmarks.calibration import alarm_rates
from benchmarks.simulated_fleets import TrueFleet, TruePart
from tests.core.analyses.life_fit.logs import day, event, fit
from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.sample import LifeSample


def run_of(shape, age_kept, turbines, years=6, unlogged_years=0, scale_days=900, seed=0):
    part = TruePart("pitch", shape, scale_days, age_kept, stop_hours=0)
    return TrueFleet((part,), turbines, years, unlogged_years).live(np.random.default_rng(seed))


def fit_run(run, reading=None, **fields):
    return LIFE_FIT.answer(run.request(**reading or {}) | fields, run.context())


def codes(result):
    return [each.code for each in result.warning_details]


def kijima_log_likelihood(run, shape, level, age_kept):
    """The cumulative hazard is level * (age / 1000)^shape."""
    total = 0.0
    for turbine in range(run.fleet.turbines):
        days = [0.0, *run.start_days[run.turbine == turbine], 365.0 * run.fleet.logged_years]
        for number in range(1, len(days)):
            start = age_kept * days[number - 1] / 1000
            end = start + (days[number] - days[number - 1]) / 1000
            total = total - level * (end**shape - start**shape)
            if number < len(days) - 1:
                total = total + np.log(level * shape * end ** (shape - 1) / 1000)
    return total


def test_imperfect_repair_matches_a_plain_search_and_goes_into_the_draft():
    run = run_of(2.5, 0.4, turbines=20)
    best = minimize(
        lambda x: -kijima_log_likelihood(run, *x), [2, 1, 0.5], bounds=[(1, 5), (0.1, 9), (0, 1)]
    )
    shape, level, age_kept = best.x
    result = fit_run(run)
    (group,), (draft,) = result.groups, result.draft_turbine.components
    found = group.imperfect_repair
    assert [found.shape.value, found.scale_days.value, found.age_kept.value] == pytest.approx(
        [shape, 1000 * level ** (-1 / shape), age_kept], rel=1e-3
    )
    assert found.log_likelihood == pytest.approx(-best.fun, rel=1e-6)
    assert found.age_kept.low < 0.4 < found.age_kept.high
    assert group.weibull.shape.high < 2  # taken as renewing, the wear is hidden
    assert draft.corrective.age_kept == pytest.approx(age_kept, abs=0.1)
    own = draft.life.shape, (1000 / draft.life.scale_days) ** draft.life.shape
    assert kijima_log_likelihood(run, *own, draft.corrective.age_kept) > -best.fun - 0.1
    assert not draft.life.contradicts_uncertainty
    assert "imperfect_repair" in codes(result)


def test_the_doubt_about_repairs_is_that_of_a_plain_grid():
    run = run_of(2, 0.3, turbines=6, years=5, seed=2)
    kept = np.concatenate([[0], (np.arange(40) + 0.5) / 40, [1]])
    shapes, levels = np.geomspace(0.3, 9, 60)[:, None], np.geomspace(0.02, 20, 80)
    logs = kijima_log_likelihood(run, shapes, levels, kept[:, None, None])
    expected = logs - kijima_log_likelihood(run, shapes, 2 * levels, kept[:, None, None])
    expected += run.part.size * math.log(2)
    weights = np.exp(logs - logs.max()) * np.sqrt(expected)
    weights *= stats.norm(math.log(2) / 2, math.log(5 / 0.4) / 3.92).pdf(np.log(shapes))
    weights *= np.array([0.5, *[0.35 / 40] * 40, 0.15])[:, None, None]
    (group,) = fit_run(run).groups
    weights /= weights.sum()

    form, by_kept = group.life.uncertainty, weights.sum(axis=(1, 2))
    assert 0.1 < by_kept[0] < 0.9
    assert group.age_kept == 0
    assert group.posterior.chance_of_renewal == pytest.approx(by_kept[0], abs=0.01)
    assert 1 - sum(a.probability for a in form.alternatives) == pytest.approx(by_kept[0], abs=0.01)
    mean_kept = sum(each.probability * each.age_kept for each in form.alternatives)
    assert mean_kept == pytest.approx(by_kept @ kept, abs=0.02)
    wearing = weights[:, shapes[:, 0] > 1].sum()
    assert group.posterior.chance_of_wear_out == pytest.approx(wearing, abs=0.03)


def test_a_stated_kind_of_repair_leaves_no_doubt_and_stated_kinds_are_weighed():
    run = run_of(2.5, 1, turbines=10)
    (renewed,) = fit_run(run, priors=[{"age_kept": 0}]).groups
    assert (renewed.age_kept, renewed.life.uncertainty.alternatives) == (0, [])
    assert renewed.trend.direction == "rising"
    assert renewed.imperfect_repair.age_kept.low > 0.3
    (minimal,) = fit_run(run, priors=[{"age_kept": 1}]).groups
    assert (minimal.age_kept, minimal.trend.direction) == (1, "none")
    assert minimal.life.shape == pytest.approx(2.5, rel=0.15)
    either = {"alternatives": [{"probability": 0.1, "age_kept": 1}]}
    assert fit_run(run, priors=[either]).groups[0].life == minimal.life


@pytest.mark.parametrize(
    ("shape", "scale_days", "age_kept"),
    [(3, 900, 0), (2, 6000, 0), (0.7, 1500, 0), (2.5, 1500, 0.3), (2, 1500, 1), (3, 60, 0)],
)
def test_the_first_life_of_a_part_of_unknown_age_lasts_as_in_a_simulation(
    shape, scale_days, age_kept
):
    part, opens = TruePart("pitch", shape, scale_days, age_kept), 2000.0
    days = part.failure_days(np.random.default_rng(0), 40_000, opens)
    waits = np.where(days > opens, days, np.inf).min(axis=1) - opens

    def likelihood(wait, failed):
        columns = [opens + wait], [failed], [1], [opens]
        sample = LifeSample.of(*map(np.array, columns), unrecorded=np.array([True]))
        grid = GridLikelihood.of(sample, lambda: None)
        with np.errstate(all="ignore"):
            rows = grid.rows(np.array([float(age_kept)]), np.array([float(shape)]))
            return math.exp(grid(rows, np.log([[scale_days]]))[0].item())

    early, late = np.quantile(waits, [0.3, 0.8])
    assert [likelihood(early, False), likelihood(late, False)] == pytest.approx(
        [0.7, 0.2], abs=0.015
    )
    between = quad(likelihood, early, late, args=(True,), epsrel=1e-2)[0]
    assert between == pytest.approx(0.5, abs=0.02)


def test_an_old_fleet_gets_its_true_shape_unless_its_parts_are_called_original():
    run = run_of(3.2, 0, turbines=300, years=5, unlogged_years=8)
    result = fit_run(run)
    (group,) = result.groups
    for bounds in (group.weibull.shape, group.posterior.shape):
        assert 2.8 < bounds.low < 3.2 < bounds.high < 3.7
    assert group.failures == run.part.size
    assert "unknown_ages" in codes(result)
    mistaken = fit_run(run, {"original_parts": True})
    assert mistaken.groups[0].weibull.shape.high < 2.3
    assert "unknown_ages" not in codes(mistaken)


def test_rare_failures_of_an_old_fleet_keep_their_rate():
    """Leaving out the lives of unknown age would leave almost nothing."""
    run = run_of(1, 0, turbines=100, years=2, unlogged_years=6, scale_days=7300)
    (group,) = fit_run(run).groups
    rate = group.posterior.constant_rate_per_year
    assert [rate.low, rate.high] == pytest.approx(
        stats.gamma(run.part.size + 0.5).ppf([0.025, 0.975]) / 200, rel=0.01
    )


def test_the_drafted_fleet_has_the_ages_that_the_log_implies():
    log = [
        event("failed twice", 100, 110, category="Stop"),
        event("failed twice", 400, category="Stop"),
        event("swapped", 200, category="Stop"),
        event("swapped", 500, category="Swap"),
        event("swapped", 800, category="Stop"),
        event("swapped after failing", 700, category="Stop"),
        event("swapped after failing", 701, category="Swap"),
    ]
    turbines = [{"id": name} for name in dict.fromkeys(row["turbine"] for row in log)]
    turbines += [{"id": "quiet"}, {"id": "sold", "retired_at": day(50)}]
    reading = {"turbines": turbines, "renewal_categories": ["Swap"], "repeats_within_days": 2}

    def ages(**more):
        fleet = fit(log, commissioned_at=day(-300), **reading, **more).draft_fleet
        return {each.id: list(dict(each.components[0]).values())[1:] for each in fleet}

    assert ages() == {
        "failed twice": [600, 690, 0],
        "swapped": [200, 300, 0],
        "swapped after failing": [300, 0, 0],
        "quiet": [1000, 0, 300],
    }
    assert ages(original_parts=True)["quiet"] == [1300, 0, 0]


def test_the_mean_cumulative_function_is_nelsons_with_a_robust_variance():
    random = np.random.default_rng(0)
    born = {"A": -300, "B": -100, "C": 0, "D": 200, "E": 400}
    days = {
        t: random.choice(np.arange(max(b, 0) + 10, 1000, 10), 6, False) for t, b in born.items()
    }
    (group,) = fit(
        [event(turbine, int(each)) for turbine in days for each in days[turbine]],
        turbines=[{"id": t, "commissioned_at": day(b)} for t, b in born.items()],
    ).groups
    ages = np.unique([days[t] - b for t, b in born.items()])
    failed = np.array([np.isin(ages, days[t] - b) for t, b in born.items()])
    watched = np.array([(ages > -b) & (ages <= 1000 - b) for b in born.values()])
    steps = failed.sum(axis=0) / watched.sum(axis=0)
    variance = ((watched * (failed - steps) / watched.sum(axis=0)).cumsum(axis=1) ** 2).sum(axis=0)
    factor = np.exp(stats.t(4).ppf(0.975) * np.sqrt(variance * 5 / 4) / steps.cumsum())
    curve = group.mean_cumulative
    assert curve.ages_days == pytest.approx(ages)
    assert curve.failures == pytest.approx(steps.cumsum())
    assert curve.high == pytest.approx(steps.cumsum() * factor)


def test_a_young_fleet_that_wears_out_and_is_renewed_seldom_shows_a_trend():
    fits = [fit_run(run_of(3.2, 0, turbines=50, years=5, seed=seed)) for seed in range(40)]
    trends, rejections = alarm_rates(fits)
    assert trends <= 0.125
    assert rejections <= 0.05
