"""The `[[figures]]` of a config, checked before anything runs. matplotlib is not imported here."""

from collections.abc import Sequence

from flowshop._util.settings import SettingError
from flowshop.errors import unknown
from flowshop.harness.planning.figure_request import FigureRequest
from flowshop.harness.planning.plan import Plan

MEASURES = (
    *("ratio", "ratio_max", "ratio_min", "seconds", "makespan", "lower_bound"),
    *("paths", "singletons", "short_paths"),
)
KINDS = ("curve", "time", "heat-map", "distribution", "profile", "cactus", "tightness")


def measure_of(request: FigureRequest) -> str:
    return request.y or {"profile": "makespan", "time": "seconds"}.get(request.kind or "", "ratio")


def kind_of(request: FigureRequest) -> str:
    implied = "time" if request.y == "seconds" else "curve" if measure_of(request) in MEASURES else "heat-map"
    return request.kind or implied


def file_name_of(request: FigureRequest) -> str:
    words = {
        "curve": [measure_of(request), "by", request.x],
        "time": ["time", "by", request.x],
        "heat-map": ["ratio", "by", request.x, "and", request.y],
    }.get(kind_of(request), [kind_of(request), request.y])
    parts = [request.family, *words, *(["per", request.facet] if request.facet else [])]
    return request.name or "-".join(filter(None, parts)).replace("_", "-")


def check_request(request: FigureRequest, plan: Plan) -> None:
    """Raise a `SettingError` unless the figure can be drawn from the runs of this plan."""
    _choose("kind", request.kind, KINDS)
    _choose("family", request.family, list(dict.fromkeys(each.family for each in plan.instances)))
    for label in request.solvers or []:
        _choose("solvers", label, [solver.label for solver in plan.solvers])
    own = [each.parameters for each in plan.instances if request.family in (None, each.family)]
    axes = list(dict.fromkeys([*(name for given in own for name in given), "n", "agreements", "family"]))
    _choose("x", request.x, axes)
    _choose("y", request.y, [*MEASURES, *axes])
    _choose("facet", request.facet, [*axes, "solver"])
    kind, takes_x = kind_of(request), kind_of(request) in KINDS[:3]
    if takes_x and request.x is None:
        raise SettingError(f"figure: x is missing. Choose from: {', '.join(axes)}")
    heights = {"curve": MEASURES, "time": ["seconds"], "heat-map": axes, "profile": ["makespan", "seconds"]}
    for key, refused in (
        ("x", not takes_x),
        ("y", kind not in heights),
        ("facet", kind == "heat-map"),  # it has a panel for each solver already
        ("worst", kind != "curve"),
        ("bounds", kind != "curve"),
    ):
        if refused and getattr(request, key) is not None:
            raise SettingError(f"figure: a {kind} takes no {key}", key)
    if kind in heights:
        _choose("y", measure_of(request), [name for name in heights[kind] if name != request.x])
    if kind == "time" and (
        request.x == "family" or any(isinstance(p.get(request.x or ""), str) for p in own)
    ):
        raise SettingError(
            f'figure: time is fitted against numbers; for {request.x}, add kind = "curve"', "x"
        )


def _choose(key: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise SettingError(f"figure: {unknown(key.removesuffix('s'), value, choices)}", key)
