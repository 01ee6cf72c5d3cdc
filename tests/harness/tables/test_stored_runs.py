"""`read_runs` on a folder that has a runs.csv and no journal."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from tests.harness.support import ONE_BY_ONE, sweep

ROOT = Path(__file__).parents[3]
PUBLISHED = ROOT / "results/published"


@pytest.mark.parametrize("table", sorted(PUBLISHED.rglob("runs.csv")), ids=lambda path: path.parent.name)
def test_each_published_table_opens(table):
    runs, stored = flowshop.read_runs(table.parent), pd.read_csv(table)
    assert runs.makespan.dropna().tolist() == stored.makespan.dropna().tolist()
    assert runs.ratio_max.dropna().tolist() == pytest.approx(stored.ratio_max.dropna().tolist(), rel=1e-14)
    assert set(flowshop.report.summary_table(runs).solver) == set(stored.solver)


def test_the_table_comes_back_with_its_types_and_its_text(write):
    failure = "assert instance.n > 1, 'a,\\n\"b'"
    write("mine.py", f"import flowshop\ndef solve(instance):\n    {failure}\n    return {ONE_BY_ONE}")
    write("007.json", '{"jobs": [{"id": "ä", "p1": 0.1, "p2": 0.2}], "conflicts": []}')
    solvers = [{"solver": "mine.py:solve", "label": label} for label in ("=1+1", "'-x", "NA", "007", "Zoë")]
    blocks = [
        {"files": "007.json"},
        {"family": "gnp", "n": [4, 5], "conflict_density": 0.5},
        {"family": "grid", "rows": 2, "columns": 2},
    ]
    runs = sweep({"solvers": solvers, "instances": blocks}, "out")
    Path("out/journal.jsonl").unlink()
    again = flowshop.read_runs("out")
    pd.testing.assert_frame_equal(again, runs, check_exact=True)
    assert set(again.attrs["parameters"]) == set(runs.attrs["parameters"])


def test_a_released_table_shows_which_rows_are_repeats_of_a_file():
    released = ROOT / "tests/released/e56f126/sweep"
    shutil.copy(released / "runs.csv", ".")
    of_files = [flowshop.read_runs(folder).query("family == 'file'") for folder in (".", released)]
    assert of_files[0].content.factorize()[0].tolist() == of_files[1].content.factorize()[0].tolist()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("makespan", "span", "line 1: this is no table of runs: it lacks the columns 'makespan'"),
        (",30,optimal,50,", ",30,optimal,fifty,", "line 2: 'fifty' is no value for the column makespan"),
        ("x,gnp,1.0,0,7,a,30,optimal,", "Total,,,,,,30,,", "line 2: this row is no run: it has no family"),
        (",", ";", "line 1: its cells are not separated by commas"),
        (",30,optimal,50,", ",30,optimal,", "line 2: 22 cells under 23 titles"),
    ],
)
def test_a_damaged_table_is_refused_with_its_line(write, old, new, cause):
    table = (
        "instance,family,d,repeat,seed,solver,n,status,makespan,lower_bound,best_known,optimum,solver_bound,ratio,"
        "ratio_min,ratio_max,guarantee,seconds,agreements,paths,singletons,short_paths,message\n"
        "x,gnp,1.0,0,7,a,30,optimal,50,50,50,50,50,1.0,1.0,1.0,,0.1,10,20,13,17,\n"
    )
    write("runs.csv", table.replace(old, new))
    with pytest.raises(flowshop.InputError, match=cause):
        flowshop.read_runs(".")


def test_a_folder_without_runs_says_what_it_has():
    with pytest.raises(flowshop.InputError, match="These folders in it do: 'completion'"):
        flowshop.read_runs(PUBLISHED / "quality")
    with pytest.raises(flowshop.InputError, match=r"pandas\.read_csv opens its tables"):
        flowshop.read_runs(PUBLISHED / "speed")
