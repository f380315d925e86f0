"""Greedy elimination orders, which stand for tree decompositions.

Eliminating a vertex joins its neighbours to each other and removes it. The width of an order is
the most neighbours that a vertex has when its turn comes. Minimum degree takes O(m + n w^2) time
and minimum fill O(m + n w^3), where w is the limit on the width.
"""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, halted, inline, kernel, new_ints, nogil

_GONE: int = -1  # the degree of an eliminated vertex
_NONE: int = -1


def elimination_order(
    graph: Graph, limit: int, halt: IntArray, *, by_fill: bool = False, seed: int = 0
) -> tuple[IntArray, int]:
    """Vertices in the order of their elimination, and its width. Direction is ignored.

    The next vertex is one with the fewest neighbours or, `by_fill`, with about the fewest edges
    missing among them. A seed other than 0 adds noise to that choice. The order breaks off on a
    halt, or when every vertex left has more than `limit` neighbours.
    """
    graph = graph.skeleton if graph.directed else graph
    room = 2 * graph.m + 16 * min(graph.n, 10_000) + limit * limit
    while True:
        elimination = _Elimination(_FilledGraph(graph.n, room), limit, by_fill, seed)
        if elimination.run(graph.tails, graph.heads, halt):
            return np.asarray(elimination.order)[: elimination.length], elimination.width
        room *= 3


@inline
def next_random(state: int) -> int:
    """The next state of a linear congruential generator. Use its high bits."""
    return (state * 6364136223846793005 + 1442695040888963407) & 0x7FFFFFFFFFFFFFFF


@kernel
class _FilledGraph:
    """A graph that gains edges and loses vertices, as a hash set and as linked lists."""

    degree: Ints
    keys: Ints  # of the edges; 0 in an empty place
    head: Ints  # of each arc
    following: Ints  # the next arc of the same list; entry v begins the list of v
    used: int

    def __init__(self, n: int, room: int) -> None:
        size = 2
        while 2 * size < 3 * room:
            size *= 2
        self.degree, self.keys, self.used = new_ints(n, 0), new_ints(size, 0), n
        self.head, self.following = new_ints(n + 2 * room, 0), new_ints(n + 2 * room, 0)

    @kernel
    def add_arc(self, u: int, v: int) -> None:
        self.keys[_place(self, u, v)] = _key(u, v)
        self.head[self.used] = v
        self.following[self.used], self.following[u] = self.following[u], self.used
        self.degree[u] += 1
        self.used += 1

    @kernel
    def gather(self, v: int, near: Ints) -> None:
        """Put v's neighbours in `near`, and unlink the eliminated ones from its list."""
        count, last = 0, v
        while count < self.degree[v]:
            arc = self.following[last]
            if self.degree[self.head[arc]] == _GONE:
                self.following[last] = self.following[arc]
            else:
                near[count] = self.head[arc]
                count += 1
                last = arc

    @kernel
    def eliminate(self, v: int, near: Ints) -> bool:
        """Remove v and join its neighbours, which go into `near`. False if there is no room."""
        self.gather(v, near)
        count = self.degree[v]
        self.degree[v] = _GONE
        if self.used + count * count > len(self.head):
            return False
        for i in range(count):
            self.degree[near[i]] -= 1
            for j in range(i):
                if _lacks(self, near[i], near[j]):
                    self.add_arc(near[i], near[j])
                    self.add_arc(near[j], near[i])
        return True


@inline
def _key(u: int, v: int) -> int:
    return u << 31 | v if u < v else v << 31 | u


@inline
def _place(graph: _FilledGraph, u: int, v: int) -> int:
    """Where the hash set holds the edge uv, or the empty place where it would."""
    key, mask = _key(u, v), len(graph.keys) - 1
    at = (key * 0x2545F4914F6CDD1D >> 32) & mask
    while graph.keys[at] != 0 and graph.keys[at] != key:
        at = (at + 1) & mask
    return at


@inline
def _lacks(graph: _FilledGraph, u: int, v: int) -> bool:
    return graph.keys[_place(graph, u, v)] == 0


@kernel
class _Queue:
    """Vertices by score, first in, first out: a ring for each score, through `n + score`."""

    n: int
    ahead: Ints
    behind: Ints
    lowest: int  # no score is lower

    def __init__(self, n: int, scores: int) -> None:
        self.n, self.ahead, self.behind = n, np.arange(n + scores), np.arange(n + scores)

    @kernel
    def remove(self, v: int) -> None:
        before, after = self.behind[v], self.ahead[v]
        self.ahead[before], self.behind[after] = after, before
        self.ahead[v] = self.behind[v] = v

    @kernel
    def add(self, v: int, score: int) -> None:
        ring = self.n + score
        last = self.behind[ring]
        self.ahead[last], self.behind[v], self.ahead[v], self.behind[ring] = v, last, ring, v
        self.lowest = min(self.lowest, score)

    @kernel
    def pop(self) -> int:
        """A vertex of the lowest score, or _NONE."""
        while self.n + self.lowest < len(self.ahead):
            v = self.ahead[self.n + self.lowest]
            if v < self.n:
                self.remove(v)
                return v
            self.lowest += 1
        return _NONE


@kernel
class _Elimination:
    order: Ints
    length: int
    width: int

    _graph: _FilledGraph
    _queue: _Queue
    _limit: int
    _by_fill: bool
    _is_noisy: bool
    _random: int

    def __init__(self, graph: _FilledGraph, limit: int, by_fill: bool, seed: int) -> None:
        self.order = new_ints(len(graph.degree), 0)
        self._graph, self._queue = graph, _Queue(len(graph.degree), limit * limit + 4)
        self._limit, self._by_fill, self._is_noisy, self._random = limit, by_fill, seed != 0, seed

    def run(self, tails: ConstInts, heads: ConstInts, halt: ConstInts) -> bool:
        """Return False if the graph's room for edges runs out."""
        near, scratch = new_ints(self._limit, 0), new_ints(self._limit, 0)
        fits: bool = True
        with nogil:
            for arc in range(len(tails)):
                if halted(halt):
                    break
                self._graph.add_arc(tails[arc], heads[arc])
            for v in range(len(self.order)):
                if halted(halt):
                    break
                self._score_anew(v, scratch)
            while fits and not halted(halt):
                v = self._queue.pop()
                if v == _NONE:
                    break
                degree = self._graph.degree[v]
                self.order[self.length], self.width = v, max(self.width, degree)
                self.length += 1
                fits = self._graph.eliminate(v, near)
                for i in range(degree if fits else 0):
                    self._score_anew(near[i], scratch)
        return fits

    @kernel
    def _score_anew(self, v: int, near: Ints) -> None:
        self._queue.remove(v)
        degree = self._graph.degree[v]
        if degree > self._limit:
            return
        score = degree
        if self._by_fill:
            self._graph.gather(v, near)
            for i in range(degree):
                for j in range(i):
                    score += 2 * _lacks(self._graph, near[i], near[j])
        if self._is_noisy:
            self._random = next_random(self._random)
            score += self._random >> (61 if self._by_fill else 62)
        self._queue.add(v, score)
