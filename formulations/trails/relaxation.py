"""The linear relaxation of a trail, closed by an edge from a hub and an edge back to it.

There is a column x(e) for each edge, then one for each vertex where the trail may start, and one
for each where it may end. With d = 2, or 1 in a digraph, where B(S) has only the arcs that leave S:

    ends          one start and one end; in a digraph, as many arcs into each vertex as out
    connectivity  x(B(S)) >= d x(e) for an edge e at a set S without the hub
    parity        x(T) - x(B(S) - T) <= |T| - 1 for an odd subset T of an undirected B(S)

In a parity row all the starts in S count as one edge, as at most one is chosen, and so do the ends.
"""

from typing import NamedTuple

import numpy as np

from formulations.cuts.odd_sets import odd_sets
from formulations.cuts.separation import Support, find_cut_sets
from formulations.cuts.vertex_sets import arcs_at
from formulations.lp.reasons import Reason, reasons_of
from formulations.lp.rows import Rows, Term
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.trail_task import TrailTask

_VIOLATION, _ZERO = 0.01, 1e-6


class _Boundaries(NamedTuple):
    """Of some sets. A *bundle* is an edge that leaves one, all its starts, or all its ends."""

    starts: IntArray  # of the sets, among their members
    members: IntArray
    owners: IntArray  # the set of each bundle
    bundles: IntArray  # for each entry
    columns: IntArray


