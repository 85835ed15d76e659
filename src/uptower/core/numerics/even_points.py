"""Random points that cover the unit cube far more evenly than independent ones."""

from functools import lru_cache

import numpy as np

from uptower.core.numerics.arrays import Floats, Integers

_BITS = 30


def even_uniforms(count: int, dimensions: int, random: np.random.Generator) -> Floats:
    """(count, dimensions), strictly between 0 and 1: Sobol points under a random digital shift.

    They come in random order, so the rows of two calls pair up independently.
    """
    points = _sobol_points((count - 1).bit_length(), dimensions)[:count]
    shifted = points ^ random.integers(1 << _BITS, size=dimensions)
    return np.asarray((shifted[random.permutation(count)] + 0.5) / (1 << _BITS))


@lru_cache(maxsize=16)
def _sobol_points(power_of_two: int, dimensions: int) -> Integers:
    from scipy.stats import qmc  # half a second to import, which most jobs need not pay

    points = qmc.Sobol(dimensions, scramble=False, bits=_BITS).random_base2(power_of_two)
    return (points * (1 << _BITS)).astype(np.int64)
