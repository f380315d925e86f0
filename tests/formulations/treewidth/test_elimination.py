import itertools
import random

import networkx as nx
import pytest

from formulations.treewidth.elimination import elimination_order
from polytime.graph import ints
from tests.support.tasks import from_networkx, random_graph

RUNNING = ints([0])


def replay(graph, order):
    """For each turn, the chosen vertex's degree and the least degree; and the degrees left."""
    near = {v: set(graph.skeleton.neighbours(v).tolist()) for v in range(graph.n)}
    turns = []
    for v in order.tolist():
        turns.append((len(near[v]), min(map(len, near.values()))))
        for u, w in itertools.permutations(near[v], 2):
            near[u].add(w)
        for u in near.pop(v):
            near[u].remove(v)
    return turns, [len(left) for left in near.values()]


@pytest.mark.parametrize("by_fill", [False, True])
@pytest.mark.parametrize("seed", [0, 7])
def test_the_width_is_that_of_the_order_which_stops_only_at_the_limit(by_fill, seed):
    rng = random.Random(0)
    for _ in range(100):
        graph = random_graph(rng, rng.randint(1, 30), directed=rng.random() < 0.3)
        limit = rng.choice([0, 2, 4, 30])
        order, width = elimination_order(graph, limit, RUNNING, by_fill=by_fill, seed=seed)
        turns, left = replay(graph, order)
        assert width == max((degree for degree, _ in turns), default=0) <= limit
        assert all(degree > limit for degree in left)
        if not by_fill and not seed:
            assert all(degree == least for degree, least in turns)


def test_the_room_for_fill_edges_grows():
    graph = from_networkx(nx.grid_2d_graph(200, 200))
    order, width = elimination_order(graph, 40, RUNNING)
    assert len(set(order.tolist())) == len(order) > graph.n * 0.8
    assert width == 40


def test_a_halt_breaks_the_order_off():
    order, _ = elimination_order(from_networkx(nx.path_graph(9)), 3, ints([1]))
    assert len(order) == 0
