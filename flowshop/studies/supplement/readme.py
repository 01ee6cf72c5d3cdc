"""A supplement's README, which tells a reader without flowshop what it holds and how to check it.

It states no result, since `verify` does not read prose.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flowshop.report.tables.escaping import markdown
from flowshop.studies.supplement.layout import MOST_LISTED_PAIRS, Manifest


class Inventory(NamedTuple):
    """What the README must tell beyond the manifest."""

    code: dict[str, list[str]]  # by each folder of code, the labels that ran it
    without_code: list[str]  # the labels of users' solvers whose code is not stored
    has_configs: bool
    has_kept_runs: bool
    has_outdated_runs: bool


_OPENING = """\
# Supplement: two-machine flow-shop scheduling with a conflict graph

Each job runs on machine M1 for the time `p1`, and afterwards on M2 for `p2`. A machine takes one job at a time,
and two jobs in conflict never run at once. The makespan is the time at which the last job ends.

flowshop {release} wrote this archive, in version {version} of its format. `flowshop verify FILE.zip` checks each
schedule and computes each number again. All files are plain text, so that can also be done without flowshop.
"""

_FORMATS = """\
## Files

| File | Holds |
|---|---|
| `runs.csv` | A row for each run of a solver on an instance. It names the run's `instance_file`, `schedule_file` and `code_folder` |
| `references.csv` | The runs of the reference solver, if there are any. They only sharpen `lower_bound` and `best_known` |
| `instances/` | Each instance, as JSON |
| `schedules/` | Each schedule, as JSON |
| `tables/` | Summaries of `runs.csv`: unrounded as CSV, and rounded as Markdown, LaTeX and LaTeX macros |
| `supplement.json` | The plan: each solver with its options and limits, and each instance with its parameters and seed |
| `configs/`, `code/` | The configs, and the authors' own solvers. The files that a config reads are in `instances/`, as JSON |
| `provenance.json` | The time, machine, versions and config of each start of the sweep |

An instance lists its `jobs`, each with an `id`, the times `p1` and `p2` (1 if absent) and perhaps a `group`.
Jobs of one group conflict. Beside that, it lists either the pairs of ids that are `conflicts`, or the pairs that
are `agreements`, in which case all other pairs conflict.

A schedule gives each job's `start1` on M1 and `start2` on M2, and repeats its row's solver, makespan and
`solver_bound` (as `lower_bound`). An operation occupies [start, start + p), so one of length 0 blocks nothing.

## The columns of runs.csv

Text that a spreadsheet would run as a formula has a leading apostrophe.

| Column | Meaning |
|---|---|
| `instance`, `family`, its parameters, `repeat`, `seed` | Where the instance came from |
| `n`, `agreements` | Its jobs, and its pairs of jobs that do not conflict |
| `content` | Rows with the same value have equal instances, and count as one instance below |
| `solver`, `run`, `solver_seed` | The solver's label, the number of its run on this instance, and its seed |
| `status`, `message` | `optimal` if the makespan equals `lower_bound`, and else `feasible`. Any other status is a run without a schedule |
| `solver_bound` | The lower bound that this run had by itself |
| `lower_bound`, `best_known` | The largest `solver_bound` and the least `makespan` on this `content`, in both tables of runs. An `optimum_by_construction` in `supplement.json` counts as both |
| `optimum` | Their value if they are equal, and else empty |
| `ratio`, `ratio_min`, `ratio_max` | `makespan` over `optimum`, over `best_known`, and over `lower_bound` |
| `guarantee` | The solver's proved ratio, which `ratio_min` must not pass |
| `seconds`, `machine` | The solver's wall time, and the processor that it ran on |
| `paths`, `singletons`, `short_paths` | If all times are 1: link each job to the one on M1 while it is on M2. These count the resulting paths, those of one job, and those of at most two |
| `kept`, `outdated` | Whether the run came from earlier code and was accepted, or is waiting to be done again |

## The tables

A solver's runs with a schedule on one `content` are averaged first, so each instance counts once.

- `summary` has, for each family and solver, the mean over the instances of `ratio_max` (`mean_ratio`), of
  `ratio_min` (`mean_ratio_min`), of the best run's `ratio_max` (`best_ratio`) and of its sample standard deviation
  (`spread`). `worst_ratio` is a single run's. `share_optimal` is the mean share of optimal runs, in which failures
  count and `unsupported` runs do not. `unproven` counts the schedules without an `optimum`: a value that rests on
  one is printed with ≤ or ≥, and rounded outwards.
- `pairs` counts the instances on which one solver's mean makespan is smaller, equal or larger. `p` is from
  Wilcoxon's two-sided signed-rank test, without zeros and with midranks. It is exact up to 200 differences, and the
  normal approximation above. `p_holm` has Holm's correction over the table.
- A name with `overall` joins the families. One with `common` keeps the instances that all solvers have a schedule for.

## Checking without flowshop

Save this as `check.py` in the unpacked folder, and run `python3 check.py` there. It needs no library. It checks each
schedule against its instance, and the columns `makespan`, `lower_bound`, `best_known` and the ratios.

