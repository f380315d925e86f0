"""The table that a join is filling: a hash table of states, halved when it outgrows the beam."""

import numpy as np

from formulations.treewidth.tables import (
    LOW_HALF,
    NOWHERE,
    Rates,
    Tables,
    charge,
    digest,
    first_state,
    pairing_at,
    pattern_at,
    value_at,
    write_state,
)
from polytime.native import INFINITY, Floats, Ints, gil, kernel, new_floats, new_ints


@kernel
class NewTable:
    tables: Tables
    beam: int  # the table is cut to this many states whenever it has twice that
    end_penalty: float  # the beam ranks a state by its bound less this for each end
    stray_penalty: float  # and less this for each difference from the guide at a rim vertex
    dropped: float  # the highest bound of a state dropped for want of room, in any table

    # A state's bound is its value, plus `outside`, plus the `outlook` of its pattern.
    outside: float  # bounds what the rest of the graph adds to a state whose pattern is empty
    outlook: Rates  # what the rest can add at a vertex, less what it can at a free one
    prices: Rates
    cutoff: float  # a state whose bound is no higher is not wanted
    is_cut: bool

    _node: int
    _first_row: int
    _first_origin: int
    _size: int
    _room: int
    _lookup: Ints  # an entry is 0, or hash << 32 | state + 1
    _mask: int  # the lookup's last place in use
    _penalties: Floats  # of each state, in a beam
    _ranks: Floats

    def __init__(self, tables: Tables) -> None:
        self.tables, self.outlook, self.prices = tables, Rates(), Rates()
        self._lookup = new_ints(4096, 0)
        self._penalties = self._ranks = new_floats(0, 0)

    def set_beam(self, beam: int, end_penalty: float, stray_penalty: float) -> None:
        """Begin a run of joins, in which nothing has been dropped yet."""
        self.beam, self.dropped = beam, -INFINITY
        self.end_penalty, self.stray_penalty = end_penalty, stray_penalty
        if len(self._ranks) < 2 * beam:
            self._penalties, self._ranks = np.empty(2 * beam), np.empty(2 * beam)

    @kernel
    def begin(self, node: int, outside: float, cutoff: float) -> None:
        """Start on a node whose rim is laid out."""
        self._node, self.outside, self.cutoff, self.is_cut = node, outside, cutoff, False
        self._first_row = first_state(self.tables, node)
        self._first_origin = self.tables.trail_start[node]
        self._room = min(
            self.tables.row_room - self._first_row, len(self.tables.trail) - self._first_origin
        )
        self._size = self.tables.size[node] = 0
        self.tables.guide[node] = NOWHERE
        self._renew_lookup()

    @kernel
    def add(self, pattern: int, pairing: int, value: int, origin: int, penalty: float) -> bool:
        """Take a state, or its better value. Return False if the memory is full."""
        code = digest(pattern, pairing)
        at = code & self._mask
        while self._lookup[at]:
            if self._lookup[at] >> 32 == code:
                state = (self._lookup[at] & LOW_HALF) - 1
                row = self._first_row + state
                if (
                    pattern_at(self.tables, row) == pattern
                    and pairing_at(self.tables, row) == pairing
                ):
                    if value > value_at(self.tables, row):
                        write_state(self.tables, row, pattern, pairing, value)
                        self.tables.trail[self._first_origin + state] = origin
                    return True
            at = at + 1 & self._mask
        if self._size >= self._room:
            return False
        write_state(self.tables, self._first_row + self._size, pattern, pairing, value)
        self.tables.trail[self._first_origin + self._size] = origin
        self._penalties[self._size] = penalty
        self._size += 1
        self._lookup[at] = code << 32 | self._size
        if self._size == 2 * self.beam:
            self._keep_better_half()
            self._renew_lookup()
        elif 2 * self._size > self._mask + 1:
            self._renew_lookup()
        return True

    @kernel
    def finish(self) -> None:
        """Enter the size and the ceiling, and claim the memory."""
        ceiling = -INFINITY
        for row in range(self._first_row, self._first_row + self._size):
            paid = charge(self.prices, pattern_at(self.tables, row))
            ceiling = max(ceiling, value_at(self.tables, row) - paid)
        self.tables.size[self._node], self.tables.ceiling[self._node] = self._size, ceiling
        self.tables.rows_used = self._first_row + self._size
        self.tables.trail_used = self._first_origin + self._size

    @kernel
    def _renew_lookup(self) -> None:
        """Enter all states anew, with room for them to double."""
        length = 64
        while length < 4 * self._size:
            length *= 2
        if length > len(self._lookup):
            with gil:
                self._lookup = new_ints(length, 0)
        for at in range(length):
            self._lookup[at] = 0
        self._mask = mask = length - 1
        for state in range(self._size):
            row = self._first_row + state
            code = digest(pattern_at(self.tables, row), pairing_at(self.tables, row))
            at = code & mask
            while self._lookup[at]:
                at = at + 1 & mask
            self._lookup[at] = code << 32 | state + 1

    @kernel
    def _keep_better_half(self) -> None:
        for state in range(self._size):
            pattern = pattern_at(self.tables, self._first_row + state)
            rank = value_at(self.tables, self._first_row + state) + charge(self.outlook, pattern)
            self._ranks[state] = rank + (self.outside - self._penalties[state])
        self._select(self.beam)
        for state in range(self.beam, self._size):
            self.dropped = max(self.dropped, self._ranks[state] + self._penalties[state])
        self.cutoff = max(self.cutoff, self._ranks[self.beam])
        self._size, self.is_cut = self.beam, True

    @kernel
    def _select(self, keep: int) -> None:
        """Quickselect: move the `keep` states of highest rank to the front, and the next behind."""
        low, high = self.tables.guide[self._node] + 1, self._size - 1  # a guide stays first
        while low < high:
            pivot, i, j = self._ranks[keep], low, high
            while i <= j:
                while self._ranks[i] > pivot:
                    i += 1
                while self._ranks[j] < pivot:
                    j -= 1
                if i <= j:
                    self._swap(i, j)
                    i, j = i + 1, j - 1
            if j < keep:
                low = i
            if keep < i:
                high = j

    @kernel
    def _swap(self, i: int, j: int) -> None:
        self._ranks[i], self._ranks[j] = self._ranks[j], self._ranks[i]
        self._penalties[i], self._penalties[j] = self._penalties[j], self._penalties[i]
        self.tables.swap_rows(self._first_row + i, self._first_row + j)
        x, y = self._first_origin + i, self._first_origin + j
        self.tables.trail[x], self.tables.trail[y] = self.tables.trail[y], self.tables.trail[x]
