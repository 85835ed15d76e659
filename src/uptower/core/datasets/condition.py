"""Readings of a level that degrades, such as wear or vibration."""

from dataclasses import dataclass
from typing import ClassVar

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
