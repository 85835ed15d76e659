"""What feeds through each asset."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from uptower.core.numerics.arrays import Integers
from uptower.core.numerics.records import NONE


class Feeders(NamedTuple):
    order: Integers
    """The assets, each followed by all that feeds through it."""
    firsts: Integers
    """For each asset, where that stretch of `order` begins."""
    ends: Integers


def feeders_of(parents: Sequence[int]) -> Feeders:
    """`parents` make trees, whose roots have NONE."""
    children: dict[int, list[int]] = {}
    for index, parent in enumerate(parents):
        children.setdefault(parent, []).append(index)
    order, waiting = [], children[NONE].copy()
    while waiting:
        order.append(waiting.pop())
        waiting += children.get(order[-1], [])
    counts = [0] * len(parents)
    for index in reversed(order):
        if parents[index] != NONE:
            counts[parents[index]] += counts[index] + 1
    firsts = np.argsort(order) + 1
    return Feeders(np.array(order), firsts, firsts + counts)