class TrailRelaxation:
    def __init__(self, task: TrailTask, likely: tuple[IntArray, IntArray] | None) -> None:
        """`likely` are sets to try for parity rows, as `starts` and `members`."""
        self.task, hub = task, task.n
        self.starts, self._ends = np.flatnonzero(task.may_start), np.flatnonzero(task.may_end)
        self._tails = np.concatenate([task.tails, np.full(len(self.starts), hub), self._ends])
        self._heads = np.concatenate([task.heads, self.starts, np.full(len(self._ends), hub)])
        self.m, self.n = task.m, len(self._tails) - task.m  # the columns of edges, and the others
        self.gains = np.append(task.weights, np.zeros(self.n, dtype=np.int64))
        self._need = 1 if task.directed else 2
        # Each column is two arcs, one each way. They stand in rows by the vertex that they leave.
        count, owners = len(self.gains), np.append(self._tails, self._heads)
        order = np.argsort(owners, kind="stable")
        self._owners, self._others = owners[order], np.append(self._heads, self._tails)[order]
        self._columns, self._is_forward = order % count, order < count
        self._mates = np.argsort(order)[(order + count) % (2 * count)]
        self._indptr = np.searchsorted(self._owners, np.arange(hub + 2))
        self._random = np.random.default_rng(0)
        self._shuffled = self._random.permutation(hub + 1)  # which keeps flows short
        self._single = self._boundaries(np.arange(hub + 1), np.arange(hub))
        self._likely = [] if likely is None else [self._boundaries(*likely)]
        self.explains = False  # whether its cuts come with reasons, for a proof

    def required(self) -> IntArray:
        return ints([])

    def edges_used(self, trail: IntArray | None) -> BoolArray:
        """Without a trail, those that pay: most of them will be on it."""
        return self.task.weights > 0 if trail is None else np.isin(np.arange(self.m), trail[1:])

    def degree_rows(self) -> Rows:
        hub = self.task.n
        starts, ends = (np.flatnonzero(side == hub) for side in (self._tails, self._heads))
        terms: list[Term] = [(np.zeros_like(starts), starts, 1)]
        if not self.task.directed:
            return Rows.of(ints([1, 1]), *terms, (np.ones_like(ends), ends, 1))
        for side, sign in (self._tails, 1), (self._heads, -1):
            columns = np.flatnonzero((side != hub) & (self._tails != self._heads))
            terms.append((side[columns] + 1, columns, sign))
        return Rows.of(ints(np.arange(hub + 1) == 0), *terms)

    def nearly_tight(self, point: FloatArray) -> list[Rows]:
        return []

    def violated(self, point: FloatArray, halt: IntArray) -> Rows:
        """Valid rows that cut off the point. For a whole-number point, none means a trail."""
        hub, amounts = self.task.n, point[self._columns]
        visits = np.zeros(hub + 1)
        np.maximum.at(visits, self._owners, amounts)
        order = self._shuffled[np.argsort(-visits[self._shuffled].round(9), kind="stable")]
        is_link = (amounts > _ZERO) & (self._owners != self._others)
        support = self._support(is_link, amounts * self._is_forward if self._need == 1 else amounts)
        sets = find_cut_sets(support, self._need * visits - _VIOLATION, order, hub, halt)
        found = [self._connectivity_rows(*sets, point)]
        if not self.task.directed:
            starts, members = odd_sets(support, self._random, halt)
            starts = np.append(0, np.cumsum(members != hub))[starts]
            odd = self._boundaries(starts, members[members != hub])
            tried = self._single, odd, *self._likely
            found += [_parity_rows(each, point, self.explains) for each in tried]
        return Rows.stacked(found)

    def _support(self, kept: BoolArray, amounts: FloatArray) -> Support:
        before = np.append(0, np.cumsum(kept))
        mates = before[self._mates[kept]]
        return Support(before[self._indptr], self._others[kept], mates, amounts[kept])

    def _connectivity_rows(self, starts: IntArray, members: IntArray, point: FloatArray) -> Rows:
        """For each set, the row of its most used edge, and the sum of the rows of all used ones.

        Given those one at a time, the LP would answer each by leaving out just its edge.
        """
        count = len(starts) - 1
        sets, arcs, leaves = arcs_at(self._indptr, self._others, starts, members)
        columns, forward = self._columns[arcs], self._is_forward[arcs]
        counts = leaves & (forward | (not self.task.directed))
        out_sets, out_columns = sets[counts], columns[counts]
        best = columns[_firsts(sets, -point[columns])]
        each = np.arange(count)
        single = _merged(count, len(point), (out_sets, out_columns, -1), (each, best, self._need))
        crossing = np.bincount(out_sets, point[out_columns], count) / self._need
        inside = ~leaves & forward & (point[columns] > crossing[sets] + _VIOLATION)
        sizes = np.bincount(sets[inside], minlength=count)
        terms: list[Term] = [(out_sets, out_columns, -sizes[out_sets])]
        summed = Rows.of(np.zeros_like(each), *terms, (sets[inside], columns[inside], self._need))
        found = []
        for rows, chosen in (single, single.excess(point) > _ZERO), (summed, sizes > 1):
            found.append(rows.selected(chosen))
            if self.explains:
                found[-1] = _explained(found[-1], "reach", starts, members, chosen)
        return Rows.stacked(found)

    def _boundaries(self, starts: IntArray, members: IntArray) -> _Boundaries:
        sets, arcs, leaves = arcs_at(self._indptr, self._others, starts, members)
        sets, arcs = sets[leaves], arcs[leaves]
        columns = self._columns[arcs]
        bundles = np.where(columns < self.m, columns, self.m + self._is_forward[arcs])
        keys, bundles = np.unique(sets * (self.m + 2) + bundles, return_inverse=True)
        return _Boundaries(starts, members, keys // (self.m + 2), bundles, columns)


def _parity_rows(boundaries: _Boundaries, point: FloatArray, explains: bool) -> Rows:
    starts, members, owners, bundles, columns = boundaries
    count = len(starts) - 1
    x = np.bincount(bundles, point[columns], len(owners))
    teeth, doubts = x > 0.5, np.minimum(x, 1 - x)
    # Where their number is even, the bundle nearest to a half changes sides.
    is_even, widest = np.bincount(owners[teeth], minlength=count) % 2 == 0, np.zeros(count)
    np.maximum.at(widest, owners, doubts)
    excess = np.where(is_even, 2 * widest, 1) - np.bincount(owners, doubts, count)
    is_violated = excess > _VIOLATION
    turned = np.flatnonzero((is_violated & is_even)[owners])
    teeth[turned[_firsts(owners[turned], -doubts[turned])]] ^= True
    limits = np.bincount(owners[teeth], minlength=count)[is_violated] - 1
    kept = is_violated[owners][bundles]
    rows = (np.cumsum(is_violated) - 1)[owners[bundles[kept]]]
    found = Rows.of(limits, (rows, columns[kept], np.where(teeth[bundles[kept]], 1, -1)))
    return _explained(found, "parity", starts, members, is_violated) if explains else found


def _explained(
    rows: Rows, rule: str, starts: IntArray, members: IntArray, chosen: BoolArray
) -> Rows:
    """The rows of the chosen sets, each with its set and its positive columns as its reason."""
    sets = (members[starts[at] : starts[at + 1]].copy() for at in np.flatnonzero(chosen))
    reasons = (Reason(rule, each, rows.added(row)) for row, each in enumerate(sets))
    return rows._replace(reasons=reasons_of(reasons))


def _firsts(groups: IntArray, ranks: FloatArray) -> IntArray:
    """The place of the least rank in each group."""
    order = np.lexsort((ranks, groups))
    return ints(order[np.diff(groups[order], prepend=-1) != 0])


def _merged(count: int, width: int, *terms: Term) -> Rows:
    """Rows with a limit of 0, from terms that may name a column twice."""
    rows = Rows.of(np.zeros(count, dtype=np.int64), *terms)
    keys, places = np.unique(rows.rows * width + rows.columns, return_inverse=True)
    sums = ints(np.bincount(places, rows.coefficients, len(keys)))
    keys = keys[sums != 0]
    return Rows(keys // width, keys % width, sums[sums != 0], rows.limits)
