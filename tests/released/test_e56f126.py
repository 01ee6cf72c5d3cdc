"""The two promises, for the release at commit e56f126: programs keep working, and stored files open whole.

The folder e56f126/ was written by that commit through survey.py. It is never written again.
"""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from tests.released import survey

FROZEN = Path(__file__).with_name("e56f126")
RECORD = json.loads((FROZEN / "interface.json").read_text())

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


@pytest.fixture
def samples(tmp_path, monkeypatch):
    shutil.copytree(FROZEN, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def stored_table(path):
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


def assert_holds(table, stored):
    """`table` has each stored row and column, with the same values. It may have more columns."""
    table = table[stored.columns].replace("", None)
    as_objects = [each.astype(object).where(each.notna(), None) for each in (table, stored)]
    pd.testing.assert_frame_equal(*as_objects, rtol=1e-12, atol=0)


def accepts_old_calls(old, new):
    """Old parameters keep their names, places and defaults, and new ones are optional."""
    was_required = [[name, kind] for name, kind, default in old if default is None]  # it may become optional
    new = [[name, kind, None if [name, kind] in was_required else default] for name, kind, default in new]
    positional = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
    added = [each for each in new if each not in old]
    return (
        new[: len(positional)] == positional
        and all(each in new for each in old)
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


def test_python_names_keep_their_parameters():
    today = survey.python_names(FROZEN)
    assert RECORD["python"].keys() - today.keys() == set()
    called = {name: old for name, old in RECORD["python"].items() if old is not None}
    assert [name for name, old in called.items() if not accepts_old_calls(old, today[name])] == []


def test_commands_keep_their_arguments_and_flags():
    released, today = RECORD["command line"], survey.command_line()
    for name in released.keys() & today.keys():
        today[name]["required"] |= released[name]["required"]  # what was required may become optional
    assert {name: today.get(name) for name in released} == released
    commands = {name.split()[0] for name in released}
    added = [name for name in today.keys() - released.keys() if name.split()[0] in commands]
    assert [name for name in added if today[name]["required"]] == []


@pytest.mark.parametrize("draw", RECORD["draws"])
def test_a_family_draws_the_same_instance(draw):
    assert survey.draw_digest(*json.loads(draw)) == RECORD["draws"][draw]


def test_the_same_commands_write_the_same_files_keys_and_columns(tmp_path):
    for name in survey.INPUTS:
        shutil.copy(FROZEN / name, tmp_path)
    survey.write_samples(tmp_path)
    today = survey.stored_keys(tmp_path)
    assert RECORD["stored"].keys() - today.keys() == set()
    lost = {name: set(keys) - set(today[name]) for name, keys in RECORD["stored"].items()}
    assert {name: keys for name, keys in lost.items() if keys} == {}

    # The config still means the same runs, and a user's function still gets the same instances.
    runs, stored = flowshop.read_runs(tmp_path / "sweep"), stored_table(FROZEN / "sweep/runs.csv")
    assert_holds(runs, stored[["instance", "family", "repeat", "seed", "solver", "n", "agreements"]])
    mine = stored.solver.str.startswith("mine")
    assert_holds(runs[mine], stored.loc[mine, ["makespan", "optimum", "ratio"]])


def test_an_instance_opens_whole():
    instance = flowshop.read_instance(FROZEN / "instance.json")
    assert instance.ids == ("Zoë", "007", "NA", "4")
    assert instance.groups == ("Dr A", "Dr A", None, None)
    assert [float(instance.in_units(time)) for time in instance.p1] == [12, 3, 0.25, 1]
    assert [float(instance.in_units(time)) for time in instance.p2] == [7.5, 0, 4, 1]
    assert instance.conflicts().tolist() == [[0, 1], [0, 2], [2, 3]]
    assert flowshop.read_instance(FROZEN / "unit-instance.json") == flowshop.generate(
        "sun-rich", n=14, seed=3
    )


@pytest.mark.parametrize(
    ("instance", "schedule", "result"),
    [
        ("instance.json", "result.json", "result.json"),
        ("instance.json", "schedule.csv", "result.json"),
        ("unit-instance.json", "unit-result-a.json", "unit-result-a.json"),
        ("unit-instance.json", "unit-result-b.json", "unit-result-b.json"),
        ("hunt/instance.json", "hunt/schedule.json", "hunt/schedule.json"),
        ("hunt/instance.json", "hunt/optimal.json", "hunt/optimal.json"),
    ],
)
def test_a_result_passes_the_checker_with_its_makespan(cli, instance, schedule, result):
    makespan = json.loads((FROZEN / result).read_bytes())["makespan"]
    checked = cli("check", FROZEN / instance, "--schedule", FROZEN / schedule)
    assert checked.stdout == f"feasible, makespan {makespan}\n"


def test_a_hunt_holds_its_instance(tmp_path):
    hunt = json.loads((FROZEN / "hunt/hunt.json").read_bytes())
    (tmp_path / "inner.json").write_text(json.dumps(hunt["instance"]))
    instance = flowshop.read_instance(tmp_path / "inner.json")
    assert instance == flowshop.read_instance(FROZEN / "hunt/instance.json")
    found = flowshop.solve(instance, f"{FROZEN / 'mine.py'}:shortest_first", seed=hunt["seed"])
    assert (found.makespan, flowshop.solve(instance).makespan) == (hunt["makespan"], hunt["optimum"])


@pytest.mark.parametrize("folder", ["sweep", "reproduction"])
def test_a_sweep_gives_its_table_and_replays_each_schedule(folder):
    runs, stored = flowshop.read_runs(FROZEN / folder), stored_table(FROZEN / folder / "runs.csv")
    assert_holds(runs, stored)
    assert runs.attrs["missing"] == 0
    for row in stored.dropna(subset="makespan").itertuples():
        instance, result = flowshop.replay(FROZEN / folder, row.instance, row.solver)
        assert float(instance.in_units(result.makespan)) == row.makespan


def test_a_sweep_gets_its_report_again(samples, cli):
    assert cli("report", "sweep").exit_code == 0
    assert_holds(stored_table("sweep/runs.csv"), stored_table(FROZEN / "sweep/runs.csv"))
    assert stored_table("sweep/figures/by-density.csv").conflict_density.unique().tolist() == [0.3, 0.7]


def test_a_reproduction_gets_its_verdicts_again(samples, cli):
    Path("reproduction/claims.csv").unlink()
    assert cli("report", "reproduction").exit_code == 0
    stored = stored_table(FROZEN / "reproduction/claims.csv")
    assert_holds(stored_table("reproduction/claims.csv"), stored[["claim", "verdict", "instances"]])


def test_a_sweep_is_kept_without_a_run(samples, cli):
    before = flowshop.read_runs("sweep")
    continued = cli("sweep", "config.toml", "--out", "sweep", "--keep", "--no-report")
    assert "Nothing to run" in continued.stderr
    runs = flowshop.read_runs("sweep")
    assert_holds(runs, stored_table(FROZEN / "sweep/runs.csv"))
    assert (runs.kept.all(), runs.machine.tolist()) == (True, before.machine.tolist())
    assert "Nothing to run" in cli("sweep", "config.toml", "--out", "sweep", "--no-report").stderr
