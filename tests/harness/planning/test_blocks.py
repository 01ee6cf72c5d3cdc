"""Ranges, tags, users' families and random graphs over a file, as far as the plan."""

from pathlib import Path

import pytest

from flowshop import InputError, InputNotice
from flowshop.harness.planning.config import read_config
from flowshop.harness.planning.planner import make_plan
from flowshop.harness.planning.user_columns import is_taken
from flowshop.harness.tables.columns import METRIC_PREFIX, in_order
from flowshop.studies.supplement.layout import FILE_COLUMNS

MINE = """def mine(rng, n, k=1, x=0.5, y: float = 1, status=0):
    return None
def solve(instance, tries=1, heat=1.0):
    return None
"""


@pytest.fixture(autouse=True)
def files(write, own_folder_and_processes):
    write("mine.py", MINE)
    write("jobs.csv", "job,from,to\na,1,2\nb,3,4\nc,5,6\n")
    write("plain.csv", "job,p1,p2\na,1,2\nb,3,4\nc,5,6\n")
    write("pairs.json", '{"jobs": [{"id": "a"}, {"id": "b"}], "conflicts": [["a", "b"]]}')


def plan_of(*blocks, solvers='["serial"]'):
    """Each block is its lines, joined by "; ". The first of them is line 3."""
    lines = [f"solvers = {solvers}"]
    for block in blocks:
        lines += ["[[instances]]", *block.split("; ")]
    Path("c.toml").write_text("\n".join(lines))
    return make_plan(read_config("c.toml"))


@pytest.mark.parametrize(
    ("block", "numbers", "written_out"),
    [
        ('family = "tree"; n', "from = 10, to = 1000, count = 5, log = true", "[10, 32, 100, 316, 1000]"),
        ('family = "tree"; n', "from = 1, to = 4, count = 9, log = true", "[1, 2, 3, 4]"),
        ('family = "tree"; n', "from = 10, to = 1e3, step = 10, log = true", "[10, 100, 1000]"),
        ('family = "tree"; n', "from = 10, to = 1, step = -4", "[10, 6, 2]"),
        ('family = "tree"; n', "from = 3, to = 5", "[3, 4, 5]"),
        (
            'family = "gnp"; n = 9; conflict_density',
            "from = 0.1, to = 0.4, step = 0.1",
            "[0.1, 0.2, 0.3, 0.4]",
        ),
        (
            'family = "gnp"; n = 9; conflict_density',
            "from = 0, to = 1, count = 4",
            "[0, 0.333333, 0.666667, 1]",
        ),
        ('family = "regular"; n = 20; agreement_degree', "from = 2, to = 5, count = 3", "[2, 4, 5]"),
        ('family = "mine.py:mine"; n = 2; k', "from = 1, to = 10, count = 3, log = true", "[1, 3, 10]"),
        ('family = "mine.py:mine"; n = 2; x', "from = 0, to = 1, count = 3", "[0.0, 0.5, 1.0]"),
        ('family = "mine.py:mine"; n = 2; y', "from = 1, to = 2, count = 3", "[1.0, 1.5, 2.0]"),
        (
            'family = "mine.py:mine"; n = 2; k',
            "from = 1e-3, to = 1, count = 4, log = true",
            "[1e-3, 0.01, 0.1, 1.0]",
        ),
        ('files = "plain.csv"; conflict_density', "from = 0.2, to = 0.8, count = 3", "[0.2, 0.5, 0.8]"),
    ],
)
def test_a_range_plans_what_the_written_list_does(block, numbers, written_out):
    assert plan_of(f"{block} = {{ {numbers} }}") == plan_of(f"{block} = {written_out}")


def test_a_solvers_table_takes_ranges_and_a_choice_of_columns_is_none():
    table = (
        '[{{ solver = "cpsat", label = "c", time_limit = {0} }}, {{ solver = "mine.py:solve", heat = {0} }}]'
    )
    block = 'files = "jobs.csv"; columns = { p1 = "from", p2 = "to" }'
    plan = plan_of(block, solvers=table.format("{ from = 1, to = 2, count = 3 }"))
    assert plan == plan_of(block, solvers=table.format("[1.0, 1.5, 2.0]"))
    assert plan.solvers[1].label == "c(time_limit=1.5)"


def test_a_range_that_may_have_meant_fractions_says_so():
    with pytest.warns(InputNotice, match="only 2 whole numbers.*from = 0.0"):
        plan_of('family = "mine.py:mine"; n = 2; k = { from = 0, to = 1, count = 5 }')


