"""The time at which Brownian motion with drift first reaches a level."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx, ndtr

from uptower.core.numerics.arrays import Floats

LARGEST = 1e300  # days or levels past this are given as null


@dataclass(frozen=True)
class FirstPassage:
    """The first passage of Brownian motion, the level's logarithm, over a `distance`."""

    distance: float
    speed: float
    """Towards the limit, per day."""
    volatility: float

    @property
    def eventual_probability(self) -> float:
        if self.distance == 0 or self.speed > 0:
            return 1.0
        if self.volatility == 0:
            return 0.0
        return math.exp(2 * self.speed / self.volatility * self.distance / self.volatility)

    @property
    def mean_days(self) -> float | None:
        if self.distance == 0:
            return 0.0
        return self.distance / self.speed if self.speed * LARGEST > self.distance else None

    def probability(self, days: Floats) -> Floats:
        """The inverse Gaussian distribution function.

        Paths that arrive against the trend do so as if it were reversed, so that case only
        scales the other. The textbook's exp(2 v a / s^2) Phi(...) overflows for small noise,
        hence erfcx.
        """
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            spread = self.volatility * np.sqrt(days)
            travelled = abs(self.speed) * days
            ahead = (travelled - self.distance) / spread
            mirrored = (travelled + self.distance) / spread
            noisy = ndtr(ahead) + erfcx(mirrored / math.sqrt(2)) * np.exp(-(ahead**2) / 2) / 2
        arrived = np.where(spread > 0, noisy.clip(max=1), travelled >= self.distance)
        return self.eventual_probability * arrived

    def quantile_days(self, probability: float) -> float | None:
        if self.distance == 0 or self.volatility == 0:
            return self.mean_days
        if probability >= self.eventual_probability:
            return None
        early, late = np.array(1 / LARGEST), np.array(LARGEST)
        if self.probability(late) < probability:
            return None
        for _ in range(64):
            middle = np.sqrt(early) * np.sqrt(late)
            early, late = (
                (middle, late) if self.probability(middle) < probability else (early, middle)
            )
        return float(late)
