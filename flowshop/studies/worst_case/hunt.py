"""A whole hunt: search, shrink, and save."""

import math
import time
import warnings
from collections.abc import Callable, Mapping
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from queue import SimpleQueue

from joblib import Parallel, delayed

from flowshop._util.files import FilePath, name_of
from flowshop._util.messages import counted
from flowshop._util.seeds import random_source
from flowshop.errors import CheckFailed, InputError, InputNotice
from flowshop.formats.writing import write_instance
from flowshop.harness.execution.local import affordable_jobs
from flowshop.harness.execution.progress import say
from flowshop.harness.storage.outcome import unpack
from flowshop.model.answer import Answer
from flowshop.solvers.registry import SOLVERS
from flowshop.solvers.solve import Solver, judged
from flowshop.studies.worst_case import findings, strategies
from flowshop.studies.worst_case.findings import Finding
from flowshop.studies.worst_case.referee import Referee, Trial
from flowshop.studies.worst_case.settings import (
    HuntSettings,
    claimed_ratio,
    listed_graphs,
    solver_entry,
    space_for,
)
from flowshop.studies.worst_case.space import Candidate, Kind, Space

_SEARCH_SHARE = 0.85  # of the time; the rest is for shrinking
_PASSES = 8, 32  # through a list, each with other tie-breaks: at least, and for a short list


def hunt(
    solver: Solver,
    size: int,
    *,
    claim: str | float | Fraction | None = None,
    options: Mapping[str, str | float] | None = None,
    kind: str | None = None,
    min_time: int | None = None,
    max_time: int | None = None,
    graphs: FilePath | None = None,
    time_limit: float = 30,
    run_limit: float = 1,
    memory_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    out: FilePath | None = None,
    progress: bool = True,
) -> Finding:
    """Search instances of `size` jobs for the solver's largest ratio to a proven optimum.

    It stops at the first instance above `claim`. An infeasible schedule raises `CheckFailed`. Files are
    written only if `out` is given. docs/hunting.md has the other arguments.
    """
    limits = {"time_limit": run_limit, "memory_limit": memory_limit}
    asked = {"size": size, "min_time": min_time, "max_time": max_time, "jobs": jobs, "seed": seed}
    settings = HuntSettings.parse(limits | asked | {"time_limit": time_limit, "run_limit": run_limit}, "hunt")
    space = space_for(solver, kind, settings)
    proved = SOLVERS[solver].ratio if isinstance(solver, str) and solver in SOLVERS else None
    # A proved ratio is tested too, so a wider claim cannot hide a fault of ours.
    limit = min(filter(None, (proved, None if claim is None else claimed_ratio(claim))), default=None)
    workers, folder = affordable_jobs(jobs, 1), None if out is None else Path(out)
    entry = solver_entry(solver, options or {})
    with closing(Referee(space, entry, limit, limits, workers)) as referee:
        listed = space.everything() if graphs is None else listed_graphs(graphs, space)
        run = _Hunt(space, referee, workers, seed, progress)
        described = settings.model_dump() | vars(space) | {"options": referee.solver.options}
        try:
            trial = run.search(listed, graphs, time_limit)
        except KeyboardInterrupt as interrupt:
            if folder and referee.worst:
                _make_room(folder, progress)
                findings.save(run.finding(referee.worst), folder, described)
                interrupt.add_note(f"The worst instance so far is saved in {folder}.")
            raise
    if folder and (trial or referee.failure):
        _make_room(folder, progress)
    _report_failure(referee, space, folder)
    if trial is None:
        raise InputError("no optimum was proved in time; choose a smaller size or a longer time limit")
    finding = run.finding(trial)
    if folder:
        findings.save(finding, folder, described)
        findings.draw(finding, folder)
    return finding


