"""Write an instance in the format that the file's name asks for."""

import gzip
import json
from pathlib import Path

from flowshop._util.files import FilePath, notify, write_atomically
from flowshop.errors import InputError, file_error, unknown
from flowshop.formats.graphs.dimacs import dimacs_text
from flowshop.formats.graphs.hcp import hcp_text
from flowshop.formats.jobs.json_instance import instance_json
from flowshop.model.instance import Instance
from flowshop.model.relation import Relation

_GRAPH_WRITERS = {".col": dimacs_text, ".clq": dimacs_text, ".dimacs": dimacs_text, ".hcp": hcp_text}
# Endings that promise a format, so that JSON under them would mislead.
_ENDINGS = {
    *_GRAPH_WRITERS,
    ".csv",
    ".tsv",
    ".xlsx",
    ".xls",
    ".gml",
    ".graphml",
    ".mtx",
    ".graph",
    ".g6",
    ".s6",
}
_ENDINGS |= {".b", ".bz2", ".xz", ".zip"}


def write_instance(instance: Instance, path: FilePath, *, edges: str | None = None) -> None:
    """Write JSON from which `read_instance` makes an equal instance, or a graph for another solver.

    A name that ends in .col, .clq or .dimacs gives DIMACS, and .hcp gives HCP; .gz may follow. Their `edges`
    are the "agreements" unless "conflicts" are asked for. They have no place for times.
    """
    ending = _instance_ending(path, edges)
    if ending not in _GRAPH_WRITERS:
        write_text(path, instance_json(instance) + "\n")
        return
    relation = Relation(edges or Relation.AGREEMENTS)
    pairs = instance.agreements() if relation is Relation.AGREEMENTS else instance.conflicts()
    write_text(
        path, _GRAPH_WRITERS[ending](instance.n, pairs, [f"The edges are {relation}.", *_key(instance)])
    )
    if not instance.is_unit:
        notify(path, ["the times are left out, as this format has no place for them"])


def _instance_ending(path: FilePath, edges: str | None) -> str:
    ending = checked_ending(path, list(_GRAPH_WRITERS))
    if edges is not None and edges not in list(Relation):
        raise InputError(unknown("kind of edges", edges, map(str, Relation)))
    if edges is not None and ending not in _GRAPH_WRITERS:
        raise file_error(path, None, "--edges is for DIMACS and HCP; JSON keeps the relation as it was given")
    return ending


def checked_ending(path: FilePath, beside_json: list[str]) -> str:
    """The name's ending before any .gz."""
    ending = Path(str(path).lower().removesuffix(".gz")).suffix
    if ending in _ENDINGS and ending not in beside_json:
        raise file_error(
            path, None, f"{ending} is not written here; choose from: .json, {', '.join(beside_json)}"
        )
    return ending


def write_text(path: FilePath, text: str) -> None:
    is_packed = str(path).lower().endswith(".gz")
    write_atomically(path, gzip.compress(text.encode(), 6, mtime=0) if is_packed else text)


def _key(instance: Instance) -> list[str]:
    """Comments that lead from the vertices 1..n back to the jobs' ids."""
    for base, comments in ((1, []), (0, ["Vertex k is job k - 1."])):
        if all(name == str(number) for number, name in enumerate(instance.ids, base)):
            return comments
    return [f"Vertex {vertex} is job {json.dumps(name)}." for vertex, name in enumerate(instance.ids, 1)]
