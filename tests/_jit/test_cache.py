"""Where compiled kernels are kept, and that none outlives an edit to the code that it was made from."""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numba
import pytest

import flowshop
from flowshop._jit import cache

PACKAGE = Path(flowshop.__file__).parent


@pytest.fixture
def last_resort(tmp_path, monkeypatch):
    """Nothing can be made below a plain file, not even by root."""
    (blocked := tmp_path / "blocked").touch()
    monkeypatch.setattr(cache, "__file__", str(blocked / "cache.py"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(blocked))
    return tmp_path / f"flowshop-kernels-{os.getuid()}"


def test_a_private_temporary_folder_is_used(last_resort):
    assert cache.cache_folder.__wrapped__() == last_resort
    assert last_resort.stat().st_mode & 0o777 == 0o700


def test_a_folder_that_others_can_write_to_is_not_used(last_resort):
    last_resort.mkdir()
    last_resort.chmod(0o777)
    assert cache.cache_folder.__wrapped__() is None


def test_a_kernel_sees_the_edit_to_a_constant_that_it_imports_indirectly(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "flowshop", ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "middle.py").write_text("from flowshop import (\n    far,\n)\nSTEP = far.STEP\n")
    (copy / "near.py").write_text(
        "from flowshop._jit.decorators import kernel\nfrom flowshop.middle import STEP\n"
        "@kernel\ndef step():\n    return STEP\n"
    )
    script = "from flowshop.near import step; print(step(), len(step.stats.cache_hits))"

    def value_and_cache_hits(step):
        (copy / "far.py").write_text(f"STEP = {step}\n")
        return subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path, text=True).split()

    assert [value_and_cache_hits(step) for step in (1, 1, 2)] == [["1", "0"], ["1", "1"], ["2", "0"]]


def imports_outside_functions(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0
        yield node.module
        if node.module.startswith("flowshop") and find_spec(node.module).submodule_search_locations:
            yield from filter(find_spec, (f"{node.module}.{alias.name}" for alias in node.names))
    elif not isinstance(node, ast.FunctionDef) and not ast.unparse(node).startswith("if TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.stmt | ast.ExceptHandler):
                yield from imports_outside_functions(child)


def test_the_stamp_follows_each_import_that_the_parser_finds():
    for file in PACKAGE.rglob("*.py"):
        module = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
        imported = imports_outside_functions(ast.parse(file.read_bytes()))
        assert {name for name in imported if name.startswith("flowshop")} <= cache.imported_closure(module)
