import networkx as nx
import pytest

import toolkit
from polytime.classes.members.edges import ranges
from polytime.graph import Graph, ints
from polytime.task import PathTask
from tests.support.brute import optimum


@pytest.mark.parametrize("narrow", [True, False])
@pytest.mark.parametrize(
    ("first", "last"),
    [
        ([0, 0, 1, 1, 3, 3], [1, 3, 1, 2, 4, 4]),
        ([1, 1, 2, 2, 3, 4], [3, 5, 2, 5, 3, 5]),
    ],
    ids=["the bound is too high", "the path is too short"],
)
def test_the_gap_is_closed_and_the_result_says_so(monkeypatch, first, last, narrow):
    if not narrow:
        monkeypatch.setattr("formulations.treewidth.planning.plan", lambda *_, **__: None)
    rows, points = ranges(ints(first), ints(last))
    p = max(last) + 1
    best = optimum(PathTask.between(Graph.from_edges(p + len(first), rows + p, points)))
    graph = nx.empty_graph(p + len(first))
    graph.add_edges_from(zip((rows + p).tolist(), points.tolist(), strict=True))
    result = toolkit.longest_path(graph, method="convex")
    assert result.value == result.bound == best
    assert "left a gap" in result.notes[0]
