"""A random model of our own, with the obstacles that Algorithm B's search has to deal with.

A *sun* is one vertex, one edge, or a factor-critical *core* with a pendant vertex at each of its vertices.
No sun can be covered by paths of three or more vertices, so the suns that hang from a few separator
vertices compete for them. The model mixes suns with pieces that look alike but can be covered.

The shares and sizes below are judgements, meant to make each kind of piece common in a small graph.
They are part of the draw, so changing one changes every stored instance.
"""

import numpy as np
from numpy.random import Generator

from flowshop._util.arrays import Ints
from flowshop.families.family import Family, JobCount
from flowshop.model.instance import Instance

_Pairs = list[tuple[int, int]]

# A *hub* is meant as a separator vertex, and can save two suns. The jobs to a hub lie roughly in this range.
_MOST_JOBS_PER_HUB = 24
_FEWEST_JOBS_PER_HUB = 8
_MOST_TIES = 2  # edges from a piece to what came before it
_HUB_TIE_SHARE = 0.75  # of the ties. The others go to any earlier vertex, and so may spoil a sun.

# One uniform number picks the kind of a piece: the first here that it is below and that fits, or a path.
_SUN_BELOW = 0.35
_NEAR_SUN_BELOW = 0.5
_TRIANGLE_BELOW = 0.62

_SMALLEST_CORE = 3
_LARGEST_CORE = 7
_CHORD_SHARE = 0.2  # of the pairs in a core. A chord leaves a factor-critical core factor-critical.
_PATH_SIZES = (1, 1, 2, 2, 2, 3)  # each entry as likely as another, so most paths are suns themselves


class SunRich(Family):
    """Suns, triangles and pendant paths around a few separator vertices: hard for Algorithm B's search."""

    name = "sun-rich"
    n: JobCount

    def build(self, rng: Generator) -> Instance:
        return self._shuffled(self.n, _sun_rich_edges(self.n, rng), rng)


def _sun_rich_edges(n: int, rng: Generator) -> Ints:
    """The first vertices are the hubs. Pieces follow until there are n, each tied to earlier vertices."""
    hubs = 0
    if n > 2:
        hubs = int(rng.integers(n // _MOST_JOBS_PER_HUB, n // _FEWEST_JOBS_PER_HUB + 1, endpoint=True))
    edges: _Pairs = []
    placed = hubs
    while placed < n:
        size, piece = _piece(n - placed, rng)
        edges += [(placed + u, placed + v) for u, v in piece]
        ties = rng.integers(1, _MOST_TIES + 1) if placed else 0
        for _ in range(ties):
            to_hub = hubs > 0 and rng.random() < _HUB_TIE_SHARE
            inside = placed + int(rng.integers(size))
            outside = int(rng.integers(hubs if to_hub else placed))
            edges.append((inside, outside))
        placed += size
    return np.array(edges, np.int64).reshape(-1, 2)


def _piece(room: int, rng: Generator) -> tuple[int, _Pairs]:
    """A connected piece of at most `room` vertices, as their number and its edges, counted from 0."""
    kind = rng.random()
    if kind < _NEAR_SUN_BELOW and room >= 2 * _SMALLEST_CORE:
        core = min(int(rng.integers(_SMALLEST_CORE, _LARGEST_CORE + 1)), room // 2)
        if kind < _SUN_BELOW:  # an odd cycle is factor-critical
            if core % 2 == 0:
                core -= 1
            edges = [(v, (v + 1) % core) for v in range(core)]
        else:  # a random tree is not, unless the chords happen to make it so
            edges = [(v, int(rng.integers(v))) for v in range(1, core)]
        chords = [(u, v) for u in range(core) for v in range(u) if rng.random() < _CHORD_SHARE]
        pendants = [(v, core + v) for v in range(core)]
        return 2 * core, edges + chords + pendants
    if kind < _TRIANGLE_BELOW and room >= 3:
        return 3, [(0, 1), (1, 2), (0, 2)]
    size = min(int(rng.choice(_PATH_SIZES)), room)
    return size, [(v, v + 1) for v in range(size - 1)]
