"""Instances from files: jobs, a graph of unit jobs, or jobs joined with a graph."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath, name_of, notify, read_bytes
from flowshop._util.messages import counted
from flowshop.errors import InputError, file_error
from flowshop.formats.jobs.jobs_file import JSON_STANDS_ALONE, JobsFile
from flowshop.formats.joining import OpenedGraph, job_numbers
from flowshop.formats.notices import dropped_pair_notes, lookalike_notes, stated_relation_notes
from flowshop.formats.open_graphs import open_graphs
from flowshop.formats.open_jobs import open_jobs
from flowshop.formats.options import GRAPH_FORMATS, JOBS_FORMATS, Options
from flowshop.formats.registry import BENCHMARK_OPTIONS, TABLE_OPTIONS, WORKBOOK_OPTIONS
from flowshop.formats.selection import Choices, select_parts
from flowshop.graph.structures.edge_list import NO_EDGES
from flowshop.model.instance import Instance, build_instance
from flowshop.model.relation import Relation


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
    """Read an instance from a file of jobs, from a graph of unit jobs, or from the two together.

    The content tells each file's format, and its name does not. gzip, bzip2 and xz are unpacked, and one of
    the files may be "-", for standard input. What a graph's edges mean is never guessed. docs/formats.md
    describes the formats.

    Parameters
    ----------
    path
        A file of jobs: a JSON instance, a jobs table (CSV, TSV or xlsx) or a flow-shop benchmark. Without
        it, the graph's vertices are the jobs, and all times are 1.
    conflicts
        A graph whose edges join the jobs that never run together.
    agreements
        A graph whose edges join the only jobs that may run together. Give at most one of the two graphs,
        and none with a JSON instance.
    format
        The format, where the content does not tell. For `path`: "json", "table", "taillard", "orlib" or
        "vrf". For the graph: "dimacs", "hcp", "edgelist", "edgelist-header", "edgelist-titles", "matrix",
        "metis", "mtx", "gml", "graphml", "graph6" or "sparse6".
    encoding
        The code page of text that is not UTF-8, UTF-16 or UTF-32, such as "cp1250". By default Windows-1252.
    columns
        The titles of a table's columns for any of "id", "p1", "p2" and "group", as in ``{"p1": "Prep"}``.
        An empty title means that there is no such column. The other roles are found by their usual titles.
    decimal
        A table's decimal mark: "point" or "comma". By default the table's times and its delimiter tell.
    sheet
        The name of a workbook's sheet. By default the one visible sheet with the header of a jobs table.
    instance
        Which instance of a benchmark file, by name or by number from 1. By default the first.
    machines
        Which two machines of a benchmark are M1 and M2, from 1, as in ``(1, 4)`` or "1,4". By default 1
        and 2.
    cliques
        A share from 0 to 1, in place of a graph. The first ``round(cliques * n)`` jobs all conflict with
        each other, and so do the rest.
    graph
        Which graph of a graph6 or sparse6 file, from 1. By default the first.
    match
        Which job a vertex stands for: the one with its "id", with its "label" (in GML and GraphML), or at
        its "position". By default the ids in the two files decide.

    Returns
    -------
    Instance
        Its jobs keep the file's order and ids, as text. Decimal times are scaled exactly to whole steps,
        which `Instance.in_units` turns back into the file's unit.

    Raises
    ------
    InputError
        If a file cannot be read, is faulty or is ambiguous, or if an option is not valid or does not apply
        to the files. The message names the file and the line where there is one, and any option that would
        settle the doubt.

    Warns
    -----
    InputNotice
        Once for each file in which anything was dropped or inferred, such as loops or a choice of machines.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     jobs, pairs = Path(folder, "jobs.csv"), Path(folder, "pairs.csv")
    ...     _ = jobs.write_text("job,p1,p2\\nAna,12,7\\nBo,3,4\\nCy,5,0\\n")
    ...     _ = pairs.write_text("source,target\\nAna,Cy\\n")
    ...     clinic = read_instance(jobs, conflicts=pairs)
    >>> clinic.ids, clinic.p1.tolist(), clinic.conflicts().tolist()
    (('Ana', 'Bo', 'Cy'), [12, 3, 5], [[0, 2]])
    """
    options = Options(format, encoding, columns, decimal, sheet, instance, machines, cliques, graph, match)
    _, found = next(_read(path, conflicts, agreements, options, every=False))
    return found


def read_every_instance(
    path: FilePath | None, conflicts: FilePath | None, agreements: FilePath | None, options: Options
) -> Iterator[tuple[Choices, Instance]]:
    """As `read_instance`, with all the instances and graphs of the files that `options` leaves open.

    Each instance is joined with each graph, and comes with the choices that would read it alone.
    """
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
    if path is not None and graph_path is not None:
        yield from _read_jobs_with_graphs(path, graph_path, relation, options, every)
    elif path is not None:
        yield from _read_jobs_alone(path, options, every)
    elif graph_path is not None:
        yield from _read_graphs_alone(graph_path, relation, options, every)
    else:
        raise InputError("give an instance, --conflicts GRAPH or --agreements GRAPH")


def _read_jobs_alone(path: FilePath, options: Options, every: bool) -> Iterator[tuple[Choices, Instance]]:
    reason = "is for a graph, which needs --conflicts or --agreements to say what its edges mean"
    options.refuse(["graph", "match"], reason)
    if options.format in GRAPH_FORMATS:
        options.refuse(["format"], reason)

    source = name_of(path)
    for choices, jobs in _selected_jobs(path, options, every):
        if options.cliques is not None:
            jobs = _in_two_cliques(source, jobs, options.cliques)
        pairs = NO_EDGES if jobs.pairs is None else jobs.pairs
        instance = _instance_of(jobs, jobs.relation or Relation.CONFLICTS, pairs)
        notes = [*jobs.notes, *lookalike_notes("groups", instance.group_names)]
        if jobs.pairs is not None:
            notes += dropped_pair_notes(instance, jobs.pairs)
        notify(source, notes)
        yield choices, instance


def _read_graphs_alone(
    path: FilePath, relation: Relation, options: Options, every: bool
) -> Iterator[tuple[Choices, Instance]]:
    reason = "is for a file of jobs, and none is given"
    options.refuse([*TABLE_OPTIONS, *WORKBOOK_OPTIONS, *BENCHMARK_OPTIONS, "cliques"], reason)
    if options.match == "position":
        options.refuse(["match"], "position needs a file of jobs")
    if options.format in JOBS_FORMATS:
        options.refuse(["format"], f"{options.format} is not for a graph")

    for choices, opened in _selected_graphs(name_of(path), read_bytes(path), options, every):
        graph = opened.graph
        ids = opened.labels() if options.match == "label" else graph.ids
        instance = build_instance(relation, graph.pairs, ids=ids)
        notes = lookalike_notes("vertices", graph.ids) if isinstance(graph.ids, list) else []
        _notify_of_graph(opened, instance, notes)
        yield choices, instance


def _read_jobs_with_graphs(
    path: FilePath, graph_path: FilePath, relation: Relation, options: Options, every: bool
) -> Iterator[tuple[Choices, Instance]]:
    if path == graph_path == "-":
        raise InputError("only one file can come from standard input")
    options.refuse(["cliques"], "stands in place of a graph, so give one of the two")

    source = name_of(path)
    graph_data = None
    for jobs_choices, jobs in _selected_jobs(path, options, every):
        if jobs.pairs is not None:
            raise file_error(source, None, JSON_STANDS_ALONE)
        if graph_data is None:  # only once, since standard input cannot be read again
            graph_data = read_bytes(graph_path)
        job_ids: set[str] = set()  # those by which the graph may name its vertices
        if isinstance(jobs.ids, list) and options.match != "position":
            job_ids = set(jobs.ids)
        graphs = _selected_graphs(name_of(graph_path), graph_data, options, every, job_ids)
        for graph_choices, opened in graphs:
            instance, notes = _joined(jobs, opened, relation, options.match)
            _notify_of_graph(opened, instance, notes)
            notify(source, [*jobs.notes, *lookalike_notes("groups", instance.group_names)])
            yield jobs_choices | graph_choices, instance


def _selected_jobs(path: FilePath, options: Options, every: bool) -> Iterator[tuple[Choices, JobsFile]]:
    """The jobs of a file, or those of each selected instance of a file of benchmarks."""
    source = name_of(path)
    content = open_jobs(source, read_bytes(path), options)
    if isinstance(content, JobsFile):
        yield {}, content
        return
    names = [benchmark.name for benchmark in content]
    for part in select_parts(source, "instance", names, options.instance, every):
        jobs = content[part.position].on_machines(source, options.machine_pair)
        yield part.choices, jobs.with_notes(before=part.notes)


def _selected_graphs(
    source: FilePath, data: bytes, options: Options, every: bool, job_ids: Collection[str] = ()
) -> Iterator[tuple[Choices, OpenedGraph]]:
    readers, text = open_graphs(source, data, options, job_ids)
    names = [str(number) for number in range(1, len(readers) + 1)]
    for part in select_parts(source, "graph", names, options.graph, every):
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


def _joined(
    jobs: JobsFile, opened: OpenedGraph, relation: Relation, match: str | None
) -> tuple[Instance, list[str]]:
    """The jobs with the graph's edges as their pairs, and the notes on how the two were matched."""
    job_of_vertex, notes = job_numbers(opened, jobs.ids, match)
    instance = _instance_of(jobs, relation, job_of_vertex[opened.graph.pairs])
    left_out = instance.n - len(job_of_vertex)
    if left_out and relation is Relation.AGREEMENTS:
        notes.append(f"the graph leaves out {counted(left_out, 'job')}, which then may run with no other")
    return instance, notes


def _notify_of_graph(opened: OpenedGraph, instance: Instance, vertex_notes: list[str]) -> None:
    """Give the one notice of a graph file, for the instance that was made of it."""
    graph = opened.graph
    notes = [
        *graph.notes,
        *vertex_notes,
        *stated_relation_notes(opened.text, instance.relation),
        # No two vertices are one job, so the graph's own pairs have the same loops as those of the jobs.
        *dropped_pair_notes(instance, graph.pairs, graph.mirrored),
    ]
    notify(opened.source, notes)
