"""The rules of CONTRIBUTING.md that neither ruff nor import-linter checks."""

import ast
import inspect
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import flowshop

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "flowshop"
MODULES = {path.relative_to(PACKAGE): ast.parse(path.read_bytes()) for path in sorted(PACKAGE.rglob("*.py"))}
MOST_MODULES = 16


def test_no_folder_is_crowded():
    sizes = Counter(path.parent for path in MODULES)
    assert {folder: size for folder, size in sizes.items() if size > MOST_MODULES} == {}


def test_only_three_modules_lie_loose():
    assert {path.stem for path in PACKAGE.glob("*.py")} == {"__init__", "__main__", "errors"}


def test_no_folder_shadows_a_public_function():
    assert {path.parts[0] for path in MODULES} & set(flowshop.__all__) == set()


def test_the_floor_plan_shows_every_folder():
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    assert {path.parent for path in MODULES if f"{path.parent.name}/" not in page} == set()


def test_each_folder_of_tests_mirrors_one_of_the_package():
    tests = ROOT / "tests"
    folders = {path.parent.relative_to(tests) for path in tests.rglob("test_*.py")}
    assert {str(folder) for folder in folders if not (PACKAGE / folder).is_dir()} == {
        "docs",
        "fuzz",
        "released",
    }


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, uses in names.items() if uses > 1] == []


def test_each_module_and_each_kernel_has_a_docstring():
    silent = [str(path) for path, tree in MODULES.items() if not ast.get_docstring(tree)]
    for path, tree in MODULES.items():
        for node in tree.body:
            decorators = set(map(ast.unparse, getattr(node, "decorator_list", [])))
            if decorators & {"kernel", "lean"} and not ast.get_docstring(node):
                silent.append(f"{path}: {node.name}")
    assert silent == []


def public_functions():
    for package in (flowshop, flowshop.graph, flowshop.report):
        for name in package.__all__:
            value = getattr(package, name)
            members = (
                [getattr(value, each) for each in vars(value) if each[0] != "_"]
                if inspect.isclass(value)
                else [value]
            )
            yield from filter(inspect.isfunction, members)


def section(docstring, title):
    found = re.search(rf"(?ms)^{title}\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", docstring)
    return found[1] if found else ""


@pytest.mark.parametrize("function", list(public_functions()), ids=lambda function: function.__qualname__)
def test_a_public_docstring_describes_the_parameters_and_the_result(function):
    docstring, signature = inspect.getdoc(function), inspect.signature(function)
    headings = re.findall(r"(?m)^\S[^:\n]*", section(docstring, "Parameters"))
    described = set(re.findall(r"\w+", " ".join(headings)))
    assert set(signature.parameters) - {"self"} <= described
    assert signature.return_annotation is None or section(docstring, "Returns")


def test_the_subpackages_are_there_at_once_and_load_when_used():
    script = """
import sys, flowshop
assert not {"numpy", "flowshop.graph", "flowshop.report"} & set(sys.modules)
assert {"graph", "report"} <= set(dir(flowshop))
assert callable(flowshop.graph.verify_cover) and "matplotlib" not in sys.modules
assert callable(flowshop.report.plot_gantt)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
