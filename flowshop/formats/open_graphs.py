"""Open a graph file: tell its format from its content, and prepare a reader for each graph in it."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from flowshop._util.files import ASSUMED_CODE_PAGE, FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.edge_list.marked_names import edge_text
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.jobs.workbook import looks_like_workbook
from flowshop.formats.options import Options
from flowshop.formats.registry import (
    GRAPH_RECORDS,
    BinaryForm,
    GraphFormat,
    binary_form,
    marked_format,
    named_format,
)
from flowshop.formats.text.cells import without_separator_hint
from flowshop.formats.text.encodings import decoded
from flowshop.formats.unmarked_graphs import read_unmarked_graph


def open_graphs(
    source: FilePath, data: bytes, options: Options, job_ids: Collection[str] = ()
) -> tuple[list[Callable[[], GraphFile]], str]:
    """A reader for each graph in the file, so that only those that are wanted get parsed; and the text.

    `job_ids` help an edge list's reader to tell vertices from titles and comments. The text serves to find
    the line of a vertex for a message. It is empty for a binary form and for a format of several graphs.
    """
    stated = named_format(GRAPH_RECORDS, options.graph_format)
    if binary := binary_form([stated] if stated else GRAPH_RECORDS, data):
        return [partial(_read_as, binary, source, data)], ""
    if looks_like_workbook(data):
        raise file_error(source, None, "a graph is not read from a workbook or a zip file; save it as CSV")
    text, is_code_page_assumed = decoded(source, data, options.encoding)
    text = without_separator_hint(text)
    format = stated or marked_format(GRAPH_RECORDS, text)
    if format and format.split:
        parts = format.split(text)
        if not parts:
            raise file_error(source, None, "the file holds no graph")
        return [partial(_read_as, format, source, part) for part in parts], ""

    def read() -> GraphFile:
        graph = _read_graph(source, text, format, job_ids)
        if is_code_page_assumed and _has_names_beyond_ascii(graph):
            return replace(graph, notes=[ASSUMED_CODE_PAGE, *graph.notes])
        return graph

    return [read], text


def _read_graph(
    source: FilePath, text: str, format: GraphFormat | None, job_ids: Collection[str]
) -> GraphFile:
    if format is None:
        return read_unmarked_graph(source, text, job_ids)
    if format.is_edge_list:
        return _read_as(format, edge_text(source, text, job_ids))
    return _read_as(format, source, text)


def _read_as(format: GraphFormat | BinaryForm, *arguments: object) -> GraphFile:
    graph: GraphFile = format.read(*arguments)
    return replace(graph, format=graph.format or format.name)


def _has_names_beyond_ascii(graph: GraphFile) -> bool:
    """Whether another code page could have given other names."""
    if not isinstance(graph.ids, list):
        return False
    return not "".join([*graph.ids, *filter(None, graph.labels)]).isascii()
