"""Random numbers inside kernels, from a state that the caller owns, so that searches are repeatable."""

import numpy as np
from numpy.typing import NDArray

from flowshop._jit.decorators import inline

Dice = NDArray[np.uint64]


def dice_from(rng: np.random.Generator) -> Dice:
    return rng.integers(0, 2**64, 1, np.uint64)


@inline
def below(dice: Dice, limit: int) -> int:
    """Nearly uniform on 0..limit-1, for a limit under 2^31: the top of Knuth's 64-bit congruence."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(dice[0] >> np.uint64(32)) * limit >> 32)


@inline
def tolerance(dice: Dice, temperature: float) -> float:
    """How much worse a move may be and still be taken, by Metropolis' rule."""
    return -temperature * float(np.log((below(dice, 1 << 24) + 1) / (1 << 24)))
