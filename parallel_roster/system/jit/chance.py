"""Random numbers drawn from counters, so that no rank or resume changes what is drawn."""

import numpy as np

from parallel_roster.system.jit.arrays import Longs
from parallel_roster.system.jit.compiler import kernel


@kernel
def mix(key: int, counter: int) -> int:
    """A new key of 62 bits from a key and a counter, by the SplitMix64 finaliser."""
    bits = np.uint64(key) + np.uint64(counter + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(2))  # type: ignore[return-value]


@kernel
def uniform(key: int, counter: int) -> float:
    """A number from 0 up to 1."""
    return (mix(key, counter) >> 9) / 2.0**53


@kernel
def shuffle(order: Longs, key: int) -> None:
    """Fills `order` with a random permutation of its indices."""
    for index in range(len(order)):
        other = mix(key, index) % (index + 1)
        order[index] = order[other]
        order[other] = index
