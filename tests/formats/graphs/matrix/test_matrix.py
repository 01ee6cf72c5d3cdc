import pytest

from flowshop import InputError
from flowshop.formats.graphs.matrix import looks_like_matrix


def test_the_field_case(field_optimum):
    assert field_optimum("weighted-matrix.csv") == 4


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("0 2 0\n2 0 5\n0 5 0\n", "1 2 3"),
        ("3\n0 -2 0\n-2 0 1e-400\n0 1e-400 0\n", "1 2 3"),
        ("0.0D+00 2.5D-01 0\n2.5D-01 0 1.0+100\n0 1.0+100 0.0-100\n", "1 2 3"),
        ("0 0,5 0\n0,5 0 2\n0 2 0\n", "1 2 3"),
        (";a;b;c\na;0;0,5;0\nb;0,5;0;1.200,5\nc;0;1.200,5;0\n", "a b c"),
        ("0,1,2\n0,2,0\n2,0,5\n0,5,0\n", "0 1 2"),
        ("30,10,25\n0,2,0\n2,0,5\n0,5,0\n", "30 10 25"),
        ("id,30,10,25\n30,0,2,0\n10,2,0,5\n25,0,5,0\n", "30 10 25"),
        (",a,b,c\nc,,5,\nb,2,,5\na,,2,\n", "a b c"),
        ("# made today\n,#a,%b,c\n#a,0,2,0\n# so\n%b,2,0,5\nc,0,5,0\n", "#a %b c"),
        ("#a,b,c\n0,2,0\n2,0,5\n0,5,0\n", "#a b c"),
        ("# a,b,c\n0,2,0\n2,0,5\n0,5,0\n", "1 2 3"),
        (",a;1,b;2,c;3\na;1,0,2,0\nb;2,2,0,5\nc;3,0,5,0\n", "a;1 b;2 c;3"),
        ('"","a","b","c"\n"a",0,2,0\n"b",2,0,5\n"c",0,5,0\n', "a b c"),
        ('"a" "b" "c"\n"a" 0 2 0\n"b" 2 0 5\n"c" 0 5 0\n', "a b c"),
        ('"","V1","V2","V3"\n"1",0,2,0\n"2",2,0,5\n"3",0,5,0\n', "1 2 3"),
        ('"","X7","b.c","d"\n"7",0,2,0\n"b-c",2,0,5\n"d",0,5,0\n', "7 b-c d"),
        (",a,b,c\n0,0,2,0\n1,2,0,5\n2,0,5,0\n", "a b c"),
    ],
)
def test_a_weighted_path(read_graph, text, ids):
    first, middle, last = ids.split()
    assert read_graph(text)[:2] == (ids, f"{first}-{middle} {middle}-{last}")
    assert "dropped the weights" in read_graph(text).notice
    assert "distances" not in read_graph(text).notice


def test_distances_give_a_notice(read_graph):
    assert "if these are distances" in read_graph("0 3 4\n3 0 5\n4 5 0\n").notice


@pytest.mark.parametrize(
    "text",
    [
        "1 2 5\n2 3 1\n1 3 2\n",
        "1 2 3\n2 1 3\n3 3 1\n",
        "2 2 1\n0 1 1\n1 0 1\n",
        ",0,1\n0,5,6\n1,6,7\n",
        ",0,1\n0,0,1\n1,2,0\n",
        "a b\nb NA\n",
        "3 3\n1 2 5\n2 3 1\n1 3 2\n",
        "0 1 2\n0 2 1\n2 0 3\n",
        "u,v,w\n0,1,5\n1,0,2\n2,1,0\n",
        "source,target\n0.0,1.0\n1.0,0.0\n",
        ",source,target,weight\n0,0,1,2\n1,1,0,3\n2,2,3,0\n",
        ",0,1,2\n0,5,6,2\n1,6,7,3\n2,7,8,4\n",
        "a,b,w,t\n1,2,3,4\n2,3,3,4\n3,4,3,4\n4,5,3,4\n",
        "4 6 10 1\n7 2 3 4\n7 1 3 4\n7 1 2 4\n7 1 2 3\n",
        "0 1 2 3 4\n1 0 2 3 4\n2 0 1 3 4\n3 0 1 2 4\n4 0 1 2 3\n",
    ],
)
def test_other_squares_are_left_to_other_readers(text):
    assert not looks_like_matrix(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 2 0 3\n2 0 5 0\n0 5 0 0\n", "4 columns.*cut short"),
        ("0,1,2,3\n0,2,0,3\n2,0,5,0\n0,5,0,0\n", "4 columns.*cut short"),
        ("a,b,c,d\n0,2,0,3\n2,0,5,0\n0,5,0,0\n", "4 columns.*cut short"),
        (",a,b,c\na,0,2,0\nb,2,0,5\n", "3 columns.*cut short"),
        ("id,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n4,0,0,0\n", "3 columns.*this has 4"),
        (",a,b\na,0,2\nb,2,0\nc,0,5\n", "2 columns.*this has 3"),
        (",a,b\na,0,2\nb,2,0\nTotal,2,2\n", "2 columns.*this has 3"),
        ("0 2 0 3\n2 0 5 0\n0 5 0 0\n3 0", "line 4: .*cut short"),
        ("0 2 inf\n2 0 5\ninf 5 0\n", "line 1: the entry 'inf' is no finite number"),
        ('"","a","b"\n"a",NA,2\n"b",2,NA\n', "line 2: the entry 'NA' is no finite number"),
        (",a,b,c\na,0,2,0\nb,2,0,5?\nc,0,5,0\n", r"line 3: a matrix holds numbers, not '5\?'"),
        (",a,b,c,d\nk,0,2,0,0\nl,2,0,5,0\nm,0,5,0,0\nn,0,0,0,0\n", "line 2: the row 'k' .*no column"),
    ],
)
def test_faults_are_named(read_graph, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(text)
