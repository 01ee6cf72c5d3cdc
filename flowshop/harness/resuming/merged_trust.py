"""Whose claims a merged sweep trusts: only those that all its folders trust, and that none refutes.

The folders' runs are all heard here, although the merge keeps only one of a run that several have. Else the
choice among them could drop a false claim, or the schedule that refutes it.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from flowshop.harness.planning.plan import Plan, PlannedSolver
from flowshop.harness.storage.standing import Standing
from flowshop.harness.tables.columns import in_units


def with_settled_trust(plan: Plan, parts: list[Standing]) -> tuple[Plan, list[str]]:
    """The merged plan without the trust that its folders do not bear out, and what the user must be told."""
    refutations: dict[str, str] = {}
    for key, notice in _refutations(parts):
        refutations.setdefault(key, notice)
    notices = list(refutations.values())

    def settled(solver: PlannedSolver) -> PlannedSolver:
        folders = {
            each.trust_bound: part.history.folder
            for part in parts
            for each in part.plan.all_solvers()
            if each.key == solver.key and (each.label == solver.label or solver is plan.reference)
        }
        if len(folders) > 1:
            notices.append(
                f"{solver.label} has trust_bound in {folders[True]} and not in {folders[False]}, so the "
                "merged sweep trusts none of its claims. To trust them, set it in both configs, which reruns "
                "nothing, run them, and merge again"
            )
        return replace(solver, trust_bound=False not in folders and solver.key not in refutations)

    solvers, bounds = list(map(settled, plan.solvers)), list(map(settled, plan.bounds))
    reference = settled(plan.reference) if plan.reference else None
    return replace(plan, solvers=solvers, reference=reference, bounds=bounds), notices


def _refutations(parts: list[Standing]) -> Iterator[tuple[str, str]]:
    """For each false claim, the key of its solver or bound, and a notice."""
    shortest = _shortest_known(parts)
    for part in parts:
        for run, outcome, done_as, _ in part.all_finished():
            if outcome.claimed_bound is None:
                continue
            best, folder = shortest.get(part.facts_of(done_as.instance).content, (None, None))
            if best is None or outcome.claimed_bound <= best:
                continue
            claim = in_units(outcome.claimed_bound, outcome.decimals)
            stated = f"{run.solver.label} claims the lower bound {claim} on {run.instance.id}"
            if run.key in part.claims.false:
                verdict = f"which is false in {part.history.folder} already, and so stays untrusted"
                yield run.solver.key, f"{stated}, {verdict}"
            else:
                makespan = in_units(best, outcome.decimals)
                evidence = f"in {part.history.folder}, and {folder} has a schedule of {makespan}"
                yield run.solver.key, f"a false bound shows only across the folders: {stated} {evidence}"


def _shortest_known(parts: list[Standing]) -> dict[str, tuple[int, Path]]:
    """By content, the best makespan in any folder, and that folder."""
    shortest: dict[str, tuple[int, Path]] = {}
    for part in parts:
        for instance in part.plan.instances:
            facts = part.facts_of(instance)
            best = facts.proved.best_known
            if best is not None and (facts.content not in shortest or best < shortest[facts.content][0]):
                shortest[facts.content] = best, part.history.folder
    return shortest
