"""Graphs in JSON, as networkx, d3 and Cytoscape write them.

    {"directed": false,
     "nodes": [{"id": "a", "label": "Ana"}, {"id": 7}, {"id": [0, 1]}],
     "links": [{"source": "a", "target": 7}]}                               or "edges"

An id is text, a number, or a list that stands for a tuple. In d3's older form, a link gives the positions of
its ends among the nodes, and the nodes may have a "name" in place of an id. networkx's `adjacency_data` has
a list of neighbours for each node under "adjacency". Cytoscape has the nodes and the edges under "elements",
and the fields of each under "data".

networkx's reader invents the nodes that a link misspells, and takes d3's positions for ids.
"""

import re
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.formats.graphs.declarations import MAX_DEPTH
from flowshop.formats.graphs.graph_file import GraphFile
from flowshop.formats.text.json_document import JsonDocument, Place, shown

_EDGE_KEYS = ("links", "edges", "adjacency")
_ENDS = ("source", "target")

# An object with a key, or a list of lists or objects. graph6 has the brackets, and neither quotes nor digits.
# A comment or a Markdown fence above it is no valid JSON, and is best refused as that.
_START = re.compile(r'\s*+(?://.*+\s*+|```.*+\s*+)?(?:\{\s*"|\[\s*[\[{]\s*["0-9])')
_NETWORKX_START = re.compile(r'\s*\{\s*"(?:directed|multigraph)"')
_GRAPH_KEY = re.compile(r'"(?:nodes|links|edges|elements)"\s*:\s*[\[{]')
_JOBS_KEY = re.compile(r'"jobs"\s*:\s*\[')


class _Item(NamedTuple):
    """A value with its place in the document."""

    value: Any
    place: Place


def has_graph_keys(text: str) -> bool:
    """Whether a JSON text has the keys of a graph, and not those of an instance."""
    if _NETWORKX_START.match(text):
        return True
    return not _JOBS_KEY.search(text) and bool(_GRAPH_KEY.search(text))


def looks_like_node_link(text: str) -> bool:
    """Any JSON but an instance, since only this reader can say what such a file lacks as a graph."""
    return bool(_START.match(text)) and (has_graph_keys(text) or not _JOBS_KEY.search(text))


def parse_node_link(source: FilePath, text: str) -> GraphFile:
    """Read the one graph of a file. Of each node, only its id and its label or name are kept."""
    document = JsonDocument(source, text)
    holder, edge_key = _find_lists(document)
    nodes = _elements(document, holder, "nodes")
    if edge_key == "adjacency":
        ends = _adjacency_ends(document, nodes)
    else:
        ends = _link_ends(document, _elements(document, holder, edge_key) if edge_key else [])
    labels = [_label(node.value) for node in nodes]
    ids = _node_ids(document, nodes, labels)
    position_of = _positions(document, ids)
    vertices, notes = _vertices(document, ids, position_of, ends)
    is_directed = document.root.get("directed") in (True, "true")
    if is_directed and ends:
        notes.append("dropped the directions")
    pairs = np.array(vertices, np.int64).reshape(-1, 2)
    is_mirrored = edge_key == "adjacency" and not is_directed
    return GraphFile(list(position_of), pairs, notes, labels, mirrored=is_mirrored)


def _find_lists(document: JsonDocument) -> tuple[_Item, str]:
    """The object that holds the nodes, and its key for the edges. Only Cytoscape's may lack that key."""
    holder = _Item(document.root, ())
    if isinstance(holder.value, dict) and "elements" in holder.value:
        holder = _Item(holder.value["elements"], ("elements",))
    if not isinstance(holder.value, dict) or "nodes" not in holder.value:
        cause = 'a graph in JSON must be an object with "nodes", and with "links" or "edges", as in networkx'
        raise document.error(holder.place, f"{cause}'s node_link_data")
    document.fields(holder.value, holder.place, "the graph", (), holder.value)  # refuses a repeated key
    keys = [key for key in _EDGE_KEYS if key in holder.value]
    if len(keys) > 1:
        raise document.error((*holder.place, keys[1]), f'the graph has both "{keys[0]}" and "{keys[1]}"')
    if not keys and not holder.place:
        raise document.error((), 'the graph has "nodes", and neither "links" nor "edges"')
    return holder, keys[0] if keys else ""


def _elements(document: JsonDocument, holder: _Item, key: str) -> list[_Item]:
    """The nodes or the edges, without Cytoscape's wrapping."""
    place = (*holder.place, key)
    values = document.items(holder.value[key], place, f'"{key}"')
    elements = [_Item(value, (*place, index)) for index, value in enumerate(values)]
    if all(
        isinstance(value, dict) and "data" in value and not {"id", *_ENDS} & set(value) for value in values
    ):
        return [_field(document, element, "data", "an element") for element in elements]
    return elements


