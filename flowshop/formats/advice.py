"""Turn a `Doubt` into a refusal whose advice was tried.

The files are read again under each remedy, and under the remedies of any further doubt that it meets.
A message names an option only if the whole instance then reads, and agrees with the counts that its files
state.
"""

import shlex
from collections.abc import Iterator
from typing import NamedTuple

from flowshop._util.files import name_of
from flowshop._util.messages import counted
from flowshop.errors import InputError
from flowshop.formats.assembly import Reading, readings
from flowshop.formats.doubts import Doubt, Remedy
from flowshop.formats.input_files import InputFiles
from flowshop.formats.options import Options

# Each trial reads the files once more. Larger limits would settle rarer files, and slow down refusals.
_LONGEST_CHAIN = 3  # remedies, each for the doubt that the one before it leads to
_MOST_TRIALS = 24
_MOST_LISTED = 8  # readings in one message


class _Trial(NamedTuple):
    """What came of reading the files under a chain of remedies."""

    chain: tuple[Remedy, ...]
    files: InputFiles
    outcome: Reading | InputError


def advised(doubt: Doubt, files: InputFiles) -> InputError:
    """The refusal, with each reading that fits. Of those that give the same instance, only the first."""
    fitting: dict[object, str] = {}
    obstacle = None
    for count, trial in enumerate(_trials(doubt, files, ()), 1):
        if isinstance(trial.outcome, InputError):
            obstacle = obstacle or _obstacle(doubt, trial)
        elif not trial.outcome.overrules_counts:
            fitting.setdefault(trial.outcome.instance, _offer(files, trial, trial.outcome))
        if count == _MOST_TRIALS or len(fitting) == _MOST_LISTED:
            break
    ending = "; ".join(fitting.values()) or obstacle or doubt.otherwise
    if not ending:
        return InputError(str(doubt))
    return InputError(f"{doubt}. {ending[0].upper()}{ending[1:]}")


def _trials(doubt: Doubt, files: InputFiles, chain: tuple[Remedy, ...]) -> Iterator[_Trial]:
    """Depth first. A chain ends in a reading, or in a refusal that no further remedy is left for."""
    for remedy in doubt.remedies:
        changed = None if any(_undoes(remedy, earlier) for earlier in chain) else files.under(remedy)
        if changed is None:
            continue
        longer = (*chain, remedy)
        try:
            yield _Trial(longer, changed, next(readings(changed, every=False)))
        except InputError as error:
            if isinstance(error, Doubt) and len(longer) < _LONGEST_CHAIN:
                yield from _trials(error, changed, longer)
            yield _Trial(longer, changed, error)


def _undoes(remedy: Remedy, earlier: Remedy) -> bool:
    """Whether a remedy would take back an earlier one of its chain."""
    if remedy.role and earlier.role:
        return True
    both = Options().updated(earlier.options).updated(remedy.options)
    return both.updated(earlier.options) != both


def _obstacle(doubt: Doubt, trial: _Trial) -> str | None:
    """A fault that the user should hear of first, since it and not the remedy made the trial fail."""
    fault = str(trial.outcome)
    if trial.chain[0].role and not trial.chain[0].condition:
        return f"it does not read as such either: {fault}"
    files = trial.files
    others = [name_of(path) for path in (files.jobs, files.graph) if path and name_of(path) != doubt.source]
    if any(fault.startswith((f"{other}:", f"{other}, ")) for other in others):
        return f"no reading of it fits the other file: {fault}"
    return None


def _offer(given: InputFiles, trial: _Trial, reading: Reading) -> str:
    """A reading as a clause of the message: when it is right, what to type, and what that gives."""
    words = trial.files.options.flags_beyond(given.options)
    what = " ".join(map(shlex.quote, words))
    if trial.files.jobs is None and given.jobs is not None:
        what = f"naming it with --conflicts or --agreements{' and ' if words else ''}{what}"
    elif trial.files.graph is None and given.graph is not None:
        what = f"naming it as the instance{' with ' if words else ''}{what}"
    conditions = " and ".join(remedy.condition for remedy in trial.chain if remedy.condition)
    instance = reading.instance
    size = counted(instance.n, "job")
    if trial.files.graph is not None:
        size += f" and {counted(instance.listed_count, 'edge')}"
    return f"{conditions}{', ' if conditions else ''}{what} gives {size}"
