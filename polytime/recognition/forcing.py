"""Forcing chains: why a graph, or its complement, has no transitive orientation.

Call two vertices related if their pair is to be oriented. If a is related to b and c, and those
two are not related, then a -> b forces a -> c, and b -> a forces c -> a. A chain of such steps
from a pair to its reverse rules out every orientation (Gallai).

Each split of the partition refinement is such a step, so the chain is read from a failed
refinement, and the complement is never built.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph, IntArray, ints
from polytime.recognition.transitive import NO_PIVOT, Orientation
from polytime.recognition.traversal import breadth_first, positions

# An orientation, and vertices a, b, c in its order with b related to both, and a not to c.
Fault = tuple[Orientation, IntArray]
Pair = tuple[int, int]


def forcing_chain(graph: Graph, find_fault: Callable[[Graph], Fault | None]) -> Certificate:
    """A chain for a graph that has a fault. It is sought near the fault first, to keep it short."""
    fault = find_fault(graph)
    assert fault is not None
    nearest = breadth_first(graph, fault[1]).order
    size = 8
    while size < len(nearest):
        ball = graph.induced(nearest[:size])
        if (local_fault := find_fault(ball)) is not None:
            return _chain(ball, *local_fault).renamed(nearest)
        size *= 4
    return _chain(graph, *fault)


def _chain(graph: Graph, orientation: Orientation, vertices: IntArray) -> Certificate:
    a, b, c = vertices.tolist()
    # Both pairs go back to one source v, as v -> p and v -> q. And a -> b forces c -> b.
    to_ab, to_bc = _causes(graph, orientation, (a, b)), _causes(graph, orientation, (b, c))
    (v, p), (_, q) = to_ab[-1], to_bc[-1]
    around = _around_neighbours if orientation.complement else _among_neighbours
    pairs = to_ab[::-1] + [(head, tail) for tail, head in to_bc]
    pairs += [(w, v) for w in around(graph, v, p, q)[1:]]
    tails, heads = zip(*pairs, strict=True)
    return Certificate(
        "forcing-chain",
        {"tails": ints(tails), "heads": ints(heads)},
        {"complement": orientation.complement},
    )


def _causes(graph: Graph, orientation: Orientation, pair: Pair) -> list[Pair]:
    """The pair, the one that forced it, and so on back to a pair that starts at a source."""
    position = positions(orientation.order)
    split_before = np.zeros(graph.n, dtype=np.int64)
    split_before[orientation.middles] = np.arange(len(orientation.middles))
    pairs = [pair]
    while True:
        tail, head = pairs[-1]
        pivot = int(orientation.pivots[split_before[position[tail] + 1 : position[head] + 1].min()])
        if pivot == NO_PIVOT:
            return pairs
        is_related_to_head = (pivot in graph.neighbours(head)) != orientation.complement
        pairs.append((pivot, head) if is_related_to_head else (tail, pivot))


def _around_neighbours(graph: Graph, v: int, p: int, q: int) -> list[int]:
    """A path from q to p with no neighbour of v."""
    search = breadth_first(graph, ints([p]), avoid=graph.neighbours(v))
    return list(map(int, search.ancestors(q)))


def _among_neighbours(graph: Graph, v: int, p: int, q: int) -> list[int]:
    """A path of the complement from q to p, on neighbours of v."""
    unseen = set(graph.neighbours(v).tolist()) - {p}
    parent, queue = {}, [p]
    for w in queue:
        adjacent = unseen.intersection(graph.neighbours(w).tolist())
        for found in sorted(unseen - adjacent):
            parent[found] = w
            queue.append(found)
        unseen = adjacent
    path = [q]
    while path[-1] != p:
        path.append(parent[path[-1]])
    return path
