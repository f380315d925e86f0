import random
from itertools import combinations

import networkx as nx
import pytest

from polytime import compact_intervals, interval_to_convex
from polytime.classes.convex_paths.monotone_paths import longest_monotone
from polytime.classes.shared import never_halt
from polytime.intervals import represents
from polytime.task import PathTask
from tests.support.brute import optimum
from tests.support.tasks import from_networkx


def models(count):
    rng = random.Random(0)
    for _ in range(count):
        starts = [rng.randint(-8, 8) / 2 for _ in range(rng.randint(1, 8))]
        ends = [start + rng.choice([0, 0, 0.5, 1, 4]) for start in starts]
        graph = nx.empty_graph(len(starts))
        graph.add_edges_from(
            (u, v)
            for u, v in combinations(graph, 2)
            if starts[u] <= ends[v] and starts[v] <= ends[u]
        )
        yield starts, ends, graph


def test_each_point_of_a_compact_model_is_one_maximal_clique():
    for starts, ends, graph in models(200):
        first, last = compact_intervals(starts, ends)
        cliques = [[v for v in graph if first[v] <= p <= last[v]] for p in range(max(last) + 1)]
        assert sorted(cliques) == sorted(map(sorted, nx.find_cliques(graph)))
        assert represents(from_networkx(graph), first, last)
        if graph.edges:
            graph.remove_edge(*next(iter(graph.edges)))
            assert not represents(from_networkx(graph), first, last)


def test_the_convex_graph_has_a_path_twice_as_long():
    for starts, ends, graph in models(200):
        vertices = optimum(PathTask.between(from_networkx(graph))) + 1
        path, points = longest_monotone(*interval_to_convex(starts, ends), never_halt())
        assert (len(path), points) == (2 * vertices + 1, vertices + 1)


def test_no_intervals():
    assert interval_to_convex([], []).n_points == 0


@pytest.mark.parametrize(("starts", "ends"), [([1], [0]), ([0, 1], [2]), ([float("nan")], [1])])
def test_bad_intervals_are_refused(starts, ends):
    with pytest.raises(ValueError, match="must"):
        compact_intervals(starts, ends)
