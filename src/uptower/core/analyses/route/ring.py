"""A closed tour with no direction, changed by reversals that can be taken back."""

from typing import NamedTuple

import numpy as np

from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import Rows, table


class RingCounts:
    length: float
    """Of the tour, in `costs`."""
    moves: int = 0
    """Moves tried so far."""
    flips: int = 0
    """Rows of `flips` in use."""
    queued: int = 0
    """Rows of `queue` in use."""


class Ring(NamedTuple):
    costs: Floats
    """(place, place), symmetric."""
    candidates: Integers
    """(place, rank): the places that are worth a link."""
    negligible: float
    """A gain this small may be rounding."""
    places: Integers
    """By position."""
    positions: Integers
    """By place."""
    flips: Integers
    """(flip, 4): the arguments of the flips that can be taken back."""
    queue: Integers
    """Places whose links have changed, and from which a move may now start."""
    is_queued: Flags
    counts: Rows[RingCounts]


def ring_of(costs: Floats, candidates: Integers, places: Integers, most_flips: int) -> Ring:
    """With every place queued."""
    length = costs[places, np.roll(places, 1)].sum()
    return Ring(
        costs=costs,
        candidates=candidates,
        negligible=1e-13 * float(np.abs(costs).max()),
        places=places.copy(),
        positions=np.argsort(places),
        flips=np.zeros((most_flips, 4), dtype=np.int64),
        queue=places.copy(),
        is_queued=np.ones(places.size, dtype=bool),
        counts=table(RingCounts, 1, length=length, queued=places.size),
    )


@inline_step
def beside(ring: Ring, place: int, way: int) -> int:
    """The next place along the array if `way` is 1, and the one before if it is -1."""
    position, size = ring.positions[place] + way, ring.places.size
    return int(ring.places[size - 1 if position < 0 else 0 if position == size else position])


@inline_step
def is_between(ring: Ring, first: int, place: int, last: int, way: int) -> bool:
    """Whether a walk this `way` from `first` to `last`, both included, meets `place`."""
    origin, size = ring.positions[first], ring.places.size
    to_place, to_last = (
        (ring.positions[place] - origin) * way,
        (ring.positions[last] - origin) * way,
    )
    return bool(to_place + size * (to_place < 0) <= to_last + size * (to_last < 0))


@step
def flip(ring: Ring, a: int, b: int, c: int, d: int) -> None:
    """In a tour that runs a b ... c d, replace the links a-b and c-d by a-c and b-d."""
    counts, flips = ring.counts[0], ring.flips
    row = counts.flips
    flips[row, 0], flips[row, 1], flips[row, 2], flips[row, 3] = a, b, c, d
    counts.flips += 1
    _relink(ring, a, b, c, d)


@step
def take_back(ring: Ring, flips_kept: int) -> None:
    counts, flips = ring.counts[0], ring.flips
    while counts.flips > flips_kept:
        counts.flips -= 1
        row = counts.flips
        _relink(ring, flips[row, 0], flips[row, 2], flips[row, 1], flips[row, 3])


@step
def _relink(ring: Ring, a: int, b: int, c: int, d: int) -> None:
    """Reverses the piece from b to c, or the rest if that is shorter."""
    places, positions, size = ring.places, ring.positions, ring.places.size
    ring.counts[0].length += (ring.costs[a, c] - ring.costs[a, b]) + (
        ring.costs[b, d] - ring.costs[c, d]
    )
    first, last = positions[b], positions[c]
    if beside(ring, a, 1) != b:
        first, last = last, first
    count = (last - first) % size + 1
    if 2 * count > size:
        first, last, count = (last + 1) % size, (first - 1) % size, size - count
    for _ in range(count // 2):
        one, other = places[first], places[last]
        places[first], places[last] = other, one
        positions[other], positions[one] = first, last
        first = first + 1 if first + 1 < size else 0
        last = last - 1 if last > 0 else size - 1


@step
def queue_flipped(ring: Ring, first_flip: int) -> None:
    """Queue the ends of the links that have changed since this flip."""
    counts = ring.counts[0]
    for row in range(first_flip, counts.flips):
        for column in range(4):
            place = ring.flips[row, column]
            if not ring.is_queued[place]:
                ring.is_queued[place] = True
                ring.queue[counts.queued] = place
                counts.queued += 1
