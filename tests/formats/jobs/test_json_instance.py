import pytest

from flowshop import InputError, InputNotice, read_instance, write_instance


def test_decimal_times_are_exact_and_round_trip(samples, tmp_path):
    instance = read_instance(samples / "clinic.json")
    assert (instance.ids, instance.groups) == (("Zoë", "007", "NA", "4"), ("Dr A", "Dr A", None, None))
    assert (instance.p1.tolist(), instance.p2.tolist()) == ([1200, 300, 25, 100], [750, 0, 400, 100])
    assert instance.conflicts().tolist() == [[0, 1], [0, 2], [2, 3]]
    write_instance(instance, tmp_path / "copy.json")
    assert read_instance(tmp_path / "copy.json") == instance


def test_whole_decimals_are_unit_times(saved):
    assert read_instance(saved('{"jobs": [{"id": "a", "p1": 1.0, "p2": 10e-1}]}')).is_unit


def test_loops_and_repeats_give_a_notice(saved):
    with pytest.warns(InputNotice, match="1 loop and 1 repeated edge"):
        read_instance(saved('{"jobs": [{"id": 1}, {"id": 2}], "agreements": [[1, 1], [1, 2], ["2", 1]]}'))


@pytest.mark.parametrize("spelling", ["Dr A ", "dr a", "Dr\\u00a0A", "Dr A\\u200b"])
def test_groups_that_look_alike_give_a_notice(saved, spelling):
    with pytest.warns(InputNotice, match="look alike"):
        read_instance(
            saved(f'{{"jobs": [{{"id": 1, "group": "Dr A"}}, {{"id": 2, "group": "{spelling}"}}]}}')
        )


@pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_saved_on_windows(samples, saved, encoding):
    text = (samples / "clinic.json").read_text("utf-8").replace("\n", "\r\n")
    assert read_instance(saved(text.encode(encoding))) == read_instance(samples / "clinic.json")


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ('{"id": "a"}', "'a' names more than one job"),
        ('{"id": "b", "p1": 1, "p1": 2}', "'p1' appears twice"),
        ('{"id": "b", "grup": 1}', "did you mean 'group'"),
        ('{"p1": 1}', 'no "id"'),
        ('"b"', "must be an object"),
        ('{"id": 1.5}', "text or a whole number"),
        ('{"id": "\\ud800"}', "surrogate"),
        ('{"id": "b", "group": true}', "text or a whole number"),
        ('{"id": "b", "p2": -1}', "negative"),
        ('{"id": "b", "p2": 0.30000000000000004}', "round it"),
        ('{"id": "b", "p2": 1e-999999999}', "round it"),
        ('{"id": "b", "p2": 1e999999999}', "2\\^53"),
        ('{"id": "b", "p2": 9007199254740992}', "2\\^53"),
        *((f'{{"id": "b", "p1": {time}}}', "finite") for time in ("NaN", "Infinity", "null", "true", '"3"')),
        ("{'id': 'b'}", "not valid JSON"),
    ],
)
def test_a_faulty_job_is_named_with_its_line(saved, job, message):
    with pytest.raises(InputError, match=f"input, line 3: .*{message}"):
        read_instance(saved(f'{{"jobs": [\n{{"id": "a", "group": "]}},"}},\n{job}\n]}}'))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("[]", 'object with "jobs"'),
        ('{"jobs": [\n', "line 2: .*cut short"),
        ('{"jobs": {}}', "must be a list"),
        ('{"jobs": [],\n"jobs": []}', "line 2: the key 'jobs' appears twice"),
        ('{"jobs": [],\n"conflict": []}', "line 2: .*did you mean 'conflicts'"),
        ('{"jobs": [], "agreements": [],\n"conflicts": []}', "line 2: .*not both"),
        ('{"jobs": [{"id": 1}], "conflicts": [\n[1, 2]]}', "line 2: .*'2', which is not among"),
        ('{"jobs": [{"id": 1}], "conflicts": [[1, 1, 1]]}', "two ids"),
        ('{"version": 2, "tasks": []}', "version 2"),
        ('{"version": "1", "jobs": []}', "whole number"),
        pytest.param("[ " * 100_000, "nested too deeply", id="deep"),
        pytest.param("[" + "9" * 5000 + "]", "too large", id="long"),
    ],
)
def test_a_faulty_document_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(saved(text))
