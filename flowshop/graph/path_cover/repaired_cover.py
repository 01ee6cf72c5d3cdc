"""The three steps of Algorithms A and B, each checked against its certificate.

Find a maximum 2-matching, minimise its objects (the paths of at most `size` vertices), and cut each cycle.
"""

from typing import NamedTuple

import numpy as np

from flowshop._util.arrays import Ints, Mask
from flowshop.errors import CheckFailed
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover.certificates import short_path_bound, singleton_bound
from flowshop.graph.path_cover.repair import save_objects
from flowshop.graph.structures.paths import Paths
from flowshop.graph.structures.protocol import Graph


class Cover(NamedTuple):
    """A path cover with the fewest objects, and the separators that prove it."""

    paths: Paths
    separators: dict[int, Ints]  # by object size: 1 for singletons, 2 for short paths
    fewest_paths: int  # a lower bound for every cover of the graph


def repair(matching: TwoMatching, size: int) -> Mask:
    """Minimise the paths of at most `size` vertices in place, and return the separator.

    The search sees only the edges that `matching` knows. It is repeated for as long as the graph reveals
    new edges that leave a sun and miss the separator.
    """
    while True:
        separator, sun = save_objects(matching.lists, matching.links, size, matching.order)
        if matching.is_final(separator, sun >= 0, sun):
            return separator


def repaired_cover(graph: Graph, size: int, seed: int = 0, start: Ints | None = None) -> Cover:
    """Algorithm A for `size` 1. For `size` 2, Algorithm B and then A's repair, as in the paper's Remark.

    `start` gives the edges of a 2-matching to begin from. `CheckFailed` is raised, and nothing returned,
    unless each separator proves its minimum.
    """
    matching = TwoMatching(graph, seed, start)
    separators = {}
    for object_size in range(size, 0, -1):
        separators[object_size] = repair(matching, object_size)
    paths = matching.paths()
    for object_size, separator in separators.items():
        _check_minimum(graph, paths, object_size, separator)
    members = {object_size: np.flatnonzero(separator) for object_size, separator in separators.items()}
    return Cover(paths, members, matching.min_path_count())


def _check_minimum(graph: Graph, paths: Paths, size: int, separator: Mask) -> None:
    """Raise unless the separator proves that no cover has fewer paths of at most `size` vertices."""
    objects = paths.count_up_to(size)
    if objects == 0 and not separator.any():
        return  # zero needs no proof
    proved = singleton_bound(graph, separator) if size == 1 else short_path_bound(graph, separator)
    if proved != objects:
        raise CheckFailed(
            f"the cover has {objects} paths of at most {size} vertices, and its separator proves {proved}"
        )
