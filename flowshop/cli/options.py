"""The options that several commands have in common."""

from pathlib import Path
from typing import Annotated

from typer import Option

SOLVER_HELP = "A name from `flowshop list`, or file.py:function."
CommandOption = Annotated[
    str | None,
    Option(
        metavar="'PROGRAM ARGS'",
        help="A program in place of --solver. {instance}, {seed} and {time_limit} are filled in.",
    ),
]
SolverOptions = Annotated[
    list[str] | None, Option(metavar="KEY=VALUE", help="An option of the solver. It may be repeated.")
]
JobsOption = Annotated[int | None, Option(metavar="N", help="Runs at once.  [default: the usable cores]")]

JsonFlag = Annotated[bool, Option("--json", help="Print one JSON object.")]
OutputOption = Annotated[
    Path | None, Option(metavar="FILE", help="Write the result as .json, or its schedule as .csv or .tsv.")
]
GanttOption = Annotated[Path | None, Option(metavar="FILE", help="Draw the schedule as .pdf, .svg or .png.")]
