"""Ages at which units failed, or were last known to work."""

from dataclasses import dataclass
from typing import ClassVar

from uptower.core.numerics.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Lives:
    """One array element for each row of the file."""

    noun: ClassVar[str] = "lives dataset"

    age_days: Floats
    """The age at failure, at the inspection that found the failure, or when last seen working."""
    failed: Flags
    count: Integers
    """How many units the row stands for; at least 1."""
    entry_age_days: Floats
    """The age at which observation began; never above `age_days`."""
    last_seen_working_days: Floats
    """NaN unless an inspection found the failure; 0 if the first inspection did."""
    groups: list[str]
    """Components or other populations, to be fitted apart. At least one."""
    group_index: Integers
