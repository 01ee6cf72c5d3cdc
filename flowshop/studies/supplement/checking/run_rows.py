"""Read a supplement's rows, and hold them against its plan, so that none was removed, added or renamed."""

import csv
import io
import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd

from flowshop._util.arrays import MAX_TIME
from flowshop._util.csv import restored
from flowshop._util.messages import counted, quoted, some
from flowshop.errors import file_error
from flowshop.families.registry import FAMILIES
from flowshop.harness.planning.plan import hashed_seed
from flowshop.model.status import SOLVED, Status
from flowshop.studies.supplement import layout
from flowshop.studies.supplement.faults import Faults, in_words
from flowshop.studies.supplement.layout import ListedInstance, ListedSolver, Manifest
from flowshop.studies.supplement.zip_reader import SupplementFiles

# The columns of the format's version 1. They are not those of `storage.columns`, which will grow.
_TEXTS = ["instance", "family", "solver", "status", "message", "content", "machine", *layout.FILE_COLUMNS]
_NUMBERING = ["repeat", "seed", "run", "solver_seed"]
_COUNTS = ["n", "agreements", "paths", "singletons", "short_paths"]
_TIMES = ["makespan", "lower_bound", "best_known", "optimum", "solver_bound"]
_FLOATS = ["ratio", "ratio_min", "ratio_max", "guarantee", "seconds"]
_FLAGS = ["kept", "outdated"]


def _number(text: str) -> float | None:
    if not text:
        return None
    if not float(text) >= 0:  # NaN fails this too
        raise ValueError(text)
    return float(text)


def _time(text: str) -> float | None:
    if text and not 0 <= float(text) <= MAX_TIME:
        raise ValueError(text)
    return _number(text)


def _finite(text: str) -> float | None:
    """A claim may be false by any amount."""
    if _number(text) == math.inf:
        raise ValueError(text)
    return _number(text)


def _metric(text: str) -> float | None:
    return float(text) if text else None


def _whole(text: str) -> int:
    return int(text.removesuffix(".0"))


def _count(text: str) -> int | None:
    return None if _time(text) is None else _whole(text)


def _flag(text: str) -> bool:
    return bool(["false", "true"].index(text.lower()))


_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(_TEXTS, restored),
    **dict.fromkeys(_NUMBERING, _whole),
    **dict.fromkeys(_COUNTS, _count),
    **dict.fromkeys(_TIMES, _time),
    **dict.fromkeys(_FLOATS, _number),
    **dict.fromkeys(_FLAGS, _flag),
}
_CLAIM_READERS: dict[str, Callable[[str], Any]] = {layout.CLAIMED_BOUND: _finite, "rests_on": restored}


def in_cell(steps: int | None, decimals: int) -> float | None:
    """A time as a table of runs has it."""
    return steps / 10**decimals if steps is not None and decimals else steps


@dataclass(slots=True)
class RunRow:
    """A row of runs.csv, references.csv, bounds.csv or traces.csv. An empty number is None."""

    file: str
    line: int
    cells: dict[str, Any]

    def __getitem__(self, column: str) -> Any:
        return self.cells[column]

    @property
    def is_reference(self) -> bool:
        return self.file == layout.REFERENCES

    @property
    def is_run(self) -> bool:
        return self.file == layout.RUNS

    @property
    def is_bound(self) -> bool:
        return self.file == layout.BOUNDS

    @property
    def label(self) -> str:
        return self["bound" if self.is_bound else "solver"]

    @property
    def claim(self) -> float | None:
        """The lower bound that a user's code claimed in this run."""
        if self.is_bound:
            return None if self["status"] == layout.PROVED else self["value"]
        return self.cells.get(layout.CLAIMED_BOUND)

    @property
    def is_refuted(self) -> bool:
        """Whether it says that its claim is false. A solver's row then keeps only its schedule's file."""
        return self["status"] == Status.ERROR and self.claim is not None

    def blame(self, faults: Faults, cause: str) -> None:
        faults.add(self.file, self.line, cause)

    def require(self, column: str, right: object, reason: str, faults: Faults) -> None:
        """Note a fault unless the cell is right. `reason` leads up to the right value in the message."""
        if self.cells[column] != right:
            self.blame(faults, f"{column} is {in_words(self.cells[column])}, but {reason} {in_words(right)}")


