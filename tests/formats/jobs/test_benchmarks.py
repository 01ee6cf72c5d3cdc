import pytest

from flowshop import InputError, InputNotice, read_instance

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")


@pytest.mark.parametrize("name", ["shop-taillard.txt", "shop-orlib.txt", "shop-vrf.txt"])
def test_the_default_is_noticed_and_the_machines_are_chosen(samples, name):
    with pytest.warns(InputNotice, match="took machines 1 and 2 of 3"):
        first = read_instance(samples / name)
    assert (first.ids, first.p1.tolist(), first.p2.tolist()) == (tuple("1234"), [5, 1, 8, 2], [3, 7, 0, 6])
    assert not len(first.conflicts())
    other = read_instance(samples / name, machines=(3, 1))
    assert (other.p1.tolist(), other.p2.tolist()) == ([9, 4, 2, 11], [5, 1, 8, 2])


def test_a_square_instance_is_read_the_right_way_round(samples):
    square = read_instance(samples / "shop-taillard.txt", instance=2)
    assert (square.p1.tolist(), square.p2.tolist()) == ([1, 2, 3], [4, 5, 6])
    assert read_instance(samples / "shop-orlib.txt", instance="Square") == square


def test_rows_that_fit_both_layouts_are_told_by_their_machine_numbers(saved):
    by_job = read_instance(saved("6 3\n" + "0 7 1 8 2 9\n" * 6))
    assert (by_job.p1.tolist(), by_job.p2.tolist()) == ([7] * 6, [8] * 6)
    by_machine = read_instance(saved("6 3\n" + "4 7 1 8 2 9\n" * 3))
    assert by_machine.p1.tolist() == [4, 7, 1, 8, 2, 9]


def test_two_cliques_or_a_graph(samples, saved):
    path = samples / "shop-vrf.txt"
    assert read_instance(path, cliques=0.75).conflicts().tolist() == [[0, 1], [0, 2], [1, 2]]
    for graph in ("p edge 4 1\ne 2 4\n", "2 4\n", "CA\n"):
        assert read_instance(path, conflicts=saved(graph)).conflicts().tolist() == [[1, 3]]
    assert read_instance(path, conflicts=saved("0 3\n")).conflicts().tolist() == [[0, 3]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"instance": 3}, "holds 2 instances: 'small', 'square'"),
        ({"instance": 0}, "no single instance 0"),
        ({"machines": "1,4"}, "line 6: there is no machine 4"),
        ({"machines": (0, 1)}, "two different numbers from 1"),
        ({"machines": (2, 2)}, "two different numbers from 1"),
        ({"cliques": 2}, "share"),
        ({"cliques": 0.5, "conflicts": "graph"}, "in place of a graph"),
        ({"decimal": "comma"}, "is for jobs tables"),
    ],
)
def test_a_wrong_choice_is_refused(samples, options, message):
    with pytest.raises(InputError, match=message):
        read_instance(samples / "shop-orlib.txt", **options)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("shop-taillard.txt", " 7 8 9\n", "", "line 8: .*3 rows.*cut short"),
        ("shop-taillard.txt", " 7 8 9\n", " 7 8", "line 12: .*cut short"),
        ("shop-taillard.txt", "7 0 6", "7 -1 6", "line 5: .*0 or more"),
        ("shop-taillard.txt", "5 1 8 2", f"5 1 8 {2**53}", r"2\^53"),
        ("shop-orlib.txt", "0 1 1 7 2 4", "1 7 0 1 2 4", "line 8: .*no flow shop"),
        ("shop-orlib.txt", " 0 1 1 7 2 4\n", "", "line 10: expected row 4 of 4"),
        ("shop-vrf.txt", "4 3\n", "3 3\n", "line 5: expected the numbers of jobs"),
        ("shop-vrf.txt", "4 3\n", "1000000000000 3\n", "cut short"),
    ],
)
def test_faults_are_named(samples, saved, name, old, new, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved((samples / name).read_text().replace(old, new)))
