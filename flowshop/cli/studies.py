"""The commands on many runs."""

import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import flowshop
from flowshop.cli.instances import Gantt, Json, Output, hand_over
from flowshop.cli.printing import print_table, printable, warn
from flowshop.errors import CheckFailed, InputError
from flowshop.model.status import SOLVED, Status

if TYPE_CHECKING:
    import pandas as pd

Jobs = Annotated[int | None, Option(metavar="N", help="Runs at once.  [default: the usable cores]")]
Folder = Annotated[Path, Argument(metavar="DIR", help="The folder of a sweep or of `reproduce`.")]


@contextmanager
def _resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt as interrupt:
        command = shlex.join(["flowshop", *sys.argv[1:]])
        interrupt.add_note(f"All finished runs are saved. To resume, run: {command}")
        raise


def reproduce(
    full: Annotated[bool, Option("--full", help="Many more and larger instances.")] = False,
    out: Annotated[Path | None, Option(metavar="DIR", help="[default: results/reproduce]")] = None,
    jobs: Jobs = None,
    claim: Annotated[list[str] | None, Option(metavar="ID", help="Test only this claim. Repeatable.")] = None,
    swap: Annotated[
        list[str] | None,
        Option(metavar="NAME=FILE.py:FUNCTION", help="Put your code in an algorithm's place."),
    ] = None,
) -> None:
    """Test each claim of the paper, and print the verdicts."""
    if bad := [word for word in swap or [] if "=" not in word]:
        raise InputError(f"--swap takes NAME=FILE.py:FUNCTION, not {bad[0]!r}")
    out = out or Path("results", "reproduce-full" if full else "reproduce")
    with _resumable():
        swapped = dict(word.split("=", 1) for word in swap or [])
        verdicts = flowshop.reproduce(out, full=full, claims=claim, solvers=swapped, jobs=jobs)
    rows = [
        (
            v.claim + " (not the paper's)" * (not v.in_paper),
            v.verdict + " (expected)" * (v.verdict == v.expected == "refuted"),
            f"{v.instances:,}",
            v.finding,
            v.worst_instance,
        )
        for v in verdicts.itertuples()
    ]
    print_table([("CLAIM", "VERDICT", "INSTANCES", "FINDING", "WORST INSTANCE"), *rows])
    for verdict in verdicts[verdicts.verdict != "holds"].itertuples():
        print(f"\n{verdict.claim}: {printable(verdict.detail)}")
    print(f"\nReport: {printable(out / 'report.html')}")
    if len(surprises := verdicts[verdicts.verdict != verdicts.expected]):
        raise CheckFailed("unexpected verdict on " + ", ".join(surprises.claim))


def sweep(
    config: Annotated[Path, Argument(help="A TOML file; `flowshop starter` gives one.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="[default: results/ and the config's name]")
    ] = None,
    jobs: Jobs = None,
    dask: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    dask_wait: Annotated[float, Option(metavar="S", min=0.1, help="How long to wait for workers.")] = 30,
    retry: Annotated[bool, Option("--retry", help="Run the failed runs again.")] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Only count the runs and their worst-case time.")
    ] = False,
    report: Annotated[bool, Option(help="Build the report afterwards.")] = True,
) -> None:
    """Run solvers on a grid of instances. Running it again does only what is missing."""
    with _resumable():
        from flowshop.harness.execution.runner import Execution, estimate
        from flowshop.studies.sweep import folder_for, read_plan, run_sweep

        how = Execution(jobs, dask, dask_wait, retry)
        folder = folder_for(config, out)
        plan = read_plan(config)
        if dry_run:
            size = estimate(plan, folder, how)
            references = f"up to {size.references} reference runs"
            print(f"{size.runs} runs, {size.missing} of them still to do, and {references}")
            print(
                f"Worst case: {timedelta(seconds=round(size.seconds))} of solving, with {size.jobs} at a time"
            )
            return
        runs = run_sweep(plan, folder, how, report)
    _summarise(runs)
    print(
        f"\nTable:  {printable(folder / 'runs.csv')}"
        + f"\nReport: {printable(folder / 'report.html')}" * report
    )
    if failures := int((~runs.status.isin([*SOLVED, Status.UNSUPPORTED])).sum()):
        warn(f"Failed runs: {failures:,}. The column `message` says why, and --retry runs them again.")
    if len(invalid := runs[runs.status == Status.INVALID]):
        raise CheckFailed(
            f"{invalid.solver.iloc[0]} on {invalid.instance.iloc[0]}: {invalid.message.iloc[0]}"
        )
    if len(broken := runs[runs.ratio_min > runs.guarantee + 1e-12]):
        raise CheckFailed(f"{broken.solver.iloc[0]} passes its proved ratio on {broken.instance.iloc[0]}")


def _summarise(runs: "pd.DataFrame") -> None:
    rows: list[tuple[object, ...]] = [
        ("SOLVER", "RUNS", "NO SCHEDULE", "PROVEN RATIOS", "THEIR MEAN", "THEIR WORST")
    ]
    for solver, own in runs.groupby("solver", sort=False):
        ratios = own.ratio.dropna()
        figures = (f"{ratios.mean():.4f}", f"{ratios.max():.4f}") if len(ratios) else ("", "")
        rows.append((solver, len(own), own.makespan.isna().sum(), len(ratios), *figures))
    print_table(rows)


def starter(
    output: Annotated[Path | None, Option(metavar="FILE", help="Write it to a new file.")] = None,
) -> None:
    """Print a commented config to start a sweep from."""
    from flowshop._util.files import read_text, write_atomically

    text = read_text(Path(__file__).parents[1] / "harness" / "planning" / "starter.toml")
    if output is None:
        print(text, end="")
    elif output.is_file():
        raise InputError(f"{output} exists, and is left as it is")
    else:
        write_atomically(output, text)


def report(folder: Folder) -> None:
    """Rebuild the table, the figures and the report page from the journal, of a partial sweep too."""
    from flowshop.studies.rebuild import rebuild

    page, missing = rebuild(folder)
    if missing:
        warn(f"This sweep is partial: {missing:,} runs are missing.")
    print(f"Report: {printable(page)}")


def replay(
    folder: Folder,
    instance: Annotated[str, Argument(help="The row's `instance`.")],
    solver: Annotated[str | None, Option(metavar="LABEL", help="The row's `solver`, or `reference`.")] = None,
    save_instance: Annotated[Path | None, Option(metavar="FILE", help="Write the instance.")] = None,
    json: Json = False,
    output: Output = None,
    gantt: Gantt = None,
) -> None:
    """Turn a row of runs.csv back into its instance and its schedule."""
    if solver is None and (json or output or gantt or not save_instance):
        raise InputError("give --solver for a row's schedule, or only --save-instance FILE for its instance")
    row = flowshop.replay(folder, instance, solver)
    if save_instance:
        flowshop.write_instance(row.instance, save_instance)
    if row.result:
        hand_over(row.result, json, output, gantt)