def csv_rows(name: str, text: str) -> tuple[list[str], list[tuple[int, dict[str, str]]]]:
    """The titles, and each row by them with the line on which it begins."""
    reader = csv.reader(io.StringIO(text, newline=""), strict=True)
    rows = []
    try:
        titles = [restored(title) for title in next(reader, [])]
        if len(set(titles)) < len(titles):
            raise file_error(name, 1, f"two columns are called {quoted(Counter(titles).most_common()[0][0])}")
        line = reader.line_num + 1
        for cells in reader:
            if any(cells) and len(cells) != len(titles):
                cause = f"{counted(len(cells), 'cell')} under {counted(len(titles), 'title')}"
                raise file_error(name, line, f"{cause}; the titles must stand in line 1, parted by commas")
            if any(cells):
                rows.append((line, dict(zip(titles, cells, strict=True))))
            line = reader.line_num + 1
    except csv.Error as error:
        raise file_error(name, reader.line_num, f"not valid CSV: {error}") from None
    return titles, rows


def read_rows(
    files: SupplementFiles, name: str, manifest: Manifest, faults: Faults
) -> tuple[list[RunRow], list[str]]:
    """The rows of one of those files, and the titles of any columns that the format does not have."""
    titles, rows = csv_rows(name, files.text(name))
    present = set(titles)
    readers = _readers_for(name, manifest)
    if lacking := [title for title in readers if title not in present]:
        cause = f"it lacks the columns {some(lacking)}; the titles must stand in line 1, parted by commas"
        raise file_error(name, 1, cause)
    typed = []
    for line, texts in rows:
        cells = {}
        for title, read in readers.items():
            try:
                cells[title] = read(texts[title])
            except ValueError:
                faults.add(name, line, f"{in_words(texts[title])} is no value for the column {title}")
        typed.append(RunRow(name, line, cells))
    return typed, [title for title in titles if title not in readers]


def _readers_for(name: str, manifest: Manifest) -> dict[str, Callable[[str], Any]]:
    """By the title of each column that the file must have."""
    has_claims = manifest.version >= layout.WITH_CLAIMS
    known = _READERS | _CLAIM_READERS if has_claims else _READERS
    if name == layout.RUNS:
        of_plan = dict.fromkeys([*manifest.parameters, *manifest.options], restored)
        return known | (of_plan | dict.fromkeys(manifest.metrics, _metric) | known)
    titles = {
        layout.REFERENCES: [*layout.REFERENCE_COLUMNS, *([layout.CLAIMED_BOUND] if has_claims else [])],
        layout.BOUNDS: layout.BOUND_COLUMNS,
        layout.TRACES: layout.TRACE_COLUMNS,
    }
    known = known | {"bound": restored, "value": _finite}
    return {title: known[title] for title in titles[name]}


