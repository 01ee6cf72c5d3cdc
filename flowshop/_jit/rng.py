"""Random numbers inside kernels, from a state that the caller owns, so that searches are repeatable."""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline

RngState = NDArray[np.uint64]


def rng_state_from(rng: np.random.Generator) -> RngState:
    return rng.integers(0, 2**64, 1, np.uint64)


@inline
def below(rng_state: RngState, limit: int) -> int:
    """Nearly uniform on 0..limit-1, for a limit under 2^31: the top of Knuth's 64-bit congruence."""
    rng_state[0] = rng_state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(rng_state[0] >> np.uint64(32)) * limit >> 32)


@inline
def tolerance(rng_state: RngState, temperature: float) -> float:
    """How much worse a move may be and still be taken, by Metropolis' rule."""
    return -temperature * float(np.log((below(rng_state, 1 << 24) + 1) / (1 << 24)))
