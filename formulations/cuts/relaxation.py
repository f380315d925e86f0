"""The linear relaxation of a tour: disjoint cycles, one of them through the root.

There is a column x(e) for each edge, then a column y(v) for each vertex. With d = 2, or 1 in a
digraph, where B(S) has only the arcs that leave S, and E(S) the edges within S:

    degree        x(B(v)) = d y(v), and as many arcs in as out
    edge          x(e) <= y(v) for each end v of an undirected e
    connectivity  x(B(S)) >= d (y(v) + y(w) - 1) for v in S, w outside; y(root) is 1
    parity        x(T) - x(B(S) - T) <= |T| - 1 for an odd subset T of an undirected B(S)

All hold when vertices are optional. Only the degree rows are there from the start.

A cover is a path task whose hub has no degree row, so that any number of cycles pass through it.
A vertex that they skip is a path of its own.
"""

from dataclasses import replace

import numpy as np

from formulations.cuts.rooms import rooms
from formulations.cuts.separation import Support, find_cut_sets, find_odd_sets
from formulations.lp.rows import Rows, Term
from polytime.graph import BoolArray, FloatArray, IntArray, ints, ranges
from polytime.task import CoverTask, PathTask, Task

_VIOLATION = 0.01  # of a cut worth adding
_LARGE_SET, _MEAN_VIOLATION = 30, 0.5  # for a row that is summed over a set
_NEAR, _ZERO = 0.3, 1e-6


