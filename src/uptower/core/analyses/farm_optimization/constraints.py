"""What is measured of each replication, and the limits that a policy must keep to."""

from dataclasses import dataclass

import numpy as np

from uptower.core.numerics.arrays import Floats
from uptower.core.simulator.summary.outcomes import Outcomes

COST, AVAILABILITY, HORIZON_AVAILABILITY, MISSED_SHARE, HORIZON_MISSED_SHARE, MEASURES = range(6)
AVAILABILITIES = [AVAILABILITY, HORIZON_AVAILABILITY]
MISSED_SHARES = [MISSED_SHARE, HORIZON_MISSED_SHARE]
_WORSE = np.array([1.0, -1.0, -1.0, 1.0, 1.0])


def measures_of(outcomes: Outcomes) -> Floats:
    """(measures, independent samples). Those not named for the horizon are of the long run."""
    samples = np.array(
        [
            outcomes.long_run_cost,
            outcomes.long_run_availability,
            outcomes.time_availability,
            outcomes.long_run_missed_share,
            outcomes.missed_share,
        ]
    )
    return samples if samples.ndim == 2 else _independent(samples.mean(axis=-1))


def _independent(crossed: Floats) -> Floats:
    """Crossed replications share their luck in pairs, so each pair is one sample. The mean stays
    the same if an odd one is left over."""
    means, count = crossed.mean(axis=-1, keepdims=True), crossed.shape[-1]
    sums = np.add.reduceat(crossed - means, np.arange(0, count, 2), axis=-1)
    return np.asarray(means + sums * sums.shape[-1] / count)


@dataclass(frozen=True)
class Constraints:
    """They hold within the horizon and in the long run, so none is met by putting trouble off."""

    min_availability: float
    max_missed_share: float

    def shortfall(self, means: Floats) -> float:
        """By how much these mean measures break the constraints; 0 if they do not."""
        return float(
            max(self.min_availability - means[AVAILABILITIES].min(), 0.0)
            + max(means[MISSED_SHARES].max() - self.max_missed_share, 0.0)
        )

    def is_in_doubt(self, means: Floats, margins: Floats) -> bool:
        """Whether they would be broken at the worse end of the intervals."""
        return self.shortfall(_within_bounds(means + _WORSE * margins)) > 0

    def may_be_met(self, means: Floats, margins: Floats) -> bool:
        return self.shortfall(means - _WORSE * margins) == 0

    def are_met_within_horizon(self, means: Floats) -> bool:
        return bool(
            means[HORIZON_AVAILABILITY] >= self.min_availability
            and means[HORIZON_MISSED_SHARE] <= self.max_missed_share
        )


def _within_bounds(means: Floats) -> Floats:
    """Shares lie from 0 to 1, so a limit at either end is never in doubt."""
    return np.concatenate([means[:AVAILABILITY], means[AVAILABILITY:].clip(0, 1)])
