"""Three ways through a space: down a list, uphill by annealing, and towards the simplest instance."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile
from queue import Empty, SimpleQueue

from numpy.random import Generator

from flowshop.studies.worst_case.referee import Referee, Trial
from flowshop.studies.worst_case.space import Candidate, Space

GoOn = Callable[[], bool]
_PATIENCE = 50  # steps for each job without a gain, before a climb begins anew
_ABOVE = Fraction(1, 10**40)  # less than any two ratios differ by
_RETRIES = 6  # other tie-breaks for a simpler instance


def go_through(waiting: "SimpleQueue[Candidate]", referee: Referee, go_on: GoOn) -> None:
    """Settle for each candidate whether it is the worst so far."""
    while go_on():
        try:
            candidate = waiting.get_nowait()
        except Empty:
            return
        referee.measure(candidate, referee.worst.ratio + _ABOVE if referee.worst else 0, prove=True)


def climb(space: Space, referee: Referee, rng: Generator, go_on: GoOn) -> None:
    """Metropolis' rule on the ratio, again and again, each time from a new start and at a new temperature."""
    while go_on():
        start = referee.worst.candidate if referee.worst and rng.random() < 0.2 else space.draw(rng)
        current, temperature = referee.measure(start, 0), 10 ** rng.uniform(-2.2, -0.8) / space.size
        highest, idle = Fraction(0), 0
        while current and idle < _PATIENCE * space.size and go_on():
            wanted = float(current.ratio) + temperature * math.log(1 - rng.random())
            current = referee.measure(space.near(current.candidate, rng), wanted) or current
            highest, idle = (current.ratio, 0) if current.ratio > highest else (highest, idle + 1)


def shrink(trial: Trial, space: Space, referee: Referee, rng: Generator, go_on: GoOn) -> Trial:
    """Simplify while the instance still refutes the claim or, if it never did, while its ratio holds."""
    for retries in (0, _RETRIES):
        steps = space.simpler(trial.candidate)
        while go_on() and (simpler := next(steps, None)):
            # Losing a job or an edge changes the tie-breaks, so others get a chance too.
            for attempt in takewhile(lambda _: go_on(), range(1 + retries)):
                if found := _as_bad(trial, simpler.shuffled(rng) if attempt else simpler, referee):
                    trial, steps = found, space.simpler(found.candidate)
                    break
    return trial if trial.is_proved else _as_bad(trial, trial.candidate, referee, prove=True) or trial


def _as_bad(trial: Trial, candidate: Candidate, referee: Referee, prove: bool = False) -> Trial | None:
    if referee.claim and referee.refutes(trial):
        found = referee.measure(candidate, referee.claim + _ABOVE, prove)
    else:
        found = referee.measure(candidate, trial.ratio, prove=True)
    return found if found and referee.counts_as_found(found) else None
