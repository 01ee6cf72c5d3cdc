"""The sweep behind the claims: which instances, and which solvers and oracles on each."""

from collections.abc import Collection, Mapping
from typing import Any

from flowshop.families.small_graphs import all_graphs
from flowshop.studies.claims import oracles

A, B, C, SERIAL, PATCH = "algorithm-a", "algorithm-b", "algorithm-c", "serial", "patch"
ON_TRIAL = (A, B, C, SERIAL, PATCH)
PATHS, SINGLETONS, SHORT_PATHS = "oracle-paths", "oracle-singletons", "oracle-short-paths"
TIME_STEPS, INTERVALS = "oracle-time-steps", "oracle-intervals"
ORACLES = {
    PATHS: oracles.paths,
    SINGLETONS: oracles.singletons,
    SHORT_PATHS: oracles.short_paths,
    TIME_STEPS: oracles.time_steps,
    INTERVALS: oracles.intervals,
}
TIMED_FROM = 4000  # jobs. The instances of this size and above are there to be timed.


def sweep_for(
    claims: Collection[str], labels: Collection[str], full: bool, swapped: Mapping[str, Any]
) -> dict[str, Any]:
    """The config that runs these labels, on the instances that these claims look at."""
    blocks = []
    for owner, solvers, block in _blocks(full):
        wanted = [label for label in solvers if label in labels]
        if (owner in claims if owner else ORACLES.keys() & wanted) and wanted:
            blocks.append(block | {"solvers": wanted})
    code = {label: label for label in ON_TRIAL} | ORACLES | dict(swapped)
    entries = [{"solver": solver, "label": label} for label, solver in code.items() if label in labels]
    return {"seed": 1, "time_limit": 300, "solvers": entries, "instances": blocks}


def _blocks(full: bool) -> list[tuple[str | None, list[str], dict[str, Any]]]:
    """Each block with the one claim that it serves, or None if it serves all that use its oracles."""
    more = 20 if full else 1
    ratios = [A, B, PATCH, SERIAL, PATHS]
    covers, cliques = [*ratios, SINGLETONS, SHORT_PATHS], [C, SERIAL, INTERVALS]
    codes = [code for n in range(1, 9 if full else 8) for code in all_graphs(n)]
    networks = ["karate_club", "davis_southern_women", "florentine_families", "les_miserables"]
    degrees = [0.5, 1, 1.5, 2, 3, 4, 6]
    sizes = [TIMED_FROM * 2**step for step in range(9 if full else 6)]
    times = {"min_time": 0, "max_time": [3, 99]}
    even, splits, densities = [2, 4, 6, 8, 10], [0.25, 0.5], [0.2, 0.5, 0.8]
    chains = [1, 2, 3, 4, 6, 8, 12, 20, 40, 100, 300, 1000]

    def family(name: str, **grid: Any) -> dict[str, Any]:
        return {"family": name, **grid}

    return [
        (None, [*covers, TIME_STEPS], family("graph6", code=codes)),
        (None, covers, family("classic", graph=networks)),
        (None, covers, family("sun-rich", n=[10, 12, 13], repeats=100 * more)),
        (None, covers, family("sun-rich", n=[24, 40], repeats=20 * more)),
        (None, covers, family("tree", n=12, repeats=20 * more)),
        (None, covers, family("geometric", n=12, agreement_degree=[2, 3, 4], repeats=20 * more)),
        (None, covers, family("gnp", n=12, agreement_degree=degrees, repeats=20 * more)),
        (None, ratios, family("gnp", n=[30, 60] if full else 30, agreement_degree=degrees, repeats=8 * more)),
        (None, ratios, family("triangle-chain", k=chains[:6])),
        (None, cliques, family("balanced-cliques", n=even, split=splits, repeats=10 * more, **times)),
        (
            None,
            [SERIAL, INTERVALS],
            family("gnp", n=6, conflict_density=densities, repeats=5 * more, **times),
        ),
        ("tightness-b", [B], family("triangle-chain", k=chains, repeats=3 * more)),
        ("tightness-c", [C], family("balanced-cliques", n=[*even, 20, 40, 100, 300, 1000, 3000])),
        ("running-time", [A, B], family("gnp", n=sizes, agreement_degree=4, repeats=3)),
        ("running-time", [C], family("balanced-cliques", n=[4 * n for n in sizes], max_time=99, repeats=5)),
    ]
