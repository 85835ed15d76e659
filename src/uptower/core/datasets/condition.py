"""Readings of a level that degrades, such as wear or vibration."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.core.datasets.events import Instants
from uptower.core.numerics.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Condition:
    """One array element for each reading, sorted by unit and then time.

    Within a unit the times strictly increase.
    """

    noun: ClassVar[str] = "condition dataset"

    units: list[str]
    unit_index: Integers
    times_days: Floats
    """Ages as the file gives them or, if it has dates, days since the unit's first reading."""
    values: Floats
    first_read_at: Instants | None = None
    """For each unit, if the file has dates: the instant at which its time is 0."""

    @classmethod
    def of_dated(
        cls, units: list[str], unit_index: Integers, seconds: Floats, values: Floats
    ) -> "Condition":
        """From sorted readings whose times are seconds since 1970."""
        first = seconds[np.searchsorted(unit_index, np.arange(len(units)))]
        days = (seconds - first[unit_index]) / SECONDS_PER_DAY
        return cls(units, unit_index, days, values, first.astype(np.int64).view("datetime64[s]"))
