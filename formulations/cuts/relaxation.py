"""The linear relaxation of a tour: disjoint cycles, one of them through the root.

There is a column x(e) for each of the `Streets`, then a column y(v) for each vertex. B(S) has the
columns that cross the boundary of S either way, and E(S) those within S. Both arcs of a street
count as one edge, so cycles of two vertices have to be settled apart.

    degree        x(B(v)) = 2 y(v); with one-way columns alone, y(v) go out and y(v) come in
    edge          x(e) <= y(v) for each end v of e
    connectivity  x(B(S)) >= 2 (y(v) + y(w) - 1) for v in S, w outside; y(root) is 1, and so is
                  y(w) in effect if S is too light to hold a better tour
    parity        x(T) - x(B(S) - T) <= |T| - 1 for an odd subset T of B(S)
                  or, which is the same, x(E(S)) + x(T) <= y(S) + (|T| - 1) / 2
    orientation   x(E(S)) + x(one-way columns out of S) <= y(S), and the same into S

All hold when vertices are optional. Only the degree rows are there from the start. By Hoffman's
circulation theorem, the orientation rows say that the two-way columns can be given directions.

A cover is a path task whose hub has no degree row, so that any number of cycles pass through it.
A vertex that they skip is a path of its own.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulations.cuts.odd_sets import odd_sets
from formulations.cuts.rooms import rooms
from formulations.cuts.separation import Support, find_cut_sets, find_jams
from formulations.cuts.streets import Streets
from formulations.cuts.vertex_sets import ZERO, Entries, Skeleton, VertexSets, where
from formulations.lp.reasons import Reason, reasons_of
from formulations.lp.rows import Rows, Term
from polytime.decompose.components import components
from polytime.graph import BoolArray, FloatArray, Graph, IntArray, ints
from polytime.task import IMPOSSIBLE, CoverTask, PathTask, Task

_VIOLATION = 0.01  # of a cut worth adding
_LARGE_SET = 30  # vertices, from which on the LP finds many ways round a connectivity row
_MEAN_VIOLATION = 0.5  # of a row that is summed over a set, for each vertex
_SHORT = 200  # entries of a row, up to which its form does not matter for speed
_NEAR = 0.3
_MEMORY = 0.7  # of the average, from one point to the next


class Relaxation:
    def __init__(self, task: Task, to_beat: Callable[[], int] | None = None) -> None:
        """With `to_beat`, rows may cut off the tours worth no more, and those of two vertices."""
        self._is_cover, self._to_beat = isinstance(task, CoverTask), to_beat
        if isinstance(task, CoverTask):
            counted = replace(task.graph, weights=np.ones_like(task.graph.weights))
            counted = replace(counted, vertex_weights=np.zeros_like(counted.vertex_weights))
            task = PathTask.between(counted)
        self.tour, graph = task.tour, task.tour.graph
        self._turns_back = graph.directed and to_beat is None
        self.streets = streets = Streets(self.tour, not (self._turns_back or task.conditions))
        self.tails, self.heads = streets.tails, streets.heads
        self.n, self.m = graph.n, len(self.tails)
        self.gains = np.concatenate([streets.weights, graph.vertex_weights])
        self._random = np.random.default_rng(0)
        self._shuffled = self._random.permutation(self.n)  # which keeps flows short
        self.average = np.zeros(len(self.gains))  # of the latest points
        self._skeleton = skeleton = Skeleton(streets)
        self._rooms = VertexSets(skeleton, *rooms(task.graph.skeleton))
        tails = skeleton.graph.tails
        self._is_one_way = np.bincount(tails[skeleton.is_two_way], minlength=self.n) == 0
        self._is_one_way &= graph.directed
        # The arcs whose edge row, at their tail, does not follow from the degree rows
        is_lone = (skeleton.column_of < 0) | (skeleton.column_of[skeleton.mates] < 0)
        self._edge_arcs = np.flatnonzero(~(is_lone & self._is_one_way[tails]))
        self._masses = _masses(graph) if self.tour.root is None else None
        self.explains = False  # whether its cuts come with reasons, for a proof

    def required(self) -> IntArray:
        """The columns that are 1 in every tour."""
        root, anchor = self.tour.root, self.tour.anchor
        if root is None:
            return ints([])
        if anchor is None:
            return ints([self.m + root])
        arc = self._skeleton.graph.find_arcs(ints([root]), ints([anchor]))[0]
        return ints([self.m + root, self._skeleton.column_of[arc]])

    def edges_used(self, answer: IntArray | None) -> BoolArray:
        return self.streets.used_by(answer)

    def degree_rows(self) -> Rows:
        """One for each vertex, and then a second for those with one-way columns alone."""
        edges, vertices = np.arange(self.m), np.arange(self.n)
        split = np.flatnonzero(self._is_one_way)
        entering = vertices.copy()
        entering[split] = self.n + np.arange(len(split))
        rows = Rows.of(
            np.zeros(self.n + len(split), dtype=np.int64),
            (self.tails, edges, 1),
            (entering[self.heads], edges, 1),
            (vertices, self.m + vertices, np.where(self._is_one_way, -1, -2)),
            (entering[split], self.m + split, -1),
        )
        if self._is_cover:
            return rows.selected(np.append(vertices, split) != self.tour.root)
        return rows

    def tolls(self, duals: FloatArray) -> tuple[FloatArray, FloatArray]:
        """What the degree rows charge for leaving and for entering each vertex."""
        leaving, entering = duals[: self.n], duals[: self.n].copy()
        entering[self._is_one_way] = duals[self.n : self.n + np.count_nonzero(self._is_one_way)]
        return leaving, entering

    def weigh_vertices(self, margins: NDArray[Any]) -> None:
        """Let later connectivity rows be about the vertices that the LP would drop last."""
        dearness = margins[self.m :][self._shuffled].astype(np.float64)
        self._shuffled = self._shuffled[np.argsort(-dearness, kind="stable")]

    def violated(self, point: FloatArray, halt: IntArray) -> Rows:
        """Valid rows that cut off the point. For a whole-number point, none means a tour."""
        x, y = point[: self.m], point[self.m :]
        amounts = self._skeleton.amounts(x)
        used, support = self._skeleton.support(amounts)
        labels = components(used)
        centre = self._centre(labels, y)
        sets = self._cut_sets(support, labels, y, centre, halt)
        found = [self._connectivity_rows(sets, centre)]
        found += [self._mean_rows(each, point, centre) for each in (sets, self._rooms)]
        if not self._turns_back:
            found.append(self._edge_rows(amounts, y))
            odd = VertexSets(self._skeleton, *odd_sets(support, self._random, halt))
            found += [self._parity_rows(each, amounts) for each in (odd, self._rooms)]
        if self.streets.are_shared:
            found += self._orientation_rows(x, amounts, halt)
        self.average = _MEMORY * self.average + (1 - _MEMORY) * point
        if sets.sizes.max(initial=0) >= _LARGE_SET:
            found += self._lasting_rows(point, centre, halt)
        return Rows.stacked(found)

    def nearly_tight(self, point: FloatArray) -> list[Rows]:
        """Edge rows that the LP may not hold, but that serve in sums."""
        if self._turns_back:
            return []
        arcs, y = self._edge_arcs, point[self.m :]
        amounts = self._skeleton.amounts(point[: self.m])[arcs]
        highest = np.minimum(amounts + _NEAR, 1 - ZERO) * (amounts > ZERO)
        return [self._rows_for_edges(arcs[y[self._skeleton.graph.tails[arcs]] < highest])]

    def _cut_sets(
        self, support: Support, labels: IntArray, y: FloatArray, centre: int, halt: IntArray
    ) -> VertexSets:
        """`labels` are the components of the support."""
        demands = 2 * (y + y[centre] - 1) - _VIOLATION
        order = self._shuffled[np.argsort(-y[self._shuffled].round(9), kind="stable")]
        starts, members = find_cut_sets(support, demands, order, centre, halt)
        # Those sets are as small as can be, and the LP could leave each through unused vertices.
        beyond = order[labels[order] != labels[centre]]
        if y[beyond].sum() > y.sum() / 2 and demands[beyond[0]] > 0:
            members = np.append(members, beyond)
            starts = np.append(starts, len(members))
        return VertexSets(self._skeleton, starts, members)

    def _lasting_rows(self, point: FloatArray, centre: int, halt: IntArray) -> list[Rows]:
        """Connectivity rows that also cut off the average of the latest points.

        The LP dodges a row by moving its boundary a little. The average shows the true bottleneck.
        """
        average = self.average * (self.average > _VIOLATION)
        used, support = self._skeleton.support(self._skeleton.amounts(average[: self.m]))
        sets = self._cut_sets(support, components(used), average[self.m :], centre, halt)
        rows = self._connectivity_rows(sets, centre)
        rows = rows.selected(rows.excess(point) > _VIOLATION)
        return [rows, self._mean_rows(sets, point, centre)]

    def _centre(self, labels: IntArray, y: FloatArray) -> int:
        """The root, or else the most used vertex of the heaviest component."""
        if self.tour.root is not None:
            return self.tour.root
        return int((y + (labels == np.bincount(labels, y).argmax())).argmax())

    def _needs_centre(self, sets: VertexSets) -> BoolArray:
        """Which sets could hold a better tour all by themselves."""
        if self._masses is None:
            return np.zeros(sets.count, dtype=np.bool_)
        totals = np.zeros(sets.count, dtype=np.int64)
        np.add.at(totals, sets.owners, self._masses[sets.members])
        return totals > (IMPOSSIBLE if self._to_beat is None else self._to_beat())

    def _edge_rows(self, amounts: FloatArray, y: FloatArray) -> Rows:
        arcs, graph = self._edge_arcs, self._skeleton.graph
        arcs = arcs[amounts[arcs] > y[graph.tails[arcs]] + _VIOLATION]
        here, there = y[graph.tails[arcs]], y[graph.heads[arcs]]
        is_lower = (here < there) | ((here == there) & (arcs > self._skeleton.mates[arcs]))
        return self._rows_for_edges(arcs[is_lower])

    def _rows_for_edges(self, arcs: IntArray) -> Rows:
        rows, ends = np.arange(len(arcs)), self._skeleton.graph.tails[arcs]
        edges = self._skeleton.either_way(rows, arcs)
        found = Rows.of(np.zeros_like(rows), (*edges, 1), (rows, self.m + ends, -1))
        others = self._skeleton.graph.heads[arcs]
        return self._explained(found, lambda i: Reason("edge", ends[i], others[i]))

    def _explained(self, rows: Rows, reason: Callable[[int], Reason]) -> Rows:
        if not self.explains:
            return rows
        return rows._replace(reasons=reasons_of(map(reason, range(len(rows.limits)))))

    def _crossings(self, sets: VertexSets) -> tuple[Entries, IntArray]:
        """The columns on each boundary, and how many of them a visit takes.

        Where all are one-way, those that go out say as much.
        """
        skeleton, (owners, arcs) = self._skeleton, sets.boundary
        is_mixed = np.bincount(owners[skeleton.is_two_way[arcs]], minlength=sets.count) > 0
        parts = skeleton.along(owners, arcs), skeleton.against(*where(is_mixed, sets.boundary))
        owners, columns = map(np.concatenate, zip(*parts, strict=True))
        return (owners, columns), 1 + ints(is_mixed)

    def _by_inside(self, sets: VertexSets, crossings: Entries) -> BoolArray:
        """Whose rows are to be written on the columns within, and not on those of the boundary.

        The boundary gives twice that row less degree rows. Its slack is always even, so no
        zero-half cut can come of it, and a comb least of all. It is only worth it if much shorter.
        """
        entries = sets.tally(sets.inside) + sets.sizes
        by_inside: BoolArray = entries < np.maximum(sets.tally(crossings), _SHORT)
        if self._is_cover:  # whose hub has no degree row
            by_inside[sets.owners[sets.members == self.tour.root]] = False
        return by_inside

    def _connectivity_rows(self, sets: VertexSets, centre: int) -> Rows:
        """Each can also be written x(E(S)) <= y(S) - y(v) - y(w) + 1."""
        crossings, needs = self._crossings(sets)
        by_inside = self._by_inside(sets, crossings)
        is_other = np.arange(len(sets.members)) != sets.starts[sets.owners]
        by_boundary = np.flatnonzero(~by_inside)
        is_centred = self._needs_centre(sets)
        rows = self._centred(
            np.where(by_inside, 1, needs) * is_centred,
            centre,
            (*where(by_inside, sets.inside), 1),
            (*where(by_inside, (sets.owners[is_other], self.m + sets.members[is_other])), -1),
            (*where(~by_inside, crossings), -1),
            (by_boundary, self.m + sets.members[sets.starts[by_boundary]], needs[by_boundary]),
        )

        def reason(i: int) -> Reason:
            outside = centre if is_centred[i] else -1
            if by_inside[i]:
                return Reason("inside", sets.of(i), outside)
            return Reason("cross", sets.of(i), 1, outside, needs[i])

        return self._explained(rows, reason)

    def _centred(self, slacks: IntArray, centre: int, *terms: Term) -> Rows:
        """Rows whose terms sum to at most their slack times 1 - y(centre)."""
        rows = np.flatnonzero(slacks)
        return Rows.of(slacks, *terms, (rows, np.full(len(rows), self.m + centre), slacks[rows]))

    def _mean_rows(self, sets: VertexSets, point: FloatArray, centre: int) -> Rows:
        """The connectivity rows of a large set, added up over all its vertices v.

        Given those one at a time, the LP would answer each by leaving out just its v.
        """
        sizes = sets.sizes
        if sizes.max(initial=0) < _LARGE_SET:
            return Rows.of(ints([]), (ints([]), ints([]), 0))
        (owners, columns), needs = self._crossings(sets)
        is_centred = self._needs_centre(sets)
        rows = self._centred(
            needs * sizes * is_centred,
            centre,
            (owners, columns, -sizes[owners]),
            (sets.owners, self.m + sets.members, needs[sets.owners]),
        )
        wanted = (sizes >= _LARGE_SET) & (rows.excess(point) > _MEAN_VIOLATION * sizes)
        wanted[sets.owners[sets.members == centre]] = False
        chosen, centres = np.flatnonzero(wanted), np.where(is_centred, centre, -1)

        def reason(i: int) -> Reason:
            at = chosen[i]
            return Reason("cross", sets.of(at), sizes[at], centres[at], needs[at])

        return self._explained(rows.selected(wanted), reason)

    def _parity_rows(self, sets: VertexSets, amounts: FloatArray) -> Rows:
        owners, arcs = sets.boundary
        x = amounts[arcs]
        teeth = x > 0.5
        # Where their number is even, the edge nearest to a half changes sides.
        order = np.lexsort((np.abs(x - 0.5), owners))
        nearest = order[np.diff(owners[order], prepend=-1) != 0]
        teeth[nearest] ^= np.bincount(owners[teeth], minlength=sets.count)[owners[nearest]] % 2 == 0
        limits = np.bincount(owners[teeth], minlength=sets.count) - 1
        excess = np.bincount(owners, np.where(teeth, x, -x), sets.count) - limits
        wanted = (excess > _VIOLATION) & (limits % 2 == 0)
        by_inside = wanted & self._by_inside(sets, sets.boundary)
        entries = np.flatnonzero(wanted[owners] & (teeth | ~by_inside[owners]))
        entries, columns = self._skeleton.either_way(entries, arcs[entries])
        rows = Rows.of(
            np.where(by_inside, limits // 2, limits),
            (owners[entries], columns, np.where(teeth[entries], 1, -1)),
            (*where(by_inside, sets.inside), 1),
            (*where(by_inside, (sets.owners, self.m + sets.members)), -1),
        )
        chosen, owners = np.flatnonzero(wanted), owners[entries]

        def reason(i: int) -> Reason:
            rule = "blossom" if by_inside[chosen[i]] else "parity"
            return Reason(rule, sets.of(chosen[i]), columns[(owners == chosen[i]) & teeth[entries]])

        return self._explained(rows.selected(wanted), reason)

    def _orientation_rows(self, x: FloatArray, amounts: FloatArray, halt: IntArray) -> list[Rows]:
        """For the sets that take in more on one-way columns than can leave them, or the reverse."""
        skeleton, one_way = self._skeleton, x * ~self.streets.is_two_way
        entering, leaving = (np.bincount(end, one_way, self.n) for end in (self.heads, self.tails))
        surplus = np.subtract(entering, leaving, dtype=np.float64)
        support, found = self._skeleton.support(amounts * skeleton.is_two_way)[1], []
        for sign in (1, -1):
            sets = VertexSets(skeleton, *find_jams(support, sign * surplus, _VIOLATION, halt))
            owners, arcs = sets.boundary
            arcs = arcs if sign > 0 else skeleton.mates[arcs]
            jams, drains = skeleton.against(owners, arcs), skeleton.along(owners, arcs)
            by_inside = self._by_inside(sets, drains)
            rows = Rows.of(
                np.zeros(sets.count, dtype=np.int64),
                (*jams, 1),
                (*where(~by_inside, drains), -1),
                (*where(by_inside, sets.inside), 1),
                (*where(by_inside, (sets.owners, self.m + sets.members)), -1),
            )
            found.append(self._explained(rows, partial(_orientation_reason, sets, by_inside, sign)))
        return found


def _orientation_reason(sets: VertexSets, by_inside: BoolArray, way: int, i: int) -> Reason:
    return Reason("arrivals" if by_inside[i] else "balance", sets.of(i), way)


def _masses(graph: Graph) -> IntArray:
    """The most that each vertex, with the edge that leaves it, adds to a cycle."""
    heaviest = np.full(graph.n, IMPOSSIBLE, dtype=np.int64)
    np.maximum.at(heaviest, graph.tails, graph.weights)
    return ints((heaviest + graph.vertex_weights).clip(min=0))
