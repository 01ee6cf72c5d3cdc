"""The arguments by which a command names its instance."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

from flowshop.errors import InputError
from flowshop.formats.options import GRAPH_FORMATS, JOBS_FORMATS

_FILES = {
    "path": Annotated[
        str | None,
        Argument(
            metavar="[INSTANCE]",
            help="JSON, a jobs table or a flow-shop benchmark; - for standard input.",
            show_default=False,
        ),
    ],
    "conflicts": Annotated[str | None, Option(metavar="GRAPH", help="A graph of the jobs that conflict.")],
    "agreements": Annotated[
        str | None, Option(metavar="GRAPH", help="A graph of the jobs that may run together.")
    ],
}
_CHOICES = {
    "format": Annotated[
        str | None,
        Option(
            metavar="NAME",
            help=f"Where the content does not tell: {', '.join(JOBS_FORMATS + GRAPH_FORMATS)}.",
        ),
    ],
    "encoding": Annotated[
        str | None, Option(metavar="NAME", help="Of text that is not UTF-8.  [default: cp1252]")
    ],
    "columns": Annotated[
        list[str] | None,
        Option(
            "--column", metavar="ROLE=TITLE", help="A table's column for id, p1, p2 or group; repeatable."
        ),
    ],
    "decimal": Annotated[str | None, Option(metavar="MARK", help="A table's decimal mark: point or comma.")],
    "sheet": Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet with the jobs.")],
    "instance": Annotated[str | None, Option(metavar="N|NAME", help="Which of a benchmark file, from 1.")],
    "machines": Annotated[str | None, Option(metavar="I,J", help="Which two of a benchmark, from 1.")],
    "cliques": Annotated[
        float | None,
        Option(metavar="SHARE", help="Two conflict cliques: this share of the jobs, and the rest."),
    ],
    "graph": Annotated[int | None, Option(metavar="N", help="Which of a graph6 or sparse6 file, from 1.")],
    "match": Annotated[
        str | None, Option(metavar="HOW", help="Vertices name jobs by id, label or position.")
    ],
}


def reads_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter by the arguments above. It receives them as `read_instance`'s."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        reading = {name: arguments.pop(name) for name in (*_FILES, *_CHOICES)}
        command(reading | {"columns": _columns(reading["columns"])}, **arguments)

    keyword = inspect.Parameter.KEYWORD_ONLY
    files, choices = (
        [inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in group.items()]
        for group in (_FILES, _CHOICES)
    )
    _, *own = (
        parameter.replace(kind=keyword) for parameter in inspect.signature(command).parameters.values()
    )
    parameters = [*files, *own, *choices]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _columns(words: list[str] | None) -> dict[str, str] | None:
    columns: dict[str, str] = {}
    for word in words or []:
        role, equals, title = word.partition("=")
        if not equals or role in columns:
            raise InputError(
                f"--column {role} is given twice" if equals else f"expected ROLE=TITLE, not {word!r}"
            )
        columns[role] = title
    return columns or None
