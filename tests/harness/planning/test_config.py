"""A config is multiplied out, or refused, before anything runs."""

import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest

from flowshop import InputError
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan

DATA = Path(__file__).parents[1] / "data"
CONFIG = """seed = 1
solvers = [
    "algorithm-a",
    { solver = "cpsat", label = "quick", work_limit = 1 },
]
reference = "cpsat"
time_limit = 10

[[instances]]
family = "triangle-chain"
k = [1, 2]

[[instances]]
family = "gnp"
n = [20, 40]
agreement_degree = [1, 2, 4]
repeats = 10
"""


def plan_of(config):
    return make_plan(read_config(config))


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("seed", "sead", 1, "did you mean 'seed'"),
        ("seed = 1", "seed = -1", 1, "seed = -1"),
        ("seed = 1", "version = 2", 1, "needs a newer flowshop"),
        ("solvers", "solver", 2, "did you mean 'solvers'"),
        ("algorithm-a", "algoritm-a", 3, "did you mean 'algorithm-a'"),
        ("algorithm-a", "mine.py:solve", 3, "cannot be read"),
        ("{ solver", "{ slover", 4, "did you mean 'solver'"),
        ("label", "lable", 4, "did you mean 'label'"),
        ('"quick"', '"algorithm-a"', 4, "two solvers are called 'algorithm-a'"),
        ("work_limit", "worklimit", 4, "did you mean 'work_limit'"),
        ("work_limit = 1", "threads = 0", 4, "threads must be a whole number above 0"),
        ('reference = "cpsat"', 'reference = "cp-sat"', 6, "did you mean 'cpsat'"),
        ("time_limit", "timelimit", 7, "did you mean 'time_limit'"),
        ("time_limit = 10", 'time_limit = "10s"', 7, "should be a valid number"),
        ("time_limit = 10", "time_limit = nan", 7, "time_limit = nan"),
        ("time_limit = 10", "time_limit = 1,5", 7, "not valid TOML"),
        ("time_limit = 10", "time_limit =\xa010", 7, r"in 'time_limit =\xa010'"),
        ("[[instances]]", "[[instance]]", 9, "did you mean 'instances'"),
        ("k = [1, 2]", "k = []", 11, "empty list"),
        ("k = [1, 2]", "solvers = ['quik']", 11, "did you mean 'quick'"),
        ('family = "gnp"', 'famly = "gnp"', 14, "did you mean 'family'"),
        ('"gnp"', '"gnm"', 14, "did you mean 'gnp'"),
        ("[20, 40]", "[20, 40.5]", 15, "n = 40.5"),
        ("[20, 40]", "[20, 4]", 13, "agreement_degree 4 is above n - 1"),
        ("agreement_degree", "agrement_degree", 16, "did you mean 'agreement_degree'"),
        ("repeats", "repeat", 17, "did you mean 'repeats'"),
        ("repeats = 10", "memory_limit = 10", 17, "belongs at the top"),
        ("repeats = 10", "repeats = 100_000_000", 13, "past the limit of 2,000,000 runs"),
        ('family = "triangle-chain"\nk = [1, 2]', 'files = "none/*.json"', 10, "no file matches"),
    ],
)
def test_a_fault_is_refused_with_its_line(cli, write, right, wrong, line, cause):
    result = cli("sweep", write("c.toml", CONFIG.replace(right, wrong, 1)).name, "--out", "out")
    assert result.exit_code == 2
    assert f"c.toml, line {line}: " in result.stderr
    assert cause in result.stderr
    assert not Path("out").exists()


@pytest.mark.parametrize(("option", "value"), [("--jobs", 0), ("--dask", ""), ("--dask-wait", "inf")])
def test_a_faulty_option_is_refused(cli, write, option, value):
    result = cli("sweep", write("c.toml", CONFIG), "--out", "out", option, value)
    assert result.exit_code == 2
    assert f"{option[2:].replace('-', '_')} must be" in result.stderr
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("entry", "helper", "cause"),
    [
        ('"mine.py:slove"', "", "did you mean 'solve'"),
        ('"mine.py"', "", "Choose from: solve"),
        ('{ solver = "mine.py:solve", trys = 2 }', "", "did you mean 'tries'"),
        ('"mine.py:solve"', "\n\ndef (", "helper.py, line 3"),
    ],
)
def test_a_fault_in_a_users_solver_is_found_without_running_it(cli, write, entry, helper, cause):
    write("mine.py", "import helper\nopen('ran', 'w')\ndef solve(instance, tries=1): ...")
    write("helper.py", helper)
    result = cli("sweep", write("c.toml", CONFIG.replace('"algorithm-a"', entry)).name)
    assert result.exit_code == 2
    assert "c.toml, line 3: " in result.stderr
    assert cause in result.stderr
    assert not Path("ran").exists()


