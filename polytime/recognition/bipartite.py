"""Bipartite graphs: their two sides, or else an odd cycle. Both take O(n + m)."""

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import BoolArray, Graph
from polytime.recognition.traversal import Forest, breadth_first, positions

_SAMPLE = 1024


def bipartite_forest(graph: Graph) -> Forest | None:
    """A breadth-first forest whose even and odd layers are the two sides, if there are any."""
    if graph.m and _has_triangle_at_hub(graph):
        return None
    forest = breadth_first(graph)
    return None if _within_layer(graph, forest).any() else forest


def two_colouring(graph: Graph) -> BoolArray | None:
    forest = bipartite_forest(graph)
    return None if forest is None else np.equal(forest.depth % 2, 1)


def odd_cycle(graph: Graph) -> Certificate | None:
    forest = breadth_first(graph)
    arcs = np.flatnonzero(_within_layer(graph, forest))
    if not len(arcs):
        return None
    arc = arcs[forest.depth[graph.tails[arcs]].argmin()]
    up, down = forest.ancestors(graph.tails[arc]), forest.ancestors(graph.heads[arc])
    apart = int((up != down).sum())
    return Certificate("odd-cycle", {"cycle": np.append(up[: apart + 1], down[:apart][::-1])})


def shows_long_hole(graph: Graph, forest: Forest) -> bool:
    """A quick, incomplete test for an induced cycle longer than 4, which grids and mazes fail.

    Without one, any two upper neighbours of a vertex have nested sets of upper neighbours.
    """
    position = positions(forest.order)
    upward = np.flatnonzero(position[graph.heads] < position.repeat(graph.degrees))
    lower, upper = graph.tails[upward], graph.heads[upward]
    latest_upper = np.zeros(graph.n, dtype=np.int64)
    np.maximum.at(latest_upper, lower, position[upper])
    sample = np.flatnonzero(upper != forest.parent[lower])[:_SAMPLE]
    one, other = forest.parent[lower[sample]], upper[sample]
    # The search hangs each vertex from its earliest neighbour, so `other` misses that of `one`.
    differ = forest.parent[one] != forest.parent[other]
    return bool((graph.find_arcs(one, forest.order[latest_upper[other]])[differ] < 0).any())


def edges_around(graph: Graph, vertex: int) -> int:
    """The number of edges between neighbours of `vertex`."""
    is_near = np.zeros(graph.n, dtype=np.bool_)
    is_near[graph.neighbours(vertex)] = True
    return int(np.count_nonzero(is_near[graph.heads[is_near.repeat(graph.degrees)]])) // 2


def _has_triangle_at_hub(graph: Graph) -> bool:
    """Most graphs from practice fail here, without a search."""
    return edges_around(graph, int(graph.degrees.argmax())) > 0


def _within_layer(graph: Graph, forest: Forest) -> BoolArray:
    return np.equal(forest.depth.repeat(graph.degrees), forest.depth[graph.heads])
