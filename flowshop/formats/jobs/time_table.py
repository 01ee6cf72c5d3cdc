"""Flow-shop times as a plain table below the numbers of jobs and machines.

    job-rows      machine-rows

    3 2           3 2
    5 3           5 1 8
    1 7           3 7 2
    8 2

Under either name the counts may come in either order. Without a name, `likely_layout` goes by the shape. As
such a file has no mark, it refuses one that has a second likely reading.
"""

from dataclasses import replace

from flowshop._util.files import FilePath
from flowshop._util.messages import counted
from flowshop.errors import InputError, file_error
from flowshop.formats.doubts import Remedy, as_format, doubt, with_remedies
from flowshop.formats.graphs.metis import metis_header, parse_metis
from flowshop.formats.jobs.benchmarks import Benchmark, checked_for_cut
from flowshop.formats.jobs.jobs_file import AS_GRAPH, WHAT_WE_TAKE, bare_graph_error
from flowshop.formats.jobs.orlib import is_in_machine_order
from flowshop.formats.jobs.other_shops import refuse_rows_of_operations, refuse_table_of_machines
from flowshop.formats.jobs.time_blocks import (
    Axis,
    TimeBlock,
    TimesOpening,
    first_counted,
    read_blocks,
    times_opening,
)
from flowshop.formats.options import Options
from flowshop.formats.text.cells import DELIMITERS, split_line
from flowshop.formats.text.column_choices import unknown_header_remedies
from flowshop.formats.text.columns import find_header, header_score
from flowshop.formats.text.lines import last_line

LAYOUTS = {
    "jobs": as_format("job-rows", "if the rows are jobs"),
    "machines": as_format("machine-rows", "if the rows are machines"),
}
_OTHER: dict[Axis, Axis] = {"jobs": "machines", "machines": "jobs"}

_WIDEST_EDGE = 3  # numbers: two ends and a weight
_NARROWEST_MARKED = 5  # numbers in a row. An edge with a weight and a date has four
_SURE_TITLES = 2  # roles that a line must name to head a table. One, such as "jobs", may be a count's label


def parse_job_rows(source: FilePath, text: str, options: Options) -> list[Benchmark]:
    """All the file's instances, named by their numbers."""
    return _parse(source, text, "jobs", is_guess=options.jobs_format is None)


def parse_machine_rows(source: FilePath, text: str, options: Options) -> list[Benchmark]:
    """All the file's instances, named by their numbers."""
    return _parse(source, text, "machines", is_guess=options.jobs_format is None)


def flow_shop_blocks(source: FilePath, text: str) -> list[TimeBlock]:
    """As `read_blocks`, but another kind of shop is refused as what it is."""
    refuse_table_of_machines(source, text)
    try:
        return read_blocks(source, text)
    except InputError:
        refuse_rows_of_operations(source, text)
        raise


def benchmarks_of(source: FilePath, text: str, blocks: list[TimeBlock], rows: Axis) -> list[Benchmark]:
    """An instance for each block, whose `rows` are jobs or machines."""
    found = []
    for number, block in enumerate(blocks, 1):
        times = block.rows or [[], []]
        if rows == "jobs" and block.rows:
            times = list(map(list, zip(*block.rows, strict=True)))
        if len(times) == 1 or block.counts in ((0, 0), (0, 1)):
            cause = f"two machines are needed, and {block.size_line.quoted} has fewer"
            raise file_error(source, block.size_line.number, cause)
        notes = ("ignored the jobs' numbers and due dates",) if block.has_job_numbers else ()
        found.append(Benchmark(str(number), block.size_line, times, notes))
    return checked_for_cut(source, text, found)


def looks_like_time_table(text: str) -> bool:
    """By rows that fit their counts, and are no graph's. Narrow rows are no mark, as edges have them too."""
    opening = times_opening(text)
    if not opening or not opening.fits:
        return False
    if len(opening.first_row) < _NARROWEST_MARKED or len(opening.first_row) == opening.size_width:
        return False
    try:
        return not _may_be_graph(text, read_blocks("", text))
    except InputError:
        return False


def likely_layout(source: FilePath, text: str) -> str | None:
    """The name of the format of a text that starts with counts, or None if it may be a table with titles."""
    opening = times_opening(text)
    if not opening or _has_titles(text, _SURE_TITLES):
        return None
    _, m = opening.counts
    if m > 1 and len(opening.first_row) == 2 * m and is_in_machine_order(opening.first_row):
        return "orlib"
    blocks = _blocks_unless_titled(source, text, opening)
    if not blocks:
        return None
    likely = _likely_rows(text, blocks)
    remedies = [LAYOUTS[rows] for rows in likely]
    line = opening.size_line
    if _may_be_graph(text, blocks):
        raise doubt(source, line.number, "this may be a table of times or a graph", [*remedies, AS_GRAPH])
    if _may_be_titles(text, opening):
        cause = f"{line.quoted} may be the numbers of jobs and machines, or a job below its titles"
        raise doubt(source, line.number, cause, remedies + (unknown_header_remedies(text) or [AS_GRAPH]))
    if len(likely) > 1:
        cause = f"{line.quoted} starts with the smaller count, which may be of the jobs or of the machines"
        raise doubt(source, line.number, cause, remedies)
    return remedies[0].options["format"]


