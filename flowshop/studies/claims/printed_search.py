"""Lemma 2.4's breadth-first search as the paper prints it, and the graphs on which it goes wrong."""

import json
from collections import deque
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from flowshop.model.instance import Instance
from flowshop.model.schedule import cover_of
from flowshop.studies.claims import oracles


class Trial(NamedTuple):
    name: str
    graph: nx.Graph
    start: nx.Graph  # a maximum 2-matching
    walk: list[int]  # what the search returns, as far as the vertex that it takes for a success
    before: int  # short paths
    after: int | None  # once the walk is swapped; None if the walk is no path, or there is none
    fewest: int  # by brute force

    @property
    def fault(self) -> str | None:
        walk = "-".join(map(str, self.walk))
        if self.walk and self.before == self.fewest:
            return f"it reports the walk {walk} as saving an object, yet no cover has fewer short paths"
        if self.walk and self.after is None:
            return f"it reports the walk {walk}, which is no path"
        if self.walk and self.after is not None and self.after >= self.before:
            return f"it reports the walk {walk}, whose swap saves nothing"
        if not self.walk and self.before > self.fewest:
            return f"it finds nothing to save, yet a cover with {self.fewest} short paths exists"
        return None


def trials() -> list[Trial]:
    lines = Path(__file__).with_name("algorithm_b_cases.jsonl").read_text().splitlines()
    return [
        trial(case["name"], nx.Graph(case["agreements"]), case["start"]) for case in map(json.loads, lines)
    ]


def clearest(tried: list[Trial]) -> Trial | None:
    """The smallest failure in which the search returns a walk that is no path, or else any failure."""
    failures = [each for each in tried if each.fault]
    return min(failures, key=lambda each: (each.after is not None, len(each.graph)), default=None)


def trial(name: str, graph: nx.Graph, matched: list[list[int]]) -> Trial:
    start = nx.empty_graph(sorted(graph))
    start.add_edges_from(matched)
    walk = next((walk for root in objects_of(start) if (walk := _search(graph, start, root))), [])
    fewest = cover_of(oracles.short_paths(Instance.from_agreements(graph)).schedule).count_up_to(2)
    return Trial(name, graph, start, walk, len(objects_of(start)), _after_swap(start, walk), fewest)


def objects_of(matching: nx.Graph) -> list[set[int]]:
    return [part for part in nx.connected_components(matching) if len(part) <= 2]


def _search(graph: nx.Graph, matching: nx.Graph, root: set[int]) -> list[int]:
    """The paper's four kinds of arcs, read in its favour: matched and unmatched arcs must take turns."""
    part = {v: frozenset(members) for members in nx.connected_components(matching) for v in members}

    def sides(v: int) -> list[set[int]]:
        return list(nx.connected_components(matching.subgraph(part[v] - {v})))

    def separates_endobjects_of(v: int) -> bool:
        return len(sides(v)) == 2 and max(map(len, sides(v))) <= 2

    queue, seen = deque([v] for v in sorted(root)), set()
    while queue:
        walk = queue.popleft()
        # From the object, or from either vertex of the end-object that the last matched arc entered.
        tails = [walk[-1]] if len(walk) == 1 else next(side for side in sides(walk[-2]) if walk[-1] in side)
        for tail in sorted(tails):
            for head in sorted(set(graph[tail]) - set(matching[tail])):
                onward = [*walk, head] if tail == walk[-1] else [*walk, tail, head]
                if head in seen or matching.degree[head] < 2:
                    continue
                if not separates_endobjects_of(head):
                    return onward
                if part[head] != part[tail]:
                    seen.add(head)
                    queue.extend([*onward, v] for v in sorted(matching[head]))
    return []


def _after_swap(matching: nx.Graph, walk: list[int]) -> int | None:
    """The fewest objects that the swap can leave, over both choices of the last edge to delete."""
    if not walk or len(set(walk)) < len(walk):
        return None
    swapped, entered = matching.copy(), False
    for u, v in pairwise(walk):
        if not matching.has_edge(u, v):
            swapped.add_edge(u, v)
        elif entered:  # and not a step along an end-object
            swapped.remove_edge(u, v)
        entered = not matching.has_edge(u, v)
    endings = [nx.restricted_view(swapped, [], [(walk[-1], v)]) for v in matching[walk[-1]]]
    return min(len(objects_of(ending)) for ending in endings)
