import math

import numpy as np
import pytest
from scipy.special import gammaln

from uptower.core.analyses.maintenance_period.renewal import RenewalFunction
from uptower.core.model.hazard import Hazard


def power_series(shape, ages):
    """The Weibull renewal function at scale 1, by the series of Smith and Leadbetter (1963)."""
    orders = np.arange(1, 61)
    moments = np.exp(gammaln(orders * shape + 1) - gammaln(orders + 1))
    coefficients = []
    for n, moment in enumerate(moments):
        coefficients.append(moment - sum(moments[j] * coefficients[n - 1 - j] for j in range(n)))
    signed = (-1.0) ** (orders - 1) * coefficients * np.exp(-gammaln(orders * shape + 1))
    return ages[:, None] ** (orders * shape) @ signed


@pytest.mark.parametrize(("shape", "tolerance"), [(0.3, 1e-4), (0.7, 1e-5), (1.5, 1e-6), (3, 1e-6)])
def test_matches_the_power_series(shape, tolerance):
    ages = np.array([1e-4, 0.01, 0.3, 1.0, 1.7])
    found = RenewalFunction(Hazard.weibull(shape, 500.0))(500.0 * ages)
    assert found == pytest.approx(power_series(shape, ages), rel=tolerance, abs=0)


def test_exponential_failures_come_at_their_rate_over_any_span():
    days = np.geomspace(1e-6, 1e9, 40)
    assert RenewalFunction(Hazard.weibull(1, 3.0))(days) == pytest.approx(days / 3, rel=2e-5, abs=0)


@pytest.mark.parametrize("shape", [0.7, 2, 6])
def test_approaches_the_asymptote(shape):
    mean = math.gamma(1 + 1 / shape)
    ages = np.array([60.0, 700.0, 1e5])
    asymptote = ages / mean + math.gamma(1 + 2 / shape) / (2 * mean**2) - 1
    assert RenewalFunction(Hazard.weibull(shape, 1.0))(ages) == pytest.approx(asymptote, rel=1e-5)


def test_a_nearly_certain_life_gives_a_staircase():
    found = RenewalFunction(Hazard.weibull(100, 1.0))(np.array([0.5, 1.5, 2.5, 7.5]))
    assert found == pytest.approx([0.5**100, 1, 2, 7], rel=1e-6, abs=0)
