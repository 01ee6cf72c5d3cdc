"""What a user's function takes after its first argument, read from its `def` or from the function itself."""

import ast
import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

_NUMBER_TYPES: dict[str, type] = {"int": int, "float": float}
_UNKNOWN = object()  # a default that only running the file would give


@dataclass(frozen=True)
class Signature:
    """As it is made without arguments, it says that nothing is known.

    Attributes
    ----------
    has_first
        Whether it can take a first argument by position.
    names
        The later parameters, or None if any keyword may do.
    required
        Those that have no default.
    defaults
        Those defaults that are numbers, texts or truth values.
    number_types
        `int` or `float`, for the parameters whose annotation says so, or whose default is a float.
    """

    has_first: bool = True
    names: tuple[str, ...] | None = None
    required: tuple[str, ...] = ()
    defaults: dict[str, Any] = field(default_factory=dict)
    number_types: dict[str, type] = field(default_factory=dict)


def signature_of_definition(definition: ast.FunctionDef | None) -> Signature:
    """Nothing is run. A decorator may change all, so nothing is known of a function that has one."""
    if definition is None or definition.decorator_list:
        return Signature()
    arguments = definition.args
    positional = [*arguments.posonlyargs, *arguments.args]
    no_defaults = [None] * (len(positional) - len(arguments.defaults))
    later = list(zip(positional, [*no_defaults, *arguments.defaults], strict=True))[1:]
    later += zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    parameters = [
        (each.arg, ast.unparse(each.annotation) if each.annotation else "", _literal(default))
        for each, default in later
    ]
    return _signature(bool(positional or arguments.vararg), bool(arguments.kwarg), parameters)


def _literal(default: ast.expr | None) -> object:
    if default is None:
        return inspect.Parameter.empty
    try:
        return ast.literal_eval(default)
    except (ValueError, TypeError):
        return _UNKNOWN


def signature_of(function: Callable[..., Any]) -> Signature:
    """A decorator's wrapper counts, and not what it wraps, since it may supply arguments itself."""
    try:
        every = list(inspect.signature(function, follow_wrapped=False).parameters.values())
    except (ValueError, TypeError):  # a compiled function
        return Signature()
    has_first = bool(every) and every[0].kind not in (every[0].KEYWORD_ONLY, every[0].VAR_KEYWORD)
    parameters = [
        (each.name, getattr(each.annotation, "__name__", str(each.annotation)), each.default)
        for each in every[1:]
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    return _signature(has_first, any(each.kind is each.VAR_KEYWORD for each in every), parameters)


def _signature(has_first: bool, takes_any: bool, parameters: list[tuple[str, str, object]]) -> Signature:
    """Each parameter is its name, its annotation as text, and its default."""
    required = []
    defaults = {}
    number_types: dict[str, type] = {}
    for name, annotation, default in parameters:
        if default is inspect.Parameter.empty:
            required.append(name)
        elif type(default) in (int, float, bool, str):
            defaults[name] = default
        if annotation in _NUMBER_TYPES:
            number_types[name] = _NUMBER_TYPES[annotation]
        elif type(default) is float:
            number_types[name] = float
    names = None if takes_any else tuple(name for name, _, _ in parameters)
    return Signature(has_first, names, tuple(required), defaults, number_types)
