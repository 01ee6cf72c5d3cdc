"""Save the counterexample to a false bound: its instance, and the shorter schedule."""

import re
from pathlib import Path
from typing import NamedTuple

from flowshop.formats.schedules.results import write_result
from flowshop.formats.writing import write_instance
from flowshop.harness.folder import COUNTEREXAMPLES
from flowshop.harness.storage.claims import BoundClaim
from flowshop.harness.storage.instances import instance_of
from flowshop.harness.storage.packing import unpack_schedule
from flowshop.harness.storage.standing import Standing
from flowshop.harness.tables.refutation import refutation
from flowshop.model.answer import Answer
from flowshop.solvers.solve import judged

_LONGEST_NAME = 60  # characters of a label, in the name of a file


class Counterexample(NamedTuple):
    """A solver's or a bound's false claim on its smallest instance, and the count of all its false ones."""

    claim: BoundClaim
    runs: int
    stem: str  # of its files


def counterexamples(standing: Standing) -> list[Counterexample]:
    by_claimant: dict[str, list[BoundClaim]] = {}
    for claim in standing.claims.false.values():
        by_claimant.setdefault(claim.run.solver.key, []).append(claim)
    found = []
    for number, claims in enumerate(by_claimant.values(), 1):
        smallest = min(claims, key=lambda claim: claim.outcome.n or 0)
        name = re.sub(r"[^A-Za-z0-9=.]+", "-", smallest.run.solver.label)[:_LONGEST_NAME].strip("-")
        found.append(Counterexample(smallest, len(claims), f"{number}-{name}"))
    return found


def save_counterexamples(standing: Standing) -> list[str]:
    """Save the smallest for each solver or bound, in place of earlier ones. Return a line on each."""
    folder = standing.history.folder / COUNTEREXAMPLES
    for stale in (*folder.glob("*-instance.json"), *folder.glob("*-schedule.json")):
        stale.unlink()
    lines = []
    for smallest, runs, stem in counterexamples(standing):
        label = smallest.run.solver.label
        path = _save(smallest, standing, folder, stem)
        others = f" So it does in {runs - 1:,} more of its runs." if runs > 1 else ""
        where = f"{label} on {smallest.run.instance.id}"
        lines.append(f"{where} {refutation(smallest, standing)}.{others} The counterexample is {path}")
    return lines


def _save(claim: BoundClaim, standing: Standing, folder: Path, stem: str) -> Path:
    """The instance is that of the run with the shorter schedule, as an equal one may have other ids."""
    history = standing.history
    shortest = standing.shortest_run(claim.content)
    planned, built = (
        (shortest.done_as.instance, shortest.outcome) if shortest else (claim.run.instance, claim.outcome)
    )
    instance = instance_of(planned, built, history)
    path = folder / f"{stem}-instance.json"
    write_instance(instance, path)
    if shortest and (packed := history.packed_schedule(built)):
        answer = Answer(unpack_schedule(packed), standing.facts_of(planned).proved.lower)
        result = judged(instance, shortest.planned.solver.label, answer, built.seconds or 0)
        write_result(result, folder / f"{stem}-schedule.json")
    return path
