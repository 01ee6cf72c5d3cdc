"""All that touches Numba's internals: decorators, kernel cache, clock, prefetching, random numbers."""
