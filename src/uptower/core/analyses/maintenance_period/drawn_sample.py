"""One period's totals under each draw of uncertain lives."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from uptower.core.analyses.maintenance_period.ledger import Ratio
from uptower.core.analyses.maintenance_period.sample import Sample
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.estimate import Estimate, student_factor

# Noise of this share of the spread between draws widens an interval by 3 %.
_NOISE_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class DrawnSample(Sample):
    """The rows go round the draws: once if they are exact, and twice if simulated."""

    draws: int = 1
    _values: dict[Ratio, Floats] = field(default_factory=dict)

    def estimate(self, ratio: Ratio) -> Estimate:
        """The mean over the draws, with the simulation's noise alone."""
        mean = float(self.by_draw(ratio).mean())
        if self.random_columns is None:
            return Estimate.exact(mean)
        standard_error = np.linalg.norm(self.errors(ratio)) / self.draws
        half_width = student_factor(self.draws) * standard_error
        return Estimate.around(mean, np.hypot(half_width, self._unseen(self._linearise(ratio)[1])))

    def bounds(self, ratio: Ratio) -> Estimate:
        noise = self.estimate(ratio)
        return Estimate.over_draws(self.by_draw(ratio), noise.high - noise.mean)

    def by_draw(self, ratio: Ratio) -> Floats:
        if ratio not in self._values:
            totals = self._by_draw
            self._values[ratio] = _quotients(totals @ ratio.numerator, totals @ ratio.denominator)
        return self._values[ratio]

    def errors(self, ratio: Ratio) -> Floats:
        """(draws,): half the gap between each draw's two replications, which is as large as the
        error of their mean."""
        if self.random_columns is None:
            return np.zeros(self.draws)
        gaps = self.totals[: self.draws] - self.totals[self.draws :]
        excess = gaps @ ratio.numerator - self.by_draw(ratio) * (gaps @ ratio.denominator)
        return _quotients(excess, self._by_draw @ ratio.denominator)

    def per_day(self) -> Floats:
        return _quotients(np.full(self.draws, 1 / self.draws), self._by_draw[:, -1]) @ self._by_draw

    def share_resolved(self, ratio: Ratio, precision: float) -> float:
        # By quartiles, since a few extreme draws would swamp the variances.
        lower, median, upper = np.quantile(self.by_draw(ratio), [0.25, 0.5, 0.75])
        noise = 2 * np.median(np.abs(self.errors(ratio)))
        allowed = max(_NOISE_SHARE * (upper - lower), precision * median)
        return float((allowed / noise) ** 2) if noise > allowed else 1.0

    @cached_property
    def _by_draw(self) -> Floats:
        if len(self.totals) == self.draws:
            return self.totals
        return np.asarray(self.totals.reshape(-1, self.draws, self.totals.shape[1]).sum(axis=0))


def sample_of(
    totals: Floats,
    draws: int,
    random_columns: Flags | None = None,
    events: int = 0,
    warm_up: float = 1.0,
) -> Sample:
    if draws == 1:
        return Sample(totals, random_columns, events, warm_up=warm_up)
    return DrawnSample(totals, random_columns, events, warm_up=warm_up, draws=draws)


def _quotients(numerators: Floats, denominators: Floats) -> Floats:
    """0 where there is nothing to divide by."""
    return np.asarray(numerators / np.where(denominators == 0, np.inf, denominators))
