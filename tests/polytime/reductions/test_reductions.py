import itertools
import random

import networkx as nx
import numpy as np
import pytest

from polytime.bounds import matching
from polytime.graph import MAX_TOTAL_WEIGHT, Graph, ints
from polytime.reductions import REDUCTIONS, UNWEIGHTED, alike, reduce_all
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CoverTask, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import (
    ENDS,
    WEIGHTS,
    from_networkx,
    random_edges,
    street_tours,
    weigh,
    with_ends,
)


def reducible_graph(rng, directed, weights):
    """A small graph grown by subdividing edges and copying vertices, often with their weights."""
    n = rng.randint(1, 5)
    base = weigh(rng, n, random_edges(rng, n, directed), directed, weights)
    edges = [list(edge) for edge in zip(*(a.tolist() for a in base.edges()), strict=True)]
    masses = base.vertex_weights.tolist()
    step, v = "chain", 0
    for new in range(n, rng.randint(n, 9)):
        if rng.random() < 0.4:
            step, v = rng.choice(["chain", "false twin", "true twin"]), rng.randrange(new)
        masses.append(masses[v])
        at_v = [edge for edge in edges if v in edge[:2]]
        if step == "chain" and edges:
            edge = rng.choice(at_v or edges)
            edges.append([new, edge[1], rng.choice(edges)[2]])
            edge[1] = v = new
            continue
        edges += [[new if x == v else x for x in edge[:2]] + edge[2:] for edge in at_v]
        if step == "true twin":
            edges.append([v, new, at_v[0][2] if at_v else 1])
    columns = [[edge[i] for edge in edges] for i in range(3)]
    graph = Graph.from_edges(len(masses), *columns, masses, directed=directed)
    if rng.random() < 0.3:
        graph = weigh(rng, graph.n, [edge[:2] for edge in edges], directed, weights)
    return graph.induced(ints(rng.sample(range(graph.n), graph.n)))


def tasks(repeats):
    rng = random.Random(repeats)
    kinds = [*ENDS, "cycle", "through"]
    for _, weights, kind in itertools.product(range(repeats), WEIGHTS, kinds):
        graph = reducible_graph(rng, rng.random() < 0.2, weights)
        if kind in ENDS:
            yield with_ends(rng, graph, kind)
        else:
            yield CycleTask(graph, rng.randrange(graph.n) if kind == "through" else None)


def some_answers(rng, task):
    for _ in range(4):
        fixed = task.source if isinstance(task, PathTask) else task.through
        path = [rng.randrange(task.graph.n) if fixed is None else fixed]
        while path[-1] is not None:
            if task.value(ints(path)) != IMPOSSIBLE:
                yield ints(path)
            onward = [v for v in task.graph.neighbours(path[-1]).tolist() if v not in path]
            path.append(rng.choice(onward or [None]))


def assert_faithful(rng, task, reduction, best, to_beat):
    smaller = reduction.task
    assert type(smaller) is type(task)
    assert smaller.graph.n + smaller.graph.m < task.graph.n + task.graph.m
    assert max(optimum(smaller), to_beat) == max(best, to_beat), task
    if isinstance(smaller, PathTask) and not smaller.graph.directed:
        assert smaller.source is not None or (smaller.start_prize == smaller.end_prize).all()
    for answer in some_answers(rng, smaller):
        if smaller.graph.directed and len(answer) <= 2 and smaller.value(answer) <= to_beat:
            continue  # it may use one street twice
        lifted = reduction.lift(answer)
        assert task.value(lifted) >= smaller.value(answer) > LOWEST_VALUE, task
        assert reduction.lower(lifted).tolist() == answer.tolist()
    for answer in some_answers(rng, task):
        lowered = reduction.lower(answer)
        assert lowered is None or smaller.value(lowered) != IMPOSSIBLE


