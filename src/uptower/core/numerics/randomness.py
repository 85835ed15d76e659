"""Random streams keyed by (seed, block, ...), never by thread, so results do not depend on threads.

Inside kernels a draw is a pure function of a stream's key and a counter: SplitMix64 (Steele, Lea
and Flood 2014). With no state to carry, such draws vectorise and give common random numbers.
"""

import numpy as np

from uptower.core.numerics.kernel import inline_kernel

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)


def generator(seed: int, *block: int) -> np.random.Generator:
    """A numpy generator for one block of work."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=block))


def stream_key(seed: int, *block: int) -> np.uint64:
    """The key of a kernel's stream for one block of work."""
    return np.uint64(np.random.SeedSequence(seed, spawn_key=block).generate_state(1, np.uint64)[0])


@inline_kernel
def random_bits(key: np.uint64, counter: int) -> np.uint64:
    """64 random bits. They also serve as the key of a substream."""
    bits = np.uint64(key) + np.uint64(np.int64(counter)) * _GOLDEN_GAMMA
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline_kernel
def uniform(key: np.uint64, counter: int) -> float:
    """A draw strictly between 0 and 1."""
    return (np.int64(random_bits(key, counter) >> np.uint64(12)) + 0.5) * 2.0**-52
