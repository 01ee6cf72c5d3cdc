"""Whatever a solver does, it gets the right row, and the other rows complete."""

import os
from pathlib import Path

import numba
import pandas as pd
import pytest

import flowshop
from flowshop.harness.capacity import usable_cores
from flowshop.harness.execution.local import affordable_jobs
from tests.harness.support import ONE_BY_ONE, marked, records, start, sweep, wait_for

# Each misbehaves on the instance of 4 jobs alone: what it does, its status, and a part of its message.
FAULTS = {
    "hangs": (
        "signal.signal(signal.SIGTERM, signal.SIG_IGN); sum(range(10**18))",
        "timeout",
        "limit of 0.5 s",
    ),
    "segfaults": ("print('last words'); ctypes.string_at(0)", "crashed", "fault.*printed: last words"),
    "quits": ("os._exit(3)", "crashed", "exited with status 3"),
    "exits": ("sys.exit(0)", "error", "SystemExit"),
    "raises": ("1 / 0", "error", r"ZeroDivisionError: division by zero \(faults.py, line \d+\)"),
    "reads": ("input()", "error", "EOFError"),
    "eats": ("kept = [b'x' * 10**7 for _ in range(100)]; time.sleep(60)", "memory", "limit of 100 MB"),
    "eats_in_a_child": (
        "python('import time; x = b\"x\" * 10**8 * 3; time.sleep(60)').wait()",
        "memory",
        "100 MB",
    ),
    "asks_too_much": ("bytearray(10**18)", "memory", "out of memory"),
    "prints": (
        "print('chatter\\n' * 10**5); os.write(1, b'\\xff' * 10**6); os.write(2, b'chatter')",
        "feasible",
        "",
    ),
    "overlaps": ("return flowshop.Schedule([0] * 4, [1] * 4)", "invalid", "M1|machine"),
    "ignores_conflicts": ("return flowshop.Schedule(range(4), range(1, 5))", "invalid", "conflict"),
    "alters_the_instance": (
        "vars(instance)['p1'] = 0 * instance.p1; return flowshop.Schedule(range(4), range(4))",
        "invalid",
        "before",
    ),
    "returns_nothing": ("return None", "invalid", "returned NoneType"),
    "leaves_a_daemon": ("python('import time; time.sleep(600)', start_new_session=True)", "feasible", ""),
}
PRELUDE = """import ctypes, os, signal, subprocess, sys, time, flowshop
def python(code, **how):
    return subprocess.Popen([sys.executable, "-c", code], **how)
"""
STARS = 'family = "balanced-cliques"\nsplit = 0.25\n'


def solver_text(name, body):
    return f"def {name}(instance):\n    if instance.n == 4:\n        {body}\n    return {ONE_BY_ONE}\n"


def test_each_fault_gets_its_row_and_spares_the_others(write):
    write("faults.py", PRELUDE + "".join(solver_text(name, body) for name, (body, _, _) in FAULTS.items()))
    limits = {"hangs": ", time_limit = 0.5"}
    solvers = ", ".join(f'{{ solver = "faults.py:{f}", label = "{f}"{limits.get(f, "")} }}' for f in FAULTS)
    write(
        "c.toml",
        f'solvers = [{solvers}, "serial", "johnson"]\ntime_limit = 30\nmemory_limit = 100\n'
        f"[[instances]]\n{STARS}n = [4, 8]",
    )
    process = start("c.toml", "--out", "out")
    printed, warned = process.communicate()
    assert marked() == []
    assert process.returncode == 1, warned  # a schedule failed its check
    assert "chatter" not in printed + warned
    assert "Traceback" not in warned

    runs = pd.read_csv("out/runs.csv").fillna({"message": ""}).set_index(["n", "solver"]).sort_index()
    assert runs.status[4].to_dict() == {name: fault[1] for name, fault in FAULTS.items()} | {
        "serial": "feasible",
        "johnson": "unsupported",
    }
    for name, (_, status, message) in FAULTS.items():
        assert runs.message[4].str.contains(message)[name], runs.message[4][name]
        assert pd.isna(runs.ratio[4][name]) == (status != "feasible")
    assert runs.makespan[8].drop("johnson").tolist() == [16] * (len(FAULTS) + 1)
    assert runs.seconds[4]["hangs"] >= 1.5


