import json

import pytest

from flowshop import CheckFailed, InputError, InputNotice, Instance, Result, Schedule, check, read_instance
from flowshop.formats.schedules.reader import read_schedule
from flowshop.formats.schedules.results import result_json, write_result
from flowshop.model.answer import Certificate

PAIR = Instance.from_agreements([(0, 1)], ids=["a", 7])


def entries(*jobs, start2=1):
    return "[" + ",\n".join(f'{{"job": "{job}", "start1": 0, "start2": {start2}}}' for job in jobs) + "]"


def test_the_sample_is_read_and_written_in_the_unit_of_its_instance(samples, tmp_path):
    instance = read_instance(samples / "clinic.json")
    schedule = read_schedule(samples / "clinic-result.json", instance)
    assert check(instance, schedule) == 2875
    write_result(Result("serial", instance, schedule, 2875, 2250, 0.5), tmp_path / "result")
    assert (tmp_path / "result").read_text() == (samples / "clinic-result.json").read_text()


@pytest.mark.parametrize(
    ("solver", "more"),
    [
        ("algorithm-a", {}),
        ("algorithm-b", {"singleton_separator": []}),
        ("mine.py:cover", {"singleton_separator": []}),
    ],
)
def test_paths_and_certificates_go_by_id(saved, solver, more):
    result = Result(solver, PAIR, Schedule.from_paths([[1, 0]]), 3, 3, 0.0, Certificate([1], []))
    written = json.loads(result_json(result))
    assert (written["paths"], written["status"]) == ([["7", "a"]], "optimal")
    assert written["certificate"] == {"separator": ["7"], **more}
    assert read_schedule(saved(result_json(result)), PAIR) == result.schedule


def test_a_bare_list_in_any_order_is_left_for_the_checker_to_judge(saved):
    text = '[{"job": 7, "start1": -1, "start2": 0}, {"job": "a", "start1": 2.0, "start2": 3}]'
    assert read_schedule(saved(text), PAIR) == Schedule([2, -1], [3, 0])


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        (entries("a", "b"), CheckFailed, "line 2: job 'b' is not in the instance"),
        (entries("a", "a", 7), CheckFailed, "line 2: job 'a' is scheduled twice"),
        (entries("a"), CheckFailed, "job '7' is missing"),
        (entries("a", 7, start2=1.5), InputError, "steps of 1"),
        (entries("a", 7, start2="1e30"), InputError, "2\\^53"),
        (entries("a", 7, start2="null"), InputError, "finite number"),
        ('[{"job": "a", "start1": 0}]', InputError, 'no "start2"'),
        ('{"makespan": 3}', InputError, 'no "schedule"'),
        ('{"version": 2, "schedule": []}', InputError, "version 2"),
        ("job,start1,start2\na,0,1\nb,1,2\n", CheckFailed, "line 3: job 'b' is not in the instance"),
        ("job,start1,start2\na,0\n", InputError, "line 2: start2 of job 'a' is missing"),
        ("job,start1,start2\na,0,1,5\n", InputError, "line 2: .*more than"),
        ("job,start1\na,0\n", InputError, "neither JSON nor a table"),
        ("3", InputError, "must be a list"),
    ],
)
def test_a_wrong_schedule_is_told_from_a_malformed_file(saved, text, error, message):
    with pytest.raises(error, match=message):
        read_schedule(saved(text), PAIR)


def test_a_table_that_a_spreadsheet_saved_again(samples, saved):
    instance = read_instance(samples / "clinic.json")
    text = "Monday;;\n" + (samples / "clinic-schedule.csv").read_text("utf-8-sig").replace(",", ";").replace(
        ".", ","
    )
    schedule = read_schedule(saved(text.replace("\n", "\r\n").encode("cp1252")), instance, "cp1252")
    assert schedule == read_schedule(samples / "clinic-result.json", instance)


def test_an_end_that_does_not_fit_its_start_gives_a_notice(saved):
    with pytest.warns(InputNotice, match="end2 of job '7'"):
        assert read_schedule(saved("ID,Start 1,start_2,end2\na,0,1,2\n7,1,2,9\n"), PAIR) == Schedule(
            [0, 1], [1, 2]
        )
