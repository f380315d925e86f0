"""Bounds and warm starts for graphs near a class."""

import random
import statistics
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from polytime.decompose.components import components
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.near_classes import sandwich
from polytime.near_classes.edits import with_edges
from polytime.near_classes.sandwich import bound_and_warm_start
from polytime.run import Run
from polytime.task import UNBOUNDED, CoverTask, CycleTask, PathTask
from tests.support.classes import adjacency_of, as_fields
from tests.support.cocomparability import with_positive_gains
from tests.support.tasks import assert_sound, from_networkx, random_edges, random_graph, run_method
from toolkit.check.classes import check_class
from toolkit.generators import generate
from toolkit.registry import graph_class


def near_member(family, n, seed, **edits):
    drawn = generate(family, n, seed, **edits)
    graph = Graph.from_edges(n, drawn.tails, drawn.heads)
    labels = components(graph)
    return graph.induced(np.flatnonzero(labels == np.bincount(labels).argmax()))


@pytest.mark.parametrize("name", ["interval", "cograph"])
def test_path_and_bound_enclose_the_optimum_of_any_graph(name):
    rng = random.Random(0)
    enclosed = 0
    for _ in range(100):
        n = rng.randint(4, 10)
        graph = random_graph(rng, n)
        if name == "interval":
            graph = with_positive_gains(rng, n, random_edges(rng, n, False))
        task = PathTask.between(graph)
        incumbent = assert_sound(lambda best: sandwich.enclose(graph_class(name), best), task)
        if incumbent.certificate.kind == "completion":
            added = incumbent.certificate.vertices
            assert (graph.find_arcs(added["tails"], added["heads"]) < 0).all()
            completed = adjacency_of(with_edges(graph, added["tails"], added["heads"]))
            check_class(name, True, as_fields(incumbent.certificate.parts[0]), completed)
            enclosed += len(added["tails"]) > 0
    assert enclosed > 20


@pytest.mark.parametrize(
    ("family", "edits"),
    [("interval", {"delete": 3}), ("cograph", {"delete": 3}), ("interval", {"add": 2})],
)
def test_near_members_are_enclosed_within_two_percent(family, edits):
    gaps = []
    for seed in range(3):
        task = PathTask.between(near_member(family, 1000, seed, **edits))
        incumbent = run_method(bound_and_warm_start, task)
        gaps.append(1 - incumbent.value / incumbent.bound)
    assert statistics.median(gaps) <= 0.02


def test_ordinary_graphs_are_turned_away_before_any_search(monkeypatch):
    monkeypatch.setattr(sandwich, "find_edits", lambda *_: pytest.fail("it searched"))
    for graph in (
        nx.grid_2d_graph(20, 20),
        nx.triangular_lattice_graph(6, 60),
        nx.barabasi_albert_graph(300, 3, seed=0),
        nx.gnp_random_graph(120, 0.6, seed=0),
    ):
        task = PathTask.between(from_networkx(graph))
        assert run_method(bound_and_warm_start, task).bound == UNBOUNDED


def test_other_tasks_are_left_alone():
    graph = near_member("interval", 200, 0, delete=1)
    assert run_method(bound_and_warm_start, PathTask.between(graph)).bound < graph.n
    for task in (
        PathTask.between(graph, source=0),
        PathTask.between(replace(graph, directed=True)),
        PathTask.between(replace(graph, weights=graph.tails + graph.heads)),
        PathTask.between(replace(graph, vertex_weights=np.arange(graph.n) - 1)),
        CycleTask(graph),
        CoverTask(graph),
    ):
        assert run_method(bound_and_warm_start, task).bound == UNBOUNDED


@pytest.mark.parametrize("family", ["interval", "cograph"])
def test_the_class_solver_halts_once_another_method_settles_the_task(family):
    outer = Incumbent(PathTask.between(near_member(family, 40, 0, delete=1)), Run())
    heard = []

    def settled_meanwhile(_structure, inner):
        outer.raise_floor(UNBOUNDED)
        heard.append(inner.done)

    sandwich.enclose(replace(graph_class(family), longest_path=settled_meanwhile), outer)
    assert heard == [True]
    assert outer.bound == UNBOUNDED
