"""An edit reruns what it affects, and nothing else."""

import shutil
from pathlib import Path

import flowshop
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan
from tests.harness.support import ONE_BY_ONE, key_of, records, start


def test_the_key_covers_options_and_limits_but_not_the_label():
    changes = [{}, {"work_limit": 1}, {"work_limit": 2}, {"time_limit": 3}, {"memory_limit": 99}, {"seed": 1}]
    keys = [key_of({"solver": "cpsat"} | change) for change in changes]
    assert len(set(keys)) == len(changes)
    assert key_of({"solver": "cpsat", "label": "exact"}) == keys[0] != key_of("auto")
    assert key_of("cpsat", time_limit=3.0) == keys[3]


def test_the_key_of_an_instance_file_covers_its_content(write):
    def key(text):
        write("i.json", text)
        config = {"solvers": ["serial"], "instances": [{"files": "i.json"}]}
        return make_plan(read_config(config)).instances[0].key

    assert key('{"jobs": [{"id": "a", "p1": 2}], "conflicts": []}') == key(
        '{"conflicts": [],\n"jobs": [{"p1": 2, "id": "a"}]}'
    )
    assert key('{"jobs": [{"id": "a", "p1": 2}], "conflicts": []}') != key(
        '{"jobs": [{"id": "a", "p1": 3}], "conflicts": []}'
    )


def test_a_sweep_stops_when_the_package_is_edited_under_it(write, tmp_path):
    # In this folder, `python -m flowshop` is the copy.
    shutil.copytree(Path(flowshop.__file__).parent, "flowshop", ignore=shutil.ignore_patterns("__pycache__"))
    edit = "open('flowshop/solvers/approximation/algorithm_c.py', 'a').write('#')"
    write("mine.py", f"import flowshop\ndef solve(instance):\n    {edit}\n    return {ONE_BY_ONE}")
    write("c.toml", 'solvers = ["mine.py:solve", "algorithm-c"]\n[[instances]]\nfamily = "tree"\nn = 2')
    process = start("c.toml", "--out", "out", "--jobs", 1, env={"NUMBA_DISABLE_JIT": "1"})
    assert "algorithm_c.py changed while the sweep ran" in process.communicate()[1]
    assert process.returncode == 2
    assert len(records(tmp_path / "out")) == 1
