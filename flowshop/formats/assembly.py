"""Put an instance together from its files: jobs, a graph of unit jobs, or jobs joined with a graph.

Nothing is printed or warned of here, so that `advice` can try a reading without a trace.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath, name_of
from flowshop._util.messages import counted
from flowshop.errors import file_error
from flowshop.formats.input_files import InputFiles
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.joining import OpenedGraph, join
from flowshop.formats.notices import (
    dropped_pair_notes,
    lookalike_notes,
    misleading_label_notes,
    stated_relation_notes,
)
from flowshop.formats.open_graphs import open_graphs
from flowshop.formats.open_jobs import open_jobs
from flowshop.formats.registry import BENCHMARK_OPTIONS, TABLE_OPTIONS, WORKBOOK_OPTIONS
from flowshop.formats.selection import Choices, select_parts
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation


class Reading(NamedTuple):
    """An instance, and how it was read.

    Attributes
    ----------
    choices
        The options that would read just this instance, where the files hold several.
    formats
        The formats in words, and how two files were joined, as in "table and dimacs, joined by id".
    notes
        What was dropped or inferred, for each file by its name.
    overrules_counts
        Whether an option had a graph read against the counts that it states.
    """

    instance: Instance
    choices: Choices
    formats: str
    notes: list[tuple[FilePath, list[str]]]
    overrules_counts: bool = False


def readings(files: InputFiles, every: bool) -> Iterator[Reading]:
    """The instance that the options choose. If they leave a choice open: `every` one, or else the first."""
    if files.jobs is not None and files.graph is not None:
        return _jobs_with_graphs(files, files.jobs, files.graph, every)
    if files.jobs is not None:
        return _jobs_alone(files, files.jobs, every)
    assert files.graph is not None
    return _graphs_alone(files, files.graph, every)


def _jobs_alone(files: InputFiles, path: FilePath, every: bool) -> Iterator[Reading]:
    options = files.options
    reason = "is for a graph, which needs --conflicts or --agreements to say what its edges mean"
    options.refuse(["graph", "match"], reason)
    if options.graph_format:
        options.refuse(["format"], reason)

    source = name_of(path)
    for choices, jobs in _selected_jobs(files, path, every):
        if options.cliques is not None:
            jobs = _in_two_cliques(source, jobs, options.cliques)
        pairs = NO_EDGES if jobs.pairs is None else jobs.pairs
        instance = _instance_of(jobs, jobs.relation or Relation.CONFLICTS, pairs)
        notes = _jobs_notes(jobs, instance)
        if jobs.pairs is not None:
            notes += dropped_pair_notes(instance, jobs.pairs)
        yield Reading(instance, choices, jobs.format, [(source, notes)])


def _graphs_alone(files: InputFiles, path: FilePath, every: bool) -> Iterator[Reading]:
    options = files.options
    reason = "is for a file of jobs, and none is given"
    options.refuse([*TABLE_OPTIONS, *WORKBOOK_OPTIONS, *BENCHMARK_OPTIONS, "cliques"], reason)
    if options.match == "position":
        options.refuse(["match"], "position needs a file of jobs")
    if options.jobs_format:
        options.refuse(["format"], f"{options.jobs_format} is not for a graph")

    for choices, opened in _selected_graphs(files, path, every):
        graph = opened.graph
        ids = opened.labels() if options.match == "label" else graph.ids
        instance = build_instance(files.relation, graph.pairs, ids=ids)
        vertex_notes = lookalike_notes("vertices", graph.ids) if isinstance(graph.ids, list) else []
        if options.match is None and isinstance(graph.ids, list):
            vertex_notes += misleading_label_notes(graph.ids, graph.labels)
        notes = [(opened.source, _graph_notes(opened, instance, vertex_notes))]
        yield Reading(instance, choices, graph.format, notes, graph.overrules_counts)


def _jobs_with_graphs(
    files: InputFiles, path: FilePath, graph_path: FilePath, every: bool
) -> Iterator[Reading]:
    options = files.options
    options.refuse(["cliques"], "stands in place of a graph, so give one of the two")

    source = name_of(path)
    for jobs_choices, jobs in _selected_jobs(files, path, every):
        if jobs.pairs is not None:
            raise file_error(source, None, "a JSON instance names its own relation, and takes no graph")
        job_ids: set[str] = set()  # those by which the graph may name its vertices
        if isinstance(jobs.ids, list) and options.match != "position":
            job_ids = set(jobs.ids)
        for graph_choices, opened in _selected_graphs(files, graph_path, every, job_ids):
            graph = opened.graph
            matching = join(opened, jobs, options.match)
            instance = _instance_of(jobs, files.relation, matching.job_of_vertex[graph.pairs])
            vertex_notes = [*matching.notes, *_left_out_notes(instance, len(graph.ids))]
            notes = [
                (opened.source, _graph_notes(opened, instance, vertex_notes)),
                (source, _jobs_notes(jobs, instance)),
            ]
            formats = f"{jobs.format} and {graph.format}, joined by {matching.method}"
            yield Reading(instance, jobs_choices | graph_choices, formats, notes, graph.overrules_counts)


def _selected_jobs(files: InputFiles, path: FilePath, every: bool) -> Iterator[tuple[Choices, JobsFile]]:
    """The jobs of a file, or those of each selected instance of a file of benchmarks."""
    source, options = name_of(path), files.options
    format, content = open_jobs(source, files.content(path), options)
    if isinstance(content, JobsFile):
        yield {}, replace(content, format=format)
        return
    names = [benchmark.name for benchmark in content]
    for part in select_parts(source, "instance", names, options.instance, every):
        jobs = content[part.position].on_machines(source, options.machine_pair)
        yield part.choices, replace(jobs.with_notes(before=part.notes), format=format)


def _selected_graphs(
    files: InputFiles, path: FilePath, every: bool, job_ids: Collection[str] = ()
) -> Iterator[tuple[Choices, OpenedGraph]]:
    source = name_of(path)
    readers, text = open_graphs(source, files.content(path), files.options, job_ids)
    names = [str(number) for number in range(1, len(readers) + 1)]
    for part in select_parts(source, "graph", names, files.options.graph, every):
        graph = readers[part.position]()
        graph = replace(graph, notes=[*part.notes, *graph.notes])
        yield part.choices, OpenedGraph(source, text, graph)


def _in_two_cliques(source: FilePath, jobs: JobsFile, share: float) -> JobsFile:
    """The jobs in two groups, of which the first takes this share."""
    if any(jobs.groups or ()) or jobs.relation:
        raise file_error(source, None, "--cliques would replace the groups or the pairs that the file has")
    first_size = round(share * len(jobs.ids))
    return replace(jobs, groups=["1"] * first_size + ["2"] * (len(jobs.ids) - first_size))


def _instance_of(jobs: JobsFile, relation: Relation, pairs: Ints) -> Instance:
    p1, p2 = jobs.times.T
    return build_instance(
        relation, pairs, p1=p1, p2=p2, ids=jobs.ids, groups=jobs.groups, decimals=jobs.decimals
    )


def _jobs_notes(jobs: JobsFile, instance: Instance) -> list[str]:
    return [*jobs.notes, *lookalike_notes("groups", instance.group_names)]


def _left_out_notes(instance: Instance, vertex_count: int) -> list[str]:
    left_out = instance.n - vertex_count
    if left_out and instance.relation is Relation.AGREEMENTS:
        return [f"the graph leaves out {counted(left_out, 'job')}, which then may run with no other"]
    return []


def _graph_notes(opened: OpenedGraph, instance: Instance, vertex_notes: list[str]) -> list[str]:
    """All the notes on a graph file, for the instance that was made of it."""
    graph = opened.graph
    return [
        *graph.notes,
        *vertex_notes,
        *stated_relation_notes(opened.text, instance.relation),
        # No two vertices are one job, so the graph's own pairs have the same loops as those of the jobs.
        *dropped_pair_notes(instance, graph.pairs, graph.mirrored),
    ]
