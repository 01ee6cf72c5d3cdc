"""GraphML graphs, read as a stream of events from the XML parser Expat.

    <graphml>
      <key id="d0" for="node" attr.name="label"/>
      <graph edgedefault="undirected">
        <node id="a"><data key="d0">Ana</data></node>
        <node id="b"/>
        <edge source="a" target="b"/>
      </graph>
    </graphml>

networkx's reader invents the nodes that an edge misspells, and passes over all graphs but the first.
"""

import re
from xml.parsers import expat

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.declarations import Declarations
from flowshop.formats.graphs.graph_file import GraphFile

_NODE_DATA = ["graphml", "graph", "node", "data"]  # the elements that lead to a node's data
# What Expat says of a file that is cut short.
_ENDS_EARLY = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")
# Other formats of graphs, by their outermost element.
_OTHER_XML = {"gexf": "Gephi's GEXF", "gxl": "GXL", "graph": "XGMML or a GraphML without its <graphml>"}


def looks_like_xml(text: str) -> bool:
    """Whether the text begins with XML's markup, and not with an edge such as `<a> b`."""
    return bool(re.match(r"\s*<(?:[?!]|[\w:]+(?:>\s*<|\s+[\w:]+\s*=))", text))


def parse_graphml(source: FilePath, text: str) -> GraphFile:
    """Read the one flat graph of a file. Of each node, only its id and its label are kept."""
    return _GraphmlReader(source, text).read()


class _GraphmlReader:
    """Follows Expat's events with a stack of open elements, and declares each node or edge as it opens."""

    def __init__(self, source: FilePath, text: str) -> None:
        self._text = text.lstrip()  # XML allows nothing before its declaration
        self._lines_above = text.count("\n", 0, len(text) - len(self._text))
        self._found = Declarations(source)
        self._path: list[str] = []  # the tags of the open elements, from the outermost
        self._has_graph = False
        self._label_keys: set[str | None] = set()  # the ids of the <key>s that stand for a label
        self._label_depth = 0  # that of the open element that holds a node's label, or 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.AttlistDeclHandler = self._refuse_entity

    def read(self) -> GraphFile:
        try:
            self._parser.Parse(self._text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            cause = f"not valid XML: {reason}"
            if reason in _ENDS_EARLY:
                cause += "; the file looks cut short"
            raise file_error(self._found.source, self._lines_above + error.lineno, cause) from None
        if not self._has_graph:
            raise self._error("there is no <graph>")
        return self._found.graph()

    @property
    def _line(self) -> int:
        return self._lines_above + self._parser.CurrentLineNumber

    def _error(self, cause: str) -> InputError:
        return file_error(self._found.source, self._line, cause)

    def _refuse_entity(self, *_: object) -> None:
        raise self._error("XML entities and attribute defaults are refused, as they can expand without limit")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        _prefix, _, tag = name.rpartition(":")
        path = self._path
        path.append(tag)
        self._found.refuse_depth(self._line, len(path))
        if path[0] != "graphml":
            what = _OTHER_XML.get(tag.lower(), f"XML that starts with {quoted(name)}")
            raise self._error(f"this is {what}, and only GraphML is read among the XML formats")
        if path[: len(_NODE_DATA)] == _NODE_DATA:
            self._start_node_data(tag, attributes)
        elif "data" not in path:  # other data may hold any XML, and is passed over
            self._start_structure(name, tag, attributes)

    def _start_node_data(self, tag: str, attributes: dict[str, str]) -> None:
        """A node's label is its first <data> with a label's key, or a <NodeLabel> within, as yEd writes."""
        if self._path == _NODE_DATA:
            is_label = attributes.get("key") in self._label_keys
        else:
            is_label = tag == "NodeLabel"
        if is_label and self._found.labels[-1] is None:
            self._found.labels[-1] = ""
            self._label_depth = len(self._path)

    def _start_structure(self, name: str, tag: str, attributes: dict[str, str]) -> None:
        """Take in an element outside all data. Refuse what a flat graph cannot hold, such as a hyperedge."""
        found = self._found
        is_in_graph = self._path[1:] == ["graph", tag]
        if tag == "key" and attributes.get("attr.name", "").lower() in ("label", "name"):
            self._label_keys.add(attributes.get("id"))
        elif tag == "graph":
            if self._has_graph:
                raise self._error("a second or nested graph starts here; save one flat graph to a file")
            self._has_graph = True
            found.directed = attributes.get("edgedefault") == "directed"
        elif tag in ("node", "edge") and not is_in_graph:
            raise self._error(f"this <{tag}> is not directly within the <graph>")
        elif tag == "node":
            found.node(self._line, attributes.get("id"))
        elif tag == "edge":
            found.edge(self._line, attributes.get("source"), attributes.get("target"))
            if attributes.get("directed") == "true":
                found.directed = True
        elif is_in_graph and tag != "desc":
            raise self._error(f"only nodes and edges are read, not {quoted(name)}")

    def _end(self, _: str) -> None:
        if len(self._path) == self._label_depth:
            self._found.labels[-1] = (self._found.labels[-1] or "").strip()
            self._label_depth = 0
        self._path.pop()

    def _characters(self, text: str) -> None:
        """Add to the open label, which Expat may deliver in pieces."""
        if len(self._path) == self._label_depth:
            self._found.labels[-1] = (self._found.labels[-1] or "") + text
