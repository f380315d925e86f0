"""A path that grows by operations 1 to 7 of "Algorithms for long paths in graphs", and its vine.

The path is u[0..p], from a = u[0] to z = u[p].
"""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, halted, kernel, new_ints, nogil

NONE: int = -1


@kernel
class GrowingPath:
    indptr: ConstInts
    heads: ConstInts
    n: int
    path: Ints  # the first `size` are the path
    size: int
    place: Ints  # the index of each vertex in the path, or NONE
    free: Ints  # how many neighbours each vertex has off the path
    beside: Ints  # the last a that was a neighbour of each vertex
    work: int  # roughly the vertex and arc visits that are left
    halt: ConstInts

    def __init__(self, graph: Graph, work: int, halt: ConstInts) -> None:
        self.indptr, self.heads, self.n = graph.indptr, graph.heads, graph.n
        self.path, self.place = new_ints(self.n, 0), new_ints(self.n, NONE)
        self.free, self.beside = graph.degrees.copy(), new_ints(self.n, NONE)
        self.work, self.halt = work, halt

    def vertices(self) -> IntArray:
        return np.asarray(self.path)[: self.size]

    def become(self, vertices: ConstInts) -> None:
        """Turn into this path, which has all of the vertices so far."""
        with nogil:
            self.size = 0
            for i in range(len(vertices)):
                self.append(vertices[i])

    def must_stop(self) -> bool:
        return not self.may_go_on()

    def last_fork(self) -> int:
        """The last index with a neighbour off the path, or -1."""
        return self.find_fork()

    def branch(self, fork: int) -> IntArray:
        """A maximal path off the path, from beside `path[fork]`."""
        size = self.size
        with nogil:
            self.extend(self.path[fork])
            stop = self.size
            while self.size > size:
                self.drop_last()
        return np.array(self.path[size:stop])

    def lengthen_ends(self) -> None:
        """Operations 1 and 3 to 7, until none fits."""
        with nogil:
            self.extend(self.path[self.size - 1])
            while self.may_go_on() and self.turn():
                self.extend(self.path[self.size - 1])

    def insert_detours(self) -> None:
        """Operation 2 at every edge, those of the detours included."""
        detours = _Detours(self)
        with nogil:
            detours.insert_all()

    @kernel
    def may_go_on(self) -> bool:
        return self.work > 0 and not halted(self.halt)

    @kernel
    def charge(self, v: int) -> None:
        """Count a scan of the arcs of v."""
        self.work -= self.indptr[v + 1] - self.indptr[v]

    @kernel
    def claim(self, v: int) -> None:
        """Count v as on the path, at a place that is still to be set."""
        if self.place[v] == NONE:
            self.place[v] = 0
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                self.free[self.heads[arc]] -= 1

    @kernel
    def append(self, v: int) -> None:
        self.claim(v)
        self.path[self.size], self.place[v] = v, self.size
        self.size += 1

    @kernel
    def drop_last(self) -> None:
        self.size -= 1
        v = self.path[self.size]
        self.place[v] = NONE
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            self.free[self.heads[arc]] += 1

    @kernel
    def reverse(self, start: int, stop: int) -> None:
        self.work -= (stop - start) // 4
        i, j = start, stop - 1
        while i < j:
            u, v = self.path[i], self.path[j]
            self.path[i], self.path[j], self.place[v], self.place[u] = v, u, i, j
            i, j = i + 1, j - 1

    @kernel
    def find_fork(self) -> int:
        fork = self.size - 1
        while fork >= 0 and not self.free[self.path[fork]]:
            fork -= 1
        return fork

    @kernel
    def extend(self, tip: int) -> None:
        """Operation 1 from `tip`: on to the neighbour with the fewest ways on, dead ends last."""
        while self.free[tip]:
            best, fewest = NONE, self.n + 1
            for arc in range(self.indptr[tip], self.indptr[tip + 1]):
                v = self.heads[arc]
                ways = self.free[v] if self.free[v] else self.n
                if self.place[v] == NONE and ways < fewest:
                    best, fewest = v, ways
            self.append(best)
            tip = best

    @kernel
    def turn(self) -> bool:
        """Reverse some stretches so that z, which is stuck, can be extended. Says if that works."""
        size, a, z = self.size, self.path[0], self.path[self.size - 1]
        after_z = before_z = before_a = crossing = farthest = -1
        for arc in range(self.indptr[a], self.indptr[a + 1]):
            i, self.beside[self.heads[arc]] = self.place[self.heads[arc]], a
            farthest = max(farthest, i)
            if i > 0 and self.free[self.path[i - 1]]:
                before_a = i
        for arc in range(self.indptr[z], self.indptr[z + 1]):
            i = self.place[self.heads[arc]]
            if self.free[self.path[i + 1]]:
                after_z = max(after_z, i)  # the shortest stretch to reverse
            if 0 < i < farthest and self.free[self.path[i - 1]]:
                before_z = i
            if self.beside[self.path[i + 1]] == a:
                crossing = i + 1
        self.charge(a)
        self.charge(z)

        if after_z >= 0:  # operation 5
            self.reverse(after_z + 1, size)
            return True
        if before_a >= 0:  # operation 6
            self.reverse(0, before_a)
        elif before_z >= 0:  # operation 7
            self.reverse(0, before_z)
            self.reverse(before_z, farthest + 1)
            self.reverse(farthest + 1, size)
        elif not self.free[a]:  # operations 3 and 4: close a cycle, and open it beside a way out
            fork = self.find_fork()
            if crossing < 0 or fork < 0:
                return False
            cut = fork + 1 if fork < crossing else crossing + size - fork
            self.reverse(crossing, size)
            self.reverse(0, cut)
            self.reverse(cut, size)
        self.reverse(0, size)  # the way out was at a
        return True


