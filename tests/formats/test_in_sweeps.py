"""Files of several instances, and jobs with graphs, as the instances of a sweep."""

import shutil

import pytest

import flowshop
from flowshop import InputError, read_instance
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


@pytest.fixture
def config(samples, tmp_path):
    shutil.copytree(samples, tmp_path, dirs_exist_ok=True)
    (tmp_path / "two.g6").write_text("C~\nC?\n")

    def write(block):
        (tmp_path / "study.toml").write_text(f'solvers = ["auto"]\n[[instances]]\n{block}\n')
        return tmp_path / "study.toml"

    return write


def planned(config):
    return {instance.id: instance.read for instance in make_plan(read_config(config)).instances}


@pytest.mark.parametrize(
    ("block", "names"),
    [
        ('agreements = "two.g6"', "agreements=two.g6,graph=1 agreements=two.g6,graph=2"),
        ('agreements = "two.g6"\ngraph = 2', "agreements=two.g6,graph=2"),
        ('agreements = "paw.g6"\nformat = "graph6"', "agreements=paw.g6"),
        ('files = "shop-taillard.txt"', "shop-taillard.txt,instance=1 shop-taillard.txt,instance=2"),
        ('files = "shop-orlib.txt"\ninstance = [2, "SQUARE"]', "shop-orlib.txt,instance=square"),
        ('files = "shop-vrf.txt"\nmachines = [3, 1]\ncliques = 0.5', "shop-vrf.txt,cliques=0.5,machines=3-1"),
        (
            'files = "shop-vrf.txt"\nmachines = [[1, 2], [2, 3]]',
            "shop-vrf.txt,machines=1-2 shop-vrf.txt,machines=2-3",
        ),
    ],
)
def test_each_choice_is_an_instance_with_a_name_of_its_own(config, block, names):
    assert list(planned(config(block))) == names.split()


def test_a_table_with_its_options_and_conflicts(config, samples):
    block = 'files = "clinic.csv"\nconflicts = "clinic-conflicts.csv"\ncolumns = { p1 = "p2", p2 = "p1" }'
    (swapped,), clinic = planned(config(block)).values(), read_instance(samples / "clinic.json")
    assert (swapped.p1.tolist(), swapped.conflicts().tolist()) == (
        clinic.p2.tolist(),
        clinic.conflicts().tolist(),
    )


def test_a_benchmark_under_each_graph_is_solved_and_replayed(config, tmp_path):
    block = 'files = "shop-orlib.txt"\ninstance = "small"\nmachines = [1, 2]\nconflicts = "two.g6"'
    runs = flowshop.sweep(config(block), out=tmp_path / "out", jobs=1, report=False)
    # With all conflicts, the sum of the times; with none, Johnson's order 2, 4, 1, 3.
    assert runs["makespan"].tolist() == [32, 17]
    assert runs["machines"].tolist() == ["1-2", "1-2"]
    assert flowshop.replay(tmp_path / "out", runs["instance"][1], "auto").result.makespan == 17


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("machines = [1, 9]", "no machine 9"),
        ("machine = [1, 2]", "did you mean 'machines'"),
        ("graph = 1", "is for a graph"),
    ],
)
def test_a_wrong_choice_is_refused_with_the_configs_line(config, line, message):
    with pytest.raises(InputError, match=f"study.toml, line [24]: .*{message}"):
        planned(config(f'files = "shop-vrf.txt"\n{line}'))
