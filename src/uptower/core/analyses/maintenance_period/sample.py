"""Independent replications of one period, their intervals, and when there are enough of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from uptower.core.analyses.maintenance_period.ledger import Ratio
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.estimate import Estimate, student_factor

# A Poisson count of 0 still allows a mean of 3.69, at 97.5 %.
_UNSEEN_EVENTS = 3.69
# Two starts have met when they differ by less than this many standard errors.
_AGREEMENT = 2.5


@dataclass(frozen=True, eq=False)
class Sample:
    totals: Floats  # (replications, columns), as `Ledger.totals` lays them out
    random_columns: Flags | None = None
    """Which columns are simulated counts. None if the totals are exact."""
    events: int = 0
    two_starts: bool = False
    """Whether the two halves of the replications set out from different states."""
    warm_up: float = 1.0
    """How much of the warm-up that such a start needs came before these totals."""

    def estimate(self, ratio: Ratio) -> Estimate:
        """The ratio of the sums, with its interval by the delta method."""
        value, influence = self._linearise(ratio)
        if self.random_columns is None:
            return Estimate.exact(value)
        deviations = self.totals @ influence
        standard_error = deviations.std(ddof=1) * np.sqrt(deviations.size)
        unseen = self._unseen(influence)
        half_width = np.hypot(student_factor(deviations.size) * standard_error, unseen)
        if not self.has_settled(ratio):
            half_width += self._half_gap_between_starts(deviations)
        return Estimate.around(value, half_width)

    def bounds(self, ratio: Ratio) -> Estimate:
        """As `estimate`, but the interval also holds any uncertainty of the lives."""
        return self.estimate(ratio)

    def by_draw(self, ratio: Ratio) -> Floats:
        return np.array([self._linearise(ratio)[0]])

    def per_day(self) -> Floats:
        """The expected value of each column, per operating day."""
        return np.asarray(self._sums / self._sums[-1])

    def share_resolved(self, ratio: Ratio, precision: float) -> float:
        """Of the work after which noise no longer blurs the differences between draws."""
        return 1.0

    def has_settled(self, ratio: Ratio) -> bool:
        """Whether the replications have forgotten where they set out from."""
        if not self.two_starts:
            return True
        value, influence = self._linearise(ratio)
        deviations = self.totals @ influence
        within_starts = np.sqrt(deviations.reshape(2, -1).var(axis=1, ddof=1).mean())
        standard_error = within_starts * np.sqrt(deviations.size)
        # The small constant keeps rounding errors from counting as a gap.
        tolerance = _AGREEMENT * standard_error + 1e-9 * value
        return self.warm_up >= 1 and bool(self._half_gap_between_starts(deviations) <= tolerance)

    @cached_property
    def _sums(self) -> Floats:
        return np.asarray(self.totals.sum(axis=0))

    def _linearise(self, ratio: Ratio) -> tuple[float, Floats]:
        """The ratio, and how much one more of each column would change it."""
        sums = self._sums
        denominator = ratio.denominator @ sums
        if denominator == 0:
            return 0.0, np.zeros_like(sums)
        value = float(ratio.numerator @ sums / denominator)
        return value, (ratio.numerator - value * ratio.denominator) / denominator

    def _unseen(self, influence: Floats) -> float:
        """An event too rare to have been seen adds no variance, yet it may happen."""
        return float(_UNSEEN_EVENTS * np.abs(influence[self.random_columns]).max())

    @staticmethod
    def _half_gap_between_starts(deviations: Floats) -> float:
        first, second = deviations.reshape(2, -1).sum(axis=1)
        return float(abs(first - second))


@dataclass(frozen=True)
class Goal:
    """When a simulation may end."""

    precisions: dict[Ratio, float]
    max_events: int
    resolves_draws: bool = True
    """Whether each draw's own figures are wanted, and not only their mean."""

    def share_reached(self, sample: Sample) -> float:
        """Roughly the share of the needed work that `sample` holds; 1 if it is enough."""
        share = min(sample.warm_up, 1.0)
        for ratio, precision in self.precisions.items():
            estimate = sample.estimate(ratio)
            half_width = estimate.high - estimate.mean
            if half_width > precision * estimate.mean:
                share = min(share, (precision * estimate.mean / half_width) ** 2)
            if not sample.has_settled(ratio):
                share = min(share, 0.7)
            if self.resolves_draws:
                share = min(share, sample.share_resolved(ratio, precision))
        return share


class PricingMethod(Protocol):
    """A way to get the figures of periods: exactly, or by simulating one schedule."""

    events: int
    """The stops simulated so far."""

    def samples(self, periods_days: Floats, goal: Goal, context: Context) -> list[Sample]:
        """One sample for each period. Every call draws fresh random numbers."""
