"""KEY=VALUE on the command line: a family's parameters, and a solver's options."""

from contextlib import suppress
from typing import Annotated, Any

from typer import Option

from flowshop.errors import InputError

SolverOptions = Annotated[
    list[str] | None, Option(metavar="KEY=VALUE", help="An option of the solver. It may be repeated.")
]


def key_values(words: list[str] | None) -> dict[str, Any]:
    """
    >>> key_values(["k=4", "split=0.5", "graph=karate_club", "greedy=false"])
    {'k': 4, 'split': 0.5, 'graph': 'karate_club', 'greedy': False}
    """
    values: dict[str, Any] = {}
    for word in words or []:
        key, equals, text = word.partition("=")
        if not equals or key in values:
            raise InputError(f"{key} is given twice" if equals else f"expected KEY=VALUE, not {word!r}")
        values[key] = {"true": True, "false": False}.get(text.lower(), text)
        for number in (float, int):
            with suppress(ValueError):
                values[key] = number(text)
    return values
