"""A supplement with claims, bounds, options, metrics and traces verifies, and each changed one is a fault."""

import json
import shutil
import warnings

import pytest

from flowshop.studies.supplement.export import export
from tests.studies.claims_study import INPUTS
from tests.studies.supplement.checking.test_verify import fault
from tests.studies.supplement.study import edit_journal
from tests.studies.supplement.support import replaced, rows_of, unpacked, with_cell, with_manifest, with_rows
from tests.studies.supplement.test_export import readme_check

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

# The rows of the first instance, and of the last on which `boasts` is refuted by its own schedule.
SERIAL, TRUSTED, BOASTS, REFUTED = 0, 2, 3, 13
JOHNSON, LOAD, HUBS, FALSE, BROKEN = 0, 2, 3, 4, 5


@pytest.fixture(scope="module")
def files(claims_study, tmp_path_factory):
    path = tmp_path_factory.mktemp("claims") / "claims.zip"
    with warnings.catch_warnings(action="ignore"):
        export(claims_study, path)
    return unpacked(path)


def test_it_says_what_rests_on_a_claim_and_what_is_false(files, verify):
    done = verify(files)
    assert done.exit_code == 0 and "does not know" not in done.stdout
    assert "- 0 of 1 optimal makespans" in done.stdout and "boasts is FALSE in 1 run" in done.stdout
    assert "claimed by B&B(step=2), which the config trusts and nothing here proves" in done.stdout
    assert "agreements=hub.txt optimum 12 11 the claim of B&B(step=2)" in " ".join(done.stdout.split())
    assert "Some lower bounds are not proved" in files["README.md"]


def test_it_holds_the_bounds_code_and_the_refuted_runs_schedule_and_no_private_path(files, tmp_path, cli):
    assert files[rows_of(files, "bounds.csv")[LOAD]["code_folder"] + "/mine.py"] == INPUTS["mine.py"]
    row = rows_of(files)[REFUTED]
    assert json.loads(files[row["schedule_file"]])["makespan"] == float(row["best_known"]) == 12
    assert [name for name, text in files.items() if "private" in text] == []
    assert readme_check(files, tmp_path).stdout.startswith("15 schedules are feasible")
    checked = cli("check", tmp_path / row["instance_file"], "--schedule", tmp_path / row["schedule_file"])
    assert checked.exit_code == 0
    assert readme_check(with_cell(files, TRUSTED, "rests_on", ""), tmp_path).returncode


@pytest.mark.parametrize(
    ("name", "index", "column", "value", "cause"),
    [
        ("runs.csv", TRUSTED, "claimed_bound", "11", "claimed_bound is 11, but schedules/"),
        ("runs.csv", SERIAL, "claimed_bound", "3", "claimed_bound is 3, but schedules/"),
        ("runs.csv", TRUSTED, "rests_on", "", "rests_on is empty"),
        ("runs.csv", TRUSTED, "rests_on", "boasts", "rests_on is 'boasts'"),
        ("runs.csv", TRUSTED, "step", "3", "step is '3', but the plan has 2"),
        ("runs.csv", TRUSTED, "metric_nodes", "19", "metric_nodes is 19"),
        ("runs.csv", SERIAL, "metric_nodes", "1", "metric_nodes is 1"),
        ("runs.csv", REFUTED, "claimed_bound", "", "schedule_file is not empty"),
        ("runs.csv", REFUTED, "schedule_file", "", "not the files of its schedule"),
        ("bounds.csv", JOHNSON, "value", "10", "the bound johnson on instances/1.json is 11"),
        ("bounds.csv", JOHNSON, "value", "12", "the bound johnson on instances/1.json is 11"),
        ("bounds.csv", JOHNSON, "bound", "other", "the plan has no bound 'other'"),
        ("bounds.csv", LOAD, "status", "proved", "a user's bound is only a claim"),
        ("bounds.csv", LOAD, "status", "trusted", "the plan makes it 'claimed'"),
        ("bounds.csv", LOAD, "status", "error", "no known makespan lies below"),
        ("bounds.csv", LOAD, "value", "13", "above the best known makespan 12"),
        ("bounds.csv", LOAD, "value", "9", "tables/bounds.csv"),
        ("bounds.csv", HUBS, "value", "12", "rests_on is"),
        ("bounds.csv", FALSE, "status", "trusted", "yet it is no error"),
        ("bounds.csv", BROKEN, "status", "feasible", "is no status of a bound"),
        ("traces.csv", 0, "makespan", "19", "it is the last step"),
        ("traces.csv", 0, "seconds", "99", "ends after"),
        ("traces.csv", 0, "run", "1", "has no such run"),
        ("traces.csv", 2, "makespan", "12", "does not fall"),
    ],
)
def test_a_changed_cell(files, verify, name, index, column, value, cause):
    assert cause in fault(verify(with_cell(files, index, column, value, name)))


@pytest.mark.parametrize("name", ["bounds.csv", "traces.csv"])
def test_a_removed_row_or_file(files, verify, name):
    assert name in fault(verify(with_rows(files, rows_of(files, name)[1:], name)))
    assert name in fault(verify({other: text for other, text in files.items() if other != name}))


def test_changed_trust_and_a_changed_table_of_bounds(files, verify):
    distrusted = with_manifest(files, lambda plan: plan["solvers"][TRUSTED].update(trust_bound=False))
    assert "lower_bound is 12" in fault(verify(distrusted))
    assert "Kind of 'load'" in fault(verify(replaced(files, "tables/bounds.md", "| claimed |", "| proved |")))


def test_a_partial_sweep_with_a_command_line_and_a_refuted_reference(claims_study, round_trip, tmp_path):
    """The first instance has only its bounds, and the last lacks one of them."""
    folder = shutil.copytree(claims_study, tmp_path / "copy")
    plan = {}

    def edit(entry):
        if entry["type"] == "plan":
            entry["reference"] = entry["solvers"].pop(BOASTS)
            entry["solvers"][TRUSTED]["name"] = "the program /srv/private/python /home/private/ils.py"
            plan.update(entry)
        if entry["type"] == "run":
            first, _, last = (instance["key"] for instance in plan["instances"])
            bounds = [bound["key"] for bound in plan["bounds"]]
            is_early = entry["instance"] == first and entry["solver"] not in bounds
            return None if is_early or (entry["instance"], entry["solver"]) == (last, bounds[0]) else entry
        return entry

    edit_journal(folder, edit)
    files, printed = round_trip(folder)
    assert "the sweep is partial" in printed and "boasts is FALSE" in printed
    assert "private" not in files["supplement.json"]
