"""Interval graphs and their superclasses, and the tree-like classes, against their definitions."""

import itertools
import json
import random
from collections import Counter

import networkx as nx
import pytest

from polytime.classes.shared import never_halt
from polytime.graph import Graph
from polytime.task import CoverTask, PathTask
from tests.support.brute import optimum
from tests.support.classes import atlas, check_verdict, geng, verdict
from tests.support.cocomparability import cocomparability_edges, interval_edges, trapezoid_edges
from tests.support.shared import SHARED, needs_shared
from tests.support.tasks import ENDS, assert_exact, from_networkx, run_method, weigh, with_ends
from toolkit.registry import graph_class


def has_order(graph, blocks):
    """Whether the vertices can be listed with no x, y, z in that order for which `blocks` holds."""
    everyone, prefixes = frozenset(graph), {frozenset()}
    for _ in graph:
        prefixes = {
            placed | {y}
            for placed in prefixes
            for y in everyone - placed
            if not any(
                blocks(y, z) for x in placed - near(graph, y) for z in near(graph, x) - placed
            )
        }
    return bool(prefixes)


def near(graph, v):
    return graph._adj[v].keys()


def is_interval(graph):
    return has_order(graph, lambda y, z: True)


def is_cocomparability(graph):
    return has_order(graph, lambda y, z: z not in near(graph, y))


def is_interval_biconvex(graph):
    if not is_interval(graph):
        return False
    cliques = [set(clique) for clique in nx.find_cliques(graph)]
    shared = [v for v in graph if sum(v in clique for clique in cliques) > 1]
    return any(
        all("10" not in "".join("01"[v in c] for v in order).rstrip("0") for c in cliques)
        for order in itertools.permutations(shared)
    )


def is_block(graph):
    """Every cycle is a clique."""
    pairs = (itertools.combinations(block, 2) for block in nx.biconnected_components(graph))
    return all(graph.has_edge(*pair) for pair in itertools.chain(*pairs))


def is_cactus(graph):
    """No edge is on two cycles."""
    seen = set()
    for cycle in nx.simple_cycles(graph):
        edges = set(map(frozenset, nx.utils.pairwise(cycle, cyclic=True)))
        if seen & edges:
            return False
        seen |= edges
    return True


DEFINITIONS = {
    "tree": lambda graph: not nx.cycle_basis(graph),
    "block": is_block,
    "cactus": is_cactus,
    "interval": is_interval,
    "interval-biconvex": is_interval_biconvex,
    "cocomparability": is_cocomparability,
    "permutation": lambda g: is_cocomparability(g) and is_cocomparability(nx.complement(g)),
}
SEQUENCES = {
    "block": "A035053",
    "cactus": "A000083",
    "interval": "A005975",
    "cocomparability": "A123416",
    "permutation": "A123448",
}
SIZES = [7, pytest.param(8, marks=pytest.mark.exhaustive)]


def graphs(size):
    return atlas() if size == 7 else geng(size)


def shuffled(rng, n, edges):
    graph = nx.empty_graph(rng.sample(range(n), n))
    graph.add_edges_from(edges)
    return graph


def solver(name, problem="longest_path"):
    def solve(incumbent):
        structure = graph_class(name).recognise(incumbent.task.graph, never_halt())
        getattr(graph_class(name), problem)(structure, incumbent)

    return solve


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", DEFINITIONS)
def test_recognition_equals_the_definition(name, size):
    rng = random.Random(0)
    for graph in graphs(size):
        member = check_verdict(name, shuffled(rng, len(graph), graph.edges))
        assert member == DEFINITIONS[name](graph), graph.edges


