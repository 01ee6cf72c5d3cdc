import pickle

import numpy as np
import pytest

from flowshop import Evaluator, InputError, Instance, check, schedule_in_order, schedule_operations
from flowshop.model import conflict_lookup
from tests.model.test_decoders import earliest_starts, small_instance

THREE = Instance.from_conflicts([(0, 1)], n=3)


@pytest.mark.parametrize("most_as_bits", [0, 4096])
def test_whole_and_partial_makespans_are_the_checkers(most_as_bits, monkeypatch):
    monkeypatch.setattr(conflict_lookup, "_MOST_JOBS_AS_BITS", most_as_bits)
    rng = np.random.default_rng(most_as_bits)
    for _ in range(100):
        instance = small_instance(rng, rng.integers(0, 12))
        n = instance.n
        evaluate = Evaluator(instance)
        order = rng.permutation(n)
        sequence = rng.permutation(np.repeat(np.arange(n), 2)).tolist()
        assert evaluate.order(order) == check(instance, schedule_in_order(instance, order))
        assert evaluate.operations(sequence) == check(instance, schedule_operations(instance, sequence))

        some = order[: rng.integers(n + 1)]
        pairs = np.argwhere(instance.in_conflict(some[:, None], some))
        alone = Instance.from_conflicts(pairs, p1=instance.p1[some], p2=instance.p2[some])
        assert evaluate.order(some) == check(alone, schedule_in_order(alone, range(len(some))))

        prefix = sequence[: rng.integers(2 * n + 1)]
        ends = np.array(earliest_starts(instance, prefix), np.int64) + np.array([instance.p1, instance.p2])
        assert evaluate.operations(prefix) == max((ends[prefix.count(j) - 1, j] for j in prefix), default=0)


def test_many_at_once_in_any_layout():
    rng = np.random.default_rng(0)
    evaluate = Evaluator(small_instance(rng, 9))
    sequences = rng.permuted(np.tile(np.arange(9), (20, 2)), axis=1)
    orders = rng.permuted(np.tile(np.arange(9), (20, 1)), axis=1)
    for method, rows in ((evaluate.order, orders), (evaluate.operations, sequences)):
        for given in (rows, rows.tolist(), np.asfortranarray(rows), rows[:, ::2], rows.astype(np.uint8)):
            assert method(given).tolist() == [method(list(row)) for row in given]
        assert method(rows[:0]).tolist() == []


def test_any_whole_numbers_do_and_it_survives_a_pickle():
    evaluate = pickle.loads(pickle.dumps(Evaluator(THREE)))
    for jobs in (range(3), (0, 1, 2), iter([0, 1, 2]), [0.0, 1.0, 2.0], np.arange(3, dtype=">i4")):
        makespan = evaluate.order(jobs)
        assert (makespan, type(makespan)) == (5, int)


@pytest.mark.parametrize(
    ("method", "jobs", "cause"),
    [
        ("order", [0, 3], "the order holds 3, but the instance has 3 jobs"),
        ("order", [-1], "holds -1"),
        ("order", [2**62], "holds 4611686018427387904"),
        ("order", [2**64], "whole numbers"),
        ("order", [1, 0, 1], "holds job 1 more than once"),
        ("order", [[0, 1], [2, 2]], "the order in row 1 holds job 2 more than once"),
        ("order", [[0, 1], [2]], "equally long"),
        ("order", [[[0]]], "2-D array"),
        ("order", 1, "list of job numbers"),
        ("order", None, "whole numbers"),
        ("order", [0.5], "whole numbers"),
        ("order", [True, False], "whole numbers"),
        ("order", "012", "whole numbers"),
        ("operations", [0] * 258, "the sequence holds job 0 more than twice"),
        ("operations", [0, 0, 7], "holds 7"),
    ],
)
def test_what_is_no_order_is_refused(method, jobs, cause):
    with pytest.raises(InputError, match=cause):
        getattr(Evaluator(THREE), method)(jobs)
