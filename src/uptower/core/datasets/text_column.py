"""A column of text, held as its distinct values and an index into them."""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from uptower.core.numerics.arrays import Flags, Integers

BLANK = -1


@dataclass(frozen=True, eq=False)
class TextColumn:
    values: list[str]
    index: Integers
    """For each row, its place in `values`, or `BLANK`."""

    @classmethod
    def blank(cls, rows: int) -> "TextColumn":
        return cls([], np.full(rows, BLANK))

    def where(self, test: Callable[[str], bool]) -> Flags:
        """The rows whose text passes the test. A blank is tested as the empty text."""
        passes = map(test, itertools.chain(self.values, [""]))
        return np.fromiter(passes, bool, len(self.values) + 1)[self.index]

    def take(self, rows: Flags | Integers) -> "TextColumn":
        """These rows, without the values that none of them has."""
        index = self.index[rows]
        used = np.zeros(len(self.values) + 1, dtype=bool)
        used[index] = True
        if used[:-1].all():
            return TextColumn(self.values, index)
        places = np.append(np.cumsum(used[:-1]) - 1, BLANK)
        return TextColumn(list(itertools.compress(self.values, used.tolist())), places[index])


def stacked(columns: Sequence[TextColumn], key: Callable[[str], str] | None = None) -> TextColumn:
    """One column below the other. Values with the same `key` take their first spelling."""
    cached_key = functools.cache(key) if key else None

    def keys(values: list[str]) -> Iterable[str]:
        return map(cached_key, values) if cached_key else values

    # The first column may have a million values, and is only scanned for those of the others.
    first, *others = columns
    wanted = {each for column in others for each in keys(column.values)}
    shared = list(
        itertools.compress(itertools.count(), map(wanted.__contains__, keys(first.values)))
    )
    places = dict(zip(keys([first.values[place] for place in shared]), shared, strict=True))
    values, indexes = list(first.values), [first.index]
    for column in others:
        own = []
        for value, each in zip(column.values, keys(column.values), strict=True):
            own.append(places.setdefault(each, len(values)))
            if own[-1] == len(values):
                values.append(value)
        indexes.append(np.array([*own, BLANK])[column.index])
    return TextColumn(values, np.concatenate(indexes))
