"""Find the vertex sets of the cuts that a fractional tour violates."""

import numpy as np

from polytime.graph import BoolArray, IntArray
from polytime.native import (
    Bools,
    ConstFloats,
    ConstInts,
    Floats,
    Ints,
    halted,
    inline,
    kernel,
    new_bools,
    new_floats,
    new_ints,
    nogil,
)

_EMPTY: float = 1e-7  # of an arc's capacity
_NONE: int = -1


@kernel
class Support:
    """The undirected graph of the edges that a fractional tour uses."""

    n: int
    indptr: ConstInts
    heads: ConstInts
    mates: ConstInts  # the reverse of each arc
    amounts: ConstFloats  # how much of each arc is used

    def __init__(
        self, indptr: ConstInts, heads: ConstInts, mates: ConstInts, amounts: ConstFloats
    ) -> None:
        self.n, self.indptr, self.heads = len(indptr) - 1, indptr, heads
        self.mates, self.amounts = mates, amounts


@inline
def _tail(support: Support, arc: int) -> int:
    return support.heads[support.mates[arc]]


@kernel
class _Sets:
    """Vertex sets, one after another, as long as there is room."""

    starts: Ints
    members: Ints
    count: int
    used: int

    def __init__(self, most: int, room: int) -> None:
        self.starts, self.members = new_ints(most + 1, 0), np.empty(room, np.int64)

    @kernel
    def has_room(self, size: int) -> bool:
        return self.used + size <= len(self.members)

    @kernel
    def add_member(self, v: int) -> None:
        self.members[self.used] = v
        self.used += 1

    @kernel
    def close(self) -> None:
        self.count += 1
        self.starts[self.count] = self.used

    def arrays(self) -> tuple[IntArray, IntArray]:
        return np.asarray(self.starts)[: self.count + 1], np.asarray(self.members)[: self.used]


def find_cut_sets(
    support: Support, demands: ConstFloats, order: ConstInts, root: int, halt: ConstInts
) -> tuple[IntArray, IntArray]:
    """Sets without the root that let out less than their first vertex demands.

    `order` lists vertices by falling demand. A vertex that has been served joins the root, as no
    violated set of a later one can hold it, so most flows end after a few steps. Returns the sets
    as `starts` and `members`.
    """
    flow, sets = _Flow(support), _Sets(support.n, 20 * support.n)
    flow.is_served[root] = True
    with nogil:
        for turn in range(len(order)):
            v = order[turn]
            if halted(halt):
                break
            is_cut_off = not flow.is_served[v] and not flow.send(v, demands[v])
            if is_cut_off and sets.has_room(flow.reached):
                for at in range(flow.reached):
                    sets.add_member(flow.queue[at])
                sets.close()
            flow.is_served[v] = True
    return sets.arrays()


@kernel
class _Flow:
    """Flows from one source after another to the served vertices, by augmenting paths."""

    is_served: Bools
    queue: Ints
    reached: int  # by the last search: so many vertices of the queue

    _support: Support
    _source: int
    _flow: Floats  # on each arc
    _owner: Ints  # the source of that flow; another's counts as 0
    _searches: int
    _seen: Ints  # the last search that reached each vertex
    _entered_by: Ints

    def __init__(self, support: Support) -> None:
        n, arcs = support.n, len(support.heads)
        self._support, self.is_served, self.queue = support, new_bools(n, False), new_ints(n, 0)
        self._flow, self._owner = new_floats(arcs, 0), new_ints(arcs, _NONE)
        self._seen, self._entered_by = new_ints(n, 0), new_ints(n, 0)

    @kernel
    def send(self, source: int, missing: float) -> bool:
        """Whether that much gets through. If not, the queue holds the source's side of a cut."""
        self._source = source
        least = missing / 4  # wide arcs first, or the flow would come in countless trickles
        while missing > 0:
            sink = self._search(self._support, least)
            if sink != _NONE:
                missing -= self._augment(self._support, sink, missing)
            elif least > _EMPTY:
                least = least / 8 if least > 1e-3 else _EMPTY
            else:
                return False
        return True

    @kernel
    def _search(self, support: Support, least: float) -> int:
        """The nearest served vertex along arcs with more than `least` to spare, or _NONE."""
        self._searches += 1
        source, stamp, scanned = self._source, self._searches, 0
        self.queue[0], self._seen[source], self.reached = source, stamp, 1
        while scanned < self.reached:
            u = self.queue[scanned]
            scanned += 1
            for arc in range(support.indptr[u], support.indptr[u + 1]):
                if self._owner[arc] != source:
                    self._flow[arc], self._owner[arc] = 0.0, source
                v = support.heads[arc]
                if self._seen[v] != stamp and support.amounts[arc] - self._flow[arc] > least:
                    self._seen[v], self._entered_by[v], self.queue[self.reached] = stamp, arc, v
                    self.reached += 1
                    if self.is_served[v]:
                        return v
        return _NONE

    @kernel
    def _augment(self, support: Support, sink: int, amount: float) -> float:
        """Send up to `amount` along the path that was found. Return how much went."""
        v = sink
        while v != self._source:
            arc = self._entered_by[v]
            amount = min(amount, support.amounts[arc] - self._flow[arc])
            v = _tail(support, arc)
        v = sink
        while v != self._source:
            arc = self._entered_by[v]
            self._flow[arc] += amount
            back = support.mates[arc]
            self._flow[back], self._owner[back] = -self._flow[arc], self._source
            v = _tail(support, arc)
        return amount


