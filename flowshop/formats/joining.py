"""Say which job each vertex of a graph stands for: by its id, by its label or by its position.

No two vertices ever stand for one job. "Jobs with a graph" in docs/formats.md has the rules as a table.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.registry import GRAPH_RECORDS
from flowshop.formats.text.cells import tidy
from flowshop.formats.text.lines import is_count, lines

_BY_POSITION = "--match position takes the vertices' numbers for the order of the jobs"
_NO_JOB = -1


@dataclass(frozen=True)
class OpenedGraph:
    """A graph with the name and the text of its file, so that a fault can be placed at a vertex's line."""

    source: FilePath
    text: str
    graph: GraphFile

    @property
    def ids(self) -> list[str]:
        """The vertices' ids as text, which is how jobs have theirs."""
        return list(map(str, self.graph.ids))

    def labels(self) -> list[str]:
        """The vertices' labels, which are refused unless each vertex has one of its own."""
        labels = [label or "" for label in self.graph.labels]
        if len(labels) != len(self.graph.ids):
            labelled = " and ".join(record.title for record in GRAPH_RECORDS if record.has_labels)
            raise InputError(f"--match label is for {labelled}, and {self.source} is neither")
        counts = Counter(labels)
        advice = "so only --match id can name the jobs"
        for vertex, label in enumerate(labels):
            if not label:
                raise self.error(vertex, f"the node has no label, {advice}")
            if counts[label] > 1:
                raise self.error(vertex, f"the label {quoted(label)} names more than one node, {advice}")
        return labels

    def error(self, vertex: int, cause: str) -> InputError:
        """An error at the line that declares the vertex, or else at the first that has its id as a word."""
        if self.graph.lines:
            return file_error(self.source, self.graph.lines[vertex], cause)
        word = re.compile(rf"""(?:^|[\s,;|"]){re.escape(str(self.graph.ids[vertex]))}(?:$|[\s,;|"])""")
        comment = re.compile(r"[#%]|c\s")
        for line in lines(self.text):
            if word.search(line.text) and not comment.match(line.text):
                return file_error(self.source, line.number, cause)
        return file_error(self.source, None, cause)


def job_numbers(
    opened: OpenedGraph, job_ids: Sequence[str] | range, match: str | None
) -> tuple[Ints, list[str]]:
    """The job of each vertex, as a position in `job_ids`, and the notes on what was inferred.

    `job_ids` is a range where their file gives the jobs no ids. `match` is the value of `--match`.
    """
    _refuse_other_count(opened, len(job_ids))
    job_of_id = {str(name): job for job, name in enumerate(job_ids)}
    if match == "position":
        return _by_position(opened, len(job_ids))
    if match == "label":
        return _by_name(opened, opened.labels(), job_of_id), []
    if match == "id":
        return _by_name(opened, opened.ids, job_of_id), []

    labels = [tidy(label or "") for label in opened.graph.labels]
    are_distinct = len(set(labels)) == len(labels)
    if not (labels and are_distinct and all(label in job_of_id for label in labels)):
        return _without_labels(opened, job_ids, job_of_id)
    by_label = _by_name(opened, labels, job_of_id)
    try:
        by_id, notes = _without_labels(opened, job_ids, job_of_id)
    except InputError:
        return by_label, ["matched the nodes with the jobs by their labels"]
    if not np.array_equal(by_id, by_label):
        cause = "both the ids and the labels of the nodes fit the jobs; give --match label, id or position"
        raise file_error(opened.source, None, cause)
    return by_id, notes


def _refuse_other_count(opened: OpenedGraph, n: int) -> None:
    """A graph that states its number of vertices, and so has a range as its ids, must have n."""
    graph = opened.graph
    if not isinstance(graph.ids, range) or len(graph.ids) == n:
        return
    count = re.compile(rf"\b{len(graph.ids)}\b")
    header_line = next((line.number for line in lines(opened.text) if count.search(line.text)), None)
    cause = f"the graph has {len(graph.ids):,} vertices, and there are {n:,} jobs"
    # The notes may hold the real cause, such as a first edge that was taken for a header.
    raise file_error(opened.source, header_line, "; ".join([cause, *graph.notes]))


