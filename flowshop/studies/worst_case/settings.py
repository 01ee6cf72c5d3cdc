"""Check what a caller asks of a hunt, before any process starts."""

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
from flowshop.harness.planning.grid import is_axis
from flowshop.model.classes import InstanceClass
from flowshop.solvers.registry import SOLVERS
from flowshop.studies.worst_case.space import Candidate, Kind, Space

Time = Annotated[int, Field(ge=0, le=10**6)]
_KINDS = {
    InstanceClass.UNIT_JOBS: Kind.UNIT,
    InstanceClass.TWO_CLIQUES: Kind.TWO_CLIQUES,
    InstanceClass.NO_CONFLICTS: Kind.NO_CONFLICTS,
}
_DEFAULT_TIMES = 1, 20


class HuntSettings(Settings):
    size: Annotated[int, Field(ge=1, le=200)]
    time_limit: Seconds
    run_limit: Seconds
    memory_limit: Megabytes | None
    min_time: Time | None
    max_time: Time | None
    jobs: Annotated[int, Field(ge=1)] | None
    seed: Seed


def space_for(solver: Any, kind: str | None, settings: HuntSettings) -> Space:
    """By default a built-in solver's own class, and else unit jobs unless times are given."""
    if kind is not None and kind not in list(Kind):
        raise InputError(unknown("kind", kind, Kind))
    given = settings.min_time, settings.max_time
    own = _KINDS.get(SOLVERS[solver].takes) if isinstance(solver, str) and solver in SOLVERS else None
    chosen = Kind(kind or own or (Kind.UNIT if given == (None, None) else Kind.GENERAL))
    if own and chosen is not own:
        raise InputError(f"{solver} takes only the kind {own}, not {chosen}")
    if chosen is Kind.UNIT:
        if set(given) - {None, 1}:
            raise InputError("unit jobs have no times to choose")
        return Space(chosen, settings.size, 1, 1)
    least, most = (
        default if time is None else time for time, default in zip(given, _DEFAULT_TIMES, strict=True)
    )
    if most < max(least, 1):
        raise InputError(f"max_time must be at least {max(least, 1)}, not {most}")
    return Space(chosen, settings.size, least, most)


def solver_entry(solver: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The solver as a sweep would list it, in a single variant."""
    for key, value in options.items():
        if key in ("solver", "label", *RunSettings.model_fields):
            raise InputError(f"{key} is the hunt's to set, and not an option of the solver")
        if is_axis(value):
            raise InputError(f"the option {key} takes one value in a hunt")
    return {"solver": solver, **options}


def claimed_ratio(claim: str | float | Fraction) -> Fraction:
    """Text as it is written. A float as the simple fraction that it stands for, which may lie above it."""
    with suppress(ValueError, ZeroDivisionError):
        if "e" not in str(claim).lower() and (ratio := Fraction(str(claim))) >= 1:
            return ratio.limit_denominator(10**7) if isinstance(claim, float) else ratio
    raise InputError(f"the claim must be a ratio of 1 or more, such as 4/3 or 1.25, not {claim!r}")


def listed_graphs(path: FilePath, space: Space) -> list[Candidate]:
    if space.kind is not Kind.UNIT:
        raise InputError("a file of graphs is for unit jobs")
    candidates, times = [], np.ones((2, space.size), np.int64)
    for number, (_, instance) in enumerate(read_every_instance(None, None, path, Options()), 1):
        if instance.n != space.size:
            cause = f"graph {number} has {instance.n} vertices, and the size is {space.size}"
            raise file_error(name_of(path), None, cause)
        candidates.append(Candidate(space.graph_of(instance), times, 0))
    return candidates
