import numba
import numpy as np
import pytest
from scipy.stats import kstest

from uptower.core.analyses.maintenance_period.life_table import (
    LifeTables,
    life_of,
    line_of,
    random_draw,
)
from uptower.core.contract.context import Context
from uptower.core.model.hazard import Hazard

MIXED = Hazard.sum_of([Hazard.weibull(0.6, 900), Hazard.weibull(4, 300)], [0.1, 1])
HAZARDS = [Hazard.weibull(0.5, 10), Hazard.weibull(1, 365), Hazard.weibull(12, 2e4), MIXED]


@numba.njit
def look_up(lines, draws):
    return np.array([life_of(lines, line_of(0, draw), draw) for draw in draws])


@numba.njit
def random_draws(count):
    return np.array([random_draw(np.uint64(7), counter) for counter in range(count)])


@pytest.mark.parametrize("hazard", HAZARDS)
def test_both_tails_are_as_accurate_as_the_middle(hazard):
    lines = LifeTables([hazard], Context()).lines()
    tails = np.geomspace(2.0**-64, 0.5, 5001)
    early, late = look_up(lines, tails * 2.0**64), look_up(lines, -tails * 2.0**64)
    assert hazard.failure_probability(early) == pytest.approx(tails, rel=3e-4, abs=0)
    assert hazard.reliability(late) == pytest.approx(tails, rel=3e-4, abs=0)


@pytest.mark.parametrize("hazard", HAZARDS)
def test_draws_follow_the_distribution(hazard):
    lives = look_up(LifeTables([hazard], Context()).lines(), random_draws(400_000))
    assert kstest(lives, hazard.failure_probability).pvalue > 0.01
    assert abs(lives.mean() - hazard.mean_days) < 3 * lives.std() / np.sqrt(lives.size)
