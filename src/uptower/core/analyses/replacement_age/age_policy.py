"""The long-run cost of replacing a part at failure or at a set age, and the cheapest age."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from uptower.core.model.hazard import Hazard
from uptower.core.numerics.arrays import Floats

# Ages are searched as multiples of the characteristic life, so the unit of time plays no part.
_YOUNGEST = 1e-12
# So few survive the last of these that no replacement there saves anything.
_HAZARDS_SEARCHED = np.geomspace(1e-6, 50.0, 60)


@dataclass(frozen=True)
class AgePolicy:
    hazard: Hazard
    failure_cost: float
    planned_cost: float

    @property
    def youngest_days(self) -> float:
        return _YOUNGEST * self.hazard.characteristic_days

    def cost_per_day(self, age_days: ArrayLike) -> Floats:
        failed = self.hazard.failure_probability(age_days)
        cycle_cost = self.failure_cost * failed + self.planned_cost * (1 - failed)
        return cycle_cost / self.hazard.mean_days_up_to(age_days)

    def best_age_days(self) -> float | None:
        """The cheapest age at which the cost stops falling; None if it never does."""
        if not self.hazard.has_memory or self.planned_cost >= self.failure_cost:
            return None
        ages_days = np.append(self.youngest_days, self.hazard.age_at(_HAZARDS_SEARCHED))
        log_ages = np.log(ages_days[ages_days >= self.youngest_days])
        is_rising = self._slope(log_ages) > 0
        minima = [self.youngest_days] if is_rising[0] else []
        for turn in np.flatnonzero(~is_rising[:-1] & is_rising[1:]):
            bracket = log_ages[turn], log_ages[turn + 1]
            root = brentq(lambda log_age: float(self._slope(log_age)), *bracket, xtol=1e-13)
            minima.append(math.exp(root))
        return min(minima, key=lambda age: float(self.cost_per_day(age)), default=None)

    def _slope(self, log_age_days: ArrayLike) -> Floats:
        """Has the sign of the cost's slope. It rises wherever the hazard rate does."""
        ages, hazard = np.exp(log_age_days), self.hazard
        wear = hazard.rate_per_day(ages) * hazard.mean_days_up_to(ages)
        cost_ratio = self.planned_cost / (self.failure_cost - self.planned_cost)
        return wear - hazard.failure_probability(ages) - cost_ratio
