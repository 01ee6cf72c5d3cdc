"""The three steps of Algorithms A and B, each checked against its certificate."""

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
    paths: Paths
    separators: dict[int, Ints]  # by object size: 1 for singletons, 2 for short paths
    fewest_paths: int  # a lower bound for every cover of the graph


def repair(matching: TwoMatching, size: int) -> Mask:
    """Minimise the paths of at most `size` vertices in place, and return the separator."""
    while True:
        separator, sun = save_objects(matching.lists, matching.links, size, matching.order)
        if matching.is_final(separator, sun >= 0, sun):
            return separator


def repaired_cover(graph: Graph, size: int, seed: int = 0, start: Ints | None = None) -> Cover:
    """Algorithm A for `size` 1. For `size` 2, Algorithm B and then A's repair, as in the paper's Remark."""
    matching = TwoMatching(graph, seed, start)
    separators = {limit: repair(matching, limit) for limit in range(size, 0, -1)}
    paths = matching.paths()
    for limit, separator in separators.items():
        if not paths.count_up_to(limit) and not separator.any():
            continue  # none cannot be beaten
        proved = (singleton_bound if limit == 1 else short_path_bound)(graph, separator)
        if proved != paths.count_up_to(limit):
            raise CheckFailed(
                f"the cover has {paths.count_up_to(limit)} paths of at most {limit} vertices, "
                f"and its separator proves {proved}"
            )
    members = {limit: np.flatnonzero(separator) for limit, separator in separators.items()}
    return Cover(paths, members, matching.min_path_count())
