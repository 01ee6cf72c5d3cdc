"""2-matchings, path covers and their certificates. Nothing here knows of jobs.

The public functions take networkx graphs. Below them lie `structures`, `matching` and `path_cover`, each
of which builds on those before it.
"""

from typing import TYPE_CHECKING

from flowshop._util.lazy import exports

if TYPE_CHECKING:
    from flowshop.graph.networkx_api import PathCover as PathCover
    from flowshop.graph.networkx_api import fewest_short_paths as fewest_short_paths
    from flowshop.graph.networkx_api import fewest_singletons as fewest_singletons
    from flowshop.graph.networkx_api import maximum_2_matching as maximum_2_matching
    from flowshop.graph.networkx_api import verify_cover as verify_cover

_HOMES = {
    "networkx_api": [
        "PathCover",
        "fewest_short_paths",
        "fewest_singletons",
        "maximum_2_matching",
        "verify_cover",
    ]
}
__all__, __getattr__, __dir__ = exports(__name__, _HOMES)
