"""Merge surplus true twins into one heavy vertex. For undirected paths and cycles.

True twins form a clique and share their d other neighbours. If their weights and prizes are all
alike and a visit never loses, a best answer takes all of them or none. It needs one twin for each
time it enters them: d + 1 for a path, fewer if it goes beyond those neighbours, and just one for
each end if the neighbours form a clique too, since a visit between two of them can be skipped.
"""

from dataclasses import replace

import numpy as np

from polytime.graph import Graph, IntArray, ints
from polytime.reduction import Reducible, Reduction, pinned, posed_on, what_remains
from polytime.reductions.alike import classes, longest_irrelevant
from polytime.task import LOWEST_VALUE, PathTask

MAX_TESTED_CLIQUE = 200  # the test takes quadratic time and memory


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    if graph.directed or not graph.m:
        return None
    labels, edge_weights = _true_twins(task, to_beat)
    gains = edge_weights + graph.vertex_weights
    irrelevant = longest_irrelevant(task, to_beat)
    kept, extra = np.ones(graph.n, dtype=np.bool_), np.zeros_like(gains)
    merged: dict[int, IntArray] = {}
    for first in np.flatnonzero(
        (np.bincount(labels, minlength=graph.n) > 1) & (gains >= 0)
    ).tolist():
        near = graph.neighbours(first)
        others, outside = near[labels[near] == first], near[labels[near] != first]
        needed = _entries(task, len(others) + 1, outside, int(edge_weights[first]), irrelevant)
        if needed <= len(others):
            merged[first] = others[needed - 1 :]
            kept[merged[first]], extra[first] = False, gains[first] * len(merged[first])
    if not merged:
        return None

    names = np.flatnonzero(kept)
    heavier = replace(graph.induced(names), vertex_weights=(graph.vertex_weights + extra)[names])
    smaller = posed_on(task, heavier, names)
    if isinstance(smaller, PathTask):  # a one-vertex path stays one
        lone = smaller.lone_prize
        smaller = replace(smaller, lone_prize=lone - extra[names] * (lone > LOWEST_VALUE))

    def lift(answer: IntArray) -> IntArray:
        if len(answer) == 1:
            return names[answer]
        return ints([w for v in names[answer].tolist() for w in (v, *merged.get(v, ()))])

    return Reduction(smaller, names, lift, what_remains(smaller, names))


def _true_twins(task: Reducible, to_beat: int) -> tuple[IntArray, IntArray]:
    """The class of each vertex, and the one weight of its edges; without one it stands alone."""
    graph, own = task.graph, np.arange(task.graph.n)
    edge_weights = np.append(graph.weights, 0)[graph.indptr[:-1]]
    alone = pinned(task, to_beat)
    alone[graph.tails[graph.weights != edge_weights[graph.tails]]] = True
    traits = [np.where(alone, own, -1), edge_weights, graph.vertex_weights]
    if isinstance(task, PathTask):
        traits += [task.start_prize, task.end_prize]
    places = graph.indptr[:-1] + np.bincount(graph.tails[graph.heads < graph.tails], None, graph.n)
    closed = np.insert(graph.heads, places, own)
    return classes(graph.indptr + np.arange(graph.n + 1), [closed], traits), edge_weights


def _entries(task: Reducible, size: int, outside: IntArray, weight: int, irrelevant: int) -> int:
    """How many of `size` twins some best answer needs."""
    is_path = isinstance(task, PathTask)
    goes_beyond = size + len(outside) <= irrelevant
    entries = len(outside) + is_path - goes_beyond
    fewest = 1 + is_path
    if fewest < min(size, entries) and _is_clique(task.graph, outside, weight):
        entries = fewest
    return max(entries, 1 if goes_beyond else 3 - is_path)


def _is_clique(graph: Graph, vertices: IntArray, weight: int) -> bool:
    """Whether every two of `vertices` are joined by an edge of at least `weight`."""
    if len(vertices) > MAX_TESTED_CLIQUE:
        return False
    firsts, seconds = np.nonzero(vertices[:, None] < vertices)
    arcs = graph.find_arcs(vertices[firsts], vertices[seconds])
    return bool((arcs >= 0).all() and (graph.weights[arcs] >= weight).all())
