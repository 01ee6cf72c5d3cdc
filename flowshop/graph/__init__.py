"""2-matchings, path covers and their certificates. Nothing here knows of jobs."""

from flowshop.graph.networkx_api import (
    PathCover,
    fewest_short_paths,
    fewest_singletons,
    maximum_2_matching,
    verify_cover,
)

__all__ = ["PathCover", "fewest_short_paths", "fewest_singletons", "maximum_2_matching", "verify_cover"]
