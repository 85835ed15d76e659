import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from tests.builders import component, exponential, turbine, uncertain, weibull, work
from tests.core.analyses.doubts import FAMILIES, codes, counted_life, ends, expected_over, in_scipy
from uptower.core.analyses.replacement_age.analysis import REPLACEMENT_AGE
from uptower.core.contract.errors import InputError

AGES = np.arange(1.0, 3000)


def part(life, name="a", planned_cost=1, **repair):
    return component(name, life, corrective=work(10, **repair), preventive=work(planned_cost))


def answer(*components, **fields):
    return REPLACEMENT_AGE.answer({"turbine": turbine(*components), **fields})


def plain_costs(life, planned_cost=1):
    """A year, at each of `AGES`."""
    surviving = in_scipy(life).sf(np.append(0, AGES))
    return 365 * (10 + (planned_cost - 10) * surviving[1:]) / cumulative_trapezoid(surviving)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_known_life_of_any_family_matches_plain_integration(family):
    costs = plain_costs(FAMILIES[family](1000))
    result = answer(part(FAMILIES[family](1000)))
    assert result.components[0].age_days == pytest.approx(AGES[costs.argmin()], abs=1)
    assert result.cost_per_year == pytest.approx(costs.min(), rel=1e-5)
    assert (result.cost_per_year_interval, result.confidence) == (None, None)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_age_has_the_least_expected_cost(family):
    life = FAMILIES[family]
    costs = expected_over(500, 2000, lambda mean: plain_costs(life(mean)), points=15)
    (found,) = answer(part(uncertain(life(1000), mean_days=(500, 2000)))).components
    assert found.age_days == pytest.approx(AGES[costs.argmin()], rel=0.01)
    assert found.cost_per_year == pytest.approx(costs.min(), rel=2e-3)
    extremes = [np.interp(found.age_days, AGES, plain_costs(life(mean))) for mean in (2000, 500)]
    assert ends(found.cost_per_year_interval) == pytest.approx(extremes, rel=5e-3)
    assert ends(found.run_to_failure_cost_per_year_interval) == pytest.approx([1.825, 7.3], 5e-3)


@pytest.mark.parametrize(("planned_cost", "decision"), [(2, "replace"), (5, "run_to_failure")])
def test_the_chance_is_that_of_a_shape_on_the_advice_s_side(planned_cost, decision):
    life = uncertain(weibull(1.5, 1000), shape=(0.75, 3), mean_days=(900, 900))
    result = answer(part(life, planned_cost=planned_cost))
    (found,) = result.components
    age = found.age_days or float(found.confidence.alternative.split()[3].replace(",", ""))

    def excess(shape):
        costs = plain_costs(weibull(shape, 900 / stats.weibull_min(shape).mean()), planned_cost)
        return np.interp(age, AGES, costs) - 3650 / 900

    pays = stats.lognorm(np.log(2) / 1.96, scale=1.5).sf(brentq(excess, 1, 6))
    assert found.decision == decision
    chance = pays if decision == "replace" else 1 - pays
    assert result.confidence.chance_better == pytest.approx(chance, abs=0.01)
    assert ("cannot_tell" in codes(result)) == (chance < 0.8)


def test_a_constant_rate_is_surely_run_to_failure():
    result = answer(part(counted_life(2, 10)))
    assert result.cost_per_year == pytest.approx(2, rel=0.01)
    assert (result.components[0].decision, result.confidence.chance_better) == ("run_to_failure", 1)


def test_the_doubt_that_costs_most_is_named_and_not_the_widest():
    vague, open_ = counted_life(1, 0.01), uncertain(weibull(2, 900), shape=(1, 4))
    result = answer(part(vague, "vague"), part(open_, "open"), part(weibull(3, 900), "known"))
    assert result.confidence.most_uncertain_component == "open"
    assert result.cost_per_year == pytest.approx(sum(c.cost_per_year for c in result.components))
    assert result.components[2].cost_per_year_interval is None


def test_minimal_repair_matches_barlow_and_hunter():
    result = answer(part(weibull(3, 1000), age_kept=1), turbine_life_days=5000)
    age = 1000 * (1 / 20) ** (1 / 3)
    assert result.components[0].age_days == pytest.approx(age, rel=1e-3)
    assert result.cost_per_year == pytest.approx(365 * 1.5 / age)
    assert result.run_to_failure_cost_per_year == pytest.approx(365 * 10 * 125 / 5000)
    assert (result.cost_per_year_interval, codes(result)) == (None, ["repairs_may_not_renew"])


def test_repairs_that_keep_some_age_match_a_simulation():
    (found,) = answer(part(weibull(2, 1000), planned_cost=8, age_kept=0.4)).components
    random, now, failures = np.random.default_rng(1), np.zeros(20_000), []
    while (now := now[now < 7300]).size:
        now = 0.6 * now + np.sqrt((0.4 * now) ** 2 + 1e6 * random.exponential(size=now.size))
        failures.append(now)
    counts = [np.sum(np.concatenate(failures) < days) / 20_000 for days in (found.age_days, 7300)]
    assert found.cost_per_year == pytest.approx(365 * (10 * counts[0] + 8) / found.age_days, 0.01)
    assert found.run_to_failure_cost_per_year == pytest.approx(10 * counts[1] / 20, rel=0.01)


def test_doubt_about_the_repair_is_doubt_about_the_advice():
    """With so dear a replacement, it pays only if repairs do not renew."""
    life = uncertain(weibull(2, 1000), alternatives=[{"probability": 0.5, "age_kept": 1}])
    result = answer(part(life, planned_cost=12))
    assert result.run_to_failure_cost_per_year == pytest.approx((3650 / 886.227 + 26.645) / 2)
    assert result.components[0].decision == "replace"
    assert result.confidence.chance_better == 0.5
    assert codes(result) == ["cannot_tell", "repairs_may_not_renew"]


def test_a_saving_that_unlikely_lives_set_has_a_warning_and_a_sound_median():
    result = answer(part(uncertain(weibull(2, 900), shape=(0.8, 5)), age_kept=1))
    age = result.components[0].age_days
    at_median_shape = 365 * (10 * 7300 / 900**2 - (10 * (age / 900) ** 2 + 1) / age)
    assert result.median_saving_per_year == pytest.approx(at_median_shape, rel=0.01)
    assert result.saving_per_year > 10 * at_median_shape
    assert "mean_rests_on_extremes" in codes(result)


@settings(max_examples=15)
@given(st.floats(0.1, 50), st.floats(1e-3, 1e6), st.floats(1, 1e3), st.floats(0, 20), st.booleans())
def test_no_age_on_the_curve_beats_the_decision(shape, mean, ratio, planned_cost, is_minimal):
    life = uncertain(weibull(shape, mean), shape=(shape, 2 * shape), mean_days=(mean, mean * ratio))
    (found,) = answer(part(life, planned_cost=planned_cost, age_kept=int(is_minimal))).components
    assert found.cost_per_year <= min(found.curve.cost_per_year) * (1 + 1e-3) + 1e-300


def test_only_the_work_that_is_priced_needs_a_cost():
    answer(component("a", exponential(1), repair={"hours": 3}))
    with pytest.raises(InputError, match="give 'a' a cost"):
        answer(component("a", exponential(1), preventive={"hours": 3}))
