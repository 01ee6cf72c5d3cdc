"""The way in to the readers. It gives their notices, and has the advice of their refusals tried."""

from collections.abc import Iterator, Mapping, Sequence

from flowshop._util.files import FilePath, notify
from flowshop.formats.advice import advised
from flowshop.formats.assembly import Reading, readings
from flowshop.formats.doubts import Doubt
from flowshop.formats.input_files import input_files
from flowshop.formats.options import Options
from flowshop.formats.selection import Choices
from flowshop.model.instance import Instance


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
        The format, where the content does not tell. For `path`: "json", "table", "taillard", "orlib", "vrf",
        "job-rows" or "machine-rows". For the graph: "dimacs", "pace", "hcp", "edgelist", "edgelist-header",
        "edgelist-titles", "adjlist", "bppc", "matrix", "metis", "mtx", "gml", "graphml", "node-link",
        "graph6" or "sparse6". For both files, two names with a comma between them.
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
        Which job a vertex stands for: the one with its "id", with its "label" (as in GML), or at its
        "position". By default the ids in the two files decide.

    Returns
    -------
    Instance
        Its jobs keep the file's order and ids, as text. Decimal times are scaled exactly to whole steps,
        which `Instance.in_units` turns back into the file's unit.

    Raises
    ------
    InputError
        If a file cannot be read, is faulty or is ambiguous, or if an option is not valid or does not apply
        to the files. The message names the file and the line where there is one, and each option under which
        the files do read, with the jobs and edges that it gives.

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
    return read_one_instance(path, conflicts, agreements, options).instance


def read_one_instance(
    path: FilePath | None, conflicts: FilePath | None, agreements: FilePath | None, options: Options
) -> Reading:
    """As `read_instance`, with the formats in which the files were read."""
    return next(_read(path, conflicts, agreements, options, every=False))


def read_every_instance(
    path: FilePath | None, conflicts: FilePath | None, agreements: FilePath | None, options: Options
) -> Iterator[tuple[Choices, Instance]]:
    """As `read_instance`, with all the instances and graphs of the files that `options` leaves open.

    Each instance is joined with each graph, and comes with the choices that would read it alone.
    """
    for reading in _read(path, conflicts, agreements, options, every=True):
        yield reading.choices, reading.instance


def _read(
    path: FilePath | None,
    conflicts: FilePath | None,
    agreements: FilePath | None,
    options: Options,
    every: bool,
) -> Iterator[Reading]:
    files = input_files(path, conflicts, agreements, options)
    try:
        for reading in readings(files, every):
            for source, notes in reading.notes:
                notify(source, notes)
            yield reading
    except Doubt as doubt:
        raise advised(doubt, files) from None
