"""A user's solver file with the local modules that it imports, read once and then run from memory.

So a sweep runs exactly the code that it fingerprinted, on any machine, whatever happens to the files.
"""

import ast
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

from flowshop.errors import file_error, unknown
from flowshop.plugins.sources import Source, fingerprint, imports, is_installed, parse, users_sources
from flowshop.plugins.user_imports import install_sources


def is_user_solver(name: str) -> bool:
    return ".py:" in name or name.endswith(".py")


def passed_user_code(error: BaseException) -> bool:
    return not all(is_installed(frame.filename) for frame in traceback.extract_tb(error.__traceback__))


def describe_failure(error: BaseException) -> str:
    """An exception in one line, with the last place in the user's own code that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    where = next((frame for frame in frames[::-1] if not is_installed(frame.filename)), frames[-1])
    text = f"{type(error).__name__}: {error}"[:1000]
    return f"{text} ({Path(where.filename).name}, line {where.lineno})"


@dataclass(frozen=True)
class UserCode:
    function: str
    main: Source
    helpers: dict[str, Source]

    @staticmethod
    def read(reference: str, folder: Path = Path()) -> "UserCode":
        """Read `"file.py:function"`, relative to `folder`."""
        file, _, function = reference.rpartition(":") if ".py:" in reference else (reference, "", "")
        path = folder / file
        try:
            main = Source(str(path.absolute()), path.read_bytes())
        except OSError as error:
            raise file_error(path, None, f"cannot read the solver: {error.strerror}") from None
        tree = parse(main)
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
        bound = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        bound |= {node.asname or node.name for node in ast.walk(tree) if isinstance(node, ast.alias)}
        bound |= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        if not {function, "*"} & {*defined, *bound}:
            raise file_error(path, None, unknown("function", function, defined))
        return UserCode(function, main, users_sources(imports(main, ""), path.absolute().parent))

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint({f":{self.function}": self.main, **self.helpers})

    @property
    def options(self) -> tuple[str, ...] | None:
        """The function's keyword parameters, or None if its source does not show them all."""
        for node in reversed(parse(self.main).body):
            if isinstance(node, ast.FunctionDef) and node.name == self.function:
                names = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs][1:]
                return None if node.args.kwarg or node.decorator_list else tuple(arg.arg for arg in names)
        return None

    def load(self) -> Callable[..., Any]:
        # The file gets a name of its own, as it may be called `random.py`.
        name = f"_flowshop_solver_{self.fingerprint}"
        finder = install_sources({name: self.main, **self.helpers})
        if name not in sys.modules:
            spec = finder.find_spec(name)
            assert spec is not None
            sys.modules[name] = module = module_from_spec(spec)
            try:
                finder.exec_module(module)
            except BaseException:
                del sys.modules[name]
                raise
        if not callable(function := getattr(sys.modules[name], self.function, None)):
            raise file_error(self.main.path, None, f"{self.function!r} is not a function")
        return function
