"""A cause that is named is true of the graph, and leaves no Hamiltonian path or cycle."""

import random
import re
from itertools import combinations, permutations, product

import networkx as nx
import pytest

import toolkit
from toolkit.pose.problem import Problem
from toolkit.read.objects import as_input_graph
from toolkit.report.obstacles import obstacle
from toolkit.report.text import CAUSE, describe


def spanning_ends(graph):
    """The ends of all Hamiltonian paths, by brute force."""
    states = {(v, v, frozenset([v])) for v in graph}
    for _ in range(len(graph) - 1):
        states = {(s, w, seen | {w}) for s, v, seen in states for w in graph[v] if w not in seen}
    return {state[:2] for state in states}


def facts(graph, source, target):
    """For each sentence, whether it is true of the numbers in it."""
    plain, ends = nx.Graph(graph), {source, target} - {None}
    free = {"only two ends": 0, "only one free end": 1, "no free end": 2}.get
    lack = "(?:, and the path has (.*))?"
    bipartite = "the graph is bipartite with sides of (.) and (.) vertices"

    def pieces(v):
        return list(nx.connected_components(plain.subgraph(set(plain) - {v})))

    def too_many(vertices, words, holds):
        vertices = set(map(int, vertices.split(", ")))
        is_counted = len(vertices) == (3 - len(ends) if words else 1)
        return is_counted and free(words, len(ends)) == len(ends) and all(map(holds, vertices))

    def on(size, *vertices):
        sides = nx.bipartite.sets(plain)
        return any(len(side) == int(size) and side >= set(map(int, vertices)) for side in sides)

    def stuck(way, v):
        return not (graph.pred if way == "in" else graph.succ)[int(v)]

    return {
        "the graph has only (.) vert.*": lambda n: int(n) == len(graph),
        "the path would have to start and end at (.)": lambda v: int(v) == source == target,
        "the graph is not connected: nothing joins (.) and (.)": lambda u, v: (
            not nx.has_path(plain, int(u), int(v))
        ),
        "(.) has no way (in|out)(?:, and the path may not .*)?": lambda v, way: stuck(way, v),
        "(.) and (.) have no way (in|out), .*": lambda u, v, way: stuck(way, u) and stuck(way, v),
        "no way leads from (.) to (.)": lambda u, v: not nx.has_path(graph, int(u), int(v)),
        f"(.*?) (?:has|each have) only one neighbour{lack}": lambda vs, words: too_many(
            vs, words, lambda v: plain.degree[v] == 1 and v not in ends
        ),
        "without the (fixed end|cut vertex) (.), the graph has (.) pieces": lambda role, v, k: (
            len(pieces(int(v))) == int(k) and (role == "fixed end") == (int(v) in ends)
        ),
        f"(.*?) (?:is|are each) the only way into a part of the graph{lack}": lambda vs, words: (
            too_many(vs, words, lambda v: sum(not ends & part for part in pieces(v)) > (not ends))
        ),
        f"{bipartite}, between .*": lambda a, b: on(a) and on(b) and a > b,
        f"{bipartite}, and the fixed end (.) is on the smaller": lambda a, b, v: (
            on(a) and on(b, v) and a > b and int(v) in ends
        ),
        f"{bipartite}, and the fixed ends (.) and (.) are on the same": lambda a, b, u, v: (
            a == b and on(a, u, v) and {int(u), int(v)} == ends
        ),
    }


def check(graph, rng, most_ends):
    """The patterns of the sentences that were said."""
    given, found, said = as_input_graph(graph), spanning_ends(graph), set()
    choices = list(product([None, *graph], repeat=2))[1:]
    pairs = [(None, None), *rng.sample(choices, min(most_ends, len(choices)))]
    for name, source, target in [("cycle", None, None), *(("path", *pair) for pair in pairs)]:
        cause = obstacle(Problem.build(given, f"hamiltonian-{name}", source=source, target=target))
        if cause is None:
            assert nx.is_connected(nx.Graph(graph))
            assert name == "path" or graph.is_directed() or nx.is_biconnected(graph)
            continue
        context = graph.edges, name, source, target, cause
        if name == "cycle":
            closes = any(graph.has_edge(t, s) for s, t in found)
            assert not closes or len(graph) < 3 - graph.is_directed(), context
        else:
            assert not any(source in (None, s) and target in (None, t) for s, t in found), context
        ((pattern, holds),) = (
            one for one in facts(graph, source, target).items() if re.fullmatch(one[0], cause)
        )
        assert holds(*re.fullmatch(pattern, cause).groups()), context
        said.add(pattern)
    return said


def digraphs(n):
    arcs = list(permutations(range(n), 2))
    for chosen in (one for k in range(len(arcs) + 1) for one in combinations(arcs, k)):
        graph = nx.empty_graph(n, nx.DiGraph)
        graph.add_edges_from(chosen)
        yield graph


@pytest.mark.parametrize("most_ends", [4, pytest.param(99, marks=pytest.mark.exhaustive)])
def test_all_small_graphs(most_ends):
    rng = random.Random(0)
    graphs = [*nx.graph_atlas_g(), *(graph for n in range(1, 5) for graph in digraphs(n))]
    graphs += (nx.gnp_random_graph(6, 0.35, seed, directed=True) for seed in range(300))
    said = set().union(*(check(graph, rng, most_ends) for graph in graphs))
    assert said == set(facts(nx.Graph(), None, None))


def test_the_cause_is_in_the_notes_and_in_the_report():
    result = toolkit.hamiltonian_cycle([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    assert CAUSE + "'d' has only one neighbour" in result.notes
    assert "Because   'd' has only one neighbour\n" in describe(result)
    assert not toolkit.hamiltonian_cycle(nx.petersen_graph()).notes
