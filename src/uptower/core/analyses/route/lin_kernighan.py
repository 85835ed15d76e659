"""Chains of 3-opt moves, and kicks that get out of their local optima.

A chain (Lin and Kernighan 1973, with the larger step of Helsgaun 2000) breaks the link t1-t2, adds
t2-t3, breaks t3-t4, adds t4-t5 and breaks t5-t6. If closing with t6-t1 does not shorten the tour,
the most promising step is made all the same, and the chain goes on from t1-t6.
"""

import math

import numpy as np

from uptower.core.analyses.route.ring import (
    Ring,
    beside,
    flip,
    is_between,
    queue_flipped,
    take_back,
)
from uptower.core.numerics.borrowing import borrow
from uptower.core.numerics.kernel import inline_step, kernel, step
from uptower.core.numerics.randomness import random_bits, uniform
from uptower.core.numerics.records import NONE

MAX_FLIPS = 10_000

_DEEPEST_CHAIN = 6
_FLIPS_PER_CHAIN = 3 * _DEEPEST_CHAIN
_WALK_STEPS = 25

Turns = tuple[int, int, int, int]
"""t3, t4, t5 and t6. In a 2-opt move the last two are `NONE`."""


@kernel
def kick_and_mend(
    tables: Ring, temperature: float, key: np.uint64, first: int, count: int, to_beat: float
) -> int:
    """Make `count` kicks, numbered from `first`, or fewer if the length falls under `to_beat`.

    Returns how many it made. Kick 0 only mends the first tour.
    """
    ring = borrow(tables)
    counts = ring.counts[0]
    for number in range(first, first + count):
        before, counts.flips = counts.length, 0
        if number > 0:
            _kick(ring, random_bits(key, number))
        can_take_back = _mend(ring)
        if can_take_back and counts.length > before - temperature * math.log(uniform(key, -number)):
            take_back(ring, 0)
            counts.length = before
        if counts.length < to_beat:
            return number + 1 - first
    return count


@inline_step
def _kick(ring: Ring, key: np.uint64) -> None:
    """A double bridge, which no chain can undo, at four places along a random walk."""
    place = int(uniform(key, 0) * ring.places.size)
    a = b = c = d = NONE
    for hop in range(1, 4 * _WALK_STEPS + 1):
        place = ring.candidates[place, int(uniform(key, hop) * ring.candidates.shape[1])]
        if hop % _WALK_STEPS == 0:
            a, b, c, d = b, c, d, ring.positions[place]
    a, b, c, d = min(a, b), max(a, b), min(c, d), max(c, d)
    a, b, c, d = min(a, c), min(b, d), max(a, c), max(b, d)
    b, c = min(b, c), max(b, c)
    ring.counts[0].moves += 1
    if not a < b < c < d:
        return
    a, b, c, d = ring.places[a], ring.places[b], ring.places[c], ring.places[d]
    after_a, after_b = beside(ring, a, 1), beside(ring, b, 1)
    after_c, after_d = beside(ring, c, 1), beside(ring, d, 1)
    flip(ring, a, after_a, d, after_d)
    flip(ring, a, d, after_c, c)
    flip(ring, d, c, after_b, b)
    flip(ring, c, b, after_a, after_d)
    queue_flipped(ring, 0)


@inline_step
def _mend(ring: Ring) -> bool:
    """Try chains until none helps. Returns whether all their flips are still on record."""
    counts, is_on_record = ring.counts[0], True
    while counts.queued:
        counts.queued -= 1
        place = ring.queue[counts.queued]
        ring.is_queued[place] = False
        if counts.flips + _FLIPS_PER_CHAIN > MAX_FLIPS:
            counts.flips, is_on_record = 0, False
        for way in (1, -1):
            if _try_chain(ring, place, beside(ring, place, way)):
                break
    return is_on_record


