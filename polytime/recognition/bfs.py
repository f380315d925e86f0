"""The loop of breadth-first search, O(n + m). Callers go through `traversal`."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import Bools, ConstInts, new_ints, nogil


def search(
    graph: Graph, roots: ConstInts, seen: Bools
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The vertices in the order reached, and each one's depth, parent and root, or else -1."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    n = len(seen)
    order, depth, parent, root = new_ints(n, 0), new_ints(n, -1), new_ints(n, -1), new_ints(n, -1)
    reached = done = 0
    with nogil:
        for k in range(len(roots)):
            start = roots[k]
            if seen[start]:
                continue
            seen[start], depth[start], order[reached] = True, 0, start
            reached += 1
            while done < reached:
                v = order[done]
                root[v] = start
                done += 1
                for arc in range(indptr[v], indptr[v + 1]):
                    w = heads[arc]
                    if not seen[w]:
                        seen[w], depth[w], parent[w], order[reached] = True, depth[v] + 1, v, w
                        reached += 1
    return np.asarray(order)[:reached], np.asarray(depth), np.asarray(parent), np.asarray(root)
