"""The edges of a tour as columns. Both arcs of a two-way street may share one.

A street map is an undirected graph with a few restrictions. With a column for each arc, the LP has
countless ways to mix the two directions, and pivots among them for nothing.
"""

import numpy as np

from polytime.decompose.rounding import linked
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.task import Tour

# Of the arcs. With more one-way streets, the zero-half cuts on directions are worth their columns.
_MOSTLY_TWO_WAY = 0.92


class Streets:
    """Column c leads from `tails[c]` to `heads[c]` and, if `is_two_way[c]`, also back."""

    def __init__(self, tour: Tour, may_share: bool) -> None:
        self.tour, graph = tour, tour.graph
        tails, heads, weights = graph.edges()
        two_way = np.full(len(tails), not graph.directed)
        self._of_edge = np.arange(len(tails))
        if graph.directed and may_share:
            back = graph.find_arcs(heads, tails)
            equal = (back >= 0) & (weights[back] == weights)
            inner = np.maximum(tails, heads) < graph.n - tour.has_hub
            if np.count_nonzero(equal & inner) > _MOSTLY_TWO_WAY * np.count_nonzero(inner):
                own = ~equal | (tails < heads)
                self._of_edge = np.where(own, np.cumsum(own) - 1, (np.cumsum(own) - 1)[back])
                tails, heads, weights, two_way = tails[own], heads[own], weights[own], equal[own]
        self.tails, self.heads, self.weights, self.is_two_way = tails, heads, weights, two_way
        self.are_shared = len(tails) < len(self._of_edge)

    @property
    def shared(self) -> IntArray:
        """The tour's arcs whose column stands for their reverse too."""
        firsts = np.unique(self._of_edge, return_index=True)[1]
        return ints(firsts[np.bincount(self._of_edge) > 1])

    def used_by(self, answer: IntArray | None) -> BoolArray:
        used = np.zeros(len(self.tails), dtype=np.bool_)
        used[self._of_edge[self.tour.edges_used(answer)]] = True
        return used

    def on_edges(self, marks: BoolArray) -> BoolArray:
        """The mark of each of the tour's edges."""
        return marks[self._of_edge]

    def oriented(self, amounts: FloatArray) -> FloatArray:
        """The amounts on the tour's edges. A shared column goes the way of the one-way streets
        that it is strung together with."""
        if not self.are_shared:
            return amounts
        graph, tails, heads = self.tour.graph, self.tails, self.heads
        order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
        starts, members = linked(graph.skeleton, tails[order], heads[order])
        sizes = np.diff(starts, append=graph.n)
        piece, following = np.empty((2, graph.n), dtype=np.int64)
        piece[members] = np.repeat(np.arange(len(sizes)), sizes)
        following[members] = np.roll(members, -1)
        following[members[starts + sizes - 1]] = members[starts]
        ahead = (following[tails] == heads) * 1.0 - (following[heads] == tails)
        votes = np.bincount(piece[tails], ahead * amounts * ~self.is_two_way, len(sizes))
        turned = self.is_two_way & ((ahead < 0) != (votes[piece[tails]] < 0))
        arcs = graph.find_arcs(np.where(turned, heads, tails), np.where(turned, tails, heads))
        return np.bincount(arcs, amounts, graph.m).astype(np.float64)


def best_two_cycle(tour: Tour) -> IntArray | None:
    """The best cycle that goes along a street and straight back, which no column stands for."""
    graph = tour.graph
    if tour.has_hub or not graph.directed:
        return None
    back = graph.find_arcs(graph.heads, graph.tails)
    arcs = np.flatnonzero((back >= 0) & (tour.root is None or graph.tails == tour.root))
    if not len(arcs):
        return None
    gains = graph.weights + graph.vertex_weights[graph.heads]
    best = arcs[(gains[arcs] + gains[back[arcs]]).argmax()]
    return ints([graph.tails[best], graph.heads[best]])
