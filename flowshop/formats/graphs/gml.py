"""GML graphs.

networkx's reader refuses parallel edges, as the Topology Zoo has them, and all text outside ASCII.
"""

import html
import re
from collections.abc import Iterator

from flowshop._util.files import FilePath
from flowshop._util.messages import quoted
from flowshop.errors import file_error
from flowshop.formats.graphs.declarations import Declarations
from flowshop.formats.graphs.graph_text import GraphFile, last_line

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_START = re.compile(
    r'(?:\s++|#.*+|(?!graph\b)[A-Za-z]\w*+\s++(?:"[^"]*+"|[0-9.]++))*+graph\s*\[', re.IGNORECASE
)
_ELEMENTS = (["graph", "node"], ["graph", "edge"])


def looks_like_gml(text: str) -> bool:
    return bool(_START.match(text, 0, 100_000))


def parse_gml(source: FilePath, text: str) -> GraphFile:
    found = Declarations(source)
    path: list[str] = []  # the keys of the open lists
    fields: dict[str, str] = {}
    opened = graphs = 0
    for line, key, value in _entries(source, text):
        if value == "[":
            path.append(key)
            found.refuse_depth(line, len(path))
            graphs += key == "graph"
            if graphs > 1:
                raise file_error(source, line, "a second graph starts here; save each in a file of its own")
            if path in _ELEMENTS:
                fields, opened = {}, line
            elif key in ("node", "edge"):
                raise file_error(
                    source, line, f"this {key} is not directly within the graph; check the brackets"
                )
        elif value == "]":
            if not path:
                raise file_error(source, line, "this ']' closes nothing")
            if path == _ELEMENTS[0]:
                found.node(opened, fields.get("id"), fields.get("label", fields.get("name")))
            elif path == _ELEMENTS[1]:
                found.edge(opened, fields.get("source"), fields.get("target"))
            path.pop()
        elif path in _ELEMENTS:
            if key in fields and key in (("id",) if path[1] == "node" else ("source", "target")):
                raise file_error(source, line, f"the {path[1]} has a second {key}")
            fields[key] = _text(value)
        elif path == ["graph"] and key in ("node", "edge"):
            raise file_error(source, line, f"expected '[' after {key}, not {quoted(value)}")
        elif path == ["graph"] and key == "directed":
            found.directed = value != "0"
    if path or not graphs:
        cause = "a ']' is missing; the file looks cut short" if path else "there is no 'graph [ ... ]'"
        raise file_error(source, last_line(text), cause)
    return found.graph()


def _text(value: str) -> str:
    if value[0] != '"':
        return value
    return re.sub(r"&#?\w{1,30};", lambda entity: html.unescape(entity[0]), value[1:-1])


def _entries(source: FilePath, text: str) -> Iterator[tuple[int, str, str]]:
    """Each key with its line and its value. A list is the value "[", and ends at a "]" without a key."""
    line, counted_to, key = 1, 0, ""
    for match in _TOKEN.finditer(text):
        token = match[0]
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        if token[0] == "#":
            continue
        if token[0] == '"' and not token[1:].endswith('"'):
            raise file_error(source, line, "a quotation mark is never closed; the file looks cut short")
        if bool(key) != (token == "]"):
            yield line, key, token
            key = ""
        elif _KEY.fullmatch(token):
            key = token.lower()
        else:
            wanted = f"a value for {quoted(key)}" if key else "a GML key"
            raise file_error(source, line, f"expected {wanted}, not {quoted(token)}")
    if key:
        raise file_error(source, line, f"{quoted(key)} has no value; the file looks cut short")
