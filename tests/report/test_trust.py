"""What a report says of trusted claims, false bounds, stopped runs and a config's bounds."""

import html
import re
import shlex
import shutil
from contextlib import chdir

import pandas as pd
import pytest
from typer.testing import CliRunner

import flowshop
from flowshop.cli.main import app
from flowshop.report import plot_profile, plot_ratio
from flowshop.report.tables.bounds import bounds_tables
from tests.report.samples import words_of

NOTE = (
    "Not proved: the optimum of 1 instance and the lower bound of 1 more rest on the trusted claims of "
    "B&B(step=2), hubs."
)


@pytest.fixture(scope="module")
def reported(claims_study, tmp_path_factory):
    """The folder, its page, and what `flowshop report` printed."""
    folder = shutil.copytree(claims_study, tmp_path_factory.mktemp("reported") / "out")
    shutil.rmtree(folder / "counterexamples")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("flowshop.report.build.MAX_AUTOMATIC", 1)  # each figure takes time
        done = CliRunner().invoke(app, ["report", str(folder)], catch_exceptions=False)
    return folder, html.unescape((folder / "report.html").read_text("utf-8")), done.stderr


def test_all_that_rests_on_a_trusted_claim_says_so_and_nothing_else_does(reported):
    folder, page, printed = reported
    assert NOTE in printed
    assert "<td>agreements=hub.txt<td>optimum" in page and "<td>agreements=large.txt<td>lower bound" in page
    assert re.findall(r"number\">([\d.]+)", page.partition("trusted-claims")[2])[:6] == [
        *("12.0", "11", "12.0", "19.0", "17", "20.0")
    ]
    assert [NOTE in caption for caption in re.findall('alt="(.*)"', page)] == [False, True]
    noted = {path.name for path in (folder / "tables").iterdir() if "Not proved" in path.read_text("utf-8")}
    assert noted == {"summary.md", "summary.tex", "summary-common.md", "summary-common.tex", "macros.tex"}

    runs = flowshop.read_runs(folder)
    assert "Not proved" in words_of(plot_ratio(runs, "n").figure)
    assert "Not proved" not in words_of(plot_profile(runs).figure)


def test_false_bounds_lead_the_page_and_its_commands_work(reported, cli):
    folder, page, printed = reported
    assert "boasts on clinic.csv claims the lower bound 12.1" in printed and "serial time on" in printed
    assert page.index("False lower bounds") < page.index("Distinct instances")
    assert str(folder.parents[1]) not in page
    commands = re.findall(r"<code>flowshop (.*?)</code>", page)
    assert sum(command.startswith("check") for command in commands) == 2
    with chdir(folder):
        assert [cli(*shlex.split(command)).exit_code for command in commands] == [0] * len(commands)
        assert cli("replay", ".", "clinic.csv", "--solver", "boasts", "--gantt", "a.png").exit_code == 0


def test_the_rest_is_remarked_on(reported):
    _, page, printed = reported
    assert "Runs that were stopped, and count with their last checked schedule: endless (3)." in printed
    assert "<p>Runs that were stopped" in page
    assert "no run has a value of metric_knots" in page
    assert "<td>the bound broken<td>error" in page


def test_bounds_are_compared_on_the_same_instances(reported):
    """On the two hubs, whose best makespans are 12 and 20. The clinic has no two-matching bound."""
    table = pd.read_csv(reported[0] / "tables/bounds.csv").set_index("bound")
    assert table.kind.fillna("").tolist() == ["proved", "proved", "claimed", "trusted", "false", ""]
    assert table.instances.tolist() == [2, 2, 2, 2, 0, 0]
    gaps = [(1 / 12 + 3 / 20) / 2] * 2 + [(2 / 12 + 4 / 20) / 2, (1 + 1 / 20) / 2]
    assert table.mean_gap[:4].tolist() == pytest.approx(gaps)
    assert table.share_best[:4].tolist() == [0.5, 0.5, 0, 0.5]
    assert table["false"].tolist() == [0, 0, 0, 0, 3, 0] and table.failures.tolist() == [0] * 5 + [3]


def test_bounds_without_a_common_instance_or_without_any_run():
    runs = pd.DataFrame({"content": ["x", "y"], "best_known": [0, 10]})
    rows = [("a", "x", 0), ("a", "x", 0), ("b", "y", 9)]
    bounds = pd.DataFrame(rows, columns=["bound", "content", "value"]).assign(status="proved", seconds=1.0)
    (table,) = bounds_tables(bounds, runs, ["a", "b"])
    assert table.cells[["Instances", "Mean gap", "Tight"]].values.tolist() == [
        ["1", "0.00%", "100.0%"],
        ["1", "10.00%", "0.0%"],
    ]
    assert "cannot be compared" in table.warning and set(table.cells["Best"]) == {"\N{EN DASH}"}
    for some_runs in (runs, runs[:0]):
        assert bounds_tables(bounds[:0], some_runs, ["a"])[0].data.instances.tolist() == [0]
