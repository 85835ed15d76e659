"""One drift and one volatility for all units together (Su, Eq. 4, for uneven times)."""

import math
from typing import Any

import numpy as np
from scipy.special import chdtri

from uptower.core.analyses.degradation_fit.result import DegradationBounds
from uptower.core.analyses.degradation_fit.runs import Steps
from uptower.core.model.degradation import DegradationModel
from uptower.core.numerics.estimate import student_factor


def pooled_figures(steps: Steps, model: DegradationModel) -> dict[str, Any]:
    """The result's own figures and their bounds, by field."""
    count, trend = steps.changes.size, steps.changes.sum() / steps.gaps_days.sum()
    residuals = (steps.changes - trend * steps.gaps_days) / np.sqrt(steps.gaps_days)
    variance = float((residuals**2).sum() / (count - 1))
    half_width = student_factor(count) * math.sqrt(variance / steps.gaps_days.sum())
    least_variance, most_variance = variance * (count - 1) / chdtri(count - 1, [0.025, 0.975])
    lift = 0.5 if model == "exponential" else 0.0
    drift = trend + lift * variance
    return {
        "drift_per_day": drift,
        # The two estimates are independent, so half-widths add in squares (Zou and Donner 2008).
        "drift_bounds_per_day": DegradationBounds(
            low=drift - math.hypot(half_width, lift * (variance - least_variance)),
            high=drift + math.hypot(half_width, lift * (most_variance - variance)),
        ),
        "volatility_per_sqrt_day": math.sqrt(variance),
        "volatility_bounds_per_sqrt_day": DegradationBounds(
            low=least_variance**0.5, high=most_variance**0.5
        ),
        "trend_per_day": trend,
        "trend_bounds_per_day": DegradationBounds(low=trend - half_width, high=trend + half_width),
    }
