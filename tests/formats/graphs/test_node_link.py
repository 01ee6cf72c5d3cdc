import json

import pytest

from flowshop import InputError, InputNotice, read_instance


def document(nodes, links, key="id", **more):
    nodes = [{key: node} for node in nodes]
    links = [{"source": source, "target": target} for source, target in links]
    return json.dumps({**more, "nodes": nodes, "links": links}, indent=0)


def test_the_field_case(field_optimum):
    assert field_optimum("node-link.json") == 5


@pytest.mark.parametrize(
    ("text", "ids", "edges", "notice"),
    [
        (document(["a", 7, 1.5], [("a", "7")]), "a 7 1.5", "a-7", ""),
        (document([[0, "x"], [[1]]], [([0, "x"], [[1]])]), "(0, 'x') ((1,),)", "(0, 'x')-((1,),)", ""),
        (document("abc", [(0, 2)]), "a b c", "a-c", "as positions"),
        (document("abc", [(0, 2)], "name"), "a b c", "a-c", "as positions"),
        (document("abc", ["ac"], "name"), "a b c", "a-c", ""),
        (document("aab", [(0, 2)], "name"), "0 1 2", "0-2", ""),
        (document([2, 0, 1], [(0, 2)]), "2 0 1", "2-0", "could be their positions"),
        (document([2, 0, 1], [(0, 2)], graph=[]), "2 0 1", "2-1", "as positions"),
        (document("ab", ["ab"], directed=True), "a b", "a-b", "dropped the directions"),
        (document("ab", ["ab", "ab"], multigraph=True, graph={"jobs": []}), "a b", "a-b", "1 repeated edge"),
        (document(["jobs"], []), "jobs", "", ""),
        ('{"nodes": [1, 2, 3], "edges": [[1, 3]]}', "1 2 3", "1-3", ""),
        ('{"elements": {"nodes": [{"data": {"id": "a", "value": 5}}]}}', "a", "", ""),
    ],
)
def test_dialects(read_graph, text, ids, edges, notice):
    found = read_graph(text)
    assert found[:2] == (ids, edges)
    assert notice in found.notice if notice else not found.notice


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document("a", ["ab"]), 'line 10: a link names "b", which no node declares'),
        (document([1, "1"], []), "line 7: the id '1' names more than one node"),
        (document([None], []), "line 4: an id must be"),
        (document("201", [(0, 2)]), "fit both"),
        (document([1, 2], [(0, 1)], multigraph=False).replace("links", "edges"), "no node declares"),
        (document("a", [], edges=[]), 'both "links" and "edges"'),
        (document("ab", ["ab"])[:-9], "cut short"),
        ('{"nodes": []}', 'neither "links" nor "edges"'),
        ('{"nodes": [{"id": 1}], "links": [{"from": 1, "to": 1}]}', 'a link has no "source"'),
        ('{"nodes": [{"id": 1}], "adjacency": []}', "a list for each"),
        ('{"nodes": [], "nodes": [], "links": []}', "appears twice"),
        ('{"a": ["b"], "b": ["a"]}', 'must be an object with "nodes"'),
        ("// exported\n" + document("a", []), "line 1: not valid JSON"),
        ("[[1, 2], [2, 3]]", 'must be an object with "nodes"'),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text)


@pytest.mark.parametrize("format", [None, "json"])
def test_it_is_no_instance(saved, format):
    with pytest.raises(InputError, match="this is a graph and no file of jobs"):
        read_instance(saved(document("ab", ["ab"])), format=format)


def test_labels_join_it_with_jobs(saved, tmp_path):
    (tmp_path / "jobs").write_text("job,p1,p2\nCy,1,2\nAna,3,4\nBo,5,6\n")
    nodes = [{"id": number, "label": name} for number, name in enumerate(["Ana", "Bo", "Cy"])]
    graph = saved(json.dumps({"nodes": nodes, "edges": [{"source": 0, "target": 1}]}))
    with pytest.warns(InputNotice, match="by their labels"):
        assert read_instance(tmp_path / "jobs", conflicts=graph).conflicts().tolist() == [[1, 2]]


def test_gexf_is_named(read_graph):
    with pytest.raises(InputError, match="this is Gephi's GEXF"):
        read_graph('<?xml version="1.0"?>\n<gexf version="1.2"><graph/></gexf>')
