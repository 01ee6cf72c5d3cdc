"""From a user's seed to NumPy's random numbers."""

import numpy as np

from flowshop.errors import InputError


def random_source(seed: int, stream: int = 0) -> np.random.Generator:
    """The generator of a seed, which is validated here. Different streams of one seed are independent."""
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"the seed must be a whole number, 0 or more, not {seed!r}")
    return np.random.default_rng([stream, seed])
