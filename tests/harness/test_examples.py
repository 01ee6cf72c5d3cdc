"""The configs and scripts that users copy."""

import runpy
from pathlib import Path

import pandas as pd
import pytest

import flowshop
from flowshop.studies.sweep import read_plan
from tests.oracles import optimum_of

ROOT = Path(__file__).parents[2]


def run(script):
    return runpy.run_path(ROOT / "experiments" / script, run_name="__main__")["runs"]


@pytest.mark.parametrize("config", sorted(ROOT.glob("configs/*.toml")), ids=lambda path: path.stem)
def test_a_config_is_valid_and_in_the_manual(config):
    if (
        "command" not in config.read_text()
    ):  # that one needs its program built, and runs with the cluster's tests
        assert read_plan(config).instances
    assert config.name in (ROOT / "docs" / "sweeps.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "solver", "form"),
    [("triangle-chain", "algorithm-b", "4k/(3k+1)"), ("balanced-cliques", "algorithm-c", "(3n/2)/(n+1)")],
)
def test_a_tight_family_reaches_its_closed_form(name, solver, form):
    run(name.replace("-", "_") + ".py")
    table = pd.read_csv(f"results/{name}/table.csv")
    assert table[solver].tolist() == pytest.approx(table[form].tolist())
    assert Path(f"results/{name}/ratio.pdf").read_bytes().startswith(b"%PDF")


def test_the_study_of_random_graphs_with_fewer_repeats(write):
    config = (ROOT / "configs" / "ratio-by-degree.toml").read_text()
    write("configs/ratio-by-degree.toml", config.replace("repeats = 50", "repeats = 2"))
    runpy.run_path(write("experiments/study.py", (ROOT / "experiments" / "random_graphs.py").read_text()))
    table = pd.read_csv("results/ratio-by-degree/table.csv")
    assert table.runs.tolist() == [2] * 30
    assert table.worst.between(1, 1.5).all()
    assert Path("results/ratio-by-degree/ratio.pdf").exists()


def test_the_branch_and_bound_of_the_example_is_exact():
    example = runpy.run_path(ROOT / "configs" / "own_study.py")
    for seed in range(40):
        instance = flowshop.generate("gnp", seed=seed, n=4, conflict_density=0.5, min_time=0, max_time=6)
        result = flowshop.solve(instance, example["branch"], nodes=10**6)
        assert (
            result.makespan == result.claimed_bound == optimum_of(instance) >= example["pair_load"](instance)
        )


def test_the_own_solver_is_checked_and_scored():
    runs = run("own_solver.py")
    assert set(runs.solver) == {"algorithm-b", "greedy_paths"}
    assert runs.ratio.between(1, 2).all()
    pd.testing.assert_frame_equal(flowshop.read_runs("results/own-solver-script"), runs)
