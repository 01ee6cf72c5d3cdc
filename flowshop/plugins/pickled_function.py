"""A solver that is given as a Python function: its pickle for a worker, and its essence for a key."""

import dis
import io
import pickle
import sys
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from inspect import ismemberdescriptor
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import cloudpickle

_Cached = type(lru_cache(print))
_BOOKKEEPING = ("_abc_impl", "_value2member_map_", "_member_map_")
_DEFINED_IN_PYTHON = 1 << 9  # Py_TPFLAGS_HEAPTYPE


def pickled(function: Callable[..., Any]) -> bytes:
    _Sender(stream := io.BytesIO()).dump(function)
    return stream.getvalue()


def essence_of(function: Callable[..., Any]) -> tuple[bytes, set[str]]:
    """What a function does, without the file names and addresses that vary, and the modules that it names."""
    walker = _Walker(stream := io.BytesIO())
    walker.dump(function)
    return stream.getvalue(), walker.modules


def _is_importable(thing: Any) -> bool:
    """Whether cloudpickle sends it by name. Else it sends the code."""
    found: Any = None if thing.__module__ == "__main__" else sys.modules.get(thing.__module__)
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing or thing.__module__ == "builtins"


class _Sender(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, _Cached) and not _is_importable(thing):
            settings = thing.cache_parameters()
            return _cached, (thing.__wrapped__, settings["maxsize"], settings["typed"])
        return super().reducer_override(thing)


def _cached(function: Callable[..., Any], maxsize: int | None, typed: bool) -> Callable[..., Any]:
    return lru_cache(maxsize, typed)(function)


class _Walker(pickle.Pickler):
    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, 4)
        self.fast = True  # no memo, whose numbering depends on which equal objects are shared
        self.modules: set[str] = set()
        self._seen: dict[int, tuple[int, Any]] = {}  # holding an object keeps its id from being reused

    def persistent_id(self, obj: Any) -> Any:
        obj = getattr(obj, "py_func", obj) if type(obj).__module__.startswith("numba.") else obj
        obj = obj.__wrapped__ if isinstance(obj, _Cached) and not _is_importable(obj) else obj
        if isinstance(obj, set | frozenset):
            members = [essence_of(member) for member in obj]
            self.modules.update(*(modules for _, modules in members))
            return sorted(essence for essence, _ in members)
        if isinstance(obj, ModuleType):
            self.modules.add(obj.__name__)
            return obj.__name__
        if isinstance(obj, CodeType):
            self.modules.update(_imports_in(obj))
            shape = obj.co_argcount, obj.co_kwonlyargcount, obj.co_exceptiontable
            return obj.co_code, obj.co_consts, obj.co_names, obj.co_varnames, shape
        if isinstance(obj, MappingProxyType):
            return (dict(obj),)
        if isinstance(obj, property | cached_property | staticmethod | classmethod):
            return [getattr(obj, name, None) for name in ("fget", "fset", "func", "__func__")]
        if isinstance(obj, FunctionType | type | _Cached) and _is_importable(obj):
            self.modules.add(obj.__module__)
            return obj.__module__, obj.__qualname__
        if isinstance(obj, FunctionType | type) or (
            type(obj).__flags__ & _DEFINED_IN_PYTHON and hasattr(obj, "__dict__")
        ):
            if id(obj) in self._seen:  # such objects may refer to each other in a circle
                return f"object {self._seen[id(obj)][0]}"
            self._seen[id(obj)] = len(self._seen), obj
        if isinstance(obj, type):
            return obj.__name__, obj.__bases__, {k: v for k, v in vars(obj).items() if _is_own_member(k, v)}
        if isinstance(obj, FunctionType):
            used = {
                name: obj.__globals__[name]
                for name in sorted(_names_in(obj.__code__))
                if name in obj.__globals__
            }
            cells = [cell.cell_contents for cell in obj.__closure__ or ()]
            return obj.__code__, obj.__defaults__, obj.__kwdefaults__, cells, used, vars(obj)
        return None


def _is_own_member(name: str, value: Any) -> bool:
    if name.startswith("__") and name.endswith("__"):
        return isinstance(value, FunctionType)
    return name not in _BOOKKEEPING and not ismemberdescriptor(value)


def _names_in(code: CodeType) -> set[str]:
    """The global names that it reads. An attribute may be called like an unrelated variable."""
    own = {step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    return own.union(*(_names_in(c) for c in code.co_consts if isinstance(c, CodeType)))


def _imports_in(code: CodeType) -> Iterator[str]:
    module = ""
    for step in dis.get_instructions(code):
        if step.opname == "IMPORT_NAME":
            yield (module := step.argval)
        elif step.opname == "IMPORT_FROM":
            yield f"{module}.{step.argval}"