def find_odd_sets(support: Support, halt: ConstInts) -> tuple[IntArray, IntArray]:
    """Sets whose boundary is nearly whole, yet holds an odd number of edges.

    Vertices are joined along the most fractional edges first, as in Kruskal's algorithm, and each
    set on the way is a candidate. This is a heuristic: it may miss a violated set.
    """
    clusters, sets = _Clusters(support), _Sets(2 * support.n, 8 * support.n)
    with nogil:
        for level in range(10):
            for arc in range(len(support.heads)):
                if _doubt(support, arc) >= 0.451 - 0.05 * level:
                    clusters.absorb(support, _tail(support, arc), support.heads[arc])
            clusters.report(sets)
            if halted(halt):
                break
    return sets.arrays()


@inline
def _doubt(support: Support, arc: int) -> float:
    """How far the arc is from whole."""
    return min(support.amounts[arc], 1 - support.amounts[arc])


@kernel
class _Clusters:
    """A partition of the vertices. The members of a part form a ring."""

    leader: Ints
    next_member: Ints
    # For each leader
    size: Ints
    parity: Ints  # of the boundary's edges, when they are rounded
    doubt: Floats  # of the boundary's edges together
    is_fresh: Bools  # it has grown since it was last reported

    def __init__(self, support: Support) -> None:
        n = support.n
        self.leader, self.next_member, self.size = np.arange(n), np.arange(n), new_ints(n, 1)
        self.parity, self.doubt = new_ints(n, 0), new_floats(n, 0)
        self.is_fresh = new_bools(n, False)
        with nogil:
            for u in range(n):
                for arc in range(support.indptr[u], support.indptr[u + 1]):
                    self.parity[u] ^= support.amounts[arc] > 0.5
                    self.doubt[u] += _doubt(support, arc)

    @kernel
    def absorb(self, support: Support, u: int, v: int) -> None:
        """Let the part of u take in the part of v, unless that is the larger."""
        large, small = self.leader[u], self.leader[v]
        if small == large or self.size[small] > self.size[large]:
            return
        self.doubt[large] += self.doubt[small]
        member = small
        for _ in range(self.size[small]):
            for arc in range(support.indptr[member], support.indptr[member + 1]):
                if self.leader[support.heads[arc]] == large:
                    self.doubt[large] -= 2 * _doubt(support, arc)
            member = self.next_member[member]
        for _ in range(self.size[small]):
            self.leader[member] = large
            member = self.next_member[member]
        after_small, after_large = self.next_member[small], self.next_member[large]
        self.next_member[small], self.next_member[large] = after_large, after_small
        self.size[large] += self.size[small]
        self.parity[large] ^= self.parity[small]
        self.is_fresh[large] = True

    @kernel
    def report(self, sets: _Sets) -> None:
        for u in range(len(self.leader)):
            is_odd_set = self.leader[u] == u and self.parity[u] == 1 and self.doubt[u] < 0.95
            if is_odd_set and self.is_fresh[u] and sets.has_room(self.size[u]):
                self.is_fresh[u], member = False, u
                for _ in range(self.size[u]):
                    sets.add_member(member)
                    member = self.next_member[member]
                sets.close()


def on_short_cycle(indptr: ConstInts, heads: ConstInts, hub: int) -> BoolArray:
    """Which arcs lie on a cycle of 3 or 4 edges, or at a vertex of a degree above `hub`."""
    found, beside = new_bools(len(heads), False), new_ints(len(indptr), _NONE)
    with nogil:
        for u in range(len(indptr) - 1):
            for arc in range(indptr[u], indptr[u + 1]):
                beside[heads[arc]] = u
            for arc in range(indptr[u], indptr[u + 1]):
                v = heads[arc]
                if max(_degree(indptr, u), _degree(indptr, v)) > hub:
                    found[arc] = True
                    continue
                for second in range(indptr[v], indptr[v + 1]):
                    w = heads[second]
                    if w != u and _degree(indptr, w) <= hub:
                        found[arc] |= beside[w] == u
                        for third in range(indptr[w], indptr[w + 1]):
                            x = heads[third]
                            found[arc] |= x != v and beside[x] == u and _degree(indptr, x) <= hub
    return np.asarray(found)


@inline
def _degree(indptr: ConstInts, v: int) -> int:
    return indptr[v + 1] - indptr[v]
