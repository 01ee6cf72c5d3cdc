import itertools
import re

import pytest

from flowshop.formats.text.scanner import number_rows, plain_pairs


def test_array_speed_reading_agrees_with_splitting_on_every_short_text():
    for size in range(7):
        for text in map("".join, itertools.product("01 \n", repeat=size)):
            rows = [line.split() for line in text.split("\n") if line.strip()]
            plain = all(len(row) == 2 and all(word == str(int(word)) for word in row) for row in rows)
            pairs = plain_pairs(text)
            found = None if pairs is None else pairs.astype(str).tolist()
            assert found == (rows if plain else None), repr(text)


@pytest.mark.parametrize(
    ("options", "line"), [({"mark": "e"}, "e( +1+)+"), ({"separator": ","}, "1+( *, *1+)*")]
)
def test_marks_separators_and_comments_agree_with_a_pattern(options, line):
    for size in range(6):
        for text in map("".join, itertools.product("1e,# \n", repeat=size)):
            lines = [x.strip() for x in text.splitlines()]
            valid = all(re.fullmatch(f"|#.*|{line}", x) for x in lines)
            widths = [-1 if x.startswith("#") else len(re.findall("1+", x)) for x in lines]
            rows = number_rows(text, comments="#", **options)
            assert (rows and rows.widths.tolist()) == (widths if valid else None), repr(text)


def test_weights_are_told_from_zero_and_from_other_words():
    for size in range(1, 6):
        for word in map("".join, itertools.product("01.e-", repeat=size)):
            rows = number_rows(f"7 8 {word}", weighted=True)
            if re.fullmatch(r"0[01]+", word) or not re.fullmatch(
                r"-?([01]+\.?[01]*|\.[01]+)(e-?[01]+)?", word
            ):
                assert rows is None, word
            else:
                assert (rows.widths.tolist(), rows.values[2] == 0) == ([3], float(word) == 0), word
