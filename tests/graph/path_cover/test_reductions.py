"""The reduction rules, against brute force."""

from flowshop import generate
from flowshop.graph.path_cover.reductions import reduce


def fewest_paths_of(reduced):
    """Try every set of open edges that keeps the forced ones a union of paths."""
    edges = reduced.open_edges.tolist()

    def most(i, other, room):
        if i == len(edges):
            return 0
        (u, v), without = edges[i], most(i + 1, other, room)
        if not room[u] or not room[v] or other[u] == v:
            return without
        joined = other | {other[u]: other[v], other[v]: other[u]}
        return max(without, 1 + most(i + 1, joined, room | {u: room[u] - 1, v: room[v] - 1}))

    mates = dict(enumerate(reduced.mate.tolist()))
    other = {v: v if mate < 0 else mate for v, mate in mates.items()}
    return (
        reduced.n
        - len(reduced.forced_edges)
        - most(0, other, {v: 1 + (mate < 0) for v, mate in mates.items()})
    )


def test_reductions_keep_the_optimum(solved):
    left = 0
    for instance, fewest in solved:
        reduction = reduce(instance.n, instance.agreements())
        if len(reduction.graph.open_edges) <= 15:
            assert fewest_paths_of(reduction.graph) + reduction.finished == fewest
            left += reduction.graph.n > 0
    assert left > 100


def test_reductions_solve_trees():
    for seed in range(20):
        assert reduce(2000, generate("tree", n=2000, seed=seed).agreements()).graph.n == 0
