"""Connected components, strong components and reachability, each in O(n + m)."""

import numpy as np

from polytime.decompose.traversals import flood, reverse_postorder
from polytime.graph import BoolArray, Graph, IntArray, ints


def components(graph: Graph) -> IntArray:
    """The number of each vertex's component, ignoring direction; numbered by lowest vertex."""
    if graph.directed:
        graph = graph.skeleton
    return flood(graph, np.arange(graph.n, dtype=np.int64))


def reachable(graph: Graph, seeds: IntArray) -> BoolArray:
    """Which vertices can be reached from one of `seeds`, themselves included."""
    return flood(graph, ints(seeds)) >= 0


def strong_components(graph: Graph) -> IntArray:
    """The number of each vertex's strong component, in topological order (Kosaraju)."""
    return flood(graph.reverse, reverse_postorder(graph))


def group(labels: IntArray) -> tuple[IntArray, IntArray]:
    """`starts` and `members`: the vertices labelled c are `members[starts[c]:starts[c + 1]]`."""
    return ints(np.append(0, np.cumsum(np.bincount(labels)))), np.argsort(labels, kind="stable")
