"""Run a stretch of the schedule: lay out each join, keep the bound, and reclaim spent tables.

The bound is a Lagrangian decomposition. Each live table pays a price for giving a rim vertex an
edge out, another for an edge in, and a third for both. The vertex collects the most that a cycle
could pay it: nothing, one table's price for both, or one's for in and another's for out. Whatever
the prices, no cycle outweighs the tables' ceilings plus what the vertices collect.
"""

import numpy as np

from formulations.treewidth.join import FINISHED, NOTHING_LEFT, OUT_OF_MEMORY, Child, Join
from formulations.treewidth.tables import (
    MAX_SLOTS,
    Tables,
    child_of,
    high_arc_at,
    low_arc_at,
    set_rates,
    vertex_at,
    write_rim,
)
from polytime.native import (
    INFINITY,
    ConstInts,
    FloatGrid,
    Floats,
    Ints,
    inline,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

# A node takes fewer than 2^9 additions, each wrong by at most 2^-53 of the largest sum.
_ERROR_A_NODE: float = 2.0**-44
_SLACK_ROWS: int = 4096  # fewer are not worth reclaiming


@kernel
class _Offer:
    """The prices of some tables at one vertex, taken as one table's."""

    out: float
    into: float
    two: float


@inline
def _clear(offer: _Offer) -> None:
    offer.out = offer.into = offer.two = -INFINITY


@inline
def _add(offer: _Offer, out: float, into: float, two: float) -> None:
    offer.two = max(offer.two, two, offer.out + into, offer.into + out)
    offer.out, offer.into = max(offer.out, out), max(offer.into, into)


@inline
def _size(price: float) -> float:
    return 0.0 if price == -INFINITY else max(price, -price)


@kernel
class _Survey:
    """The prices at each vertex, as they stood when a stretch began."""

    collected: Floats  # by each vertex
    total: float  # of those
    magnitude: float  # more than any sum of prices that a join forms
    offer: _Offer
    # For each arc, the offer of the arcs of its vertex before it, and after it.
    _before: FloatGrid
    _after: FloatGrid

    def __init__(self, n: int, arcs: int) -> None:
        self.collected, self.offer = new_floats(n, 0), _Offer()
        self._before, self._after = np.empty((2, arcs, 3))

    @kernel
    def take(self, tables: Tables, offer: _Offer) -> None:
        before: FloatGrid = self._before
        after: FloatGrid = self._after
        self.total = self.magnitude = 0.0
        for v in range(len(self.collected)):
            _clear(offer)
            largest: float = 0.0
            for arc in range(tables.first_arc[v], tables.first_arc[v + 1]):
                out, into, two = tables.price_out[arc], tables.price_in[arc], tables.price_two[arc]
                largest = max(largest, _size(out), _size(into), _size(two))
                before[arc, 0], before[arc, 1], before[arc, 2] = offer.out, offer.into, offer.two
                _add(offer, out, into, two)
            self.collected[v] = max(0.0, offer.two)
            self.total += self.collected[v]
            self.magnitude += 4 * largest
            _clear(offer)
            for arc in range(tables.first_arc[v + 1] - 1, tables.first_arc[v] - 1, -1):
                after[arc, 0], after[arc, 1], after[arc, 2] = offer.out, offer.into, offer.two
                _add(offer, tables.price_out[arc], tables.price_in[arc], tables.price_two[arc])

    @kernel
    def look_outside(self, low: int, high: int) -> None:
        """Set `offer` to that of the arcs of a vertex that are not in `low` to `high`."""
        _clear(self.offer)
        _add(self.offer, self._before[low, 0], self._before[low, 1], self._before[low, 2])
        _add(self.offer, self._after[high, 0], self._after[high, 1], self._after[high, 2])


@kernel
class _RimVertex:
    """What the two children of a join have at one vertex, together."""

    low: int  # the range of their arcs
    high: int
    offer: _Offer

    def __init__(self) -> None:
        self.offer = _Offer()

    @kernel
    def clear(self) -> None:
        self.low = -1
        _clear(self.offer)

    @kernel
    def take_over(self, tables: Tables, child: Child, slot: int) -> None:
        """Add the arcs in a child's slot. Its prices there go from the tables to the join."""
        row = tables.start[child.node] + slot
        arc, self.high = low_arc_at(tables, row), high_arc_at(tables, row)
        if self.low < 0:
            self.low = arc
        out, into, two = tables.price_out[arc], tables.price_in[arc], tables.price_two[arc]
        tables.price_out[arc] = tables.price_in[arc] = tables.price_two[arc] = -INFINITY
        set_rates(child.prices, slot, out, into, two)
        _add(self.offer, out, into, two)


@kernel
class Sweep:
    total: float  # bounds any cycle that is still open
    margin: float  # exceeds the rounding error of any bound

    _tables: Tables
    _join: Join
    _heaviest: float  # no state's value is further from 0
    _survey: _Survey
    _vertex: _RimVertex
    _movable: Ints  # the nodes whose tables may be moved, by their rows
    _movable_count: int

    def __init__(self, join: Join, heaviest: float) -> None:
        self._tables, self._join, self._heaviest = join.tables, join, heaviest
        self._survey = _Survey(len(join.tables.first_arc) - 1, 2 * join.tables.leaves)
        self._vertex, self._movable = _RimVertex(), new_ints(join.tables.leaves, 0)

    def run(self, movable: int, first: int, stop: int, halt: ConstInts) -> int:
        """Make the tables of the nodes `first` to `stop`. Those before `movable` stay put."""
        with nogil:
            self._take_stock(self._tables, movable, first)
            base = self._tables.start[movable] if movable < first else self._tables.rows_used
            status = self._make_all(self._tables, base, first, stop, halt)
        return status

    @kernel
    def _take_stock(self, tables: Tables, movable: int, first: int) -> None:
        """Find the bound, its margin, and the live tables that may be moved."""
        self._survey.take(tables, self._survey.offer)
        self.total, self._movable_count = self._survey.total, 0
        magnitude: float = self._survey.magnitude
        for node in range(first):
            if tables.parent[node] >= first:
                self.total += tables.ceiling[node]
                magnitude += abs(tables.ceiling[node])
                if node >= movable:
                    self._list_as_movable(node)
        self.margin = 1e-6 + (magnitude + self._heaviest) * tables.nodes * _ERROR_A_NODE

    @kernel
    def _make_all(self, tables: Tables, base: int, first: int, stop: int, halt: ConstInts) -> int:
        tidy_at = base + _SLACK_ROWS
        for node in range(first, stop):
            cutoff = self._join.best + 2 - self.margin  # weights are doubled, so they rise by 2
            if self.total <= cutoff:
                return NOTHING_LEFT
            if tables.rows_used > tidy_at:
                self._reclaim(tables, base, node)
                halfway = (tables.rows_used + tables.row_room) // 2
                tidy_at = min(2 * tables.rows_used - base, halfway) + _SLACK_ROWS
            if tables.rows_used + MAX_SLOTS > tables.row_room:
                return OUT_OF_MEMORY
            others = self.total - tables.ceiling[child_of(tables, node, 0)]
            others -= tables.ceiling[child_of(tables, node, 1)]
            gone, lookahead = self._lay_out(tables, self._join, self._vertex, node)
            others -= gone
            self._join.new.begin(node, others + lookahead, cutoff)
            status = self._join.run(node, self.total, halt)
            if status != FINISHED:
                return status
            self._join.new.finish()
            self.total = others + tables.ceiling[node]
            if tables.size[node] == 0:
                return NOTHING_LEFT
            self._list_as_movable(node)
        return FINISHED

    @kernel
    def _lay_out(
        self, tables: Tables, join: Join, vertex: _RimVertex, node: int
    ) -> tuple[float, float]:
        """Merge the children's rims and prices into the node's, and prepare their join.

        Returns what the leaving vertices collect, and the change in what the others collect if
        the node gives them no edge.
        """
        tables.start[node], tables.trail_start[node] = tables.rows_used, tables.trail_used
        a, b = child_of(tables, node, 0), child_of(tables, node, 1)
        join.left.node, join.right.node = a, b
        tables.slots[node] = join.stranded = 0
        i, j, leaving, gone, lookahead = 0, 0, 0, 0.0, 0.0
        while i < tables.slots[a] or j < tables.slots[b]:
            x, y = _vertex_in_slot(tables, a, i), _vertex_in_slot(tables, b, j)
            v = min(x, y)
            vertex.clear()
            if x == v:
                vertex.take_over(tables, join.left, i)
            if y == v:
                vertex.take_over(tables, join.right, j)
            degree = tables.first_arc[v + 1] - tables.first_arc[v]
            arcs_outside = degree - (vertex.high - vertex.low + 1)
            if arcs_outside:
                slot = tables.slots[node]
                lookahead += self._keep_on_rim(tables, vertex, node, v, arcs_outside)
            else:
                slot = ~leaving  # until the number of those that stay is known
                leaving += 1
                gone += self._survey.collected[v]
            if x == v:
                join.left.slots[i], i = slot, i + 1
            if y == v:
                join.right.slots[j], j = slot, j + 1
        _place_leaving(tables, join.left, tables.slots[node])
        _place_leaving(tables, join.right, tables.slots[node])
        join.stride = tables.slots[node] + leaving
        return gone, lookahead

    @kernel
    def _keep_on_rim(
        self, tables: Tables, vertex: _RimVertex, node: int, v: int, arcs_outside: int
    ) -> float:
        """Give v the node's next slot. Return the change in what it collects if it is left free."""
        slot = tables.slots[node]
        tables.slots[node] += 1
        # Of two lone edges, each would shut out the other.
        if arcs_outside == 1 and vertex.low < vertex.high:
            self._join.stranded |= 1 << slot
            vertex.offer.two = max(vertex.offer.two, 0.0)
        write_rim(tables, tables.start[node] + slot, v, vertex.low, vertex.high)
        out, into, two = vertex.offer.out, vertex.offer.into, vertex.offer.two
        tables.price_out[vertex.low], tables.price_in[vertex.low] = out, into
        tables.price_two[vertex.low] = two
        set_rates(self._join.new.prices, slot, out, into, two)
        self._survey.look_outside(vertex.low, vertex.high)
        out, into = self._survey.offer.out, self._survey.offer.into
        free = max(self._survey.offer.two, 0.0)
        set_rates(self._join.new.outlook, slot, into - free, out - free, -free)
        return free - self._survey.collected[v]

    @kernel
    def _list_as_movable(self, node: int) -> None:
        self._movable[self._movable_count] = node
        self._movable_count += 1

    @kernel
    def _reclaim(self, tables: Tables, base: int, current: int) -> None:
        """Move the movable tables that are still live down to the row `base`."""
        count, self._movable_count, tables.rows_used = self._movable_count, 0, base
        for at in range(count):
            node = self._movable[at]
            if tables.parent[node] >= current:
                tables.move_down(node, tables.rows_used)
                tables.rows_used += tables.slots[node] + tables.size[node]
                self._list_as_movable(node)


@inline
def _vertex_in_slot(tables: Tables, node: int, slot: int) -> int:
    """Beyond the last slot, a number above every vertex."""
    if slot == tables.slots[node]:
        return len(tables.first_arc)
    return vertex_at(tables, tables.start[node] + slot)


@inline
def _place_leaving(tables: Tables, child: Child, staying: int) -> None:
    for slot in range(tables.slots[child.node]):
        if child.slots[slot] < 0:
            child.slots[slot] = staying + ~child.slots[slot]
