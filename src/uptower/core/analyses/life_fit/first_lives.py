"""The likelihood of each turbine's first life in a window that opened after commissioning.

The part that was there when the window opened is the original, or dates from a failure that is on
no record. Its chance of lasting is summed over when that last failure was. Each time is weighted by
the expected failures then, which the renewal equation gives for the trial life itself. Under
Kijima's model I a repair at time s leaves the age `age_kept` * s, whatever came before, so the same
sum serves imperfect repair. The equation is solved by midpoints, after Xie (1989).
"""

import numpy as np

from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.trial_lives import Trials
from uptower.core.numerics.arrays import Floats

STEPS = 20  # of the renewal equation, up to the longest unrecorded time
CELLS = 12  # for the time of a turbine's last unrecorded failure

# Where all chances underflow, their ratio must still be tiny.
_LEAST_CHANCE, _LEAST_TOTAL = 1e-300, 1e-150


class FirstLives:
    def __init__(self, sample: LifeSample, usual_gap: float) -> None:
        """`usual_gap` is the time between failures. Cells are finest within it of the opening."""
        self._failed, self._count = sample.failed, sample.count
        self._watched = (sample.age_days - sample.entry_days)[:, None]
        opens, self._opening = np.unique(sample.entry_days, return_inverse=True)
        self._opens, reach = opens[:, None], usual_gap / 2
        shares = np.linspace(1, 0, CELLS + 1)
        edges = self._opens - reach * np.expm1(shares * np.log1p(self._opens / reach))
        # An original part is as one repaired at time 0, and comes first.
        self._repairs = np.column_stack([np.zeros(opens.size), (edges[:, 1:] + edges[:, :-1]) / 2])

        step = opens[-1] / STEPS
        covered = (edges[:, :, None] / step - np.arange(STEPS)).clip(0, 1)
        self._shares_of_steps = np.diff(covered, axis=1).reshape(-1, STEPS).T
        ends, starts = np.tril_indices(STEPS, 1, STEPS + 1)
        self._step_ends, self._step_repairs = (ends + 1) * step, (starts - 0.5).clip(0) * step
        self.size = ends.size + (opens.size + 2 * sample.count.size) * (CELLS + 1)

    def terms(self, lives: Trials, kept: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood, and the hazard that these lives ran through."""
        failures = self._failures_by_step(lives, kept) @ self._shares_of_steps
        weights = np.ones((*failures.shape[:2], *self._repairs.shape))
        weights[..., 1:] = failures.reshape(*weights.shape[:-1], CELLS)
        left = kept[:, None, None] * self._repairs
        at_opening = left + self._opens - self._repairs
        total = np.einsum("...i,...i", weights, _surviving(lives, left, at_opening))
        total = total.clip(_LEAST_TOTAL)[:, :, self._opening]

        at_end = at_opening[:, self._opening] + self._watched
        chances = _surviving(lives, left[:, self._opening], at_end)
        chances *= weights if self._opens.size == 1 else weights[:, :, self._opening]
        lasting = chances @ np.ones(CELLS + 1)
        likelihoods, ending = lasting.copy(), chances[:, :, self._failed]
        rates = lives.rate(at_end[:, self._failed].reshape(kept.size, -1)).reshape(ending.shape)
        likelihoods[:, :, self._failed] = np.einsum("...i,...i", ending, rates)
        return (
            np.log(likelihoods.clip(_LEAST_CHANCE) / total) @ self._count,
            np.log(total / lasting.clip(_LEAST_CHANCE)) @ self._count,
        )

    def _failures_by_step(self, lives: Trials, kept: Floats) -> Floats:
        """At the end of each step, the chances of all the times of the last repair add up to 1."""
        left = kept[:, None] * self._step_repairs
        surviving = _surviving(lives, left, left + self._step_ends - self._step_repairs)
        failures, first = np.ones((*surviving.shape[:2], STEPS + 1)), 0
        for step in range(1, STEPS + 1):
            older, latest = surviving[..., first : first + step], surviving[..., first + step]
            rest = 1 - np.einsum("...i,...i", failures[..., :step], older)
            failures[..., step] = np.maximum(rest, 0) / np.maximum(latest, 1e-100)
            first += step + 1
        return failures[..., 1:]


def _surviving(lives: Trials, start: Floats, end: Floats) -> Floats:
    hazards = lives.accrued(start.reshape(len(start), -1), end.reshape(len(end), -1))
    # The cap keeps the chances out of the subnormal numbers, which are very slow.
    np.negative(np.minimum(hazards, 690.0, out=hazards), out=hazards)
    return np.exp(hazards, out=hazards).reshape(*hazards.shape[:2], *end.shape[1:])
