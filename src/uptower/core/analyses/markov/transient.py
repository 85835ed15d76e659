"""Where a chain with constant rates is after given spans of time.

Every step adds and multiplies non-negative numbers, so a slow rate keeps its digits beside one
1e12 times faster, where a general matrix exponential loses them on the diagonal.

A vector here holds the state probabilities and, in one more place, the expected days up so far.
"""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaln, xlogy

from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Flags, Floats

# Smaller probabilities become 0: their products would be subnormal, and very slow.
_NEGLIGIBLE = 1e-150
# A first step in which 1/16 of a jump is expected is exact to 1e-14 with this many terms.
_FIRST_STEP_JUMPS, _FIRST_STEP_TERMS = 1 / 16, 8
_JUMPS_PER_BLOCK = 64
_PRODUCTS_PER_BLOCK = 3.4e8


def advance(
    start: Floats, rates_per_day: Floats, up: Flags, spans_days: Floats, context: Context
) -> Floats:
    """The vector `start` after each of the spans, as (spans, states + 1)."""
    fastest = float(rates_per_day.sum(axis=1).max()) or 1.0
    jump = _jump_matrix(rates_per_day, up, fastest)
    if _few_jumps(jump, fastest * spans_days.max(), spans_days.size):
        return _by_jumps(start, jump, fastest * spans_days, context)
    # A power of two divides each span exactly into whole steps and a remainder.
    step_days = 2.0 ** math.floor(math.log2(_FIRST_STEP_JUMPS / fastest))
    steps, remainders_days = np.divmod(spans_days, step_days)
    vectors = _by_jumps(start, jump, fastest * remainders_days, context.stage(0, 0.02))
    step = _step_matrix(jump, fastest * step_days, context.stage(0.02, 0.2))
    return _by_squaring(vectors, step, steps, context.stage(0.2, 1))


def _jump_matrix(rates_per_day: Floats, up: Flags, fastest: float) -> Floats:
    """One tick of a Poisson clock as fast as the fastest state (Jensen's uniformisation)."""
    jump = np.diag(np.append(1 - rates_per_day.sum(axis=1) / fastest, 1))
    jump[:-1, :-1] += rates_per_day / fastest
    jump[:-1, -1] = up / fastest
    return jump


def _most_jumps(expected: float) -> int:
    """A count that a Poisson variable exceeds with a probability under 1e-22."""
    return math.ceil(expected + 10 * math.sqrt(expected)) + 25


def _few_jumps(jump: Floats, expected: float, spans: int) -> bool:
    """Whether following each jump beats squaring, by rough costs in nanoseconds."""
    size = len(jump)
    each_jump = 10_000 + np.count_nonzero(jump) + spans * (20 + size / 20)
    each_product = 30_000 + size**2 * (size + spans) / 20
    products = _FIRST_STEP_TERMS + math.log2(1 + expected / _FIRST_STEP_JUMPS)
    return bool(expected < 1 or _most_jumps(expected) * each_jump < products * each_product)


def _by_jumps(start: Floats, jump: Floats, expected_jumps: Floats, context: Context) -> Floats:
    """Average the vectors after 0, 1, 2, ... jumps with Poisson weights."""
    arrivals = csr_array(jump.T)
    expected = expected_jumps[:, np.newaxis]
    vectors = np.zeros((expected.size, start.size))
    most = _most_jumps(expected.max())
    current = start
    for first in range(0, most, _JUMPS_PER_BLOCK):
        counts = np.arange(first, min(first + _JUMPS_PER_BLOCK, most))
        visited = np.empty((counts.size, start.size))
        for row in range(counts.size):
            context.progress((first + row) / most)
            visited[row] = current
            current = _flushed(np.asarray(arrivals @ current))
        weights = np.exp(xlogy(counts, expected) - expected - gammaln(counts + 1))
        vectors += _flushed(weights) @ visited
    return _normalised(vectors)


def _step_matrix(jump: Floats, expected_jumps: float, context: Context) -> Floats:
    """The same average for every starting state, by Horner's rule."""
    identity = np.eye(len(jump))
    step = identity + jump * (expected_jumps / _FIRST_STEP_TERMS)
    for done, term in enumerate(range(_FIRST_STEP_TERMS - 1, 0, -1)):
        step = _product(step, jump, context, done / _FIRST_STEP_TERMS)
        step *= expected_jumps / term
        step = _flushed(step) + identity
    _normalised(step[:-1])
    step[-1, -1] = 1
    return step


def _by_squaring(vectors: Floats, step: Floats, steps: Floats, context: Context) -> Floats:
    """Move each vector by its own number of steps: one squaring serves a binary digit of all."""
    digits = math.frexp(steps.max())[1]
    settled = False
    for digit in range(digits):
        steps, odd = np.divmod(steps, 2)
        moved = _product(vectors[odd > 0], step, context, digit / digits)
        vectors[odd > 0] = _normalised(moved)
        if settled:
            step[:-1, -1] = step[:-1] @ step[:, -1]
        elif digit + 1 < digits:
            previous, step = step, _product(step, step, context, digit / digits)
            # Rounding would otherwise double with each squaring, and swamp the slow rates.
            _normalised(step[:-1])
            settled = all(map(_same_probabilities, step, previous))
    return vectors


def _same_probabilities(vector: Floats, other: Floats) -> bool:
    """Compared one by one, as a slow rate shows only in small entries that still grow."""
    return bool((np.abs(vector - other) <= 1e-13 * vector)[:-1].all())


def _product(left: Floats, right: Floats, context: Context, done: float) -> Floats:
    """left @ right, in blocks of rows that threads share and between which a job can stop."""
    context.progress(done)
    rows = math.ceil(_PRODUCTS_PER_BLOCK / right.size)
    if len(left) <= rows:
        return left @ right
    product = np.empty_like(left)

    def compute(first: int) -> None:
        np.matmul(left[first : first + rows], right, out=product[first : first + rows])

    for _ in context.map(compute, range(0, len(left), rows)):
        context.progress(done)
    return product


def _normalised(vectors: Floats) -> Floats:
    """Scale each row, in place, so that its probabilities sum to 1."""
    vectors /= vectors[:, :-1].sum(axis=1, keepdims=True)
    return _flushed(vectors)


def _flushed(values: Floats) -> Floats:
    values *= values >= _NEGLIGIBLE
    return values
