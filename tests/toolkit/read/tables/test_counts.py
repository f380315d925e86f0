"""A first line that gives the counts is no edge, and the vertices that it declares exist."""

import random

import pytest

from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError


def lines(text):
    return text.replace("/", "\n") + "\n"


@pytest.mark.parametrize("delimiter", " \t,")
@pytest.mark.parametrize(
    ("text", "expected", "labels"),
    [
        ("5/1 2/2 4", "1-2 2-4", "12345"),
        ("4/0 1 7/1 2 8", "0-1:7 1-2:8", "0123"),
        ("4/2/0 1/1 2", "0-1 1-2", "0123"),
        ("4 2/1 2 7/2 3 8", "1-2:7 2-3:8", "1234"),
        ("4 2/1 2 7/2 3 8/1 3", "1-2:7 2-3:8", "1234"),
        ("4 3/1 2/2 3/1 3/2", "1-2 2-3 1-3", "1234"),
        ("4 3/1 2/2 3/1 3/2/1 4/2 4", "1-2 2-3 1-3", "1234"),
        ("4/1 2 7/2 3 8/1 3", "1-2:7 2-3:8", "1234"),
        ("4 4/1 2/2 3/1 3/3 4", "1-2 2-3 1-3 3-4", "1234"),
        ("3 5/1 2/2 3/1 3/3 1/2 1", "1-2 2-3 1-3 1-3 1-2", "123"),
        ("5 3 1 4/1 2/2 3/3 4", "1-2 2-3 3-4", "12345"),
        ("3 2/a b/b c", "a-b b-c", "abc"),
        ("2/a b/b c", "a-b b-c", "abc"),
        ("5/1 2/2 3/1 3/3 1/2 1", "1-2 2-3 1-3 1-3 1-2", "123"),
        ("n=4/1 2/2 3", "1-2 2-3", "1234"),
        ("4 vertices/1 2/2 3", "1-2 2-3", "1234"),
        ("nodes 4/edges 2/1 2/2 3", "1-2 2-3", "1234"),
        ("n m/4 2/1 2/2 3", "1-2 2-3", "1234"),
        ("4/1 2/2 3/3 1/-1 -1", "1-2 2-3 1-3", "1234"),
        ("4/1 2/2 4/0 0", "1-2 2-4", "1234"),
        ("Sample/4/1 2/2 3", "1-2 2-3", "1234"),
    ],
)
def test_counts_that_cannot_be_an_edge(text, expected, labels, delimiter):
    graph = read(lines(text.replace(" ", delimiter)), "a.txt")
    assert edges(graph, "weight" if ":" in expected else None) == parse_edges(expected)
    assert sorted(graph.labels) == list(labels)
    assert any("as the counts" in remark for remark in graph.remarks)


@pytest.mark.parametrize(
    ("text", "count", "n"),
    [
        ("3 2/1 2/1 3", 2, 3),
        ("9 3/1 2/2 3/2 4", 3, 9),
        ("4 5/1 2/2 3/3 4/1 3/2 4", 5, 4),
        ("4 3/1 2/1 3/3 4/1 4", 3, 4),  # and a query
        ("4 7/1 2/2 3/3 4/1 3/2 4/4 1", 6, 4),  # miscounted
        ("6 4/1 2/2 3/3 4/1 3/2 4/4 1", 6, 4),  # the edges first
        ("6 5 1/1 2 4/2 3 4/3 4 1/1 5 2/2 6 9", 5, 6),
        ("5 9/1 2 7/2 3 8", 2, 3),
    ],
)
def test_counts_that_may_be_an_edge_are_refused_and_a_flag_picks_each(text, count, n):
    with pytest.raises(InputError, match=r"--no-header.*\(--header") as caught:
        read(lines(text), "a.txt")
    assert caught.value.line == 1
    graph = read(lines(text), header=True)
    assert (len(graph.tails), graph.n) == (count, n)
    assert len(read(lines(text), header=False).tails) == text.count("/") + 1


def test_a_declared_vertex_without_a_name_exists():
    assert read(lines("4 2/a b/b c")).n == 4


@pytest.mark.parametrize(
    "text",
    [
        "2/3 2/1 2/2 3/4 3/1 2/2 3/3 4",  # two test cases
        "4 3/5 1 7 2/1 2/2 3/3 4",  # a line of vertex weights
        "3 2/1 2 5/2 3 5/3 2/1 2 4/1 3 4",
        "4/0 1 2/1 2 3/2 3/3",
        "4 3/u v w/1 2 5/2 3 5/3 4 5",
    ],
)
def test_other_layouts_of_contests_are_refused(text):
    with pytest.raises(InputError):
        read(lines(text), "a.txt")


def test_a_count_beyond_the_limit_allocates_nothing():
    with pytest.raises(InputError, match="limit"):
        read(lines(f"{10**12}/1 2"))


@pytest.mark.parametrize("seed", range(200))
def test_a_contest_graph_is_never_misread(seed):
    rng = random.Random(seed)
    n, first, width = rng.randint(4, 12), rng.randint(0, 1), rng.choice([2, 3])
    vertices = range(first, first + n)
    rows = [
        [*rng.sample(vertices, 2), rng.randint(1, 20)][:width] for _ in range(rng.randint(3, 15))
    ]
    query = [rng.sample(vertices, 2)] * rng.randint(0, 1)
    text = "".join(" ".join(map(str, row)) + "\n" for row in [[n, len(rows)], *rows, *query])
    try:
        graph = read(text, "a.txt", directed=True)
    except InputError as error:
        assert "--header" in error.cause
        graph = read(text, "a.txt", directed=True, header=True)
    assert edges(graph) == sorted((str(row[0]), str(row[1])) for row in rows)
    assert graph.n == n