class PlanCheck:
    """The plan of a manifest, indexed for the rows."""

    def __init__(self, manifest: Manifest, faults: Faults) -> None:
        self._manifest = manifest
        self._faults = faults
        self.metrics = manifest.metrics
        self._instances = {instance.name: instance for instance in manifest.instances}
        self._solvers = {solver.label: solver for solver in manifest.solvers}
        self._bounds = {bound.label: bound for bound in manifest.bounds}
        if len(self._bounds) != len(manifest.bounds):
            faults.add(layout.MANIFEST, None, "two bounds have the same name")
        if (len(self._instances), len(self._solvers)) != (len(manifest.instances), len(manifest.solvers)):
            faults.add(layout.MANIFEST, None, "two instances or two solvers have the same name")
        self._runs_of_all = sum(solver.seeds for solver in manifest.solvers)

    def instance_of(self, row: RunRow) -> ListedInstance:
        return self._instances[row["instance"]]

    def solver_of(self, row: RunRow) -> ListedSolver:
        if row.is_bound:
            return self._bounds[row.label]
        reference = self._manifest.reference
        return reference if reference and row.is_reference else self._solvers[row["solver"]]

    def check(self, rows: list[RunRow]) -> None:
        """Each row is a run of the plan, and has the plan's values. Each finished run has one row."""
        seen: dict[tuple[str, str], dict[tuple[str, int], RunRow]] = {}  # by file and instance
        for row in rows:
            run = row["solver"], row.cells.get("run", 0)
            if not self._is_planned(row, *run):
                row.blame(self._faults, f"the plan has no {_named(row['instance'], *run)}")
                continue
            first = seen.setdefault((row.file, row["instance"]), {}).setdefault(run, row)
            if first is not row:
                row.blame(self._faults, f"it repeats the run of line {first.line}")
            self._check_status(row)
            if not row.is_reference:
                self._check_planned_cells(row)
        for instance in self._manifest.instances:
            for file, listed in ((layout.RUNS, instance.rows), (layout.REFERENCES, instance.reference_rows)):
                self._check_count(file, instance, listed, seen.get((file, instance.name), {}))

    def in_order(self, rows: list[RunRow]) -> list[RunRow]:
        """The rows of runs.csv as they were written, should someone have sorted them since."""
        instances = {name: place for place, name in enumerate(self._instances)}
        solvers = {label: place for place, label in enumerate(self._solvers)}
        own = (row for row in rows if row.is_run)
        return sorted(own, key=lambda row: (instances[row["instance"]], solvers[row["solver"]], row["run"]))

    def _is_planned(self, row: RunRow, label: str, number: int) -> bool:
        instance = self._instances.get(row["instance"])
        if instance is None:
            return False
        if row.is_reference:
            return self._manifest.reference is not None and label == self._manifest.reference.label
        is_chosen = label in self._solvers and (instance.solvers is None or label in instance.solvers)
        return is_chosen and 0 <= number < self._solvers[label].seeds

    def _check_status(self, row: RunRow) -> None:
        if row["status"] not in list(Status):
            row.blame(self._faults, f"{in_words(row['status'])} is no status")
        elif row["status"] in SOLVED:
            for column in ("makespan", "solver_bound", "seconds", "instance_file", "schedule_file"):
                if row[column] in (None, "", math.inf):
                    cause = f"the status is {row['status']}, but {column} is {in_words(row[column])}"
                    row.blame(self._faults, cause)
        else:
            self._check_failure(row)

    def _check_failure(self, row: RunRow) -> None:
        empty = ["makespan", "solver_bound", "paths", "singletons", "short_paths", *self._manifest.metrics]
        if not row.is_refuted:
            empty += ["schedule_file", layout.CLAIMED_BOUND]
        elif not (row["schedule_file"] and row["instance_file"]):
            row.blame(self._faults, "it has a claimed_bound, but not the files of its schedule")
        for column in empty:
            if row.cells.get(column) not in (None, ""):
                row.blame(self._faults, f"the status is {row['status']}, but {column} is not empty")

    def _check_planned_cells(self, row: RunRow) -> None:
        instance, solver = self.instance_of(row), self.solver_of(row)
        planned = {"family": instance.family, "repeat": instance.repeat, "seed": instance.seed}
        if not row["outdated"]:  # else it comes from an earlier plan's solver under this label
            first_seed = instance.seed if solver.seed is None else solver.seed
            planned["solver_seed"] = hashed_seed(first_seed, row["run"]) if row["run"] else first_seed
        is_ours = instance.family in (*FAMILIES, "file")  # a user's family may mean anything by `n`
        if is_ours and (not row["instance_file"] or "n" in instance.parameters):
            planned["n"] = instance.parameters.get("n")
        for column, value in planned.items():
            row.require(column, value, "the plan has", self._faults)
        fields = FAMILIES[instance.family].model_fields if instance.family in FAMILIES else {}
        for column in self._manifest.parameters:
            default = fields[column].default if column in fields else None
            self._require_spelt(row, column, (instance.parameters | instance.cells).get(column, default))
        if not row["outdated"]:
            settings = {"time_limit": solver.time_limit, "memory_limit": solver.memory_limit} | solver.options
            for column, option in self._manifest.options.items():
                self._require_spelt(row, column, settings.get(option))

    def _require_spelt(self, row: RunRow, column: str, value: object) -> None:
        """A cell that was read as text is this value of the plan, and becomes it."""
        if column in _READERS or not isinstance(row[column], str):  # as `n`, which was read as a number
            return
        if _spells(row[column], value):
            row.cells[column] = value
        row.require(column, value, "the plan has", self._faults)

    def _planned_runs(self, instance: ListedInstance) -> Iterator[tuple[str, int]]:
        for label in self._solvers if instance.solvers is None else instance.solvers:
            if label in self._solvers:
                yield from ((label, number) for number in range(self._solvers[label].seeds))

    def _planned_count(self, instance: ListedInstance) -> int:
        if instance.solvers is None:
            return self._runs_of_all
        return sum(self._solvers[label].seeds for label in set(instance.solvers) if label in self._solvers)

    def _check_count(
        self, file: str, instance: ListedInstance, listed: int, found: dict[tuple[str, int], RunRow]
    ) -> None:
        if len(found) == listed:
            return
        rows = counted(len(found), "row")
        cause = f"{instance.name!r} has {rows}, but {layout.MANIFEST} counts {listed:,}"
        if file == layout.RUNS and listed == self._planned_count(instance):
            absent = next(run for run in self._planned_runs(instance) if run not in found)
            cause = f"no row has the {_named(instance.name, *absent)}"
        self._faults.add(file, min((row.line for row in found.values()), default=None), cause)

    def check_missing(self, rows: list[RunRow]) -> None:
        """A sweep that calls itself finished has every row, and the reference's run where one is needed."""
        to_do = sum(self._planned_count(instance) - instance.rows for instance in self._manifest.instances)
        to_do += sum(len(self._bounds) - instance.bound_rows for instance in self._manifest.instances)
        to_do += sum(row["outdated"] for row in rows if not row.is_reference)
        fewest = most = to_do
        if self._manifest.reference:
            most += len(self._instances)
            if not to_do:
                referred = {row["content"] for row in rows if row.is_reference and not row["outdated"]}
                unproven = {row["content"] for row in rows if row.cells.get("optimum", 0) is None}
                fewest = len(unproven - referred)
                if not any(row["outdated"] for row in rows):
                    most = fewest
        if not fewest <= self._manifest.missing <= most:
            cause = f'"missing" is {self._manifest.missing:,}, but the rows lack {counted(fewest, "run")}'
            self._faults.add(layout.MANIFEST, None, cause + " of the plan")


