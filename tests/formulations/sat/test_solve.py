import itertools
import random
from dataclasses import replace
from functools import partial

import networkx as nx
import pytest

from formulations.sat import VARIANTS, improving
from formulations.sat.portfolio import solve
from polytime.graph import Graph, ints
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import (
    assert_exact,
    cycle_tasks,
    from_networkx,
    path_tasks,
    random_graph,
    run_method,
    with_ends,
)

sweep = pytest.mark.parametrize("repeats", [1, pytest.param(12, marks=pytest.mark.exhaustive)])


def variants():
    return itertools.cycle([partial(solve, variant=k) for k in range(VARIANTS)])


@sweep
def test_paths(repeats):
    for task, method in zip(path_tasks(repeats, sizes=(1, 10)), variants(), strict=False):
        assert_exact(method, task)


@sweep
def test_cycles(repeats):
    for task, method in zip(cycle_tasks(3 * repeats, sizes=(1, 11)), variants(), strict=False):
        assert_exact(method, task)


@sweep
def test_covers(repeats):
    rng = random.Random(0)
    for method in itertools.islice(variants(), 80 * repeats):
        assert_exact(method, CoverTask(random_graph(rng, rng.randint(0, 9), rng.random() < 0.5)))


def test_empty_graph():
    graph = Graph.from_edges(0, [], [])
    for task in PathTask.between(graph), CycleTask(graph), CoverTask(graph):
        assert_exact(solve, task)


def test_one_vertex_paths_that_are_not_allowed():
    rng = random.Random(1)
    for task in path_tasks(5, directed=[False], weights=["none", "both"], ends=["source", "free"]):
        lone = ints([rng.choice([IMPOSSIBLE, -2]) for _ in range(task.graph.n)])
        assert_exact(solve, replace(task, lone_prize=lone))


@sweep
def test_adders(repeats, monkeypatch):
    monkeypatch.setattr(improving, "_SMALL_UNARY_CLAUSES", 0)
    for task in [*path_tasks(repeats, seed=2), *cycle_tasks(repeats, seed=2)]:
        assert_exact(solve, task)


def test_huge_weights_that_differ_in_their_last_bits():
    rng = random.Random(3)
    for directed in [False, True] * 2:
        tails, heads, _ = random_graph(rng, 6, directed).edges()
        weights = [rng.choice([-1, 1, 1, 2]) * 2**50 + rng.randrange(4) for _ in tails]
        graph = Graph.from_edges(6, tails, heads, weights, directed=directed)
        assert_exact(solve, PathTask.between(graph))
        assert_exact(solve, CycleTask(graph))
    heavy = Graph.from_edges(4, [0, 1, 2, 3], [1, 2, 3, 0], [2**55, -(2**54), 1, 2])
    assert_exact(solve, PathTask.between(heavy))


@sweep
@pytest.mark.parametrize("variant", range(VARIANTS))
def test_hamiltonian_questions(variant, repeats):
    rng = random.Random(4)
    answers = set()
    for _ in range(150 * repeats):
        n, directed = rng.randint(2, 10), rng.random() < 0.3
        edges = rng.randint(n, 2 * n) * (1 + directed)
        graph = from_networkx(nx.gnm_random_graph(n, edges, rng, directed))
        kind = rng.choice(["cycle", "cycle", "free", "source", "both"])
        task, full = (
            (CycleTask(graph), n) if kind == "cycle" else (with_ends(rng, graph, kind), n - 1)
        )
        incumbent = run_method(partial(solve, variant=variant), task, floor=full - 1)
        exists = optimum(task) == full
        assert (incumbent.value == full) == exists
        assert incumbent.bound == full - (not exists)
        answers.add(exists)
    assert answers == {False, True}


@pytest.mark.parametrize("variant", range(VARIANTS))
@pytest.mark.parametrize("n", [5, 9, 11, 15, 17])
def test_generalised_petersen_graphs(n, variant):
    """GP(n, 2) is Hamiltonian unless n is 5 modulo 6 (Robertson), and then misses one vertex."""
    steps = [((v, (v + 1) % n), (v, n + v), (n + v, n + (v + 2) % n)) for v in range(n)]
    task = CycleTask(from_networkx(nx.Graph(itertools.chain(*steps))))
    incumbent = run_method(partial(solve, variant=variant), task)
    assert incumbent.value == incumbent.bound == 2 * n - (n % 6 == 5)
