"""Call a user's solver, and take in what it returns or yields."""

import inspect
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any

from flowshop.errors import CheckFailed, InputError
from flowshop.model.answer import Answer, ProvedAnswer
from flowshop.model.instance import Instance
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule
from flowshop.solvers.limits import stopped_at
from flowshop.solvers.progress import Attempt, Progress


def offered_arguments(function: Callable[..., Any], seed: int, time_limit: float) -> dict[str, Any]:
    """A user's function gets `seed` and `time_limit` if it names them."""
    parameters = inspect.signature(function).parameters
    offered = {"seed": seed, "time_limit": time_limit}
    return {key: value for key, value in offered.items() if key in parameters}


def attempt_function(
    instance: Instance,
    function: Callable[..., Any],
    time_limit: float,
    seed: int,
    options: dict[str, Any],
    progress: Progress,
) -> Attempt:
    """Run a function to its end, or a generator until its first answer after the time limit."""
    if not callable(function):
        raise InputError(f"a solver is a name or a function, not {type(function).__name__}")
    wanted = offered_arguments(function, seed, time_limit)
    progress.start_clock()
    returned = function(instance, **wanted, **options)
    seconds = progress.seconds
    if isinstance(returned, ProvedAnswer):
        return Attempt(seconds, returned.schedule, proved_bound=returned.lower_bound)
    if isinstance(returned, Iterator):
        return _follow(returned, time_limit, progress)
    answer = _as_answer(returned, "returned")
    _add_all_but_schedule(answer, progress)
    return progress.attempt()._replace(seconds=seconds, schedule=answer.schedule)


def _follow(answers: Iterator[object], time_limit: float, progress: Progress) -> Attempt:
    remark = ""
    while not remark:
        try:
            _add(_as_answer(next(answers), "yielded"), progress)
        except StopIteration as end:
            if end.value is not None:
                _add(_as_answer(end.value, "returned"), progress)
            break
        if progress.seconds > time_limit:
            remark = stopped_at(time_limit)
    if progress.schedule is None:
        raise CheckFailed("the solver ended without yielding a schedule")
    attempt = progress.attempt(remark)
    if isinstance(answers, Generator):
        answers.close()
    return attempt


def _as_answer(given: object, verb: str) -> Answer:
    """A `Result` may be of another instance, so its bound is a claim like any other."""
    if isinstance(given, Result):
        return Answer(given.schedule, max(given.lower_bound, given.claimed_bound or 0), given.metrics)
    if isinstance(given, Schedule):
        return Answer(given)
    if not isinstance(given, Answer):
        raise CheckFailed(
            f"the solver {verb} {type(given).__name__}, not a flowshop.Schedule, Answer or Result"
        )
    if not isinstance(given.schedule, Schedule):
        raise CheckFailed(
            f"the solver's Answer holds {type(given.schedule).__name__}, not a flowshop.Schedule"
        )
    return given


def _add(answer: Answer, progress: Progress) -> None:
    progress.add_schedule(answer.schedule)
    _add_all_but_schedule(answer, progress)
    progress.publish()


def _add_all_but_schedule(answer: Answer, progress: Progress) -> None:
    if answer.lower_bound is not None:
        progress.add_claim(answer.lower_bound)
    if not isinstance(answer.metrics, Mapping | None):
        raise CheckFailed(f"an Answer's metrics must be a dict, not {type(answer.metrics).__name__}")
    for name, value in (answer.metrics or {}).items():
        progress.add_metric(name, value)
