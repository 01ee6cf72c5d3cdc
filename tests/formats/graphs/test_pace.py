import pytest

from flowshop import InputError

TERMINALS = "SECTION Terminals\nTerminals 1\nT 4\nEND\n"
STEINER = f"SECTION Graph\nNodes 4\nEdges 2\nE 1 2 7\nE 2 3 1\nEND\n\n{TERMINALS}EOF\n"


def test_the_field_case(field_optimum):
    assert field_optimum("pace-header.gr") == 7


@pytest.mark.parametrize("problem", ["tw", "td", "tdp", "cep", "tww", "ds", "edge", "new"])
def test_any_problem_keeps_its_isolated_vertices(read_graph, problem):
    text = f"c first\np {problem} 4 2\nc 3 4\n1 2\n\nc\n3 2\nc last\n"
    assert read_graph(text) == read_graph(text, format="pace") == ("1 2 3 4", "1-2 2-3", "")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("p tw 4 0\n", ""),
        ("p tw 4 2\n01 2\n2\N{NO-BREAK SPACE}3\n", "1-2 2-3"),
        ("p td 4 1\ne 1 2\n", "1-2"),
        ("p ocr 1 3 2\n1 2\n1 3\n", "1-2 1-3"),
        ("p ocr 2 2 2 1\n1\n3\nc order\n2\n4\n1 3\n2 3\n", "1-3 2-3"),
        (STEINER, "1-2 2-3"),
        (STEINER.lower().replace("e 2 3 1", "# e 3 4 1\ne 2 3"), "1-2 2-3"),
        (STEINER.replace("EOF", "SECTION Tree Decomposition\ns td 2 2 4\nb 1 1 2\n1 4\nEND\nEOF"), "1-2 2-3"),
        ('33D32945 STP File\nSECTION Comment\nName "x"\nEND\n' + STEINER, "1-2 2-3"),
        ("SECTION Graph\nNodes 4\nArcs 2\nA 1 2 1.5\nA 2 1 0\nEND\n", "1-2"),
        ("SECTION Graph\nNodes 4\nEdges 0\nEND\n", ""),
    ],
)
def test_dialects(read_graph, text, edges):
    assert read_graph(text)[:2] == ("1 2 3 4", edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p tw 4 3\n1 2\n2 3\n", "line 1: .*3 edges.*lists 2; it looks cut short$"),
        ("p tw 4 1\n1 2\n2 3\n", "line 1: .*lists 2$"),
        ("p tw 4 1\n0 2\n", "line 2: vertex 0 lies outside 1..4"),
        ("p tw 4 1\n1 2 3\n", "line 2: expected an edge"),
        ("p tw 1000000000000 1\n1 2\n", "too many vertices"),
        ("p ocr 40000000 40000000 0\n", "too many vertices"),
        ("p ocr 2 2\n1 3\n", "line 1: expected 'p ocr"),
        ("p ocr 2 2 1 1\n1\n3\n", "line 1: .*cut short"),
        ("p ocr 2 2 1 1\n1 3\n", "line 2: .*order"),
        ("p hs 3 2\n1 2\n2 3\n", "line 1: .*hypergraph.*only graphs are read$"),
        ("p htd 3 1\n1 1 2 3\n", "hypergraph"),
        ("c x\np cnf 3 1\n1 2 0\n", "line 2: .*SAT solver"),
        ("p wcnf 3 1 9\n9 1 2 0\n", "SAT solver"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", "tree decomposition"),
        ("s vc 5 2\n2\n4\n", "a solution"),
        (STEINER.replace("Edges 2", "Edges 3"), "line 3: .*cut short"),
        (STEINER.replace("E 2 3", "E 2 5"), "line 5: vertex 5"),
        (STEINER[:40], "cut short"),
        ("33D32945 STP File\nSECTION Graph\nNodes 4\nEND\n", "points alone"),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text)


@pytest.mark.parametrize(("edge", "wrong", "right"), [("1 2", "dimacs", "pace"), ("e 1 2", "pace", "dimacs")])
def test_the_other_style_is_advised(read_graph, edge, wrong, right):
    with pytest.raises(InputError, match=f"line 2: .*--format {right} gives 3 jobs and 1 edge$"):
        read_graph(f"p edge 3 1\n{edge}\n", format=wrong)
