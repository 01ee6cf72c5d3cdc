"""Where a plan stands: the outcome behind each of its rows, and what is known of each instance's optimum.

An instance is identified by its content. So the repeats of a file, and two files or draws that come out the
same, share their bounds, their best makespan and one run of the reference.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from flowshop.harness.planning.plan import Plan, PlannedInstance, PlannedSolver, Run
from flowshop.harness.storage.claims import BoundClaim, ClaimVerdicts, judge_claims
from flowshop.harness.storage.evidence import Evidence, evidence, joined
from flowshop.harness.storage.history import History
from flowshop.harness.storage.outcome import Outcome


class FinishedRun(NamedTuple):
    """A run of the plan with its outcome."""

    planned: Run
    outcome: Outcome
    done_as: Run  # differs from `planned` only if it is outdated
    is_outdated: bool = False  # the plan wants it done again, and this outcome stands in until then


class InstanceFacts(NamedTuple):
    """What the runs on a planned instance tell of it."""

    content: str  # the same for equal instances, whatever their names
    built: Outcome | None  # a run that got as far as building it
    proved: Evidence  # from all runs on this content
    trusted: int | None = None  # a trusted claim, if it lies above the proved bound
    rests_on: tuple[str, ...] = ()  # the labels that make this claim

    @property
    def known(self) -> Evidence:
        """What the table shows."""
        return self.proved if self.trusted is None else self.proved._replace(lower=self.trusted)


def predecessor(run: Run, plan: Plan, history: History) -> FinishedRun | None:
    """The latest outcome under this run's names, whatever its keys were."""
    for solver in history.lineage.of_solver(run.solver, plan):
        for instance in history.lineage.of_instance(run.instance):
            earlier = Run(instance, solver, run.number)
            outcome = history.outcomes.get(earlier.key) or history.revoked.get(earlier.key)
            if outcome:
                return FinishedRun(run, outcome, earlier, is_outdated=True)
    return None


