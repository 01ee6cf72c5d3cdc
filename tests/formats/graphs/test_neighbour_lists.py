import networkx as nx
import pytest

from flowshop import InputError, read_instance
from tests.formats.advice import followed, summary

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

NETWORKX = "#script.py\n# GMT Mon Mar  2 10:00:00 2026\n# \n"
STAR = ("1 2 3 4", "1-2 1-3")


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n2\n3\n4\n",
        "1 2 3\n2 1\n3 1\n4\n",
        "1,2,3\n2,1\n3,1\n4\n",
        "1: 2 3\n2: 1\n3: 1\n4:\n",
        "1: [2, 3]\n4: []\n",
        "4 2\n1 2 3\n2 1\n3 1\n4\n",
        "4\n1 2 3\n2 1\n3 1\n4\n",
        "# Nodes: 4 Edges: 2\n1 2 3\n2 1\n3 1\n4\n",
        NETWORKX + "2 1\n3 1\n1\n4\n",
        NETWORKX + "1 2\n2 {}\n3 {'weight': 2}\n2 0\n3 0\n4 0\n",
        "4 100\n1 40 2 3\n2 35\n3 60\n4 20\n",
        "4 4\n1 4 2 3\n2 3\n3 4\n4 2\n",
    ],
)
def test_layouts(saved, text):
    assert summary(read_instance(agreements=saved(text))) == STAR


def test_bin_packing_without_conflicts_is_no_edge_list(saved):
    text = "12 1000\n" + "".join(f"{item} {250 + 7 * item}\n" for item in range(1, 13))
    instance = read_instance(conflicts=saved(text))
    assert (instance.n, instance.listed_count) == (12, 0)


def test_an_edge_list_below_the_comments_of_an_early_networkx(saved):
    assert summary(read_instance(agreements=saved(NETWORKX + "1 2\n1 3\n"))) == ("1 2 3", "1-2 1-3")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4 100\n1 40 2 3\n2 35\n3 60\n", "line 1: .*4 bin-packing items.*cut short"),
        ("4 2\n1 3 4\n2\n3 1\n", "line 1: .*4 vertex lines.*cut short"),
        ("4 3\n1 2 3\n2 1\n3 1\n4\n", "line 1: .*3 edges"),
        ("# Nodes: 5 Edges: 2\n1 2 3\n2 1\n3 1\n4\n", "line 1: .*5 vertices"),
        ("1: 2\n2: 1\n\n1: 2\n2: 1\n", "line 4: '1' begins a second line"),
        ("5 3\n1 2 3\n3 4\n", "line"),
        ("0 2 1 2\n1 1 3\n2 0\n3 0\n", "line 1"),  # each vertex has its degree before its neighbours
    ],
)
def test_faults_get_no_advice(saved, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read_instance(agreements=saved(text))
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist])
def test_a_file_of_networkx_is_refused_wherever_it_is_cut(saved, tmp_path, write):
    write(nx.petersen_graph(), tmp_path / "whole")
    lines = (tmp_path / "whole").read_text().splitlines(keepends=True)
    for kept in range(4, len(lines)):
        with pytest.raises(InputError, match="cut short"):
            read_instance(agreements=saved("".join(lines[:kept])))


def test_weights_or_neighbours_are_both_offered(saved):
    path = saved("1 2 3\n2 3 4\n3 4 1\n4 1 2\n5 1 2\n")
    with pytest.raises(InputError, match="weights or vertices") as refusal:
        read_instance(agreements=path)
    assert [instance.listed_count for instance in followed(str(refusal.value), agreements=path)] == [5, 8]
