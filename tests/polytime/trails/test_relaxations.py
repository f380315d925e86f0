"""The relaxations of a trail, and what is built on them, each against brute force."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from polytime.graph import Graph, ints
from polytime.incumbent import Incumbent
from polytime.limits import UNBOUNDED
from polytime.run import Run
from polytime.task import IMPOSSIBLE
from polytime.trail_task import TrailTask
from polytime.trails.euler import deep_trail
from polytime.trails.flows import Flows
from polytime.trails.joins import Joins
from polytime.trails.matching import Matcher
from polytime.trails.shrinking import shrunk
from tests.support.trails import trail_optimum, trail_tasks

GO = np.zeros(1, dtype=np.int64)


def cheapest_matching(graph):
    matching = nx.min_weight_matching(graph)
    is_perfect = 2 * len(matching) == len(graph)
    return sum(graph.edges[edge]["weight"] for edge in matching) if is_perfect else None


@pytest.mark.parametrize("count", [25, pytest.param(600, marks=pytest.mark.exhaustive)])
def test_the_matcher_agrees_with_networkx(count):
    rng = random.Random(0)
    for _ in range(count):
        n, dearest = 2 * rng.randint(1, 12), rng.choice([1, 4, 100])
        graph = nx.gnm_random_graph(n + 1, rng.randint(n, 3 * n), rng.randrange(10**6))
        graph.add_edges_from([(0, n), *((v, v + 1) for v in range(0, n, 2))])
        nx.set_edge_attributes(
            graph, {e: 2 * rng.randint(0, dearest) for e in graph.edges}, "weight"
        )
        edges = zip(*graph.edges(data="weight"), strict=True)
        matcher = Matcher(Graph.from_edges(n + 1, *edges), np.zeros(n + 1, dtype=np.int64))
        matcher.match_all(np.arange(n), GO)
        partners = matcher.partners().tolist()
        best = cheapest_matching(nx.restricted_view(graph, [n], []))
        assert all(partners[partners[v]] == v for v in range(n))
        assert sum(graph.edges[v, partners[v]]["weight"] for v in range(n)) == 2 * best
        added = matcher.costs_of_replacing(GO)
        for v in rng.sample(range(n), 2):
            cost = cheapest_matching(nx.restricted_view(graph, [v], []))
            assert added[v] == (UNBOUNDED if cost is None else cost - best)


def test_the_bound_holds_for_each_end_and_is_the_weight_of_the_used_edges():
    for task in trail_tasks(200, 10):
        relaxed = (Flows if task.directed else Joins)(task).relax(task.weights, GO)
        for v in np.flatnonzero(task.may_end):
            best = trail_optimum(replace(task, may_end=np.arange(task.n) == v))
            assert best <= relaxed.bounds[v], task
            assert (best == IMPOSSIBLE) == (relaxed.bounds[v] == IMPOSSIBLE), task
        assert relaxed.bound in (IMPOSSIBLE, task.weights[relaxed.used].sum()), task


def test_shrinking_keeps_a_best_trail():
    removed = 0
    for task in trail_tasks(300, 10, seed=1):
        best = trail_optimum(task)
        for floor in {IMPOSSIBLE, max(best - 1, IMPOSSIBLE)}:
            whole = Incumbent(task, Run(), floor=floor)
            to_beat, small = whole.to_beat, shrunk(whole, "test").task
            assert max(trail_optimum(small), to_beat) == max(best, to_beat), task
            removed += task.m - small.m
    assert removed > 300


def test_an_answer_is_a_trail_with_allowed_ends():
    edges = ints([0, 1, 1]), ints([1, 0, 2]), ints([3, 4, 5])
    task = TrailTask(*edges, True, np.array([True, True, False]), np.array([False, True, True]))
    assert task.value(ints([1, 1, 0, 2])) == 12
    for wrong in [0, 0, 1, 0], [0, 1], [1, 1], [2], [1, 2, 0]:
        assert task.value(ints(wrong)) == IMPOSSIBLE


def test_the_deep_search_finds_a_trail_where_one_pays():
    for task in trail_tasks(200, seed=2):
        task, first = replace(task, weights=np.ones_like(task.weights)), task.may_start.argmax()
        best = trail_optimum(replace(task, may_start=np.arange(task.n) == first))
        value = task.value(deep_trail(task, first))
        assert value <= best and (value > 0) == (best > 0), task
