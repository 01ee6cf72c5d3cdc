"""Instances from files and to files."""

import unicodedata
import warnings
from collections.abc import Sequence

import numpy as np

from flowshop.arrays import Ints
from flowshop.errors import InputError, InputNotice, file_error, unknown
from flowshop.formats.detection import FORMATS, GRAPH_PARSERS, graph_parser, looks_like_json
from flowshop.formats.dimacs import looks_like_binary_dimacs, parse_binary_dimacs
from flowshop.formats.files import FilePath, decode, read_bytes, read_text, write_atomically
from flowshop.formats.json_instance import instance_json, parse_instance
from flowshop.model.instance import Instance, Relation, build_instance


def read_instance(
    path: FilePath | None = None,
    *,
    conflicts: FilePath | None = None,
    agreements: FilePath | None = None,
    format: str | None = None,
) -> Instance:
    """Read a JSON instance from `path`, or unit jobs from a graph of `conflicts` or of `agreements`.

    The content tells the format, unless `format` is one of "json", "dimacs", "hcp", "edgelist" and
    "edgelist-header". Jobs keep the file's ids. One `InputNotice` names all that was dropped or inferred,
    and a file that is faulty or ambiguous raises `InputError`.
    """
    if format is not None and format not in FORMATS:
        raise InputError(unknown("format", format, FORMATS))
    sources = [source for source in (path, conflicts, agreements) if source is not None]
    if len(sources) != 1:
        raise InputError("give exactly one of: a JSON instance, --conflicts GRAPH, --agreements GRAPH")
    source = sources[0]
    notes: Sequence[str]
    if path is not None:
        instance, pairs = _read_json(source, format)
        notes = _lookalike_groups(instance)
    else:
        data = read_bytes(source)
        binary = format in (None, "dimacs") and looks_like_binary_dimacs(data)
        text = "" if binary else decode(source, data)[0]
        if format == "json" or (format is None and looks_like_json(text)):
            cause = "a JSON instance names its own relation, so give it without --conflicts or --agreements"
            raise file_error(source, None, cause)
        parse = GRAPH_PARSERS[format] if format else graph_parser(source, text)
        graph = parse_binary_dimacs(source, data) if binary else parse(source, text)
        relation = Relation.AGREEMENTS if conflicts is None else Relation.CONFLICTS
        instance, pairs, notes = (
            build_instance(relation, graph.pairs, ids=graph.ids),
            graph.pairs,
            graph.notes,
        )
    if notes := [*notes, *_dropped(instance, pairs)]:
        warnings.warn(f"{source}: {'; '.join(notes)}", InputNotice, stacklevel=2)
    return instance


def write_instance(instance: Instance, path: FilePath) -> None:
    """Write JSON from which `read_instance` makes an equal instance."""
    write_atomically(path, instance_json(instance) + "\n")


def _read_json(path: FilePath, format: str | None) -> tuple[Instance, Ints]:
    text = read_text(path)
    if format == "json" or (format is None and (looks_like_json(text) or not text.strip())):
        return parse_instance(path, text)
    cause = (
        "this is not a JSON instance, which starts with '{'. If it is a graph, say what its edges mean: "
        f"--conflicts {path} or --agreements {path}"
    )
    raise file_error(path, None, cause)


def _lookalike_groups(instance: Instance) -> list[str]:
    """A stray space splits a group, and so removes conflicts that its author meant."""
    spellings: dict[str, str] = {}
    for name in filter(None, dict.fromkeys(instance.groups)):
        letters = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        if (other := spellings.setdefault("".join(filter(str.isprintable, letters)), name)) != name:
            return [f"the groups {other!a} and {name!a} look alike, and are read as different groups"]
    return []


def _dropped(instance: Instance, pairs: Ints) -> list[str]:
    loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
    counts = {"loop": loops, "repeated edge": len(pairs) - loops - instance._pair_count}
    parts = [f"{count:,} {what}{'s' * (count > 1)}" for what, count in counts.items() if count]
    return [f"dropped {' and '.join(parts)}"] if parts else []
