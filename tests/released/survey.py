"""Record what a release offers and what it stores. Later commits are held to the record.

    python tests/released/survey.py FOLDER

Run it with the release installed, on a folder that holds the inputs of an earlier one. It uses the public
interface alone, so the tests can take the same survey of today's code and compare the two.
"""

import hashlib
import inspect
import json
import shutil
import subprocess
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import numpy as np
import typer

import flowshop
from flowshop.cli.main import app

# Each family with its defaults, with its other parameters, and in each way in which it draws.
DRAWS = [
    ("gnp", {"n": 30, "agreement_degree": 3}),
    ("gnp", {"n": 30, "conflict_density": 0.2, "min_time": 0, "max_time": 99}),
    ("gnp", {"n": 30, "conflict_density": 0.5}),
    ("gnp", {"n": 2200, "conflict_density": 0.5}),
    ("triangle-chain", {"k": 5}),
    ("balanced-cliques", {"n": 20}),
    ("balanced-cliques", {"n": 20, "split": 0.3, "max_time": 99}),
    ("sun-rich", {"n": 80}),
    ("tree", {"n": 30}),
    ("planted-path", {"n": 30, "agreement_degree": 3}),
    ("regular", {"n": 30, "agreement_degree": 3}),
    ("regular", {"n": 12, "agreement_degree": 8}),
    ("geometric", {"n": 40, "agreement_degree": 4}),
    ("power-law", {"n": 40, "agreement_degree": 3}),
    ("power-law", {"n": 40, "agreement_degree": 3, "exponent": 3.5}),
    ("grid", {"rows": 4, "columns": 5}),
    ("groups", {"n": 30, "groups": 4}),
    ("clique-independent", {"n": 20}),
    ("clique-independent", {"n": 20, "split": 0.8}),
    ("graph6", {"code": "DQc"}),
    ("classic", {"graph": "karate_club"}),
]
COMMANDS = [
    "solve clinic.csv --conflicts clinic-conflicts.csv --solver serial "
    "--export instance.json --output result.json",
    "solve instance.json --solver serial --output schedule.csv",
    "generate sun-rich n=14 seed=3 --output unit-instance.json",
    "solve unit-instance.json --solver algorithm-a --output unit-result-a.json",
    "solve unit-instance.json --solver algorithm-b --output unit-result-b.json",
    "sweep config.toml --out sweep --jobs 1",
    "hunt --solver mine.py:shortest_first --size 3 --time-limit 60 --jobs 1 --out hunt",
    "reproduce --claim tightness-c --out reproduction --jobs 1",
]
INPUTS = ["clinic.csv", "clinic-conflicts.csv", "paw.col", "shop-vrf.txt", "config.toml", "mine.py"]


def parameters_of(function):
    """Each parameter as [name, kind, default]. The default is None where there is none."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def members_of(kind, path):
    """A class's own public fields, properties and methods, and the classes that it derives from."""
    found = {f"{path} is a {base.__name__}": None for base in kind.__mro__[1:-1]}
    names = {*vars(kind), *(field.name for field in fields(kind))} if is_dataclass(kind) else vars(kind)
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        found[f"{path}.{name}"] = parameters_of(member) if inspect.isfunction(member) else None
    return found


def python_names(folder):
    """Each public name with its parameters, or None if it is not called. `folder` holds a sweep."""
    found = {}
    for package in map(import_module, ("flowshop", "flowshop.graph", "flowshop.report")):
        for name in package.__all__:
            path, value = f"{package.__name__}.{name}", getattr(package, name)
            is_built_by_users = name in ("Schedule", "PathCover", "FigureSpec")
            found[path] = parameters_of(value) if inspect.isfunction(value) or is_built_by_users else None
            if inspect.isclass(value):
                found |= members_of(value, path)
    # These classes have no public name, but functions return them.
    row = flowshop.replay(folder / "sweep", "triangle-chain/k=2/0", "algorithm-b")
    found |= members_of(type(row), "replay()")
    found |= members_of(type(flowshop.solve(row.instance, "algorithm-b").certificate), "Result.certificate")
    return found | members_of(inspect.get_annotations(flowshop.hunt, eval_str=True)["return"], "hunt()")


def command_line():
    """Each command's arguments in their order, and its flags with their defaults."""
    group = typer.main.get_command(app)
    found = {}
    for name, command in {"": group, **group.commands}.items():
        arguments = [each for each in command.params if not each.opts[0].startswith("-")]
        for position, each in enumerate(arguments, 1):
            found[f"{name} argument {position}"] = {"required": each.required}
        for each in (each for each in command.params if each not in arguments):
            for flag in each.opts + each.secondary_opts:
                traits = {"required": each.required, "takes a value": not each.is_flag}
                found[f"{name} {flag}".strip()] = traits | {"default": repr(each.default)}
    return found


def draw_digest(family, parameters):
    instance = flowshop.generate(family, seed=2024, **parameters)
    digest = hashlib.sha256(repr((str(instance.relation), instance.ids, instance.groups)).encode())
    for numbers in (instance.p1, instance.p2, instance.agreements()):
        digest.update(np.ascontiguousarray(numbers, "<i8").tobytes())
    return digest.hexdigest()[:16]


def write_samples(folder):
    """Run the commands on the inputs in `folder`."""
    for line in COMMANDS:
        command = [sys.executable, "-m", "flowshop", *line.split()]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


def key_paths(value, path=""):
    """The keys of a JSON value at any depth, as in `schedule.start1`."""
    if isinstance(value, list):
        return set().union(*(key_paths(item, path) for item in value))
    if isinstance(value, dict):
        return set().union(*({path + key} | key_paths(item, f"{path}{key}.") for key, item in value.items()))
    return set()


def stored_keys(folder):
    """Each file that the commands wrote, with its JSON keys or its columns."""
    found = {}
    for file in sorted(folder.rglob("*.*")):
        name = file.relative_to(folder).as_posix()
        if name in (*INPUTS, "interface.json") or "instances" in file.parts[-2] or "__pycache__" in name:
            continue
        keys = set()
        if file.suffix == ".json":
            keys = key_paths(json.loads(file.read_bytes()))
        elif file.suffix == ".jsonl":
            keys = key_paths([{each["type"]: each} for each in map(json.loads, file.open("rb"))])
        elif file.suffix == ".csv":
            keys = file.read_text("utf-8-sig").partition("\n")[0].split(",")
        found[name] = sorted(keys)
    return found


def freeze(folder):
    write_samples(folder)
    record = {
        "python": python_names(folder),
        "command line": command_line(),
        "stored": stored_keys(folder),
        "draws": {json.dumps(draw): draw_digest(*draw) for draw in DRAWS},
    }
    parts = (
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for part, entries in record.items()
    )
    (folder / "interface.json").write_text("{" + ",\n".join(parts) + "}\n")
    # Pictures and pages follow from the rest, and their names are on record.
    for derived in ("*/figures", "*/tables"):
        for path in folder.glob(derived):
            shutil.rmtree(path)
    for derived in ("*/*.pdf", "*/*.png", "*/*.html", "*/.report-files"):
        for path in folder.glob(derived):
            path.unlink()


if __name__ == "__main__":
    freeze(Path(sys.argv[1]).absolute())
