"""A function that is given as a Python object, packed with cloudpickle so that another process can run it.

cloudpickle sends by value what a script or a notebook defines, and by name what can be imported. Of the
modules that are named, the user's own travel beside the pickle, as sources.
"""

import inspect
import io
import pickle
import pickletools
import sys
import textwrap
import tokenize
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import cloudpickle

from flowshop.errors import InputError
from flowshop.plugins.essence import CachedFunction, essence_of, is_importable
from flowshop.plugins.fingerprints import digest
from flowshop.plugins.signatures import Signature, signature_of
from flowshop.plugins.sources import (
    Source,
    as_files,
    constants_in,
    fingerprint,
    imported_by,
    is_installed,
    users_sources,
)
from flowshop.plugins.user_imports import install_sources

_FUNCTION_FILE = "the-function.py"  # no module can have this name


@dataclass(frozen=True)
class PickledFunction:
    """A function as it was when it was read. The package's docstring describes the members that callers use.

    Attributes
    ----------
    pickled
        The function, with the values that it refers to.
    sources
        The user's modules that it reaches, by name.
    text
        The function's own source, if Python can find that.
    """

    pickled: bytes
    sources: dict[str, Source]
    fingerprint: str
    imported: frozenset[str]
    options: tuple[str, ...] | None
    takes_seed: bool
    text: str | None
    signature: Signature

    @staticmethod
    def read(function: Callable[..., Any]) -> "PickledFunction":
        try:
            pickled = _pickled(function)
            essence = essence_of(function)
            options = _options_of(function)
        except (pickle.PickleError, TypeError, ValueError, RecursionError) as error:
            raise InputError(f"the function {function!r} cannot be sent to a worker: {error}") from None
        sources = _sources_of(essence.modules)
        return PickledFunction(
            pickled,
            sources,
            fingerprint=digest(essence.content, fingerprint(sources)),
            imported=frozenset(essence.modules | imported_by(sources.values())),
            options=options,
            takes_seed="seed" in inspect.signature(function).parameters,
            text=_text_of(function),
            signature=signature_of(function),
        )

    def files(self) -> dict[str, str]:
        return ({_FUNCTION_FILE: self.text} if self.text else {}) | as_files(self.sources)

    def constants(self) -> list[object]:
        in_pickle = [argument for _opcode, argument, _position in pickletools.genops(self.pickled)]
        return constants_in(self.sources.values()) + in_pickle

    def load(self) -> Callable[..., Any]:
        """A new copy of the function, at each call."""
        install_sources(self.sources)
        return pickle.loads(self.pickled)


def _pickled(function: Callable[..., Any]) -> bytes:
    stream = io.BytesIO()
    _FunctionPickler(stream).dump(function)
    return stream.getvalue()


class _FunctionPickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle sends every cached function by name, which fails for one that cannot be imported."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, CachedFunction) and not is_importable(thing):
            settings = thing.cache_parameters()
            return _cached, (thing.__wrapped__, settings["maxsize"], settings["typed"])
        return super().reducer_override(thing)


def _cached(function: Callable[..., Any], maxsize: int | None, typed: bool) -> Callable[..., Any]:
    """Called by the pickle as it loads, to give a function an empty cache."""
    return lru_cache(maxsize, typed)(function)


def _text_of(function: Callable[..., Any]) -> str | None:
    """None for a function that was typed at a prompt, or whose file has changed."""
    try:
        return textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError, SyntaxError, tokenize.TokenError):
        return None


def _options_of(function: Callable[..., Any]) -> tuple[str, ...] | None:
    parameters = list(inspect.signature(function).parameters.values())
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return tuple(parameter.name for parameter in parameters[1:])


def _sources_of(modules: set[str]) -> dict[str, Source]:
    sources = users_sources(modules)
    # A module that is loaded already may have come from a folder that Python does not search.
    for name in sorted(modules - sources.keys() - {"__main__"}):
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and not is_installed(file):
            sources |= users_sources([name], beside=_root_of(name, file))
    return sources


def _root_of(module: str, file: str) -> Path:
    """The folder from which importing this module would lead to this file."""
    packages_between = module.count(".")
    if file.endswith("__init__.py"):
        packages_between += 1
    return Path(file).parents[packages_between]
