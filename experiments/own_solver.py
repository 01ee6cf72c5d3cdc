"""A solver of your own: a function from an Instance to a Schedule.

Run this file to compare it with Algorithm B from Python, or: flowshop sweep configs/own-solver.toml
"""

import random

import flowshop


def greedy_paths(instance: flowshop.Instance, seed: int, tries: int = 1) -> flowshop.Schedule:
    """Grow each path to a random free neighbour, and keep the best of several tries."""
    if not instance.is_unit:
        raise flowshop.UnsupportedInstance("greedy_paths needs unit jobs")
    neighbours: list[list[int]] = [[] for _ in range(instance.n)]
    for u, v in instance.agreements().tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    rng = random.Random(seed)
    return flowshop.Schedule.from_paths(min((_cover(neighbours, rng) for _ in range(tries)), key=len))


def _cover(neighbours: list[list[int]], rng: random.Random) -> list[list[int]]:
    free, paths = set(range(len(neighbours))), []
    for first in sorted(free, key=lambda job: len(neighbours[job])):
        path, choices = [], [first]
        while choices := [job for job in choices if job in free]:
            path.append(job := rng.choice(choices))
            free.remove(job)
            choices = neighbours[job]
        if path:
            paths.append(path)
    return paths


if __name__ == "__main__":
    config = {
        "solvers": ["algorithm-b", greedy_paths],
        "reference": "cpsat",
        "instances": [{"family": "gnp", "n": 30, "agreement_degree": [1, 2, 4], "repeats": 10}],
    }
    runs = flowshop.sweep(config, "results/own-solver-script", report=False)
    print(flowshop.report.summary_table(runs)[["solver", "instances", "mean_ratio_min", "mean_ratio"]])
