"""Unit jobs, as well as the budget allows: patch, reduce, walk, raise the bound, and last of all CP-SAT."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from flowshop._jit.clock import clock
from flowshop._util.arrays import Edges
from flowshop._util.seeds import random_source
from flowshop.graph.matching.two_matching import TwoMatching
from flowshop.graph.path_cover.chaining import chained
from flowshop.graph.path_cover.held_karp import Floats, ForestBound
from flowshop.graph.path_cover.patching import patch
from flowshop.graph.path_cover.reduced_graph import Part, maximum_links, open_parts, without_cycles
from flowshop.graph.path_cover.reductions import reduce
from flowshop.graph.path_cover.repaired_cover import repair
from flowshop.graph.path_cover.rotation_search import Walker
from flowshop.graph.structures.edge_list import NO_EDGES, ListedGraph
from flowshop.graph.structures.links import edges_of, links_of, path_bounds, path_counts
from flowshop.graph.structures.paths import Paths, break_cycles
from flowshop.graph.structures.protocol import EDGES_PER_ROUND, Graph
from flowshop.solvers.contract import Budget, Request

_STEPS_PER_WORK = 1.5e6  # of a walk
_EDGES_PER_WORK = 60e6  # that the forest bound passes
_SLICE = 30_000  # steps between two looks at the budget
_MOST_TO_LIST = 3_000_000  # edges of a graph that does not list them
_LARGEST_SAMPLE = 6_500_000  # edges, up to which a sample grows; for a million jobs, once
_MOST_FOR_CPSAT = 5_000  # open edges. On more, the walk makes better use of the time.
_PRICE_BY_STATE = np.array([0.5, 0, 1, 0.5])  # Tutte's certificate, as prices: unreached, outer, inner, both


def search_cover(graph: Graph, request: Request) -> tuple[Paths, int]:
    """A cover no larger than Algorithm B's at this seed and within 11/9, and a bound for all covers."""
    began, everyone = clock(), np.ones(graph.n, np.bool_)
    matching = TwoMatching(graph, request.seed)
    for size in (2, 1):
        repair(matching, size)
    best, bound = patch(matching), matching.min_path_count()
    rng = random_source(request.seed, stream=2)
    if best.size == bound:
        return best, bound
    can_list = isinstance(graph, ListedGraph) or graph.degrees(everyone).sum() <= 2 * _MOST_TO_LIST
    if not can_list:
        best = chained(graph, best, bound, rng, lambda: request.budget.left > 0)
    # Setting up a search, and winding it up, each cost about as much as all the steps so far.
    spent = clock() - began
    budget = Budget(request.budget.deadline - spent, request.budget.work, request.budget)
    if best.size == bound or budget.seconds < 2 * spent:
        return best, bound
    request = request._replace(budget=budget)
    if can_list:
        found, proved = _search_edges(graph.n, graph.edges_within(everyone), bound, request, rng)
        return min(best, found, key=lambda paths: paths.size), max(bound, proved)
    # A sample's bound says nothing of the graph, so only its cover is kept.
    is_last = False
    while best.size > bound and budget.left > 0 and not is_last:
        is_last = len(matching.known) + EDGES_PER_ROUND * graph.n > _LARGEST_SAMPLE
        is_last = is_last or matching.is_final(~everyone, everyone, np.arange(graph.n))
        own = request if is_last else request._replace(budget=budget.share(0.25))
        found, _ = _search_edges(graph.n, matching.known, bound, own, rng)
        best = min(best, found, key=lambda paths: paths.size)
        budget.spend(len(matching.known) / _STEPS_PER_WORK)
    return best, bound


def _search_edges(
    n: int, edges: Edges, enough: int, request: Request, rng: np.random.Generator
) -> tuple[Paths, int]:
    core, vertices, forced, finished = reduce(n, edges)
    links, states = maximum_links(core, NO_EDGES, rng)
    component = core.components()
    bounds = path_bounds(links, component)
    # The ends of opened cycles are the likeliest to find a partner, so they walk first.
    links, ends = without_cycles(core, links)
    walker, steps = Walker(core, links, rng), min(_SLICE + 40 * core.n, 4000 * len(ends))
    while steps > 0 and walker.pieces > bounds.sum() and request.budget.left > 0:
        taken = walker.walk(min(steps, _SLICE), int(bounds.sum()), ends)
        steps -= taken
        request.budget.spend(taken / _STEPS_PER_WORK)
    links = without_cycles(core, walker.links)[0]
    del walker  # each part makes its own
    paths, bound = int(path_counts(links, component).sum()) + finished, int(bounds.sum()) + finished
    # The components take turns, and each is set up only when its first turn comes.
    waiting, turns = open_parts(core, links, component, bounds), deque[tuple[Part, Iterator[None]]]()
    while paths > max(bound, enough) and request.budget.left > 0:
        if new := next(waiting, None):
            turns.appendleft((new, _work_on(new, _PRICE_BY_STATE[states[new.vertices]], request, rng)))
        part, work = turns.popleft()
        paths, bound = paths - part.paths, bound - part.bound
        next(work)
        paths, bound = paths + part.paths, bound + part.bound
        part.write_into(links)
        if part.paths > part.bound:
            turns.append((part, work))
    whole = links_of(n, np.concatenate([edges_of(forced), vertices[core.chosen(links)]]))
    return break_cycles(whole, np.arange(n)), bound


def _work_on(part: Part, prices: Floats, request: Request, rng: np.random.Generator) -> Iterator[None]:
    """Improve one component's cover and bound, with a pause after each slice of work."""
    core, budget, size = part.core, request.budget, len(part.core.edges)
    walker, forest = Walker(core, part.links, rng), ForestBound(core, prices)
    used, last_gain, exact_after = 0.0, 0.0, size / 500
    while True:
        gap = part.paths - part.bound
        work = walker.walk(min(_SLICE, 50 * size), part.bound) / _STEPS_PER_WORK + 1e-4
        if walker.pieces < part.paths:
            part.links = without_cycles(core, walker.links)[0]
        if part.paths > part.bound and not forest.exhausted:
            rounds = max(1, min(200, int(work * _EDGES_PER_WORK / size)))
            part.bound = max(part.bound, forest.improve(rounds, part.paths))
            work += rounds * (size + 2000) / _EDGES_PER_WORK
        budget.spend(work)
        used += work
        last_gain = used if part.paths - part.bound < gap else last_gain
        if part.paths > part.bound and size <= _MOST_FOR_CPSAT and used - last_gain > exact_after:
            from flowshop.solvers.exact.cpsat.circuit import improve_part

            # The walk and CP-SAT alternate, each for twice as long as before.
            share = min(1, max(2 * exact_after, 0.3) / max(budget.left, 1e-9))
            improve_part(part, request._replace(budget=budget.share(share)))
            last_gain, exact_after = used, 2 * max(exact_after, 0.15)
            if part.paths < walker.pieces:
                walker = Walker(core, part.links, rng)
        yield
