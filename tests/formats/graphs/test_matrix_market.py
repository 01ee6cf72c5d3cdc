import pytest

from flowshop import InputError

REAL = "%%MatrixMarket matrix coordinate real symmetric\n"


def test_the_field_cases(field_optimum):
    assert field_optimum("fortran-exponents.mtx") == 6
    assert field_optimum("mtx-no-banner.mtx", format="mtx") == 9


@pytest.mark.parametrize("exponent", ["D+00", "d-3", "Q0", "q+4000", "+100", "-400", "E+000"])
@pytest.mark.parametrize("sign", ["", "+", "-"])
def test_only_the_digits_before_an_exponent_make_an_edge(read_graph, sign, exponent):
    value, zero = f"{sign}.5{exponent}", f"{sign}0.0{exponent}"
    entries = f"{REAL}3 3 2\n2 1 {value}\n3 2 {zero}\n"
    array = f"%%MatrixMarket matrix array complex skew-symmetric\n3 3\n0 {value}\n{zero} 0\n0 0\n"
    assert read_graph(entries)[:2] == read_graph(array)[:2] == ("1 2 3", "1-2")


@pytest.mark.parametrize(
    "text",
    [
        "3 3 1\n2 1\n",
        "% a comment\n3 3 2\n2 1 3\n1 2 3\n",
        "3 3 1\n2 1 0 1.5\n",
        "3 3\n" + "\n".join("010100000"),
    ],
)
def test_the_banner_may_be_missing(read_graph, text):
    ids, edges, notice = read_graph(text, format="mtx")
    assert (ids, edges) == ("1 2 3", "1-2")
    assert "lacks its banner" in notice and "dropped" not in notice


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 3 2\n2 1\n", "line 1: .*cut short"),
        ("3 4 1\n2 1\n", "line 1: .*square"),
        ("a b\n", "line 1: expected a banner"),
        ("", "expected a banner"),
        (REAL + "3 3 2\n2 1 1D0\n3 1 1D\n", "line 4: expected a row"),
        (REAL + "3 3 1\n2 1D0 1\n", "line 3: expected a row"),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text, format="mtx")
