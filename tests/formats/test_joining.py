import pytest

from flowshop import InputError, InputNotice, read_instance

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

DIMACS = "p edge 3 1\ne 1 2\n"
GML = (
    "graph [ " + "".join(f'node [ id {k} label "{{}}" ] ' for k in range(3)) + "edge [ source 0 target 1 ] ]"
)


@pytest.fixture
def join(saved, tmp_path):
    """The conflicts among jobs with these ids."""

    def conflicts(ids, graph, **options):
        (tmp_path / "jobs").write_text(
            "job,p1,p2\n" + "".join(f"{name},1,2\n" for name in ids.split()), "utf-8"
        )
        instance = read_instance(tmp_path / "jobs", conflicts=saved(graph), **options)
        return " ".join(f"{instance.ids[u]}-{instance.ids[v]}" for u, v in instance.conflicts().tolist())

    return conflicts


@pytest.mark.parametrize(
    ("ids", "graph", "match", "conflicts"),
    [
        ("3 1 2", DIMACS, None, "1-2"),
        ("3 1 2", DIMACS, "position", "3-1"),
        ("Ana Bo Cy", DIMACS, None, "Ana-Bo"),
        ("Ana Bo Cy", "0 2\n", "position", "Ana-Cy"),
        ("Cy Ana Bo", GML.format("Ana", "Bo", "Cy"), None, "Ana-Bo"),
        ("0 1 2", GML.format(2, 1, 0), "label", "1-2"),
        ("0 1 2", GML.format(2, 1, 0), "id", "0-1"),
        ("0 1 2 3", "4 1\n1 2\n", None, "1-2"),
        ("1 2 3 4", "3 1\n1 2\n2 3\n", None, "1-2 1-3 2-3"),
        ("a b c", "a,b\n", None, "a-b"),
        ("Ana Bo", "a,b\n", None, ""),
        ("7 007 1.5", "7 007\n7 1.5\n", None, "7-007 7-1.5"),
        ("#1 #2", "#1,#2\n", None, "#1-#2"),
        ("#1 #2", "#1 #2\n", None, "#1-#2"),
        ("Zoë Bo", "Zoe\u0308 , Bo\n", None, "Zoë-Bo"),
    ],
)
def test_vertices_find_their_jobs(join, ids, graph, match, conflicts):
    assert join(ids, graph, match=match) == conflicts


@pytest.mark.parametrize(
    ("ids", "graph", "message"),
    [
        (
            "Ana Bo",
            "source,target\nAna,Bo\nBo,Zed\n",
            "line 3: the graph names 'Zed', which is not among the jobs",
        ),
        ("Ana Bo", "Ana bo\n", "did you mean 'Bo'"),
        ("007 8", "7 8\n", "did you mean '007'"),
        ("Ana Bo", "who,whom\nAna,Bo\n", "line 1: .*--format edgelist-titles"),
        ("1 2 3", "0 1\n", "line 1: .*'0'.*--match position"),
        ("J3 J1 J2", DIMACS, "--match position"),
        ("1 2", DIMACS, "line 1: the graph has 3 vertices, and there are 2 jobs"),
        ("a c", "a,b\n", "'b', which is not among"),
        ("1 2 3 4", "3 1\n1 2\n", "there are 4 jobs.*--format edgelist"),
        ("1 2 3 4", DIMACS, "3 vertices, and there are 4 jobs"),
        ("0 1 2", GML.format(2, 1, 0), "both the ids and the labels"),
    ],
)
def test_a_mismatch_is_refused(join, ids, graph, message):
    with pytest.raises(InputError, match=message):
        join(ids, graph)


def test_groups_overrule_agreements_with_a_notice(samples, saved):
    with pytest.warns(InputNotice, match="leaves out 1 job.*dropped 1 agreement within a group"):
        instance = read_instance(samples / "clinic.csv", agreements=saved("Zoë 007\n007 NA\n"))
    assert instance.agreements().tolist() == [[1, 2]]


def test_a_json_instance_takes_no_graph(samples):
    with pytest.raises(InputError, match="names its own relation"):
        read_instance(samples / "clinic.json", conflicts=samples / "clinic-conflicts.csv")
