"""The command that looks for a solver's worst case."""

import re
from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Option

import flowshop
from flowshop.cli.instances import SOLVER_HELP, Json
from flowshop.cli.key_values import SolverOptions, key_values
from flowshop.cli.printing import print_table
from flowshop.cli.studies import Jobs
from flowshop.errors import CheckFailed

_KINDS = "unit, two-cliques, general or no-conflicts.  [default: what the solver takes, or unit]"


def hunt(
    solver: Annotated[str, Option(metavar="NAME", help=SOLVER_HELP)],
    size: Annotated[int, Option(metavar="N", help="The number of jobs.")],
    claim: Annotated[
        str | None, Option(metavar="RATIO", help="Such as 4/3. Exit with 1 if it is passed.")
    ] = None,
    option: SolverOptions = None,
    kind: Annotated[str | None, Option("--kind", metavar="KIND", help=_KINDS)] = None,
    min_time: Annotated[int | None, Option(metavar="T", help="The shortest operation.  [default: 1]")] = None,
    max_time: Annotated[int | None, Option(metavar="T", help="The longest operation.  [default: 20]")] = None,
    graphs: Annotated[
        str | None,
        Option(metavar="FILE", help="Try these agreement graphs, as from geng. - is standard input."),
    ] = None,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds for the whole search.")] = 30,
    run_limit: Annotated[float, Option(metavar="S", help="Seconds for each run of the solver.")] = 1,
    memory_limit: Annotated[float | None, Option(metavar="MB", help="For each run of the solver.")] = None,
    jobs: Jobs = None,
    seed: Annotated[int, Option(metavar="N", help="Varies the search.")] = 0,
    out: Annotated[Path | None, Option(metavar="DIR", help="[default: results/hunt/SOLVER-SIZE]")] = None,
    json: Json = False,
) -> None:
    """Search for the instance on which a solver is furthest from the optimum."""
    from flowshop.studies.worst_case.findings import summary_of

    out = out or Path("results", "hunt", re.sub(r"[^\w-]+", "-", f"{Path(solver).name}-{size}"))
    found = flowshop.hunt(
        solver,
        size,
        claim=claim,
        options=key_values(option),
        kind=kind,
        min_time=min_time,
        max_time=max_time,
        graphs=graphs,
        time_limit=time_limit,
        run_limit=run_limit,
        memory_limit=memory_limit,
        jobs=jobs,
        seed=seed,
        out=out,
    )
    ratio = f"{found.result.makespan}/{found.optimal.makespan}"
    if json:
        print(dumps(summary_of(found)))
    else:
        left_out = f"; {found.failed:,} failed" * bool(found.failed)
        left_out += f"; {found.unproved:,} had no proof of their optimum" * bool(found.unproved)
        basis = (
            ", against a proven optimum" if found.optimal.gap == 0 else " or more: the optimum is unproved"
        )
        rows: list[tuple[str, object]] = [
            ("solver", f"{found.result.solver}, with seed {found.seed}"),
            ("worst ratio", f"{ratio} = {float(found.ratio):.4f}{basis}"),
            ("instance", found.instance.description),
            ("exhaustive", f"{'yes' if found.exhaustive else 'no'}: {found.coverage}"),
            ("runs", f"{found.tried:,}{left_out}"),
        ]
        if found.claim:
            stands = "not refuted" + " by the runs that gave a schedule" * bool(found.failed)
            rows.append(("claim", f"{found.claim}, {'refuted' if found.refuted else stands}"))
        print_table([*rows, ("saved in", out)])
    if found.refuted:
        raise CheckFailed(f"{solver} gives {ratio} on {out / 'instance.json'}, which is above {found.claim}")
