"""How the DP's tables are stored.

A state says how a set of disjoint paths, made of the edges below a node, meets the node's rim.
Its pattern has two bits, s and 32 + s, for the vertex in slot s: the first if a path ends there,
the second if the vertex takes no more edges, and both if a directed path arrives there. Its
pairing has 5 bits for each path, in the order of their lower slots: the higher slot. Its value is
the weight of the heaviest such set. Its origin is its left child's state << 32 | its right child's.

A table is a run of rows: one for each rim vertex, in order, and then one for each state. The
arcs of a vertex are numbered in the order of the leaves, so those below a node are a range.
"""

import numpy as np

from polytime.graph import BoolArray, IntArray
from polytime.native import (
    INFINITY,
    ConstIntGrid,
    ConstInts,
    FloatGrid,
    Floats,
    Ints,
    inline,
    kernel,
    lowest_bit,
    new_bools,
    new_floats,
    new_ints,
    nogil,
)

MAX_SLOTS: int = 31
MAX_ENDS: int = 20  # a state with more is dropped, as if by a beam
LOW_HALF: int = (1 << 32) - 1  # of a pattern, it marks the ends
NOWHERE: int = -1

# What a pattern's two bits say of a vertex
FREE: int = 0
OUT: int = 1
FULL: int = 2
IN: int = 3


@kernel
class Tables:
    """A table for each node of a schedule. Only those yet to be joined are sure to have rows."""

    directed: bool
    leaves: int
    nodes: int
    ends: ConstIntGrid  # the tails and the heads of the leaves
    joins: ConstIntGrid  # the children of the node `leaves + j`
    first_arc: ConstInts  # of each vertex

    # For each node
    parent: Ints  # `nodes` for the root
    start: Ints  # its first row
    slots: Ints
    size: Ints
    trail_start: Ints
    guide: Ints  # the state that the answer to be improved has there, or NOWHERE
    ceiling: Floats  # the most that a state is worth after paying its prices

    # For each arc: what the table whose range begins there pays for an edge out, for an edge in,
    # and for two edges; or -inf. In an undirected graph the first two are equal.
    price_out: Floats
    price_in: Floats
    price_two: Floats

    cells: Ints  # three to a row, so that a state lies in one place
    row_room: int
    rows_used: int
    trail: Ints  # the origin of every state
    trail_used: int

    def __init__(
        self,
        ends: ConstIntGrid,
        joins: ConstIntGrid,
        first_arc: ConstInts,
        directed: bool,
        memory: int,
    ) -> None:
        self.ends, self.joins, self.first_arc, self.directed = ends, joins, first_arc, directed
        self.leaves = ends.shape[1]
        self.nodes = nodes = 2 * self.leaves - 1
        self.parent, self.ceiling = new_ints(nodes, nodes), new_floats(nodes, 0)
        self.start, self.trail_start = new_ints(nodes, 0), new_ints(nodes, 0)
        self.slots, self.size = new_ints(nodes, 0), new_ints(nodes, 0)
        self.guide = new_ints(nodes, NOWHERE)
        self.price_out = new_floats(2 * self.leaves, -INFINITY)
        self.price_in = new_floats(2 * self.leaves, -INFINITY)
        self.price_two = new_floats(2 * self.leaves, -INFINITY)
        # Memory costs nothing until it is touched. The rows take 40% of it and the trail 60%.
        self.row_room = max(memory // 60, 5 * self.leaves)
        self.cells = np.empty(3 * self.row_room, np.int64)
        self.trail = np.empty(memory * 3 // 40, np.int64)
        for join in range(len(joins)):
            self.parent[joins[join, 0]] = self.parent[joins[join, 1]] = self.leaves + join

    def write_leaves(self, weights: ConstInts, shares: FloatGrid) -> None:
        """Give each edge its table: unused, or used. Its prices are the shares of its weight."""
        taken = new_ints(len(self.first_arc), 0)
        with nogil:
            for leaf in range(self.leaves):
                row = self.start[leaf] = 4 * leaf
                self.slots[leaf] = self.size[leaf] = 2
                downwards = int(self.ends[0, leaf] > self.ends[1, leaf])
                for slot in range(2):
                    v = self.ends[slot ^ downwards, leaf]
                    arc = self.first_arc[v] + taken[v]
                    taken[v] += 1
                    write_rim(self, row + slot, v, arc, arc)
                    if slot == downwards or not self.directed:
                        self.price_out[arc] = shares[slot ^ downwards, leaf]
                    if slot != downwards or not self.directed:
                        self.price_in[arc] = shares[slot ^ downwards, leaf]
                write_state(self, row + 2, 0, 0, 0)
                arrival = int(self.directed) << 33 - downwards
                write_state(self, row + 3, 0b11 | arrival, 1, weights[leaf])
        self.rows_used = 4 * self.leaves

    @kernel
    def move_down(self, node: int, row: int) -> None:
        """Let the node's table begin at a row that is no later than its present one."""
        start = self.start[node]
        if start != row:
            for cell in range(3 * (self.slots[node] + self.size[node])):
                self.cells[3 * row + cell] = self.cells[3 * start + cell]
            self.start[node] = row

    @kernel
    def swap_rows(self, row: int, other: int) -> None:
        for cell in range(3):
            x, y = 3 * row + cell, 3 * other + cell
            self.cells[x], self.cells[y] = self.cells[y], self.cells[x]

    def cycle(self, node: int, origin: int) -> IntArray:
        """The vertices of the cycle that closed at `node`, from the two states in `origin`."""
        state = new_ints(node + 1, NOWHERE)
        both_neighbours = new_ints(len(self.first_arc), 0)  # their exclusive or
        previous: int = 0
        current: int = 0
        length = 0
        with nogil:
            for at in range(node, self.leaves - 1, -1):
                if at == node or state[at] != NOWHERE:
                    pair = origin if at == node else self.trail[self.trail_start[at] + state[at]]
                    state[child_of(self, at, 0)] = pair >> 32
                    state[child_of(self, at, 1)] = pair & LOW_HALF
            for leaf in range(self.leaves - 1, -1, -1):
                if state[leaf] == 1:
                    previous, current = self.ends[0, leaf], self.ends[1, leaf]
                    both_neighbours[previous] ^= current
                    both_neighbours[current] ^= previous
                    length += 1
        cycle = new_ints(length, 0)
        for at in range(length):
            cycle[at] = current
            previous, current = current, both_neighbours[current] ^ previous
        return np.asarray(cycle)

    def used_leaves(self, stop: int) -> BoolArray:
        """Which edges are in a state of a table that is live once those before `stop` are made."""
        is_used, is_needed = new_bools(self.leaves, False), new_bools(self.trail_used, False)
        with nogil:
            for node in range(stop - 1, self.leaves - 1, -1):
                first = self.trail_start[node]
                for state in range(first, first + self.size[node]):
                    if is_needed[state] or self.parent[node] >= stop:
                        for side in range(2):
                            child, origin = child_of(self, node, side), self.trail[state]
                            source = origin & LOW_HALF if side else origin >> 32
                            if child >= self.leaves:
                                is_needed[self.trail_start[child] + source] = True
                            elif source:
                                is_used[child] = True
            for leaf in range(self.leaves):
                if self.parent[leaf] >= stop:
                    is_used[leaf] = True
        return np.asarray(is_used)


@inline
def child_of(tables: Tables, node: int, side: int) -> int:
    return tables.joins[node - tables.leaves, side]


@inline
def write_rim(tables: Tables, row: int, vertex: int, low_arc: int, high_arc: int) -> None:
    write_state(tables, row, vertex, low_arc, high_arc)


@inline
def vertex_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row]


@inline
def low_arc_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row + 1]


