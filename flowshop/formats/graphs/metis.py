"""METIS graphs: a header `n m [fmt [ncon]]`, and then the neighbours of each vertex on a line."""

import re

import numpy as np

from flowshop._util.arrays import Ints
from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import (
    GraphFile,
    Line,
    is_count,
    last_line,
    lines,
    miscount,
    undirected,
    vertex_count,
)
from flowshop.formats.text.scanner import COMMENT, NumberRows, number_rows

_HEADER = re.compile(r"([0-9]+)\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,4}))?)?")
_COMMENTS = "%#"


def metis_header(text: str) -> Line | None:
    first = next((line for line in lines(text) if line.text[0] not in _COMMENTS), None)
    return first if first and _HEADER.fullmatch(first.text) else None


def may_be_metis(text: str, header: Line) -> bool:
    """A quick test that spares most long edge lists a second reading: METIS has a line for each vertex."""
    n = header.text.split()[0]
    if any(text.find(mark, header.end) >= 0 for mark in _COMMENTS):
        return True
    return is_count(n) and last_line(text) - header.number <= int(n)


def parse_metis(source: FilePath, text: str) -> GraphFile:
    header = metis_header(text)
    if header is None or not (words := _HEADER.fullmatch(header.text)):
        raise file_error(
            source, None, "the first line is no METIS header 'VERTICES EDGES [FORMAT [WEIGHTS]]'"
        )
    n, m = vertex_count(source, header, words[1]), int(words[2])
    has_size, has_weights, has_edge_weights = map(int, (words[3] or "").zfill(3))
    lead, step = has_size + has_weights * max(int(words[4] or 1), 1), 1 + has_edge_weights
    values, widths = number_rows(text, header.end, comments=_COMMENTS) or _slow_rows(source, text, header)
    numbers = np.flatnonzero(widths != COMMENT) + header.number + 1  # each vertex's line
    widths = widths[widths != COMMENT]

    def refuse(vertices: Ints, cause: str) -> None:
        if len(vertices):
            raise file_error(source, int(numbers[vertices[0]]), cause)

    refuse(n + np.flatnonzero(widths[n:]), f"this is one line more than the {n:,} METIS vertices have")
    widths = widths[:n]
    misfits = (widths < lead) | ((widths - lead) % step != 0)
    refuse(np.flatnonzero(misfits), f"the line lacks a weight that the METIS header {header.quoted} asks for")
    owners = np.repeat(np.arange(len(widths)), widths)
    if lead or has_edge_weights:
        places = np.arange(len(values)) - (np.cumsum(widths) - widths)[owners] - lead
        keep = (places >= 0) & (places % step == 0)
        owners, values = owners[keep], values[keep]
    refuse(owners[(values < 1) | (values > n)], f"a neighbour lies outside METIS's vertices 1..{n}")
    values = values - 1
    # Editors strip blank lines from a file's end. Where the count and the symmetry hold, nothing was lost.
    if len(widths) < n and (lead or len(values) < 2 * m):
        raise file_error(source, header.number, miscount(n, len(widths), "METIS vertex line"))
    pairs, one_way = undirected(np.column_stack([owners, values]))
    if one_way:
        at = np.flatnonzero(~np.isin(values << 32 | owners, owners << 32 | values))[:1]
        cause = (
            f"vertex {owners[at[0]] + 1} lists {values[at[0]] + 1}, which does not list it as METIS requires"
        )
        refuse(owners[at], cause)
    if m != len(pairs) and 2 * m != len(values):
        raise file_error(source, header.number, miscount(m, len(pairs), "METIS edge"))
    return GraphFile(range(1, n + 1), pairs, ["ignored the weights"] if lead or has_edge_weights else [])


def _slow_rows(source: FilePath, text: str, header: Line) -> NumberRows:
    values: list[int] = []
    widths: list[int] = []
    for line in lines(text, header.end):
        widths += [0] * (line.number - header.number - 1 - len(widths))
        words = line.text.split()
        if line.text[0] in _COMMENTS:
            widths.append(COMMENT)
        elif all(map(is_count, words)):
            values += map(int, words)
            widths.append(len(words))
        else:
            raise file_error(source, line.number, f"expected METIS's whole numbers, not {line.quoted}")
    return NumberRows(np.array(values, np.int64), np.array(widths, np.int64))