def test_no_process_outlives_a_sweep_that_is_killed(write):
    daemon = 'python(\'import time; open("began", "w"); time.sleep(600)\', start_new_session=True)'
    write("mine.py", PRELUDE + solver_text("solve", f"{daemon}; sum(range(10**18))"))
    write("c.toml", f'solvers = ["mine.py:solve"]\ntime_limit = 600\n[[instances]]\n{STARS}n = 4')
    process = start("c.toml")
    wait_for(Path("began").exists)
    assert len(marked()) >= 3
    process.kill()
    process.communicate()
    wait_for(lambda: not marked(), 20)


def test_failures_stay_until_a_retry_and_one_kill_from_outside_is_forgiven(write, tmp_path):
    shot = "if not os.path.exists('shot'): open('shot', 'w'); os.kill(os.getpid(), 9)"
    write("mine.py", PRELUDE + solver_text("needy", "open('licence')") + solver_text("unlucky", shot))
    config = {
        "solvers": ["mine.py:needy", "mine.py:unlucky", "johnson"],
        "instances": [{"family": "tree", "n": 4}],
    }
    assert sweep(config, "out").status.tolist() == ["error", "feasible", "unsupported"]
    write("licence", "")
    assert sweep(config, "out").status.tolist() == ["error", "feasible", "unsupported"]
    assert sweep(config, "out", retry=True).status.tolist() == ["feasible", "feasible", "unsupported"]
    assert len(records(tmp_path / "out")) == 4


def test_a_child_is_reused_and_its_clock_stands_still_while_a_kernel_compiles():
    def slow_to_compile(instance):
        import time

        def tick():
            raise NotImplementedError

        numba.extending.overload(tick)(lambda: time.sleep(1.5) or (lambda: 2))
        step = numba.njit(lambda: tick())() if instance.n == 3 else 2
        starts = [os.getpid() + step * job for job in range(instance.n)]
        return flowshop.Schedule(starts, [start + 1 for start in starts])

    config = {"solvers": [slow_to_compile], "time_limit": 0.4, "instances": [{"family": "tree", "n": [2, 3]}]}
    runs = flowshop.sweep(config, "out", jobs=1, report=False)
    assert runs.status.tolist() == ["feasible", "feasible"]
    assert runs.seconds[1] < 1.5
    first, second = runs.makespan - 2 * runs.n
    assert first == second != os.getpid()
    assert marked() == []


def test_jobs_times_threads_stay_within_the_cores():
    cores = usable_cores()
    assert (affordable_jobs(None, 1), affordable_jobs(None, cores)) == (cores, 1)
    with pytest.warns(flowshop.InputNotice, match="running 1 at a time"):
        assert affordable_jobs(2, cores) == 1


@pytest.mark.skipif(usable_cores() < 2, reason="needs two cores")
def test_a_run_that_takes_every_core_runs_alone(write):
    write(
        "mine.py",
        PRELUDE
        + f"""def solve(instance, threads):
    began = time.time(); time.sleep(0.2)
    with open("spans", "a") as file: print(threads, began, time.time(), file=file)
    return {ONE_BY_ONE}""",
    )
    solvers = [{"solver": "mine.py:solve", "threads": [1, usable_cores()]}]
    sweep({"solvers": solvers, "instances": [{"family": "tree", "n": 3, "repeats": 5}]}, "out", jobs=2)
    spans = [tuple(map(float, line.split())) for line in Path("spans").read_text().splitlines()]
    assert len(spans) == 10
    for threads, began, ended in spans:
        assert threads == 1 or sum(began < other[2] and other[1] < ended for other in spans) == 1
