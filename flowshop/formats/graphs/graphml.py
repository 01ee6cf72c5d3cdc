"""GraphML graphs.

networkx's reader invents the nodes that an edge misspells, and passes over all graphs but the first.
"""

import re
from xml.parsers import expat

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import InputError, file_error
from flowshop.formats.graphs.declarations import Declarations
from flowshop.formats.graphs.graph_text import GraphFile

_NODE_DATA = ["graphml", "graph", "node", "data"]
_ENDS_EARLY = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


def looks_like_xml(text: str) -> bool:
    return bool(re.match(r"\s*<(?:[?!]|[\w:]+(?:>\s*<|\s+[\w:]+\s*=))", text))


def parse_graphml(source: FilePath, text: str) -> GraphFile:
    return _Reader(source, text).read()


class _Reader:
    def __init__(self, source: FilePath, text: str) -> None:
        self._text = text.lstrip()  # XML allows nothing before its declaration
        self._lines_above = text.count("\n", 0, len(text) - len(self._text))
        self._found = Declarations(source)
        self._path: list[str] = []  # the open elements
        self._graphs = 0
        self._label_keys: set[str | None] = set()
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
            cause = f"not valid XML: {reason}" + "; the file looks cut short" * (reason in _ENDS_EARLY)
            raise file_error(self._found.source, self._lines_above + error.lineno, cause) from None
        if not self._graphs:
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
        tag, path, found = name.rpartition(":")[2], self._path, self._found
        path.append(tag)
        found.refuse_depth(self._line, len(path))
        if path[0] != "graphml":
            raise self._error(f"this XML starts with {quoted(name)}, and only GraphML is read")
        if path[:4] == _NODE_DATA:
            is_label = attributes.get("key") in self._label_keys if len(path) == 4 else tag == "NodeLabel"
            if is_label and found.labels[-1] is None:
                found.labels[-1], self._label_depth = "", len(path)
        elif "data" in path:
            return
        elif tag == "key" and attributes.get("attr.name", "").lower() in ("label", "name"):
            self._label_keys.add(attributes.get("id"))
        elif tag == "graph":
            self._graphs += 1
            if self._graphs > 1:
                raise self._error("a second or nested graph starts here; save one flat graph to a file")
            found.directed = attributes.get("edgedefault") == "directed"
        elif tag in ("node", "edge") and path[1:] != ["graph", tag]:
            raise self._error(f"this <{tag}> is not directly within the <graph>")
        elif tag == "node":
            found.node(self._line, attributes.get("id"))
        elif tag == "edge":
            found.edge(self._line, attributes.get("source"), attributes.get("target"))
            found.directed |= attributes.get("directed") == "true"
        elif path[1:] == ["graph", tag] and tag != "desc":
            raise self._error(f"only nodes and edges are read, not {quoted(name)}")

    def _end(self, _: str) -> None:
        if len(self._path) == self._label_depth:
            self._found.labels[-1], self._label_depth = (self._found.labels[-1] or "").strip(), 0
        self._path.pop()

    def _characters(self, text: str) -> None:
        if len(self._path) == self._label_depth:
            self._found.labels[-1] = (self._found.labels[-1] or "") + text