```python
import csv, json, os
from bisect import bisect_right
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from math import isclose


def load(name):
    with open(name, encoding="utf-8-sig") as file:
        return json.load(file, parse_float=Fraction)


@lru_cache(1)
def load_instance(name):
    instance = load(name)
    pairs = set(map(frozenset, instance.get("conflicts", instance.get("agreements"))))
    return {job["id"]: job for job in instance["jobs"]}, pairs, "conflicts" in instance


def makespan_of(row):
    jobs, pairs, are_conflicts = load_instance(row["instance_file"])
    entries, where = load(row["schedule_file"])["schedule"], row["schedule_file"]
    assert sorted(entry["job"] for entry in entries) == sorted(jobs), f"{where}: other jobs"
    on1, on2, makespan = [], [], 0
    for entry in entries:
        name, start1, start2 = entry["job"], entry["start1"], entry["start2"]
        end1, end2 = start1 + jobs[name].get("p1", 1), start2 + jobs[name].get("p2", 1)
        assert start1 >= 0 and start2 >= end1, f"{where}: {name} starts too early"
        on1.append((start1, end1, name))
        on2.append((start2, end2, name))
        makespan = max(makespan, end2)
    on1, on2 = (sorted(each for each in machine if each[0] < each[1]) for machine in (on1, on2))
    for machine, other in ((on1, on2), (on2, on1)):
        assert all(a[1] <= b[0] for a, b in zip(machine, machine[1:])), f"{where}: two jobs on one machine"
        other_starts = [start for start, _, _ in other]
        for start, _, u in machine:  # what runs on the other machine as u starts?
            latest = bisect_right(other_starts, start) - 1
            if latest >= 0 and start < other[latest][1]:
                v = other[latest][2]
                in_one_group = "group" in jobs[u] and jobs[u]["group"] == jobs[v].get("group")
                in_conflict = in_one_group or (frozenset((u, v)) in pairs) == are_conflicts
                assert not in_conflict, f"{where}: {u} and {v} conflict"
    return float(makespan)


rows = []
for name in filter(os.path.exists, ["runs.csv", "references.csv"]):
    with open(name, encoding="utf-8-sig", newline="") as file:
        rows += csv.DictReader(file)
solved = [row for row in rows if row["makespan"]]
constructed = {each["name"]: each["optimum_by_construction"] for each in load("supplement.json")["instances"]}
bounds, makespans = defaultdict(list), defaultdict(list)
for row in solved:
    assert makespan_of(row) == float(row["makespan"]), f"{row['schedule_file']}: another makespan"
    known = [optimum for optimum in [constructed.get(row["instance"])] if optimum is not None]
    bounds[row["content"]] += [float(row["solver_bound"]), *known]
    makespans[row["content"]] += [float(row["makespan"]), *known]
for row in solved:
    if "lower_bound" in row:
        lower, best, makespan = max(bounds[row["content"]]), min(makespans[row["content"]]), float(row["makespan"])
        assert float(row["lower_bound"]) == lower <= best == float(row["best_known"]), row
        assert bool(row["ratio"]) == (lower == best), row
        for column, base in (("ratio", best), ("ratio_min", best), ("ratio_max", lower)):
            assert not (base and row[column]) or isclose(float(row[column]), makespan / base), row
print(len(solved), "schedules are feasible, and their rows are right")
```

## What must be taken on trust

The archive holds no proof of a `solver_bound`. `flowshop verify` computes the bounds that need no search again
(Johnson's rule, cliques of conflicts, and a maximum 2-matching), and lists the higher ones, which came from a
solver's search. The times, and the causes of failed runs, can be checked only by running the solvers again.
"""


def readme(manifest: Manifest, inventory: Inventory) -> str:
    parts = [_OPENING.format(release=manifest.flowshop, version=manifest.version)]
    if notes := list(_notes(manifest, inventory)):
        parts.append("## About this study\n\n" + "".join(f"- {note}\n" for note in notes))
    return "\n".join([*parts, _FORMATS])


def _notes(manifest: Manifest, inventory: Inventory) -> Iterator[str]:
    if manifest.missing:
        yield "**The sweep is partial.** `missing` in `supplement.json` counts the runs that are still to do."
    if inventory.has_outdated_runs:
        yield "**Some rows are `outdated`.** They show an earlier result, and are waiting to be done again."
    if inventory.has_kept_runs:
        yield "**Some runs are `kept`.** They were accepted although their code or libraries have changed since."
    if inventory.without_code:
        yield (
            f"**The code of {_labels(inventory.without_code)} is not included**, where `code_folder` is empty. "
            "The sweep's folder does not store it: an older flowshop stored no code, and a function that was "
            "typed at a prompt has no source. Ask the authors for it."
        )
    for folder, labels in inventory.code.items():
        yield f"`{folder}` holds the code of {_labels(labels)}. It is the authors', so read it before you run it."
    if manifest.reproduction:
        yield (
            "This is a run of `flowshop reproduce`, which has no config. `tables/claims.csv` has its verdicts. "
            "The other tables compare the algorithms on the instances that an oracle has solved."
        )
    elif not inventory.has_configs:
        yield "The sweep was started from Python, and has no config file. `supplement.json` holds its plan."
    if manifest.excerpts:
        yield (
            f"**Some instances are excerpts**, since they list over {MOST_LISTED_PAIRS:,} pairs. `excerpts` in "
            "`supplement.json` names their files. Each has all jobs and times, and only the agreements that its "
            "schedules use. That those are agreements of the whole instance must be taken on trust."
        )


def _labels(labels: list[str]) -> str:
    return ", ".join(map(markdown, labels))
