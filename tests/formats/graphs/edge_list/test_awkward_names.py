"""Names that hold a comment's mark or a delimiter."""

import warnings

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowshop import InputError, InputNotice, read_instance
from tests.formats.advice import followed, summary

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


@pytest.mark.parametrize(
    ("text", "ids", "edges"),
    [
        ("A #4\n#4 B\n", "A #4 B", "A-#4 #4-B"),
        ("A,%4\n%5,B\n", "A %4 %5 B", "A-%4 %5-B"),
        ("#1 #2\n#2 #3\n", "#1 #2 #3", "#1-#2 #2-#3"),
        ("#1,#2\n#2,#3\n", "#1 #2 #3", "#1-#2 #2-#3"),
        ("source,target\n#4,A\nA,B\n", "#4 A B", "#4-A A-B"),
        ("#x A {}\nA B {}\n", "#x A B", "#x-A A-B"),
        ("A #4 {}\n", "A #4", "A-#4"),
        ("A\tJob #2\n", "A Job #2", "A-Job #2"),
        ("Big Job #1,Big Job #2\n", "Big Job #1 Big Job #2", "Big Job #1-Big Job #2"),
        ("source,target\na;b,c\na;b,d\n", "a;b c d", "a;b-c a;b-d"),
        ("a|b {}\n", "a b", "a-b"),
        ("a,b c {}\n", "a,b c", "a,b-c"),
        (",0,1\n0,5,6\n1,6,7\n", "5 6 7", "5-6 6-7"),
        ("0,1\nAna,Bo\n", "Ana Bo", "Ana-Bo"),
        # And these are comments.
        ("#source target\nA #4\n", "A #4", "A-#4"),
        ("#nodes #edges\nA B\n", "A B", "A-B"),
        ("source,target\nA,B\n#B,C\n", "A B", "A-B"),
        ("1 2 {}\n#3 1 {}\n", "1 2", "1-2"),
        ("a b #first\na c # second\n", "a b c", "a-b a-c"),
        ("a\tb # first\n", "a b", "a-b"),
    ],
)
def test_marks_and_delimiters_in_names(saved, text, ids, edges):
    assert summary(read_instance(agreements=saved(text))) == (ids, edges)


def test_a_comment_that_may_end_a_name_has_a_notice(saved):
    with pytest.warns(InputNotice, match="took the end of"):
        read_instance(agreements=saved("a\tRoom #b\n"))


def test_a_fraction_is_not_a_vertex_and_a_weight(saved):
    with pytest.raises(InputError, match="measurement"):
        read_instance(agreements=saved("1 2.5\n1 3.5\n"))


NAMES = st.sampled_from(
    [
        list(range(8)),
        [3, 70, 12, 5, 900, 41, 1, 8],
        ["Ana", "Bo", "NA", "null", "007", "Zoë", "p", "e"],
        ["#1", "#2", "#3", "#4", "#5", "#6", "#7", "#8"],
        ["A", "B", "#4", "C#", "50%", "a#b", "D", "#9"],
        ["Job #1", "Job #2", "Job #3", "Job #4", "Job 5", "Job 6", "Job 7", "Job 8"],
        ["Li, Ana", 'say "x"', "a;b", "a|b", "it's", "(x)", "1.5", "-3"],
        [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (3, 0), (3, 1)],
    ]
)
# By the name of the writer: the writer, and whether it keeps isolated vertices.
WRITERS = {
    "edgelist": (nx.write_edgelist, False),
    "adjlist": (nx.write_adjlist, True),
    "multiline adjlist": (nx.write_multiline_adjlist, True),
    "pandas": (lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path), False),
    "pandas without index": (
        lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, index=False),
        False,
    ),
    "pandas with tabs": (lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, sep="\t"), False),
    "pandas without titles": (lambda graph, path: pd.DataFrame(list(graph.edges)).to_csv(path), False),
}


@st.composite
def graphs(draw):
    names = draw(st.permutations(draw(NAMES)))
    graph = nx.gnm_random_graph(
        draw(st.integers(2, 8)), draw(st.integers(1, 12)), seed=draw(st.integers(0, 999))
    )
    if draw(st.booleans()):
        nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(names)))


def holds(instance, graph, keeps_isolated):
    vertices = {str(vertex) for vertex in graph if keeps_isolated or graph.degree[vertex]}
    edges = {frozenset(instance.ids[end] for end in pair) for pair in instance.agreements()}
    return set(instance.ids) == vertices and edges == {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.mark.parametrize("name", WRITERS)
@given(graph=graphs())
@settings(deadline=None, derandomize=True, max_examples=60)
def test_what_libraries_write_reads_back_or_is_refused_for_its_spaces(tmp_path_factory, name, graph):
    write, keeps_isolated = WRITERS[name]
    path = tmp_path_factory.getbasetemp() / "graph"
    write(graph, path)
    try:
        with warnings.catch_warnings(action="ignore"):
            assert holds(read_instance(agreements=path), graph, keeps_isolated), path.read_text()
    except InputError as error:
        assert name in ("edgelist", "adjlist") and any(" " in str(vertex) for vertex in graph), error
        assert "space" in str(error)
        assert not list(followed(str(error), agreements=path))
