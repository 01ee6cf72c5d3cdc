"""Say which job each vertex of a graph stands for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.graph_text import GraphFile, is_count, lines
from flowshop.formats.text.cells import tidy

_BY_POSITION = "--match position takes the vertices' numbers for the order of the jobs"


@dataclass(frozen=True)
class Vertices:
    source: FilePath
    text: str
    graph: GraphFile

    @property
    def ids(self) -> list[str]:
        return list(map(str, self.graph.ids))

    def labels(self) -> list[str]:
        labels = [label or "" for label in self.graph.labels]
        if len(labels) != len(self.graph.ids):
            raise InputError(f"--match label is for GML and GraphML, and {self.source} is neither")
        counts = Counter(labels)
        for vertex, label in enumerate(labels):
            if not label or counts[label] > 1:
                fault = (
                    f"the label {quoted(label)} names more than one node"
                    if label
                    else "the node has no label"
                )
                raise self.error(vertex, f"{fault}, so only --match id can name the jobs")
        return labels

    def error(self, vertex: int, cause: str) -> InputError:
        if self.graph.lines:
            return file_error(self.source, self.graph.lines[vertex], cause)
        word = re.compile(rf"""(?:^|[\s,;|"]){re.escape(str(self.graph.ids[vertex]))}(?:$|[\s,;|"])""")
        uses = (x for x in lines(self.text) if word.search(x.text) and not re.match(r"[#%]|c\s", x.text))
        return file_error(self.source, next((line.number for line in uses), None), cause)


def job_numbers(vertices: Vertices, jobs: Sequence[str] | range, match: str | None) -> tuple[Ints, list[str]]:
    """The job of each vertex, and the notes. `jobs` is a range where their file gives them no ids."""
    graph = vertices.graph
    if isinstance(graph.ids, range) and len(graph.ids) != len(jobs):
        cause = f"the graph has {len(graph.ids):,} vertices, and there are {len(jobs):,} jobs"
        first = next(
            (line for line in lines(vertices.text) if re.search(rf"\b{len(graph.ids)}\b", line.text)), None
        )
        raise file_error(vertices.source, first.number if first else None, "; ".join([cause, *graph.notes]))
    numbers = {str(name): number for number, name in enumerate(jobs)}
    if match == "position":
        return _by_position(vertices, len(jobs))
    if match:
        return _by_name(vertices, vertices.labels() if match == "label" else vertices.ids, numbers), []
    labels = [tidy(label or "") for label in graph.labels]
    if not labels or len(set(labels)) < len(labels) or not all(label in numbers for label in labels):
        return _by_default(vertices, jobs, numbers)
    by_label = _by_name(vertices, labels, numbers)
    try:
        other, notes = _by_default(vertices, jobs, numbers)
    except InputError:
        return by_label, ["matched the nodes with the jobs by their labels"]
    if not np.array_equal(other, by_label):
        cause = "both the ids and the labels of the nodes fit the jobs; give --match label, id or position"
        raise file_error(vertices.source, None, cause)
    return other, notes


def _by_default(
    vertices: Vertices, jobs: Sequence[str] | range, numbers: dict[str, int]
) -> tuple[Ints, list[str]]:
    if isinstance(jobs, range):
        return _by_position(vertices, len(jobs))
    if not isinstance(vertices.graph.ids, range):
        return _by_name(vertices, vertices.ids, numbers), []
    # The format numbers its vertices, and leaves no room for the jobs' ids.
    if jobs and not any(re.search("[0-9]", name) for name in jobs):
        return np.arange(len(jobs)), [
            "matched the vertices with the jobs by their order, as no id is a number"
        ]
    found = _by_name(vertices, vertices.ids, numbers)
    in_order = np.array_equal(found, np.arange(len(jobs)))
    return found, [] if in_order else [f"matched the vertices with the jobs by id ({_BY_POSITION})"]


def _by_name(vertices: Vertices, names: list[str], numbers: dict[str, int]) -> Ints:
    found = np.array([numbers.get(tidy(name), -1) for name in names], np.int64)
    for vertex in np.flatnonzero(found < 0)[:1].tolist():
        name = names[vertex]
        alike = (job for job in numbers if job.casefold().lstrip("0") == name.casefold().lstrip("0"))
        if (job := next(alike, None)) is not None:
            hint = f"; did you mean {quoted(job)}?"
        elif all(map(is_count, names)):
            hint = f"; {_BY_POSITION}"
        else:
            are_titles = vertex == 0 and found[1:2].tolist() == [-1] and not vertices.graph.lines
            hint = "; if it is a column's title, give --format edgelist-titles" * are_titles
        raise vertices.error(vertex, f"the graph names {quoted(name)}, which is not among the jobs{hint}")
    if len(np.unique(found)) < len(found):
        raise file_error(vertices.source, None, "two vertices differ only in spacing, and name one job")
    return found


def _by_position(vertices: Vertices, n: int) -> tuple[Ints, list[str]]:
    names = vertices.ids
    if not all(map(is_count, names)):
        vertex = next(vertex for vertex, name in enumerate(names) if not is_count(name))
        cause = f"the vertex {quoted(names[vertex])} is no number, so it tells no position among the jobs"
        raise vertices.error(vertex, cause)
    numbers = np.array(list(map(int, names)), np.int64)
    base = int(numbers.min(initial=1))
    for vertex in np.flatnonzero(numbers >= base + n)[:1].tolist():
        raise vertices.error(vertex, f"vertex {names[vertex]} lies outside the jobs {base}..{base + n - 1}")
    if len(np.unique(numbers)) < len(numbers):
        raise file_error(vertices.source, None, "two vertices differ only in leading zeros, and name one job")
    is_open = base == 1 and len(numbers) and numbers.max() < n
    return numbers - base, [f"counted the jobs from 1, as neither 0 nor {n} is a vertex"] if is_open else []
