"""A function that is given as "file.py:function", with the user's modules that its file imports.

The files are read once and then run from memory. So a sweep runs exactly the code that it fingerprinted,
on any machine, whatever happens to the files.
"""

import ast
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib.util import decode_source, module_from_spec
from pathlib import Path
from typing import Any

from flowshop.errors import file_error, unknown
from flowshop.plugins.fingerprints import digest
from flowshop.plugins.signatures import Signature, signature_of_definition
from flowshop.plugins.sources import (
    Source,
    as_files,
    behaviour_digest,
    constants_in,
    fingerprint,
    imported_by,
    imports,
    is_installed,
    parse,
    users_sources,
)
from flowshop.plugins.user_imports import install_sources

_LONGEST_FAILURE = 1000  # characters of an exception's text, which has to fit a cell of a table


def is_user_solver(name: str) -> bool:
    """Whether a name points at a file. One without its function counts, so that `read` can offer some."""
    return ".py:" in name or name.endswith(".py")


def passed_user_code(error: BaseException) -> bool:
    """Whether any frame of the exception's traceback lies in the user's own code."""
    return not all(is_installed(frame.filename) for frame in traceback.extract_tb(error.__traceback__))


def describe_failure(error: BaseException) -> str:
    """An exception's text, with the last place in the user's code that it passed, or else where it arose."""
    frames = traceback.extract_tb(error.__traceback__)
    where = next((frame for frame in reversed(frames) if not is_installed(frame.filename)), frames[-1])
    text = f"{type(error).__name__}: {error}"[:_LONGEST_FAILURE]
    return f"{text} ({Path(where.filename).name}, line {where.lineno})"


@dataclass(frozen=True)
class UserCode:
    """A function in a user's file. The package's docstring describes the members that callers use.

    Attributes
    ----------
    function
        The function's name.
    main
        The file that has it.
    helpers
        The user's modules that the file imports, however indirectly, by name.
    """

    function: str
    main: Source
    helpers: dict[str, Source]

    @staticmethod
    def read(reference: str, folder: Path = Path()) -> "UserCode":
        """Read `"file.py:function"`, relative to `folder`, and run none of it."""
        if ".py:" in reference:
            file, _, function = reference.rpartition(":")
        else:
            file, function = reference, ""
        path = folder / file
        try:
            main = Source(str(path.absolute()), path.read_bytes())
        except OSError as error:
            raise file_error(path, None, f"cannot be read: {error.strerror}") from None
        tree = parse(main)
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
        if function not in defined and not _may_bind(tree, function):
            raise file_error(path, None, unknown("function", function, defined))
        helpers = users_sources(imports(main, ""), beside=path.absolute().parent)
        return UserCode(function, main, helpers)

    @cached_property
    def fingerprint(self) -> str:
        return digest(self.function, behaviour_digest(self.main, self.function), fingerprint(self.helpers))

    @property
    def imported(self) -> frozenset[str]:
        return frozenset(imported_by([self.main, *self.helpers.values()]))

    @property
    def options(self) -> tuple[str, ...] | None:
        """None unless the source shows all the parameters, in a `def` with no decorator and no `**`."""
        definition = self._definition
        if definition is None or definition.args.kwarg or definition.decorator_list:
            return None
        return _parameters_of(definition)[1:]

    @property
    def signature(self) -> Signature:
        return signature_of_definition(self._definition)

    @property
    def takes_seed(self) -> bool:
        return self._definition is None or "seed" in _parameters_of(self._definition)

    @cached_property
    def _definition(self) -> ast.FunctionDef | None:
        """Of two, the last counts."""
        functions = (node for node in reversed(parse(self.main).body) if isinstance(node, ast.FunctionDef))
        return next((node for node in functions if node.name == self.function), None)

    def files(self) -> dict[str, str]:
        return as_files(self.helpers) | {Path(self.main.path).name: decode_source(self.main.code)}

    def constants(self) -> list[object]:
        return constants_in([self.main, *self.helpers.values()])

    def load(self) -> Callable[..., Any]:
        """The function. Its file runs at the first call in a process, and again only if that failed."""
        # The file gets a name of its own, as it may be called `random.py`.
        name = f"_flowshop_solver_{self.fingerprint}"
        finder = install_sources({name: self.main, **self.helpers})
        if name not in sys.modules:
            spec = finder.find_spec(name)
            assert spec is not None
            module = module_from_spec(spec)
            sys.modules[name] = module
            try:
                finder.exec_module(module)
            except BaseException:
                del sys.modules[name]
                raise
        function = getattr(sys.modules[name], self.function, None)
        if not callable(function):
            raise file_error(self.main.path, None, f"{self.function!r} is not a function")
        return function


def _parameters_of(definition: ast.FunctionDef) -> tuple[str, ...]:
    parameters = definition.args
    return tuple(each.arg for each in (*parameters.posonlyargs, *parameters.args, *parameters.kwonlyargs))


def _may_bind(tree: ast.Module, name: str) -> bool:
    """Whether running the file might define this name. It errs towards yes, since `load` checks again."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id == name:
            return True
        if isinstance(node, ast.alias) and (node.asname or node.name) in (name, "*"):
            return True
        if isinstance(node, ast.FunctionDef) and node.name == name:
            return True
    return False