def test_a_grid_of_a_billion_is_refused_before_a_point_is_made():
    # Its first point is faulty, so to have made it would give another error.
    block = {"family": "gnp", "n": range(-1, 999), "max_time": range(1000), "agreement_degree": range(1000)}
    with pytest.raises(InputError, match="past the limit of 2,000,000 runs"):
        plan_of({"solvers": ["serial"], "instances": [block]})


def test_a_dry_run_counts_and_writes_nothing(cli, write):
    result = cli("sweep", write("c.toml", CONFIG), "--dry-run", "--jobs", 1)
    assert result.exit_code == 0
    assert "124 runs, 124 of them still to do, and up to 62 reference runs" in result.stdout
    assert "0:34:06" in result.stdout  # 186 runs that are each stopped after 11 s
    assert [path.name for path in Path().iterdir()] == ["c.toml"]


def test_the_starter_is_a_valid_config_and_overwrites_nothing(cli):
    assert cli("starter", "--output", "s.toml").exit_code == 0
    assert Path("s.toml").read_text() == cli("starter").stdout
    assert len(list(plan_of("s.toml").runs())) == 120
    assert cli("starter", "--output", "s.toml").exit_code == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_config_saved_on_windows_gives_the_same_plan(encoding):
    shutil.copy(DATA / "pair-1.json", ".")
    text = (DATA / "config-v1.toml").read_text("utf-8")
    Path("c.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert plan_of("c.toml") == plan_of(DATA / "config-v1.toml")


def test_a_dict_with_ranges_and_arrays_gives_the_same_plan_as_the_file(write):
    values = tomllib.loads(CONFIG)
    values["instances"][0]["k"] = range(1, 3)
    values["instances"][1] |= {"n": np.array([20, 40]), "agreement_degree": 2.0 ** np.arange(3)}
    assert plan_of(values) == plan_of(write("c.toml", CONFIG))


def test_options_multiply_out_and_blocks_choose_their_solvers():
    plan = plan_of(DATA / "config-v1.toml")
    variants = ["kürzer(work_limit=0.5)", "kürzer(work_limit=1)"]
    assert [solver.label for solver in plan.solvers] == ["algorithm-b", *variants, "serial"]
    assert [solver.time_limit for solver in (*plan.solvers, plan.reference)] == [10, 5, 5, 10, 20]
    assert [len(plan.solvers_of(instance)) for instance in plan.instances] == [3, 3, 4, 4, 1]


def test_an_instance_in_two_blocks_is_planned_once_with_the_solvers_of_both():
    blocks = [
        {"family": "tree", "n": [4, 5], "solvers": ["serial"]},
        {"family": "tree", "n": 5, "max_time": 1, "solvers": ["patch"]},
    ]
    plan = plan_of({"solvers": ["serial", "patch"], "instances": blocks})
    assert [(instance.id, solver.label) for instance, solver, _ in plan.runs()] == [
        ("tree/n=4/0", "serial"),
        ("tree/n=5/0", "serial"),
        ("tree/n=5/0", "patch"),
    ]


def test_globs_are_relative_to_the_config_and_a_faulty_file_is_named(write):
    for name in ("b.json", "deep/a[1].json"):
        write(f"study/in/{name}", (DATA / "pair-1.json").read_text())
    config = write("study/c.toml", 'solvers = ["serial"]\n[[instances]]\nfiles = "in/**/*.json"')
    assert [instance.id for instance in plan_of(config).instances] == ["in/b.json", "in/deep/a[1].json"]
    write("study/in/c.json", '{"jobs":\n[}')
    with pytest.raises(InputError, match=r"c\.toml, line 2: .*c\.json, line 2"):
        plan_of(config)
