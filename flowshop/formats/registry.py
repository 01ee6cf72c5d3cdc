"""The formats of instances, each as a record of how it is recognised, read and written.

Other code asks a record, and never tests a format's name. To add a format, write its module in `graphs/` or
`jobs/`, and list the module and its record here. Nothing heavy is imported here, so that `flowshop --help`
starts at once: a format's module is loaded when one of its functions is first called, and the records are
named tuples, whose classes are quicker to create than dataclasses.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

if TYPE_CHECKING:
    # Never run, but read: a run's key covers the modules that a user's solver reaches by import statements,
    # and such a solver may read or write instances.
    from flowshop.formats.graphs import (  # noqa: F401
        dimacs,
        gml,
        graph6,
        graphml,
        hcp,
        matrix,
        matrix_market,
        metis,
        node_link,
        pace,
    )
    from flowshop.formats.graphs.edge_list import reader  # noqa: F401
    from flowshop.formats.graphs.neighbour_lists import adjacency, bin_packing  # noqa: F401
    from flowshop.formats.jobs import delimited, json_instance, orlib, taillard, time_table, workbook  # noqa: F401

# The options of `read_instance` that apply to some formats of jobs only.
TABLE_OPTIONS = ("columns", "decimal")
WORKBOOK_OPTIONS = ("sheet",)
BENCHMARK_OPTIONS = ("instance", "machines")


class LazyFunction(NamedTuple):
    """A function whose module is imported when it is called."""

    module: str
    name: str

    def load(self) -> Callable[..., Any]:
        return getattr(import_module(self.module), self.name)

    def __call__(self, *arguments: Any) -> Any:
        return self.load()(*arguments)


class BinaryForm(NamedTuple):
    """A second form of a format, which is no text and so is looked for before the file is decoded.

    Attributes
    ----------
    name
        What `solve` calls this form when it says what it has read. `--format` takes the format's own name.
    title
        What messages call a file in this form.
    recognise
        Whether a file's bytes are in this form.
    read
        As the format's own `read`, with the bytes in place of the text.
    endings
        The endings of file names that promise this form. It is never written.
    options
        As `JobsFormat.options`, for this form.
    """

    name: str
    title: str
    recognise: LazyFunction
    read: LazyFunction
    endings: tuple[str, ...]
    options: tuple[str, ...] = ()


class JobsFormat(NamedTuple):
    """A format that lists jobs with their times.

    Attributes
    ----------
    name
        What `--format` calls it.
    read
        `read(source, text, options)` returns a `JobsFile`, or a list of `Benchmark`s to choose from.
    recognise
        Whether a text bears the mark of this format, such as a label or a keyword. None if it has no mark,
        or shares that of another format with the same reader.
    rank
        Marks are tried from the lowest rank up, and within a rank in the order of the records. The order
        matters where one format's mark is a comment or a name in another.
    binary
        Its binary form, if it has one.
    write
        `write(instance)` returns the text, without a final newline. None if it is not written.
    endings
        The endings of file names that promise this format. They choose a writer, and never a reader.
    options
        Which of the options for tables, workbooks and benchmarks apply to it. The others are refused.
    lists_pairs
        Whether it holds the conflicts or the agreements too, and so takes no graph.
    resembles_metis
        Whether a METIS graph may bear its mark. Such a text is a graph when it is given as one.
    """

    name: str
    read: LazyFunction
    recognise: LazyFunction | None = None
    rank: int = 0
    binary: BinaryForm | None = None
    write: LazyFunction | None = None
    endings: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    lists_pairs: bool = False
    resembles_metis: bool = False


class GraphFormat(NamedTuple):
    """A format that lists a graph.

    Attributes
    ----------
    name, recognise, rank, binary, endings
        As in `JobsFormat`.
    title
        What messages call it.
    read
        `read(source, text)` returns a `GraphFile`.
    write
        `write(n, edges, comments)` returns the text. None if it is not written.
    is_edge_list
        Whether `read` takes an `EdgeText` alone, which holds the delimiter and the jobs' ids too.
    split
        For a format with several graphs to a file: cuts the text into a part for each graph. `read` then
        takes one such part in place of the text.
    has_labels
        Whether a vertex has a label beside its id, for `--match label`.
    """

    name: str
    title: str
    read: LazyFunction
    recognise: LazyFunction | None = None
    rank: int = 0
    binary: BinaryForm | None = None
    write: LazyFunction | None = None
    endings: tuple[str, ...] = ()
    is_edge_list: bool = False
    split: LazyFunction | None = None
    has_labels: bool = False


FileFormat = JobsFormat | GraphFormat

JSON = JobsFormat(  # written where a name's ending promises no format
    name="json",
    read=LazyFunction("flowshop.formats.jobs.json_instance", "parse_instance"),
    recognise=LazyFunction("flowshop.formats.jobs.json_instance", "looks_like_json"),
    write=LazyFunction("flowshop.formats.jobs.json_instance", "instance_json"),
    endings=(".json",),
    lists_pairs=True,
)
TABLE = JobsFormat(  # read where a file of jobs bears no mark
    name="table",
    read=LazyFunction("flowshop.formats.jobs.delimited", "parse_table"),
    binary=BinaryForm(
        name="xlsx",
        title="a workbook",
        recognise=LazyFunction("flowshop.formats.jobs.workbook", "looks_like_workbook"),
        read=LazyFunction("flowshop.formats.jobs.workbook", "parse_workbook"),
        endings=(".xlsx", ".xls"),
        options=(*TABLE_OPTIONS, *WORKBOOK_OPTIONS),
    ),
    endings=(".csv", ".tsv"),
    options=TABLE_OPTIONS,
)
JOB_ROWS = JobsFormat(  # its mark is that of `machine-rows` too, and keeps either from passing for a graph
    name="job-rows",
    read=LazyFunction("flowshop.formats.jobs.time_table", "parse_job_rows"),
    recognise=LazyFunction("flowshop.formats.jobs.time_table", "looks_like_time_table"),
    options=BENCHMARK_OPTIONS,
)

# Help texts and messages list the formats in the order of these records.
JOBS_RECORDS = (
    JSON,
    TABLE,
    JobsFormat(
        name="taillard",
        read=LazyFunction("flowshop.formats.jobs.taillard", "parse_taillard"),
        recognise=LazyFunction("flowshop.formats.jobs.taillard", "looks_like_taillard"),
        options=BENCHMARK_OPTIONS,
        resembles_metis=True,  # without its labels, it is `n m` above rows of whole numbers
    ),
    JobsFormat(
        name="orlib",
        read=LazyFunction("flowshop.formats.jobs.orlib", "parse_orlib"),
        recognise=LazyFunction("flowshop.formats.jobs.orlib", "looks_like_orlib"),
        options=BENCHMARK_OPTIONS,
    ),
    JobsFormat(
        name="vrf",
        read=LazyFunction("flowshop.formats.jobs.orlib", "parse_orlib"),
        options=BENCHMARK_OPTIONS,
    ),
    JOB_ROWS,
    JobsFormat(
        name="machine-rows",
        read=LazyFunction("flowshop.formats.jobs.time_table", "parse_machine_rows"),
        options=BENCHMARK_OPTIONS,
    ),
)
GRAPH_RECORDS = (
    GraphFormat(
        name="dimacs",
        title="DIMACS",
        read=LazyFunction("flowshop.formats.graphs.dimacs", "parse_dimacs"),
        recognise=LazyFunction("flowshop.formats.graphs.dimacs", "looks_like_dimacs"),
        rank=4,
        binary=BinaryForm(
            name="binary dimacs",
            title="binary DIMACS",
            recognise=LazyFunction("flowshop.formats.graphs.dimacs", "looks_like_binary_dimacs"),
            read=LazyFunction("flowshop.formats.graphs.dimacs", "parse_binary_dimacs"),
            endings=(".b",),
        ),
        write=LazyFunction("flowshop.formats.graphs.dimacs", "dimacs_text"),
        endings=(".col", ".clq", ".dimacs"),
        has_labels=True,
    ),
    GraphFormat(
        name="pace",
        title="PACE",
        read=LazyFunction("flowshop.formats.graphs.pace", "parse_pace"),
        recognise=LazyFunction("flowshop.formats.graphs.pace", "looks_like_pace"),
        rank=4,
    ),
    GraphFormat(
        name="hcp",
        title="HCP",
        read=LazyFunction("flowshop.formats.graphs.hcp", "parse_hcp"),
        recognise=LazyFunction("flowshop.formats.graphs.hcp", "looks_like_hcp"),
        rank=3,
        write=LazyFunction("flowshop.formats.graphs.hcp", "hcp_text"),
        endings=(".hcp",),
        has_labels=True,
    ),
    GraphFormat(
        name="edgelist",
        title="an edge list",
        read=LazyFunction("flowshop.formats.graphs.edge_list.reader", "parse_edge_list"),
        is_edge_list=True,
    ),
    GraphFormat(
        name="edgelist-header",
        title="an edge list with a header",
        read=LazyFunction("flowshop.formats.graphs.edge_list.reader", "parse_counted_edge_list"),
        is_edge_list=True,
    ),
    GraphFormat(
        name="edgelist-titles",
        title="an edge list with titles",
        read=LazyFunction("flowshop.formats.graphs.edge_list.reader", "parse_titled_edge_list"),
        is_edge_list=True,
    ),
    GraphFormat(
        name="adjlist",
        title="an adjacency list",
        read=LazyFunction("flowshop.formats.graphs.neighbour_lists.adjacency", "parse_adjacency_list"),
        recognise=LazyFunction(
            "flowshop.formats.graphs.neighbour_lists.adjacency", "looks_like_adjacency_list"
        ),
        rank=-1,  # its names may be any other format's mark
    ),
    GraphFormat(
        name="bppc",
        title="bin packing with conflicts",
        read=LazyFunction("flowshop.formats.graphs.neighbour_lists.bin_packing", "parse_bin_packing"),
    ),
    GraphFormat(
        name="matrix",
        title="an adjacency matrix",
        read=LazyFunction("flowshop.formats.graphs.matrix", "parse_matrix"),
    ),
    GraphFormat(
        name="metis",
        title="METIS",
        read=LazyFunction("flowshop.formats.graphs.metis", "parse_metis"),
        endings=(".graph",),
    ),
    GraphFormat(
        name="mtx",
        title="Matrix Market",
        read=LazyFunction("flowshop.formats.graphs.matrix_market", "parse_matrix_market"),
        recognise=LazyFunction("flowshop.formats.graphs.matrix_market", "looks_like_matrix_market"),
        rank=0,
        endings=(".mtx",),
    ),
    GraphFormat(
        name="gml",
        title="GML",
        read=LazyFunction("flowshop.formats.graphs.gml", "parse_gml"),
        recognise=LazyFunction("flowshop.formats.graphs.gml", "looks_like_gml"),
        rank=2,
        endings=(".gml",),
        has_labels=True,
    ),
    GraphFormat(
        name="graphml",
        title="GraphML",
        read=LazyFunction("flowshop.formats.graphs.graphml", "parse_graphml"),
        recognise=LazyFunction("flowshop.formats.graphs.graphml", "looks_like_xml"),
        rank=1,
        endings=(".graphml",),
        has_labels=True,
    ),
    GraphFormat(
        name="node-link",
        title="node-link JSON",
        read=LazyFunction("flowshop.formats.graphs.node_link", "parse_node_link"),
        recognise=LazyFunction("flowshop.formats.graphs.node_link", "looks_like_node_link"),
        rank=1,
        has_labels=True,
    ),
    GraphFormat(
        name="graph6",
        title="graph6",
        read=LazyFunction("flowshop.formats.graphs.graph6", "parse_graph6_line"),
        recognise=LazyFunction("flowshop.formats.graphs.graph6", "looks_like_graph6"),
        rank=5,
        endings=(".g6",),
        split=LazyFunction("flowshop.formats.graphs.graph6", "graph6_lines"),
    ),
    GraphFormat(
        name="sparse6",
        title="sparse6",
        read=LazyFunction("flowshop.formats.graphs.graph6", "parse_graph6_line"),
        endings=(".s6",),
        split=LazyFunction("flowshop.formats.graphs.graph6", "graph6_lines"),
    ),
)

AnyFormat = TypeVar("AnyFormat", JobsFormat, GraphFormat)


def named_format(records: Iterable[AnyFormat], name: str | None) -> AnyFormat | None:
    """The one of `records` that has this name, if any."""
    return next((record for record in records if record.name == name), None)


def marked_format(records: Iterable[AnyFormat], text: str) -> AnyFormat | None:
    """The first of `records`, by rank, whose mark the text bears."""
    for record in sorted(records, key=lambda record: record.rank):
        if record.recognise and record.recognise(text):
            return record
    return None


def binary_form(records: Iterable[FileFormat], data: bytes) -> BinaryForm | None:
    """The binary form of one of `records` that the bytes are in, if any."""
    for record in records:
        if record.binary and record.binary.recognise(data):
            return record.binary
    return None
