"""Independent ways to get the figures that an uncertain life should give."""

import math

import numpy as np
from scipy import stats

from tests.builders import exponential, gamma, lognormal, uncertain, weibull

# A life of each family, from its mean in days.
FAMILIES = {
    "weibull": lambda mean: weibull(2.5, mean / math.gamma(1.4)),
    "lognormal": lambda mean: lognormal(mean / math.exp(0.125), 0.5),
    "gamma": lambda mean: gamma(4, mean / 4),
}


def in_scipy(life):
    if life["distribution"] == "lognormal":
        return stats.lognorm(life["sigma"], scale=life["median_days"])
    family = stats.gamma if life["distribution"] == "gamma" else stats.weibull_min
    return family(life["shape"], scale=life["scale_days"])


def expected_over(low, high, figure, points=7):
    """Of a figure of one parameter that is lognormal over a range, by Gauss and Hermite's rule."""
    scores, weights = np.polynomial.hermite_e.hermegauss(points)
    values = math.sqrt(low * high) * (high / low) ** (scores / (2 * 1.959964))
    return np.average([figure(value) for value in values.tolist()], axis=0, weights=weights)


def counted_life(failures, years):
    """An exponential life with the gamma distribution of its rate that such a count gives."""
    low, high = stats.gamma(failures, scale=1 / years).ppf([0.025, 0.975]).tolist()
    return uncertain(exponential(failures / years), rate_per_year=(low, high))


def ends(interval):
    return [interval.low, interval.high]


def codes(result):
    assert [each.message for each in result.warning_details] == result.warnings
    return [each.code for each in result.warning_details]