@pytest.mark.parametrize(
    ("block", "line", "cause"),
    [
        ('family = "tree"; n = { from = 1, to = 9, count = 1000000000000 }', 4, "past the limit"),
        ('family = "tree"; n = { from = 1, to = 1e300, step = 1e-300 }', 4, "past the limit"),
        ('family = "tree"; n = { from = 1, to = 9, cont = 3 }', 4, "did you mean 'count'"),
        ('family = "tree"; n = { from = 1, count = 3 }', 4, "`to` is missing"),
        ('family = "tree"; n = { from = 1, to = inf, count = 3 }', 4, "`to` must be a number"),
        ('family = "tree"; n = { from = 1, to = 9, count = 3, step = 1 }', 4, "one of count and step"),
        ('family = "tree"; n = { from = 1, to = 9, step = 0 }', 4, "does not lead"),
        ('family = "tree"; n = { from = 0, to = 9, count = 3, log = true }', 4, "above 0"),
        ('family = "tree"; n = { from = 1, to = 9, count = 1 }', 4, "2 or more"),
        ('family = "tree"; n = 3; tags = { status = "A" }', 5, "own use for 'status'"),
        ('family = "tree"; n = 3; tags = { max_time = 3 }', 5, "is a parameter"),
        ('family = "tree"; n = 3; tags = { set = ["A", "B"] }', 5, "must be a number, a text"),
        ('family = "tree"; n = 3; tags = { "../x" = 1 }', 5, "needs a name"),
        ('family = "mine.py:mine"; k = 3', 3, "n is missing"),
        ('family = "mine.py:mine"; n = 3; z = 1', 5, "unknown key 'z'"),
        ('family = "mine.py:mine"; n = 3; status = 1', 5, "own use for 'status'"),
        ('family = "mine.py:mine"; n = 3; k = [[1, 2]]', 5, "must be a number, a text"),
        ('family = "absent.py:mine"; n = 3', 3, "absent.py: cannot be read"),
        ('files = "plain.csv"; cliques = 0.5; conflict_density = 0.5', 5, "beside cliques"),
        ('files = "plain.csv"; conflicts = "plain.csv"; conflict_density = 0.5', 5, "beside conflicts"),
        ('files = "pairs.json"; conflict_density = 0.5', 4, "1 conflict of its own"),
        ('files = "plain.csv"; conflict_density = [0.5, 2]', 4, "less than or equal to 1"),
    ],
)
def test_a_fault_is_refused_with_its_line(block, line, cause):
    with pytest.raises(InputError, match=f"c.toml, line {line}: .*{cause}"):
        plan_of(block)


def test_no_column_can_be_taken_for_a_tag():
    assert all(map(is_taken, [*in_order([]), *FILE_COLUMNS, f"{METRIC_PREFIX}nodes"]))


def test_tags_change_no_key_and_join_unless_they_disagree():
    tree = 'family = "tree"; n = 3'
    [plain] = plan_of(tree).instances
    [both] = plan_of(f'{tree}; tags = {{ set = "A" }}', tree, f"{tree}; tags = {{ small = true }}").instances
    assert (both.id, both.seed, both.key) == (plain.id, plain.seed, plain.key)
    assert both.tags == {"set": "A", "small": True}
    with pytest.raises(InputError, match="line 9: tree/n=3/0 is tagged both set = 'A' and set = 'B'"):
        plan_of(f'{tree}; tags = {{ set = "A" }}', f'{tree}; tags = {{ set = "B" }}')


def test_a_users_seed_ignores_code_and_folder_and_its_key_only_comments(write):
    def planned(file, text):
        write(file, text)
        [instance] = plan_of(f'family = "{file}:mine"; n = 3').instances
        return instance.seed, instance.key

    seed, key = planned("mine.py", MINE)
    assert planned("far/mine.py", "# remark\n" + MINE.replace("tries=1", "tries=2")) == (seed, key)
    edited_seed, edited_key = planned("mine.py", MINE.replace("k=1", "k=2"))
    assert edited_seed == seed
    assert edited_key != key


def test_functions_are_not_mistaken_for_our_families_or_for_each_other():
    def tree(rng, size):
        return None

    def plan(*families):
        blocks = [{"family": family, "size": size} for size, family in enumerate(families)]
        return make_plan(read_config({"solvers": ["serial"], "instances": blocks}))

    assert plan(tree).instances[0].id == "tree()/size=0/0"
    with pytest.raises(InputError, match="two families are called '<lambda>'"):
        plan(lambda rng, size: 1, lambda rng, size: 2)


def test_all_graphs_over_a_file_share_its_one_reading():
    instances = plan_of('files = "plain.csv"; conflict_density = [0.2, 0.8]; repeats = 50').instances
    assert len({id(each.read) for each in instances}) == 1
    assert len({each.seed for each in instances}) == 100
