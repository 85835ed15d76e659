"""Grids that move and narrow until they hold a density, for many densities at once."""

from collections.abc import Callable

import numpy as np

from uptower.core.numerics.arrays import Floats, Integers

DROP = 8.0  # in log density: four standard deviations of a normal one
_MOST_ROUNDS = 16


def zoom(
    log_density: Callable[[Integers, Floats], Floats],
    low: Floats,
    high: Floats,
    points: int,
    limits: tuple[float, float],
) -> tuple[Floats, Floats]:
    """An even grid for each element of `low` and `high`, and the log density on it.

    `log_density` takes the numbers of some rows and their grids. A row is done when half of its
    points lie within DROP of the top, and its ends lie beyond that or at the `limits`. The last
    call for a row is on the grid that is returned.
    """
    grids, values = np.empty((low.size, points)), np.empty((low.size, points))
    rows, shares = np.arange(low.size), np.linspace(0, 1, points)
    for _ in range(_MOST_ROUNDS):
        low, high = low.clip(*limits), high.clip(*limits)
        grids[rows] = low[:, None] + (high - low)[:, None] * shares
        found = log_density(rows, grids[rows])
        values[rows] = found = np.where(np.isfinite(found), found, -np.inf)
        top = found.max(axis=1)
        inside = found >= top[:, None] - DROP
        first, last = inside.argmax(axis=1), points - 1 - inside[:, ::-1].argmax(axis=1)
        opens_down = (first == 0) & (low > limits[0])
        opens_up = (last == points - 1) & (high < limits[1])
        again = (opens_down | opens_up | (2 * (last - first + 1) < points)) & (top > -np.inf)
        if not again.any():
            break
        step = (high - low) / (points - 1)
        # The nearer the top is to an open end, the farther the density may reach beyond it.
        below = np.where(found.argmax(axis=1) == 0, 2 * points, points / 3)
        above = np.where(found.argmax(axis=1) == points - 1, 2 * points, points / 3)
        new_low = low + step * np.where(opens_down, -below, first - 1)
        new_high = low + step * np.where(opens_up, last + above, last + 1)
        rows, low, high = rows[again], new_low[again], new_high[again]
    return grids, values


def log_integrals(grids: Floats, values: Floats) -> Floats:
    """Of each row's density, by the trapezoid rule."""
    top = values.max(axis=1).clip(-1e300)
    return np.asarray(top + np.log(np.trapezoid(np.exp(values - top[:, None]), grids, axis=1)))
