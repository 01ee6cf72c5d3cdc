"""What a solver may ask of a graph, in whichever form it is stored, and the checks of those questions."""

import operator
from typing import Protocol

import numpy as np

from flowshop._util.arrays import Edges, Ints, Mask
from flowshop.errors import InputError

# The edges that a graph which does not list them reveals at each vertex, in one call of `sample` or `missed`.
# A 2-matching needs two and some choice. More mean fewer calls and larger searches; the value is a judgement.
EDGES_PER_ROUND = 3


class Graph(Protocol):
    """A simple undirected graph on the vertices 0..n-1, such as `Instance.agreement_graph`.

    It never changes, and is stored in one of three forms. They give the same answers at different costs:

    - An *edge list* holds the m edges of a sparse graph.
    - A *bit matrix* holds a bit for each pair of vertices.
    - A *complement* lists the pairs that are no edges, and a is their number. It need not list those within
      a group, which it knows from a number for each vertex. So it can be nearly complete on a million
      vertices.

    Solvers may rely on `n`, `neighbours`, `degrees`, `components` and `edges_within`. The other methods serve
    the package's own searches, and do not check their arguments.

    Attributes
    ----------
    n : int
        The number of vertices.

    Examples
    --------
    >>> import flowshop
    >>> graph = flowshop.Instance.from_agreements([(0, 1), (1, 2), (2, 3)], n=4).agreement_graph
    >>> graph.neighbours(1).tolist()
    [0, 2]
    >>> graph.degrees().tolist()
    [1, 2, 2, 1]
    >>> all_but_1 = np.arange(graph.n) != 1
    >>> graph.edges_within(all_but_1).tolist()
    [[2, 3]]
    >>> graph.components(all_but_1).tolist()
    [0, 1, 2, 2]
    """

    @property
    def n(self) -> int:
        """The number of vertices, in O(1) time in each form."""

    def neighbours(self, v: int) -> Ints:
        """The vertices adjacent to one vertex.

        Parameters
        ----------
        v : int
            A vertex, from 0 to n - 1.

        Returns
        -------
        ndarray of int
            Its neighbours, in ascending order.

        Raises
        ------
        InputError
            If `v` is no vertex. A negative number does not count from the end.

        Notes
        -----
        An edge list takes O(the degree of v) time, and a bit matrix or a complement O(n). The first call
        also builds an index, in O(n + m) time for an edge list and O(n + a) for a complement.
        """

    def degrees(self, keep: Mask | None = None) -> Ints:
        """Each vertex's degree, in the graph or in an induced subgraph.

        Parameters
        ----------
        keep : ndarray of bool, shape (n,), optional
            The vertices of the subgraph, which keep their numbers. By default, all.

        Returns
        -------
        ndarray of int, shape (n,)
            The number of kept neighbours of each kept vertex, and 0 for the others.

        Raises
        ------
        InputError
            If `keep` is no boolean array of length n.

        Notes
        -----
        An edge list takes O(n + m) time, and a complement O(n + a). A bit matrix takes O(n^2) time at
        worst: it reads n / 8 bytes for each kept vertex.
        """

    def components(self, keep: Mask | None = None) -> Ints:
        """Each vertex's connected component, in the graph or in an induced subgraph.

        Parameters
        ----------
        keep : ndarray of bool, shape (n,), optional
            The vertices of the subgraph, which keep their numbers. By default, all.

        Returns
        -------
        ndarray of int, shape (n,)
            Each vertex's component, named by one of its vertices; which one depends on the form.
            A vertex that is not kept is a component of its own.

        Raises
        ------
        InputError
            If `keep` is no boolean array of length n.

        Notes
        -----
        An edge list takes O((n + m) log n) time at worst, by union-find, and a complement O(n + a).
        A bit matrix takes O(n^2) time at worst: it reads n / 8 bytes for each kept vertex.
        """

    def edges_within(self, keep: Mask | None = None) -> Edges:
        """The edges of the graph or of an induced subgraph.

        Parameters
        ----------
        keep : ndarray of bool, shape (n,), optional
            The vertices of the subgraph, which keep their numbers. By default, all.

        Returns
        -------
        ndarray of int32, shape (k, 2)
            Each edge between kept vertices once, as `u < v` and in sorted order. It may be read-only.

        Raises
        ------
        InputError
            If `keep` is no boolean array of length n.

        Notes
        -----
        An edge list takes O(n + m) time, a bit matrix O(n^2), and a complement O(n log n + a + k).
        Nothing limits k, which can be near n^2 / 2. `degrees(keep).sum() // 2` gives it beforehand.
        """

    def has_edges(self, edges: Edges) -> Mask:
        """Which of these pairs `u < v` are edges. Ask for many at once: a call may read all listed pairs."""

    def sample(self, rng: np.random.Generator) -> Edges:
        """The edges to start work on: all of them if they are listed, or else a few at each vertex."""

    def missed(self, known: Edges, part: Ints, active: Mask, rng: np.random.Generator) -> Edges:
        """Some edges beyond `known` from an active vertex to another part; none only if none exists.

        `known` includes what `sample` returned. `part` gives each vertex a number from 0 to n, or -1 to
        leave it out. No active vertex is left out.
        """


# Kernels check no bounds, so each form passes a solver's arguments through these first.


def checked_keep(keep: Mask | None, n: int) -> Mask:
    """The mask `keep` once it is known to fit n vertices, or for None the mask of them all."""
    if keep is None:
        return np.ones(n, np.bool_)
    if not isinstance(keep, np.ndarray):
        given = type(keep).__name__
    elif keep.dtype != np.bool_ or keep.shape != (n,):
        given = f"an array of {keep.dtype} with shape {keep.shape}"
    else:
        return keep
    raise InputError(f"keep must be a boolean NumPy array of length {n}, not {given}")


def checked_vertex(v: int, n: int) -> int:
    """`v` as a plain int, once it is known to be one of n vertices."""
    try:
        vertex = operator.index(v)
    except TypeError:
        raise InputError(f"a vertex must be an integer, not {type(v).__name__}") from None
    if not 0 <= vertex < n:
        raise InputError(f"vertex {vertex} is out of range: it must be at least 0 and below n = {n}")
    return vertex
