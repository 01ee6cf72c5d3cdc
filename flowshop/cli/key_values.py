"""KEY=VALUE on the command line: a family's parameters, and a solver's options."""

from contextlib import suppress
from typing import Any

from flowshop.errors import InputError

_TRUTH_VALUES = {"true": True, "false": False}


def key_values(words: list[str] | None) -> dict[str, Any]:
    """The words as a dict. A value is a number or a truth value if it reads as one, and else text.

    >>> key_values(["k=4", "split=0.5", "graph=karate_club", "greedy=false"])
    {'k': 4, 'split': 0.5, 'graph': 'karate_club', 'greedy': False}
    """
    values: dict[str, Any] = {}
    for word in words or []:
        key, equals, text = word.partition("=")
        if not equals:
            raise InputError(f"expected KEY=VALUE, not {word!r}")
        if key in values:
            raise InputError(f"{key} is given twice")
        values[key] = _value_of(text)
    return values


def _value_of(text: str) -> int | float | bool | str:
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        return float(text)
    return _TRUTH_VALUES.get(text.lower(), text)
