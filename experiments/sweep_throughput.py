"""What the sweep machinery costs: runs a second, the gain from a second core, and growth with the runs.

Run it on an idle machine with two cores or more. Each figure is the wall time of a whole `flowshop.sweep`
without its report: planning, starting the workers, the runs, the journal and runs.csv.

The study `program` gives the same for a program that does nothing but print a fixed order, on one core.
"""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from targets import Figure, at_least, at_most, finish, noted

import flowshop


def busy(instance: flowshop.Instance) -> flowshop.Schedule:
    """A fixed amount of arithmetic, which takes about a tenth of a second."""
    sum(number * number for number in range(2_000_000))
    return flowshop.schedule_in_order(instance, range(instance.n))


def timed(solvers: list[Any], runs: int, jobs: int, out: Path) -> float:
    block = {"family": "gnp", "n": 10, "agreement_degree": 2, "repeats": runs // len(solvers)}
    began = time.perf_counter()
    table = flowshop.sweep(
        {"solvers": solvers, "instances": [block]}, out, jobs=jobs, progress=False, report=False
    )
    seconds = time.perf_counter() - began
    if (solved := table.makespan.count()) != runs:
        raise SystemExit(f"only {solved} of {runs} runs gave a schedule")
    return seconds


def solved_in(folder: Path) -> int:
    return (folder / "journal.jsonl").read_bytes().count(b'{"type":"run"')


def throughput(_: Path) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        scratch, tiny = Path(name), ["algorithm-a", "algorithm-b"]
        timed([*tiny, busy], 30, 2, scratch / "warm-up")  # compiles the kernels, if they are not in the cache
        one, two = (timed([busy], 600, jobs, scratch / f"busy-{jobs}") for jobs in (1, 2))
        yield at_least("gain from the second core", one / two, 1.7)
        few, many = (timed(tiny, runs, 2, scratch / str(runs)) for runs in (10_000, 100_000))
        yield at_least("tiny runs a second, of 10,000", 10_000 / few, 300)
        yield at_least("tiny runs a second, of 100,000", 100_000 / many, 300)
        yield at_most("growth in time, for 10 times the runs", many / few, 11)
        yield noted("rerun of 100,000, s", timed(tiny, 100_000, 2, scratch / "100000"))
        yield at_most("runs solved by the rerun", solved_in(scratch / "100000") - 100_000, 0)


def program(_: Path) -> Iterator[Figure]:
    idle = [{"command": ["echo", "order", *range(10)]}]
    runs = 2000
    with tempfile.TemporaryDirectory() as name:
        timed(idle, 10, 1, Path(name, "warm-up"))
        seconds = timed(idle, runs, 1, Path(name, "timed"))
    yield at_most("a program that does nothing, ms a run", 1000 * seconds / runs, 20)


if __name__ == "__main__":
    finish(__doc__, (throughput, program), "results/sweep-throughput")
