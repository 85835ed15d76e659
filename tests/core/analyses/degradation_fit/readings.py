"""Simulated units."""

import numpy as np

from uptower.core.analyses.degradation_fit.analysis import DEGRADATION_FIT


def paths(random, times, drifts, volatility):
    """Brownian motion from 0, as (units, times)."""
    gaps = np.diff(times)
    changes = random.normal(np.outer(drifts, gaps), volatility * np.sqrt(gaps))
    return np.pad(changes.cumsum(axis=1), ((0, 0), (1, 0)))


def fit_levels(times, levels, **fields):
    days = np.asarray(times, dtype=float).tolist()
    series = [{"times_days": days, "values": row} for row in np.array(levels, float).tolist()]
    return DEGRADATION_FIT.answer({"series": series, **fields})
