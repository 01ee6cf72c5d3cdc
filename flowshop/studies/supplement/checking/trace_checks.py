"""A supplement's traces.csv. Only a run's last schedule is kept, so no earlier step can be shown."""

from itertools import pairwise

from flowshop.model.status import SOLVED
from flowshop.studies.supplement import layout
from flowshop.studies.supplement.checking.run_rows import RunRow
from flowshop.studies.supplement.faults import Faults, in_words, is_close


def check_traces(steps: list[RunRow], rows: list[RunRow], faults: Faults) -> int:
    """Each run with a makespan has a trace that falls, and ends in it in time. Returns their number."""
    runs = {_run_of(row): row for row in rows if row.is_run and row["status"] in SOLVED}
    traces: dict[tuple[str, str, int], list[RunRow]] = {}
    for step in steps:
        if _run_of(step) not in runs:
            step.blame(faults, f"{layout.RUNS} has no such run with a makespan")
        elif step["seconds"] is None or step["makespan"] is None:
            step.blame(faults, "a step needs its seconds and its makespan")
        else:
            traces.setdefault(_run_of(step), []).append(step)
    for run, row in runs.items():
        if run in traces:
            _check_trace(traces[run], row, faults)
        else:
            row.blame(faults, f"{layout.TRACES} has no step of this run")
    return len(traces)


def _run_of(row: RunRow) -> tuple[str, str, int]:
    return row["instance"], row["solver"], row["run"]


def _check_trace(trace: list[RunRow], run: RunRow, faults: Faults) -> None:
    in_order = sorted(trace, key=lambda step: (step["seconds"], -step["makespan"]))
    for earlier, step in pairwise(in_order):
        if step["makespan"] >= earlier["makespan"]:
            before = f"the {in_words(earlier['makespan'])} of line {earlier.line}"
            step.blame(faults, f"makespan is {in_words(step['makespan'])}, and does not fall below {before}")
    last = in_order[-1]
    where = f"its run in {run.file}, line {run.line}"
    last.require("makespan", run["makespan"], f"it is the last step, and {where} has", faults)
    if last["seconds"] > run["seconds"] and not is_close(last["seconds"], run["seconds"]):
        ended = f"{where} ends after {in_words(run['seconds'])}"
        last.blame(faults, f"seconds is {in_words(last['seconds'])}, but {ended}")