@inline_step
def _try_chain(ring: Ring, t1: int, t2: int) -> bool:
    counts = ring.counts[0]
    first_flip, length, gain = counts.flips, counts.length, ring.costs[t1, t2]
    for depth in range(1, _DEEPEST_CHAIN + 1):
        chosen, gain, shortens = _best_step(ring, t1, t2, gain, first_flip)
        if chosen[0] == NONE or (depth == _DEEPEST_CHAIN and not shortens):
            break
        _make(ring, t1, t2, chosen)
        if shortens:
            queue_flipped(ring, first_flip)
            return True
        t2 = chosen[3]
    take_back(ring, first_flip)
    counts.length = length
    return False


@inline_step
def _best_step(
    ring: Ring, t1: int, t2: int, gain: float, first_flip: int
) -> tuple[Turns, float, bool]:
    """The first step that shortens the tour, or else the one that gains most before closing."""
    costs, ranks = ring.costs, ring.candidates.shape[1]
    way = 1 if beside(ring, t1, 1) == t2 else -1
    best, best_gain = (NONE, NONE, NONE, NONE), -math.inf
    ring.counts[0].moves += 2 * ranks
    for first_choice in range(2 * ranks):
        t3, closes = ring.candidates[t2, first_choice // 2], first_choice % 2 == 0
        if gain <= costs[t2, t3] or t3 == t1 or t3 == beside(ring, t2, way):
            continue
        t4 = beside(ring, t3, -way if closes else way)
        gain_at_t4 = gain - costs[t2, t3] + costs[t3, t4]
        if closes and gain_at_t4 - costs[t4, t1] > ring.negligible:
            return (t3, t4, NONE, NONE), gain_at_t4, True
        for rank in range(ranks):
            t5 = ring.candidates[t4, rank]
            if gain_at_t4 <= costs[t4, t5] or t5 == beside(ring, t4, 1):
                continue
            for t6 in _ways_to_close(ring, (t2, t3, t4, t5), way, closes):
                if t6 in (NONE, t1):
                    continue
                ring.counts[0].moves += 1
                gain_at_t6 = gain_at_t4 - costs[t4, t5] + costs[t5, t6]
                if gain_at_t6 - costs[t6, t1] > ring.negligible:
                    return (t3, t4, t5, t6), gain_at_t6, True
                if gain_at_t6 > best_gain and not _was_added(ring, t5, t6, first_flip):
                    best, best_gain = (t3, t4, t5, t6), gain_at_t6
    return best, best_gain, False


@inline_step
def _ways_to_close(ring: Ring, path: Turns, way: int, closes: bool) -> tuple[int, int]:
    """The t6 that leave one tour. Unless t4 `closes`, t2 to t3 is a loop that t5 must open."""
    t2, t3, t4, t5 = path
    if t5 == beside(ring, t4, -1):
        return NONE, NONE
    if closes:
        return beside(ring, t5, way if is_between(ring, t2, t5, t4, way) else -way), NONE
    if not is_between(ring, t2, t5, t3, way):
        return NONE, NONE
    return beside(ring, t5, way), NONE if t5 == t2 else beside(ring, t5, -way)


@inline_step
def _was_added(ring: Ring, one: int, other: int, first_flip: int) -> bool:
    """A chain that broke its own links would go round in circles."""
    for row in range(first_flip, ring.counts[0].flips):
        b, d = ring.flips[row, 1], ring.flips[row, 3]
        if (b == one and d == other) or (b == other and d == one):
            return True
    return False


@step
def _make(ring: Ring, t1: int, t2: int, chosen: Turns) -> None:
    t3, t4, t5, t6 = chosen
    way = 1 if beside(ring, t1, 1) == t2 else -1
    if t4 == beside(ring, t3, -way):
        flip(ring, t1, t2, t4, t3)
        if t5 != NONE:
            flip(ring, t1, t4, t6, t5)
    elif t6 == beside(ring, t5, -way):
        flip(ring, t1, t2, t6, t5)
        flip(ring, t2, t5, t3, t4)
    else:
        flip(ring, t1, t2, t3, t4)
        flip(ring, t1, t3, t6, t5)
        flip(ring, t3, t5, t2, t4)
