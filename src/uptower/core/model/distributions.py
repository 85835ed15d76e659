"""The families of lives. Each has a shape, and a scale that stretches it in time.

Parameters may be arrays, which broadcast against the ages. So one call serves many draws of an
uncertain life.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_kernels import MAX_LOG_HAZARD
from uptower.core.numerics.arrays import Floats

# Beyond this hazard, a gamma life's reliability is too near underflow to take its logarithm.
_FAR_TAIL = 600.0


@dataclass(frozen=True)
class Family(ABC):
    shape: float | Floats
    scale_days: float | Floats

    shape_limits: ClassVar[tuple[float, float]]

    @abstractmethod
    def cumulative(self, age_days: Floats) -> Floats: ...

    @abstractmethod
    def rate_per_day(self, age_days: Floats) -> Floats: ...

    @abstractmethod
    def age_at(self, cumulative_hazard: Floats) -> Floats: ...

    @property
    @abstractmethod
    def mean_days(self) -> Floats: ...

    @abstractmethod
    def mean_days_up_to(self, age_days: Floats) -> Floats:
        """The integral of R from 0: the mean life of a part that is taken out at this age."""

    @property
    def has_memory(self) -> bool:
        return True

    @property
    def hazard(self) -> Hazard:
        """For parameters that are single numbers."""
        return Hazard.of(self)


class Weibull(Family):
    shape_limits = (0.1, 100.0)

    def cumulative(self, age_days: Floats) -> Floats:
        return _capped_power(age_days / self.scale_days, self.shape)

    def rate_per_day(self, age_days: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            relative = np.power(age_days / self.scale_days, self.shape - 1)
            return np.asarray(self.shape / self.scale_days * relative)

    def age_at(self, cumulative_hazard: Floats) -> Floats:
        return np.asarray(self.scale_days * _capped_power(cumulative_hazard, 1 / self.shape))

    @property
    def mean_days(self) -> Floats:
        return np.asarray(self.scale_days * special.gamma(1 + 1 / self.shape))

    def mean_days_up_to(self, age_days: Floats) -> Floats:
        hazard = self.cumulative(age_days)
        share = special.gammainc(1 / self.shape, hazard)
        return np.where(hazard < 1e-20, age_days, self.mean_days * share)

    @property
    def hazard(self) -> Hazard:
        return Hazard.weibull(float(self.shape), float(self.scale_days))


class Lognormal(Family):
    """The shape is sigma, and the scale is the median."""

    shape_limits = (0.01, 3.0)

    def cumulative(self, age_days: Floats) -> Floats:
        return np.asarray(0.0 - special.log_ndtr(-self._score(age_days)))

    def rate_per_day(self, age_days: Floats) -> Floats:
        by_score = math.sqrt(2 / math.pi) / special.erfcx(self._score(age_days) / math.sqrt(2))
        return np.asarray(by_score / (self.shape * np.where(age_days > 0, age_days, 1.0)))

    def age_at(self, cumulative_hazard: Floats) -> Floats:
        log_ratio = -self.shape * special.ndtri_exp(-cumulative_hazard)
        return np.asarray(self.scale_days * np.exp(np.minimum(log_ratio, MAX_LOG_HAZARD)))

    @property
    def mean_days(self) -> Floats:
        return np.asarray(self.scale_days * np.exp(self.shape**2 / 2))

    def mean_days_up_to(self, age_days: Floats) -> Floats:
        score = self._score(age_days)
        failed = self.mean_days * special.ndtr(score - self.shape)
        return np.asarray(failed + age_days * special.ndtr(-score))

    def _score(self, age_days: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(age_days / self.scale_days) / self.shape)


class Gamma(Family):
    shape_limits = (0.1, 1000.0)

    def cumulative(self, age_days: Floats) -> Floats:
        shapes, ages = np.broadcast_arrays(self.shape, age_days / self.scale_days)
        hazards, is_early = np.empty(ages.shape), ages < shapes
        is_late = ~is_early
        hazards[is_early] = -np.log1p(-special.gammainc(shapes[is_early], ages[is_early]))
        with np.errstate(divide="ignore"):
            hazards[is_late] = -np.log(special.gammaincc(shapes[is_late], ages[is_late]))
        if (is_far := hazards > _FAR_TAIL).any():
            shapes, ages = shapes[is_far], ages[is_far]
            hazards[is_far] = np.log(_far_gamma_rate(shapes, ages)) - _log_gamma_pdf(shapes, ages)
        return hazards

    def rate_per_day(self, age_days: Floats) -> Floats:
        shapes, ages = np.broadcast_arrays(self.shape, age_days / self.scale_days)
        hazards = self.cumulative(age_days)
        rates = np.asarray(np.exp(_log_gamma_pdf(shapes, ages) + np.minimum(hazards, _FAR_TAIL)))
        if (is_far := hazards > _FAR_TAIL).any():
            rates[is_far] = _far_gamma_rate(shapes[is_far], ages[is_far])
        return np.asarray(rates / self.scale_days)

    def age_at(self, cumulative_hazard: Floats) -> Floats:
        shapes, hazards = np.broadcast_arrays(self.shape, cumulative_hazard)
        ages, is_early = np.empty(hazards.shape), hazards < math.log(2)
        is_late = ~is_early
        ages[is_early] = special.gammaincinv(shapes[is_early], -np.expm1(-hazards[is_early]))
        surviving = np.exp(-np.minimum(hazards[is_late], _FAR_TAIL))
        ages[is_late] = special.gammainccinv(shapes[is_late], surviving)
        if (is_far := hazards > _FAR_TAIL).any():
            unit, far = Gamma(shapes[is_far], 1.0), ages[is_far]
            for _ in range(6):  # Newton's steps, on what is nearly a straight line
                far += (hazards[is_far] - unit.cumulative(far)) / unit.rate_per_day(far)
            ages[is_far] = far
        return np.asarray(ages * self.scale_days)

    @property
    def mean_days(self) -> Floats:
        return np.asarray(self.shape * self.scale_days)

    def mean_days_up_to(self, age_days: Floats) -> Floats:
        ages = age_days / self.scale_days
        failed = self.mean_days * special.gammainc(self.shape + 1, ages)
        return np.asarray(failed + age_days * special.gammaincc(self.shape, ages))

    @property
    def hazard(self) -> Hazard:
        return Weibull(1.0, self.scale_days).hazard if self.shape == 1 else super().hazard


def _capped_power(base: Floats, exponent: float | Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.exp(np.minimum(exponent * np.log(base), MAX_LOG_HAZARD)))


def _log_gamma_pdf(shapes: Floats, ages: Floats) -> Floats:
    return np.asarray(special.xlogy(shapes - 1, ages) - ages - special.gammaln(shapes))


def _far_gamma_rate(shapes: Floats, ages: Floats) -> Floats:
    """At scale 1, by Legendre's continued fraction for the incomplete gamma function."""
    tail = np.zeros_like(ages)
    for depth in range(12, 0, -1):
        tail = depth * (depth - shapes) / (ages + 2 * depth + 1 - shapes - tail)
    return (ages + 1 - shapes - tail) / ages
