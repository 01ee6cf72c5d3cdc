"""What a hunt found, and its files."""

import itertools
import json
import os
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from flowshop._util.files import write_atomically
from flowshop.errors import file_error
from flowshop.formats.jobs.json_instance import instance_json
from flowshop.formats.schedules.results import write_result
from flowshop.formats.writing import write_instance
from flowshop.harness.storage.provenance import provenance
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.model.status import Status
from flowshop.studies.worst_case.referee import ratio_of

VERSION = 1
_DATA, _DRAWINGS = ("instance", "schedule", "optimal", "hunt", "failure"), ("graph", "schedule", "optimal")
_FILES = [f"{name}.json" for name in _DATA] + [f"{name}.{e}" for name in _DRAWINGS for e in ("pdf", "png")]


@dataclass(frozen=True)
class Finding:
    """The worst instance of a hunt. `seed` is the one with which the solver gave `result`."""

    result: Result
    optimal: Result  # only in a refutation may its status be `feasible`, and then the ratio is a lower bound
    seed: int
    claim: Fraction | None  # the one given, or else a built-in solver's proved ratio
    exhaustive: bool
    coverage: str  # what was tried, in words
    tried: int
    unproved: int  # candidates that were passed over, though they might be worse, for want of a proof
    failed: int  # runs without a schedule

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @property
    def ratio(self) -> Fraction:
        return ratio_of(self.result.makespan, self.optimal.makespan)

    @property
    def refuted(self) -> bool:
        return self.claim is not None and self.ratio > self.claim


def summary_of(finding: Finding) -> dict[str, object]:
    return {
        "solver": finding.result.solver,
        "n": finding.instance.n,
        "ratio": float(finding.ratio),
        "makespan": finding.result.makespan,
        "optimum": finding.optimal.makespan if finding.optimal.status is Status.OPTIMAL else None,
        "best_known": finding.optimal.makespan,
        "claim": None if finding.claim is None else str(finding.claim),
        **{key: getattr(finding, key) for key in ("refuted", "exhaustive", "coverage", "seed")},
        **{key: getattr(finding, key) for key in ("tried", "unproved", "failed")},
        "instance": json.loads(instance_json(finding.instance)),
    }


def set_aside(folder: Path) -> Path | None:
    """Move what an earlier hunt left into a new subfolder, so that it is neither lost nor taken for ours."""
    if not (found := [folder / name for name in _FILES if os.path.lexists(folder / name)]):
        return None
    aside = next(path for k in itertools.count(1) if not os.path.lexists(path := folder / f"earlier-{k}"))
    try:
        aside.mkdir()
        for file in found:
            file.rename(aside / file.name)
    except OSError as error:
        raise file_error(folder, None, f"cannot set the earlier hunt aside: {error.strerror}") from None
    return aside


def save(finding: Finding, folder: Path, settings: dict[str, object]) -> None:
    write_instance(finding.instance, folder / "instance.json")
    write_result(finding.result, folder / "schedule.json")
    write_result(finding.optimal, folder / "optimal.json")
    record = {"version": VERSION, "settings": settings, "provenance": provenance(), **summary_of(finding)}
    write_atomically(folder / "hunt.json", json.dumps(record) + "\n")


def draw(finding: Finding, folder: Path) -> None:
    from flowshop.report.drawing.saving import save_figure
    from flowshop.report.plots.cover import draw_graph
    from flowshop.report.plots.gantt import plot_gantt

    graph = draw_graph(finding.instance, finding.result.paths or [], None, None)
    drawings = graph, plot_gantt(finding.result), plot_gantt(finding.optimal)
    for name, drawing in zip(_DRAWINGS, drawings, strict=True):
        for ending in ("pdf", "png"):
            save_figure(drawing, folder / f"{name}.{ending}")
