import itertools

import pytest

from flowshop import InputError

KEYWORDS = [
    "NAME: a-b",
    "TYPE : HCP",
    "DIMENSION : 3",
    "CAPACITY : 9",
    "EDGE_WEIGHT_TYPE : EUC_2D",
    "EDGE_WEIGHT_FORMAT : FUNCTION",
    "EDGE_DATA_FORMAT : EDGE_LIST",
    "NODE_COORD_TYPE : TWOD_COORDS",
    "DISPLAY_DATA_TYPE : TWOD_DISPLAY",
]
EDGES = "EDGE_DATA_SECTION\n1 2\n-1\n"
SECTIONS = [
    "FIXED_EDGES_SECTION\n1 2\n-1\n",
    "NODE_COORD_SECTION\n1 -1 0\n2 1.5e-3 -2\n3 0 0\n",
    "DISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 2\n",
    "EDGE_WEIGHT_SECTION\n2 3\n1\n",
    "DEPOT_SECTION\n1\n-1\n",
    "DEMAND_SECTION\n1 2\n2 3\n3 1\n",
    "TOUR_SECTION\n1 2 3 -1\n-1\n",
]


def test_the_field_case(field_optimum):
    assert field_optimum("hcp-fixed-edges-first.hcp") == 6


def test_any_keyword_may_come_first(read_graph):
    for first in range(len(KEYWORDS)):
        text = "\n".join([*KEYWORDS[first:], *KEYWORDS[:first], EDGES])
        assert read_graph(text) == ("1 2 3", "1-2", "")


def test_any_section_may_come_before_or_after_the_edges(read_graph):
    for before, after in itertools.permutations(SECTIONS, 2):
        ids, edges, notice = read_graph(f"DIMENSION : 3\n{before}{EDGES}{after}EOF\n")
        assert (ids, edges) == ("1 2 3", "1-2")
        assert all(section.split("_SECTION")[0] in notice for section in (before, after))


def test_an_unknown_keyword_gives_a_notice(read_graph):
    assert "ignored 'BEST_KNOWN'" in read_graph("DIMENSION : 3\nBEST_KNOWN : 1\n" + EDGES).notice


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CAPACITY : 5\nTYPE : CVRP\n", "line 2: .*vehicle routing"),
        ("TYPE: TSP (someone)\nDIMENSION: 3\n" + SECTIONS[1], "line 1: .*travelling salesman"),
        ("NAME : a\nTYPE : TOUR\nDIMENSION : 3\n" + SECTIONS[-1], "line 2: .*a tour"),
        ("NAME : a\n" + SECTIONS[-1], "line 2: .*a tour"),
        ("DIMENSION : 3\n" + SECTIONS[1], "line 2: .*travelling salesman"),
        ("TYPE : HCP\nDIMENSION : 3\n" + SECTIONS[1], "no EDGE_DATA_SECTION.*cut short"),
        ("TYPE : HCP\nDIMENSION : 3\n" + SECTIONS[1] + "EOF\n", "no other section gives edges"),
        ("DIMENSION : 3\n" + EDGES + EDGES, "line 5: EDGE_DATA_SECTION appears twice"),
        ("DIMENSION : 3\nFIXED_EDGES_SECTION\n1 4\n-1\n" + EDGES, "line 3: vertex 4"),
        ("DIMENSION : 3\nEDGE_DATA_SECTION\n1 2\n" + SECTIONS[1], "line 4: expected an edge"),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text)