class Standing:
    """A plan, held against a journal as that is now.

    Attributes
    ----------
    rows
        The finished runs of the plan's solvers, in its order.
    references
        Those of its reference.
    bounds
        Those of its bounds.
    to_do
        How many runs of its solvers and bounds have no outcome under their own keys.
    """

    def __init__(self, plan: Plan, history: History, with_outdated: bool = False) -> None:
        self.plan = plan
        self.history = history
        self._with_outdated = with_outdated
        runs = list(plan.runs())
        self.rows = self._finished(runs)
        bound_runs = list(plan.bound_runs())
        self.bounds = self._finished(bound_runs)
        done = sum(not finished.is_outdated for finished in (*self.rows, *self.bounds))
        self.to_do = len(runs) + len(bound_runs) - done
        self.references = self._finished(list(plan.possible_reference_runs()))

    @staticmethod
    def as_shown(plan: Plan, history: History) -> "tuple[Standing, int]":
        """The standing for a table, in which no row is lost while it is done again, and the missing runs."""
        current = Standing(plan, history)
        missing = current.to_do + sum(
            run.key not in history.outcomes and current.has_runs_on(run.instance)
            for run in current.needed_reference_runs()
        )
        return (Standing(plan, history, with_outdated=True) if missing else current), missing

    def _finished(self, runs: list[Run]) -> list[FinishedRun]:
        found = []
        for run in runs:
            if outcome := self.history.outcomes.get(run.key):
                found.append(FinishedRun(run, outcome, run))
            elif self._with_outdated and (earlier := predecessor(run, self.plan, self.history)):
                found.append(earlier)
        return found

    def all_finished(self) -> list[FinishedRun]:
        return [*self.rows, *self.references, *self.bounds]

    def plan_around(self, instance: PlannedInstance) -> Plan:
        """The plan with only this instance and those of the same content. No evidence is weighed for it."""
        contents: dict[str, set[str | None]] = {each.id: {each.content} for each in self.plan.instances}
        for finished in self.all_finished():
            content = finished.done_as.instance.content or finished.outcome.digest
            contents[finished.planned.instance.id].add(content)
        wanted = contents[instance.id] - {None}
        equal = [each for each in self.plan.instances if each is instance or contents[each.id] & wanted]
        return replace(self.plan, instances=equal)

    def has_runs_on(self, instance: PlannedInstance) -> bool:
        return instance.key in self._facts

    def facts_of(self, instance: PlannedInstance) -> InstanceFacts:
        """Raises `CheckFailed` if the runs on any instance contradict each other."""
        unknown = InstanceFacts(instance.content or instance.key, None, Evidence(None, None))
        facts = self._facts.get(instance.key, unknown)
        trusted = self.claims.trusted.get(facts.content)
        if trusted and (facts.proved.lower is None or trusted.value > facts.proved.lower):
            return facts._replace(trusted=trusted.value, rests_on=trusted.labels)
        return facts

    @cached_property
    def claims(self) -> ClaimVerdicts:
        """An outdated run is of other code than the one that the config trusts."""
        claims = [
            BoundClaim(
                finished.planned,
                finished.outcome,
                self._facts[finished.done_as.instance.key].content,
                finished.outcome.claimed_bound,
                is_trusted=finished.planned.solver.trust_bound and not finished.is_outdated,
            )
            for finished in self.all_finished()
            if finished.outcome.claimed_bound is not None
        ]
        return judge_claims(
            claims, {facts.content: facts.proved.best_known for facts in self._facts.values()}
        )

    def shortest_run(self, content: str) -> FinishedRun | None:
        """The first run with the best makespan on this content. None if only its family knows of that."""
        return self._shortest_runs.get(content)

    @cached_property
    def _shortest_runs(self) -> dict[str, FinishedRun]:
        shortest: dict[str, FinishedRun] = {}
        for finished in self.all_finished():
            facts = self._facts[finished.done_as.instance.key]
            if finished.outcome.makespan is not None and finished.outcome.makespan == facts.proved.best_known:
                shortest.setdefault(facts.content, finished)
        return shortest

    @cached_property
    def decimals(self) -> dict[str, int]:
        """By content. An instance that no run could build still shares the bounds of an equal one."""
        return {facts.content: facts.built.decimals for facts in self._facts.values() if facts.built}

    @cached_property
    def _facts(self) -> dict[str, InstanceFacts]:
        """By the key of each instance that has a finished run, and without regard to claims."""
        instances: dict[str, PlannedInstance] = {}
        outcomes: dict[str, list[Outcome]] = {}
        for finished in self.all_finished():
            instance = finished.done_as.instance
            instances[instance.key] = instance
            outcomes.setdefault(instance.key, []).append(finished.outcome)
        built: dict[str, Outcome | None] = {}
        content: dict[str, str] = {}
        known: dict[str, Evidence] = {}  # by content
        for key, instance in instances.items():
            # A run that failed early knows nothing of the instance, but any other run can speak for it.
            built[key] = witness = next((each for each in outcomes[key] if each.digest), None)
            content[key] = instance.content or (witness and witness.digest) or key
            own = evidence(instance, outcomes[key])
            known[content[key]] = joined(instance, [own, known.get(content[key], own)])
        return {key: InstanceFacts(content[key], built[key], known[content[key]]) for key in instances}

    def needed_reference_runs(self) -> Iterator[Run]:
        """For each content whose optimum is unproven, the reference's finished run, or else one to do."""
        done = {self.facts_of(each.planned.instance).content: each.planned for each in self.references}
        seen = set()
        for run in self.plan.possible_reference_runs():
            facts = self.facts_of(run.instance)
            if facts.known.optimum is None and facts.content not in seen:
                seen.add(facts.content)
                yield done.get(facts.content, run)

    def finished_run(
        self, instance: PlannedInstance, solver: PlannedSolver, number: int
    ) -> FinishedRun | None:
        """One of the plan's runs. For the reference, a run on the same content will do."""
        is_reference = solver is self.plan.reference
        candidates = self.references if is_reference else self.rows
        wanted = Run(instance, solver, number).key
        own = next((each for each in candidates if each.planned.key == wanted), None)
        if own or not is_reference:
            return own
        content = self.facts_of(instance).content
        return next(
            (each for each in candidates if self.facts_of(each.done_as.instance).content == content), None
        )
