"""What the steps do that their model does not allow.

A finding must be both beyond chance and large, since a million readings refute any model.
"""

import math

import numpy as np
from scipy.special import stdtrit

from uptower.core.analyses.degradation_fit.posterior import DriftPosterior

_BEND_CHANCE, _JUMP_CHANCE = 0.002, 1e-5  # of a false finding
_LEAST_BEND = 0.3  # the change of rate over a run, as a share of the rate
_LEAST_JUMP = 0.1  # as a share of the run's whole change


def misfit_of(posterior: DriftPosterior) -> str | None:
    """A clause that says what is wrong, or None."""
    freedom = posterior.freedom - posterior.runs.size
    if freedom < 1:
        return None
    return _jump(posterior, freedom) or _bend(posterior, freedom)


def zigzags(posterior: DriftPosterior) -> bool:
    """Whether the lag-1 correlation is three standard errors under zero, and not by rounding."""
    steps = posterior.steps
    excesses = steps.changes - posterior.trend * steps.gaps_days
    if np.abs(excesses).max() <= 1e-9 * np.abs(steps.changes).max():
        return False
    residuals = excesses / np.sqrt(steps.gaps_days)
    return bool(residuals[1:] @ residuals[:-1] < -3 * (residuals @ residuals) / residuals.size**0.5)


def _bend(posterior: DriftPosterior, freedom: int) -> str | None:
    """Regress each step's rate on its time within its run."""
    steps, places = posterior.steps, posterior.places
    centres = np.bincount(places, steps.middles_days * steps.gaps_days) / posterior.run_days
    times = steps.middles_days - centres[places]
    leverage = float(steps.gaps_days @ times**2)
    if leverage == 0:
        return None
    slope = float(posterior.excesses @ times) / leverage
    change_of_rate = abs(slope) * math.sqrt(12 * leverage / posterior.run_days.sum())
    rate = np.average(np.abs(posterior.run_trends), weights=posterior.run_days)
    explained = slope**2 * leverage
    if change_of_rate > _LEAST_BEND * rate and _is_rare(
        explained, posterior, freedom, _BEND_CHANCE
    ):
        return (
            f"the change {'speeds up' if slope * posterior.trend > 0 else 'slows down'} with time"
        )
    return None


def _jump(posterior: DriftPosterior, freedom: int) -> str | None:
    """Test the largest step against the scatter of the others, with Bonferroni's allowance."""
    gaps_days, days = posterior.steps.gaps_days, posterior.run_days[posterior.places]
    explained = posterior.excesses**2 / (gaps_days * np.maximum(1 - gaps_days / days, 1e-9))
    step = int(explained.argmax())
    whole = abs(posterior.run_trends[posterior.places[step]]) * days[step]
    is_rare = _is_rare(explained[step], posterior, freedom, _JUMP_CHANCE / explained.size)
    if is_rare and abs(posterior.excesses[step]) > _LEAST_JUMP * whole:
        return f"the level jumps around day {posterior.steps.middles_days[step]:g}"
    return None


def _is_rare(explained: float, posterior: DriftPosterior, freedom: int, chance: float) -> bool:
    """Student's test of one more parameter, which explains this much of the squares."""
    left = max(posterior.squares_within - explained, 0.0)
    return bool(explained * freedom > stdtrit(freedom, chance / 2) ** 2 * left)
