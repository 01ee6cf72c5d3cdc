"""`hunt` from end to end: check the request, search, and save or report what came of it."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import closing
from fractions import Fraction
from pathlib import Path

from flowshop._util.files import FilePath
from flowshop.errors import CheckFailed, InputError, InputNotice
from flowshop.families.user_family import FamilyFunction
from flowshop.formats.writing import write_instance
from flowshop.harness.execution.local import affordable_jobs
from flowshop.harness.execution.posix import require_posix
from flowshop.harness.execution.progress import say
from flowshop.solvers.solve import Solver
from flowshop.studies.worst_case import findings
from flowshop.studies.worst_case.family_hunt import FamilySearch, FamilySpace, family_space
from flowshop.studies.worst_case.findings import Finding
from flowshop.studies.worst_case.referee import Referee
from flowshop.studies.worst_case.search import WorstCaseSearch
from flowshop.studies.worst_case.settings import (
    HuntSettings,
    listed_graphs,
    ratio_to_refute,
    solver_entry,
    space_for,
)
from flowshop.studies.worst_case.space import Space


def hunt(
    solver: Solver | Sequence[str] | Mapping[str, object],
    size: int | None = None,
    *,
    claim: str | float | Fraction | None = None,
    options: Mapping[str, str | float] | None = None,
    kind: str | None = None,
    min_time: int | None = None,
    max_time: int | None = None,
    graphs: FilePath | None = None,
    family: str | FamilyFunction | None = None,
    parameters: Mapping[str, str | float] | None = None,
    time_limit: float = 30,
    run_limit: float = 1,
    memory_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    out: FilePath | None = None,
    progress: bool = True,
) -> Finding:
    """Search instances of `size` jobs, or those of a `family`, for the solver's largest ratio to the optimum.

    A small space of instances is enumerated, and a larger one is searched by simulated annealing. The worst
    instance is then shrunk, so it may have fewer jobs than `size`. Its ratio does occur, which makes it a
    lower bound on the solver's worst case. The search may miss a worse one.

    Parameters
    ----------
    solver : str, callable, list or dict
        A name from `flowshop list`, "file.py:function", a function, a program's command as a list of words,
        or a table as in a sweep's config. Each run is supervised in a child process and checked, as in a
        sweep.
    size : int, optional
        The number of jobs, from 1 to 200. Above about 20, proofs are slow and the space is too large to
        say much. A hunt within a family does not need it, and takes it as the parameter `n`.
    claim : str, float or Fraction, optional
        A ratio of 1 or more, such as "4/3" or 1.25. The search stops at the first instance above it. A
        float is read as the simple fraction that it stands for. A built-in solver's proved ratio is always
        tested, and takes the claim's place if it is smaller.
    options : dict, optional
        The solver's own options, with one value each.
    kind : str, optional
        "unit", "two-cliques", "general" or "no-conflicts". By default, the only kind that the solver takes.
        If it takes any, "general" where `min_time` or `max_time` is given, and else "unit".
    min_time, max_time : int, optional
        The range of an operation's time, in whole numbers from 0 to 1,000,000. By default, 1 and 20.
        Unit jobs have no range to choose.
    graphs : path, optional
        A file of agreement graphs with `size` vertices each, such as the output of geng, or "-" for
        standard input. Only these are tried, with unit jobs, and none is shrunk.
    family : str or callable, optional
        A family as for `generate`. Only its random draws are tried, and none is changed or shrunk. The
        finding has the seed that gives its instance again.
    parameters : dict, optional
        The family's, with one value each.
    time_limit : float
        Seconds for searching and shrinking. Starting, compiling and drawing come on top.
    run_limit : float
        The time limit of each run of the solver, in seconds.
    memory_limit : float, optional
        Megabytes for each run of the solver. By default, as in a sweep.
    jobs : int, optional
        Runs at once. By default, and at most, the usable cores.
    seed : int
        Varies the search. That also depends on the clock, so a seed need not give the same instance twice.
    out : path, optional
        A folder for the instance, both schedules, their drawings and hunt.json, and for failure.json if a
        run fails. An earlier hunt's files move into a subfolder. After Ctrl-C, it gets the worst instance
        so far. Without `out`, nothing is written.
    progress : bool
        Whether to print the worst ratio so far to standard error.

    Returns
    -------
    Finding
        The worst instance with the solver's schedule and an optimal one, and what the search covered.
        A refuted claim raises nothing: see `Finding.refuted`.

    Raises
    ------
    InputError
        If an argument is not valid, if no run gave a schedule, if no optimum was proved in time, or if
        `out` cannot be written.
    CheckFailed
        If a schedule is infeasible, or shorter than a lower bound, be it one that the solver claims.

    Warns
    -----
    InputNotice
        If some runs failed and were passed over, or if `jobs` is more than the usable cores.

    Examples
    --------
    One job after another is not within 4/3 of the optimum:

    >>> found = hunt("serial", 3, claim="4/3", jobs=1, progress=False)
    >>> found.refuted, found.result.makespan, found.optimal.makespan
    (True, 6, 4)
    """
    require_posix()
    numbers = {
        "size": size,
        "time_limit": time_limit,
        "run_limit": run_limit,
        "memory_limit": memory_limit,
        "min_time": min_time,
        "max_time": max_time,
        "jobs": jobs,
        "seed": seed,
    }
    settings = HuntSettings.parse(numbers, "hunt")
    if family is None:
        if parameters:
            raise InputError(f"{min(parameters)} is for a --family. A solver's options follow --option")
        space = space_for(solver, kind, settings)
    elif kind is not None or graphs is not None:
        raise InputError("a family decides its own instances, so it takes no --kind and no --graphs")
    else:
        space = family_space(family, parameters or {}, settings)
    claimed = ratio_to_refute(solver, claim)
    workers = affordable_jobs(jobs, 1)
    folder = None if out is None else Path(out)
    entry = solver_entry(solver, options or {})
    run_limits = {"time_limit": run_limit, "memory_limit": memory_limit}

    with closing(Referee(space, entry, claimed, run_limits, workers)) as referee:
        if isinstance(space, FamilySpace):
            listed = None
            search: WorstCaseSearch = FamilySearch(space, referee, workers, seed, progress)
        else:
            listed = space.every_candidate() if graphs is None else listed_graphs(graphs, space)
            search = WorstCaseSearch(space, referee, workers, seed, progress)
        settings_used = settings.model_dump() | space.settings() | {"options": referee.solver.options}
        try:
            trial = search.run(listed, graphs, time_limit)
        except KeyboardInterrupt as interrupt:
            if folder and referee.worst:
                _make_room(folder, progress)
                findings.save(search.finding(referee.worst), folder, settings_used)
                interrupt.add_note(f"The worst instance so far is saved in {folder}.")
            raise

    if folder and (trial or referee.failure):
        _make_room(folder, progress)
    _report_failure(referee, space, folder)
    if trial is None:
        raise InputError("no optimum was proved in time; choose a smaller size or a longer time limit")
    finding = search.finding(trial)
    if folder:
        findings.save(finding, folder, settings_used)
        findings.draw(finding, folder)
    return finding


def _make_room(folder: Path, progress: bool) -> None:
    aside = findings.set_aside(folder)
    if aside and progress:
        say(f"The files of an earlier hunt are now in {aside}")


def _report_failure(referee: Referee, space: Space, folder: Path | None) -> None:
    """If a run failed, save its instance. Raise if it was infeasible or if all runs failed, and else warn."""
    if referee.failure is None:
        return
    candidate, outcome = referee.failure
    words = f"{referee.solver.label} with seed {candidate.seed}: {outcome.status}: {outcome.message}"
    if folder:
        path = folder / findings.FAILURE_FILE
        write_instance(space.instance(candidate), path)
        words += f". The instance is in {path}"
    if referee.caught_infeasible:
        raise CheckFailed(words)
    if referee.counts.failed == referee.counts.tried:
        raise InputError(f"no run gave a schedule. {words}")
    # The warning points past `hunt`, at its caller.
    warnings.warn(f"{referee.counts.failed:,} runs failed, first {words}", InputNotice, stacklevel=3)
