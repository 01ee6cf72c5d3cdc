"""Four ways through a space of instances.

- `go_through` is exhaustive enumeration of a list.
- `climb` is simulated annealing without cooling: the Metropolis algorithm with random restarts, each at a
  temperature of its own. It finds a ratio that occurs, and may miss a worse one.
- `sample` is pure random search, for a space that allows no moves.
- `shrink` is greedy test-case reduction, as in QuickCheck's shrinking. It ends at a local minimum.

The first three return nothing, since the referee keeps the worst of all that it measures. The loops are our
own, and no library's, because each tells the referee beforehand which ratio would be of use. That spares it
the search for the optimum of a candidate that cannot reach it.

The tuning numbers are judgements, not measured optima.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from queue import Empty, SimpleQueue

from numpy.random import Generator

from flowshop.studies.worst_case.moves import neighbour, random_candidate, simplifications
from flowshop.studies.worst_case.referee import Referee, Trial
from flowshop.studies.worst_case.space import Candidate, Space

GoOn = Callable[[], bool]  # asked between candidates; False ends the strategy

# Less than any two ratios differ by, so "at least r + _EPSILON" says "above r".
_EPSILON = Fraction(1, 10**40)
# The share of climbs that start from the worst instance so far. They refine it, and the others explore.
_RESUME_CHANCE = 0.2
# A climb's temperature is 10^x / n, with x uniform in this range. With unit jobs, one more time step changes
# a ratio by about 1/n. So the coldest climbs only drift among equal ratios, and the hottest seldom step down.
_TEMPERATURE_EXPONENTS = -2.2, -0.8
# A climb ends after this many steps for each job without a new high. More would dig deeper in fewer places.
_IDLE_STEPS_PER_JOB = 50
# The other tie-breaks that a simpler instance gets before it is given up. Each costs a run.
_SHRINK_RETRIES = 6


def go_through(waiting: "SimpleQueue[Candidate]", referee: Referee, go_on: GoOn) -> None:
    """Settle for each candidate whether it is the worst so far. Several threads may share the queue."""
    while go_on():
        try:
            candidate = waiting.get_nowait()
        except Empty:
            return
        wanted = referee.worst.ratio + _EPSILON if referee.worst else 0
        referee.measure(candidate, wanted, prove=True)


def sample(draw: Callable[[], Candidate], referee: Referee, go_on: GoOn) -> None:
    """Measure one independent candidate after another."""
    while go_on():
        wanted = referee.worst.ratio + _EPSILON if referee.worst else 0
        referee.measure(draw(), wanted)


def climb(space: Space, referee: Referee, rng: Generator, go_on: GoOn) -> None:
    """Walk towards larger ratios again and again, each time from a new start and at a new temperature."""
    while go_on():
        if referee.worst and rng.random() < _RESUME_CHANCE:
            start = referee.worst.candidate
        else:
            start = random_candidate(space, rng)
        temperature = 10 ** rng.uniform(*_TEMPERATURE_EXPONENTS) / space.size
        if first := referee.measure(start, 0):
            _metropolis(first, temperature, space, referee, rng, go_on)


def _metropolis(
    current: Trial, temperature: float, space: Space, referee: Referee, rng: Generator, go_on: GoOn
) -> None:
    """One climb. A step that lowers the ratio by d is taken with the chance exp(-d / temperature)."""
    highest = Fraction(0)
    idle_steps = 0
    while idle_steps < _IDLE_STEPS_PER_JOB * space.size and go_on():
        # For u uniform in (0, 1], that is the chance of -d >= temperature * log(u). Drawing u first turns
        # the rule into a threshold, which the referee can use.
        wanted = float(current.ratio) + temperature * math.log(1 - rng.random())
        if accepted := referee.measure(neighbour(space, current.candidate, rng), wanted):
            current = accepted
        if current.ratio > highest:
            highest = current.ratio
            idle_steps = 0
        else:
            idle_steps += 1


def shrink(trial: Trial, space: Space, referee: Referee, rng: Generator, go_on: GoOn) -> Trial:
    """Simplify while the instance still refutes the claim or, if it never did, while its ratio holds."""
    # Losing a job or an edge changes the solver's tie-breaks, so a simpler instance may be as bad only under
    # others. The cheap round without them comes first, and leaves fewer simplifications to retry.
    for retries in (0, _SHRINK_RETRIES):
        while simpler := _first_simpler(trial, retries, space, referee, rng, go_on):
            trial = simpler
    return with_proof(trial, referee)


def with_proof(trial: Trial, referee: Referee) -> Trial:
    """A refutation needs no proved optimum, but the instance that is reported gets one try at it."""
    if trial.is_proved:
        return trial
    return _if_as_bad(trial, trial.candidate, referee, prove=True) or trial


def _first_simpler(
    trial: Trial, retries: int, space: Space, referee: Referee, rng: Generator, go_on: GoOn
) -> Trial | None:
    """The first simplification that is as bad as the trial. None if there is none, or no time is left."""
    for simpler in simplifications(space, trial.candidate):
        for attempt in range(1 + retries):
            if not go_on():
                return None
            candidate = simpler if attempt == 0 else simpler.shuffled(rng)
            if found := _if_as_bad(trial, candidate, referee):
                return found
    return None


def _if_as_bad(trial: Trial, candidate: Candidate, referee: Referee, prove: bool = False) -> Trial | None:
    """The candidate's own trial, if it may take the place of `trial`.

    In place of a refutation, any other will do, and its optimum is sought in earnest only with `prove`.
    Otherwise it takes a proved ratio that is no smaller.
    """
    if referee.claim and referee.refutes(trial):
        found = referee.measure(candidate, referee.claim + _EPSILON, prove)
    else:
        found = referee.measure(candidate, trial.ratio, prove=True)
    return found if found and referee.counts_as_found(found) else None
