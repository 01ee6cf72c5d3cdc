import pytest

import flowshop
from flowshop.studies.supplement.checking.instance_files import instance_from

TEXT = """{"version": 1, "jobs": [{"id": "a", "p1": 2, "p2": 3, "group": "g"}, {"id": "1"}, {"id": "c"}],
"agreements": [["a", "1"]]}"""
TIMES = ["2.5", "2.0", "-2", "true", '"2"', "null", "NaN", str(2**53), "9" * 30, '2, "p1": 4', '2, "p3": 4']
EDITS = [
    *[("2", time) for time in TIMES],
    *[('"c"', name) for name in ('"a"', "7", '"c:d"', '"\\uD800"', "null")],
    *[('["a", "1"]', pair) for pair in ('["a", 1]', '["a"]', '"a1"', '["a", "x"]', '["a", "a"]', "")],
    *[('"version": 1', other) for other in ('"version": 2', '"version": true', '"conflicts": []')],
    *[("agreements", "conflicts"), ("agreements", "edges"), ('"g"', "null"), ('"g"', "5"), ("", "")],
]


@pytest.mark.parametrize(("old", "new"), EDITS)
@pytest.mark.filterwarnings("ignore::flowshop.errors.InputNotice")
def test_the_quick_way_agrees_with_read_instance(saved, old, new):
    def outcome(read, *arguments):
        try:
            return read(*arguments)
        except flowshop.InputError as error:
            return str(error)

    path = saved(TEXT.replace(old, new, 1))
    assert outcome(instance_from, str(path), path.read_text()) == outcome(flowshop.read_instance, path)
