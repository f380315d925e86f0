"""Chordal graphs: their maximal cliques, or else a hole. Both take O(n + m)."""

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph, IntArray, ints
from polytime.recognition.lexbfs import lexbfs
from polytime.recognition.scans import elimination_fault
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import breadth_first, positions


def maximal_cliques(graph: Graph) -> Sets | None:
    """The maximal cliques in LexBFS order, or None if the graph is not chordal."""
    order, position, parent, fault = _eliminate(graph)
    if fault is not None:
        return None
    # Each vertex closes a clique with its earlier neighbours, which only a child can extend.
    backward = position[graph.heads] < position[graph.tails]
    earlier = np.bincount(graph.tails[backward], minlength=graph.n)
    is_maximal = np.ones(graph.n, dtype=np.bool_)
    is_maximal[parent[earlier == earlier[parent] + 1]] = False
    closers = order[is_maximal[order]]
    arcs = backward & is_maximal[graph.tails]
    owners = position[np.concatenate([graph.tails[arcs], closers])]
    members = np.concatenate([graph.heads[arcs], closers])
    return Sets.of_sizes(earlier[closers] + 1, np.sort(owners * graph.n + members) % graph.n)


def hole(graph: Graph) -> Certificate | None:
    """An induced cycle on four or more vertices, if there is one."""
    _, _, parent, fault = _eliminate(graph)
    if fault is None:
        return None
    v, w = fault
    # In a LexBFS order, two earlier neighbours that are not adjacent are joined around v.
    others = np.setdiff1d(graph.neighbours(v), [parent[v], w])
    around = breadth_first(graph, ints([parent[v]]), avoid=np.append(others, v))
    return Certificate("hole", {"cycle": np.append(around.ancestors(w), v)})


def _eliminate(graph: Graph) -> tuple[IntArray, IntArray, IntArray, tuple[int, int] | None]:
    order = lexbfs(graph, np.arange(graph.n, dtype=np.int64))
    position, parent = positions(order), np.arange(graph.n, dtype=np.int64)
    return order, position, parent, elimination_fault(graph, order, position, parent)
