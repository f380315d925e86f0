"""Follows the chains of degree-2 vertices, and finds where in each a best path may end."""

from typing import NamedTuple

import numpy as np

from polytime.graph import BoolArray, Graph, IntArray
from polytime.limits import IMPOSSIBLE, LOWEST_VALUE
from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil


class Chains(NamedTuple):
    """Chain c is `trail[starts[c]:starts[c + 1]]`, with a kept vertex at either end."""

    trail: IntArray
    starts: IntArray

    def reversed(self) -> "Chains":
        """The same chains, each from its other end. Place i becomes the i-th from the last."""
        return Chains(self.trail[::-1].copy(), len(self.trail) - self.starts[::-1])


class Way(NamedTuple):
    """The chains, as a path that follows them in their direction finds them."""

    chains: Chains
    is_open: BoolArray  # for each place, whether the arcs of its chain run this way
    before: IntArray  # the weight from the chain's first vertex to each place, without either
    after: IntArray  # the same with the vertex at that place


def trace(graph: Graph, kept: Bools) -> Chains:
    """The chains between kept vertices. A component that is a cycle gets one of its own kept."""
    tracer = _Tracer(graph, kept)
    with nogil:
        for v in range(len(kept)):
            if kept[v]:
                tracer.follow_all(v)
        for v in range(len(kept)):
            if not tracer.seen[v]:
                kept[v] = True
                tracer.follow_all(v)
    trail, starts = np.asarray(tracer.trail), np.asarray(tracer.starts)
    return Chains(trail[: tracer.size], starts[: tracer.count + 1])


@kernel
class _Tracer:
    indptr: ConstInts
    heads: ConstInts
    kept: Bools
    seen: Bools

    # The fields of `Chains`, for `count` chains with `size` places.
    trail: Ints
    starts: Ints
    count: int
    size: int

    def __init__(self, graph: Graph, kept: Bools) -> None:
        n = len(kept)
        self.indptr, self.heads = graph.indptr, graph.heads
        self.kept, self.seen = kept, new_bools(n, False)
        self.trail, self.starts = new_ints(3 * n, 0), new_ints(n + 1, 0)

    @kernel
    def follow_all(self, origin: int) -> None:
        self.seen[origin] = True
        for arc in range(self.indptr[origin], self.indptr[origin + 1]):
            if not self.kept[self.heads[arc]] and not self.seen[self.heads[arc]]:
                self.follow(origin, arc)

    @kernel
    def follow(self, origin: int, arc: int) -> None:
        at = self.size
        self.trail[at] = origin
        while True:
            at, v = at + 1, self.heads[arc]
            self.trail[at] = v
            if self.kept[v]:
                break
            self.seen[v], arc = True, self.indptr[v]
            if self.heads[arc] == self.trail[at - 1]:
                arc += 1
        self.count += 1
        self.size = self.starts[self.count] = at + 1


def best_ends(way: Way, start_prizes: ConstInts, end_prizes: ConstInts, to_beat: int) -> BoolArray:
    """The places where some best path that goes this way starts or ends, given their prizes."""
    starts: ConstInts = way.chains.starts
    before: ConstInts = way.before
    after: ConstInts = way.after
    marks: Bools = new_bools(len(before), False)
    with nogil:
        for chain in range(len(starts) - 1):
            # Each case has a value and its places; the chain's first place stands for none.
            left = right = apart = inside = IMPOSSIBLE
            at_left = at_right = apart_left = apart_right = starts[chain]
            inside_left = inside_right = starts[chain]
            for i in range(starts[chain] + 1, starts[chain + 1] - 1):
                ending, starting = end_prizes[i] + after[i], start_prizes[i] - before[i]
                may_end, may_start = end_prizes[i] > LOWEST_VALUE, start_prizes[i] > LOWEST_VALUE
                if may_start and left != IMPOSSIBLE and left + starting > apart:
                    apart, apart_left, apart_right = left + starting, at_left, i
                if may_end and right != IMPOSSIBLE and right + ending > inside:
                    inside, inside_left, inside_right = right + ending, at_right, i
                if may_end and ending > left:
                    left, at_left = ending, i
                if may_start and starting > right:
                    right, at_right = starting, i
            marks[at_left] = marks[at_right] = marks[apart_left] = marks[apart_right] = True
            if inside > to_beat:
                marks[inside_left] = marks[inside_right] = True
    return np.asarray(marks)
