"""Random numbers for the kernels: SplitMix64, whose whole state is one array cell.

NumPy's generators cannot be used in a `lean_kernel`, and cost more than a move does.
"""

import numpy as np
from numpy.typing import NDArray

from locinv.compiled import inline_kernel

RandomState = NDArray[np.uint64]


def random_state_from(rng: np.random.Generator) -> RandomState:
    return rng.integers(2**63, size=1, dtype=np.uint64)


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


@inline_kernel
def uniform(random: RandomState) -> float:
    """A number in [0, 1)."""
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inline_kernel
def below(random: RandomState, count: int) -> int:
    """A whole number from 0 to `count` − 1."""
    return int(uniform(random) * count)
