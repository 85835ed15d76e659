"""Expected failures from new, against closed forms and a plain simulation."""

import numpy as np
import pytest
from scipy.special import gammainc

from uptower.core.model.distributions import Gamma, Lognormal, Weibull
from uptower.core.model.draw_tables import draw_tables, joined_tables
from uptower.core.model.expected_failures import ExpectedFailures
from uptower.core.model.hazard import Hazard
from uptower.core.model.life_draws import LifeDraws
from uptower.core.model.renewal_kernels import mean_lives

DAYS = np.array([30.0, 400.0, 1000.0, 2500.0, 7300.0])


def draws(kind, shapes, scales, kept):
    return LifeDraws(
        kind, *np.array(np.broadcast_arrays(np.atleast_1d(shapes), scales, kept), float)
    )


def plain_failures(hazard, kept, days, paths=40_000):
    """Kijima's model I as he states it: each repair adds a share of the last run to the age."""
    random, counts = np.random.default_rng(1), np.zeros(days.size)
    now, age = np.zeros((2, paths))
    while now.size:
        run = hazard.age_at(hazard.cumulative(age) + random.exponential(size=now.size)) - age
        now, age = now + run, age + kept * run
        counts += (now[:, np.newaxis] <= days).sum(axis=0)
        now, age = now[now < days[-1]], age[now < days[-1]]
    return counts / paths


@pytest.mark.parametrize(("shapes", "tolerance"), [(2.5, 1e-5), ([0.6, 1.3, 2.5, 9.0], 1e-3)])
def test_renewed_gamma_lives_match_their_series(shapes, tolerance):
    life = draws(Gamma, shapes, 200.0, 0.0)
    orders = np.arange(1, 200).reshape(-1, 1, 1)
    series = gammainc(orders * life.shapes[:, np.newaxis], DAYS / 200).sum(axis=0)
    assert ExpectedFailures.of(life)(DAYS) == pytest.approx(series, rel=tolerance, abs=0)


@pytest.mark.parametrize("kind", [Weibull, Lognormal, Gamma])
@pytest.mark.parametrize("kept", [1.0, 1 - 1e-9])
def test_minimal_repairs_give_the_cumulative_hazard(kind, kept):
    life = draws(kind, [0.7, 1.0, 2.9], [900.0, 300.0, 500.0], kept)
    found = ExpectedFailures.of(life)(DAYS)
    assert found == pytest.approx(life.family.cumulative(DAYS), rel=2e-3, abs=0)


@pytest.mark.parametrize(("kind", "shape"), [(Weibull, 0.6), (Weibull, 2.4), (Lognormal, 0.5)])
def test_partial_repairs_match_a_plain_simulation(kind, shape):
    life = draws(kind, [shape, 1.7], 900.0, 0.3)
    expected = plain_failures(life.hazards[0], 0.3, DAYS[2:])
    assert ExpectedFailures.of(life)(DAYS[2:])[0] == pytest.approx(expected, rel=0.015)


def test_coupled_lives_add_the_others_hazards():
    lives = [draws(Weibull, [0.8, 3.0], 900.0, [0.0, 0.4]), draws(Lognormal, 0.4, [2e3, 1e3], 0.0)]
    coupled, alone = ExpectedFailures.of_components(lives, np.array([0.3, 0.0]))
    for draw, kept in enumerate([0.0, 0.4]):
        hazard = Hazard.sum_of([life.hazards[draw] for life in lives], [1.0, 0.3])
        expected = plain_failures(hazard, kept, DAYS[2:4], paths=20_000)
        assert coupled(DAYS[2:4])[draw] == pytest.approx(expected, rel=0.015)
        assert coupled.mean_days[draw] == pytest.approx(hazard.mean_days, rel=1e-5)
    assert alone.mean_days == pytest.approx(lives[1].mean_days)


def test_a_part_left_alone_has_its_long_run_rate_only_if_repairs_renew_it():
    life = draws(Weibull, 2.0, 1000.0, [0.0, 1.0])
    rates = ExpectedFailures.of(life).unserviced_per_day(5000.0)
    assert rates == pytest.approx([1 / 886.227, 25 / 5000])


def test_joined_tables_keep_each_life():
    lives = [draws(kind, [0.5, 2.0], [10.0, 30.0], 0.0) for kind in (Gamma, Weibull, Lognormal)]
    tables = joined_tables([draw_tables([life]) for life in lives])
    expected = np.concatenate([life.mean_days for life in lives])
    assert mean_lives(tables, 0, 6) == pytest.approx(expected, rel=1e-5)
