"""Greedy elimination orders, which stand for tree decompositions.

Eliminating a vertex joins its neighbours to each other and removes it. The width of an order is
the most neighbours that a vertex has when its turn comes. Minimum degree takes O(m + n w^2) time
and minimum fill O(m + n w^3), where w is the limit on the width.
"""

from __future__ import annotations

import numpy as np

from polytime.compiled import halted, kernel
from polytime.graph import Graph, IntArray


def elimination_order(
    graph: Graph, limit: int, halt: IntArray, *, by_fill: bool = False, seed: int = 0
) -> tuple[IntArray, int]:
    """Vertices in the order of their elimination, and its width. Direction is ignored.

    The next vertex is one with the fewest neighbours or, `by_fill`, with about the fewest edges
    missing among them. A seed other than 0 adds noise to that choice. The order breaks off on a
    halt, or when every vertex left has more than `limit` neighbours.
    """
    graph = graph.skeleton if graph.directed else graph
    order = np.empty(graph.n, dtype=np.int64)
    room = 2 * graph.m + 16 * min(graph.n, 10_000) + limit * limit
    while True:
        count, width = _eliminate(graph.tails, graph.heads, order, limit, by_fill, seed, room, halt)
        if count >= 0:
            return order[:count], width
        room *= 3


@kernel
def next_random(state: int) -> int:
    """The next state of a linear congruential generator. Use its high bits."""
    return (state * 6364136223846793005 + 1442695040888963407) & 0x7FFFFFFFFFFFFFFF


@kernel
def _place(edges: IntArray, u: int, v: int) -> int:
    """Where the hash set `edges` holds the edge uv, or the empty place where it would."""
    key = _key(u, v)
    mask = len(edges) - 1
    at = (key * 0x2545F4914F6CDD1D >> 32) & mask
    while edges[at] != 0 and edges[at] != key:
        at = (at + 1) & mask
    return at


@kernel
def _key(u: int, v: int) -> int:
    return u << 31 | v if u < v else v << 31 | u


@kernel
def _gather(v: int, arcs: IntArray, degree: IntArray, near: IntArray) -> None:
    """Put v's neighbours in `near`, and unlink the eliminated ones from its list."""
    count, last = 0, v
    while count < degree[v]:
        arc = arcs[last, 1]
        if degree[arcs[arc, 0]] < 0:
            arcs[last, 1] = arcs[arc, 1]
        else:
            near[count] = arcs[arc, 0]
            count += 1
            last = arc


@kernel
def _eliminate(
    tails: IntArray,
    heads: IntArray,
    order: IntArray,
    limit: int,
    by_fill: bool,
    seed: int,
    room: int,
    halt: IntArray,
) -> tuple[int, int]:
    """Fill in `order`. Return its length, or -1 if `room` edges are too few, and its width."""
    n = len(order)
    size = 2
    while 2 * size < 3 * room:
        size *= 2
    edges = np.zeros(size, dtype=np.int64)
    arcs = np.empty((n + 2 * room, 2), dtype=np.int64)  # head and next; row v starts v's list
    degree = np.zeros(n, dtype=np.int64)  # -1 once eliminated
    used = n
    for arc in range(len(tails)):
        if halted(halt):
            return 0, 0
        u, v = tails[arc], heads[arc]
        edges[_place(edges, u, v)] = _key(u, v)
        arcs[used, 0], arcs[used, 1], arcs[u, 1] = v, arcs[u, 1], used
        degree[u] += 1
        used += 1

    # The queue: a circular list for each score, whose sentinel is n + score.
    scores = limit * limit + 4
    ahead, behind = np.empty(n + scores, dtype=np.int64), np.empty(n + scores, dtype=np.int64)
    for v in range(n + scores):
        ahead[v] = behind[v] = v
    stale = np.empty(n, dtype=np.int64)  # the vertices to score anew
    for v in range(n):
        stale[v] = v
    near = np.empty(limit + 1, dtype=np.int64)
    count, lowest, width, state = n, 0, 0, seed

    for turn in range(n):
        for i in range(count):
            v = stale[i]
            ahead[behind[v]], behind[ahead[v]] = ahead[v], behind[v]
            ahead[v] = behind[v] = v
            if degree[v] > limit:
                continue
            score = degree[v]
            if by_fill:
                _gather(v, arcs, degree, near)
                for j in range(degree[v]):
                    for k in range(j):
                        score += 2 * (edges[_place(edges, near[j], near[k])] == 0)
            if seed != 0:
                state = next_random(state)
                score += state >> (61 if by_fill else 62)
            last = behind[n + score]
            ahead[last], behind[v], ahead[v], behind[n + score] = v, last, n + score, v
            lowest = min(lowest, score)

        while lowest < scores and ahead[n + lowest] >= n:
            lowest += 1
        if lowest == scores or halted(halt):
            return turn, width
        v = order[turn] = ahead[n + lowest]
        ahead[behind[v]], behind[ahead[v]] = ahead[v], behind[v]
        _gather(v, arcs, degree, stale)
        count, degree[v] = degree[v], -1
        width = max(width, count)
        if used + count * count > len(arcs):
            return -1, width
        for i in range(count):
            u = stale[i]
            degree[u] -= 1
            for j in range(i):
                v = stale[j]
                at = _place(edges, u, v)
                if edges[at] == 0:
                    edges[at] = _key(u, v)
                    arcs[used, 0], arcs[used, 1], arcs[u, 1] = v, arcs[u, 1], used
                    arcs[used + 1, 0], arcs[used + 1, 1], arcs[v, 1] = u, arcs[v, 1], used + 1
                    degree[u] += 1
                    degree[v] += 1
                    used += 2
    return n, width
