"""The line protocol: cut a program's output into lines, and hand what they say to a `Progress`.

    order j j ...             n jobs, for `schedule_in_order`
    operations j j ...        2n jobs, for `schedule_operations`
    starts s1 s2 s1 s2 ...    each job's two start times
    bound B                   a claimed lower bound
    metric NAME VALUE         a number for the table

A line that starts with another word is ignored. Any fault in the others raises `CheckFailed`.
"""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from flowshop._util.arrays import MAX_TIME, Ints
from flowshop._util.messages import counted, quoted
from flowshop.errors import CheckFailed, InputError
from flowshop.model.decoders import schedule_in_order, schedule_operations
from flowshop.model.instance import Instance
from flowshop.model.schedule import Schedule
from flowshop.solvers.progress import Progress

# For each kind of schedule: the numbers that a job takes, and what makes a schedule of them.
_SCHEDULES: dict[bytes, tuple[int, Callable[[Instance, Ints], Schedule]]] = {
    b"order": (1, schedule_in_order),
    b"operations": (2, schedule_operations),
    b"starts": (2, lambda _, starts: Schedule(starts[0::2], starts[1::2])),
}
_KEYWORDS = (*_SCHEDULES, b"bound", b"metric")
_WHOLE_NUMBER = re.compile(rb"([+-]?\d{1,18})(\.0*)?")  # a program that computes in floats may print 3.0

# A line may be as long as any log needs, and longer by two padded numbers of 64 bits for each job.
_LONGEST_LOG_LINE = 4 * 10**6
_BYTES_PER_JOB = 64
_QUOTED_BYTES = 200  # more than `quoted` shows, in any script


class ProgramLines:
    """Reads one run's output.

    Attributes
    ----------
    count
        The lines so far, without an unfinished one.
    closed_at
        The seconds at which the first schedule after the time limit came. Later ones are held back.
    """

    def __init__(self, instance: Instance, time_limit: float, progress: Progress) -> None:
        self.count = 0
        self.total_bytes = 0
        self.closed_at: float | None = None
        self._late = Progress(instance)
        self._instance = instance
        self._time_limit = time_limit
        self._progress = progress
        self._longest = _LONGEST_LOG_LINE + _BYTES_PER_JOB * instance.n
        self._unfinished = bytearray()
        self._last_ignored = b""
        self._last_schedule = b""

    def cut(self, output: bytes) -> list[bytes]:
        """The lines that this output completes, for `take`. A mere log is passed over here, in one step."""
        self.total_bytes += len(output)
        text, newline, rest = output.rpartition(b"\n")
        lines = []
        if newline:
            text = bytes(self._unfinished) + text
            self._unfinished.clear()
            if any(keyword in text for keyword in _KEYWORDS):
                lines = text.split(b"\n")
            else:
                self.count += text.count(b"\n") + 1
                self._last_ignored = text.rstrip().rpartition(b"\n")[2] or self._last_ignored
        self._unfinished += rest
        if len(self._unfinished) > self._longest:
            cause = f"it has no end after {self._longest:,} bytes"
            raise CheckFailed(f"line {self.count + 1:,} of the output, {_quote(self._unfinished)}: {cause}")
        return lines

    def take(self, line: bytes, seconds: float, is_ended: bool = True) -> None:
        """Act on the next line, which came at these seconds."""
        self.count += 1
        keyword, *rest = line.split(None, 1) or [b""]
        if keyword not in _KEYWORDS:
            if keyword:
                self._last_ignored = line
            return
        try:
            self._obey(keyword, b"".join(rest), line, seconds)
        except (CheckFailed, InputError) as error:
            which = f"line {self.count:,}" if is_ended else f"the unfinished line {self.count:,}"
            raise CheckFailed(f"{which} of the output, {_quote(line)}: {error}") from None

    def finish(self, seconds: float) -> None:
        """After a clean exit, the last line needs no newline, and what was held back counts.

        A program that flushes nothing delivers all of its schedules at its exit, with the worst first.
        """
        if self._unfinished:
            self.take(bytes(self._unfinished), seconds, is_ended=False)
        if self._late.schedule is not None:
            self._progress.add_schedule(self._late.schedule, seconds)

    def dropped(self) -> str:
        """For a program that was killed: a remark on its unfinished line, if that might have counted."""
        first_word = bytes(self._unfinished[:_QUOTED_BYTES]).split()[:1]
        if first_word and any(keyword.startswith(first_word[0]) for keyword in _KEYWORDS):
            return f"the unfinished line {self.count + 1:,}, {_quote(self._unfinished)}, was dropped"
        return ""

    def last_ignored(self) -> str:
        """In quotes, or nothing if no line was ignored."""
        return _quote(self._last_ignored) if self._last_ignored else ""

    def _obey(self, keyword: bytes, rest: bytes, line: bytes, seconds: float) -> None:
        if keyword == b"bound":
            (bound,) = _words(rest, 1, "`bound` takes one number")
            self._progress.add_claim(_number(bound))
        elif keyword == b"metric":
            name, value = _words(rest, 2, "`metric` takes a name and a number")
            self._progress.add_metric(name.decode(errors="replace"), _number(value))
        else:
            if line != self._last_schedule:
                is_late = self.closed_at is not None and seconds > self.closed_at
                keeper = self._late if is_late else self._progress
                keeper.add_schedule(self._schedule(keyword, rest), seconds)
                self._last_schedule = line
            if self.closed_at is None and seconds > self._time_limit:
                self.closed_at = seconds

    def _schedule(self, keyword: bytes, rest: bytes) -> Schedule:
        per_job, decode = _SCHEDULES[keyword]
        numbers = _whole_numbers(rest)
        n = self._instance.n
        if len(numbers) != per_job * n:
            wanted = f"{counted(per_job * n, 'number')} for {counted(n, 'job')}"
            raise CheckFailed(f"`{keyword.decode()}` takes {wanted}, not {len(numbers):,}")
        return decode(self._instance, numbers)


def _words(text: bytes, count: int, wanted: str) -> list[bytes]:
    words = text.split(None, count)
    if len(words) != count:
        raise CheckFailed(wanted)
    return words


def _number(word: bytes) -> float:
    if b"_" not in word:  # which only Python takes for part of a number
        for kind in (int, float):
            with suppress(ValueError):
                return kind(word)
    raise CheckFailed(f"{_quote(word)} is no number")


def _whole_numbers(text: bytes) -> Ints:
    words = text.split()
    if b"_" not in text:
        with suppress(ValueError, OverflowError):  # the usual line, at several times the speed
            return np.fromiter(map(int, words), np.int64, len(words))
    return np.fromiter(map(_whole_number, words), np.int64, len(words))


def _whole_number(word: bytes) -> int:
    if found := _WHOLE_NUMBER.fullmatch(word):
        return int(found[1])
    limit = f" of at most {MAX_TIME:,}" if word.isdigit() else ""
    raise CheckFailed(f"{_quote(word)} is no whole number{limit}")


def _quote(text: bytes | bytearray) -> str:
    return quoted(text[:_QUOTED_BYTES].decode(errors="replace").strip())
