"""The comments that lead from the vertices 1..n of an exported graph back to the ids of its jobs.

    c Vertex 1 is job "Ana".             one for each vertex, with the id as JSON
    c Vertex k is job k - 1.             or one for all, if the jobs count from 0

They are read back as the vertices' labels. Otherwise a table whose ids are numbers in another order would
be joined with the wrong vertices.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

_FROM_ZERO = "Vertex k is job k - 1."
_ONE_VERTEX = re.compile(r' Vertex ([0-9]+) is job (".*")\.[ \t]*$', re.MULTILINE)


class _NumbersAsText(Sequence[str]):
    """The labels 0..n-1, which are made on demand, since those of most graphs are never looked at."""

    def __init__(self, n: int) -> None:
        self._numbers = range(n)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        found = self._numbers[index]
        return list(map(str, found)) if isinstance(found, range) else str(found)


def vertex_comments(ids: Sequence[str]) -> list[str]:
    """The comments for jobs with these ids, without the mark that begins a comment. 1..n needs none."""
    if _is_numbered_from(1, ids):
        return []
    if _is_numbered_from(0, ids):
        return [_FROM_ZERO]
    return [f"Vertex {vertex} is job {json.dumps(name)}." for vertex, name in enumerate(ids, 1)]


def commented_labels(head: str, n: int) -> Sequence[str]:
    """The ids that the comments above a file's edges give, or none unless they name the vertices 1..n.

    >>> commented_labels('c Vertex 1 is job "b".\\nc Vertex 2 is job "a".\\n', 2)
    ['b', 'a']
    """
    named = _ONE_VERTEX.findall(head)
    if not named:
        return _NumbersAsText(n) if _FROM_ZERO in head else ()
    if len(named) != n or not _is_numbered_from(1, [vertex for vertex, _ in named]):
        return ()
    try:
        labels: list[str] = json.loads(f"[{','.join(name for _, name in named)}]")
        "".join(labels).encode()  # fails unless all are text that can be written again
    except (ValueError, TypeError, RecursionError):
        return ()
    return labels if len(labels) == n else ()


def _is_numbered_from(first: int, ids: Sequence[str]) -> bool:
    return all(name == str(number) for number, name in enumerate(ids, first))
