import networkx as nx
import pytest

from flowshop import InputError, InputNotice, read_instance

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

HCP = "TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_SECTION\n"


def summary(instance):
    ids = instance.ids
    return " ".join(ids), " ".join(f"{ids[u]}-{ids[v]}" for u, v in instance.agreements().tolist())


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("paw.col", "1 2 3 4 5"),
        ("paw.hcp", "1 2 3 4 5"),
        ("paw-header.txt", "0 1 2 3 4"),
        ("paw-snap.txt", "10 20 35 400"),
        ("paw-names.txt", "Ana Bo Zoë NA"),
    ],
)
def test_samples_read_the_same_however_they_are_saved(samples, saved, name, ids):
    instance = read_instance(conflicts=samples / name)
    assert instance.is_unit and instance.ids == tuple(ids.split())
    assert instance.conflicts().tolist() == [[0, 1], [0, 2], [1, 2], [2, 3]]
    text = (samples / name).read_text("utf-8")
    assert read_instance(conflicts=saved(text.replace("\n", " \r\n\r\n ").encode("utf-16"))) == instance
    assert read_instance(conflicts=saved(text.replace(" ", "\N{NO-BREAK SPACE}"))) == instance


@pytest.mark.parametrize(
    ("text", "ids", "edges"),
    [
        ("p 3 1\nc late\ne 1 2\n", "1 2 3", "1-2"),
        ("p col 3 2\nn 1 9\ne 1 2\nc between\ne 3 2\n", "1 2 3", "1-2 2-3"),
        ("p edge 2 1\ne 1 2\ne 2 1\n", "1 2", "1-2"),
        ("p edge 0 0\n", "", ""),
        (b"c caf\xe9\np edge 2 1\ne 1 2\n", "1 2", "1-2"),
        (HCP + "1 2\n-1\nFIXED_EDGES :\n2 3\n-1\nEOF\n", "1 2 3", "1-2"),
        ("c d\np e\n", "c d p e", "c-d p-e"),
        ("1 2\n2 3\n3 4\n", "1 2 3 4", "1-2 2-3 3-4"),
        ("0 1\n", "0 1", "0-1"),
        ("3 0\n", "1 2 3", ""),
        ("3 2\n1 2\n2 3\n", "1 2 3", "1-2 2-3"),
        ("3 2\na b\nb c\n", "a b c", "a-b b-c"),
        ("3 2\n10 20\n20 30\n", "10 20 30", "10-20 20-30"),
        ("4 4\n1 2\n2 3\n3 4\n4 1\n", "1 2 3 4", "1-2 1-4 2-3 3-4"),
        ("007 008\n008 100\n", "007 008 100", "007-008 008-100"),
        ("1 2 # first\n% more\n9 9\n", "1 2 9", "1-2"),
        ("1 99999999999999999999\n", "1 99999999999999999999", "1-99999999999999999999"),
    ],
)
def test_dialects(saved, text, ids, edges):
    assert summary(read_instance(agreements=saved(text))) == (ids, edges)


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.petersen_graph(), nx.les_miserables_graph()])
def test_what_networkx_writes(tmp_path, graph):
    nx.write_edgelist(graph, tmp_path / "graph")
    instance = read_instance(agreements=tmp_path / "graph")
    edges = {frozenset(instance.ids[end] for end in pair) for pair in instance.agreements()}
    assert edges == {frozenset(map(str, pair)) for pair in graph.edges}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no edges"),
        ("p edge 3 2\ne 1 2\n", "line 1: .*2 edges.*lists 1.*cut short"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "line 1: .*lists 2"),
        ("p edge 3 2\ne 1 2\ne 2", "line 3: expected an edge"),
        ("p edge 3 2\ne 1 2\n2 3\n", "line 3: expected an 'e'"),
        ("p edge 3 1\ne 0 2\n", "line 2: vertex 0 lies outside 1..3"),
        ("p edge 1000000000000 0\n", "up to 50,000,000"),
        ("p cnf 3 1\n1 2 0\n", "line 1: expected 'p edge"),
        ("e 1 2\n", "line 1: expected 'p edge"),
        (HCP + "1 2\n", "line 4: .*cut short"),
        (HCP + "1 4\n-1\n", "line 4: vertex 4"),
        (HCP + "1 2 3 -1\n-1\n", "line 4: expected an edge"),
        (HCP + "1 2\n-1\n2 3\n", "line 6: expected EOF"),
        ("NAME : a\nTYPE : TSP\n", "line 2: only 'TYPE : HCP'"),
        ("NAME : a\nEDGE_DATA_FORMAT : ADJ_LIST\n", "line 2: only"),
        ("1 2\n3\n", "line 2: expected an edge"),
        ("1,2\n", "line 1: expected an edge"),
        ("0 1 1\n1 0 1\n1 1 0\n", "matrices"),
        ("3 2\n2\n1 3\n2\n", "METIS"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS.*--format edgelist-header"),
        ("5 4\n\n3 5\n2 4\n3 5\n2 4\n", "METIS.*--format edgelist-header"),
        ("%%MatrixMarket matrix array real general\n2 2\n", "Matrix Market"),
        ("graph [\nnode [\n", "GML"),
        (b"a b\nb Zo\xeb\n", "line 2: .*UTF-8"),
        ('{"jobs": []}', "without --conflicts"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(agreements=saved(text))


@pytest.mark.parametrize(
    ("text", "message", "jobs"),
    [
        ("5 4\n0 1\n1 2\n", "cut short", 5),
        ("3 1\n1 2\n2 3\n", "1 edges and 2 follow", 3),
        ("3 2\n0 1\n2 7\n", "3 vertices", 5),
        ("4 1\na b\n", "4 vertices", 4),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "cut short", 3),
        ("# Nodes: 4 Edges: 2\n1 2\n2 3\n", "isolated", 3),
        ("left right\n1 2\n", "title", 4),
        ("Source Target\na b\n", "title", 4),
        ("1, 2\n2, 3\n", "another format", 4),
        ("1.0 2.0\n", "measurement", 2),
        ("7 1\n007 2\n", "two ways", 4),
        ("1 2\n2 3\n3 l\n", "line 3: 'l' looks like a slip", 4),
        ("0 0\n0 0\n", "matrix", 1),
    ],
)
def test_the_option_that_a_refusal_names_settles_it(saved, text, message, jobs):
    with pytest.raises(InputError, match=f"{message}.*--format edgelist "):
        read_instance(agreements=saved(text))
    assert read_instance(agreements=saved(text), format="edgelist").n == jobs


def test_a_stated_header_is_taken_and_still_checked(saved):
    metis_too = read_instance(agreements=saved("4 4\n2 4\n1 3\n2 4\n1 3\n"), format="edgelist-header")
    assert summary(metis_too) == ("1 2 3 4", "1-3 2-4")
    with pytest.raises(InputError, match="cut short"):
        read_instance(agreements=saved("4 4\n1 2\n"), format="edgelist-header")


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("3 4\n0 1\n1 0\n0 1\n2 2\n", "read '3 4' as the numbers.*dropped 1 loop and 2 repeated edges"),
        ("p edge 12 1\ne 2 1", "ends in 1 without a newline"),
        ("p edge 1 0\nn 1 5\n", "ignored the vertex weights"),
    ],
)
def test_one_notice_says_all(saved, text, notice):
    with pytest.warns(InputNotice, match=notice) as notices:
        read_instance(conflicts=saved(text))
    assert len(notices) == 1


def test_the_meaning_of_edges_is_never_guessed(samples):
    path = samples / "paw.col"
    for arguments in ({}, {"path": path}, {"conflicts": path, "agreements": path}):
        with pytest.raises(InputError, match=r"--conflicts.*--agreements"):
            read_instance(**arguments)
    with pytest.raises(InputError, match="did you mean 'dimacs'"):
        read_instance(conflicts=path, format="dimac")
