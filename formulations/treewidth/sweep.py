"""Run a stretch of the schedule: lay out each join, keep the bound, and reclaim spent tables."""

from __future__ import annotations

import numpy as np

from formulations.treewidth.join import CUTOFF, MARGIN, OUTLOOK, OUTSIDE, OWN, TOTAL, join
from formulations.treewidth.prices import combine, survey
from formulations.treewidth.tables import (
    BEST,
    FINISHED,
    FIRST_ARC,
    LAST_ARC,
    MAX_SLOTS,
    NOTHING_LEFT,
    OUT_OF_MEMORY,
    ROWS_USED,
    SIZE,
    SLOTS,
    START,
    TRAIL,
    TRAIL_USED,
    VERTEX,
)
from polytime.compiled import kernel
from polytime.graph import FloatArray, IntArray


@kernel
def sweep(
    rows: IntArray,
    trail: IntArray,
    layout: IntArray,
    ceilings: FloatArray,
    tally: IntArray,
    joins: IntArray,
    parents: IntArray,
    movable: int,
    first: int,
    stop: int,
    first_arc: IntArray,
    prices: FloatArray,
    bounds: FloatArray,
    heaviest: float,
    directed: bool,
    beam: int,
    halt: IntArray,
) -> int:
    """Make the tables of the nodes `first` to `stop`. Those before `movable` stay as they are.

    Weights are doubled, so a better cycle weighs at least 2 more. No state is further from 0
    than `heaviest`.
    """
    around = np.empty((len(prices), 4), dtype=np.float64)
    collected = np.empty(len(first_arc) - 1, dtype=np.float64)
    bounds[TOTAL], magnitude = survey(first_arc, prices, around, collected)
    made = np.empty(stop - movable, dtype=np.int64)  # the nodes whose tables lie above `base`
    count, base = 0, layout[movable, START] if movable < first else tally[ROWS_USED]
    for node in range(first):
        if parents[node] >= first:
            bounds[TOTAL] += ceilings[node]
            magnitude += abs(ceilings[node])
            if node >= movable:
                made[count] = node
                count += 1
    # A node takes fewer than 2^9 additions, each wrong by at most 2^-53 of the largest sum.
    bounds[MARGIN] = 1e-6 + (magnitude + heaviest) * len(parents) * 2.0**-44

    slots = np.empty((2, 32), dtype=np.int64)
    rates = np.empty((4, 64), dtype=np.float64)
    tidy_at = base + 4096
    for node in range(first, stop):
        bounds[CUTOFF] = tally[BEST] + 2 - bounds[MARGIN]
        if bounds[TOTAL] <= bounds[CUTOFF]:
            return NOTHING_LEFT
        if tally[ROWS_USED] > tidy_at:
            count = _reclaim(rows, layout, tally, parents, made[:count], base, node)
            tidy_at = min(2 * tally[ROWS_USED] - base, (tally[ROWS_USED] + len(rows)) // 2) + 4096
        if tally[ROWS_USED] + MAX_SLOTS > len(rows):
            return OUT_OF_MEMORY
        layout[node, START], layout[node, TRAIL] = tally[ROWS_USED], tally[TRAIL_USED]
        children = joins[node - len(joins) - 1]
        stride, stranded, left, lookahead = _lay_out(
            rows, layout, node, children, first_arc, prices, around, collected, slots, rates
        )
        others = bounds[TOTAL] - ceilings[children[0]] - ceilings[children[1]] - left
        bounds[OUTSIDE] = others + lookahead
        status = join(
            rows, trail, layout, ceilings, tally, node, children,
            slots, rates, stride, stranded, bounds, directed, beam, halt,
        )  # fmt: skip
        if status != FINISHED:
            return status
        bounds[TOTAL] = others + ceilings[node]
        tally[ROWS_USED] += layout[node, SLOTS] + layout[node, SIZE]
        tally[TRAIL_USED] += layout[node, SIZE]
        if layout[node, SIZE] == 0:
            return NOTHING_LEFT
        made[count] = node
        count += 1
    return FINISHED


@kernel
def _lay_out(
    rows: IntArray,
    layout: IntArray,
    node: int,
    children: IntArray,
    first_arc: IntArray,
    prices: FloatArray,
    around: FloatArray,
    collected: FloatArray,
    slots: IntArray,
    rates: FloatArray,
) -> tuple[int, int, float, float]:
    """Merge the children's rims and prices, and fill in `slots` and `rates` for their join.

    Returns the number of slots, the stranded ones, what the leaving vertices collect, and the
    change in what the others collect if the node gives them no edge.
    """
    a, b = children[0], children[1]
    i = j = size = leaving = stranded = 0
    left = lookahead = 0.0
    while i < layout[a, SLOTS] or j < layout[b, SLOTS]:
        a_row, b_row = layout[a, START] + i, layout[b, START] + j
        x = rows[a_row, VERTEX] if i < layout[a, SLOTS] else len(first_arc)
        y = rows[b_row, VERTEX] if j < layout[b, SLOTS] else len(first_arc)
        v = min(x, y)
        low, high = (
            rows[a_row if x == v else b_row, FIRST_ARC],
            rows[b_row if y == v else a_row, LAST_ARC],
        )
        arcs_outside = first_arc[v + 1] - first_arc[v] - (high - low + 1)
        one = two = -np.inf
        for side in range(2):
            if (y if side else x) == v:
                at, arc = (j, rows[b_row, FIRST_ARC]) if side else (i, rows[a_row, FIRST_ARC])
                slots[side, at] = size if arcs_outside else ~leaving
                rates[side, at], rates[side, 32 + at] = prices[arc, 0], prices[arc, 1]
                one, two = combine(one, two, prices[arc, 0], prices[arc, 1])
                prices[arc, 0] = prices[arc, 1] = -np.inf
        i, j = i + (x == v), j + (y == v)
        if not arcs_outside:
            leaving += 1
            left += collected[v]
            continue
        if arcs_outside == 1 and low < high:  # of two lone edges, each would shut out the other
            stranded |= 1 << size
            two = max(two, 0.0)
        row = layout[node, START] + size
        rows[row, VERTEX], rows[row, FIRST_ARC], rows[row, LAST_ARC] = v, low, high
        prices[low, 0] = rates[OWN, size] = one
        prices[low, 1] = rates[OWN, 32 + size] = two
        one, two = combine(around[low, 0], around[low, 1], around[high, 2], around[high, 3])
        free = max(two, 0.0)
        rates[OUTLOOK, size], rates[OUTLOOK, 32 + size] = one - free, -free
        lookahead += free - collected[v]
        size += 1
    layout[node, SLOTS] = size
    for side in range(2):
        for at in range(layout[children[side], SLOTS]):
            if slots[side, at] < 0:
                slots[side, at] = size + ~slots[side, at]
    return size + leaving, stranded, left, lookahead


@kernel
def _reclaim(
    rows: IntArray,
    layout: IntArray,
    tally: IntArray,
    parents: IntArray,
    made: IntArray,
    base: int,
    current: int,
) -> int:
    """Move the live tables among `made` down to `base`, and return how many they are."""
    count, top = 0, base
    for node in made:
        if parents[node] >= current:
            start, length = layout[node, START], layout[node, SLOTS] + layout[node, SIZE]
            if start != top:
                for row in range(length):
                    for column in range(3):
                        rows[top + row, column] = rows[start + row, column]
            layout[node, START], made[count] = top, node
            count, top = count + 1, top + length
    tally[ROWS_USED] = top
    return count
