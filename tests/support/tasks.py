"""Seeded random graphs and tasks, and the checks that every method must pass on them."""

import itertools
import random

import numpy as np

from polytime.graph import Graph, ints
from polytime.incumbent import REFUTED, Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, CycleTask, PathTask, only
from tests.support.brute import optimum

WEIGHTS = ("none", "positive", "signed", "vertex", "signed-vertex", "both")
ENDS = ("free", "source", "target", "both", "prizes", "source-and-prizes")


def from_networkx(graph):
    number = {node: i for i, node in enumerate(graph)}
    tails, heads = ([number[edge[side]] for edge in graph.edges] for side in (0, 1))
    return Graph.from_edges(len(number), tails, heads, directed=graph.is_directed())


def random_edges(rng, n, directed):
    """Dense, sparse, bipartite or tree-like, so that every part of the ladder gets work."""
    pairs = list((itertools.permutations if directed else itertools.combinations)(range(n), 2))
    shape = rng.choice(["uniform", "uniform", "bipartite", "tree-like"])
    density = rng.choice([1.5, 2.5, 3.5, 6]) / max(n, 1)
    if shape == "bipartite":
        side = [rng.random() < 0.4 for _ in range(n)]
        return [(u, v) for u, v in pairs if side[u] != side[v] and rng.random() < 2 * density]
    if shape == "tree-like":
        tree = [(rng.randrange(max(0, v - 3), v), v) for v in range(1, n)]
        return tree + [(u, v) for u, v in pairs if abs(u - v) < 4 and rng.random() < 0.25]
    return [pair for pair in pairs if rng.random() < density]


def weigh(rng, n, edges, directed, weights):
    """A graph on these edges with random weights of the kind named in WEIGHTS."""
    edge_range = {"none": (1, 1), "positive": (1, 9), "signed": (-6, 9), "both": (-6, 9)}
    vertex_range = {"vertex": (1, 9), "signed-vertex": (-6, 9), "both": (-6, 9)}
    return Graph.from_edges(
        n,
        [u for u, _ in edges],
        [v for _, v in edges],
        [rng.randint(*edge_range.get(weights, (0, 0))) for _ in edges],
        [rng.randint(*vertex_range.get(weights, (0, 0))) for _ in range(n)],
        directed=directed,
    )


def random_graph(rng, n, directed=False, weights="none"):
    return weigh(rng, n, random_edges(rng, n, directed), directed, weights)


def with_ends(rng, graph, ends):
    """A path task on `graph` with ends of the kind named in ENDS."""
    n = graph.n
    if "prizes" not in ends:
        source = rng.randrange(n) if ends in ("source", "both") else None
        target = rng.randrange(n) if ends in ("target", "both") else None
        return PathTask.between(graph, source, target)

    def prizes():
        return ints([rng.choice([0, 0, 0, 1, 2, 7, -3, IMPOSSIBLE]) for _ in range(n)])

    end = prizes()
    if ends == "prizes" and not graph.directed:
        return PathTask(graph, end, end, end + ints([rng.choice([0, 0, 2]) * (p > 0) for p in end]))
    start = prizes() if ends == "prizes" else only(rng.randrange(n), n)
    return PathTask(graph, start, end, np.maximum(start + end, IMPOSSIBLE))


def path_tasks(repeats, sizes=(1, 9), directed=(False, True), weights=WEIGHTS, ends=ENDS, seed=0):
    """`repeats` tasks for every combination of direction, weights and ends."""
    rng = random.Random(seed)
    for _, *shape, kind in itertools.product(range(repeats), directed, weights, ends):
        yield with_ends(rng, random_graph(rng, rng.randint(*sizes), *shape), kind)


def cycle_tasks(repeats, sizes=(1, 9), directed=(False, True), weights=WEIGHTS, seed=0):
    rng = random.Random(seed)
    for _, *shape, rooted in itertools.product(range(repeats), directed, weights, (False, True)):
        graph = random_graph(rng, rng.randint(*sizes), *shape)
        yield CycleTask(graph, rng.randrange(graph.n) if rooted else None)


def tours(repeats, sizes=(1, 9), **kinds):
    return [*path_tasks(repeats, sizes, **kinds), *cycle_tasks(repeats, sizes, **kinds)]


def run_method(method, task, **settings):
    """The incumbent after `method(incumbent)`, which must not have needed to discard a claim."""
    incumbent = Incumbent(task, Run(), **settings)
    method(incumbent)
    assert incumbent.floor == settings.get("floor", IMPOSSIBLE)  # it decides the result's status
    assert not [note for note in incumbent.run.notes if REFUTED in note]
    return incumbent


def assert_sound(method, task):
    """The method's answer and bound enclose the optimum."""
    incumbent = run_method(method, task)
    assert incumbent.value <= optimum(task) <= incumbent.bound, task
    return incumbent


def assert_exact(method, task):
    """The method finds and proves the optimum, also under a floor just below it or at it."""
    best = optimum(task)
    incumbent = run_method(method, task)
    assert incumbent.value == best == incumbent.bound, task
    if best != IMPOSSIBLE:
        above = run_method(method, task, floor=best - 1)
        assert above.value == best == above.bound, task
        assert run_method(method, task, floor=best).bound == best, task
    return incumbent


def street_graph(rng, n, weights, directed=True):
    """Junctions, chains and dead ends. Most streets run both ways, and most of those alike."""
    pairs = [(rng.randrange(max(0, v - 2), v), v) for v in range(1, n)]
    pairs += [rng.sample(range(n), 2) for _ in range(rng.randint(0, n // 2 + 1)) if n > 1]
    graph = weigh(rng, n, pairs, False, weights)
    tails, heads, lengths = graph.edges()
    if weights != "none" and len(lengths):  # beside a long street, dead ends count for little
        lengths = lengths + 200 * (np.arange(len(lengths)) == rng.randrange(2 * len(lengths)))
    arcs, one_way = [], rng.choice([0, 0.1, 0.3, 0.6])
    for u, v, length in zip(tails.tolist(), heads.tolist(), lengths.tolist(), strict=True):
        u, v = (v, u) if rng.random() < 0.3 else (u, v)
        arcs.append((u, v, length))
        if directed and rng.random() >= one_way:
            arcs.append((v, u, length + (weights != "none" and rng.random() < 0.1)))
    columns = ([arc[i] for arc in arcs] for i in range(3))
    return Graph.from_edges(n, *columns, graph.vertex_weights, directed=directed)


def street_tours(repeats, sizes=(3, 11), directed=(True,), seed=0):
    rng = random.Random(seed)
    kinds = [*ENDS, "cycle", "through"]
    for _, is_directed, weights, kind in itertools.product(
        range(repeats), directed, WEIGHTS, kinds
    ):
        graph = street_graph(rng, rng.randint(*sizes), weights, is_directed)
        if kind in ENDS:
            yield with_ends(rng, graph, kind)
        else:
            yield CycleTask(graph, rng.randrange(graph.n) if kind == "through" else None)
