"""The essence of a function: bytes that change with what it does, and not with where it stands.

A function from a script or a notebook has no module of its own to fingerprint. Its pickle will not do
either, as that holds file names, line numbers and sets in the order of their hashes. So a `pickle.Pickler`
walks all that the function refers to, and its `persistent_id` hook puts a stand-in without those details
in the place of each object that has them. The result is only ever hashed, and cannot be unpickled.
"""

import dis
import io
import pickle
import sys
from collections.abc import Iterator
from functools import cached_property, lru_cache
from inspect import ismemberdescriptor
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any, NamedTuple

CachedFunction = type(lru_cache(print))  # what `functools.cache` and `lru_cache` make of a function

_PROTOCOL = 4  # fixed, so that the bytes do not follow pickle's default
_BOOKKEEPING = ("_abc_impl", "_value2member_map_", "_member_map_")  # what abc and enum add to a class
_DEFINED_IN_PYTHON = 1 << 9  # Py_TPFLAGS_HEAPTYPE, which every `class` statement sets


class Essence(NamedTuple):
    content: bytes
    modules: set[str]  # those that it refers to by name only, so that `content` misses an edit to them


def essence_of(thing: object) -> Essence:
    stream = io.BytesIO()
    pickler = _EssencePickler(stream)
    pickler.dump(thing)
    return Essence(stream.getvalue(), pickler.modules)


def is_importable(thing: Any) -> bool:
    """Whether cloudpickle sends this function or class by name. Else it sends the code."""
    found: Any = None if thing.__module__ == "__main__" else sys.modules.get(thing.__module__)
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing or thing.__module__ == "builtins"


class _EssencePickler(pickle.Pickler):
    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, _PROTOCOL)
        self.fast = True  # no memo, whose numbering depends on which equal objects are shared
        self.modules: set[str] = set()
        self._numbers: dict[int, int] = {}  # by id, the order in which objects were first met
        self._held: list[object] = []  # those objects, so that no id is used again

    def persistent_id(self, obj: Any) -> Any:
        """The stand-in for an object, whose parts are walked in turn. None pickles the object as usual."""
        obj = _unwrapped(obj)
        if isinstance(obj, set | frozenset):
            members = [essence_of(member) for member in obj]
            self.modules.update(*(member.modules for member in members))
            return sorted(member.content for member in members)
        if isinstance(obj, ModuleType):
            self.modules.add(obj.__name__)
            return obj.__name__
        if isinstance(obj, CodeType):
            self.modules.update(_imports_in(obj))
            return _parts_of_code(obj)
        if isinstance(obj, MappingProxyType):
            return (dict(obj),)
        if isinstance(obj, property | cached_property | staticmethod | classmethod):
            return [getattr(obj, name, None) for name in ("fget", "fset", "func", "__func__")]
        if isinstance(obj, FunctionType | type | CachedFunction) and is_importable(obj):
            self.modules.add(obj.__module__)
            return obj.__module__, obj.__qualname__
        if _may_lie_on_a_cycle(obj):  # without the memo, the walk would go round it for ever
            if id(obj) in self._numbers:
                return f"object {self._numbers[id(obj)]}"
            self._numbers[id(obj)] = len(self._held)
            self._held.append(obj)
        if isinstance(obj, type):
            return _parts_of_class(obj)
        if isinstance(obj, FunctionType):
            return _parts_of_function(obj)
        return None


def _unwrapped(thing: Any) -> Any:
    """The plain function inside a Numba kernel, or inside a cached function that cannot be imported."""
    if type(thing).__module__.startswith("numba."):
        thing = getattr(thing, "py_func", thing)
    if isinstance(thing, CachedFunction) and not is_importable(thing):
        return thing.__wrapped__
    return thing


def _may_lie_on_a_cycle(thing: Any) -> bool:
    """Functions, classes and objects with attributes often refer to each other."""
    if isinstance(thing, FunctionType | type):
        return True
    return bool(type(thing).__flags__ & _DEFINED_IN_PYTHON) and hasattr(thing, "__dict__")


def _parts_of_code(code: CodeType) -> tuple[object, ...]:
    """Each step has its constant in place of that one's number, which a docstring would shift."""
    steps = [
        (step.opname, code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.arg)
        for step in dis.get_instructions(code)
    ]
    shape = code.co_argcount, code.co_kwonlyargcount, code.co_exceptiontable
    return steps, code.co_names, code.co_varnames, shape


def _parts_of_class(cls: type) -> tuple[object, ...]:
    members = {name: value for name, value in vars(cls).items() if _is_own_member(name, value)}
    return cls.__name__, cls.__bases__, members


def _is_own_member(name: str, value: Any) -> bool:
    """Whether a class's member says what it does, and is not one that Python keeps for itself."""
    if name.startswith("__") and name.endswith("__"):
        return isinstance(value, FunctionType)
    return name not in _BOOKKEEPING and not ismemberdescriptor(value)


def _parts_of_function(function: FunctionType) -> tuple[object, ...]:
    code = function.__code__
    namespace = function.__globals__
    used = {name: namespace[name] for name in sorted(_globals_read_by(code)) if name in namespace}
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    return code, function.__defaults__, function.__kwdefaults__, cells, used, vars(function)


def _globals_read_by(code: CodeType) -> set[str]:
    """With those of nested code. `co_names` has attributes too, which may be called like a variable."""
    own = {step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    nested = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return own.union(*map(_globals_read_by, nested))


def _imports_in(code: CodeType) -> Iterator[str]:
    """What the import statements inside a function name. `from a import b` gives `a` and `a.b`."""
    module = ""
    for step in dis.get_instructions(code):
        if step.opname == "IMPORT_NAME":
            module = step.argval
            yield module
        elif step.opname == "IMPORT_FROM":
            yield f"{module}.{step.argval}"
