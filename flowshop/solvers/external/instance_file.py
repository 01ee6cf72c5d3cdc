"""The file that a program reads: `n m`, then n lines `p1 p2`, then m lines `u v`.

Times are whole steps, as in `Instance.p1`, and jobs are numbered from 0.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from flowshop._util.arrays import Edges, Ints
from flowshop.errors import ProgramCrashed, UnsupportedInstance
from flowshop.model.instance import Instance
from flowshop.model.relation import MAX_LISTED_PAIRS, Relation
from flowshop.solvers.limits import SCRATCH_VARIABLE

_ROWS_AT_ONCE = 1 << 14  # so that the text of a long list is never in memory as a whole


@contextmanager
def instance_file(instance: Instance, edges: Relation) -> Iterator[Path]:
    """A temporary file with these pairs. Its folder goes too, with all that a program wrote beside it."""
    pairs = _pairs_of(instance, edges)
    scratch = os.environ.get(SCRATCH_VARIABLE)
    folder = Path(scratch or tempfile.mkdtemp(prefix="flowshop-"))
    path = folder / "instance.txt"
    try:
        try:
            folder.mkdir(mode=0o700, exist_ok=True)
            with path.open("wb") as file:
                file.write(b"%d %d\n" % (instance.n, len(pairs)))
                _write_rows(file, np.column_stack([instance.p1, instance.p2]))
                _write_rows(file, pairs)
        except OSError as error:
            cause = f"{error.strerror}. The variable TMPDIR chooses the folder"
            raise ProgramCrashed(f"cannot write the instance in {folder.parent}: {cause}") from None
        del pairs  # which would count as the program's memory
        yield path
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _pairs_of(instance: Instance, edges: Relation) -> Edges:
    counts = {Relation.CONFLICTS: instance.conflict_count, Relation.AGREEMENTS: instance.agreement_count}
    count = counts.pop(edges)
    if count > MAX_LISTED_PAIRS:
        cause = f"the instance has {count:,} {edges}, and a program's file lists at most {MAX_LISTED_PAIRS:,}"
        [(others, other_count)] = counts.items()
        if other_count <= MAX_LISTED_PAIRS:
            cause += f'. With the option edges = "{others}", it lists the {other_count:,} {others} instead'
        raise UnsupportedInstance(cause)
    return instance.conflicts() if edges is Relation.CONFLICTS else instance.agreements()


def _write_rows(file: BinaryIO, rows: Ints | Edges) -> None:
    """Two numbers to a line. One format for a whole block is many times faster than `numpy.savetxt`."""
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        block = rows[first : first + _ROWS_AT_ONCE]
        file.write(b"%d %d\n" * len(block) % tuple(block.ravel().tolist()))
