"""Trails, from the question to the verified result, against brute force."""

import json
import random
from fractions import Fraction

import networkx as nx
import pytest

import toolkit
from tests.support.trails import best_trail, random_ends
from toolkit.registry import METHODS

WEIGHTS = (
    lambda rng: rng.randint(1, 9),
    lambda rng: rng.randint(0, 2),
    lambda rng: Fraction(rng.randint(-6, 12), 4),
    lambda rng: rng.randint(-(10**14), 10**14),
)


def questions(count, seed=0, most_edges=11):
    rng = random.Random(seed)
    for _ in range(count):
        n, draw = rng.randint(1, 8), rng.choice(WEIGHTS)
        graph = nx.empty_graph(n, rng.choice([nx.MultiGraph, nx.MultiDiGraph]))
        edges = random_ends(rng, n, rng.randint(0, most_edges))
        graph.add_weighted_edges_from((u, v, draw(rng)) for u, v in edges)
        options = {key: rng.randrange(n) for key in ("source", "target")}
        options |= {key: rng.choices(range(n), k=3) for key in ("sources", "targets")}
        options = {key: value for key, value in options.items() if rng.random() < 0.25}
        yield graph, options | ({"weight": "weight"} if rng.random() < 0.7 else {})


def best_value(graph, options):
    edges = [(u, v, w if "weight" in options else 1) for u, v, w in graph.edges(data="weight")]
    starts, ends = (
        {v for v in options.get(f"{end}s", graph) if options.get(end, v) == v}
        for end in ("source", "target")
    )
    return best_trail(edges, graph.is_directed(), starts, ends)


def sweep(method, count, seed=0, **settings):
    for graph, options in questions(count, seed):
        result = toolkit.longest_trail(graph, method=method, workers=1, **options, **settings)
        best, case = best_value(graph, options), (list(graph.edges(data=True)), options, result)
        assert not [note for note in result.notes if "fail" in note or "false" in note], case
        if METHODS[method].exact or result.proved:
            assert result.proved and result.value == best, case
        else:
            assert result.value <= best <= result.bound, case
        saved = json.loads(result.to_json())
        assert saved["format"] == 2
        assert (verdict := toolkit.verify(graph, saved, strict=True)), (verdict, case)


@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_each_method_is_right(method):
    sweep(method, 60)


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_each_method_at_length(method):
    sweep(method, 2000, seed=1)


@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_no_vertex_makes_no_trail(method):
    for graph in nx.Graph(), nx.DiGraph():
        result = toolkit.longest_trail(graph, method=method)
        assert result.status == "infeasible" and toolkit.verify(graph, result, strict=True)


def test_the_pairing_with_cpsat():
    sweep("cpsat", 10, warm_start=True)
    graph = nx.karate_club_graph()
    assert toolkit.longest_trail(graph, cross_check=True).cross_check["cpsat"] == "agrees"
