import numpy as np
import pytest
from scipy import stats

from tests.builders import (
    component,
    exponential,
    gamma,
    lognormal,
    ranges,
    turbine,
    uncertain,
    weibull,
    work,
)
from uptower.core.model.confidence import Confidence
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_draws import TurbineDraws


def turbine_of(*lives, **fields):
    parts = [component(f"c{index}", life, **fields) for index, life in enumerate(lives)]
    return Turbine.model_validate(turbine(*parts))


def draws_of(life, **fields):
    return TurbineDraws.of(turbine_of(life, **fields), 4096).lives[0]


def ends(values):
    return np.quantile(values, [0.025, 0.975])


@pytest.mark.parametrize(
    ("life", "field"),
    [
        (weibull(2, 900), "shape"),
        (exponential(1), "shape"),
        (gamma(2, 90), "shape"),
        (lognormal(900, 1), "sigma"),
    ],
)
def test_draws_have_the_ranges_given(life, field):
    by_mean = draws_of(uncertain(life, mean_days=(500, 2000), **{field: (0.5, 2)}))
    assert ends(by_mean.shapes) == pytest.approx([0.5, 2], rel=0.01)
    assert ends(by_mean.mean_days) == pytest.approx([500, 2000], rel=0.01)
    by_rate = draws_of(uncertain(life, rate_per_year=(0.1, 3), over_days=730, **{field: (0.5, 2)}))
    rates = by_rate.family.cumulative(np.array([730.0]))[:, 0] / 2
    assert ends(rates) == pytest.approx([0.1, 3], rel=0.02)
    assert abs(np.corrcoef(rates, by_rate.shapes)[0, 1]) < 0.01


def test_a_rate_from_a_count_of_failures_gets_its_gamma_distribution_back():
    counted = stats.gamma(3, scale=1 / 10)
    draws = draws_of(uncertain(exponential(0.3), rate_per_year=tuple(counted.ppf([0.025, 0.975]))))
    assert stats.kstest(365 / draws.mean_days, counted.cdf).statistic < 0.001


def test_an_alternative_has_its_share_of_the_draws_and_inherits_what_it_leaves_out():
    other = ranges(probability=0.25, age_kept=1, shape=(5, 5))
    life = uncertain(weibull(2, 900), mean_days=(800, 800), alternatives=[other])
    draws = draws_of(life, corrective=work(age_kept=0.1))
    assert (draws.age_kept == 1).mean() == 0.25
    assert draws.shapes == pytest.approx(np.where(draws.age_kept == 0.1, 2, 5))
    assert draws.mean_days == pytest.approx(800)


def test_the_most_influential_component_is_the_one_that_moves_the_figure():
    lives = [uncertain(weibull(2, 900), mean_days=(500, high)) for high in (600, 2000, 900)]
    draws = TurbineDraws.of(turbine_of(weibull(2, 10), *lives), 256)
    assert draws.most_influential(sum(1 / life.mean_days for life in draws.lives)) == "c2"
    assert draws.most_influential(np.ones(256)) is None


@pytest.mark.parametrize(
    ("life", "words"),
    [
        (uncertain(weibull(2, 9), shape=(3, 2)), "under low"),
        (uncertain(weibull(2, 9), shape=(1, 200)), "from 0.1 to 100"),
        (uncertain(lognormal(9, 1), shape=(1, 2)), "give a range of sigma"),
        (uncertain(gamma(2, 9), mean_days=(1, 2), rate_per_year=(1, 2)), "only one of"),
        (uncertain(gamma(2, 9), alternatives=[{"probability": 0.6}] * 2), "add up to 1.2"),
    ],
)
def test_ranges_that_make_no_sense_are_refused(life, words):
    with pytest.raises(ValueError, match=words):
        turbine_of(life)


def test_a_life_that_was_edited_without_its_uncertainty_gets_a_warning():
    lives = [uncertain(weibull(shape, 900), shape=(1.5, 3)) for shape in (2, 4)]
    (found,) = turbine_of(*lives).input_warnings((), "turbine")
    assert (found.code, found.pointer) == ("life_outside_uncertainty", "/turbine/components/1/life")


def test_doubtful_advice_says_that_the_records_cannot_tell():
    said = [Confidence.of(chance, "a service", "none", "pitch") for chance in (0.6, 0.9, 0.999)]
    assert [each.verdict for each in said] == ["cannot_tell", "likely", "clear"]
    assert ["records cannot tell" in each.summary for each in said] == [True, False, False]
