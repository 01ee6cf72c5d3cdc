import itertools
import random

import networkx as nx
import pytest

from flowshop import InputError, InputNotice, read_instance, solve

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")

BY_JOB = "5 9\n3 1\n8 6\n2 7\n"
BY_MACHINE = "5 3 8 2\n9 1 6 7\n"
TIMES = ([5, 3, 8, 2], [9, 1, 6, 7])
LABEL = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"


def times(instance):
    return instance.p1.tolist(), instance.p2.tolist()


def table(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("name", "makespan"),
    [
        ("flowshop-n-m-job-rows.txt", 25),
        ("taillard-square-no-labels.txt", 29),
        ("taillard-header-last.txt", 25),
        ("units-row.csv", 25),
        ("strict-ooxml.xlsx", 11),
    ],
)
def test_files_from_the_field(field, name, makespan):
    result = solve(read_instance(field / name))
    assert (result.makespan, result.status) == (makespan, "optimal")


@pytest.mark.parametrize(
    "text",
    [
        "4 2\n" + BY_JOB,
        "4 2\n" + BY_MACHINE,
        "4\n2\n" + BY_JOB,
        "4\n2\n873654\n\n" + BY_MACHINE,
        "Jobs\n4\nMachines\n2\n" + BY_JOB,
        "4 2 873654 25\n" + BY_JOB,
        "4 2 tiny_1\n" + BY_MACHINE,
        "# made in 2020\n% by hand\n4 2 # the counts\n// times\n" + BY_JOB + "EOF\n",
        "A small one of 4 jobs\n4 2\nprocessing times:\n" + BY_MACHINE,
        "n m\n4 2\n" + BY_JOB,
        "# machines, jobs\n2 4\n" + BY_MACHINE,
        "2 4 # m n\n" + BY_JOB,
        ("4 2\n" + BY_JOB).replace(" ", "\t"),
        ("4 2  \n" + BY_MACHINE).replace(" ", ","),
        "4 2\n5.0D+00 0.9d1\n0.3+001 1\n8.000e+00 6.\n2 7\n",
        "4\n2\n99\n0\n30\n5 9\n1\n31\n3 1\n2\n0\n8 6\n3\n9\n2 7\n",
        "# a comment\n# and another\n4 2\n0 5 1 9\n0 3 1 1\n0 8 1 6\n0 2 1 7\n",
        BY_MACHINE + LABEL + "4 2 1 25 25\nprocessing times :\n",
    ],
)
def test_however_the_counts_are_given(saved, text):
    assert times(read_instance(saved(text))) == TIMES


def test_decimal_times_are_exact(saved):
    instance = read_instance(saved("3 2\n1.5 2\n3 4.25\n5 6\n"))
    assert (times(instance), instance.decimals) == (([150, 300, 500], [200, 425, 600]), 2)


def test_every_shape_is_read_or_its_readings_are_listed(saved, advice):
    rng = random.Random(1)
    for n, m in itertools.product(range(2, 9), repeat=2):
        by_job = [[rng.randint(10, 99) for _ in range(m)] for _ in range(n)]
        by_machine = list(map(list, zip(*by_job, strict=True)))
        for format, rows in (("job-rows", by_job), ("machine-rows", by_machine)):
            for counts in ((n, m), (m, n)):
                chosen = read_instance(saved(table([counts, *rows])), format=format, machines=(m, 1))
                assert times(chosen) == (by_machine[-1], by_machine[0])
            if n > m:
                assert times(read_instance(saved(table([(n, m), *rows])))) == tuple(by_machine[:2])
            if n != m:
                assert tuple(by_machine[:2]) in map(times, advice(table([sorted((n, m)), *rows])))


def test_a_square_is_taillards_with_a_notice(field):
    path = field / "taillard-square-no-labels.txt"
    with pytest.warns(InputNotice, match="a row for each machine.*if the rows are jobs, --format job-rows"):
        assert read_instance(path).p1.tolist() == [4, 9, 2, 5, 1, 3]
    assert read_instance(path, format="job-rows").p1.tolist() == [4, 7, 3, 1, 6, 2]


def test_a_later_instance_tells_the_layout_of_a_square_one(saved):
    path = saved("first\n2 2\n11 12\n13 14\nsecond\n4 2\n" + BY_JOB)
    assert times(read_instance(path)) == ([11, 13], [12, 14])
    assert times(read_instance(path, instance=2)) == TIMES


def test_several_instances_with_their_counts_below(saved):
    path = saved("1 2 3\n4 5 6\n" + LABEL + "3 2\n" + BY_MACHINE + LABEL + "4 2\n")
    assert times(read_instance(path, instance=2)) == TIMES


def test_times_without_counts_are_not_offered_as_edges(advice):
    assert advice("15 19 3 4\n3 1 4 4\n8 6 1 1\n") == []


