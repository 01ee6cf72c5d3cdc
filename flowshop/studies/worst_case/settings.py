"""Check what a caller asks of a hunt, before any process starts. Each refusal is an `InputError`."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from flowshop._util.files import FilePath, name_of
from flowshop._util.settings import Settings
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.instances import read_every_instance
from flowshop.formats.options import Options
from flowshop.harness.planning.config import Megabytes, RunSettings, Seconds, Seed
from flowshop.harness.planning.entries import solver_table
from flowshop.harness.planning.grid import is_axis
from flowshop.model.classes import InstanceClass
from flowshop.solvers.registry import SOLVERS, SolverRecord
from flowshop.studies.worst_case.space import Candidate, Kind, Space

# Generous caps on the request. Each candidate is an n-by-n matrix, and needs a proved optimum.
MOST_JOBS = 200
_LONGEST_TIME = 10**6
# Wide enough for lopsided jobs, and narrow enough that a step of 1 still moves the ratio. A judgement.
_DEFAULT_MIN_TIME = 1
_DEFAULT_MAX_TIME = 20
# A float claim becomes the nearest fraction with a denominator up to this. That is far more than a claim
# needs, and too coarse to keep the float's rounding error.
_LARGEST_DENOMINATOR = 10**7

_KIND_OF_CLASS = {
    InstanceClass.UNIT_JOBS: Kind.UNIT,
    InstanceClass.TWO_CLIQUES: Kind.TWO_CLIQUES,
    InstanceClass.NO_CONFLICTS: Kind.NO_CONFLICTS,
}

_Time = Annotated[int, Field(ge=0, le=_LONGEST_TIME)]


class HuntSettings(Settings):
    """The numbers among the arguments of `hunt`, with their ranges."""

    size: Annotated[int, Field(ge=1, le=MOST_JOBS)] | None
    time_limit: Seconds
    run_limit: Seconds
    memory_limit: Megabytes | None
    min_time: _Time | None
    max_time: _Time | None
    jobs: Annotated[int, Field(ge=1)] | None
    seed: Seed


def built_in_record(solver: object) -> SolverRecord | None:
    """The record of a built-in solver, or None for anything else."""
    if isinstance(solver, Mapping):
        solver = solver.get("solver")
    return SOLVERS.get(solver) if isinstance(solver, str) else None


def space_for(solver: object, kind: str | None, settings: HuntSettings) -> Space:
    """The instances to search, with the defaults filled in."""
    if settings.size is None:
        raise InputError("a hunt needs a --size, or a --family to draw from")
    chosen = _chosen_kind(solver, kind, settings)
    if chosen is Kind.UNIT:
        if settings.min_time not in (None, 1) or settings.max_time not in (None, 1):
            raise InputError("unit jobs have no times to choose")
        return Space(chosen, settings.size, min_time=1, max_time=1)
    min_time = _DEFAULT_MIN_TIME if settings.min_time is None else settings.min_time
    max_time = _DEFAULT_MAX_TIME if settings.max_time is None else settings.max_time
    if max_time < max(min_time, 1):
        raise InputError(f"max_time must be at least {max(min_time, 1)}, not {max_time}")
    return Space(chosen, settings.size, min_time, max_time)


def _chosen_kind(solver: object, kind: str | None, settings: HuntSettings) -> Kind:
    """By default the only kind that the solver takes, and else unit jobs unless times are given."""
    if kind is not None and kind not in list(Kind):
        raise InputError(unknown("kind", kind, Kind))
    record = built_in_record(solver)
    only_kind = _KIND_OF_CLASS.get(record.takes) if record else None
    if kind is not None:
        chosen = Kind(kind)
        if only_kind and chosen is not only_kind:
            raise InputError(f"{solver} takes only the kind {only_kind}, not {chosen}")
        return chosen
    if only_kind:
        return only_kind
    has_times = settings.min_time is not None or settings.max_time is not None
    return Kind.GENERAL if has_times else Kind.UNIT


def solver_entry(solver: object, options: Mapping[str, Any]) -> dict[str, Any]:
    """The solver as a sweep would list it, in a single variant. A list is a program's command."""
    table = solver_table(solver)
    naming = {"solver", "label"} if "solver" in table else {"solver", "label", "command"}
    in_table = {key: value for key, value in table.items() if key not in {*naming, "depends"}}
    for key, value in (*in_table.items(), *options.items()):
        if key in (*naming, *RunSettings.model_fields):
            raise InputError(f"{key} is the hunt's to set, and not an option of the solver")
        if is_axis(value):
            raise InputError(f"the option {key} takes one value in a hunt")
    return table | dict(options)


def ratio_to_refute(solver: object, claim: str | float | Fraction | None) -> Fraction | None:
    """The smaller of the caller's claim and a built-in solver's proved ratio. None if there is neither.

    The proved ratio is always tested, so that a wider claim cannot hide a fault of ours.
    """
    ratios = []
    record = built_in_record(solver)
    if record and record.ratio:
        ratios.append(record.ratio)
    if claim is not None:
        ratios.append(_claimed_ratio(claim))
    return min(ratios, default=None)


def _claimed_ratio(claim: str | float | Fraction) -> Fraction:
    """Text as it is written. A float as the simple fraction that it stands for, which may lie above it."""
    with suppress(ValueError, ZeroDivisionError):
        text = str(claim)
        # `Fraction` would write out a power such as 1e999999999 in full.
        if "e" not in text.lower():
            ratio = Fraction(text)
            if ratio >= 1:
                return ratio.limit_denominator(_LARGEST_DENOMINATOR) if isinstance(claim, float) else ratio
    raise InputError(f"the claim must be a ratio of 1 or more, such as 4/3 or 1.25, not {claim!r}")


def listed_graphs(path: FilePath, space: Space) -> list[Candidate]:
    """The agreement graphs of a file, as candidates with unit jobs."""
    if space.kind is not Kind.UNIT:
        raise InputError("a file of graphs is for unit jobs")
    unit_times = np.ones((2, space.size), np.int64)
    candidates = []
    for number, (_, instance) in enumerate(read_every_instance(None, None, path, Options()), 1):
        if instance.n != space.size:
            cause = f"graph {number} has {instance.n} vertices, and the size is {space.size}"
            raise file_error(name_of(path), None, cause)
        candidates.append(Candidate(space.graph_of(instance), unit_times, seed=0))
    return candidates