@kernel
class _Side:
    """A breadth-first search off the path, from one end of an edge."""

    end: int
    stamp: int  # marks what this search has seen and touched
    queue: Ints
    done: int
    filled: int
    touched: Ints  # for each region, the stamp when the end last had a neighbour in it

    def __init__(self, n: int) -> None:
        self.queue, self.touched = new_ints(n, 0), new_ints(n + 1, 0)


@kernel
class _Detours:
    """Finds routes off the path between the two ends of an edge.

    Two searches, one from each end, take turns until they meet. One that runs dry has seen whole
    components off the path, and names them a new region. A search starts only in regions that
    both ends touch, so a failure is paid for by the smaller side of a split.
    """

    path: GrowingPath
    ahead: Ints  # the first `waiting` are the rest of the path, as a stack
    waiting: int
    region: Ints
    regions: int
    seen: Ints  # the stamp of the last search that reached each vertex
    parent: Ints
    _left: _Side
    _right: _Side
    near: int  # where the searches have met, on the left; or NONE
    far: int  # and on the right

    def __init__(self, path: GrowingPath) -> None:
        self.path, self._left, self._right = path, _Side(path.n), _Side(path.n)
        self.ahead, self.region = new_ints(path.n, 0), new_ints(path.n, 0)
        self.seen, self.parent = new_ints(path.n, 0), new_ints(path.n, 0)

    @kernel
    def insert_all(self) -> None:
        self.path.work -= self.path.n
        while self.path.size > 1:
            self.path.size -= 1
            self.put_ahead(self.path.path[self.path.size])
        while self.waiting:
            u, v = self.path.path[self.path.size - 1], self.ahead[self.waiting - 1]
            hopeful = self.path.free[u] > 0 and self.path.free[v] > 0
            if hopeful and self.path.may_go_on() and self.search(u, v):
                self.take_detour(u, v)
            else:
                self.path.append(v)
                self.waiting -= 1

    @kernel
    def put_ahead(self, v: int) -> None:
        self.ahead[self.waiting] = v
        self.waiting += 1

    @kernel
    def search(self, u: int, v: int) -> bool:
        self.near = NONE
        self.begin(self._left, u, self._right.stamp + 1)
        self.begin(self._right, v, self._left.stamp + 1)
        self.seed(self._left, self._right)
        self.seed(self._right, self._left)
        while self.near == NONE and self.step(self._left, self._right):
            if self.near != NONE or not self.step(self._right, self._left):
                break
        return self.near != NONE

    @kernel
    def begin(self, side: _Side, end: int, stamp: int) -> None:
        side.end, side.stamp, side.done, side.filled = end, stamp, 0, 0
        self.path.charge(end)
        for arc in range(self.path.indptr[end], self.path.indptr[end + 1]):
            if self.path.place[self.path.heads[arc]] == NONE:
                side.touched[self.region[self.path.heads[arc]]] = stamp

    @kernel
    def seed(self, side: _Side, other: _Side) -> None:
        for arc in range(self.path.indptr[side.end], self.path.indptr[side.end + 1]):
            w = self.path.heads[arc]
            if self.path.place[w] == NONE and other.touched[self.region[w]] == other.stamp:
                self.reach(side, other, side.end, w)

    @kernel
    def step(self, side: _Side, other: _Side) -> bool:
        """Scan the next vertex of a search. Says whether it had one left."""
        if side.done == side.filled:
            if side.filled and self.regions < self.path.n:
                self.regions += 1
                for i in range(side.filled):
                    self.region[side.queue[i]] = self.regions
            return False
        x = side.queue[side.done]
        side.done += 1
        self.path.charge(x)
        for arc in range(self.path.indptr[x], self.path.indptr[x + 1]):
            if self.path.place[self.path.heads[arc]] == NONE:
                self.reach(side, other, x, self.path.heads[arc])
        return True

    @kernel
    def reach(self, side: _Side, other: _Side, x: int, w: int) -> None:
        """Go from x to w, which is off the path."""
        if self.seen[w] == other.stamp:
            self.near = x if side is self._left else w
            self.far = w if side is self._left else x
        elif self.seen[w] != side.stamp:
            self.seen[w], self.parent[w], side.queue[side.filled] = side.stamp, x, w
            side.filled += 1

    @kernel
    def take_detour(self, u: int, v: int) -> None:
        near, far = self.near, self.far
        while far != v:  # turn the far half round, so that one chain leads from v back to u
            onward = self.parent[far]
            self.parent[far] = near
            near, far = far, onward
        while near != u:
            self.path.claim(near)
            self.put_ahead(near)
            near = self.parent[near]


def vine(reach: ConstInts) -> tuple[IntArray, IntArray]:
    """Overlapping links, each reaching as far as it can; none if they cannot span the path.

    Link k, from 1, leaves the path at `lows[k]` and comes back at `highs[k]`.
    """
    last = len(reach) - 1
    lows, highs = new_ints(last + 3, last), new_ints(last + 3, 0)
    lows[0], lows[1], highs[1], count = 0, 0, reach[0], 1
    while highs[count] < last:
        count += 1
        for i in range(highs[count - 2], highs[count - 1]):
            if reach[i] >= highs[count]:
                lows[count], highs[count] = i, reach[i]
        if highs[count] <= highs[count - 1]:
            return np.asarray(lows)[:0], np.asarray(highs)[:0]
    return np.asarray(lows)[: count + 3], np.asarray(highs)[: count + 1]