def _parse(source: FilePath, text: str, rows: Axis, is_guess: bool) -> list[Benchmark]:
    blocks = flow_shop_blocks(source, text)
    _refuse_turned_blocks(source, blocks)
    stated = _stated_rows(text, blocks)
    if stated not in (None, rows):
        cause = f"the file shows that its rows are {stated}, and not {rows}"
        raise doubt(source, blocks[0].size_line.number, cause, [Remedy(LAYOUTS[_OTHER[rows]].options)])
    found = benchmarks_of(source, text, blocks, rows)
    if not is_guess:
        return found
    hint = ""
    if not stated and all(block.is_square for block in blocks):
        hint = ", as Taillard's files have (if the rows are jobs, --format job-rows)"
    return [replace(each, notes=(_shape_note(each, rows) + hint, *each.notes)) for each in found]


def _shape_note(benchmark: Benchmark, rows: Axis) -> str:
    jobs = counted(len(benchmark.times[0]), "job")
    return f"read {jobs} on {len(benchmark.times):,} machines, with a row for each {rows.removesuffix('s')}"


def _oblong(blocks: list[TimeBlock]) -> list[TimeBlock]:
    """The blocks whose shape tells which count is that of the rows."""
    return [block for block in blocks if block.rows and not block.is_square]


def _refuse_turned_blocks(source: FilePath, blocks: list[TimeBlock]) -> None:
    oblong = _oblong(blocks)
    for block in oblong[1:]:
        if block.counts_rows_first != oblong[0].counts_rows_first:
            cause = f"these times lie the other way round than those below line {oblong[0].size_line.number}"
            raise file_error(source, block.size_line.number, cause)


def _rows_if_first(counted_first: Axis, block: TimeBlock) -> Axis:
    return counted_first if block.counts_rows_first else _OTHER[counted_first]


def _stated_rows(text: str, blocks: list[TimeBlock]) -> Axis | None:
    """What the rows are, if the file numbers its jobs or labels its counts."""
    if any(block.has_job_numbers for block in blocks):
        return "jobs"
    oblong = _oblong(blocks)
    counted_first = first_counted(text, blocks[0].size_line) if oblong else None
    return _rows_if_first(counted_first, oblong[0]) if counted_first else None


def _likely_rows(text: str, blocks: list[TimeBlock]) -> list[Axis]:
    """One reading, or both where the counts would give fewer jobs than machines in their usual order."""
    if stated := _stated_rows(text, blocks):
        return [stated]
    oblong = _oblong(blocks)
    if not oblong:
        return ["machines"]
    usual = _rows_if_first("jobs", oblong[0])
    is_usual_order = all(block.counts[0] > block.counts[1] for block in oblong)
    return [usual] if is_usual_order else [usual, _OTHER[usual]]


def _blocks_unless_titled(source: FilePath, text: str, opening: TimesOpening) -> list[TimeBlock]:
    """The blocks. If the numbers make none, the text is refused, unless it has what may be titles."""
    refuse_table_of_machines(source, text)
    fault = None
    if opening.fits and min(opening.counts) > 1:
        try:
            return read_blocks(source, text)
        except InputError as error:
            fault = error
    refuse_rows_of_operations(source, text)
    if _has_titles(text, 1) or _may_be_titles(text, opening):
        return []
    if _is_metis(text):
        raise bare_graph_error(source)
    if fault:
        # A first edge usually has its smaller end first, and counts have the larger first.
        may_be_edges = len(opening.first_row) <= _WIDEST_EDGE and opening.counts[0] < opening.counts[1]
        raise with_remedies(source, fault, [AS_GRAPH] if may_be_edges else [])
    cause = (
        f"no titles head these numbers, and {opening.size_line.quoted} does not count their rows and columns"
    )
    width = len(opening.first_row)
    height = last_line(text) - opening.size_line.number + 1
    lacks_only_counts = opening.size_width == width > _WIDEST_EDGE and height != width
    raise doubt(
        source, opening.size_line.number, cause, [] if lacks_only_counts else [AS_GRAPH], WHAT_WE_TAKE
    )


def _has_titles(text: str, roles: int) -> bool:
    """Whether a line near the top names so many roles."""

    def score(cells: list[str]) -> int:
        points = header_score(cells, {})
        return points if points >= roles else 0

    return find_header(text, score) is not None


def _may_be_titles(text: str, opening: TimesOpening) -> bool:
    """Whether the counts look like any other row, and the line above has a word for each column."""
    width = len(opening.first_row)
    if not opening.above or opening.size_width != width or first_counted(text, opening.size_line):
        return False
    titles = opening.above.untrimmed(text)
    return any(len(split_line(titles, delimiter)) == width for delimiter in DELIMITERS)


def _may_be_graph(text: str, blocks: list[TimeBlock]) -> bool:
    """Whether the one block is also a graph that agrees with the counts."""
    if len(blocks) != 1 or not blocks[0].rows:
        return False
    return _is_edge_list(blocks[0]) or _is_adjacency_matrix(blocks[0]) or _is_metis(text)


def _is_edge_list(block: TimeBlock) -> bool:
    vertices, edges = block.counts
    if len(block.rows) != edges or not 2 <= len(block.rows[0]) <= _WIDEST_EDGE:
        return False
    return all(end <= vertices and end == int(end) for row in block.rows for end in row[:2])


def _is_adjacency_matrix(block: TimeBlock) -> bool:
    """Times are hardly ever symmetric, all 0 or 1, or 0 all along the diagonal, unless they are all equal."""
    rows = block.rows
    values = {value for row in rows for value in row}
    if not block.is_square or values == {1}:
        return False
    is_symmetric = len(rows) > 2 and len(values) > 1 and rows == list(map(list, zip(*rows, strict=True)))
    return is_symmetric or values <= {0, 1} or not any(row[at] for at, row in enumerate(rows))


def _is_metis(text: str) -> bool:
    if not metis_header(text):
        return False
    try:
        parse_metis("", text)
    except InputError:
        return False
    return True
