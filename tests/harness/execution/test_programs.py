"""Programs under a supervisor: in sweeps, in `solve` and in `hunt`."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import flowshop
from tests.harness.support import marked, noticed, records, sweep, wait_for

# Two of three unit jobs conflict. The order 0 1 2 takes 5, and 0 2 1 takes 4, which is optimal.
THREE = '{"jobs": [{"id": 0}, {"id": 1}, {"id": 2}], "conflicts": [[0, 1]]}'
CONFIG = {"instances": [{"files": "three.json"}], "time_limit": 60}
DAEMON = "import os, time; os.fork() and os._exit(0); os.setsid(); time.sleep(600)"
HOG = "import time; held = b'x' * 300_000_000; time.sleep(600)"


@pytest.fixture(autouse=True)
def scratch(write, tmp_path, monkeypatch):
    write("three.json", THREE)
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def shell(label, script, **table):
    return {"command": ["sh", "-c", script, sys.executable], "label": label} | table


def test_each_end_of_a_program_is_a_row_and_leaves_nothing(scratch):
    solvers = [
        shell("tuned", "echo order 0 2 1; echo bound 3; echo metric depth {depth}", depth=[1, 2]),
        shell("killed", "printf 'order 0 1 2\\norder 0 2 1'; sleep 600", time_limit=0.1),
        shell("endless", "yes order 0 1 2", time_limit=0.1),
        shell("silent", "sleep 600", time_limit=0.1),
        shell("garbage", "echo order of magnitude"),
        shell("crash", "echo order 0 2 1; echo no luck >&2; kill 0"),
        shell("litters", f'sleep 600 & "$0" -S -c "{DAEMON}"; echo order 0 2 1'),
        shell("false", "echo order 0 1 2; echo bound 5"),
        shell("hog", f'"$0" -S -c "{HOG}"', memory_limit=100),
    ]
    table, notices = noticed(CONFIG | {"solvers": solvers}, "out")
    runs = table.set_index("solver")
    assert runs.status.to_dict() == {
        "tuned(depth=1)": "optimal",
        "tuned(depth=2)": "optimal",
        "killed": "feasible",
        "endless": "feasible",
        "silent": "timeout",
        "garbage": "invalid",
        "crash": "crashed",
        "litters": "optimal",
        "false": "error",
        "hog": "memory",
    }
    assert runs[["depth", "metric_depth", "claimed_bound"]][:2].to_numpy().tolist() == [[1, 1, 3], [2, 2, 3]]
    assert runs.makespan["killed"] == 5
    assert runs.message["killed"].endswith("0.1 s; the unfinished line 2, 'order 0 2 1', was dropped")
    assert runs.message["crash"].endswith("it last printed: no luck")
    assert runs.seconds["silent"] > 0.1
    assert "false" in notices
    assert not marked()
    assert not list(scratch.iterdir())


def test_only_a_recompiled_program_runs_again_and_none_may_change_meanwhile(write):
    for name in ("stays", "changes"):
        write(name, f"#!/bin/sh\necho {name} >> log; echo order 0 1 2\n").chmod(0o755)
    config = CONFIG | {"solvers": [{"command": ["./stays"]}, {"command": ["./changes"]}]}
    assert sweep(config, "out").makespan.tolist() == [5, 5]
    write("changes", "#!/bin/sh\necho changes >> log; echo order 0 2 1\n")
    config["solvers"].append(shell("compiles", "echo >> tool.cfg; echo order 0 2 1", depends="tool.cfg"))
    write("tool.cfg", "")
    with pytest.raises(
        flowshop.InputError, match=r"tool\.cfg on .* is not the file that the sweep began with"
    ):
        noticed(config, "out")
    assert Path("log").read_text().split() == ["stays", "changes", "changes"]
    assert [run["makespan"] for run in records(Path("out"))] == [5, 5, 4]


def test_solve_gives_a_programs_claim_and_metrics(cli):
    command = r"printf 'order 0 1 2\nbound 3\nmetric seed %s\nmetric depth %s\n' {seed} {depth}"
    done = cli("solve", "three.json", "--command", command, "--seed=7", "--option=depth=2", "--output=a.json")
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert {"lower bound 4", "claimed bound 3 (not checked)", "metric seed 7"} <= set(lines)
    written = json.loads(Path("a.json").read_text())
    assert (written["claimed_bound"], written["metrics"]) == (3, {"seed": 7, "depth": 2})
    assert cli("check", "three.json", "--schedule", "a.json").stdout == "feasible, makespan 5\n"


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["solve", "three.json", "--command", r"printf 'order 0 1 2\nbound 6'"], 1, "bound 6, above its own"),
        (["solve", "three.json", "--command", "./absent"], 2, "does not exist"),
        (
            ["solve", "three.json", "--command", "true", "--solver", "serial"],
            2,
            "either --solver or --command",
        ),
        (["hunt", "--size", "3"], 2, "either --solver or --command"),
        (["hunt", "--size", "3", "--command", "./absent"], 2, "does not exist"),
    ],
)
def test_a_fault_is_one_line_and_an_exit_status(cli, words, status, message):
    done = cli(*words)
    assert (done.exit_code, done.stderr.count("\n")) == (status, 1)
    assert message in done.stderr


def test_a_killed_solve_leaves_nothing(scratch):
    command = "sh -c 'sleep 600 & touch began; wait'"
    with subprocess.Popen(
        [sys.executable, "-m", "flowshop", "solve", "three.json", "--command", command]
    ) as solve:
        wait_for(Path("began").exists)
        assert list(scratch.iterdir())
        solve.kill()
    wait_for(lambda: not marked())
    assert not list(scratch.iterdir())


def test_a_hunt_refutes_a_claim_that_only_the_reference_can(cli):
    # It claims that its own order is optimal, which is false as soon as it takes 5 where 4 would do.
    script = 'read n m; echo order 0 1 2; [ $m = 1 ] && grep -qx "0 1" && echo bound 5; true'
    done = cli("hunt", "--command", f"sh -c '{script}'", "--size", 3, "--jobs", 1)
    assert done.exit_code == 1
    assert "claims the lower bound 5, above auto's checked schedule of 4" in done.stderr
    assert flowshop.read_instance("results/hunt/sh-3/failure.json").conflicts().tolist() == [[0, 1]]