@inline
def high_arc_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row + 2]


@inline
def first_state(tables: Tables, node: int) -> int:
    """The row of the node's first state."""
    return tables.start[node] + tables.slots[node]


@inline
def write_state(tables: Tables, row: int, pattern: int, pairing: int, value: int) -> None:
    tables.cells[3 * row] = pattern
    tables.cells[3 * row + 1] = pairing
    tables.cells[3 * row + 2] = value


@inline
def pattern_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row]


@inline
def pairing_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row + 1]


@inline
def value_at(tables: Tables, row: int) -> int:
    return tables.cells[3 * row + 2]


@inline
def count_ends(pattern: int) -> int:
    twos = (pattern & LOW_HALF) - (pattern >> 1 & 0x55555555)
    fours = (twos & 0x33333333) + (twos >> 2 & 0x33333333)
    return (fours + (fours >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24 & 0xFF


@inline
def digest(first: int, second: int) -> int:
    """A hash of two words, in 31 bits."""
    mixed = (first + second * 0x1B03738712FAD5C9) * 0x2545F4914F6CDD1D
    return (mixed ^ mixed >> 32) * 0x2545F4914F6CDD1D >> 32 & 0x7FFFFFFF


@inline
def use_of(pattern: int, slot: int) -> int:
    """FREE, OUT, FULL or IN. The end of an undirected path is OUT."""
    return pattern >> slot & 1 | pattern >> slot + 31 & 2


@kernel
class Rates:
    """An amount for each use of each slot."""

    of_use: Floats

    def __init__(self) -> None:
        self.of_use = new_floats(4 * 32, 0)


@inline
def set_rates(rates: Rates, slot: int, if_out: float, if_in: float, if_full: float) -> None:
    rates.of_use[4 * slot + OUT], rates.of_use[4 * slot + IN] = if_out, if_in
    rates.of_use[4 * slot + FULL] = if_full


@inline
def charge(rates: Rates, pattern: int) -> float:
    """The sum of the rates of a pattern's uses."""
    total, slots = 0.0, (pattern | pattern >> 32) & LOW_HALF
    while slots:
        slot = lowest_bit(slots)
        total += rates.of_use[4 * slot + use_of(pattern, slot)]
        slots &= slots - 1
    return total
