"""Instances from files: jobs, a graph, or the two joined."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath, name_of, notify, read_bytes
from flowshop._util.messages import counted, some
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.joining import Vertices, job_numbers
from flowshop.formats.notices import lookalikes, pair_notes
from flowshop.formats.open_graphs import JSON_STANDS_ALONE, open_graphs
from flowshop.formats.open_jobs import BENCHMARK_OPTIONS, TABLE_OPTIONS, open_jobs
from flowshop.formats.options import GRAPH_FORMATS, JOBS_FORMATS, Options
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation

Part = TypeVar("Part")
Choices = dict[str, int | str]  # which instance or graph of a file that holds several


def read_instance(
    path: FilePath | None = None,
    *,
    conflicts: FilePath | None = None,
    agreements: FilePath | None = None,
    format: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    instance: int | str | None = None,
    machines: Sequence[int] | str | None = None,
    cliques: float | None = None,
    graph: int | None = None,
    match: str | None = None,
) -> Instance:
    """Read jobs from `path`, unit jobs from a graph of `conflicts` or of `agreements`, or jobs with a graph.

    `path` is a JSON instance, a jobs table or a flow-shop benchmark; "-" is standard input. The content
    tells each file's format, and jobs keep the file's ids. One `InputNotice` for each file names all that
    was dropped or inferred. A faulty or ambiguous file raises `InputError`, which names the keyword that
    settles it. docs/formats.md describes the formats and the keywords.
    """
    options = Options(format, encoding, columns, decimal, sheet, instance, machines, cliques, graph, match)
    return next(_read(path, conflicts, agreements, options, every=False))[1]


def read_every_instance(
    path: FilePath | None, conflicts: FilePath | None, agreements: FilePath | None, options: Options
) -> Iterator[tuple[Choices, Instance]]:
    """As `read_instance`, with all the instances and graphs of the files that `options` leaves open."""
    return _read(path, conflicts, agreements, options, every=True)


def _read(
    path: FilePath | None,
    conflicts: FilePath | None,
    agreements: FilePath | None,
    options: Options,
    every: bool,
) -> Iterator[tuple[Choices, Instance]]:
    if conflicts is not None and agreements is not None:
        raise InputError("give --conflicts or --agreements, not both")
    graph_path = agreements if conflicts is None else conflicts
    relation = Relation.CONFLICTS if agreements is None else Relation.AGREEMENTS
    _refuse_idle_options(path, graph_path, options)
    data = None
    for choices, jobs in _jobs(path, options, every) if path is not None else [({}, None)]:
        jobs_source = name_of(path or "")
        if graph_path is not None:
            if jobs and jobs.pairs is not None:
                raise file_error(jobs_source, None, JSON_STANDS_ALONE)
            data = read_bytes(graph_path) if data is None else data
            for more, vertices in _graphs(name_of(graph_path), data, jobs, options, every):
                instance = _joined(jobs, vertices, relation, options.match)
                notify(
                    jobs_source, [*jobs.notes, *lookalikes("groups", instance.group_names)] if jobs else []
                )
                yield choices | more, instance
        elif jobs:
            instance = _built(jobs, jobs.relation or relation, NO_EDGES if jobs.pairs is None else jobs.pairs)
            notify(
                jobs_source,
                [
                    *jobs.notes,
                    *lookalikes("groups", instance.group_names),
                    *pair_notes(instance, jobs.pairs),
                ],
            )
            yield choices, instance


def _graphs(
    source: FilePath, data: bytes, jobs: JobsFile | None, options: Options, every: bool
) -> Iterator[tuple[Choices, Vertices]]:
    known = set(jobs.ids) if jobs and isinstance(jobs.ids, list) and options.match != "position" else ()
    readers, text = open_graphs(source, data, options, known)
    names = [str(number) for number in range(1, len(readers) + 1)]
    for choices, read, notes in _chosen(source, "graph", names, readers, options.graph, every):
        graph = read()
        yield choices, Vertices(source, text, replace(graph, notes=[*notes, *graph.notes]))


def _refuse_idle_options(path: FilePath | None, graph_path: FilePath | None, options: Options) -> None:
    if path is None and graph_path is None:
        raise InputError("give an instance, --conflicts GRAPH or --agreements GRAPH")
    if path == graph_path == "-":
        raise InputError("only one file can come from standard input")
    if path is None:
        options.refuse(
            [*TABLE_OPTIONS, *BENCHMARK_OPTIONS, "cliques"], "is for a file of jobs, and none is given"
        )
        options.refuse(["match"] * (options.match == "position"), "position needs a file of jobs")
        options.refuse(["format"] * (options.format in JOBS_FORMATS), f"{options.format} is not for a graph")
    if graph_path is None:
        reason = "is for a graph, which needs --conflicts or --agreements to say what its edges mean"
        options.refuse(["graph", "match", *["format"] * (options.format in GRAPH_FORMATS)], reason)
    else:
        options.refuse(["cliques"], "stands in place of a graph, so give one of the two")


def _jobs(path: FilePath, options: Options, every: bool) -> Iterator[tuple[Choices, JobsFile]]:
    source = name_of(path)
    opened = open_jobs(source, read_bytes(path), options)
    if isinstance(opened, JobsFile):
        yield {}, _in_cliques(source, opened, options.cliques)
        return
    names = [benchmark.name for benchmark in opened]
    for choices, benchmark, notes in _chosen(source, "instance", names, opened, options.instance, every):
        jobs = benchmark.on_machines(source, options.machine_pair)
        yield choices, _in_cliques(source, replace(jobs, notes=[*notes, *jobs.notes]), options.cliques)


def _chosen(
    source: FilePath,
    kind: str,
    names: list[str],
    parts: Sequence[Part],
    wanted: int | str | None,
    every: bool,
) -> Iterator[tuple[Choices, Part, list[str]]]:
    """The wanted part of a file, by name or by number from 1. By default all, or the first with a note."""
    places, notes = range(len(parts) if every else 1), []
    if wanted is not None:
        by_name = [at for at, name in enumerate(names) if name.casefold() == str(wanted).casefold()]
        found = by_name or [at for at in range(len(parts)) if str(at + 1) == str(wanted)]
        if len(found) != 1:
            listed = f": {some(names, 40)}" if not names[0].isdigit() else ", numbered from 1"
            cause = (
                f"there is no single {kind} {wanted!r}; the file holds {counted(len(parts), kind)}{listed}"
            )
            raise file_error(source, None, cause)
        places = range(found[0], found[0] + 1)
    elif len(parts) > 1 and not every:
        notes = [f"took the first of {len(parts):,} {kind}s (--{kind} chooses)"]
    is_named = len(set(names)) == len(names) and not any(map(str.isdigit, names))
    for at in places:
        yield {kind: names[at] if is_named else at + 1} if len(parts) > 1 else {}, parts[at], notes


def _in_cliques(source: FilePath, jobs: JobsFile, share: float | None) -> JobsFile:
    if share is None:
        return jobs
    if any(jobs.groups or ()) or jobs.relation:
        raise file_error(source, None, "--cliques would replace the groups or the pairs that the file has")
    first = round(share * len(jobs.ids))
    return replace(jobs, groups=["1"] * first + ["2"] * (len(jobs.ids) - first))


def _built(jobs: JobsFile, relation: Relation, pairs: Ints) -> Instance:
    p1, p2 = jobs.times.T
    return build_instance(
        relation, pairs, p1=p1, p2=p2, ids=jobs.ids, groups=jobs.groups, decimals=jobs.decimals
    )


def _joined(jobs: JobsFile | None, vertices: Vertices, relation: Relation, match: str | None) -> Instance:
    graph = vertices.graph
    pairs, notes = graph.pairs, list(graph.notes)
    if jobs is None:
        instance = build_instance(relation, pairs, ids=vertices.labels() if match == "label" else graph.ids)
        if isinstance(graph.ids, list):
            notes += lookalikes("vertices", graph.ids)
    else:
        numbers, more = job_numbers(vertices, jobs.ids, match)
        pairs, notes = numbers[pairs], notes + more
        instance = _built(jobs, relation, pairs)
        if relation is Relation.AGREEMENTS and (absent := instance.n - len(numbers)):
            notes.append(f"the graph leaves out {counted(absent, 'job')}, which then may run with no other")
    if stated := re.search(r"(?m)^(?:c|COMMENT :) The edges are (\w+)\.$", vertices.text[:200]):
        notes += [f"the file says that its edges are {stated[1]}, and they were read as {relation}"] * (
            stated[1] != relation
        )
    notify(vertices.source, notes + pair_notes(instance, pairs, graph.mirrored))
    return instance
