"""The one way in to every solver, and the only place where a `Result` is made."""

import inspect
import math
from collections.abc import Callable
from importlib import import_module
from numbers import Integral, Real
from typing import Any

from flowshop._jit.clock import clock
from flowshop._util.seeds import random_source
from flowshop.bounds.registry import lower_bound
from flowshop.errors import CheckFailed, InputError, UnsupportedInstance, unknown
from flowshop.graph.structures.edge_list import vertex_pairs
from flowshop.model.answer import Answer
from flowshop.model.checker import check
from flowshop.model.instance import Instance
from flowshop.model.recognition import objection
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule
from flowshop.plugins.user_code import UserCode, is_user_solver
from flowshop.solvers.contract import DEFAULT_TIME_LIMIT, Budget, Request
from flowshop.solvers.registry import SOLVERS, solver_record

Solver = str | Callable[..., Schedule]


def solve(
    instance: Instance,
    solver: Solver = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    **options: Any,
) -> Result:
    """Run a solver, and check its schedule.

    `solver` is a built-in name, a function from `Instance` to `Schedule`, or `"file.py:function"`.
    The solvers that search stop after `time_limit` seconds, 10 by default. Their options are `threads`,
    and `work_limit`, which makes a search repeatable. A and B take `start`, a 2-matching to begin from.

    >>> result = solve(Instance.from_agreements([(0, 1), (1, 2)], n=4), "algorithm-b")
    >>> result.makespan, result.lower_bound, str(result.status)
    (6, 6, 'optimal')
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not {type(instance).__name__}")
    return judged(instance, name_of_solver(solver), *attempt(instance, solver, time_limit, seed, options))


def name_of_solver(solver: Solver) -> str:
    return solver if isinstance(solver, str) else getattr(solver, "__name__", "custom")


def attempt(
    instance: Instance, solver: Solver, time_limit: float | None, seed: int, options: dict[str, Any]
) -> tuple[Answer, float]:
    """A solver's unchecked answer, and the seconds that it took."""
    random_source(seed)
    if time_limit is not None:
        _require_positive("time_limit", time_limit, Real)
    if isinstance(solver, str) and is_user_solver(solver):
        solver = UserCode.read(solver).load()
    if not isinstance(solver, str):
        return _attempt_own(instance, solver, time_limit, seed, options)
    check_options(solver, options)
    spec = solver_record(solver)
    run, began = import_module(spec.module).solve, clock()
    if cause := objection(instance, spec.takes):
        fit = ", ".join(other.name for other in SOLVERS.values() if objection(instance, other.takes) is None)
        raise UnsupportedInstance(f"{solver} needs {spec.takes}, but {cause}. Solvers that fit: {fit}")
    work = options.get("work_limit", math.inf)
    seconds = time_limit or (DEFAULT_TIME_LIMIT if math.isinf(work) else math.inf)
    start = None if options.get("start") is None else vertex_pairs(options["start"], "start")
    answer = run(
        instance, Request(int(seed), Budget(began + seconds, work), int(options.get("threads", 1)), start)
    )
    return answer, clock() - began


def judged(instance: Instance, name: str, answer: Answer, seconds: float) -> Result:
    makespan = check(instance, answer.schedule)
    bound = lower_bound(instance) if answer.lower_bound is None else answer.lower_bound
    if bound > makespan:
        raise CheckFailed(f"{name} has a feasible makespan of {makespan}, below the lower bound {bound}")
    return Result(name, instance, answer.schedule, makespan, bound, seconds, answer.certificate)


def check_options(solver: str, options: dict[str, Any]) -> None:
    accepted = {option.name: option for option in solver_record(solver).options}
    for key, value in options.items():
        if key not in accepted:
            raise InputError(f"{solver}: {unknown('option', key, accepted)}")
        if (number := accepted[key].number) is not None:
            _require_positive(key, value, number)


def _require_positive(name: str, value: Any, kind: type) -> None:
    if isinstance(value, bool) or not isinstance(value, kind) or not float(value) > 0:  # type: ignore[arg-type]
        raise InputError(f"{name} must be a {'whole ' * (kind is Integral)}number above 0, not {value!r}")


def _attempt_own(
    instance: Instance,
    function: Callable[..., Any],
    time_limit: float | None,
    seed: int,
    options: dict[str, Any],
) -> tuple[Answer, float]:
    """A user's function gets `seed` and `time_limit` if it names them."""
    if not callable(function):
        raise InputError(f"a solver is a name or a function, not {type(function).__name__}")
    offered = {"seed": seed, "time_limit": time_limit or DEFAULT_TIME_LIMIT}
    named = inspect.signature(function).parameters
    began = clock()
    schedule = function(instance, **{key: value for key, value in offered.items() if key in named}, **options)
    if isinstance(schedule, Answer):  # the claims' oracles, which prove their own bounds
        return schedule, clock() - began
    if not isinstance(schedule, Schedule):
        raise CheckFailed(f"the solver returned {type(schedule).__name__}, not a flowshop.Schedule")
    return Answer(schedule), clock() - began
