"""Collect a graph whose file declares each vertex, as GML and GraphML do."""

import numpy as np

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_file import GraphFile

MAX_DEPTH = 100  # levels: far more than a flat graph needs, and it bounds the work on each element


class Declarations:
    """The nodes and edges that a reader has met so far.

    An edge may come before its nodes, so its ends are looked up only when `graph` is called.
    """

    def __init__(self, source: FilePath) -> None:
        self.source = source
        self.directed = False
        self.labels: list[str | None] = []  # of each node
        self._positions: dict[str, int] = {}  # of each node, by its id
        self._lines: list[int] = []  # of each node
        self._ends: list[tuple[str, int]] = []  # the id and the line of each edge's source, then its target

    def node(self, line: int, name: str | None, label: str | None = None) -> None:
        """Add a node, which must have an id of its own."""
        if name is None:
            raise file_error(self.source, line, "a node has no id")
        if name in self._positions:
            raise file_error(self.source, line, f"the id {quoted(name)} names more than one node")
        self._positions[name] = len(self._positions)
        self.labels.append(label)
        self._lines.append(line)

    def edge(self, line: int, source: str | None, target: str | None) -> None:
        """Add an edge between the nodes with these ids."""
        if source is None or target is None:
            raise file_error(self.source, line, "an edge lacks its source or its target")
        self._ends += (source, line), (target, line)

    def refuse_depth(self, line: int, depth: int) -> None:
        """Refuse an element that lies deeper than `MAX_DEPTH`."""
        if depth > MAX_DEPTH:
            raise file_error(self.source, line, f"this is nested too deeply; the limit is {MAX_DEPTH} levels")

    def graph(self) -> GraphFile:
        """The whole graph, with its vertices in the order of their declarations."""
        for name, line in self._ends:
            if name not in self._positions:
                raise file_error(self.source, line, f"an edge names {quoted(name)}, which no node declares")
        pairs = np.array([self._positions[name] for name, _ in self._ends], np.int64).reshape(-1, 2)
        notes = ["dropped the directions"] if self.directed and len(pairs) else []
        return GraphFile(list(self._positions), pairs, notes, self.labels, self._lines)
