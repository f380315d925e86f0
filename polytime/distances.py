"""Dijkstra's search in one strong component after another."""

import numpy as np

from polytime.graph import IntArray
from polytime.heap import Heap
from polytime.limits import UNBOUNDED
from polytime.native import ConstInts, Ints, new_ints, nogil


def shortest_paths(
    indptr: ConstInts, heads: ConstInts, costs: ConstInts, pieces: ConstInts, distances: Ints
) -> IntArray:
    """Lower the distances, and return the last arc of the way to each vertex, or -1.

    An arc stays within a piece or leads to a later one. Only the latter may cost less than 0.
    """
    n = len(pieces)
    order: Ints = np.argsort(np.asarray(pieces))
    came_by: Ints = new_ints(n, -1)
    heap = Heap(n)
    with nogil:
        for at in range(n):
            u = order[at]
            if distances[u] < UNBOUNDED:
                heap.push(distances[u], u)
            if at + 1 < n and pieces[order[at + 1]] == pieces[u]:
                continue
            while heap.size:
                distance, u = heap.keys[0], heap.nodes[0]
                heap.drop_first()
                if distance > distances[u]:
                    continue
                for arc in range(indptr[u], indptr[u + 1]):
                    v = heads[arc]
                    if distance + costs[arc] < distances[v]:
                        distances[v], came_by[v] = distance + costs[arc], arc
                        if pieces[v] == pieces[u]:
                            heap.push(distances[v], v)
    return np.asarray(came_by)
