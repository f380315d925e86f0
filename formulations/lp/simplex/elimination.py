"""Gaussian elimination of a sparse basis: singletons first, and then Markowitz's rule."""

import numpy as np

from formulations.lp.simplex.sparse import Sparse
from polytime.native import ConstInts, Floats, Ints, halted, kernel, new_ints, nogil

_ZERO: float = 1e-11
_SMALLEST_PIVOT: float = 1e-8
_STABLE: float = 0.1  # a pivot's least size, relative to the largest entry of its column
_COLUMNS_COMPARED: int = 4


@kernel
class _Chains:
    """Linked lists of numbered items, each ending in -1."""

    first: Ints
    following: Ints

    def __init__(self, chains: int, items: int) -> None:
        self.first, self.following = new_ints(chains, -1), np.empty(items, np.int64)

    @kernel
    def add(self, chain: int, item: int) -> None:
        self.following[item], self.first[chain] = self.first[chain], item

    @kernel
    def remove(self, chain: int, before: int, item: int) -> None:
        if before < 0:
            self.first[chain] = self.following[item]
        else:
            self.following[before] = self.following[item]


@kernel
class _Queue:
    """Columns by their size. A column takes a new ticket when that changes; the old one lapses."""

    by_size: _Chains
    holder: Ints  # of each ticket
    ticket: Ints  # of each column
    issued: int

    def __init__(self, columns: int, tickets: int) -> None:
        self.by_size = _Chains(columns + 1, tickets)
        self.holder, self.ticket = np.empty(tickets, np.int64), new_ints(columns, 0)

    @kernel
    def add(self, column: int, size: int) -> None:
        self.holder[self.issued], self.ticket[column] = column, self.issued
        self.by_size.add(size, self.issued)
        self.issued += 1


