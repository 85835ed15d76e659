"""Telling the spread between lives from the luck within them.

With uncertain lives, a figure's true value is its mean over all luck, under the true lives. Two
neighbouring replications play both their lives with both their lucks. What a change of lives does
under one luck, times what it does under the other, has twice the variance between lives as its
mean. Luck that the lives share cancels, so a figure that they hardly touch gets almost none. This
is a two-way analysis of variance.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import erfcx

from uptower.core.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Crossing:
    """Sums over pairs of replications, for any number of figures."""

    pairs: int
    products: Floats
    contrasts: Floats
    """Squares of half the difference between the two effects of a change of lives."""
    luck: Floats
    """Of each pair, the variance that luck gives to the mean of a replication's two plays."""

    @classmethod
    def of(cls, samples: Floats) -> Self:
        """From (replications, 2, ...), which begin with an even replication."""
        pairs = len(samples) // 2
        even, odd = samples[0 : 2 * pairs : 2], samples[1 : 2 * pairs : 2]
        one, other = even[:, 0] - odd[:, 1], even[:, 1] - odd[:, 0]
        luck = ((even[:, 0] - even[:, 1]) ** 2 + (odd[:, 0] - odd[:, 1]) ** 2) / 8
        return cls(pairs, (one * other).sum(0), ((one - other) ** 2).sum(0) / 4, luck.sum(0))

    def __add__(self, other: Self) -> Self:
        return type(self)(
            self.pairs + other.pairs,
            self.products + other.products,
            self.contrasts + other.contrasts,
            self.luck + other.luck,
        )

    @property
    def luck_variance(self) -> Floats:
        return self.luck / max(self.pairs, 1)

    @property
    def share_of_lives(self) -> Floats:
        """How much of the variance of the replications' means is between lives."""
        pairs = max(self.pairs, 1)
        estimate, error = self.products / (2 * pairs), self.contrasts / pairs**1.5
        # Noise can hide a variance, so take its mean given the estimate and that it is positive.
        with np.errstate(all="ignore"):
            hidden = error * math.sqrt(2 / math.pi) / erfcx(-estimate / (error * math.sqrt(2)))
        between = np.maximum(estimate + np.where(error > 0, hidden, 0.0), 0.0)
        return np.asarray(between / np.maximum(between + self.luck_variance, 1e-300))
