"""Lives that are drawn for each replication, repairs that keep age, and lives of other families."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.builders import component, exponential, gamma, lognormal, uncertain, weibull, work
from tests.core.simulator.farms import agrees, farm, figures, placed, simulate
from uptower.core.simulator.summary.estimates import mean_of

INSTANT = work(1000, 0)


def yearly(low, high, name="a", **fields):
    """It fails between `low` and `high` times a year, which is lognormal."""
    life = uncertain(exponential(math.sqrt(low * high)), mean_days=(365 / high, 365 / low))
    return component(name, life, **{"corrective": INSTANT, **fields})


def bounds(estimate):
    return [estimate.low, estimate.high]


@pytest.mark.parametrize("size", [1, 20])
def test_intervals_bound_the_true_figure_however_much_luck_hides_it(size):
    """One turbine may well have no failure in its year, but the truth is from 2 to 8 a year."""
    result = figures(farm(yearly(2, 8), size=size), years=1, replications=1000)
    truth = np.array([2, 8]) * size
    assert bounds(result.total_cost_per_year) == pytest.approx(1000 * truth, rel=0.22)
    assert bounds(result.components[0].failures_per_year) == pytest.approx(truth, rel=0.22)
    assert bounds(result.turbines[0].failures_per_year) == pytest.approx([2, 8], rel=0.22)
    assert bounds(result.direct_cost_per_kw_year) == pytest.approx([2, 8], rel=0.22)
    mean = 4000 * size * math.exp((math.log(2) / 1.96) ** 2 / 2)
    assert result.total_cost_per_year.mean == pytest.approx(mean, rel=0.04)


def test_what_the_uncertain_life_does_not_touch_stays_as_narrow_as_with_known_lives():
    known = component("known", exponential(5), corrective=INSTANT)
    sure, unsure = (
        figures(farm(known, other), replications=100).components[0].failures_per_year
        for other in (component("a", exponential(4), corrective=INSTANT), yearly(1, 16))
    )
    assert bounds(unsure) == pytest.approx(bounds(sure), abs=0.01)


@pytest.mark.parametrize("luck", [0.1, 1, 5])
def test_intervals_hold_the_truth_19_times_in_20(luck):
    random, held = np.random.default_rng(1), 0
    for _ in range(400):
        lives, shared = random.lognormal(0, 0.5, (100, 1)), random.normal(0, luck, 100)
        lucks = np.column_stack([shared, shared[np.arange(100) ^ 1]])
        estimate = mean_of(lives + lucks + random.normal(0, luck / 3, (100, 2)), -np.inf)
        held += np.diff(stats.lognorm.cdf(bounds(estimate), 0.5))[0]
    assert 0.93 < held / 400 < 0.985


def test_a_life_is_shared_by_all_that_have_it_and_an_own_life_is_drawn_apart():
    site = farm(yearly(50, 200), size=4)
    together = figures(site, years=1, replications=256).total_cost_per_year
    assert bounds(together) == pytest.approx([200e3, 800e3], rel=0.1)
    site["turbines"] = [
        placed(n, components=[{"name": "a", "life": yearly(50, 200 + n)["life"]}]) for n in range(4)
    ]
    apart = figures(site, years=1, replications=256).total_cost_per_year
    assert apart.high - apart.low == pytest.approx((together.high - together.low) / 2, rel=0.2)


def test_policies_share_their_lives_and_the_advice_says_how_sure_it_is():
    """A spare that costs 100 a year saves the 24 that each failure loses in a day of waiting."""
    part = yearly(2.5, 10, "gear", corrective=work(0, 0, spare="gear"))
    spares = [{"name": "gear", "stock": 0, "lead_days": 1, "holding_cost_per_year": 100}]
    site = farm(yearly(1, 30, "other", corrective=work(0, 0)), part, spares=spares)
    result = simulate(site, {}, {"spares": [{"name": "gear", "stock": 1}]}, replications=256)
    saving = result.policies[1].difference_from_first.saving_per_year
    assert bounds(saving) == pytest.approx([24 * 2.5 - 100, 24 * 10 - 100], abs=15)
    assert result.ranking == ["P1", "P0"]
    chance = stats.norm.sf(math.log(100 / 24 / 5) / (math.log(2) / 1.96))
    assert result.confidence.chance_better == pytest.approx(chance, abs=0.05)
    assert result.confidence.verdict == "cannot_tell"
    assert result.confidence.most_uncertain_component == "gear"
    assert "cannot_tell" in [each.code for each in result.warning_details]
    assert simulate(farm(), {}, {}, replications=2).confidence is None


@pytest.mark.parametrize("replications", [1, 2, 3])
def test_very_few_replications_still_answer(replications):
    result = simulate(farm(yearly(1, 9)), {}, {}, years=1, replications=replications)
    assert (result.confidence is None) == (replications == 1)
    assert result.policies[1].difference_from_first.saving_per_year.high == 0


def kijima_failures(shape, scale_days, kept, days, paths=20_000):
    random, (time, age, failures) = np.random.default_rng(0), np.zeros((3, paths))
    while (time < days).any():
        hazard = (age / scale_days) ** shape + random.exponential(size=paths)
        gap = scale_days * hazard ** (1 / shape) - age
        time, age = time + gap, age + kept * gap
        failures += time < days
    return failures.mean()


@pytest.mark.parametrize("kept", [0.3, 1])
def test_a_repair_keeps_a_share_of_the_time_since_the_last_one(kept):
    part = component("a", weibull(2.5, 500), corrective=INSTANT | {"age_kept": kept})
    result = figures(farm(part, size=10)).components[0]
    assert agrees(result.failures_per_year, 2 * kijima_failures(2.5, 500, kept, 1825))
    assert result.replacements_per_year.mean == 0


def test_the_kind_of_repair_is_drawn_with_the_life():
    life = uncertain(weibull(2.5, 500), alternatives=[{"probability": 0.25, "age_kept": 1}])
    result = figures(farm(component("a", life, corrective=INSTANT), size=10), replications=128)
    renewed, patched = (2000 * kijima_failures(2.5, 500, kept, 1825) for kept in (0, 1))
    cost = result.total_cost_per_year
    assert cost.mean == pytest.approx(0.75 * renewed + 0.25 * patched, rel=0.02)
    assert bounds(cost) == pytest.approx([renewed, patched], rel=0.25)


def test_planned_work_renews_a_part_whose_repairs_do_not():
    part = component("a", weibull(3, 100), corrective=work(age_kept=1))
    result = figures(farm(part), {"thresholds": {}}, years=2).components[0]
    assert result.calls_per_year.mean == result.replacements_per_year.mean == 3  # every 106 days


@pytest.mark.parametrize(
    ("life", "twin"),
    [(lognormal(40, 0.6), stats.lognorm(0.6, scale=40)), (gamma(3, 15), stats.gamma(3, scale=15))],
)
def test_lognormal_and_gamma_lives_renew_at_their_own_rate(life, twin):
    result = figures(farm(component("a", life, corrective=INSTANT), size=10))
    renewals = 1825 / twin.mean() + (twin.var() / twin.mean() ** 2 - 1) / 2
    assert agrees(result.components[0].failures_per_year, 2 * renewals)


def test_an_uncertain_lognormal_life_is_drawn_too():
    life = uncertain(lognormal(10, 0.3), sigma=(0.2, 0.5), mean_days=(5, 20))
    result = figures(farm(component("a", life, corrective=INSTANT)), years=1, replications=128)
    assert bounds(result.total_cost_per_year) == pytest.approx([365e3 / 20, 365e3 / 5], rel=0.1)
