"""What the sweep machinery costs: runs a second, the gain from a second core, and growth with the runs.

Run it on an idle machine with two cores or more. Each figure is the wall time of a whole `flowshop.sweep`
without its report: planning, starting the workers, the runs, the journal and runs.csv.
"""

import argparse
import tempfile
import time
from pathlib import Path
from typing import Any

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


def measure(scratch: Path, pairs: int, busy_runs: int) -> None:
    tiny, few, many = ["algorithm-a", "algorithm-b"], 2 * pairs, 20 * pairs
    timed([*tiny, busy], 30, 2, scratch / "warm-up")  # compiles the kernels, if they are not in the cache

    one, two = (timed([busy], busy_runs, jobs, scratch / f"busy-{jobs}") for jobs in (1, 2))
    print(f"{busy_runs:,} CPU-bound runs: {one:.1f} s with one job, {two:.1f} s with two")
    print(f"  gain from the second core: {one / two:.2f}x", flush=True)

    seconds = {}
    for runs in (few, many):
        seconds[runs] = timed(tiny, runs, 2, scratch / f"tiny-{runs}")
        rate = runs / seconds[runs]
        print(f"{runs:,} tiny runs with two jobs: {seconds[runs]:.1f} s, {rate:,.0f} runs/s", flush=True)
    print(f"  ten times the runs: {seconds[many] / seconds[few]:.2f}x the time")

    finished = scratch / f"tiny-{many}"
    before, again = solved_in(finished), timed(tiny, many, 2, finished)
    print(f"The same {many:,} again: {again:.1f} s, {solved_in(finished) - before} runs solved")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the numbers of runs (default: 1)")
    scale = parser.parse_args().scale
    with tempfile.TemporaryDirectory() as folder:
        measure(Path(folder), max(1, round(5000 * scale)), max(2, round(600 * scale)))
