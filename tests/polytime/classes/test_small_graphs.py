"""Recognisers against the definitions, and solvers against brute force, on all small graphs."""

import json
import random
from collections import Counter
from functools import partial

import networkx as nx
import pytest

from polytime.classes.shared import never_halt
from polytime.graph import Graph
from polytime.task import CoverTask, CycleTask, PathTask
from tests.support import definitions
from tests.support.brute import optimum
from tests.support.classes import atlas, check_verdict, geng
from tests.support.shared import SHARED, needs_shared
from tests.support.tasks import assert_sound, run_method
from toolkit.registry import graph_class

NAMES = [
    "threshold",
    "chain",
    "proper-interval",
    "proper-interval-biconvex",
    "bipartite-permutation",
    "biconvex",
    "convex",
    "cograph",
]
VERTEX_WEIGHTS = {"bipartite-permutation": (-6, 9), "proper-interval-biconvex": (1, 9)}


def shuffled(rng, nx_graph, weight_range=None):
    n = len(nx_graph)
    names = rng.sample(range(n), n)
    tails, heads = ([names[edge[side]] for edge in nx_graph.edges] for side in (0, 1))
    if weight_range is None:
        return Graph.from_edges(n, tails, heads)
    common = rng.choice([0, 0, 3, -2])
    weights = [rng.randint(*weight_range) - common * bool(tails) for _ in range(n)]
    return Graph.from_edges(n, tails, heads, [common] * len(tails), weights)


def check_solvers(name, graph):
    tested = graph_class(name)
    structure = tested.recognise(graph, never_halt())
    if tested.longest_path and graph.n:
        found = assert_sound(partial(tested.longest_path, structure), PathTask.between(graph))
        assert found.bound - found.value <= (2 if name == "convex" else 0)
    if tested.path_cover:
        found = assert_sound(partial(tested.path_cover, structure), CoverTask(graph))
        assert found.bound == found.value
    if tested.hamiltonian_cycle:
        task = CycleTask(graph)
        found = run_method(partial(tested.hamiltonian_cycle, structure), task, floor=graph.n - 1)
        assert found.settled
        assert (found.value == graph.n) == (optimum(task) == graph.n)


def check_graphs(name, graphs):
    rng = random.Random(0)
    for nx_graph in graphs:
        member = check_verdict(name, nx_graph)
        assert member == getattr(definitions, name.replace("-", "_"))(nx_graph), nx_graph.edges
        if member:
            check_solvers(name, shuffled(rng, nx_graph))
            if name in VERTEX_WEIGHTS:
                check_solvers(name, shuffled(rng, nx_graph, VERTEX_WEIGHTS[name]))


@pytest.mark.parametrize("name", NAMES)
def test_all_graphs_on_up_to_7_vertices(name):
    check_graphs(name, atlas())


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", NAMES)
def test_all_graphs_on_8_vertices(name):
    check_graphs(name, geng(8))


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ["bipartite-permutation", "biconvex", "convex"])
def test_all_connected_bipartite_graphs_on_10_vertices(name):
    check_graphs(name, geng(10, "-bc"))


@needs_shared
@pytest.mark.parametrize("sizes", [range(1, 8), pytest.param([8], marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(
    ("name", "sequence"),
    [("threshold", "A011782"), ("proper-interval", "A005217"), ("cograph", "A000084")],
)
def test_members_number_what_the_oeis_says(name, sequence, sizes):
    published = json.loads((SHARED / "oeis.json").read_text())[sequence]
    recognise, rng = graph_class(name).recognise, random.Random(1)
    graphs = geng(8) if 8 in sizes else atlas()
    members = Counter(
        len(graph) for graph in graphs if recognise(shuffled(rng, graph), never_halt()) is not None
    )
    for n in sizes:
        assert members[n] == published["terms"][n - published["offset"]]


def spider(legs):
    graph = nx.empty_graph(1)
    for leg in legs:
        nx.add_path(graph, [0, *range(len(graph), len(graph) + leg)])
    return graph


def long_fan(points):
    """Tucker's third family: a row of linked points, and a hub on the inner ones and one more."""
    graph = nx.path_graph(2 * points - 1)
    graph.add_edges_from(("hub", v) for v in [*range(2, 2 * points - 2, 2), "extra"])
    return graph


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(3000), nx.cycle_graph(3001), spider([700] * 3), long_fan(40)],
    ids=["even-cycle", "odd-cycle", "spider", "fan"],
)
def test_long_witnesses(name, graph):
    assert not check_verdict(name, graph)


def test_a_graph_can_be_convex_on_one_side_only():
    assert check_verdict("convex", spider([2, 2, 2]))
    assert not check_verdict("biconvex", spider([2, 2, 2]))


def test_each_component_chooses_its_own_points():
    graph = spider([2, 2, 2])
    from_a_middle = nx.Graph([(1, 0), *graph.edges])
    assert check_verdict("convex", nx.disjoint_union(graph, from_a_middle))
    assert not check_verdict("convex", nx.disjoint_union(nx.star_graph(9), spider([3, 3, 3])))
