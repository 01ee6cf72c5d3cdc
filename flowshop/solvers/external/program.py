"""One run of a program: start it, follow its lines, and judge how it ended.

It ends in the first of these ways:

- It exits. With status 0 and a schedule the run counts.
- It prints a faulty line, and is killed.
- A moment has passed since its first schedule after the time limit. It is killed, and the run counts up to
  that schedule, as a generator's does.
- The hard deadline is near. It is killed, and the run counts if it has a schedule.
"""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from flowshop._util.messages import counted
from flowshop.errors import CheckFailed, ProgramCrashed, ProgramTimedOut
from flowshop.model.instance import Instance
from flowshop.solvers.external.lines import ProgramLines
from flowshop.solvers.external.process import ProgramProcess
from flowshop.solvers.limits import hard_deadline, stopped_at
from flowshop.solvers.progress import Attempt, Progress

# All in seconds, and all judgements.
_BEFORE_DEADLINE = 0.15  # we kill it so much before the supervisor would kill us, and a new child is dear
_AFTER_LAST_SCHEDULE = 0.25  # for its bound, its metrics and its exit
_AFTER_EXIT = 0.1  # for a filter that it started, such as `tee`, to pass its last lines on
_LONGEST_WAIT = 60  # of one poll, which takes no wait of any length

_MUCH_OUTPUT = 10**6  # bytes. A stopped run's message mentions more, as printing may have taken its time
_SCHEDULE_LINES = "`order`, `operations` or `starts`"


def attempt_program(
    instance: Instance,
    arguments: Sequence[str],
    folder: str,
    input_file: Path,
    time_limit: float,
    progress: Progress,
) -> Attempt:
    """Run a program in `folder`, and end all that it started.

    Raises `CheckFailed` for faulty output, `ProgramCrashed` or `ProgramTimedOut`.
    """
    lines = ProgramLines(instance, time_limit, progress)
    progress.start_clock()
    with closing(ProgramProcess(arguments, folder, input_file, lambda: progress.seconds)) as process:
        is_read = _follow(process, lines, progress, hard_deadline(time_limit) - _BEFORE_DEADLINE)
        ended_at = process.ended_at
        seconds = progress.seconds if ended_at is None else ended_at
    if ended_at is not None and (fault := process.fault()):
        raise ProgramCrashed(_joined(fault, _last_words(process, lines)), seconds)
    if ended_at is None or not is_read:
        remark = _remark_on_stop(process, lines, progress, time_limit, seconds)
    else:
        lines.finish(seconds)
        if progress.schedule is None:
            cause = f"the program ended without a line that starts with {_SCHEDULE_LINES}"
            raise CheckFailed(_joined(cause, _last_words(process, lines) or "it printed nothing"))
        remark = ""
    return progress.attempt(remark)._replace(seconds=seconds)


def _follow(process: ProgramProcess, lines: ProgramLines, progress: Progress, deadline: float) -> bool:
    """Take in its lines until the run is over. False if our time ran out with lines still to check."""
    while not process.is_finished:
        end = deadline
        if process.ended_at is not None:
            end = min(end, process.ended_at + _AFTER_EXIT)
        elif lines.closed_at is not None:
            end = min(end, lines.closed_at + _AFTER_LAST_SCHEDULE)
        had_ended = process.ended_at is not None
        wait = end - progress.seconds
        output = process.read(min(wait, _LONGEST_WAIT))
        came_at = process.ended_at or progress.seconds
        for line in lines.cut(output):
            if progress.seconds > deadline + _BEFORE_DEADLINE / 2:
                return False
            lines.take(line, came_at)
        progress.publish()
        # A read after its end empties the pipe, so no line of the program's own is lost if we are late.
        if wait <= 0 and had_ended == (process.ended_at is not None):
            break
    return True


def _remark_on_stop(
    process: ProgramProcess, lines: ProgramLines, progress: Progress, time_limit: float, seconds: float
) -> str:
    """The message of a run that we ended. Without a schedule, it is raised."""
    printed = lines.total_bytes + process.error_bytes
    amount = f"it printed {counted(printed, 'byte')}"
    if progress.schedule is not None:
        return _joined(stopped_at(time_limit), lines.dropped(), amount if printed > _MUCH_OUTPUT else "")
    message = _joined(
        f"passed the time limit of {time_limit:g} s without a schedule",
        lines.dropped(),
        amount,
        _last_words(process, lines),
        "a line counts only once it is ended and flushed" if printed <= _MUCH_OUTPUT else "",
    )
    raise ProgramTimedOut(message, seconds)


def _last_words(process: ProgramProcess, lines: ProgramLines) -> str:
    if complaint := process.complaint():
        return f"it last printed: {complaint}"
    ignored = lines.last_ignored()
    return ignored and f"the last line that was ignored is {ignored}"


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))
