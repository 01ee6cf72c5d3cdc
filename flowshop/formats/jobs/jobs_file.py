"""Jobs as a file lists them, before any graph is joined to them, and the refusals that readers share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import InputError
from flowshop.formats.doubts import Remedy, doubt
from flowshop.model.relation import Relation

WHAT_WE_TAKE = (
    "jobs are read from a table with titles such as 'job,p1,p2,group', from a line 'n m' above a table of "
    "times, from a flow-shop benchmark or from JSON"
)
AS_GRAPH = Remedy({}, "if it is a graph", role="graph")


@dataclass(frozen=True)
class JobsFile:
    """The jobs of one instance in the file's order, with the choices made in reading them.

    Attributes
    ----------
    ids
        A list, or the range 1..n where the file gives none.
    times
        A row (p1, p2) for each job, in whole steps.
    decimals
        A step is 10^-`decimals` of the file's unit.
    groups
        Each job's group, with "" for none. None if the file has no place for groups.
    notes
        What was dropped or inferred.
    pairs
        Rows of two positions in `ids`, with any loops and repeats. None if the format lists no pairs.
    relation
        What the pairs are, if the file says so.
    has_untitled_ids
        Whether the ids stand in a column without a title, and so may be mere row numbers or remarks.
    format
        The name of the format, which is filled in after the reader has returned.
    """

    ids: Sequence[str] | range
    times: Ints
    decimals: int = 0
    groups: Sequence[str] | None = None
    notes: Sequence[str] = ()
    pairs: Ints | None = None
    relation: Relation | None = None
    has_untitled_ids: bool = False
    format: str = ""

    def with_notes(self, *, before: Sequence[str] = (), after: Sequence[str] = ()) -> "JobsFile":
        return replace(self, notes=[*before, *self.notes, *after])


def bare_graph_error(source: FilePath) -> InputError:
    """The refusal of a graph that was given as a file of jobs."""
    cause = "this is a graph and no file of jobs, and what a graph's edges mean is never guessed"
    return doubt(source, None, cause, [Remedy({}, role="graph")])
