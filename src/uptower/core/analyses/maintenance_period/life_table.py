"""Drawing lives by table look-up, at one cost whatever the number of Weibull terms.

A draw is a signed 64-bit integer held as a float: its sign picks the early or the late half of
the distribution, and its size over 2^64 is the probability beyond it in that tail. The float's
own exponent and leading digits name its cell, so cells shrink towards both tails, which stay as
accurate as the middle: the inverse CDF is off by under 3e-4 of the tail's probability for shapes
from 0.5 up, and by nothing on average within a cell.
"""

from collections.abc import Sequence

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.model.hazard import Hazard
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import inline_kernel
from uptower.core.numerics.randomness import random_bits

_OCTAVES = 64
_CELL_BITS = 5
_CELLS_PER_OCTAVE = 1 << _CELL_BITS
_CELLS_PER_HALF = _OCTAVES * _CELLS_PER_OCTAVE


class LifeTables:
    """The lives of some components at two Gauss points of every cell."""

    def __init__(self, hazards: Sequence[Hazard], context: Context) -> None:
        cell = np.arange(_CELLS_PER_HALF)[:, np.newaxis]
        # A float's exponent is stored plus 1023, which is minus 1 modulo 64.
        octave = (cell // _CELLS_PER_OCTAVE + 1) % _OCTAVES
        within = cell % _CELLS_PER_OCTAVE + 0.5 + np.array([-1, 1]) / np.sqrt(12)
        sizes = 2.0**octave * (1 + within / _CELLS_PER_OCTAVE)
        tails = sizes / 2.0**64
        cumulative_hazards = np.concatenate([-np.log1p(-tails), -np.log(tails)])

        self._draws = np.concatenate([sizes, -sizes])  # (cells, 2)
        self._lives_days = np.empty((len(hazards), *self._draws.shape))
        solved = context.map(lambda hazard: hazard.age_at(cumulative_hazards), hazards)
        for index, lives_days in enumerate(solved):
            context.progress(0.0)
            self._lives_days[index] = lives_days

    def lines(self, unit_days: float = 1.0, longest: float = np.inf) -> Floats:
        """By component and cell, flat: the intercept and slope of life against the draw."""
        lives = np.minimum(self._lives_days / unit_days, longest)
        slopes = (lives[..., 1] - lives[..., 0]) / (self._draws[:, 1] - self._draws[:, 0])
        return np.stack([lives[..., 0] - slopes * self._draws[:, 0], slopes], axis=-1).ravel()


@inline_kernel
def random_draw(key: np.uint64, counter: int) -> float:
    return np.float64(np.int64(random_bits(key, counter)) | 1)  # odd, so never 0


@inline_kernel
def line_of(component: int, draw: float) -> np.uint64:
    """Where the line of the draw's cell begins in `LifeTables.lines`."""
    bits = np.float64(draw).view(np.uint64)
    within_half = (bits >> np.uint64(52 - _CELL_BITS)) & np.uint64(_CELLS_PER_HALF - 1)
    half = np.uint64(2 * component) + (bits >> np.uint64(63))
    return np.uint64(2) * (half * np.uint64(_CELLS_PER_HALF) + within_half)


@inline_kernel
def life_of(lines: Floats, line: np.uint64, draw: float) -> float:
    life: float = lines[line] + lines[line + np.uint64(1)] * draw
    return life
