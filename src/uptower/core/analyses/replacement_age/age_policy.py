"""The long-run cost of replacing a part at failure or at a set age, and the cheapest age."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from uptower.core.model.distributions import Family
from uptower.core.numerics.arrays import Floats

# Ages are searched as multiples of the characteristic life, so the unit of time plays no part.
_YOUNGEST = 1e-12
# So few survive the last of these that no replacement there saves anything.
_HAZARDS_SEARCHED = np.geomspace(1e-6, 50.0, 60)
_ROUNDING = 1e-13  # or the flat cost of a constant hazard would seem to rise and fall


def cost_per_day(
    life: Family, failure_cost: float, planned_cost: float, ages_days: Floats
) -> Floats:
    """Su, Eq. 20."""
    failed = -np.expm1(-life.cumulative(ages_days))
    cycle_cost = failure_cost * failed + planned_cost * (1 - failed)
    return cycle_cost / life.mean_days_up_to(ages_days)


@dataclass(frozen=True)
class AgePolicy:
    """For a known life that each repair renews."""

    life: Family
    failure_cost: float
    planned_cost: float

    @cached_property
    def youngest_days(self) -> float:
        return _YOUNGEST * float(self.life.age_at(np.array(1.0)))

    def cost_per_day(self, ages_days: Floats) -> Floats:
        return cost_per_day(self.life, self.failure_cost, self.planned_cost, ages_days)

    def best_age_days(self) -> float | None:
        """The cheapest age at which the cost stops falling; None if it never does."""
        if self.planned_cost >= self.failure_cost:
            return None
        ages_days = np.append(self.youngest_days, self.life.age_at(_HAZARDS_SEARCHED))
        log_ages = np.log(ages_days[ages_days >= self.youngest_days])
        is_rising = self._slope(log_ages) > 0
        minima = [self.youngest_days] if is_rising[0] else []
        for turn in np.flatnonzero(~is_rising[:-1] & is_rising[1:]):
            minima.append(math.exp(brentq(self._slope, *log_ages[turn : turn + 2], xtol=1e-13)))
        if len(minima) <= 1:
            return minima[0] if minima else None
        return minima[self.cost_per_day(np.array(minima)).argmin()]

    def _slope(self, log_age_days: Floats | float) -> Floats:
        """Has the sign of the cost's slope. It rises wherever the hazard rate does."""
        ages, life = np.exp(log_age_days), self.life
        wear = life.rate_per_day(ages) * life.mean_days_up_to(ages)
        cost_ratio = self.planned_cost / (self.failure_cost - self.planned_cost)
        return np.asarray(wear + np.expm1(-life.cumulative(ages)) - cost_ratio - _ROUNDING * wear)