class _Hunt:
    def __init__(self, space: Space, referee: Referee, workers: int, seed: int, progress: bool) -> None:
        self._space, self._referee, self._progress = space, referee, progress
        self._rng, self._workers = random_source(seed), workers
        self._deadline, self._shown = math.inf, (Fraction(0), 0.0)
        self._exhaustive, self._coverage = False, "a local search"

    def search(self, listed: list[Candidate] | None, file: FilePath | None, seconds: float) -> Trial | None:
        space, referee, rngs = self._space, self._referee, self._rng.spawn(self._workers)
        self._in_parallel(lambda worker: referee.get_ready(space.draw(rngs[worker])))
        began = time.monotonic()
        self._deadline = began + _SEARCH_SHARE * seconds
        if listed is None:
            self._in_parallel(lambda worker: strategies.climb(space, referee, rngs[worker], self._go_on))
        else:
            self._go_through(listed, file)
        if not referee.worst or referee.caught_infeasible:
            return None
        if file:  # a simpler graph need not be of the file's class
            return referee.worst
        end = max(began + seconds, time.monotonic() + 0.1 * seconds)
        return strategies.shrink(referee.worst, space, referee, self._rng, lambda: time.monotonic() < end)

    def _go_through(self, listed: list[Candidate], file: FilePath | None) -> None:
        unit, jobs = self._space.kind is Kind.UNIT, counted(self._space.size, "job")
        source = counted(len(listed), "graph" if unit else "listed instance")
        source += f" of {name_of(file)}" if file else f" of {jobs}" + " (up to isomorphism)" * unit
        self._coverage = f"some of the {source}"
        counts, waiting = self._referee.counts, SimpleQueue[Candidate]()
        for passes in range(1, _PASSES[len(listed) < 200] + 1):
            for candidate in listed:
                waiting.put(candidate.shuffled(self._rng) if passes > 1 else candidate)
            self._in_parallel(lambda _: strategies.go_through(waiting, self._referee, self._go_on))
            if not waiting.empty():
                break
            self._exhaustive |= not counts["failed"] and not counts["unproved"]
            self._coverage = f"all {source}, each with {counted(passes, 'tie-break')}"
            if not self._exhaustive:
                self._coverage += ", but some " + (
                    "runs failed" if counts["failed"] else "optima are unproved"
                )
        if counts["tried"] < len(listed):
            self._coverage = f"{counts['tried']:,} of the {source}"

    def _in_parallel(self, work: Callable[[int], None]) -> None:
        Parallel(self._workers, backend="threading")(map(delayed(work), range(self._workers)))

    def _go_on(self) -> bool:
        referee, now = self._referee, time.monotonic()
        worst, (shown, quiet_until) = referee.worst, self._shown
        if self._progress and worst and worst.ratio > shown and now > quiet_until:
            self._shown = worst.ratio, now + 1
            found = f"{worst.own.makespan}/{worst.best.makespan} = {float(worst.ratio):.4f}"
            say(f"Worst so far: {found}, after {referee.counts['tried']:,} tried")
        never_works = referee.counts["failed"] == referee.counts["tried"] >= 100
        return now < self._deadline and not (
            referee.refutes(worst) or referee.caught_infeasible or never_works
        )

    def finding(self, trial: Trial) -> Finding:
        instance, counts = self._space.instance(trial.candidate), self._referee.counts
        result, optimal = (
            judged(instance, name, Answer(unpack(run.schedule or ""), trial.bound), run.seconds or 0)
            for name, run in ((self._referee.solver.label, trial.own), ("reference", trial.best))
        )
        tally = counts["tried"], counts["unproved"], counts["failed"]
        return Finding(
            result,
            optimal,
            trial.candidate.seed,
            self._referee.claim,
            self._exhaustive,
            self._coverage,
            *tally,
        )


def _make_room(folder: Path, progress: bool) -> None:
    if (aside := findings.set_aside(folder)) and progress:
        say(f"The files of an earlier hunt are now in {aside}")


def _report_failure(referee: Referee, space: Space, folder: Path | None) -> None:
    if referee.failure is None:
        return
    candidate, outcome = referee.failure
    words = f"{referee.solver.label} with seed {candidate.seed}: {outcome.status}: {outcome.message}"
    if folder:
        write_instance(space.instance(candidate), folder / "failure.json")
        words += f". The instance is in {folder / 'failure.json'}"
    if referee.caught_infeasible:
        raise CheckFailed(words)
    if referee.counts["failed"] == referee.counts["tried"]:
        raise InputError(f"no run gave a schedule. {words}")
    warnings.warn(f"{referee.counts['failed']:,} runs failed, first {words}", InputNotice, stacklevel=3)
