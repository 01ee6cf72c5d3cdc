"""Step 1 alone, the maximum 2-matching, by other libraries. Each returns its size and the seconds.

They match Tutte's gadget: two copies of each vertex, and two ends for each edge. Building it counts
only for LEMON, where it is compiled code.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import rustworkx

from flowshop import Instance

Peer = Callable[[Instance], tuple[int, float]]
_BUILD = tempfile.TemporaryDirectory()


def _gadget(instance: Instance) -> list[tuple[int, int]]:
    vertices = instance.agreements().ravel()
    ends = 2 * instance.n + np.arange(len(vertices))
    pairs = [ends.reshape(-1, 2), *(np.column_stack([ends, 2 * vertices + copy]) for copy in (0, 1))]
    return list(map(tuple, np.concatenate(pairs).tolist()))


def by_networkx(instance: Instance) -> tuple[int, float]:
    graph, began = nx.Graph(_gadget(instance)), time.perf_counter()
    matched = nx.max_weight_matching(graph, maxcardinality=True)
    return len(matched) - len(instance.agreements()), time.perf_counter() - began


def by_rustworkx(instance: Instance) -> tuple[int, float]:
    (graph := rustworkx.PyGraph()).extend_from_edge_list(_gadget(instance))
    began = time.perf_counter()
    matched = rustworkx.max_weight_matching(graph, max_cardinality=True)
    return len(matched) - len(instance.agreements()), time.perf_counter() - began


@cache
def lemon_driver() -> Path | None:
    """None without a C++ compiler or LEMON's headers."""
    program, source = Path(_BUILD.name, "lemon"), Path(__file__).with_name("lemon_matching.cpp")
    try:
        subprocess.run(["c++", "-O3", source, "-o", program, "-llemon"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return program


def by_lemon(instance: Instance) -> tuple[int, float]:
    edges = instance.agreements()
    text = " ".join(map(str, [instance.n, len(edges), *edges.ravel().tolist()]))
    answer = subprocess.run([str(lemon_driver())], input=text, text=True, check=True, capture_output=True)
    size, seconds = answer.stdout.split()
    return int(size), float(seconds)