class Relaxation:
    def __init__(self, task: Task) -> None:
        self._is_cover = isinstance(task, CoverTask)
        if isinstance(task, CoverTask):
            counted = replace(task.graph, weights=np.ones_like(task.graph.weights))
            counted = replace(counted, vertex_weights=np.zeros_like(counted.vertex_weights))
            task = PathTask.between(counted)
        self.tour, graph = task.tour, task.tour.graph
        self.tails, self.heads, weights = graph.edges()
        self.n, self.m = graph.n, len(weights)
        self.gains = np.concatenate([weights, graph.vertex_weights])
        self._need = 1 if graph.directed else 2
        self._shuffled = np.random.default_rng(0).permutation(self.n)  # which keeps flows short
        self._rooms = rooms(task.graph.skeleton)
        # Flows run on the skeleton, whose arcs come in pairs.
        self._skeleton = skeleton = graph.skeleton
        self._mates = skeleton.find_arcs(skeleton.heads, skeleton.tails)
        self._column_of = np.full(len(skeleton.heads), -1)
        arcs = skeleton.find_arcs(self.tails, self.heads)
        self._column_of[arcs] = np.arange(self.m)
        if not graph.directed:
            self._column_of[self._mates[arcs]] = np.arange(self.m)

    def required(self) -> IntArray:
        """The columns that are 1 in every tour."""
        root, anchor = self.tour.root, self.tour.anchor
        if root is None:
            return ints([])
        if anchor is None:
            return ints([self.m + root])
        arc = self._skeleton.find_arcs(ints([root]), ints([anchor]))[0]
        return ints([self.m + root, self._column_of[arc]])

    def edges_used(self, answer: IntArray | None) -> BoolArray:
        return self.tour.edges_used(answer)

    def degree_rows(self) -> Rows:
        edges, vertices = np.arange(self.m), np.arange(self.n)
        shift = self.n if self.tour.graph.directed else 0
        terms = [(self.tails, edges, 1), (self.heads + shift, edges, 1)]
        terms += [(vertices + at, self.m + vertices, -self._need) for at in {0, shift}]
        rows = Rows.of(np.zeros(self.n + shift, dtype=np.int64), *terms)
        if self._is_cover:
            return rows.selected(np.arange(self.n + shift) % self.n != self.tour.root)
        return rows

    def violated(self, point: FloatArray, halt: IntArray) -> Rows:
        """Valid rows that cut off the point. For a whole-number point, none means a tour."""
        x, y = point[: self.m], point[self.m :]
        amounts = np.append(x, 0.0)[self._column_of]
        used = amounts + amounts[self._mates] > _ZERO
        graph, mates = self._skeleton.keeping(used), (np.cumsum(used) - 1)[self._mates[used]]
        support = Support(graph.indptr, graph.heads, mates, amounts[used])
        centre = int(y.argmax()) if self.tour.root is None else self.tour.root
        demands = self._need * (y + y[centre] - 1) - _VIOLATION
        order = self._shuffled[np.argsort(-y[self._shuffled].round(9), kind="stable")]
        sets = find_cut_sets(support, demands, order, centre, halt)
        found = [self._connectivity_rows(*sets, centre)]
        found += [self._mean_rows(*each, point, centre) for each in (sets, self._rooms)]
        if not self.tour.graph.directed:
            found.append(self._edge_rows(x, y))
            found.append(self._parity_rows(*find_odd_sets(support, halt), x))
            found.append(self._parity_rows(*self._rooms, x))
        return Rows.stacked(found)

    def nearly_tight(self, point: FloatArray) -> list[Rows]:
        """Edge rows that the LP may not hold, but that serve in sums."""
        x, y = point[: self.m], point[self.m :]
        highest = np.minimum(x + _NEAR, 1 - _ZERO) * (x > _ZERO)
        sides = () if self.tour.graph.directed else (self.tails, self.heads)
        return [self._rows_for_edges(np.flatnonzero(y[ends] < highest), ends) for ends in sides]

    def _edge_rows(self, x: FloatArray, y: FloatArray) -> Rows:
        ends = np.where(y[self.tails] < y[self.heads], self.tails, self.heads)
        return self._rows_for_edges(np.flatnonzero(x > y[ends] + _VIOLATION), ends)

    def _rows_for_edges(self, edges: IntArray, ends: IntArray) -> Rows:
        rows = np.arange(len(edges))
        return Rows.of(np.zeros_like(rows), (rows, edges, 1), (rows, self.m + ends[edges], -1))

    def _connectivity_rows(self, starts: IntArray, members: IntArray, centre: int) -> Rows:
        """Each can also be written x(E(S)) <= y(S) - y(v) - y(w) + 1. The shorter is used."""
        count, sizes = len(starts) - 1, np.diff(starts)
        sets, columns, leaves = self._edges_at(starts, members)
        within = np.bincount(sets[~leaves], minlength=count) + sizes
        by_inside = within < np.bincount(sets[leaves], minlength=count)
        taken = by_inside[sets] != leaves
        owners = np.repeat(np.arange(count), sizes)
        others = by_inside[owners] & (np.arange(len(members)) != starts[owners])
        by_boundary = np.flatnonzero(~by_inside)
        terms: list[Term] = [
            (sets[taken], columns[taken], np.where(leaves[taken], -1, 1)),
            (owners[others], self.m + members[others], -1),
            (by_boundary, self.m + members[starts[by_boundary]], self._need),
        ]
        limits = np.where(by_inside, 1, self._need)
        if centre == self.tour.root:
            return Rows.of(np.zeros_like(limits), *terms)
        return Rows.of(limits, *terms, (np.arange(count), np.full(count, self.m + centre), limits))

    def _mean_rows(
        self, starts: IntArray, members: IntArray, point: FloatArray, centre: int
    ) -> Rows:
        """The connectivity rows of a large set, added up over all its vertices v.

        Given those one at a time, the LP would answer each by leaving out just its v.
        """
        count, sizes = len(starts) - 1, np.diff(starts)
        if sizes.max(initial=0) < _LARGE_SET:
            return Rows.of(ints([]), (ints([]), ints([]), 0))
        sets, columns, leaves = self._edges_at(starts, members)
        sets, columns, owners = sets[leaves], columns[leaves], np.repeat(np.arange(count), sizes)
        limits = self._need * sizes * (centre != self.tour.root)
        terms: list[Term] = [(sets, columns, -sizes[sets]), (owners, self.m + members, self._need)]
        if centre != self.tour.root:
            terms.append((np.arange(count), np.full(count, self.m + centre), limits))
        rows = Rows.of(limits, *terms)
        wanted = (sizes >= _LARGE_SET) & (rows.excess(point) > _MEAN_VIOLATION * sizes)
        wanted[owners[members == centre]] = False
        return rows.selected(wanted)

    def _parity_rows(self, starts: IntArray, members: IntArray, x: FloatArray) -> Rows:
        count = len(starts) - 1
        sets, columns, leaves = self._edges_at(starts, members)
        sets, columns = sets[leaves], columns[leaves]
        teeth = x[columns] > 0.5
        # Where their number is even, the edge nearest to a half changes sides.
        order = np.lexsort((np.abs(x[columns] - 0.5), sets))
        nearest = order[np.diff(sets[order], prepend=-1) != 0]
        teeth[nearest] ^= np.bincount(sets[teeth], minlength=count)[sets[nearest]] % 2 == 0
        limits = np.bincount(sets[teeth], minlength=count) - 1
        signs = np.where(teeth, 1, -1)
        rows = Rows.of(limits, (sets, columns, signs))
        return rows.selected((rows.excess(x) > _VIOLATION) & (limits % 2 == 0))

    def _edges_at(
        self, starts: IntArray, members: IntArray
    ) -> tuple[IntArray, IntArray, BoolArray]:
        """For each set and each edge from it, once: the set, the column, whether it leaves."""
        skeleton = self._skeleton
        owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        degrees = skeleton.degrees[members]
        sets = np.repeat(owners, degrees)
        arcs = ranges(skeleton.indptr[members], degrees)
        keys = np.append(np.sort(owners * self.n + members), len(starts) * self.n)
        wanted = sets * self.n + skeleton.heads[arcs]
        leaves = keys[np.searchsorted(keys, wanted)] != wanted
        keep = self._column_of[arcs] >= 0
        if not self.tour.graph.directed:
            keep = leaves | (arcs < self._mates[arcs])
        return sets[keep], self._column_of[arcs[keep]], leaves[keep]
