"""Vertex sets in bulk, and the columns within them and on their boundaries."""

from functools import cached_property

import numpy as np

from formulations.cuts.separation import Support, arcs_from
from formulations.cuts.streets import Streets
from polytime.graph import BoolArray, FloatArray, Graph, IntArray

ZERO = 1e-6

Entries = tuple[IntArray, IntArray]  # a set, and a column or an arc of the skeleton


class Skeleton:
    """The undirected graph beneath the streets. Its arcs come in pairs of `mates`."""

    def __init__(self, streets: Streets) -> None:
        self.graph = graph = streets.tour.graph.skeleton
        self.mates = graph.find_arcs(graph.heads, graph.tails)
        self.column_of = np.full(len(graph.heads), -1)  # that leads along each arc
        arcs, two_way = graph.find_arcs(streets.tails, streets.heads), streets.is_two_way
        self.column_of[arcs] = np.arange(len(arcs))
        self.column_of[self.mates[arcs[two_way]]] = np.flatnonzero(two_way)
        self.is_two_way: BoolArray = self.column_of == self.column_of[self.mates]
        self.column_against = np.where(self.is_two_way, -1, self.column_of[self.mates])

    def amounts(self, x: FloatArray) -> FloatArray:
        """How much of each arc's edge is used, in either direction."""
        padded = np.append(x, 0.0)
        amounts: FloatArray = padded[self.column_of] + padded[self.column_against]
        return amounts

    def support(self, amounts: FloatArray) -> tuple[Graph, Support]:
        """The edges with some amount, as a graph and for flows."""
        is_used = amounts > ZERO
        graph = self.graph.keeping(is_used)
        mates = (np.cumsum(is_used) - 1)[self.mates[is_used]]
        return graph, Support(graph.indptr, graph.heads, mates, amounts[is_used])

    def along(self, owners: IntArray, arcs: IntArray) -> Entries:
        return _existing(owners, self.column_of[arcs])

    def against(self, owners: IntArray, arcs: IntArray) -> Entries:
        """The one-way columns that lead back along these arcs."""
        return _existing(owners, self.column_against[arcs])

    def either_way(self, owners: IntArray, arcs: IntArray) -> Entries:
        columns = np.append(self.column_of[arcs], self.column_against[arcs])
        return _existing(np.append(owners, owners), columns)


def _existing(owners: IntArray, columns: IntArray) -> Entries:
    exists = columns >= 0
    return owners[exists], columns[exists]


def arcs_at(
    indptr: IntArray, heads: IntArray, starts: IntArray, members: IntArray
) -> tuple[IntArray, IntArray, BoolArray]:
    """For each set and each arc from a member: the set, the arc, whether it leaves."""
    owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    owners = np.repeat(owners, indptr[members + 1] - indptr[members])
    arcs, leaves = np.empty_like(owners), np.empty(len(owners), np.bool_)
    arcs_from(indptr, heads, starts, members, arcs, leaves)
    return owners, arcs, leaves


class VertexSets:
    """Set i is `members[starts[i] : starts[i + 1]]`."""

    def __init__(self, skeleton: Skeleton, starts: IntArray, members: IntArray) -> None:
        self.starts, self.members, self._skeleton = starts, members, skeleton
        self.count, self.sizes = len(starts) - 1, np.diff(starts)
        self.owners = np.repeat(np.arange(self.count), self.sizes)  # of the members
        graph = skeleton.graph
        self._owners, self._arcs, self._leaves = arcs_at(graph.indptr, graph.heads, starts, members)

    @cached_property
    def boundary(self) -> Entries:
        """The skeleton's arcs that leave each set."""
        return self._owners[self._leaves], self._arcs[self._leaves]

    @cached_property
    def inside(self) -> Entries:
        """The columns within each set."""
        skeleton, arcs = self._skeleton, self._arcs
        once = ~self._leaves & (~skeleton.is_two_way[arcs] | (arcs < skeleton.mates[arcs]))
        return skeleton.along(self._owners[once], arcs[once])

    def of(self, index: int) -> IntArray:
        """A copy of one set's members, which keeps no other set in memory."""
        return self.members[self.starts[index] : self.starts[index + 1]].copy()

    def tally(self, entries: Entries) -> IntArray:
        return np.bincount(entries[0], minlength=self.count)


def where(chosen: BoolArray, entries: Entries) -> Entries:
    """The entries of the chosen sets."""
    keep = chosen[entries[0]]
    return entries[0][keep], entries[1][keep]
