"""The likelihood of a sample under many lives of any family, and under any kind of repair."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from uptower.core.analyses.life_fit.binning import binned
from uptower.core.analyses.life_fit.families import WEIBULL, FittedFamily
from uptower.core.analyses.life_fit.first_lives import FirstLives
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.trial_lives import TrialLives, Trials, TrialWeibulls
from uptower.core.numerics.arrays import Floats, Integers

MOST_LIVES = 1_000
MOST_FIRST_LIVES = 60

_CELLS_PER_BLOCK = 200_000  # small enough for the processor's cache, and to cancel between
_LEAST_AGE = 1e-100


@dataclass(frozen=True, eq=False)
class GridRows:
    """Each has its `age_kept` and its shape, with the two sums that a Weibull likelihood needs."""

    kept: Floats
    shapes: Floats
    exposure: Floats
    """The hazard that lives of known age ran through, under the like Weibull life of scale 1."""
    log_ages: Floats
    """Summed over the failures of known and exact age."""

    def __getitem__(self, rows: Integers | slice) -> "GridRows":
        return GridRows(
            self.kept[rows], self.shapes[rows], self.exposure[rows], self.log_ages[rows]
        )


class GridLikelihood:
    """A grid is some rows, and several log scales in days for each."""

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
        self._unit_days = float(
            np.append(known.age_days + known.earlier_days, first.age_days).max()
        )
        self._log_unit = math.log(self._unit_days)
        self._known, self._first = self._in_units(known), self._in_units(first)
        watched = sum(s.count @ (s.age_days - s.entry_days) for s in (self._known, self._first))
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
            known = binned(replace(known, earlier_days=np.zeros(known.count.size)), MOST_LIVES)
        return type(self)(family, known, self._first_days, self._check_cancelled)

    @property
    def shows_repairs(self) -> bool:
        """Whether the kind of repair makes any difference to it."""
        return bool(self._known.earlier_days.any() or self._first.units)

    @property
    def least_felt_age_kept(self) -> float:
        """Well under this, what a repair leaves is small beside a life."""
        return min(self._usual_gap / 4, 0.25)

    @property
    def ends_with_failure(self) -> bool:
        """Whether watching may have stopped at the oldest failure, as when every unit has failed.
        A log of repairs ends on a date instead."""
        ages = self._exact.age_days
        is_oldest = ages.size > 0 and ages.max() >= self._known.working_days.max()
        return bool(is_oldest) and not self.shows_repairs

    def typical_age_days(self, kept: float) -> float:
        """The mean age at which lives ended, with failures counting most."""
        known, first = self._known, self._first
        weights = np.append(
            known.count * (known.failed + 1e-3), first.count * (first.failed + 1e-3)
        )
        first_ages = self._guessed_first_ages(np.array([[kept]]))[1]
        ages = np.append(known.age_days + kept * known.earlier_days, first_ages)
        return max(self._unit_days * float(weights @ ages / weights.sum()), _LEAST_AGE)

    def rows(self, kept: Floats, shapes: Floats) -> GridRows:
        known, exact, steepness = self._known, self._exact, self.family.steepness(shapes)
        exposure, log_ages = np.empty((2, kept.size))
        for share in set(kept.tolist()):
            self._check_cancelled()
            own, left = kept == share, share * known.earlier_days
            starts, has_start = left + known.entry_days, left + known.entry_days > 0
            powers = steepness[own, None]
            hazards = np.exp(powers * np.log(left + known.working_days))
            if has_start.any():
                hazards -= np.exp(powers * np.log(starts + ~has_start)) * has_start
            exposure[own] = hazards @ known.count
            ages = share * exact.earlier_days + exact.age_days
            log_ages[own] = np.log(np.maximum(ages, _LEAST_AGE)) @ exact.count
        return GridRows(kept, shapes, exposure, log_ages)

    def rough_log_scales(self, rows: GridRows, failures: Floats) -> Floats:
        """(rows, failures): about where a life would lead one to expect so many failures."""
        powers, exposure, found = (
            self.family.steepness(rows.shapes)[:, None],
            rows.exposure,
            self._found,
        )
        if found.units:
            growth = found.age_days**powers - found.working_days**powers
            exposure = exposure + growth @ found.count / 2
        if self._first_lives:
            start, end = self._guessed_first_ages(rows.kept[:, None])
            exposure = exposure + (end**powers - start**powers) @ self._first.count
        logs = self._log_unit + np.log(np.maximum(exposure, 1e-300)[:, None] / failures) / powers
        if self.family is not WEIBULL:  # whose scale is the age at a hazard of 1
            logs -= np.log(self.family.kind(rows.shapes[:, None], 1.0).age_at(np.ones(1)))
        return np.asarray(logs)

    def __call__(self, rows: GridRows, log_scales: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood with ages in days, and the failures that each life would expect."""
        values, expected = np.empty((2, *log_scales.shape))
        lives = (self._found if self.family is WEIBULL else self._known).count.size + 1
        lives += self._first_lives.size if self._first_lives else 0
        size = max(_CELLS_PER_BLOCK // (lives * log_scales.shape[1]), 1)
        for first in range(0, len(log_scales), size):
            self._check_cancelled()
            block = slice(first, first + size)
            values[block], expected[block] = self._block(
                rows[block], log_scales[block] - self._log_unit
            )
        values -= (self._exact.failures + self._first.failures) * self._log_unit
        return np.where(np.isfinite(values), values, -np.inf), expected

    def _block(self, rows: GridRows, log_scales: Floats) -> tuple[Floats, Floats]:
        known, exact, found, kept = self._known, self._exact, self._found, rows.kept[:, None]
        lives: Trials
        if self.family is WEIBULL:
            lives, shapes = TrialWeibulls(rows.shapes, log_scales), rows.shapes[:, None]
            expected = lives.levels * rows.exposure[:, None]
            log_rates = exact.failures * (np.log(shapes) - shapes * log_scales)
            log_rates += (shapes - 1) * rows.log_ages[:, None]
        else:
            lives, left = (
                TrialLives(self.family.kind, rows.shapes, log_scales),
                kept * known.earlier_days,
            )
            expected = (
                lives.accrued(left + known.entry_days, left + known.working_days) @ known.count
            )
            rates = lives.rate(np.maximum(kept * exact.earlier_days + exact.age_days, _LEAST_AGE))
            log_rates = np.log(np.maximum(rates, 1e-300)) @ exact.count
        values = log_rates - expected
        if found.units:
            left = kept * found.earlier_days
            chances = -np.expm1(-lives.accrued(left + found.working_days, left + found.age_days))
            values += np.log(np.maximum(chances, 1e-300)) @ found.count
            expected += chances @ found.count
        if self._first_lives:
            first_values, first_expected = self._first_lives.terms(lives, rows.kept)
            values += first_values
            expected += first_expected
        return values, expected

    def _guessed_first_ages(self, kept: Floats) -> tuple[Floats, Floats]:
        """Of the parts in place when the window opened: then, and when their lives ended."""
        first = self._first
        since_repair = np.minimum(first.entry_days, self._usual_gap / 2)
        start = since_repair + kept * (first.entry_days - since_repair)
        return start, start + first.age_days - first.entry_days

    def _in_units(self, sample: LifeSample) -> LifeSample:
        return replace(
            sample,
            entry_days=sample.entry_days / self._unit_days,
            working_days=sample.working_days / self._unit_days,
            age_days=sample.age_days / self._unit_days,
            earlier_days=sample.earlier_days / self._unit_days,
        )