@pytest.mark.parametrize("repeats", [5, pytest.param(100, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", [*REDUCTIONS, "all"])
def test_the_optimum_is_kept_and_answers_lift(name, repeats):
    rng, applied = random.Random(0), 0
    for task in *tasks(repeats), *street_tours(repeats, directed=(True, True, False)):
        best = optimum(task)
        for to_beat in {IMPOSSIBLE, max(best - rng.choice([0, 1, 1, 1, 1, 3]), IMPOSSIBLE)}:
            reduction = REDUCTIONS.get(name, reduce_all)(task, to_beat)
            if reduction is not None:
                applied += 1
                assert_faithful(rng, task, reduction, best, to_beat)
    assert applied > 2 * repeats


@pytest.mark.parametrize(
    ("name", "network", "pose", "to_beat", "left"),
    [
        ("chains", nx.path_graph(50), lambda g: PathTask.between(g, 0, 49), IMPOSSIBLE, 2),
        ("chains", nx.path_graph(50), PathTask.between, IMPOSSIBLE, 5),
        ("chains", nx.cycle_graph(50), CycleTask, IMPOSSIBLE, 3),
        ("twins", nx.star_graph(50), PathTask.between, 0, 3),
        ("twins", nx.complete_bipartite_graph(3, 50), PathTask.between, 0, 7),
        ("twins", nx.complete_bipartite_graph(3, 50), CycleTask, 0, 6),
        ("cliques", nx.complete_graph(50), PathTask.between, 0, 2),
        ("cliques", nx.barbell_graph(20, 0), PathTask.between, 30, 4),
        ("reach", nx.path_graph(50, nx.DiGraph), lambda g: PathTask.between(g, 10, 19), 0, 10),
    ],
)
def test_how_many_vertices_are_left(name, network, pose, to_beat, left):
    assert REDUCTIONS[name](pose(from_networkx(network)), to_beat).task.graph.n == left


def test_an_answer_through_dropped_twins_is_lowered_onto_the_others():
    reduction = reduce_all(PathTask.between(from_networkx(nx.complete_bipartite_graph(2, 9))), 0)
    assert reduction.task.value(reduction.lower(ints([10, 0, 9, 1, 8]))) == 4


def test_forced_edges_rule_out_the_chords_of_a_hamiltonian_cycle():
    network = nx.cycle_graph(12)
    network.add_edges_from([(0, 4), (0, 6), (2, 8)])
    assert REDUCTIONS["useless"](CycleTask(from_networkx(network)), 11).task.graph.m == 12


def test_some_reductions_keep_a_graph_unweighted():
    for task in tasks(3):
        if task.graph.unweighted and (reduction := reduce_all(task, 2, UNWEIGHTED)):
            assert reduction.task.graph.unweighted


def test_covers_and_halted_runs_are_declined():
    star = from_networkx(nx.star_graph(9))
    assert reduce_all(CoverTask(star), 0) is None
    assert reduce_all(PathTask.between(star), 0, halt=ints([1])) is None


def test_a_halt_reaches_the_matching(monkeypatch):
    halt, relax = ints([0]), matching.relax

    def halting(task, flag, work_limit):
        flag[0] = 1
        return relax(task, flag, work_limit)

    monkeypatch.setattr(matching, "relax", halting)
    assert reduce_all(CycleTask(from_networkx(nx.cycle_graph(9))), 9, ["useless"], halt) is None
    assert halt[0]


def test_a_hash_collision_never_makes_twins(monkeypatch):
    monkeypatch.setattr(alike, "_hash", lambda columns: np.zeros_like(columns[0]))
    graph = from_networkx(nx.Graph([(0, 1), (0, 2), (3, 1), (3, 2), (4, 1), (4, 5)]))
    assert alike.classes(graph.indptr, [graph.heads], []).tolist() == [0, 1, 2, 0, 4, 5]


@pytest.mark.parametrize("name", REDUCTIONS)
def test_no_reduction_lets_the_weights_outgrow_their_limit(name):
    spokes = range(2, 12)
    tails, heads = [0, *[1] * 10, *spokes, *spokes], [1, *spokes, *[0] * 10, *spokes[1:], 2]
    graph = Graph.from_edges(12, tails, heads, [MAX_TOTAL_WEIGHT // 2] + [1] * 30, directed=True)
    for task in CycleTask(graph), CycleTask(graph.reverse), PathTask.between(graph, 0):
        reduction = REDUCTIONS[name](task, IMPOSSIBLE)
        assert (
            sum((reduction.task if reduction else task).graph.weights.tolist()) <= MAX_TOTAL_WEIGHT
        )
