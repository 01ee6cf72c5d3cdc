"""A report as a whole, from a real sweep's journal."""

import csv
import json
import subprocess
import sys

import pandas as pd
import pytest
from pytest import approx

import flowshop
from flowshop.report import FigureSpec, write_report
from flowshop.report.automatic import automatic_requests
from flowshop.report.requests import file_name_of
from tests.report.samples import AWKWARD, grid


def files_of(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_another_process_rebuilds_the_same_bytes_from_the_journal_alone(study, tmp_path):
    (tmp_path / "journal.jsonl").write_bytes((study / "journal.jsonl").read_bytes())
    subprocess.run([sys.executable, "-m", "flowshop", "report", tmp_path], check=True)
    first, second = files_of(study), files_of(tmp_path)
    assert [name for name in first | second if first.get(name) != second.get(name)] == []
    assert {f"figures/wide.{kind}" for kind in ("pdf", "svg", "png", "csv")} < set(first)


def test_the_files_hold_the_triangle_chains_closed_form(study):
    ratios = [4 * k / (3 * k + 1) for k in (1, 2, 4)]
    drawn = pd.read_csv(study / "figures/triangle-chain-tightness.csv").set_index("solver")
    assert drawn.worst["algorithm-b"].tolist() == approx(ratios)
    summary = pd.read_csv(study / "tables/summary.csv").set_index("solver")
    # The two draws of a single triangle are one instance.
    assert summary.mean_ratio["algorithm-b"] == approx((ratios[0] + 2 * ratios[1] + 2 * ratios[2]) / 5)
    assert summary.worst_ratio["Müller"] == approx(24 / 13)
    assert summary.failures.tolist() == [0, 0, 2, 0]


def test_a_bound_is_drawn_for_our_code_under_any_label_and_for_no_other(study):
    bounds = pd.read_csv(study / "figures/wide.csv").groupby("solver").guarantee.max().dropna()
    assert bounds.to_dict() == approx({"algorithm-b": 4 / 3, "Müller": 2})


def test_no_cell_of_a_csv_is_a_formula(study):
    for path in study.rglob("*.csv"):
        assert path.read_bytes().startswith(b"\xef\xbb\xbf"), "Excel needs the mark to read Müller"
        cells = {cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row}
        assert {AWKWARD[0], "'=1+1", "Müller"} <= cells
        assert [cell for cell in cells if cell.startswith(("=", "+", "@"))] == []


def test_labels_stay_text_in_markdown_and_in_the_terminal(cli, study, tmp_path):
    assert r"| a\_b \& 50% \<b\>\$x |" in (study / "tables/summary.md").read_text("utf-8")
    (tmp_path / "journal.jsonl").write_bytes((study / "journal.jsonl").read_bytes())
    command = ["sweep", str(study.parent / "sweep.toml"), f"--out={tmp_path}", "--no-report"]
    lines = cli(*command).stdout.splitlines()
    assert [line.split("  ")[0] for line in lines[2:5]] == AWKWARD
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize("finished", [0, 1])
def test_a_partial_sweep_says_so_everywhere(cli, study, tmp_path, finished):
    lines = (study / "journal.jsonl").read_text().splitlines(keepends=True)
    first_run = [json.loads(line)["type"] for line in lines].index("run")
    (tmp_path / "journal.jsonl").write_text("".join(lines[: first_run + finished]) + '{"type":"run","inst')
    done = cli("report", tmp_path)
    assert (done.exit_code, f"partial: {24 - finished} runs are missing" in done.stderr) == (0, True)
    names = ["report.html", "tables/summary.md", "tables/summary.tex", "tables/macros.tex"]
    for name in names + ["figures/distribution.svg"] * finished:
        assert f"Partial sweep: {24 - finished} of its runs" in (tmp_path / name).read_text("utf-8"), name


def test_a_figure_of_ones_own_gets_its_csv_and_only_our_stale_files_go(tmp_path):
    config = {"solvers": ["serial"], "instances": [{"family": "tree", "n": 3}]}
    flowshop.sweep(config, tmp_path, jobs=1, progress=False)
    (tmp_path / "figures/mine.png").write_text("kept")
    assert (tmp_path / "figures/distribution.pdf").exists()
    write_report(tmp_path, figures=[FigureSpec("line", "A line.", lambda ax: ax.plot([1, 2], [3, 5]))])
    assert {path.stem for path in (tmp_path / "figures").iterdir()} == {"line", "mine"}
    assert pd.read_csv(tmp_path / "figures/line.csv").y.tolist() == [3, 5]


def test_figures_follow_what_was_varied():
    def names(*arguments):
        return [file_name_of(request) for request in automatic_requests(grid(*arguments))]

    assert names(["patch"], 1, 1) == ["distribution"]
    assert names(["patch"], 1, 2) == ["distribution", "gnp-ratio-by-degree"]
    assert names(["patch", "cpsat"], 3, 2) == [
        *("distribution", "profile", "cactus", "gnp-ratio-by-n", "gnp-ratio-by-degree"),
        *("gnp-time-by-n", "gnp-ratio-by-n-and-degree"),
    ]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ('x = "kk"', "unknown x 'kk'; did you mean 'k'?"),
        ('facet = "colour"\nx = "k"', "unknown facet 'colour'"),
        ('size = "huge"\nx = "k"', "size"),
        ('name = "../up"\nx = "k"', "name"),
        ('x = "k"\nkind = "cactus"', "a cactus takes no x"),
        ('bounds = false\nkind = "cactus"', "a cactus takes no bounds"),
    ],
)
def test_a_wrong_figure_is_refused_before_anything_runs(cli, tmp_path, lines, cause):
    text = f'solvers = ["serial"]\n[[instances]]\nfamily = "triangle-chain"\nk = 1\n[[figures]]\n{lines}\n'
    (tmp_path / "bad.toml").write_text(text)
    done = cli("sweep", tmp_path / "bad.toml", f"--out={tmp_path / 'out'}")
    assert done.exit_code == 2
    assert cause in done.stderr.partition("bad.toml, line 6: ")[2]
    assert not (tmp_path / "out").exists()


def test_a_folder_without_a_journal_is_bad_input(cli, tmp_path):
    done = cli("report", tmp_path)
    assert (done.exit_code, "journal.jsonl: cannot be read" in done.stderr) == (2, True)
