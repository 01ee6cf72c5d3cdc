"""The instances of a folder: how they are kept, and how a run gets its own back.

One that came from a file is copied to `instances/`. A generated one is stored in the journal, since another
version of NumPy may draw another instance from the same seed. One that is too large for that, or that an
older release did not store, is drawn again and held to its digest. But one of a user's family is stored
at any size, so that reading a folder never needs or runs a user's code.
"""

import warnings
import zlib
from pathlib import Path

from flowshop._util.messages import counted
from flowshop.errors import CheckFailed, InputError, InputNotice
from flowshop.families.user_family import not_repeatable
from flowshop.formats.instances import read_instance
from flowshop.formats.writing import write_instance
from flowshop.harness.folder import JOURNAL, copy_path
from flowshop.harness.planning.plan import PlannedInstance
from flowshop.harness.storage.history import History
from flowshop.harness.storage.journal import Journal
from flowshop.harness.storage.outcome import Outcome
from flowshop.harness.storage.packing import MAX_STORED_SIZE, pack_instance, unpack_instance
from flowshop.harness.storage.redrawing import drawn_by_us
from flowshop.harness.storage.standing import Standing
from flowshop.model.instance import Instance
from flowshop.model.status import Status

_QUICK_TO_DRAW = 5000  # jobs, up to which any graph takes a few megabytes as bits


def keep_copies(instances: list[PlannedInstance], folder: Path) -> None:
    """Save the instances that came from files, so that a row can be replayed when its file is gone."""
    for planned in instances:
        if planned.copy and planned.read is not None:
            path = copy_path(folder, planned.copy)
            if not path.exists():
                write_instance(planned.read, path)


def instance_of(planned: PlannedInstance, built: Outcome | None, history: History) -> Instance:
    """The instance on which the run `built` was done, or `CheckFailed` if it cannot be had here."""
    if planned.copy and not planned.is_drawn:
        source = copy_path(history.folder, planned.copy)
        instance = read_instance(source)
    elif built and (packed := history.packed_instance(built.digest)):
        source = history.folder / JOURNAL
        try:
            instance = unpack_instance(packed)
        except (ValueError, KeyError, TypeError, IndexError, zlib.error):
            raise CheckFailed(f"{source}: its copy of {planned.id} is damaged") from None
    elif planned.family_code and built:
        raise CheckFailed(f"{history.folder / JOURNAL}: its copy of {planned.id} is missing")
    elif planned.family_code:
        raise InputError(f"{history.folder}: no run has drawn {planned.id}, so the folder does not have it")
    else:
        jobs = read_instance(copy_path(history.folder, planned.copy)) if planned.copy else None
        try:
            instance = drawn_by_us(planned, jobs)
        except MemoryError:
            raise InputError(f"{planned.id}: this instance does not fit in memory") from None
        if built and built.digest != instance.digest:
            raise CheckFailed(drawn_differently(planned, built, history))
        return instance
    if built and built.digest != instance.digest:
        raise CheckFailed(f"{source}: its copy of {planned.id} is not the instance that the sweep ran on")
    return instance


def drawn_differently(planned: PlannedInstance, built: Outcome, history: History) -> str:
    """Say that an instance cannot be rebuilt here, and with what it can."""
    versions = history.start_of(built).get("versions", {})
    numpy, networkx = (versions.get(name, "(unknown)") for name in ("numpy", "networkx"))
    return (
        f"{planned.id} is not stored, and comes out differently here than in the sweep. "
        f"NumPy {numpy}, with networkx {networkx}, can rebuild it"
    )


def store_older_instances(journal: Journal) -> None:
    """Add the generated instances that a journal of version 1 lacks, and say which cannot be rebuilt."""
    history = journal.history
    if history.plan is None or all(start["version"] > 1 for start in history.starts):
        return
    standing = Standing(history.plan, history, with_outdated=True)
    unstored = {
        row.outcome.digest: row
        for row in standing.rows
        if row.outcome.digest and row.outcome.digest not in history.instance_lines
        if not row.done_as.instance.copy and _may_be_small(row.outcome)
    }
    faults = []
    for digest, row in unstored.items():
        try:
            journal.add_instance(
                digest, pack_instance(instance_of(row.done_as.instance, row.outcome, history))
            )
        except CheckFailed as fault:
            faults.append(str(fault))
    if faults:
        count = counted(len(faults), "instance")
        advice = "Run this sweep once with those versions and --keep, and it stores them"
        warnings.warn(
            f"{count} of this folder cannot be had: {faults[0]}. {advice}", InputNotice, stacklevel=2
        )


def _may_be_small(built: Outcome) -> bool:
    """Whether it is worth drawing the instance, which happens here without a limit on time or memory."""
    n, agreements = built.n or 0, built.agreements or 0
    fewest_pairs = min(agreements, n * (n - 1) // 2 - agreements)
    return n <= _QUICK_TO_DRAW or n + fewest_pairs <= MAX_STORED_SIZE


class DrawGuard:
    """Sees to it that a new run on a generated instance gets the one that the finished runs had."""

    def __init__(self, standing: Standing) -> None:
        self._history = standing.history
        finished = standing.all_finished()
        self._witnesses = {each.outcome.instance: each for each in finished if each.outcome.digest}
        self._refused: list[str] = []  # the key of the instance, for each run
        self._users_families = {each.key: each.family for each in standing.plan.instances if each.family_code}
        self._first_draws = {key: witness.outcome.digest for key, witness in self._witnesses.items()}

    def held_to_first_draw(self, outcome: Outcome) -> Outcome:
        """The outcome, or an error in its place if a user's family drew differently in another process."""
        family = self._users_families.get(outcome.instance)
        if family is None or outcome.digest is None:
            return outcome
        if self._first_draws.setdefault(outcome.instance, outcome.digest) == outcome.digest:
            return outcome
        return Outcome(*outcome.key, status=Status.ERROR, message=not_repeatable(family), cpu=outcome.cpu)

    def stored(self, planned: PlannedInstance) -> dict[str, object] | None:
        witness = self._witnesses.get(planned.key)
        return self._history.packed_instance(witness.outcome.digest) if witness else None

    def admits(self, outcome: Outcome) -> bool:
        witness = self._witnesses.get(outcome.instance)
        if witness is None or outcome.digest in (None, witness.outcome.digest):
            return True
        self._refused.append(outcome.instance)
        return False

    def raise_refusals(self) -> None:
        if self._refused:
            witness = self._witnesses[self._refused[0]]
            cause = drawn_differently(witness.planned.instance, witness.outcome, self._history)
            raise InputError(
                f"{counted(len(self._refused), 'run')} left undone: {cause}. "
                "Go on with those versions, or draw new instances in another folder"
            )
