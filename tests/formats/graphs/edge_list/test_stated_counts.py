"""Counts above the edges give isolated vertices, show a cut, and are never an edge themselves."""

import pytest

from flowshop import InputError, InputNotice, read_instance
from tests.formats.advice import followed, summary

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

PATH = ("1 2 3 4 5 6", "1-2 2-3 3-4")
COUNTS = [
    "6 3",
    "6\n3",
    "6 6 3",
    "% sym unweighted\n% 3 6 6",
    "% asym positive\n% 3 6 6",
    "% 3 6 6",
    "% 6 6 3",
    "# Nodes: 6 Edges: 3",
    "# Nodes: 6, Arcs: 3, Weighted: 1",
    "# vertices: 6\n# a remark\n# number of edges: 3",
    "# 6 vertices and 3 edges",
    "% n=6 m=3",
    "# |V| = 6, |E| = 3",
]
EDGES = [
    "1 2\n2 3\n3 4\n",
    "1 2 3\n2 3 4\n3 4 1\n",
    "1\t2\t1\n2\t3\t1\n3\t4\t-1\n",
    "1 2 .5\n2 3 1\n3 4 2e3\n",
]


@pytest.mark.parametrize("counts", COUNTS)
@pytest.mark.parametrize("edges", EDGES)
def test_isolated_vertices_stay_and_a_cut_is_refused(saved, counts, edges):
    if "\t" in edges and counts[-1] != "6" and counts.split("\n")[-1][0] not in "#%":
        counts = counts.replace(" ", "\t")
    assert summary(read_instance(agreements=saved(f"{counts}\n{edges}"))) == PATH
    for kept in range(3):
        path = saved("\n".join([counts, *edges.split("\n")[:kept], ""]))
        with pytest.raises(InputError, match="cut short") as refusal:
            read_instance(agreements=path)
        assert not list(followed(str(refusal.value), agreements=path))


@pytest.mark.parametrize(
    ("text", "ids", "edges"),
    [
        ("% sym positive\n% 2 4 4\n1 2 1 1082008561\n2 3 0 1082008562\n", "1 2 3 4", "1-2 2-3"),
        ("% asym positive\n1\t2 1 1082008561\n2\t3 1 1082008562\n", "1 2 3", "1-2 2-3"),
        ("% asym unweighted\n% 2 1 2\n1 2\n1 3\n", "1 2 3", "1-2 1-3"),
        ("% sym unweighted\n% 0 2 2\n", "1 2", ""),
        ("# Nodes: 3 Edges: 2\n10 20\n20 35\n", "10 20 35", "10-20 20-35"),
        ("# Nodes: 4 Edges: 2\nsource,target\n0,1\n1,2\n", "0 1 2 3", "0-1 1-2"),
        ("# 4 nodes, 1 edges\n4 1\n0 1\n", "0 1 2 3", "0-1"),
        ("# nodes: 4\n0 1\n", "0 1 2 3", "0-1"),
        ("# 3 nodes were removed\n0 1\n", "0 1", "0-1"),
        ("4\n0 1\n1 2\n", "0 1 2 3", "0-1 1-2"),
        ("2\n5 6\n6 7\n", "5 6 7", "5-6 6-7"),
        ("4 2 1\n0 1\n1 2\n", "0 1 2 3", "0-1 1-2"),
        ("2 4 4\n1 2\n2 3\n", "1 2 3 4", "1-2 2-3"),
        ("4 2\n1 2\n2 1\n2 3\n3 2\n", "1 2 3 4", "1-2 2-3"),
        ("3 1 {}\n1 2 {}\n", "1 2 3", "1-2 1-3"),
        ("1 1 5\n1 2 5\n2 3 5\n", "1 2 3", "1-2 2-3"),
    ],
)
def test_other_statements(saved, text, ids, edges):
    assert summary(read_instance(agreements=saved(text))) == (ids, edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# Nodes: 4 Edges: 2\n1 2\n2 30\n", "4 vertices and the edges name 3"),
        ("# Nodes: 2 Edges: 2\n1 2\n2 3\n", "2 vertices and the edges name 3"),
        ("4 1\na b\n", "4 vertices and the edges name 2"),
        ("6 2\n1 2 1\n2 3 1\n3 4 1\n", "2 edges and 3 follow"),
        ("3 5 2\n1 4\n2 5\n", "looks like a header"),
        ("3\n0 1\n1 0\n0 1\n", "the vertices or the edges"),
        ("1 -- 2\n2 -- 3\n", "is no vertex"),
        ("// 4 2\n1 2\n", "looks like a comment"),
        ("[(0, 1), (0, 2)]\n", "as Python prints it"),
        ("% bip unweighted\n% 1 2 3\n1 1\n", "bipartite"),
        ("% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", "added and removed"),
    ],
)
def test_no_option_is_offered_against_the_counts(saved, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read_instance(agreements=saved(text))
    assert " --format" not in str(refusal.value)


def test_a_table_of_jobs_names_the_isolated_vertices(saved, tmp_path):
    (tmp_path / "jobs").write_text("job\n1\n2\n30\n70\n")
    for counts in ("4 2", "# Nodes: 4 Edges: 2"):
        instance = read_instance(tmp_path / "jobs", agreements=saved(f"{counts}\n1 2\n2 30\n"))
        assert summary(instance) == ("1 2 30 70", "1-2 2-30")


def test_titles_make_an_edge_of_a_first_line_that_looks_like_a_header(saved):
    with pytest.raises(InputError, match="put the titles 'source target'"):
        read_instance(agreements=saved("5 4\n0 1\n"))
    assert summary(read_instance(agreements=saved("source target\n5 4\n0 1\n"))) == ("0 1 4 5", "0-1 4-5")


def test_an_option_does_not_make_an_edge_of_a_sure_header(saved):
    with pytest.raises(InputError, match=r"is no edge.*edgelist-header gives 6 jobs and 2 edges"):
        read_instance(agreements=saved("6 2\n1 2 1\n2 3 1\n"), format="edgelist")


def test_an_option_overrules_a_comment_with_a_notice(saved):
    with pytest.warns(InputNotice, match="ignored a comment.*cut short"):
        instance = read_instance(agreements=saved("# Nodes: 9 Edges: 9\n1 2\n"), format="edgelist")
    assert instance.n == 2


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("2 3\n1 2\n1 3\n", "swap its two numbers"),
        ("# 5 3\n1 2\n2 3\n3 4\n", "remove the #"),
        ("3 2\n5 1\n7 4\n7 7\n", "jobs and machines"),
        ("3 2 1\n1 2 7\n1 3 7\n", "edgelist-header"),
    ],
)
def test_an_edge_that_fits_as_rarer_counts_has_a_notice(saved, text, notice):
    with pytest.warns(InputNotice, match=notice):
        assert read_instance(agreements=saved(text)).listed_count == 3