def _field(document: JsonDocument, element: _Item, key: str, what: str) -> _Item:
    document.fields(element.value, element.place, what, (key,), element.value)
    return _Item(element.value[key], (*element.place, key))


def _link_ends(document: JsonDocument, links: list[_Item]) -> list[_Item]:
    """Each link's source and then its target. A link may also be a bare list of the two."""
    ends = []
    for link in links:
        if isinstance(link.value, list) and len(link.value) == 2:
            ends += [_Item(end, link.place) for end in link.value]
        else:
            ends += [_field(document, link, key, "a link") for key in _ENDS]
    return ends


def _adjacency_ends(document: JsonDocument, nodes: list[_Item]) -> list[_Item]:
    """As `_link_ends`, from a list of neighbours for each node."""
    lists = document.items(document.root.get("adjacency"), ("adjacency",), '"adjacency"')
    if len(lists) != len(nodes):
        cause = f'"adjacency" must have a list for each of the {len(nodes):,} nodes, and has {len(lists):,}'
        raise document.error(("adjacency",), cause)
    ends: list[_Item] = []
    for index, node in enumerate(nodes):
        place = ("adjacency", index)
        tail = _field(document, node, "id", "a node")
        for rank, neighbour in enumerate(document.items(lists[index], place, "a node's neighbours")):
            ends += tail, _field(document, _Item(neighbour, (*place, rank)), "id", "a neighbour")
    return ends


def _label(node: Any) -> str | None:
    label = node.get("label", node.get("name")) if isinstance(node, dict) else None
    is_text = isinstance(label, str) and not re.search("[\ud800-\udfff]", label)
    return str(label) if is_text or type(label) is int else None


def _node_ids(document: JsonDocument, nodes: list[_Item], labels: list[str | None]) -> list[_Item]:
    """Each node's id. If none has one, their names serve, or failing those their positions."""
    if not any(isinstance(node.value, dict) for node in nodes):
        return nodes

    def all_have(key: str) -> bool:
        return all(isinstance(node.value, dict) and key in node.value for node in nodes)

    # For Cytoscape, networkx keeps the node itself under "value", and that is what its edges name.
    if "elements" in document.root and "multigraph" in document.root and all_have("value"):
        return [_field(document, node, "value", "a node") for node in nodes]
    if any(not isinstance(node.value, dict) or "id" in node.value for node in nodes):
        return [_field(document, node, "id", "a node") for node in nodes]
    if None not in labels and len(set(labels)) == len(labels):
        return [_Item(node.value.get("label", node.value.get("name")), node.place) for node in nodes]
    return [_Item(position, node.place) for position, node in enumerate(nodes)]


def _positions(document: JsonDocument, ids: list[_Item]) -> dict[str, int]:
    position_of: dict[str, int] = {}
    for item in ids:
        name = _name(document, item)
        if name in position_of:
            raise document.error(item.place, f"the id {quoted(name)} names more than one node")
        position_of[name] = len(position_of)
    return position_of


def _name(document: JsonDocument, item: _Item, depth: int = 0) -> str:
    """An id as Python prints it, which is how networkx writes it in its other formats."""
    value = item.value
    if isinstance(value, Decimal | bool):
        return str(value)
    if isinstance(value, list) and depth < MAX_DEPTH:
        parts = [_name(document, _Item(part, item.place), depth + 1) for part in value]
        return f"({', '.join(parts)}{',' if len(parts) == 1 else ''})"
    name = document.name(value, item.place, "an id")
    return repr(name) if depth and isinstance(value, str) else name


def _vertices(
    document: JsonDocument, ids: list[_Item], position_of: dict[str, int], ends: list[_Item]
) -> tuple[list[int], list[str]]:
    """The position of the node at each end, and the notes on whether the ends were ids or positions."""
    by_id = [position_of.get(_name(document, end), -1) for end in ends]
    by_position = [end.value for end in ends]
    if by_id == by_position or not _may_be_positions(document, by_position, len(ids)):
        if -1 in by_id:
            end = ends[by_id.index(-1)]
            raise document.error(end.place, f"a link names {shown(end.value)}, which no node declares")
        return by_id, []
    # The first versions of networkx gave positions, and wrote the graph's attributes as a list.
    if -1 in by_id or isinstance(document.root.get("graph"), list):
        return by_position, ["read the ends of the links as positions among the nodes, counted from 0"]
    if all(type(ids[vertex].value) is int for vertex in by_id):
        return by_id, ["read the ends of the links as the nodes' ids, though they could be their positions"]
    cause = "the links' numbers fit both the nodes' names and their positions; write them as the names are"
    raise document.error(ends[0].place, cause)


def _may_be_positions(document: JsonDocument, ends: list[Any], n: int) -> bool:
    """Cytoscape gives none, nor has networkx since it began to write "edges" in place of "links"."""
    root = document.root
    if "elements" in root or ("multigraph" in root and "links" not in root):
        return False
    return all(type(end) is int and 0 <= end < n for end in ends)
