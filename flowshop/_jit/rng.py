"""Random numbers inside kernels, from a state that the caller owns, so that searches are repeatable.

The method is a 64-bit linear congruential generator with the constants of Knuth's MMIX. Its low bits are
weak, so only the top 32 are used. It stands in place of NumPy's generator because a draw is then two
multiplications, which compile into the calling loop.
"""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline

RngState = NDArray[np.uint64]  # one entry, which each draw overwrites

_MULTIPLIER = 6364136223846793005
_INCREMENT = 1442695040888963407
_UNIFORM_STEPS = 1 << 24  # of a draw from (0, 1]; the least is so rare that finer ones would change nothing


def rng_state_from(rng: np.random.Generator) -> RngState:
    """A state that follows from a NumPy generator's seed, by one draw from it."""
    return rng.integers(0, 2**64, 1, np.uint64)


@inline
def below(rng_state: RngState, limit: int) -> int:
    """Nearly uniform on 0..limit-1, for a limit under 2^31. It scales 32 bits, and needs no division."""
    rng_state[0] = rng_state[0] * np.uint64(_MULTIPLIER) + np.uint64(_INCREMENT)
    top_bits = np.int64(rng_state[0] >> np.uint64(32))
    return int(top_bits * limit >> 32)


@inline
def tolerance(rng_state: RngState, temperature: float) -> float:
    """How much worse a move may be and still be taken, by Metropolis' rule.

    The result is exponentially distributed, so it passes a loss d with probability exp(-d / temperature).
    """
    uniform = (below(rng_state, _UNIFORM_STEPS) + 1) / _UNIFORM_STEPS
    return -temperature * float(np.log(uniform))
