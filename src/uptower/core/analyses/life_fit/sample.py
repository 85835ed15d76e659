"""The observed lives of one population, in the form that every estimator takes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from uptower.core.numerics.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class LifeSample:
    """Each row was watched from `entry_days`, and is known to have worked until `working_days`.

    A failed row whose `age_days` is greater than that failed somewhere between the two.
    Always entry <= working <= age, and entry < age.
    """

    entry_days: Floats
    working_days: Floats
    age_days: Floats
    failed: Flags
    count: Floats
    earlier_days: Floats
    """From when the part was new to the repair that began this life. An imperfect repair leaves a
    share of it on every age of the row."""
    unrecorded: Flags
    """Whether the part may have failed before `entry_days` with no record of it. The row's ages
    then count from commissioning, and the part's own are unknown."""
    failures_left_out: int = 0
    """Failures with no time under observation, which no continuous life can explain."""

    @classmethod
    def of(
        cls,
        age_days: Floats,
        failed: Flags,
        count: Integers,
        entry_days: Floats,
        last_seen_working_days: Floats | None = None,
        earlier_days: Floats | None = None,
        unrecorded: Flags | None = None,
    ) -> Self:
        """`last_seen_working_days` is NaN for a row whose age is exact."""
        working_days = age_days
        if last_seen_working_days is not None:
            # fmin passes over a NaN, and maximum hands it on.
            working_days = np.fmin(np.maximum(last_seen_working_days, entry_days), age_days)
            working_days[~failed] = age_days[~failed]
        watched = age_days > entry_days
        rows = slice(None) if watched.all() else watched
        return cls(
            entry_days[rows],
            working_days[rows],
            age_days[rows],
            failed[rows],
            count[rows].astype(float),
            (np.zeros(watched.size) if earlier_days is None else earlier_days)[rows],
            (np.zeros(watched.size, dtype=bool) if unrecorded is None else unrecorded)[rows],
            failures_left_out=int(count[failed & ~watched].sum()),
        )

    def rows(self, chosen: Flags) -> Self:
        if chosen.all():
            return self
        return type(self)(
            self.entry_days[chosen],
            self.working_days[chosen],
            self.age_days[chosen],
            self.failed[chosen],
            self.count[chosen],
            self.earlier_days[chosen],
            self.unrecorded[chosen],
        )

    def after_repairs(self, age_kept: float) -> Self:
        """The same lives at the ages that such repairs leave."""
        if not age_kept:
            return self
        kept_days = age_kept * self.earlier_days
        return replace(
            self,
            entry_days=self.entry_days + kept_days,
            working_days=self.working_days + kept_days,
            age_days=self.age_days + kept_days,
            earlier_days=np.zeros_like(kept_days),
        )

    @cached_property
    def known(self) -> Self:
        """The lives whose ages are known."""
        return self.rows(~self.unrecorded)

    @cached_property
    def units(self) -> int:
        return int(self.count.sum())

    @cached_property
    def failures(self) -> int:
        return int((self.count * self.failed).sum())

    @cached_property
    def found_later(self) -> Flags:
        """The failures whose age is known only within an interval."""
        return self.working_days < self.age_days

    @cached_property
    def running_days(self) -> float:
        """The time for which units are known to have worked under observation."""
        return float((self.count * (self.working_days - self.entry_days)).sum())
