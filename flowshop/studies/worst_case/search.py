"""The course of a hunt: which strategy runs, on how many threads, for how long, and what that covered."""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from queue import SimpleQueue

from joblib import Parallel, delayed

from flowshop._util.files import FilePath, name_of
from flowshop._util.messages import counted
from flowshop._util.seeds import random_source
from flowshop.harness.execution.progress import say
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.packing import unpack_schedule
from flowshop.model.answer import Answer
from flowshop.model.result import Result
from flowshop.solvers.solve import judged
from flowshop.studies.worst_case import strategies
from flowshop.studies.worst_case.findings import Finding
from flowshop.studies.worst_case.moves import random_candidate
from flowshop.studies.worst_case.referee import Referee, Trial
from flowshop.studies.worst_case.space import Candidate, Kind, Space

# All of these numbers are judgements.

# The search's share of the time limit. Shrinking needs less, since it works on one instance.
_SEARCH_SHARE = 0.85
# A last proof may carry the search past its share. Shrinking gets this share even then.
_LEAST_SHRINK_SHARE = 0.1
# A solver may be at its worst only under some tie-breaks, so a list is gone through several times. A short
# list can afford more passes.
_PASSES = 8
_PASSES_IF_SHORT = 32
_SHORT_LIST = 200  # a list with fewer candidates is short
# A solver that has failed in all of this many runs is taken to be broken, and not just unlucky.
_RUNS_TO_GIVE_UP = 100
# At the start the worst ratio rises many times in a row, which would flood the terminal.
_SECONDS_BETWEEN_REPORTS = 1


class WorstCaseSearch:
    """One search and the shrinking after it. Threads suffice, because the solvers run in child processes."""

    def __init__(self, space: Space, referee: Referee, workers: int, seed: int, progress: bool) -> None:
        self._space = space
        self._referee = referee
        self._workers = workers
        self._rng = random_source(seed)
        self._deadline = math.inf  # of the search, without the shrinking

        self._progress = progress
        self._reported_ratio = Fraction(0)
        self._quiet_until = 0.0

        self._exhaustive = False
        self._coverage = "a local search"

    def run(self, listed: list[Candidate] | None, file: FilePath | None, seconds: float) -> Trial | None:
        """Go through the list, or climb if there is none, and shrink the worst candidate.

        `file` is the one that the list came from, if any. The result is None if no trial counts as found,
        or if a schedule was infeasible.
        """
        space, referee = self._space, self._referee
        rngs = self._rng.spawn(self._workers)
        self._in_parallel(lambda worker: referee.warm_up(random_candidate(space, rngs[worker])))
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
        end = max(began + seconds, time.monotonic() + _LEAST_SHRINK_SHARE * seconds)
        return strategies.shrink(referee.worst, space, referee, self._rng, lambda: time.monotonic() < end)

    def finding(self, trial: Trial) -> Finding:
        """The trial with both of its schedules checked again, and with what the search has covered."""
        referee = self._referee
        instance = self._space.instance(trial.candidate)

        def result_of(name: str, run: Outcome) -> Result:
            answer = Answer(unpack_schedule(run.schedule or ""), trial.bound)
            return judged(instance, name, answer, run.seconds or 0)

        return Finding(
            result=result_of(referee.solver.label, trial.own),
            optimal=result_of("reference", trial.best),
            seed=trial.candidate.seed,
            claim=referee.claim,
            exhaustive=self._exhaustive,
            coverage=self._coverage,
            tried=referee.counts.tried,
            unproved=referee.counts.unproved,
            failed=referee.counts.failed,
        )

    def _go_through(self, listed: list[Candidate], file: FilePath | None) -> None:
        """Pass over the list again and again. The coverage is kept true all along, for Ctrl-C may end it."""
        source = self._list_in_words(len(listed), file)
        self._coverage = f"some of the {source}"
        most_passes = _PASSES_IF_SHORT if len(listed) < _SHORT_LIST else _PASSES
        waiting = SimpleQueue[Candidate]()
        for passes in range(1, most_passes + 1):
            for candidate in listed:
                waiting.put(candidate if passes == 1 else candidate.shuffled(self._rng))
            self._in_parallel(lambda _: strategies.go_through(waiting, self._referee, self._go_on))
            if not waiting.empty():
                break
            self._note_whole_pass(source, passes)
        tried = self._referee.counts.tried
        if tried < len(listed):
            self._coverage = f"{tried:,} of the {source}"

    def _list_in_words(self, length: int, file: FilePath | None) -> str:
        is_unit = self._space.kind is Kind.UNIT
        things = counted(length, "graph" if is_unit else "listed instance")
        if file:
            return f"{things} of {name_of(file)}"
        words = f"{things} of {counted(self._space.size, 'job')}"
        return f"{words} (up to isomorphism)" if is_unit else words

    def _note_whole_pass(self, source: str, passes: int) -> None:
        """One clean pass makes the hunt exhaustive, whatever happens in later ones."""
        counts = self._referee.counts
        if not counts.failed and not counts.unproved:
            self._exhaustive = True
        self._coverage = f"all {source}, each with {counted(passes, 'tie-break')}"
        if not self._exhaustive:
            self._coverage += ", but some runs failed" if counts.failed else ", but some optima are unproved"

    def _in_parallel(self, work: Callable[[int], None]) -> None:
        """Call `work` with the number of each worker, all at once, and wait for them."""
        Parallel(self._workers, backend="threading")(map(delayed(work), range(self._workers)))

    def _go_on(self) -> bool:
        """Whether to try another candidate. Each thread asks before each one, so it reports progress too."""
        referee = self._referee
        now = time.monotonic()
        worst = referee.worst
        if self._progress and worst:
            self._report(worst, now)
        never_works = referee.counts.failed == referee.counts.tried >= _RUNS_TO_GIVE_UP
        is_decided = referee.refutes(worst) or referee.caught_infeasible or never_works
        return now < self._deadline and not is_decided

    def _report(self, worst: Trial, now: float) -> None:
        if worst.ratio > self._reported_ratio and now > self._quiet_until:
            self._quiet_until = now + _SECONDS_BETWEEN_REPORTS
            self._reported_ratio = worst.ratio
            found = f"{worst.own.makespan}/{worst.best.makespan} = {float(worst.ratio):.4f}"
            say(f"Worst so far: {found}, after {self._referee.counts.tried:,} tried")
