"""The commands on one instance."""

import os
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import flowshop
from flowshop._util.interrupts import interruptible
from flowshop.cli.key_values import SolverOptions, key_values
from flowshop.cli.printing import print_table
from flowshop.cli.reading import reads_instance
from flowshop.errors import CheckFailed, InputError

if TYPE_CHECKING:
    from flowshop.model.instance import Instance
    from flowshop.model.result import Result

Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Output = Annotated[
    Path | None, Option(metavar="FILE", help="Write the result as .json, or its schedule as .csv or .tsv.")
]
Export = Annotated[
    Path | None, Option(metavar="FILE", help="Write the instance as .json, .col (DIMACS) or .hcp.")
]
Edges = Annotated[
    str | None, Option(metavar="KIND", help="What DIMACS and HCP list: agreements (default) or conflicts.")
]
Gantt = Annotated[Path | None, Option(metavar="FILE", help="Draw the schedule as .pdf, .svg or .png.")]
SOLVER_HELP = "A name from `flowshop list`, or file.py:function."


@reads_instance
def solve(
    reading: dict[str, Any],
    solver: Annotated[str, Option(metavar="NAME", help=SOLVER_HELP)] = "auto",
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds for a search.  [default: 10]")
    ] = None,
    work_limit: Annotated[
        float | None, Option(metavar="W", help="Counted work, for a repeatable search.")
    ] = None,
    threads: Annotated[int | None, Option(metavar="N", help="For CP-SAT.  [default: 1]")] = None,
    seed: Annotated[int, Option(metavar="N", help="Varies the tie-breaks.")] = 0,
    option: SolverOptions = None,
    json: Json = False,
    output: Output = None,
    gantt: Gantt = None,
    export: Export = None,
    edges: Edges = None,
) -> None:
    """Schedule one instance, and check the schedule."""
    from flowshop.formats.schedules.results import result_ending
    from flowshop.plugins.user_code import describe_failure, is_user_solver, passed_user_code

    _refuse_overwriting(reading, [output, gantt, export])
    if output:
        result_ending(output)
    if edges and not export:
        raise InputError("--edges is for --export")
    read = flowshop.read_instance(**reading)
    if export:
        flowshop.write_instance(read, export, edges=edges)
    flags = {"work_limit": work_limit, "threads": threads}
    options = key_values([*(option or []), *(f"{k}={v}" for k, v in flags.items() if v is not None)])
    if taken := sorted(options.keys() & {"instance", "solver", "seed", "time_limit"}):
        raise InputError(f"{taken[0]} has an argument of its own, and is not for --option")

    def run() -> "Result":
        return flowshop.solve(read, solver, time_limit=time_limit, seed=seed, **options)

    if not is_user_solver(solver):
        result = interruptible(run)
    else:
        try:
            with redirect_stdout(sys.stderr):
                result = run()
        except CheckFailed:
            raise
        except Exception as error:
            if isinstance(error, InputError) and not passed_user_code(error):
                raise
            raise InputError(f"{solver} raised {describe_failure(error)}") from None
    hand_over(result, json, output, gantt)


def _refuse_overwriting(reading: dict[str, Any], outputs: list[Path | None]) -> None:
    inputs = [reading[key] for key in ("path", "conflicts", "agreements") if reading[key] not in (None, "-")]
    taken = {os.path.realpath(path): "an input" for path in inputs}
    for path in filter(None, outputs):
        place = os.path.realpath(path)
        if place in taken and not str(path).startswith("/dev/"):
            raise InputError(f"{path} is also {taken[place]}, which writing it would destroy")
        taken[place] = "another output"


def hand_over(result: "Result", json: bool, output: Path | None, gantt: Path | None) -> None:
    """Print first, so that a file that cannot be written does not cost the answer."""
    from flowshop.formats.schedules.results import result_json, write_result

    if json:
        print(result_json(result))
    else:
        print_table(
            [
                ("solver", result.solver),
                ("jobs", result.instance.n),
                ("makespan", f"{_time(result.instance, result.makespan)} (checked)"),
                ("lower bound", _time(result.instance, result.lower_bound)),
                ("gap", f"{result.gap:.2%}" if not 0 < result.gap < 1e-4 else "under 0.01%"),
                ("status", result.status),
                ("seconds", f"{result.seconds:.3f}"),
            ]
        )
    if output:
        write_result(result, output)
    if gantt:
        from flowshop.report import write_gantt

        write_gantt(result, gantt)


def _time(instance: "Instance", steps: int) -> str:
    from flowshop.formats.text.json_document import number_json

    return number_json(instance.in_units(steps))


@reads_instance
def check(
    reading: dict[str, Any],
    schedule: Annotated[str, Option(metavar="FILE", help="JSON or a table, as `solve --output` writes.")],
) -> None:
    """Verify a schedule, or name its first violation."""
    from flowshop.formats.schedules.reader import read_schedule

    if schedule == "-" and "-" in (reading["path"], reading["conflicts"], reading["agreements"]):
        raise InputError("only one file can come from standard input")
    read = flowshop.read_instance(**reading)
    makespan = flowshop.check(read, read_schedule(schedule, read, reading["encoding"]))
    print(f"feasible, makespan {_time(read, makespan)}")


def generate(
    family: Annotated[str, Argument(help="A family from `flowshop list`.")],
    output: Annotated[
        Path, Option(metavar="FILE", help="Write the instance as .json, .col (DIMACS) or .hcp.")
    ],
    parameters: Annotated[list[str] | None, Argument(metavar="KEY=VALUE...", show_default=False)] = None,
    seed: Annotated[int, Option(metavar="N", help="Or seed=N.")] = 0,
    edges: Edges = None,
) -> None:
    """Draw an instance of a family."""
    from flowshop.families.registry import family_of

    values = key_values(parameters)
    seed = values.pop("seed", seed)
    chosen = family_of(family, values)
    instance = chosen.draw(seed)
    flowshop.write_instance(instance, output, edges=edges)
    optimum = chosen.optimum(instance.n)
    stream = sys.stdout if output.is_file() and output.parts[:2] != ("/", "dev") else sys.stderr
    print(instance.description + ("" if optimum is None else f"; optimum {optimum}"), file=stream)
