"""Write an instance in the format that the file's name asks for. Results go by the same rules for names."""

import gzip
import zlib
from collections.abc import Collection
from pathlib import Path

from flowshop._util.files import MAX_RATIO, RATIO_FROM, FilePath, notify, write_atomically
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.registry import GRAPH_RECORDS, JOBS_RECORDS, JSON, FileFormat, JobsFormat
from flowshop.formats.text.vertex_comments import vertex_comments
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

_GZIP_LEVEL = 6  # the gzip program's own default; Python's, 9, takes longer for little gain
_GZIP_WRAPPER = 16 + zlib.MAX_WBITS  # how zlib is asked for gzip's header
_ARCHIVE_ENDINGS = (".bz2", ".xz", ".zip")  # which are not written

_RECORDS: tuple[FileFormat, ...] = (*JOBS_RECORDS, *GRAPH_RECORDS)
_WRITTEN_FORMATS = {ending: record for record in _RECORDS if record.write for ending in record.endings}


def write_instance(instance: Instance, path: FilePath, *, edges: str | None = None) -> None:
    """Write an instance as JSON, or its graph for another program.

    From the JSON, `read_instance` makes an equal instance. A graph has the vertices 1..n and no times, and
    its comments say what the edges mean and which job each vertex is. The file is written whole or not at
    all, and its folders are created.

    Parameters
    ----------
    instance
        The instance to write.
    path
        A name that ends in .col, .clq or .dimacs gives DIMACS, and .hcp gives TSPLIB's HCP. Any other name
        gives JSON, with a notice unless it ends in .json. An ending that promises another format, as .csv
        does, is refused. A further .gz packs the file.
    edges
        Which pairs are the edges of a graph: "agreements", the default, or "conflicts". Not for JSON, which
        keeps the relation as it was given.

    Raises
    ------
    InputError
        If the ending promises a format that is not written, if `edges` is unknown or is given for JSON, if
        the graph has more than 50 million edges, or if the file cannot be written.

    Warns
    -----
    InputNotice
        If a graph is written for jobs whose times are not all 1, since the times are left out. And if JSON
        is written under a name that chooses no format.

    Examples
    --------
    >>> import tempfile
    >>> from flowshop import read_instance
    >>> instance = Instance.from_conflicts([(0, 1)], n=3)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_instance(instance, Path(folder, "three.json"))
    ...     print(read_instance(Path(folder, "three.json")) == instance)
    ...     write_instance(instance, Path(folder, "three.col"))
    ...     print(Path(folder, "three.col").read_text(), end="")
    True
    c The edges are agreements.
    c Vertex k is job k - 1.
    p edge 3 2
    e 1 3
    e 2 3
    """
    format = _WRITTEN_FORMATS.get(checked_ending(path, _WRITTEN_FORMATS), JSON)
    assert format.write is not None
    if edges is not None and edges not in list(Relation):
        raise InputError(unknown("kind of edges", edges, map(str, Relation)))
    if isinstance(format, JobsFormat):
        if edges is not None:
            graphs = " and ".join(record.title for record in GRAPH_RECORDS if record.write)
            cause = f"--edges is for {graphs}; this name gives JSON, which keeps the relation as it was given"
            raise file_error(path, None, cause)
        write_text(path, format.write(instance) + "\n")
        notify(path, default_format_notes(path, _WRITTEN_FORMATS))
        return
    relation = Relation(edges or Relation.AGREEMENTS)
    pairs = instance.agreements() if relation is Relation.AGREEMENTS else instance.conflicts()
    comments = [f"The edges are {relation}.", *vertex_comments(instance.ids)]
    write_text(path, format.write(instance.n, pairs, comments))
    if not instance.is_unit:
        notify(path, ["the times are left out, as this format has no place for them"])


def checked_ending(path: FilePath, written: Collection[str]) -> str:
    """The name's ending before any .gz, in lower case.

    An ending that promises a format is refused unless it is among those that the caller has `written`,
    since the JSON that callers write by default would mislead under it.
    """
    ending = Path(str(path).lower().removesuffix(".gz")).suffix
    if ending not in written and _promises_a_format(ending):
        raise file_error(path, None, f"{ending} is not written here; choose from: {', '.join(written)}")
    return ending


def default_format_notes(path: FilePath, written: Collection[str]) -> list[str]:
    """A note if JSON was written for want of an ending among those `written`. A stream can have none."""
    is_stream = str(path).startswith(("/dev/", "/proc/")) and not Path(path).suffix
    if is_stream or checked_ending(path, written) in written:
        return []
    return [f"wrote JSON, as this name chooses no format; the endings that do are {', '.join(written)}"]


def _promises_a_format(ending: str) -> bool:
    for record in _RECORDS:
        if ending in record.endings or (record.binary and ending in record.binary.endings):
            return True
    return ending in _ARCHIVE_ENDINGS


def write_text(path: FilePath, text: str) -> None:
    """Write the text whole or not at all, packed if the name ends in .gz."""
    if str(path).lower().endswith(".gz"):
        write_atomically(path, _packed(text.encode()))
    else:
        write_atomically(path, text)


def _packed(data: bytes) -> bytes:
    """In gzip, and loosely enough to be read again. Without a time stamp, equal data gives equal bytes."""
    packed = gzip.compress(data, _GZIP_LEVEL, mtime=0)
    # The reader checks the ratio as it goes, and a file's first part may pack better than the whole.
    if len(data) <= max(RATIO_FROM, MAX_RATIO * len(packed) // 2):
        return packed
    loosely = zlib.compressobj(wbits=_GZIP_WRAPPER, strategy=zlib.Z_HUFFMAN_ONLY)  # a bit or more to a byte
    return loosely.compress(data) + loosely.flush()
