"""Shortest paths, alone and as the K best."""

import random
from dataclasses import replace
from itertools import islice

import networkx as nx

import toolkit
from polytime.bounds import dijkstra
from tests.support.tasks import assert_exact, assert_sound, path_tasks


def test_it_is_sound_with_any_prizes_and_exact_with_fixed_ends():
    for ends, check in (["prizes"], assert_sound), (["both", "source-and-prizes"], assert_exact):
        for task in path_tasks(8, (2, 8), ends=ends):
            graph = task.graph
            weights = -abs(graph.weights) - graph.vertex_weights.max(initial=0)
            if graph.m:
                check(dijkstra.solve, replace(task, graph=replace(graph, weights=weights)))


def test_the_k_shortest_paths_are_those_of_networkx():
    rng, graph = random.Random(0), nx.gnm_random_graph(150, 600, seed=0)
    nx.set_edge_attributes(graph, {edge: rng.randint(0, 99) for edge in graph.edges}, "km")
    result = toolkit.longest_path(graph, 0, 1, weight="km", minimize=True, top=12)
    paths = islice(nx.shortest_simple_paths(graph, 0, 1, "km"), 12)
    assert [one.value for one in result.alternatives] == [
        nx.path_weight(graph, p, "km") for p in paths
    ]
    assert result.certificate["kind"] == "dijkstra" and toolkit.verify(graph, result)


def test_the_certificate_proves_no_more_than_is_true():
    graph = nx.circular_ladder_graph(40)
    result = toolkit.longest_path(graph, 0, 10, minimize=True)
    assert toolkit.verify(graph, result, strict=True)
    detour = replace(result, path=[0, *range(40, 51), 10], value=12, bound=12)
    assert "does not give the bound" in toolkit.verify(graph, detour).reason
    longest = replace(detour, minimize=False, graph={})
    assert "gain nothing" in toolkit.verify(graph, longest).reason
