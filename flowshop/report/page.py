"""report.html: one file that loads nothing from elsewhere."""

import base64
import re
import shlex
from functools import cache
from typing import Any, NamedTuple

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from flowshop.harness.storage.table import SweepResults
from flowshop.report.rows import failed, solved
from flowshop.report.tables.typeset import Table, ratio

WORST_EACH, FAILURES_SHOWN = 3, 30


class Picture(NamedTuple):
    name: str
    caption: str
    source: str  # a data URI; empty if there was nothing to draw
    inches: float = 0


@cache
def template(name: str) -> Template:
    loader = PackageLoader("flowshop.report")
    options: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True, "keep_trailing_newline": True}
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, **options).get_template(
        name
    )


def data_uri(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def page(
    results: SweepResults,
    compared: pd.DataFrame,
    verdicts: pd.DataFrame | None,
    pictures: list[Picture],
    undrawn: list[str],
    tables: list[Table],
    notice: str,
) -> str:
    runs = results.runs
    failures = runs[failed(runs)]
    claims = (
        [] if verdicts is None else verdicts.astype(object).where(verdicts.notna(), "").to_dict("records")
    )
    known = set(runs["instance"].unique()) if claims else set()
    for claim in claims:
        name = claim["worst_instance"]
        claim["command"] = replay_command(name, claim.get("worst_solver")) if name in known else ""
    return template("report.html").render(
        notice=notice,
        instances=runs["instance"].nunique(),
        runs=len(runs),
        statuses=runs["status"].value_counts().to_dict(),
        failed=len(failures),
        claims=claims,
        guarantees=_guarantees(runs),
        pictures=pictures,
        undrawn=undrawn,
        tables=tables,
        worst=_worst(compared),
        failures=_failures(failures),
        starts=results.starts,
        solvers=results.plan.solvers,
        reference=results.plan.reference,
    )


def replay_command(instance: str, solver: str | None = None) -> str:
    """The command for a shell in the report's folder. Without a solver, it writes the instance to a file."""
    option = ["--solver", solver] if solver else ["--save-instance", "instance.json"]
    words = [*option, ".", "--", instance] if instance.startswith("-") else [".", instance, *option]
    return shlex.join(["flowshop", "replay", *words])


def _guarantees(runs: pd.DataFrame) -> list[dict[str, Any]]:
    """`ratio_min` above the proved ratio refutes it, and `ratio_max` within it confirms it."""
    found = []
    for solver, own in runs[solved(runs) & runs["guarantee"].notna()].groupby("solver", sort=False):
        broken = int((own["ratio_min"] > own["guarantee"]).sum())
        kept = int((own["ratio_max"] <= own["guarantee"]).sum())
        verdict = "refuted" if broken else "holds" if kept == len(own) else "inconclusive"
        worst = ratio(own["ratio_max"].max(), own["ratio"].isna().any())
        counts = {"kept": kept, "open": len(own) - kept - broken, "broken": broken}
        bound = ratio(own["guarantee"].iloc[0])
        found.append({"solver": solver, "verdict": verdict, "bound": bound, "worst": worst, **counts})
    return found


def _worst(runs: pd.DataFrame) -> list[dict[str, Any]]:
    """Each solver's largest ratios above 1. Of equal ones the smallest instance comes first."""
    above = runs[solved(runs) & (runs["ratio_max"] > 1)]
    ranked = above.sort_values(["ratio_max", "n"], ascending=[False, True], kind="stable")
    return [
        {
            "solver": row.solver,
            "n": row.n,
            "makespan": row.makespan,
            "bound": row.lower_bound,
            "ratio": ratio(row.ratio_max, pd.isna(row.ratio)),
            "command": replay_command(row.instance, row.solver),
        }
        for row in ranked.groupby("solver").head(WORST_EACH).itertuples()
    ]


def _failures(failures: pd.DataFrame) -> list[dict[str, Any]]:
    """The first failure of each solver and kind. It has no schedule, so only its instance is replayed."""
    return [
        {
            "solver": solver,
            "status": status,
            "count": len(own),
            "message": _without_folders(own["message"].iloc[0]),
            "command": replay_command(own["instance"].iloc[0]),
        }
        for (solver, status), own in failures.groupby(["solver", "status"], sort=False)
    ][:FAILURES_SHOWN]


def _without_folders(message: str) -> str:
    """The page is passed around, and the folders of a traceback are the author's own business."""
    unquoted = re.sub(r"""(?<=["'])/[^"'\n]*/""", "", message)
    return re.sub(r"(?<![\w./<:])/(?:[^\s/]+/)+", "", unquoted)
