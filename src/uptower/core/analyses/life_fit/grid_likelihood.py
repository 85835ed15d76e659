"""The likelihood of a sample under many lives of any family, and under any kind of repair."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Self

import numpy as np

from uptower.core.analyses.life_fit.binning import binned
from uptower.core.analyses.life_fit.families import WEIBULL, FittedFamily
from uptower.core.analyses.life_fit.first_lives import FirstLives
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.trial_lives import trial_lives
from uptower.core.numerics.arrays import Floats

MOST_LIVES = 1_000
MOST_FIRST_LIVES = 60

_CELLS_PER_BLOCK = 100_000  # small enough to stay in the processor's cache
_LEAST_AGE = 1e-100


class GridLikelihood:
    """Each row of a grid has its `age_kept`, its shape, and several log scales in days."""

    def __init__(
        self,
        family: FittedFamily,
        known: LifeSample,
        first: LifeSample,
        check_cancelled: Callable[[], None],
    ) -> None:
        self.family, self._check_cancelled = family, check_cancelled
        self._known_days, self._first_days = known, first
        self.failures = known.failures + first.failures
        # In this unit no age is over 1, so no power of one overflows.
        oldest = np.append(known.age_days + known.earlier_days, first.age_days)
        self._unit_days = float(oldest.max())
        self._log_unit = math.log(self._unit_days)
        self._known, self._first = self._in_units(known), self._in_units(first)
        watched = sum(each.count @ (each.age_days - each.entry_days) for each in self._samples)
        self._usual_gap = max(float(watched) / (self.failures + 0.5), _LEAST_AGE)
        self._first_lives = FirstLives(self._first, self._usual_gap) if first.units else None
        self._exact = self._known.rows(self._known.failed & ~self._known.found_later)
        self._found = self._known.rows(self._known.found_later)

    @classmethod
    def of(cls, sample: LifeSample, check_cancelled: Callable[[], None]) -> Self:
        """For Weibull lives."""
        first = binned(sample.rows(sample.unrecorded), MOST_FIRST_LIVES)
        return cls(WEIBULL, binned(sample.known, MOST_LIVES), first, check_cancelled)

    def under(self, family: FittedFamily, only_renewal: bool = False) -> Self:
        """With `only_renewal` it is quicker, and serves only an `age_kept` of 0."""
        known = self._known_days
        if only_renewal:
            known = replace(known, earlier_days=np.zeros(known.count.size))
            known = binned(known, MOST_LIVES)
        return type(self)(family, known, self._first_days, self._check_cancelled)

    @property
    def shows_repairs(self) -> bool:
        """Whether the kind of repair makes any difference to it."""
        return bool(self._known.earlier_days.any() or self._first.units)

    @property
    def least_felt_age_kept(self) -> float:
        """Well under this, what a repair leaves is small beside a life."""
        return min(self._usual_gap / 4, 0.25)

    def typical_age_days(self, kept: float) -> float:
        """The mean age at which lives ended, with failures counting most."""
        weights = np.concatenate([each.count * (each.failed + 1e-3) for each in self._samples])
        ages = self._rough_ages(np.array([kept]))[1][0]
        return max(self._unit_days * float(weights @ ages / weights.sum()), _LEAST_AGE)

    def rough_log_scales(self, kept: Floats, shapes: Floats, failures: Floats) -> Floats:
        """(rows, failures): about where a life would lead one to expect so many failures."""
        steepness = self.family.steepness(shapes)[:, None]
        start, end = self._rough_ages(kept)
        count = np.append(self._known.count, self._first.count)
        exposure = ((end**steepness - start**steepness) @ count).clip(1e-300)[:, None]
        # A Weibull scale is near the median life, and a gamma scale far from it.
        offset = 0.0 if self.family is WEIBULL else self._log_scale_over_median(shapes)
        return np.asarray(self._log_unit + offset + np.log(exposure / failures) / steepness)

    def __call__(self, kept: Floats, shapes: Floats, log_scales: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood with ages in days, and the failures that each life would expect."""
        values, expected = np.empty(log_scales.shape), np.empty(log_scales.shape)
        for_each_scale = self._first_lives.size if self._first_lives else 0
        for_each_scale += (self._found if self.family is WEIBULL else self._known).count.size
        cells = self._known.count.size + for_each_scale * log_scales.shape[1]
        size = max(_CELLS_PER_BLOCK // cells, 1)
        for first in range(0, kept.size, size):
            self._check_cancelled()
            rows = slice(first, first + size)
            values[rows], expected[rows] = self._block(kept[rows], shapes[rows], log_scales[rows])
        values -= (self._exact.failures + self._first.failures) * self._log_unit
        return np.where(np.isfinite(values), values, -np.inf), expected

    def _block(self, kept: Floats, shapes: Floats, log_scales: Floats) -> tuple[Floats, Floats]:
        lives = trial_lives(self.family.kind, shapes, log_scales - self._log_unit)
        known, exact, found, share = self._known, self._exact, self._found, kept[:, None]
        left = share * known.earlier_days
        expected = lives.total_accrued(
            left + known.entry_days, left + known.working_days, known.count
        )
        ages = share * exact.earlier_days + exact.age_days
        values = lives.total_log_rate(ages.clip(_LEAST_AGE), exact.count) - expected
        if found.units:
            left = share * found.earlier_days
            hazards = lives.accrued(left + found.working_days, left + found.age_days)
            chances = -np.expm1(-hazards)
            values += np.log(chances.clip(1e-300)) @ found.count
            expected += chances @ found.count
        if self._first_lives:
            first_values, first_expected = self._first_lives.terms(lives, kept)
            values += first_values
            expected += first_expected
        return values, expected

    @property
    def _samples(self) -> tuple[LifeSample, LifeSample]:
        return self._known, self._first

    def _rough_ages(self, kept: Floats) -> tuple[Floats, Floats]:
        """Where each life began and ended, with a guess at the age of parts already in place."""
        known, first, share = self._known, self._first, kept[:, None]
        own_age = np.minimum(first.entry_days, self._usual_gap / 2)
        start = np.column_stack(
            [
                known.entry_days + share * known.earlier_days,
                own_age + share * (first.entry_days - own_age),
            ]
        )
        return start, start + np.concatenate([s.age_days - s.entry_days for s in self._samples])

    def _log_scale_over_median(self, shapes: Floats) -> Floats:
        medians = self.family.kind(shapes, 1.0).age_at(np.full(shapes.size, math.log(2)))
        return np.asarray(-np.log(medians)[:, None])

    def _in_units(self, sample: LifeSample) -> LifeSample:
        return replace(
            sample,
            entry_days=sample.entry_days / self._unit_days,
            working_days=sample.working_days / self._unit_days,
            age_days=sample.age_days / self._unit_days,
            earlier_days=sample.earlier_days / self._unit_days,
        )
