import math

import numpy as np
import pytest
from scipy import stats

from uptower.core.model import hazard_kernels
from uptower.core.model.distributions import Gamma, Lognormal, Weibull
from uptower.core.model.hazard_tables import hazard_tables

PEERS = {Weibull: stats.weibull_min, Lognormal: stats.lognorm, Gamma: stats.gamma}
LIVES = [kind(shape, 700.0) for kind in PEERS for shape in (*kind.shape_limits, 0.6, 2.5)]
HAZARDS = np.geomspace(1e-15, 5000, 40)


@pytest.mark.parametrize("life", LIVES, ids=repr)
def test_a_family_agrees_with_scipy(life):
    peer, hazards = PEERS[type(life)](life.shape, scale=life.scale_days), HAZARDS[HAZARDS < 500]
    ages = life.age_at(hazards)
    assert -peer.logsf(ages) == pytest.approx(hazards, rel=1e-8, abs=0)
    rates = np.exp(peer.logpdf(ages) - peer.logsf(ages))
    assert life.rate_per_day(ages) == pytest.approx(rates, rel=1e-8, abs=0)
    assert [life.mean_days, life.hazard.mean_days] == pytest.approx([peer.mean()] * 2, rel=1e-7)
    assert life.hazard.reliability(0.0) == 1
    assert life.hazard.rate_per_day(0.0) in (0, math.inf)


@pytest.mark.parametrize("life", LIVES, ids=repr)
def test_the_inverse_and_the_form_for_kernels_hold_far_into_both_tails(life):
    ages = life.age_at(HAZARDS)
    assert life.cumulative(ages) == pytest.approx(HAZARDS, rel=1e-8, abs=0)
    tables = hazard_tables([life.hazard])
    tables = tables._make(each.view(np.recarray) for each in tables)
    tabled = [hazard_kernels.hazard_at(tables, tables.lives[0], age) for age in ages]
    assert tabled == pytest.approx(HAZARDS, rel=2e-5, abs=0)
    solved = [hazard_kernels.age_at(tables, tables.lives[0], hazard) for hazard in tabled]
    assert solved == pytest.approx(ages, rel=1e-8, abs=0)


def test_a_gamma_life_is_right_where_its_reliability_underflows():
    ages = np.array([650.0, 1e4, 1e9])
    life = Gamma(2.0, 1.0)
    assert life.cumulative(ages) == pytest.approx(ages - np.log1p(ages), rel=1e-13)
    assert life.rate_per_day(ages) == pytest.approx(ages / (1 + ages), rel=1e-13)
