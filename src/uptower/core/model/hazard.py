"""A life described by its cumulative hazard: a sum of Weibull terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.numerics.arrays import Floats

# Nothing survives a hazard of e^600, and sums of such terms still fit in a float.
MAX_LOG_HAZARD = 600.0


@dataclass(frozen=True, eq=False)
class Hazard:
    """H(t) = sum over terms of exp(log_weight + shape * log t), with t in days.

    One term is a Weibull life. Correlation and series systems only add terms.
    """

    shapes: Floats  # (terms,), ascending
    log_weights: Floats  # (terms,)

    @classmethod
    def weibull(cls, shape: float, scale_days: float) -> Self:
        return cls(np.array([shape], dtype=float), np.array([-shape * np.log(scale_days)]))

    @classmethod
    def sum_of(cls, hazards: Sequence["Hazard"], factors: ArrayLike = 1.0) -> Self:
        """The weighted sum of `hazards`, with terms of one shape merged."""
        term_factors = np.repeat(
            np.broadcast_to(factors, len(hazards)), [hazard.shapes.size for hazard in hazards]
        )
        kept = term_factors > 0
        all_shapes = np.concatenate([hazard.shapes for hazard in hazards])[kept]
        all_log_weights = np.concatenate([hazard.log_weights for hazard in hazards])[kept]
        shapes, merged_into = np.unique(all_shapes, return_inverse=True)
        log_weights = np.full(shapes.size, -np.inf)
        np.logaddexp.at(log_weights, merged_into, all_log_weights + np.log(term_factors[kept]))
        return cls(shapes, log_weights)

    def cumulative(self, age_days: ArrayLike) -> Floats:
        return np.asarray(self.terms(age_days).sum(axis=-1))

    def rate_per_day(self, age_days: ArrayLike) -> Floats:
        """The hazard rate. It is infinite at age 0 when a shape is under 1."""
        ages = np.asarray(age_days, dtype=float)
        at_zero = np.inf if self.shapes.min() < 1 else np.exp(self.log_weights[self.shapes == 1])
        with np.errstate(invalid="ignore", over="ignore"):
            return np.asarray(
                np.where(ages > 0, self.terms(ages) @ self.shapes / ages, np.sum(at_zero))
            )

    def reliability(self, age_days: ArrayLike) -> Floats:
        return np.asarray(np.exp(-self.cumulative(age_days)))

    def failure_probability(self, age_days: ArrayLike) -> Floats:
        return -np.expm1(-self.cumulative(age_days))

    def age_at(self, cumulative_hazard: ArrayLike) -> Floats:
        """The age at which H reaches each of the given positive values."""
        target = np.log(cumulative_hazard).ravel()
        # (terms, 1): numpy sums over a short first axis several times as fast as over a short last.
        shapes, log_weights = self.shapes[:, np.newaxis], self.log_weights[:, np.newaxis]
        # log H is convex in log t, and no term reaches the target sooner than their sum does,
        # so Newton's steps from the earliest single term descend to the root without overshoot.
        log_age = ((target - log_weights) / shapes).min(axis=0)
        for _ in range(100):
            relative_terms = np.exp(log_weights + shapes * log_age - target)
            total = relative_terms.sum(axis=0)
            step = np.log(total) * total / (self.shapes @ relative_terms)
            log_age -= step
            if np.all(np.abs(step) < 1e-11):
                break
        return np.asarray(np.exp(log_age)).reshape(np.shape(cumulative_hazard))

    def quantile_days(self, probability: ArrayLike) -> Floats:
        """The age by which this share has failed."""
        return self.age_at(-np.log1p(-np.asarray(probability, dtype=float)))

    @cached_property
    def mean_days(self) -> float:
        ages, weights = self.quadrature(youngest_days=float(self.age_at(1.0)) * 1e-15)
        return float(weights @ self.reliability(ages))

    def quadrature(self, youngest_days: float) -> tuple[Floats, Floats]:
        """Ages and weights that integrate a multiple of R(t) from near zero to infinity.

        This is the trapezoid rule in log t, whose error falls like exp(-pi^2 / (shape * step))
        (Trefethen and Weideman 2014, SIAM Review 56).
        """
        step = 0.3 / max(self.shapes.max(), 1.0)
        oldest_days = float(self.age_at(120.0))
        ages = np.exp(np.arange(np.log(youngest_days), np.log(oldest_days) + step, step))
        return ages, step * ages

    def terms(self, age_days: ArrayLike) -> Floats:
        """Each term's part of the cumulative hazard, along a new last axis."""
        with np.errstate(divide="ignore"):
            log_ages = np.log(np.asarray(age_days, dtype=float))[..., np.newaxis]
        log_terms = np.minimum(self.log_weights + self.shapes * log_ages, MAX_LOG_HAZARD)
        return np.asarray(np.exp(log_terms))
