"""The fixed interface, as a script outside the project calls it."""

import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from flowshop.cli.main import app
from flowshop.generators.families import FAMILIES
from flowshop.solvers.registry import SOLVERS


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(app, line.split(), catch_exceptions=False)


def test_generate_solve_and_check(run, tmp_path):
    assert "optimum 13" in run("generate triangle-chain k=4 seed=3 --output chain.json").stdout
    answer = json.loads(run("solve chain.json --solver algorithm-b --json --output answer.json").stdout)
    assert [answer[key] for key in ("solver", "n", "makespan", "lower_bound", "status")] == ["algorithm-b", 12, 16, 13, "feasible"]
    assert sorted(job for path in answer["paths"] for job in path) == sorted(map(str, range(12)))
    assert answer["certificate"]["separator"] == []
    assert run("check chain.json --schedule answer.json").stdout == "feasible, makespan 16\n"

    answer["schedule"][0]["start2"] = answer["schedule"][0]["start1"]
    (tmp_path / "wrong.json").write_text(json.dumps(answer))
    failed = run("check chain.json --schedule wrong.json")
    assert failed.exit_code == 1
    assert "job '0' starts on M2, before it has finished on M1" in failed.stderr


def test_the_meaning_of_a_graph_is_the_users_choice(run, tmp_path):
    (tmp_path / "star.txt").write_text("hub a\nhub b\nhub c\n")
    assert json.loads(run("solve --agreements star.txt --json").stdout)["makespan"] == 6
    assert json.loads(run("solve --conflicts star.txt --json").stdout)["makespan"] == 6
    assert json.loads(run("solve --conflicts star.txt --json").stdout)["paths"].count(["hub"]) == 1
    refused = run("solve star.txt")
    assert refused.exit_code == 2
    assert "--conflicts" in refused.stderr


def test_a_public_graph_prints_makespan_bound_and_gap(run, data):
    printed = run(f"solve --agreements {data}/tsplib-hcp/alb5000.hcp --solver algorithm-b").stdout
    lines = dict(line.split("  ", 1) for line in printed.splitlines())
    makespan = int(lines["makespan"].removesuffix("(checked)"))
    assert 5001 == int(lines["lower bound"]) <= makespan <= 4 / 3 * 5001
    assert lines["gap"].strip() == f"{makespan / 5001 - 1:.2%}"


def test_a_users_solver_may_print_and_is_checked(run, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import flowshop\n"
        "def fine(instance):\n    print('thinking')\n    return flowshop.schedule_in_order(instance, range(instance.n))\n"
        "def cheat(instance):\n    return flowshop.Schedule([0] * instance.n, [1] * instance.n)\n"
        "def faulty(instance):\n    return 1 / 0\n"
    )
    run("generate tree n=6 --output tree.json")
    assert json.loads(run("solve tree.json --solver mine.py:fine --json").stdout)["n"] == 6
    assert run("solve tree.json --solver mine.py:cheat").exit_code == 1
    assert "ZeroDivisionError: division by zero (mine.py, line 8)" in run("solve tree.json --solver mine.py:faulty").stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve absent.json", "absent.json"),
        ("solve times.json --solver algorithm-b", "needs unit jobs"),
        ("solve times.json --time-limit 0", "above 0"),
        ("generate gnp n --output x.json", "KEY=VALUE"),
        ("generate gnp n=five conflict_density=1 --output x.json", "n = 'five'"),
        ("reproduce --claim theorem-27", "did you mean 'theorem-2.7'"),
        ("report .", "journal.jsonl"),
    ],
)
def test_bad_input_exits_2_with_the_cause(run, line, cause):
    run("generate tree n=6 min_time=2 max_time=9 --output times.json")
    refused = run(line)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert cause in refused.stderr


def test_list_names_every_solver_and_family(run):
    first_words = {line.split()[0].rstrip(":") for line in run("list").stdout.splitlines() if line}
    assert first_words >= {*SOLVERS, *FAMILIES}


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "flowshop", "solve", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "numba", "pandas", "pydantic", "matplotlib"}