@needs_shared
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", SEQUENCES)
def test_members_number_as_published(name, size):
    sequence = json.loads((SHARED / "oeis.json").read_text())[SEQUENCES[name]]
    counted = [graph for graph in graphs(size) if len(graph)]
    if name in ("block", "cactus"):
        counted = filter(nx.is_connected, counted)
    recognise = graph_class(name).recognise
    members = [len(g) for g in counted if recognise(from_networkx(g), never_halt()) is not None]
    assert size in members
    for n, count in Counter(members).items():
        assert count == sequence["terms"][n - sequence["offset"]]


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", ["tree", "block", "cactus", "interval", "cocomparability"])
def test_every_small_member_is_solved(name, size):
    tested = graph_class(name)
    for graph in map(from_networkx, graphs(size)):
        if tested.recognise(graph, never_halt()) is not None:
            tasks = {"longest_path": PathTask.between(graph), "path_cover": CoverTask(graph)}
            for problem, task in tasks.items():
                if getattr(tested, problem):
                    incumbent = run_method(solver(name, problem), task)
                    assert incumbent.value == incumbent.bound == optimum(task)


@pytest.mark.parametrize("name", ["tree", "block", "cactus"])
def test_tree_like_classes_take_signed_weights_and_ends(name):
    rng = random.Random(1)
    members = [graph for graph in atlas()[1:] if DEFINITIONS[name](graph)]
    for graph, ends in zip(rng.choices(members, k=240), itertools.cycle(ENDS), strict=False):
        weights = "signed-vertex" if name == "block" else "both"
        task = with_ends(rng, weigh(rng, len(graph), list(graph.edges), False, weights), ends)
        assert_exact(solver(name), task)


@pytest.mark.parametrize("length", [5, 6, 7, 8])
def test_cactus_paths_go_the_long_way_round(length):
    """Two sweeps miss these from some starts, so every naming of the cycle is tried."""
    for pendant in range(length):
        graph = nx.cycle_graph(length)
        graph.add_edge(pendant, length)
        assert run_method(solver("cactus"), PathTask.between(from_networkx(graph))).value == length


def test_tree_paths_are_found_beyond_negative_weights():
    graph = Graph.from_edges(5, [0, 1, 2, 3], [1, 2, 3, 4], [-9, -9, 2, 3], [-1, 0, 0, 0, -1])
    assert run_method(solver("tree"), PathTask.between(graph)).value == 4


@needs_shared
def test_counterexamples_to_the_papers():
    lines = (SHARED / "errata" / "counterexamples.jsonl").read_text().splitlines()
    solved = set()
    for case in map(json.loads, lines):
        tails, heads, *weights = [list(column) for column in zip(*case["edges"], strict=True)] or [
            [],
            [],
        ]
        if "vertex_weights" in case:
            weights = weights or [[0] * len(tails)]
        weights = weights[0] if weights else None
        graph = Graph.from_edges(case["n"], tails, heads, weights, case.get("vertex_weights"))
        for name in ("tree", "cactus", "block", "interval", "cocomparability"):
            takes_it = graph.unweighted or name in ("tree", "cactus")
            if case["problem"] == "path" and takes_it and verdict(name, graph)[0]:
                incumbent = run_method(solver(name), PathTask.between(graph))
                assert incumbent.value == incumbent.bound == case["value"], (name, case["name"])
                solved.add((name, case["class"]))
    assert {("tree", "tree"), ("cactus", "cactus")} <= solved


MODELS = {
    "interval": interval_edges,
    "permutation": lambda rng, n: trapezoid_edges(rng, n, 2, [0]),
    "cocomparability": cocomparability_edges,
}


@pytest.mark.parametrize("name", MODELS)
def test_larger_members_are_recognised_and_near_members_explained(name):
    rng = random.Random(2)
    refused = 0
    for n in [*range(10, 50), 230, 260]:
        edges = MODELS[name](rng, n)
        assert check_verdict(name, shuffled(rng, n, edges))
        damaged = shuffled(rng, n, [edge for edge in edges if rng.random() > 3 / len(edges)])
        refused += not check_verdict(name, damaged)
        for other in ("permutation", "interval-biconvex", "block", "cactus", "tree"):
            check_verdict(other, damaged)
    assert refused > 5


@pytest.mark.parametrize("length", [7, 9, 41])
def test_complements_of_odd_cycles_get_a_forcing_chain(length):
    """They have no asteroidal triple, and nothing smaller is at fault."""
    graph = nx.complement(nx.cycle_graph(length))
    assert not check_verdict("cocomparability", graph)
    assert verdict("cocomparability", from_networkx(graph))[1]["kind"] == "forcing-chain"
