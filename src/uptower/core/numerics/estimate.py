"""A figure with its uncertainty."""

from typing import Self

import numpy as np
from scipy.special import stdtrit

from uptower.core.contract.schema import Output
from uptower.core.numerics.arrays import Floats


class Estimate(Output):
    """A mean with its 95 % interval, in the unit of its field. Exact figures have no width."""

    mean: float
    """The best estimate."""
    low: float
    """Lower end of the 95 % interval for the true mean, given the simulation's noise and any
    `uncertainty` of the inputs."""
    high: float
    """Upper end of that interval."""

    @classmethod
    def exact(cls, value: float) -> Self:
        return cls(mean=value, low=value, high=value)

    @classmethod
    def around(
        cls, mean: float, half_width: float, least: float = 0.0, most: float = np.inf
    ) -> Self:
        """Cut to the values that are possible, like the two below."""
        low, mean, high = (min(max(mean + side * half_width, least), most) for side in (-1, 0, 1))
        return cls(mean=mean, low=low, high=high)

    @classmethod
    def of_mean(cls, samples: Floats, least: float = 0.0, most: float = np.inf) -> Self:
        return cls.around(float(samples.mean()), float(half_widths(samples)), least, most)

    @classmethod
    def over_draws(
        cls, values: Floats, noise: float = 0.0, least: float = 0.0, most: float = np.inf
    ) -> Self:
        """From a figure's value under each draw of the uncertain inputs. `noise` is the half width
        of any simulation error that the draws share."""
        mean = float(values.mean())
        low, high = np.quantile(values, [0.025, 0.975], method="hazen")
        # A rare extreme can pull the mean past a quantile.
        below, above = np.hypot(max(mean - low, 0.0), noise), np.hypot(max(high - mean, 0.0), noise)
        low, mean, high = (min(max(end, least), most) for end in (mean - below, mean, mean + above))
        return cls(mean=mean, low=low, high=high)

    @classmethod
    def of_ratio(
        cls, numerators: Floats, denominators: Floats, least: float = 0.0, most: float = np.inf
    ) -> Self:
        """The ratio of two means, by the delta method; 0 if there is nothing to divide by."""
        scale = float(denominators.mean())
        if scale < 1e-100:
            return cls.exact(0.0)
        ratio = numerators.mean() / scale
        return cls.of_mean(ratio + (numerators - ratio * denominators) / scale, least, most)


def half_widths(samples: Floats) -> Floats:
    """Of Student's interval for the mean of the independent samples along the last axis."""
    count = samples.shape[-1]
    return half_widths_from_squares(np.asarray(samples.var(axis=-1) * count), count)


def half_widths_from_squares(squares: Floats, count: int) -> Floats:
    """The same, from summed squares of deviations. One sample gives no width."""
    if count == 1:
        return np.zeros_like(squares)
    return student_factor(count) * np.sqrt(squares / (count * (count - 1)))


def student_factor(sample_size: int) -> float:
    """How many standard errors a 95 % interval reaches to each side."""
    return float(stdtrit(sample_size - 1, 0.975))
