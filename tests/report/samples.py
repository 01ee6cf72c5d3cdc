"""Tables of runs that are made up, so that a test knows every number in them, and what a figure says."""

from unittest.mock import patch

import numpy as np
import pandas as pd
from matplotlib.text import Text

from flowshop import Instance, solve
from flowshop.report.drawing.saving import rendered

AWKWARD = ["a_b & 50% <b>$x", "=1+1", "Müller"]
EIGHT = ["algorithm-a", "algorithm-b", "patch", "cpsat", *AWKWARD, "_tabu.py:search(tenure=20,restarts=5)"]
GUARANTEES = {"algorithm-a": 3 / 2, "algorithm-b": 4 / 3, "patch": 11 / 9}


def run(solver, instance, makespan, bound, *, proven=True, seconds=1.0, status=None, **more):
    """One row. `bound` is the optimum if `proven`, and a row with a `status` has no schedule."""
    ratio = np.nan if status else makespan / bound
    return {
        "instance": str(instance),
        "family": "gnp",
        "solver": solver,
        "n": 10,
        "status": status or ("optimal" if makespan == bound else "feasible"),
        "makespan": None if status else makespan,
        "lower_bound": bound,
        "solver_bound": None if status else bound,
        "ratio": ratio if proven else np.nan,
        "ratio_max": ratio,
        "guarantee": GUARANTEES.get(solver, np.nan),
        "seconds": seconds,
    } | more


def table(rows, missing=0):
    runs = pd.DataFrame(rows).astype(dict.fromkeys(["n", "makespan", "lower_bound", "solver_bound"], "Int64"))
    runs.attrs = {"parameters": [name for name in ("n", "degree") if name in runs], "missing": missing}
    return runs


def grid(solvers, sizes, degrees=2, family="gnp"):
    """Three instances at each point, with unproven optima at the larger sizes and a few time-outs."""
    rng, rows = np.random.default_rng(1), []
    for step in range(sizes):
        for degree in range(1, degrees + 1):
            for repeat in range(3):
                n = 30 * (step + 1)
                name, proven = f"{n}/{degree}/{repeat}", step <= 0.7 * sizes
                for rank, solver in enumerate(solvers):
                    excess = (
                        0 if solver == "cpsat" and proven else round(n * rng.uniform(0.5, 1) / (6 + 3 * rank))
                    )
                    more = {"n": n, "degree": degree / 2, "family": family, "proven": proven}
                    more["status"] = "timeout" if rank == 4 and rng.random() < 0.1 else None
                    more["seconds"] = 1e-6 * (1 + rank) * n ** (1 + rank / 6) * rng.uniform(1, 2)
                    rows.append(run(solver, name, n + 1 + excess, n + 1, **more))
    return table(rows)


def repeated(seed):
    """Three solvers on 24 instances of two families, with repeats, seeds, failures and unproven optima.

    `mine` does not take the first instance, and all its runs on the second fail. The rows are shuffled.
    """
    rng, rows = np.random.default_rng(seed), []
    for number in range(24):
        bound, is_proven = int(rng.integers(20, 400)), number % 5 > 0
        more = {"content": f"c{number}", "family": "file" if number < 12 else "gnp", "n": 10 << number % 2}
        for repeat in range(1 + number % 3):
            for solver, seeds in (("patch", 1), ("phases", 3), ("mine", 2)):
                for k in range(seeds):
                    status = "timeout" if solver == "mine" and (number == 1 or rng.random() < 0.2) else None
                    status = "unsupported" if (solver, number) == ("mine", 0) else status
                    makespan = bound + 1 + int(rng.integers(4)) - is_proven
                    row = run(solver, f"{number}/{repeat}", makespan, bound, proven=is_proven, status=status)
                    least = np.nan if status else makespan / (bound + 1 - is_proven)
                    rows.append(row | more | {"run": k, "seconds": rng.uniform(1, 2), "ratio_min": least})
    return table(rows).sample(frac=1, random_state=seed)


def awkward_result():
    instance = Instance.from_groups(["$g$", "$g$", None], p1=[5, 4, 6], p2=[6, 5, 4], ids=AWKWARD)
    return solve(instance, "serial")


def drawn_texts(figure):
    """The texts that really reach the paper, when the figure is laid out as it is for saving."""
    texts, draw = [], Text.draw

    def note(text, renderer):
        if text.get_visible() and text.get_text().strip():
            texts.append(text)
        draw(text, renderer)

    rendered(figure, [], 100)
    figure.set_layout_engine(None)
    with patch.object(Text, "draw", note):
        figure.canvas.draw()
    return texts


def words_of(figure):
    """All that a reader sees, as one line. matplotlib prints an escaped dollar sign as a plain one."""
    return " ".join(" ".join(text.get_text() for text in drawn_texts(figure)).replace(r"\$", "$").split())
