"""Flow-shop benchmarks: Taillard's, and those of the OR-Library and of Vallada, Ruiz and Framinan."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from flowshop._util.files import FilePath
from flowshop.errors import file_error
from flowshop.formats.graphs.graph_text import Line, is_count, last_line, lines, miscount
from flowshop.formats.jobs.jobs_file import JobsFile
from flowshop.formats.text.times import whole_steps

_TAILLARD = re.compile(r"number\s+of\s+jobs\s*,\s*number\s+of\s+machines", re.IGNORECASE)
_TIMES = re.compile(r"processing\s+times\s*:?", re.IGNORECASE)
_INSTANCE = re.compile(r"instance\s+(\S+)", re.IGNORECASE)


@dataclass(frozen=True)
class Benchmark:
    """One instance of a file, with the times on all its machines."""

    name: str
    size: Line
    times: list[list[int]]  # a row for each machine
    notes: list[str]

    def on_machines(self, source: FilePath, machines: tuple[int, int] | None) -> JobsFile:
        count, notes = len(self.times), self.notes
        first, second = machines or (1, 2)
        if max(first, second) > count:
            raise file_error(
                source, self.size.number, f"there is no machine {max(first, second)} in 1..{count}"
            )
        if machines is None and count > 2:
            notes = [*notes, f"took machines 1 and 2 of {count} (--machines chooses)"]
        times = [
            time for job in zip(self.times[first - 1], self.times[second - 1], strict=True) for time in job
        ]
        steps, _ = whole_steps(times, str, lambda _, cause: file_error(source, self.size.number, cause))
        return JobsFile(range(1, len(steps) + 1), steps, notes=notes)


def benchmark_format(text: str) -> str | None:
    """Either "taillard" or "orlib", by the labels or else by the shape of the first rows."""
    head = list(itertools.islice(lines(text), 200))
    if head and _TAILLARD.match(head[0].text):
        return "taillard"
    for line, following in itertools.pairwise(head):
        if _INSTANCE.fullmatch(line.text) and following.text.startswith("+++"):
            return "orlib"
    rows = [line.text.split() for line in head[:3]]
    rows = rows if rows and is_count(rows[0][0]) else rows[1:]  # a line of description
    if len(rows) < 2 or len(rows[0]) not in (2, 5) or not all(map(is_count, rows[0])):
        return None
    (n, m, *seed_and_bounds), first = map(int, rows[0]), rows[1]
    if m > 1 and len(first) == 2 * m and not seed_and_bounds and _in_machine_order(first):
        return "orlib"
    # Without its labels, a square table of times could be either way round.
    return "taillard" if len(first) == n and is_count(head[0].text[0]) and 1 < m < n and n > 5 else None


def parse_taillard(source: FilePath, text: str) -> list[Benchmark]:
    """Each instance is a line `n m [seed upper lower]`, and a row of n times for each machine."""
    rest = (x for x in lines(text) if not _TAILLARD.match(x.text) and not _TIMES.fullmatch(x.text))
    found: list[Benchmark] = []
    for size in rest:
        n, m = _size(source, size, (2, 5))
        rows = [[int(word) for word in words] for _, words in _rows(source, size, rest, m if n else 0, n)]
        found.append(Benchmark(str(len(found) + 1), size, rows or [[], []], []))
    return _whole(source, text, found)


def parse_orlib(source: FilePath, text: str) -> list[Benchmark]:
    """Each instance is a line `n m`, and for each job a row of machines with times. Prose may precede."""
    rest = lines(text)
    found: list[Benchmark] = []
    name = None
    for line in rest:
        if heading := _INSTANCE.fullmatch(line.text):
            name = heading[1]
        elif all(map(is_count, line.text.split())):
            n, m = _size(source, line, (2,))
            jobs = []
            for row, words in _rows(source, line, rest, n, 2 * m):
                if not _in_machine_order(words):
                    raise file_error(
                        source, row.number, "the machines are out of order, so this is no flow shop"
                    )
                jobs.append(list(map(int, words[1::2])))
            times = list(map(list, zip(*jobs, strict=True))) or [[], []]
            found.append(Benchmark(name or str(len(found) + 1), line, times, []))
            name = None
    if name:
        raise file_error(
            source, last_line(text), f"the instance {name!r} has no times; the file looks cut short"
        )
    return _whole(source, text, found)


def _in_machine_order(words: list[str]) -> bool:
    machines = words[::2]
    return any(machines == [str(base + k) for k in range(len(machines))] for base in (0, 1))


def _size(source: FilePath, line: Line, lengths: tuple[int, ...]) -> tuple[int, int]:
    words = line.text.split()
    if len(words) not in lengths or not all(map(is_count, words)):
        raise file_error(source, line.number, f"expected the numbers of jobs and machines, not {line.quoted}")
    if int(words[1]) < 2:
        raise file_error(source, line.number, f"two machines are needed, and {line.quoted} has {words[1]}")
    return int(words[0]), int(words[1])


def _rows(
    source: FilePath, size: Line, rest: Iterator[Line], count: int, width: int
) -> Iterator[tuple[Line, list[str]]]:
    for done in range(count):
        if (line := next(rest, None)) is None:
            raise file_error(source, size.number, miscount(count, done, "row"))
        words = line.text.split()
        if not all(map(is_count, words)):
            cause = (
                f"expected row {done + 1} of {count:,}, with whole numbers of 0 or more, not {line.quoted}"
            )
            raise file_error(source, line.number, cause)
        if len(words) != width:
            raise file_error(source, line.number, miscount(width, len(words), "number") + " in this row")
        yield line, words


def _whole(source: FilePath, text: str, found: list[Benchmark]) -> list[Benchmark]:
    if not found:
        raise file_error(source, None, "the file holds no instance; it may be cut short")
    if text[-1].isdigit():
        found[-1].notes.append("the file ends without a newline, so make sure that its last time is complete")
    return found
