"""The `flowshop` command, and the exit status of each way in which it can end."""

import atexit
import gc
import logging
import os
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from flowshop import __version__
from flowshop.cli import hunting, instances, listing, studies
from flowshop.cli.printing import warn
from flowshop.errors import CheckFailed, InputError, InputNotice

app = typer.Typer(
    add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True, rich_markup_mode=None
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"flowshop {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Two-machine flow-shop scheduling with a conflict graph.

    Exit status: 0 done, 1 a schedule or a guarantee failed its check, 2 bad input, 130 interrupted.
    """


def _with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except CheckFailed as error:
            warn(f"Check failed: {error}")
            raise typer.Exit(1) from None
        except (InputError, MemoryError) as error:
            warn(f"Error: {error}" if isinstance(error, InputError) else "Error: out of memory")
            raise typer.Exit(2) from None
        except KeyboardInterrupt as interrupt:
            warn(" ".join(["Interrupted.", *getattr(interrupt, "__notes__", [])]))
            os._exit(130)  # a kernel may still be running, and would hold up an orderly exit

    return run


_COMMANDS: dict[str, Callable[..., None]] = {
    "reproduce": studies.reproduce,
    "solve": instances.solve,
    "check": instances.check,
    "generate": instances.generate,
    "sweep": studies.sweep,
    "starter": studies.starter,
    "report": studies.report,
    "replay": studies.replay,
    "hunt": hunting.hunt,
    "list": listing.list_all,
}
for _name, _command in _COMMANDS.items():
    app.command(_name)(_with_exit_status(_command))


def main() -> None:
    # Numba's import makes many objects and no garbage. Passing over them took a quarter of a small `solve`.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    logger = logging.getLogger("flowshop")
    logger.setLevel(logging.INFO)
    logger.addHandler(logging.StreamHandler())
    show_others = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if category is InputNotice:
            warn(f"Notice: {message}")
        else:
            show_others(message, category, *where, **more)

    warnings.showwarning = show
    app(prog_name="flowshop")
