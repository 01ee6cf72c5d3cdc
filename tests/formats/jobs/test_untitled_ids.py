import io
import itertools
import random

import pandas as pd
import pytest

from flowshop import InputError, InputNotice, read_instance, solve

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

DIMACS = "p edge 3 1\ne 1 2\n"
GML = "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 ] ]"


def test_the_case_from_the_field(field):
    conflicts = field / "untitled-id-column-conflicts.csv"
    result = solve(read_instance(field / "untitled-id-column.csv", conflicts=conflicts))
    assert (result.makespan, result.status) == (36, "optimal")


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        (",M1,M2\n#b,5,9\n%a,3,1\n", "#b %a"),
        ("Unnamed: 0,M1,M2\n7,5,9\n3,3,1\n", "7 3"),
        (",Unnamed: 0.1,Unnamed: 0,M1,M2\n0,0,b,5,9\n1,1,a,3,1\n", "b a"),
        (",index,M1,M2\n0,7,5,9\n1,3,3,1\n", "7 3"),
        (",,M1,M2\n,b,5,9\n,a,3,1\n", "b a"),
        ('"","X","M1","M2"\n"1","b",5,9\n"2","a",3,1\n', "b a"),
        ('"M1" "M2"\n"7" 5 9\n"3" 3 1\n', "7 3"),
        ("M1\tM2\nb\t5\t9\na\t3\t1\n", "b a"),
        ("M1,M2\n0,5,9\n1,3,1\n", "0 1"),
        (" M1 M2\n7 5 9\n3 3 1\n", "7 3"),
        ('"job" "M1" "M2"\n"1" 70 5 9\n"2" 30 3 1\n', "70 30"),
        (",job,M1,M2\n0,b,5,9\n1,a,3,1\n", "b a"),
        (",M1,M2\n,min,min\nb,5,9\na,3,1\n", "b a"),
        (",M1,M2\nb,5,9\na,3,1\nTotal,8,10\n", "b a"),
        (",M1,M2\nb,5,9\na,3,1\n,8,10\n", "b a"),
        (",M1,M2\n0,5,9\n0,3,1\n", "1 2"),
        (",M1,M2\nurgent,5,9\n,3,1\n", "1 2"),
    ],
)
def test_the_column_that_holds_the_ids(saved, text, ids):
    instance = read_instance(saved(text))
    assert (instance.ids, instance.p1.tolist(), instance.p2.tolist()) == (tuple(ids.split()), [5, 3], [9, 1])


def test_the_column_can_be_declined(saved):
    assert read_instance(saved(",M1,M2\nb,5,9\na,3,1\n"), columns={"id": ""}).ids == ("1", "2")


@pytest.mark.parametrize(
    "text", ["job,p1,p2\n1,5,9,3\n2,4,4,4\n", "p1,p2\n7,5,3\n8,5,2\n", "job,p1,p2\nLi, Ana,1,2\nWu, Bo,3,4\n"]
)
def test_a_surplus_cell_is_not_always_the_first(saved, text):
    with pytest.raises(InputError, match=r"line 2: .*beyond the header"):
        read_instance(saved(text))


@pytest.fixture
def join(saved, tmp_path):
    """The rows that conflict, from 0, in a table with this index."""

    def conflicts(index, graph):
        (tmp_path / "jobs").write_text(",p1,p2\n" + "".join(f"{name},1,2\n" for name in index.split()))
        return read_instance(tmp_path / "jobs", conflicts=saved(graph)).conflicts().tolist()

    return conflicts


@pytest.mark.parametrize(
    ("index", "graph", "rows", "notice"),
    [
        ("0 1 2", "0 2\n", [0, 2], "took the ids"),
        ("0 1 2", "1 2\n", [1, 2], "counted the jobs from 0"),
        ("0 1 2", "1 3\n", [0, 2], "by position"),
        ("0 1 2", DIMACS, [0, 1], "by position"),
        ("2 0 1", "0 1\n", [1, 2], "took the ids"),
        ("3 1 2", DIMACS, [1, 2], "by id"),
        ("0 4 7", "4 7\n", [1, 2], "took the ids"),
        ("0 4 7", DIMACS, [0, 1], "by position"),
        ("101 102 103", "1 3\n", [0, 2], "by position"),
        ("c a b", "a b\n", [1, 2], "took the ids"),
        ("c a b", "0 1\n", [0, 1], "by position"),
        ("J3 J1 J2", GML, [0, 1], "by position"),
    ],
)
def test_joins(join, index, graph, rows, notice):
    with pytest.warns(InputNotice, match=notice):
        assert join(index, graph) == [rows]


@pytest.mark.parametrize(
    ("index", "graph"),
    [("2 0 1", DIMACS), ("2 0 1", "1 3\n"), ("0 4 7", "1 2\n"), ("0 1 2", "0 3\n"), ("2.0 1.0 3.0", "1 2\n")],
)
def test_a_join_in_doubt_is_refused(join, index, graph):
    with pytest.raises(InputError, match="not among the jobs"):
        join(index, graph)


AWKWARD = [
    *("Ana Li", "Li, Bo", 'the "big" one', "O'Neil", "a;b", "a|b", "Job #1", "x#y", "5%", "NA", "null"),
    *("007", "7", "1.5", "-3", "1e3", "Zoë", "张伟", "job", "M1", "min", "c", "e", "p edge", "[s]"),
]


def random_ids(rng, n):
    kind = rng.choice(["default", "shuffled", "gaps", "names", "marked"])
    if kind == "default":
        return list(range(n))
    if kind == "shuffled":
        return rng.sample(range(n), n)
    if kind == "gaps":
        return rng.sample(range(3 * n), n)
    return rng.sample(AWKWARD + (["#1", "# 2", "%a", "#"] * (kind == "marked")), n)


def written(frame, way, **options):
    if way == "xlsx":
        stream = io.BytesIO()
        frame.to_excel(stream, **options)
        return stream.getvalue()
    return frame.to_csv(sep=way, **options).encode()


@pytest.mark.parametrize(("way", "rounds"), [(",", 150), ("\t", 150), ("xlsx", 25)])
def test_what_pandas_writes_reads_back(tmp_path, way, rounds):
    rng = random.Random(way)
    jobs_path, graph_path = tmp_path / "jobs", tmp_path / "graph"
    for _ in range(rounds):
        n = rng.randint(2, 8)
        ids = random_ids(rng, n)
        p1, p2 = ([rng.randint(0, 400) for _ in ids] for _ in range(2))
        frame = pd.DataFrame({"Machine 1": p1, "Machine 2": p2}, index=ids)
        place = rng.choice(["index", "named index", "column", "column alone"])
        if place != "index":
            frame = frame.rename_axis("job")
        if place.startswith("column"):
            frame = frame.reset_index()
        jobs_path.write_bytes(written(frame, way, index=place != "column alone"))
        pairs = sorted(rng.sample(list(itertools.combinations(range(n), 2)), rng.randint(1, n - 1)))
        edges = pd.DataFrame([(ids[u], ids[v]) for u, v in pairs], columns=["source", "target"])
        graph_path.write_bytes(written(edges, way.replace("xlsx", ","), index=rng.random() < 0.5))

        instance = read_instance(jobs_path, conflicts=graph_path)
        found = instance.ids, instance.p1.tolist(), instance.p2.tolist(), instance.conflicts().tolist()
        assert found == (tuple(map(str, ids)), p1, p2, list(map(list, pairs))), graph_path.read_text("utf-8")