def _named(instance: str, label: str, number: int) -> str:
    return f"run{f' {number}' if number else ''} of {label!r} on {instance!r}"


def _spells(text: str, parameter: object) -> bool:
    if type(parameter) in (int, float):
        with suppress(ValueError):
            return text == str(parameter) or float(text) == parameter
    return text == ("" if parameter is None else str(parameter))


def as_table(rows: list[RunRow], manifest: Manifest) -> pd.DataFrame:
    """Rows that have passed all checks, with the types that `read_runs` gives them."""
    columns = list(_readers_for(layout.RUNS, manifest))
    runs = pd.DataFrame([row.cells for row in rows], columns=columns)
    types = dict.fromkeys(_COUNTS, "Int64") | dict.fromkeys(_FLAGS, "bool")
    runs = runs.astype(types | dict.fromkeys([*_TIMES, *_FLOATS], "float64"))
    if (runs[_TIMES].fillna(0) % 1 == 0).all(axis=None):
        runs = runs.astype(dict.fromkeys(_TIMES, "Int64"))
    return runs


def as_bounds_table(rows: list[RunRow]) -> pd.DataFrame:
    """The same for the rows of bounds.csv."""
    bounds = pd.DataFrame([row.cells for row in rows if row.is_bound], columns=layout.BOUND_COLUMNS)
    return bounds.astype({"value": "float64", "seconds": "float64"})
