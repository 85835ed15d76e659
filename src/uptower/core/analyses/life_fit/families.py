"""The families that can be fitted, and the life that a shape and a scale stand for in each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.distributions import Family, Gamma, Lognormal, Weibull
from uptower.core.model.life import (
    ExponentialLife,
    GammaLife,
    Life,
    LognormalLife,
    WeibullLife,
)
from uptower.core.model.uncertainty import PlausibleRange
from uptower.core.numerics.arrays import Floats


@dataclass(frozen=True)
class FittedFamily:
    kind: type[Family]
    shape_field: str
    usual_shapes: PlausibleRange
    """The default prior."""
    steepness: Callable[[Floats], Floats]
    """Roughly the Weibull shape that a shape is like. It only tells searches where to start."""
    life: Callable[[float, float], Life]
    """From a shape and a scale in days."""


def constant_rate(scale_days: float) -> Life:
    return ExponentialLife(distribution="exponential", rate_per_year=DAYS_PER_YEAR / scale_days)


WEIBULL = FittedFamily(
    Weibull,
    "shape",
    PlausibleRange(low=0.4, high=5),
    lambda shapes: shapes,
    lambda shape, days: WeibullLife(distribution="weibull", shape=shape, scale_days=days),
)
LOGNORMAL = FittedFamily(
    Lognormal,
    "sigma",
    PlausibleRange(low=0.25, high=3),
    lambda sigmas: 1.2 / sigmas,
    lambda sigma, days: LognormalLife(distribution="lognormal", median_days=days, sigma=sigma),
)
GAMMA = FittedFamily(
    Gamma,
    "shape",
    PlausibleRange(low=0.25, high=20),
    lambda shapes: np.minimum(shapes, np.sqrt(shapes)),
    lambda shape, days: GammaLife(distribution="gamma", shape=shape, scale_days=days),
)


def family_of(distribution: str) -> FittedFamily:
    return {"lognormal": LOGNORMAL, "gamma": GAMMA}.get(distribution, WEIBULL)
