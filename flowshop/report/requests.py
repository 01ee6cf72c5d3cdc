"""The `[[figures]]` of a config, named and checked before anything runs. matplotlib is not imported here."""

import re
import zlib
from collections.abc import Sequence

from flowshop._util.settings import SettingError
from flowshop.errors import unknown
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.plan import Plan, PlannedInstance
from flowshop.report.plots.registry import CURVE, KINDS, MEASURES, kind_of, options_of

# The keys that only some kinds take. Every kind takes the others.
_KEYS_OF_SOME_KINDS = ("x", "y", "facet", "worst", "bounds")
_LONGEST_NAME = 100  # characters, as `FILE_NAME` allows


def file_name_of(request: FigureRequest) -> str:
    """The name of a figure's files, without a suffix.

    >>> file_name_of(FigureRequest(family="gnp", x="agreement_degree", facet="n"))
    'gnp-ratio-by-agreement-degree-per-n'
    """
    if request.name:
        return request.name
    options = options_of(request)
    columns = {"x": options.x, "y": options.y, "given_y": request.y or ""}
    words = [request.family, *(word.format(**columns) for word in kind_of(request).file_words)]
    if request.facet:
        words += ["per", request.facet]
    return _as_file_name("-".join(filter(None, words)))


def _as_file_name(text: str) -> str:
    """A user's family, tag or metric may hold anything. A checksum stands for letters that are lost."""
    name = re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")
    if text.isascii() and len(name) <= _LONGEST_NAME:
        return name
    checksum = f"-{zlib.crc32(text.encode(errors='replace')):08x}"
    return name[len(checksum) - _LONGEST_NAME :].lstrip("-") + checksum


def check_request(request: FigureRequest, plan: Plan) -> None:
    """Raise a `SettingError` unless the figure can be drawn from the runs of this plan."""
    _choose("kind", request.kind, list(KINDS))
    _choose("family", request.family, list(dict.fromkeys(each.family for each in plan.instances)))
    for label in request.solvers or []:
        _choose("solvers", label, [solver.label for solver in plan.solvers])
    instances = [each for each in plan.instances if request.family in (None, each.family)]
    axes = _axes_of(instances)
    _choose("x", request.x, axes)
    _choose("y", request.y, [*MEASURES, *axes])
    _choose("facet", request.facet, [*axes, "solver"])
    _check_against_kind(request, axes, instances)


def _axes_of(instances: list[PlannedInstance]) -> list[str]:
    """The columns that describe these instances: their parameters, and those that every instance has."""
    parameters = [name for instance in instances for name in instance.cells]
    return list(dict.fromkeys([*parameters, "n", "agreements", "family"]))


def _check_against_kind(request: FigureRequest, axes: list[str], instances: list[PlannedInstance]) -> None:
    kind = kind_of(request)
    options = options_of(request)
    if "x" in kind.keys and request.x is None:
        raise SettingError(f"figure: x is missing. Choose from: {', '.join(axes)}")
    for key in _KEYS_OF_SOME_KINDS:
        if key not in kind.keys and getattr(request, key) is not None:
            raise SettingError(f"figure: a {kind.name} takes no {key}", key)
    if "y" in kind.keys:
        columns = axes if kind.y_is_parameter else kind.measures
        _choose("y", options.y, [name for name in columns if name != options.x])
    if kind.needs_numeric_x and _holds_names(options.x, instances):
        advice = f'for {options.x}, add kind = "{CURVE.name}"'
        raise SettingError(f"figure: {kind.name} is fitted against numbers; {advice}", "x")


def _holds_names(column: str, instances: list[PlannedInstance]) -> bool:
    return column == "family" or any(isinstance(each.cells.get(column), str) for each in instances)


def _choose(key: str, value: str | None, choices: Sequence[str]) -> None:
    """Refuse a value that is given and is none of the choices."""
    if value is not None and value not in choices:
        raise SettingError(f"figure: {unknown(key.removesuffix('s'), value, choices)}", key)
