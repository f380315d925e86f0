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
    flow, sets = Flow(support), _Sets(support.n, 20 * support.n)
    flow.target = root
    with nogil:
        for turn in range(len(order)):
            v = order[turn]
            if halted(halt):
                break
            if v != root and not flow.send(v, demands[v]):
                flow.report(sets)
            flow.tied_to[v] = root
    return sets.arrays()


@kernel
class Flow:
    """Flows from one source after another, by augmenting paths.

    They end at the target, or at any vertex that is tied to it.
    """

    target: int
    tied_to: Ints
    missing: float  # what the last `send` could not get through
    queue: Ints
    reached: int  # by the last search: so many vertices of the queue

    _support: Support
    _source: int
    _round: int  # flows of earlier rounds count as 0
    _flow: Floats  # on each arc
    _round_of: Ints  # that flow
    _searches: int
    _seen: Ints  # the last search that reached each vertex
    _entered_by: Ints

    def __init__(self, support: Support) -> None:
        n, arcs = support.n, len(support.heads)
        self._support, self.tied_to, self.queue = support, new_ints(n, _NONE), new_ints(n, 0)
        self._flow, self._round_of = new_floats(arcs, 0), new_ints(arcs, _NONE)
        self._seen, self._entered_by = new_ints(n, 0), new_ints(n, 0)

    @kernel
    def send(self, source: int, missing: float) -> bool:
        """Whether that much gets through. If not, the queue holds the source's side of a cut."""
        self._source = self._round = source
        least = missing / 4  # wide arcs first, or the flow would come in countless trickles
        while missing > 0:
            sink = self._search(self._support, least)
            if sink != _NONE:
                missing -= self._augment(self._support, sink, missing)
            elif least > _EMPTY:
                least = least / 8 if least > 2e-2 else _EMPTY
            else:
                self.missing = missing
                return False
        return True

    @kernel
    def drain(self, source: int, surplus: Floats, rest: float) -> bool:
        """Like `send`, for all of a surplus but `rest`. Earlier flows stay; deficits fill up."""
        self._source = source
        while surplus[source] > _EMPTY:
            sink = self._search(self._support, _EMPTY)
            if sink == _NONE:
                return surplus[source] <= rest
            sent = self._augment(self._support, sink, min(surplus[source], -surplus[sink]))
            surplus[source] -= sent
            surplus[sink] += sent
            if surplus[sink] >= -_EMPTY:
                self.tied_to[sink] = _NONE
        return True

    @kernel
    def report(self, sets: _Sets) -> None:
        """Add the set that the last search reached."""
        if sets.has_room(self.reached):
            for at in range(self.reached):
                sets.add_member(self.queue[at])
            sets.close()

    @kernel
    def _search(self, support: Support, least: float) -> int:
        """The nearest end along arcs with more than `least` to spare, or _NONE."""
        self._searches += 1
        source, stamp, scanned = self._source, self._searches, 0
        self.queue[0], self._seen[source], self.reached = source, stamp, 1
        while scanned < self.reached:
            u = self.queue[scanned]
            scanned += 1
            for arc in range(support.indptr[u], support.indptr[u + 1]):
                if self._round_of[arc] != self._round:
                    self._flow[arc], self._round_of[arc] = 0.0, self._round
                v = support.heads[arc]
                if self._seen[v] != stamp and support.amounts[arc] - self._flow[arc] > least:
                    self._seen[v], self._entered_by[v], self.queue[self.reached] = stamp, arc, v
                    self.reached += 1
                    if v == self.target or self.tied_to[v] == self.target:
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
            self._flow[back], self._round_of[back] = -self._flow[arc], self._round
            v = _tail(support, arc)
        return amount


def find_jams(
    support: Support, surplus: Floats, least: float, halt: ConstInts
) -> tuple[IntArray, IntArray]:
    """Sets whose surplus exceeds by `least` what their edges can carry off to those in deficit."""
    flow, sets = Flow(support), _Sets(support.n, 8 * support.n)
    flow.target = support.n  # which stands for all deficits
    with nogil:
        for v in range(support.n):
            flow.tied_to[v] = flow.target if surplus[v] < -_EMPTY else _NONE
        for v in range(support.n):
            if surplus[v] > least and not halted(halt) and not flow.drain(v, surplus, least):
                flow.report(sets)
    return sets.arrays()


def arcs_from(
    indptr: ConstInts,
    heads: ConstInts,
    starts: ConstInts,
    members: ConstInts,
    arcs: Ints,
    leaves: Bools,
) -> None:
    """List the arcs from the members of one set after another, and whether each leaves its set."""
    owner, count = new_ints(len(indptr), _NONE), 0
    with nogil:
        for each in range(len(starts) - 1):
            for at in range(starts[each], starts[each + 1]):
                owner[members[at]] = each
            for at in range(starts[each], starts[each + 1]):
                for arc in range(indptr[members[at]], indptr[members[at] + 1]):
                    arcs[count], leaves[count] = arc, owner[heads[arc]] != each
                    count += 1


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
