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

    first, *others = columns
    known = len(first.values)
    later = list(itertools.chain.from_iterable(column.values for column in others))
    shared: Sequence[int] = range(known)
    if known > len(later):  # a million values are only scanned for the few others
        is_wanted = map(set(keys(later)).__contains__, keys(first.values))
        shared = list(itertools.compress(shared, is_wanted))
    places = dict(zip(keys([first.values[place] for place in shared]), shared, strict=True))
    # Where each later value first occurs, among the values of all columns end to end.
    found = np.fromiter(map(places.setdefault, keys(later), itertools.count(known)), np.int64)
    is_new = found == known + np.arange(len(later))
    renumbered = np.append(np.arange(known), known + np.cumsum(is_new) - 1)[found]
    indexes, start = [first.index], 0
    for column in others:
        own = renumbered[start : (start := start + len(column.values))]
        indexes.append(np.append(own, BLANK)[column.index])
    values = [*first.values, *itertools.compress(later, is_new.tolist())]
    return TextColumn(values, np.concatenate(indexes))
