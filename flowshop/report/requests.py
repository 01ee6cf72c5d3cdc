"""The `[[figures]]` of a config, checked before anything runs. matplotlib is not imported here."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from flowshop._util.settings import SettingError, Settings
from flowshop.errors import unknown
from flowshop.harness.planning.config import Config
from flowshop.harness.planning.plan import Plan

MEASURES = (
    *("ratio", "ratio_max", "ratio_min", "seconds", "makespan", "lower_bound"),
    *("paths", "singletons", "short_paths"),
)
KINDS = ("curve", "time", "heat-map", "distribution", "profile", "cactus", "tightness")
FILE_NAME = r"^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$"


class FigureRequest(Settings):
    kind: str | None = None  # by default it follows from x and y
    x: str | None = None
    y: str | None = None
    facet: str | None = None
    size: Literal["single", "double"] | None = None
    worst: bool | None = None
    bounds: bool | None = None
    family: str | None = None
    solvers: Annotated[list[str], Field(min_length=1)] | None = None
    name: Annotated[str, Field(pattern=FILE_NAME)] | None = None

    @property
    def measure(self) -> str:
        return self.y or {"profile": "makespan", "time": "seconds"}.get(self.kind or "", "ratio")

    @property
    def plot(self) -> str:
        implied = "time" if self.y == "seconds" else "curve" if self.measure in MEASURES else "heat-map"
        return self.kind or implied

    @property
    def file_name(self) -> str:
        words = {
            "curve": [self.measure, "by", self.x],
            "time": ["time", "by", self.x],
            "heat-map": ["ratio", "by", self.x, "and", self.y],
        }.get(self.plot, [self.plot, self.y])
        parts = [self.family, *words, *(["per", self.facet] if self.facet else [])]
        return self.name or "-".join(filter(None, parts)).replace("_", "-")


def check_requests(config: Config, plan: Plan) -> None:
    names: set[str] = set()
    for index, values in enumerate(plan.figures):
        with config.blame("figures", index):
            name = checked_request(values, plan).file_name
            if name.lower() in names:
                raise SettingError(f"two figures are called {name!r}; give one another `name`", "name")
            names.add(name.lower())


def checked_request(values: dict[str, Any], plan: Plan) -> FigureRequest:
    request = FigureRequest.parse(values, "figure")
    _choose("kind", request.kind, KINDS)
    _choose("family", request.family, list(dict.fromkeys(each.family for each in plan.instances)))
    for label in request.solvers or []:
        _choose("solvers", label, [solver.label for solver in plan.solvers])
    own = [each.parameters for each in plan.instances if request.family in (None, each.family)]
    axes = list(dict.fromkeys([*(name for given in own for name in given), "n", "agreements", "family"]))
    _choose("x", request.x, axes)
    _choose("y", request.y, [*MEASURES, *axes])
    _choose("facet", request.facet, [*axes, "solver"])
    kind, takes_x = request.plot, request.plot in KINDS[:3]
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
        _choose("y", request.measure, [name for name in heights[kind] if name != request.x])
    if kind == "time" and (
        request.x == "family" or any(isinstance(p.get(request.x or ""), str) for p in own)
    ):
        raise SettingError(
            f'figure: time is fitted against numbers; for {request.x}, add kind = "curve"', "x"
        )
    return request


def _choose(key: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise SettingError(f"figure: {unknown(key.removesuffix('s'), value, choices)}", key)
