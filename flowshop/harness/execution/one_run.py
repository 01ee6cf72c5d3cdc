"""One run, inside the child: build the instance, call the solver, check it, and report each step."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from flowshop.bounds.johnson import johnson_bound
from flowshop.bounds.registry import lower_bound
from flowshop.errors import (
    CheckFailed,
    InputError,
    ProgramCrashed,
    ProgramFailed,
    ProgramTimedOut,
    UnsupportedInstance,
)
from flowshop.families.registry import FAMILIES, family_of
from flowshop.families.user_family import FamilyFault
from flowshop.harness.execution import own_memory
from flowshop.harness.execution.protocol import (
    Building,
    Checking,
    ChildReport,
    Drawing,
    Drawn,
    Improved,
    Solving,
)
from flowshop.harness.planning.plan import PlannedInstance, Run
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.packing import PackedInstance, pack_instance, pack_schedule, unpack_instance
from flowshop.harness.storage.redrawing import drawn_by_us
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule, cover_of
from flowshop.model.status import Status
from flowshop.plugins.user_code import describe_failure
from flowshop.solvers.progress import Attempt, Progress
from flowshop.solvers.solve import result_of, with_solvers_that_fit

_Tell = Callable[[ChildReport], None]


def outcome_of(run: Run, tell: _Tell) -> Outcome:
    """Do one run. Whatever it raises, `SystemExit` too, becomes the outcome's status and message."""
    outcome = Outcome(*run.key)
    tell(Building(resident=own_memory.reset_peak()))
    try:
        _run(run, outcome, tell)
    except BaseException as error:
        outcome.status, message = _failure(error)
        outcome.message = message.encode(errors="backslashreplace").decode()  # lone surrogates are no UTF-8
        if isinstance(error, ProgramFailed):
            outcome.seconds = error.seconds
    return outcome


def _run(run: Run, outcome: Outcome, tell: _Tell) -> None:
    """Fill `outcome` in step by step, so that a failure leaves what was known before it."""
    solver, code = run.solver, run.solver.code
    instance = _build(run.instance, outcome, tell)
    # A user's solver may be killed with a schedule, and our bound must then be there, and cost it no time.
    our_bound = None if code.is_ours() or code.is_bound() else lower_bound(instance)
    progress = Progress(instance, _Reporter(instance, outcome, our_bound, tell))
    try:
        with code.readied(instance, solver.options) as ready:
            tell(Solving(outcome))
            attempt = ready.attempt(instance, solver.time_limit, run.seed, solver.options, progress)
    except UnsupportedInstance as refusal:
        raise (refusal if code.is_bound() else with_solvers_that_fit(refusal, instance)) from None
    outcome.seconds = attempt.seconds
    tell(Checking())
    if code.is_bound():
        outcome.status = Status.FEASIBLE
        outcome.bound = attempt.proved_bound
    else:
        proved_bound = our_bound if attempt.proved_bound is None else attempt.proved_bound
        result = result_of(instance, solver.name, attempt._replace(proved_bound=proved_bound))
        _record_schedule(instance, result.schedule, result.makespan, result.lower_bound, outcome)
    _record_the_rest(attempt, progress, outcome)


class _Reporter:
    """Tells the supervisor of each improvement, as the outcome that the run would have if it ended there."""

    def __init__(self, instance: Instance, built: Outcome, bound: int | None, tell: _Tell) -> None:
        self._instance = instance
        self._so_far = replace(built, drawn=None)
        self._bound = bound
        self._tell = tell

    def __call__(self, progress: Progress) -> None:
        assert progress.schedule is not None and progress.makespan is not None
        if self._bound is None:  # one of our searches, whose own bound comes only with its last answer
            self._bound = johnson_bound(self._instance)
        if progress.makespan != self._so_far.makespan:
            _record_schedule(self._instance, progress.schedule, progress.makespan, self._bound, self._so_far)
        _record_the_rest(progress.attempt(), progress, self._so_far)
        self._tell(Improved(self._so_far))


def _build(planned: PlannedInstance, outcome: Outcome, tell: _Tell) -> Instance:
    if planned.read is not None and not planned.is_drawn:
        instance = planned.read
    elif planned.stored:
        instance = unpack_instance(planned.stored)
    elif planned.user_family:
        instance = planned.user_family.checked_draw(
            planned.seed, planned.parameters, watch=lambda: _drawing(planned.family, tell)
        )
        outcome.drawn = _packed_whole(planned.family, instance)
    else:
        instance = drawn_by_us(planned, planned.read)
        outcome.drawn = pack_instance(instance)
    if planned.family in FAMILIES:
        outcome.optimum = family_of(planned.family, planned.parameters).optimum(instance.n)
    outcome.digest = instance.digest
    outcome.n = instance.n
    outcome.decimals = instance.decimals
    outcome.agreements = instance.agreement_count
    return instance


@contextmanager
def _drawing(family: str, tell: _Tell) -> Iterator[None]:
    tell(Drawing(family))
    yield
    tell(Drawn())


def _packed_whole(family: str, instance: Instance) -> PackedInstance | None:
    """However large it is: a folder must give its instances back without running a user's code."""
    try:
        return pack_instance(instance, largest=math.inf)
    except InputError as error:
        raise FamilyFault(f"the family {family} gave an instance too large to store: {error}") from None


def _record_schedule(
    instance: Instance, schedule: Schedule, makespan: int, bound: int, outcome: Outcome
) -> None:
    """The schedule has passed the checker, and the bound is proved."""
    if instance.is_unit:
        cover = cover_of(schedule)
        outcome.paths = cover.size
        outcome.singletons = cover.count_up_to(1)
        outcome.short_paths = cover.count_up_to(2)
    outcome.schedule = pack_schedule(schedule)
    outcome.status = Status.OPTIMAL if makespan == bound else Status.FEASIBLE
    outcome.makespan = makespan
    outcome.bound = bound


def _record_the_rest(attempt: Attempt, progress: Progress, outcome: Outcome) -> None:
    outcome.message = attempt.remark
    outcome.claimed_bound = attempt.claimed_bound
    outcome.metrics = dict(attempt.metrics) if attempt.metrics else None
    outcome.trace = progress.trace or None


def _failure(error: BaseException) -> tuple[Status, str]:
    if isinstance(error, UnsupportedInstance):
        return Status.UNSUPPORTED, str(error)
    if isinstance(error, CheckFailed):
        return Status.INVALID, str(error)
    if isinstance(error, ProgramCrashed):
        return Status.CRASHED, str(error)
    if isinstance(error, ProgramTimedOut):
        return Status.TIMEOUT, str(error)
    if isinstance(error, FamilyFault):
        return Status.ERROR, str(error)
    if isinstance(error, MemoryError):
        return Status.MEMORY, "out of memory"
    return Status.ERROR, describe_failure(error)
