"""Numbering the names in a file or a request, whatever their case and spacing."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from uptower.core.contract.names import name_key, tidy
from uptower.core.numerics.arrays import Integers

UNKNOWN = -1


def distinct_names(names: Iterable[str]) -> list[str]:
    """The first spelling of each name, in order of appearance."""
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name_key(name), tidy(name))
    return list(spellings.values())


def numbered(names: Iterable[str]) -> dict[str, int]:
    """The position of each name, by its key."""
    return {name_key(name): position for position, name in enumerate(names)}


def look_up(
    names: Sequence[str],
    index: Integers,
    numbers: Mapping[str, int],
    key: Callable[[str], str] = name_key,
) -> Integers:
    """The number of each cell in a column of text; UNKNOWN for a blank or a name with none."""
    # A blank cell has index -1, which picks the last element.
    by_name = [*(numbers.get(key(name), UNKNOWN) for name in names), UNKNOWN]
    return np.array(by_name, dtype=np.int64)[index]
