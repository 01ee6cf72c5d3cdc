import gzip

import networkx as nx
import pytest

from flowshop import InputError, InputNotice, read_instance

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

HCP = "TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_SECTION\n"
ADJ = "DIMENSION : 3\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n"
MTX = "%%MatrixMarket matrix coordinate real general\n"
XML = "<graphml>\n<graph>"


def summary(instance):
    ids = instance.ids
    return " ".join(ids), " ".join(f"{ids[u]}-{ids[v]}" for u, v in instance.agreements().tolist())


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("paw.col", "1 2 3 4 5"),
        ("paw.hcp", "1 2 3 4 5"),
        ("paw-header.txt", "0 1 2 3 4"),
        ("paw-adjacency.hcp", "1 2 3 4 5"),
        ("paw.mtx", "1 2 3 4 5"),
        ("paw.gml", "10 20 30 40 50"),
        ("paw.graphml", "a b c d e"),
        ("paw.g6", "0 1 2 3 4"),
        ("paw.s6", "0 1 2 3 4"),
        ("paw-matrix.txt", "1 2 3 4 5"),
        ("paw-matrix.csv", "Ana Bo Zoë NA 007"),
        ("paw.csv", "Ana Bo Zoë NA"),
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
    assert read_instance(conflicts=saved(gzip.compress(text.encode("cp1252")))) == instance
    if not name.endswith("graphml"):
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
        (ADJ + "1 2\n3 -1 2 1 -1 -1\n", "1 2 3", "1-2 1-3"),
        ("4 2\n2\n1 4\n\n2\n", "1 2 3 4", "1-2 2-4"),
        ("4 1\n% note\n2\n1", "1 2 3 4", "1-2"),
        ("3 2 011 2\n7 8 2 5\n7 8 1 5 3 6\n7 8 2 6\n", "1 2 3", "1-2 2-3"),
        ("3 3\n2 3\n1 3\n1 2\n", "1 2 3", "1-2 1-3 2-3"),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "1 2 3 4", "1-2 1-3 1-4 2-3 2-4 3-4"),
        (MTX + "3 3 2\n1 2 -.5\n2 3 0\n", "1 2 3", "1-2"),
        ("%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n3 1\n", "1 2 3", "1-3"),
        (
            'Creator "me"\ngraph [ edge [ source "b" target "&#228;" ] node [ id "ä" ] node [ id "b" ] ]',
            "ä b",
            "ä-b",
        ),
        ("3\n0 1 0\n0 0 0\n0 1 0\n", "1 2 3", "1-2 2-3"),
        ("010\n101\n010\n", "1 2 3", "1-2 2-3"),
        ("a;b;c\n0;1;0\n1;0;0\n0;0;0\n", "a b c", "a-b"),
        ("\ta\tb\tc\nc\tx\t\t\na\t\t\tx\nb\t\t\t\n", "a b c", "a-c"),
        (",a,b\na,0,1\nb,1,0\n", "a b", "a-b"),
        ("1, 2\n2, 3\n", "1 2 3", "1-2 2-3"),
        ("who whom\n1 2\n", "1 2", "1-2"),
        ("Source Target\na b\n", "a b", "a-b"),
        ("source target\nsource a\n", "source target a", "source-target source-a"),
        ("job1,job2\nAna,Bo\n", "Ana Bo", "Ana-Bo"),
        ("job1,job2\njob3,job4\n", "job1 job2 job3 job4", "job1-job2 job3-job4"),
        ("a,b\nc,d\n", "a b c d", "a-b c-d"),
        ("target,source\na,b\n", "a b", "a-b"),
        ("1.000e+01 2.000e+00\n2.0 7\n", "2 7 10", "2-7 2-10"),
        ("Who conflicts with whom\n\n1 2\n", "1 2", "1-2"),
        ("March report,,\n,,\n,a,b\na,0,1\nb,1,0\n,,\n", "a b", "a-b"),
        ("Ana Bo\n\nBo Cy\n", "Ana Bo Cy", "Ana-Bo Bo-Cy"),
        ("u,v\n1,2\n", "1 2", "1-2"),
        ("source,target\n", "", ""),
        ("sep=;\nConflicts in March;\n;\nPatient A;Patient B\nAna;Bo\n", "Ana Bo", "Ana-Bo"),
        (",source,target,weight\n0,a,b,2\n1,b,c,3\n", "a b c", "a-b b-c"),
        ("\tsource\ttarget\n0\t5\t6\n", "5 6", "5-6"),
        ('"Li, Ana",Room #2\n', "Li, Ana Room #2", "Li, Ana-Room #2"),
        ("Ana Li\tBo Yu\n", "Ana Li Bo Yu", "Ana Li-Bo Yu"),
        ("a b 0,5\nb c 2\n", "a b c", "a-b b-c"),
        ("1 2 0.5\n2 3 7\n", "1 2 3", "1-2 2-3"),
        ("# Nodes: 4 Edges: 2\n0 1\n1 2\n", "0 1 2 3", "0-1 1-2"),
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
        (HCP + "1 2\n", "line 4: .*cut short"),
        (HCP + "1 4\n-1\n", "line 4: vertex 4"),
        (HCP + "1 2 3 -1\n-1\n", "line 4: expected an edge"),
        (HCP + "1 2\n-1\n2 3\n", "line 6: expected EOF"),
        ("NAME : a\nTYPE : TSP\n", "line 2: only 'TYPE : HCP'"),
        (ADJ + "1 2 -1\n2 3\n", "line 5: .*cut short"),
        (ADJ + "1 2 -1\nEOF\n", "line 5: .*cut short"),
        (ADJ + "1 4 -1\n-1\n", "line 4: expected a vertex in 1..3"),
        (ADJ + "1 2 -1 -1 2 3 -1\n", "line 4: more follows"),
        ("1 2\n3\n", "line 2: expected an edge"),
        ("source,target\n#DIV/0!,2\n1,2\n", "line 2: .*spreadsheet's error"),
        ("a,b\nb,\n", "line 2: expected an edge"),
        ("source,target\na,b,c\n", "line 2: expected an edge"),
        ("a b\nb\x07 c\n", "line 2: .*invisible"),
        ("a,b,conflict\nAna,Bo,1\nBo,Cy,0\n", "line 3: .*no edge.*edgelist-titles"),
        ("nr,who,whom\n1,a,b\n", "line 1: no usual titles"),
        ("0 1 1\n1 0 1\n1 1 0\n1 1 0\n", "3 columns .* this has 4"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 0\n", "4 columns.*cut short"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 0\n0 0 0\n", "line 4: .*4 columns.*cut short"),
        (",a,b,c\na,0,1,0\nb,1,0,0\nb,0,0,0\n", "line 4: the row 'b' is repeated"),
        ("4 3\n2 3 4\n1\n1\n", "4 METIS vertex lines.*cut short"),
        ("4 3\n2 3 4\n1\n1\n2\n", "line 2: vertex 1 lists 4, which does not list it"),
        ("4 3\n2 3 5\n1\n1\n1\n", "line 2: .*outside"),
        ("4 2\n2 3 4\n1\n1\n1\n", "line 1: .*2 METIS edges"),
        ("4 3\n2 3 4\n1\n1\n1\n1\n", "line 6: .*one line more"),
        ("4 3 1\n2 3 4\n1\n1\n1\n", "line 2: .*lacks a weight"),
        ("4 3\n2 3 4\n1\n1.5\n1\n", "line 4: expected METIS"),
        (MTX + "3 3 2\n1 2 1\n", "line 2: .*cut short"),
        (MTX + "3 4 0\n", "line 2: .*square"),
        (MTX + "3 3 2\n1 2 1\n% so\n4 1 1\n", "line 5: .*outside"),
        (MTX + "3 3 3\n1 2 1\n1 2.5 1\n1 3 1\n", "line 4: expected a row"),
        (MTX + "3 3 1\n1 2 0,5\n", "line 3: expected a row"),
        (MTX + "3 3 1\n1 2 nan\n", "line 3: .*finite"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: .*more than one node"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .*'2', which no node declares"),
        ("graph [ node [ id 1\nnode [ id 2 ] ] ]", "line 2: .*brackets"),
        ("graph [ node [ id 1 ] ]\ngraph [ ]", "line 2: a second graph"),
        ('graph [ node [ id 1\nlabel "a ] ]', "line 2: .*never closed"),
        (
            XML + '<node id="a"/>\n<edge source="a" target="b"/></graph></graphml>',
            "line 3: .*no node declares",
        ),
        (XML + '<node id="a"><graph/></node></graph></graphml>', "line 2: .*nested"),
        (XML + "<hyperedge/></graph></graphml>", "line 2: only nodes and edges"),
        (XML + '<node id="a"/>', "line 2: .*cut short"),
        ('<?xml version="1.0"?><gexf/>', "only GraphML"),
        ("I?h]@eOW\n", "line 1: .*cut short"),
        ("2 2\n0 5 1 3\n0 1 1 7\n", "Naming it as the instance gives"),
        (",M1,M2\n0,1,2\n", "Naming it as the instance gives 1 job$"),
        ("graph G {\na -- b\n}\n", "DOT"),
        ("job,p1,p2\na,1,2\n", "Naming it as the instance gives"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS.*--format edgelist-header"),
        ("5 4\n\n3 5\n2 4\n3 5\n2 4\n", "METIS.*--format edgelist-header"),
        ("graph [\nnode [\n", "line 2: .*cut short"),
        ('{"jobs": []}', "Naming it as the instance gives"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(agreements=saved(text))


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
        ("0 1 0\n0 1 1\n0 1 0\n", "dropped the directions and 1 loop$"),
        ("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "directions"),
        ("who,whom\nAna,Bo\n", "as an edge .*edgelist-titles"),
        ("Ana,Bo\nbo,Ana\n", "'Bo' and 'bo' look alike"),
        ("Ana,Bo\nBo,An", "ends in 'An' without a newline"),
        ("a,b\n#c,a\nb,c\n", "'#c,a' for comments"),
        (b"Ana Zo\xeb\n", "Windows-1252"),
        ("1,2\n#3,1\n", "'#3,1' for comments"),
        ("Bw\nBg\n", "first of 2 graphs"),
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


@pytest.mark.parametrize("name", ["paw.graph", "paw.col.b"])
def test_formats_in_which_every_byte_counts(samples, name):
    assert read_instance(conflicts=samples / name) == read_instance(conflicts=samples / "paw.col")


@pytest.mark.parametrize(
    "name",
    [
        "paw.col",
        "paw.col.b",
        "paw.hcp",
        "paw-adjacency.hcp",
        "paw.graph",
        "paw.mtx",
        "paw.gml",
        "paw.graphml",
    ],
)
def test_a_file_cut_anywhere_is_refused_or_whole(samples, saved, name):
    whole, data = read_instance(conflicts=samples / name), (samples / name).read_bytes()
    refused = 0
    for size in range(data.index(b"\n") + 2, len(data)):
        try:
            assert read_instance(conflicts=saved(data[:size])) == whole, size
        except InputError:
            refused += 1
    assert refused > 10


def test_labels_name_the_jobs_on_request(samples, saved):
    for name in ("paw.gml", "paw.graphml"):
        assert read_instance(conflicts=samples / name, match="label").ids == ("Ana", "Bo", "Zoë", "NA", "007")
    with pytest.raises(InputError, match=r"line 1: the label 'a' names more than one"):
        read_instance(
            conflicts=saved('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]'), match="label"
        )


def test_one_graph_of_many_is_chosen_by_number(saved):
    path = saved(">>graph6<<Bw\n\nBg\n")
    assert summary(read_instance(agreements=path, graph=2)) == ("0 1 2", "0-1 1-2")
    for number in (0, 3):
        with pytest.raises(InputError, match="holds 2 graphs"):
            read_instance(agreements=path, graph=number)
