import re

import pytest

from flowshop import InputError, InputNotice, read_instance


@pytest.mark.parametrize("name", ["dimacs-no-p-line.col", "dimacs-geometry-lines.col"])
def test_the_field_cases(field_optimum, name):
    assert field_optimum(name) == 6


@pytest.mark.parametrize(
    ("text", "ids", "edges", "notice"),
    [
        ("e 1 2\ne 2 4\n", "1 2 3 4", "1-2 2-4", "no 'p' line, so the vertices are 1..4"),
        ("e 0 2\n", "0 1 2", "0-2", "0..2"),
        ("n 3 9\ne 1 2\n", "1 2 3", "1-2", "vertex weights"),
        ("e 1 2\nv 3 0.5 1\n", "1 2 3", "1-2", "geometry"),
        ("c number of vertices : 3\nc max number of edges: 9\ne 1 2\n", "1 2 3", "1-2", "as a comment"),
        ("c 3 nodes and 1 edges\ne 1 2\n", "1 2 3", "1-2", "as a comment"),
        ("c a sample from 9 vertices\ne 1 2\n", "1 2", "1-2", "the largest"),
        ("p edge 3 1\nd 2 L2\nv 1 0 0\nx MAXLENGTH 1\ne 1 2\n", "1 2 3", "1-2", "geometry.*parameters"),
        ("p edge 4 2\ne 1 2 4\ne 2 3 -0.5\n", "1 2 3 4", "1-2 2-3", "edge weights$"),
        ("p edge 4 2\ne 1 2\ne 2 3 1.0D+00\nn 4 1\n", "1 2 3 4", "1-2 2-3", "edge weights"),
        ("p band 3 2\ne 1 1 10\ne 1 2 3\nf 1 2 3\n", "1 2 3", "1-2", "1 loop"),
        ("p sp 3 2\nc x\na 1 2 3\na 2 1 3\n", "1 2 3", "1-2", "edge weights$"),
        ("p max 3 1\nn 1 s\nn 3 t\na 1 2 3\n", "1 2 3", "1-2", "dropped the directions"),
        ("p min 3 1\na 1 2 0 3 9\n", "1 2 3", "1-2", "edge weights"),
        ("a 1 2 7\na 2 1 7\n", "1 2", "1-2", "no 'p' line"),
        ("e f 2\np e 3\n", "e f p", "e-f e-p", ""),
    ],
)
def test_dialects(read_graph, text, ids, edges, notice):
    assert read_graph(text)[:2] == (ids, edges)
    assert re.search(notice, read_graph(text).notice)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c Nodes: 3 Edges: 2\ne 1 2\n", "line 1: .*2 edges.*cut short$"),
        ("c number of vertices: 2\ne 1 3\n", "line 1: .*no room for vertex 3"),
        ("e 1 1000000000000\n", "too many vertices"),
        ("e 1 2\ne 3\n", "line 2: expected an edge"),
        ("e 1 2\np edge 2 1\n", "line 2: a file has one 'p' line"),
        ("p edge 3 1\ne 1 2 3 4\n", "line 2: expected an edge"),
        ("p edge 3 1\ne 1 2 x\n", "line 2: expected an edge"),
        ("p edge 3 1\ne 1 2\nq 2 3\n", r"line 3: .*'q 2 3'$"),
        ("p sp 3 2\na 1 2 5\n", "cut short"),
        ("p aux sp co 2\nv 1 0 0\nv 2 5 5\n", "coordinates"),
        ("p edge 2 0\nd 2 L2\nv 1 0 0\nv 2 0 1\nx MAXLENGTH 2\n", "not worked out from its coordinates"),
        ("s col 2\nl 1 1\nl 2 2\n", "a solution"),
        ("e 1 2\ng 3 2\n", "line 2: .*--format edgelist gives 4 jobs and 2 edges"),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text)


def test_without_a_count_the_jobs_may_be_more(saved, tmp_path):
    (tmp_path / "jobs").write_text("job,p1,p2\n1,1,2\n2,3,4\n3,5,6\n")
    with pytest.warns(InputNotice, match="no 'p' line"):
        instance = read_instance(tmp_path / "jobs", conflicts=saved("e 1 2\n"))
    assert (instance.n, instance.conflicts().tolist()) == (3, [[0, 1]])
