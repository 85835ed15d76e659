"""A log of failures, stops or work orders."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from uptower.core.numerics.arrays import Flags, Integers

Instants = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class Events:
    """One array element for each event, in the order of the file.

    Text is held as a list of distinct names and an index into it, which is -1 where the cell was
    blank. Every event has a turbine.
    """

    noun: ClassVar[str] = "events dataset"

    turbines: list[str]
    turbine_index: Integers
    start: Instants
    """datetime64[s], in UTC."""
    end: Instants
    """Never before `start`. NaT where the log gives none, which does not mean "still down"."""
    components: list[str]
    component_index: Integers
    categories: list[str]
    category_index: Integers
    remarks: list[str]
    remark_index: Integers
    codes: list[str]
    """Status or alarm codes."""
    code_index: Integers
    duplicate: Flags
    """Whether the row exactly repeats an earlier one."""


def merge_intervals(
    group_index: Integers, start: Instants, end: Instants
) -> tuple[Integers, Instants, Instants]:
    """The time that intervals cover within each group, such as a turbine.

    Gives the group, start and end of intervals that neither overlap nor touch, sorted by group
    and then start. An interval with no end covers nothing and is left out.
    """
    closed = np.flatnonzero(~np.isnat(end))
    order = closed[np.lexsort((start[closed], group_index[closed]))]
    groups = group_index[order]
    starts, ends = start[order].astype("datetime64[s]"), end[order].astype("datetime64[s]")
    if not len(order):
        return groups, starts, ends
    # Moving each group past the one before lets one running maximum serve them all.
    rank = np.cumsum(np.diff(groups, prepend=groups[0]) > 0)
    shift = rank * (ends.max() - starts.min() + np.timedelta64(1, "s"))
    reach = np.maximum.accumulate(ends + shift)
    opens = np.append(True, (starts + shift)[1:] > reach[:-1])
    closes = np.append(opens[1:], True)
    return groups[opens], starts[opens], (reach - shift)[closes]