def test_no_advice_contradicts_a_label(advice):
    assert list(map(times, advice(LABEL + "4 2 1 25 25\n" + BY_JOB))) == [TIMES]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 2\n5 9\n3 1\n8 6\n", "line 1: .*4 rows.*cut short$"),
        ("4 2\n" + BY_JOB + "1 1\n", "line 6: this is one row more than '4 2' promises$"),
        ("4 2\nx 9\n3 1\n8 6\n2 7\n", "line 2: expected row 1"),
        ("4 2\n5 9\n3 -1\n8 6\n2 7\n", "line 3: expected row 2 of 4"),
        ("4 2\n5 9\n3 1,200\n8 6\n2 7\n", "line 3: expected row 2 of 4"),
        ("4 2\n5 9\n3 1 4\n8 6\n2 7\n", "line 3: expected 2 numbers in this row, and not 3"),
        ("4 2\n" + BY_JOB + "4 2\n" + BY_MACHINE, "line 6: .*the other way round"),
        ("4 2\n" + BY_JOB + "0 2\n0 3\n", "line 6: this is one row more"),
        ("4 2\n" + BY_JOB + "1 2\n2 3\n", "line 6: this is one row more"),
        ("4 2\n" + BY_JOB + "conflict 1 2\n", "line 6: .*below the last row"),
        ("4 3\n" + BY_JOB, "line 1: .*does not count their rows and columns"),
        ("999999999999 2\n" + BY_JOB, "cut short"),
        ("Prep Cut\n4 2\n" + BY_JOB, "line 2: .*or a job below its titles"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved(text))


ORDERS = "2 3 1\n1 2 3\n3 1 2\n"
SQUARE = "15 17 19\n13 11 14\n18 16 12\n"
SEEDS = "time seed, machine seed, upper bound, lower bound\n3 3 1 2 60 50\n"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("3 3\n2 4 0 9 1 2\n1 7 0 1 2 6\n2 3 1 8 0 5\n", "a job shop,"),
        ("#+++\n# instance tiny\n#+++\n2 2\n0 4 1 9\n1 7 0 1\n", "a job shop,"),
        ("6 3\n" + "1 4 0 9 2 2\n2 7 0 1 1 6\n" * 3, "a job shop,"),
        ("Nb of jobs, Nb of Machines, " + SEEDS + "Times\n" + SQUARE + "Machines\n" + ORDERS, "a job shop,"),
        ("number of jobs, number of machines, " + SEEDS + SQUARE + "machines :\n" + ORDERS, "an open shop,"),
        ("3 3 7\n" + SQUARE + ORDERS, "a job shop or an open shop"),
        ("2 3 1.5\n2 1 1 5 2 1 4 3 3\n1 1 2 7\n", "a flexible job shop"),
        ("2 4\n1 1 2 7\n2 1 1 5 2 1 4 3 3\n", "a flexible job shop"),
    ],
)
@pytest.mark.parametrize("format", [None, "taillard", "job-rows"])
def test_another_shop_is_refused_as_what_it_is(saved, text, kind, format):
    with pytest.raises(InputError, match=f"this is no flow shop: it looks like {kind}[^-]*$"):
        read_instance(saved(text), format=format)


def test_the_job_shop_from_the_field(field):
    with pytest.raises(InputError, match="line 1: this is no flow shop"):
        read_instance(field / "job-shop-orlib.txt")


def graph_texts(graph):
    n, m = len(graph), graph.number_of_edges()
    yield table([(n, m), *graph.edges])
    yield table([(n, m), *((u + 1, v + 1, 7) for u, v in graph.edges)])
    yield table([(n, m), *([v + 1 for v in graph[u]] for u in graph)])
    yield table([(n, m, 1), *([each for v in graph[u] for each in (v + 1, 9)] for u in graph)])
    yield table([(n, m, 10), *([8, *(v + 1 for v in graph[u])] for u in graph)])
    yield table([(n, n), *(5 * nx.to_numpy_array(graph, dtype=int)).tolist()])


def test_no_small_graph_with_counts_passes_for_times(saved):
    for graph in nx.graph_atlas_g()[3:53]:
        for text in graph_texts(graph) if graph.edges else ():
            with pytest.raises(InputError):
                read_instance(saved(text))


def test_narrow_rows_and_metis_stay_graphs_and_wide_times_do_not(saved):
    assert read_instance(agreements=saved("4 2\n" + BY_JOB), format="edgelist").n == 9
    weighted_cycle = table([(5, 5, 11), *((7, (u - 1) % 5 + 1, 9, (u + 1) % 5 + 1, 9) for u in range(5))])
    assert read_instance(agreements=saved(weighted_cycle)).listed_count == 5
    with pytest.raises(InputError, match="holds jobs and their times"):
        read_instance(agreements=saved("6 5\n" + "11 12 13 14 15\n" * 6))