def _without_labels(
    opened: OpenedGraph, job_ids: Sequence[str] | range, job_of_id: dict[str, int]
) -> tuple[Ints, list[str]]:
    """By id where both files have ids to compare, and else by position."""
    n = len(job_ids)
    if isinstance(job_ids, range):
        return _by_position(opened, n)
    if not isinstance(opened.graph.ids, range):
        return _by_name(opened, opened.ids, job_of_id), []
    # The format numbers its vertices, and leaves no room for the jobs' ids. If an id has a digit, as "J3"
    # does, vertex 3 may mean that job or the third, so the order is not taken without `--match`.
    if job_ids and not any(re.search("[0-9]", name) for name in job_ids):
        return np.arange(n), ["matched the vertices with the jobs by their order, as no id is a number"]
    job_of_vertex = _by_name(opened, opened.ids, job_of_id)
    if np.array_equal(job_of_vertex, np.arange(n)):
        return job_of_vertex, []
    return job_of_vertex, [f"matched the vertices with the jobs by id ({_BY_POSITION})"]


def _by_name(opened: OpenedGraph, names: list[str], job_of_id: dict[str, int]) -> Ints:
    """Each vertex is the job whose id is its name in `names`."""
    job_of_vertex = np.array([job_of_id.get(tidy(name), _NO_JOB) for name in names], np.int64)
    unknown = np.flatnonzero(job_of_vertex == _NO_JOB)
    if len(unknown):
        vertex = int(unknown[0])
        hint = _hint_for_unknown(opened, names, unknown, job_of_id)
        cause = f"the graph names {quoted(names[vertex])}, which is not among the jobs{hint}"
        raise opened.error(vertex, cause)
    if len(np.unique(job_of_vertex)) < len(job_of_vertex):
        raise file_error(opened.source, None, "two vertices differ only in spacing, and name one job")
    return job_of_vertex


def _hint_for_unknown(opened: OpenedGraph, names: list[str], unknown: Ints, job_of_id: dict[str, int]) -> str:
    """The likely reason why the first of the `unknown` vertices is no job, as the end of a message."""
    loosely = names[unknown[0]].casefold().lstrip("0")
    for job_id in job_of_id:
        if job_id.casefold().lstrip("0") == loosely:
            return f"; did you mean {quoted(job_id)}?"
    if all(map(is_count, names)):
        return f"; {_BY_POSITION}"
    # Titles that were read as an edge are the first two vertices of an edge list, which declares none.
    if unknown[:2].tolist() == [0, 1] and not opened.graph.lines:
        return "; if it is a column's title, give --format edgelist-titles"
    return ""


def _by_position(opened: OpenedGraph, n: int) -> tuple[Ints, list[str]]:
    """Vertex k is the k-th job, counted from 0 if vertex 0 occurs, and else from 1."""
    names = opened.ids
    if not all(map(is_count, names)):
        vertex = next(vertex for vertex, name in enumerate(names) if not is_count(name))
        cause = f"the vertex {quoted(names[vertex])} is no number, so it tells no position among the jobs"
        raise opened.error(vertex, cause)
    numbers = np.array(list(map(int, names)), np.int64)
    base = int(numbers.min(initial=1))
    outside = np.flatnonzero(numbers >= base + n)
    if len(outside):
        vertex = int(outside[0])
        raise opened.error(vertex, f"vertex {names[vertex]} lies outside the jobs {base}..{base + n - 1}")
    if len(np.unique(numbers)) < len(numbers):
        raise file_error(opened.source, None, "two vertices differ only in leading zeros, and name one job")
    notes = []
    if base == 1 and len(numbers) and numbers.max() < n:
        notes.append(f"counted the jobs from 1, as neither 0 nor {n} is a vertex")
    return numbers - base, notes
