"""What a table says of its direction: a column, a comment, or a triangle left blank."""

import pytest

from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError


@pytest.mark.parametrize(
    ("kinds", "directed", "expected"),
    [
        (["Directed", "Undirected"], None, "b>a:2 b>c:3 c>b:3"),
        (["undirected", "DIRECTED"], None, "a>b:2 b>a:2 b>c:3"),
        (["Directed", "Undirected"], True, "b>a:2 b>c:3 c>b:3"),
        (["Directed", "Undirected"], False, "a-b:2 b-c:3"),
        (["Directed", "Directed"], None, "b>a:2 b>c:3"),
        (["Undirected", "Undirected"], None, "a-b:2 b-c:3"),
        (["Undirected", ""], True, "a>b:2 b>a:2 b>c:3"),
        (["road", "rail"], None, "a-b:2 b-c:3"),
    ],
)
def test_a_column_of_types(kinds, directed, expected):
    text = "Source,Target,Type,Weight\nb,a,{},2\nb,c,{},3\n".format(*kinds)
    assert edges(read(text, directed=directed), "weight") == parse_edges(expected)


def test_a_column_of_types_needs_no_heading():
    assert edges(read("a,b,Directed\nb,c,Undirected\n")) == parse_edges("a>b b>c c>b")


def test_a_row_without_a_type_among_typed_ones_is_refused():
    with pytest.raises(InputError, match="--directed or --undirected") as caught:
        read("Source,Target,Type\na,b,Directed\nb,c,\n")
    assert caught.value.line == 3


@pytest.mark.parametrize(
    ("top", "is_hint"),
    [
        ("# Directed graph: votes", True),
        ("# Votes\n% this network is directed", True),
        ("winner loser", True),
        ("# Undirected graph", False),
        ("# not directed", False),
        ("# directed: false", False),
    ],
)
def test_a_hint_of_direction_is_pointed_out(top, is_hint):
    text = top + "\n1 2\n2 3\n"
    graph = read(text)
    assert not graph.directed
    assert any("--directed" in remark for remark in graph.remarks) == is_hint
    assert not read(text, directed=True).remarks + read(text, directed=False).remarks


DISTANCES = "a-b:4 a-c:5 a-d:7 b-c:6 b-d:8 c-d:9"


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c,d/a,0,,,/b,4,0,,/c,5,6,0,/d,7,8,9,0",
        ",a,b,c,d/a/b,4/c,5,6/d,7,8,9",
        "km,a,b,c,d/a,,4,5,7/b,,,6,8/c,,,,9/d,,,,",
        ",a,b,c,d/a,-,4,5,7/b,-,-,6,8/c,-,-,-,9/d,-,-,-,-",
        ",a,b,c,d/a,x,4,5,7/b,,x,6,8/c,,,x,9/d,,,,x",
        ",a,b,c,d/a,NA,NA,NA,NA/b,4,NA,NA,NA/c,5,6,NA,NA/d,7,8,9,NA",
        ",a,b,c,d/d,7,8,9,0/c,5,6,0/b,4,0/a,0",
        "a b c d/a 0/b 4 0/c 5 6 0/d 7 8 9 0",
        "a b c d/a 0 4 5 7/b 0 6 8/c 0 9/d 0",
        "4/a 0/b 4 0/c 5 6 0/d 7 8 9 0",
        "0/4 0/5 6 0/7 8 9 0",
        "0,4,5,7/,0,6,8/,,0,9/,,,0",
    ],
)
def test_a_full_triangle_beside_a_blank_one_is_symmetric(text):
    graph = read(text.replace("/", "\n"), "a.txt")
    expected = DISTANCES
    if "a" not in text:
        for name, number in zip("abcd", "0123", strict=True):
            expected = expected.replace(name, number)
    assert not graph.directed and edges(graph, "weight") == parse_edges(expected)
    assert "triangle" in graph.remarks[-1]
    assert len(read(text.replace("/", "\n"), "a.txt", directed=True).tails) == 6


def test_a_triangle_with_gaps_is_ambiguous_and_one_of_zeros_is_a_dag():
    text = ",a,b,c\na,,4,\nb,,,6\nc,,,\n"
    with pytest.raises(InputError, match=r"--undirected.*--directed"):
        read(text)
    assert edges(read(text, directed=True)) == parse_edges("a>b b>c")
    assert edges(read(text, directed=False)) == parse_edges("a-b b-c")
    dag = read(",a,b,c\na,0,4,5\nb,0,0,6\nc,0,0,0\n")
    assert edges(dag) == parse_edges("a>b a>c b>c") and "not symmetric" in dag.remarks[0]


@pytest.mark.parametrize(
    "text", [",a,b,c/b,4/c,5,6/d,7,8,9", "4,,/5,6,/7,8,9/1,2,3,4", "a/b,4/c,5,6/d,7,8,9"]
)
def test_a_triangle_without_its_diagonal_is_not_shifted_onto_it(text):
    for format in None, "matrix":
        with pytest.raises(InputError):
            read(text.replace("/", "\n"), "a.csv", format=format)