@kernel
class Elimination:
    """A square matrix on its way to triangular factors, with room for so many entries.

    Pivots are numbered in `row_rank` and `column_rank`, which are -1 until then. An entry stops
    changing once its row or column holds a pivot.
    """

    size: int
    pivots: int
    row_rank: Ints
    column_rank: Ints
    entries: int
    row_of: Ints
    column_of: Ints
    value: Floats
    # The entries that still change. The rows' chains are never cleared.
    _rows: _Chains
    _columns: _Chains
    _row_size: Ints
    _column_size: Ints
    _queue: _Queue
    _below: Ints  # the other entries of the pivot's column
    _entry_in_row: Ints  # of the column that is being reduced

    def __init__(self, size: int, room: int) -> None:
        self.size = size
        self.row_rank, self.column_rank = new_ints(size, -1), new_ints(size, -1)
        self.row_of, self.column_of = np.empty(room, np.int64), np.empty(room, np.int64)
        self.value = np.empty(room, np.float64)
        self._rows, self._columns = _Chains(size, room), _Chains(size, room)
        self._row_size, self._column_size = new_ints(size, 0), new_ints(size, 0)
        self._queue = _Queue(size, room)
        self._below, self._entry_in_row = new_ints(size, 0), new_ints(size, -1)

    def run(self, by_column: Sparse, by_row: Sparse, halt: ConstInts) -> bool:
        """Whether the room was enough. A singular matrix, or a halt, leaves too few pivots."""
        self._peel(by_column, by_row, self.column_rank, self.row_rank)
        self._peel(by_row, by_column, self.row_rank, self.column_rank)
        fits: bool = True
        with nogil:
            self._load(by_column)
            while fits and self.pivots < self.size and not halted(halt):
                pivot = self._choose_pivot()
                if pivot < 0:
                    break
                fits = self._pivot_on(pivot)
        return fits

    def _peel(self, lines: Sparse, across: Sparse, line_rank: Ints, across_rank: Ints) -> None:
        """Pivot on lines with a single entry left, which changes no other entry."""
        left, waiting = new_ints(self.size, 0), new_ints(self.size, 0)
        at = top = 0
        with nogil:
            for line in range(self.size):
                if line_rank[line] < 0:
                    for entry in range(lines.starts[line], lines.starts[line + 1]):
                        left[line] += across_rank[lines.indices[entry]] < 0
                    if left[line] == 1:
                        waiting[top], top = line, top + 1
            while at < top:
                line, at = waiting[at], at + 1
                for entry in range(lines.starts[line], lines.starts[line + 1]):
                    crossing = lines.indices[entry]
                    if across_rank[crossing] < 0:
                        line_rank[line] = across_rank[crossing] = self.pivots
                        self.pivots += 1
                        for beside in range(across.starts[crossing], across.starts[crossing + 1]):
                            other = across.indices[beside]
                            left[other] -= 1
                            if left[other] == 1:
                                waiting[top], top = other, top + 1
                        break

    @kernel
    def _load(self, by_column: Sparse) -> None:
        for column in range(self.size):
            for entry in range(by_column.starts[column], by_column.starts[column + 1]):
                self._new_entry(by_column.indices[entry], column, by_column.values[entry])
            if self.column_rank[column] < 0:
                self._queue.add(column, self._column_size[column])

    @kernel
    def _new_entry(self, row: int, column: int, value: float) -> int:
        entry = self.entries
        self.entries += 1
        self.row_of[entry], self.column_of[entry], self.value[entry] = row, column, value
        if self.row_rank[row] < 0 and self.column_rank[column] < 0:
            self._rows.add(row, entry)
            self._columns.add(column, entry)
            self._row_size[row] += 1
            self._column_size[column] += 1
        return entry

    @kernel
    def _choose_pivot(self) -> int:
        """The entry that fills in least, within a few of the shortest columns; or -1."""
        pivot, least_fill, compared = -1, self.size * self.size + 1, 0
        for length in range(1, self.size + 1):
            before, ticket = -1, self._queue.by_size.first[length]
            while ticket >= 0 and compared < _COLUMNS_COMPARED and least_fill > 0:
                column = self._queue.holder[ticket]
                if self._queue.ticket[column] == ticket:
                    entry = self._best_in(column)
                    if entry >= 0:
                        compared += 1
                        fill = (length - 1) * (self._row_size[self.row_of[entry]] - 1)
                        if fill < least_fill:
                            pivot, least_fill = entry, fill
                    before = ticket
                else:
                    self._queue.by_size.remove(length, before, ticket)
                ticket = self._queue.by_size.following[ticket]
            if compared == min(_COLUMNS_COMPARED, self.size - self.pivots) or least_fill == 0:
                break
        return pivot

    @kernel
    def _best_in(self, column: int) -> int:
        """Of a column's large entries, the one with the shortest row; or -1."""
        least: float = _SMALLEST_PIVOT
        entry = self._columns.first[column]
        while entry >= 0:
            least = max(least, _STABLE * abs(self.value[entry]))
            entry = self._columns.following[entry]
        best, shortest, entry = -1, self.size + 1, self._columns.first[column]
        while entry >= 0:
            length = self._row_size[self.row_of[entry]]
            if length < shortest and abs(self.value[entry]) >= least:
                best, shortest = entry, length
            entry = self._columns.following[entry]
        return best

    @kernel
    def _pivot_on(self, pivot: int) -> bool:
        """Whether there was room."""
        row, column = self.row_of[pivot], self.column_of[pivot]
        self.row_rank[row] = self.column_rank[column] = self.pivots
        self.pivots += 1
        self._queue.ticket[column] = -1
        height, entry = 0, self._columns.first[column]
        while entry >= 0:
            self._row_size[self.row_of[entry]] -= 1
            if entry != pivot and abs(self.value[entry]) > _ZERO:
                self._below[height], height = entry, height + 1
            entry = self._columns.following[entry]
        most_new = (height + 1) * (self._row_size[row] + 1)
        if max(self.entries, self._queue.issued) + most_new > len(self.value):
            return False
        beside = self._rows.first[row]
        while beside >= 0:
            if self.column_rank[self.column_of[beside]] < 0:
                self._reduce(beside, self.value[beside] / self.value[pivot], height)
            beside = self._rows.following[beside]
        return True

    @kernel
    def _reduce(self, beside: int, factor: float, height: int) -> None:
        """Take the pivot's column, times `factor`, from that of an entry in the pivot's row."""
        column = self.column_of[beside]
        before, entry = -1, self._columns.first[column]
        while entry >= 0:
            if entry == beside:
                self._columns.remove(column, before, entry)
            else:
                self._entry_in_row[self.row_of[entry]] = before = entry
            entry = self._columns.following[entry]
        self._column_size[column] -= 1
        for i in range(height if abs(factor) > _ZERO else 0):
            source = self._below[i]
            entry = self._entry_in_row[self.row_of[source]]
            if entry < 0 or self.column_of[entry] != column:
                entry = self._new_entry(self.row_of[source], column, 0.0)
            self.value[entry] -= factor * self.value[source]
        self._queue.add(column, self._column_size[column])
