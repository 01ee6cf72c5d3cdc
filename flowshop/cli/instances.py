"""The commands on one instance: `solve`, `check` and `generate`."""

import os
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import flowshop
from flowshop._util.interrupts import interruptible
from flowshop.cli.key_values import key_values
from flowshop.cli.options import (
    SOLVER_HELP,
    CommandOption,
    GanttOption,
    JsonFlag,
    OutputOption,
    SolverOptions,
)
from flowshop.cli.reading import input_files, read_with_formats, reads_instance
from flowshop.cli.results import hand_over, time_text
from flowshop.errors import CheckFailed, InputError

if TYPE_CHECKING:
    from flowshop.model.instance import Instance
    from flowshop.model.result import Result

_ExportOption = Annotated[
    Path | None, Option(metavar="FILE", help="Write the instance as .json, .col (DIMACS) or .hcp.")
]
_EdgesOption = Annotated[
    str | None, Option(metavar="KIND", help="What DIMACS and HCP list: agreements (default) or conflicts.")
]
_SOLVE_EDGES_HELP = "agreements (the default for DIMACS and HCP) or conflicts (the default for --command)."
_USUAL_SOLVER = "auto"
# The parameters of `flowshop.solve` itself, which --option must not set a second time.
_NOT_OPTIONS = {"instance", "solver", "seed", "time_limit"}


@reads_instance
def solve(
    reading: dict[str, Any],
    solver: Annotated[str, Option(metavar="NAME", help=SOLVER_HELP)] = _USUAL_SOLVER,
    command: CommandOption = None,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds for a search.  [default: 10]")
    ] = None,
    work_limit: Annotated[
        float | None, Option(metavar="W", help="Counted work, for a repeatable search.")
    ] = None,
    threads: Annotated[int | None, Option(metavar="N", help="For CP-SAT.  [default: 1]")] = None,
    seed: Annotated[int, Option(metavar="N", help="Varies the tie-breaks.")] = 0,
    option: SolverOptions = None,
    json: JsonFlag = False,
    output: OutputOption = None,
    gantt: GanttOption = None,
    export: _ExportOption = None,
    edges: Annotated[str | None, Option(metavar="KIND", help=_SOLVE_EDGES_HELP)] = None,
) -> None:
    """Schedule one instance, and check the schedule."""
    from flowshop.formats.schedules.results import result_ending

    _refuse_overwriting(input_files(reading), [output, gantt, export])
    if output:
        result_ending(output)  # refuses an unknown ending before the time is spent
    if solver != _USUAL_SOLVER and command is not None:
        raise InputError("give either --solver or --command, and not both")
    if edges and not export and command is None:
        raise InputError("--edges is for --export or --command")
    instance, formats = read_with_formats(reading)
    if export:
        flowshop.write_instance(instance, export, edges=edges)
    if command is None:
        options = _solver_options(option, work_limit=work_limit, threads=threads)
        result = _solve_here(instance, solver, time_limit, seed, options)
    else:
        from flowshop.studies.single_run import solve_by_program

        options = _solver_options(option, work_limit=work_limit, threads=threads, edges=edges)
        result = solve_by_program(instance, command, time_limit, seed, options)
    hand_over(result, json, output, gantt, formats)


def _solve_here(
    instance: "Instance", solver: str, time_limit: float | None, seed: int, options: dict[str, Any]
) -> "Result":
    from flowshop.plugins.user_code import is_user_solver

    def run() -> "Result":
        return flowshop.solve(instance, solver, time_limit=time_limit, seed=seed, **options)

    return _run_users_solver(run, solver) if is_user_solver(solver) else interruptible(run)


def _refuse_overwriting(inputs: list[str], outputs: list[Path | None]) -> None:
    """No output may be an input or another output, under any name. Only a device may be used twice."""
    use_of = {os.path.realpath(path): "an input" for path in inputs if path != "-"}
    for path in filter(None, outputs):
        place = os.path.realpath(path)
        if place in use_of and not str(path).startswith("/dev/"):
            raise InputError(f"{path} is also {use_of[place]}, which writing it would destroy")
        use_of[place] = "another output"


def _solver_options(words: list[str] | None, **flags: float | str | None) -> dict[str, Any]:
    """Those of --option and those with a flag of their own, read together so that none is given twice."""
    flag_words = [f"{key}={value}" for key, value in flags.items() if value is not None]
    options = key_values([*(words or []), *flag_words])
    misplaced = options.keys() & _NOT_OPTIONS
    if misplaced:
        raise InputError(f"{min(misplaced)} has an argument of its own, and is not for --option")
    return options


def _run_users_solver(run: Callable[[], "Result"], solver: str) -> "Result":
    """What it prints goes to standard error, and what it raises becomes an `InputError` with the line."""
    from flowshop.plugins.user_code import describe_failure, passed_user_code

    try:
        with redirect_stdout(sys.stderr):
            return run()
    except CheckFailed:
        raise
    except Exception as error:
        if isinstance(error, InputError) and not passed_user_code(error):
            raise
        raise InputError(f"{solver} raised {describe_failure(error)}") from None


@reads_instance
def check(
    reading: dict[str, Any],
    schedule: Annotated[str, Option(metavar="FILE", help="JSON or a table, as `solve --output` writes.")],
) -> None:
    """Verify a schedule, or name its first violation."""
    from flowshop.formats.schedules.reader import read_schedule

    if schedule == "-" and "-" in input_files(reading):
        raise InputError("only one file can come from standard input")
    instance = flowshop.read_instance(**reading)
    makespan = flowshop.check(instance, read_schedule(schedule, instance, reading["encoding"]))
    print(f"feasible, makespan {time_text(instance, makespan)}")


def generate(
    family: Annotated[str, Argument(help="A family from `flowshop list`, or file.py:function.")],
    output: Annotated[
        Path, Option(metavar="FILE", help="Write the instance as .json, .col (DIMACS) or .hcp.")
    ],
    parameters: Annotated[list[str] | None, Argument(metavar="KEY=VALUE...", show_default=False)] = None,
    seed: Annotated[int, Option(metavar="N", help="Or seed=N.")] = 0,
    edges: _EdgesOption = None,
) -> None:
    """Draw an instance of a family."""
    from flowshop.families.registry import family_of
    from flowshop.families.user_family import UserFamily, is_user_family

    values = key_values(parameters)
    seed = values.pop("seed", seed)
    if is_user_family(family):
        own = UserFamily.read(family)
        own.check(values)
        with redirect_stdout(sys.stderr):  # what it prints must not spoil an instance on standard output
            instance = own.checked_draw(seed, values)
        optimum = None
    else:
        chosen = family_of(family, values)
        instance = chosen.draw(seed)
        optimum = chosen.optimum(instance.n)
    flowshop.write_instance(instance, output, edges=edges)

    words = instance.description
    if optimum is not None:
        words += f"; optimum {optimum}"
    # A pipe or a device may be standard output, where these words would spoil the instance.
    is_plain_file = output.is_file() and not output.is_relative_to("/dev")
    print(words, file=sys.stdout if is_plain_file else sys.stderr)
