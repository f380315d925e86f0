"""The triangular factors of a basis, and the equations that they solve."""

import numpy as np

from formulations.lp.simplex.elimination import Elimination
from formulations.lp.simplex.sparse import Sparse
from formulations.lp.simplex.vectors import NOISE, Vector, add
from polytime import machine
from polytime.graph import FloatArray, IntArray
from polytime.native import (
    Floats,
    Ints,
    inline,
    kernel,
    lowest_bit,
    new_floats,
    new_ints,
    nogil,
    unused_bits,
)

_MOST_ENTRIES: int = 40_000_000


def factorise(columns: Sparse, basis: IntArray, halt: IntArray) -> tuple["Factors", IntArray]:
    """The factors, and the basis in their order. Slacks replace columns that depend on others.

    The last columns of the matrix are the slacks, one for each row. On a halt they replace all
    columns that have not had their turn.
    """
    size = len(basis)
    by_column, by_row = columns.square(basis)
    room: int = 4 * len(by_column.values) + 2 * size
    done = Elimination(size, room)
    while not done.run(by_column, by_row, halt):
        room *= 4
        if room > machine.scaled(_MOST_ENTRIES):
            raise MemoryError
        done = Elimination(size, room)
    rank, place, mended = np.asarray(done.row_rank), np.asarray(done.column_rank), basis.copy()
    if done.pivots < size:
        mended[place < 0] = len(columns.starts) - 1 - size + np.flatnonzero(rank < 0)
        return factorise(columns, mended, halt)
    mended[place] = basis
    return Factors(done), mended


@kernel
class Triangle:
    """A triangular matrix: its lines without the diagonal, and the inverses of that."""

    lines: Sparse
    inverses: Floats

    def __init__(self, lines: Sparse, inverses: Floats) -> None:
        self.lines, self.inverses = lines, inverses

    @kernel
    def solve_forwards(self, vector: Vector) -> None:
        """For lines whose entries come after the diagonal. Only marked places are visited."""
        for word in range((len(self.inverses) + 63) // 64):
            waiting = vector.marks[word]
            while waiting:
                bit = lowest_bit(waiting)
                _eliminate(self, self.lines, vector, 64 * word + bit)
                waiting = vector.marks[word] & -2 << bit

    @kernel
    def solve_backwards(self, vector: Vector) -> None:
        for word in range((len(self.inverses) + 63) // 64 - 1, -1, -1):
            waiting = vector.marks[word]
            while waiting:
                bit = 63 - unused_bits(waiting)
                _eliminate(self, self.lines, vector, 64 * word + bit)
                waiting = vector.marks[word] & ~(-1 << bit)


@inline
def _eliminate(triangle: Triangle, lines: Sparse, vector: Vector, at: int) -> None:
    vector.values[at] = factor = vector.values[at] * triangle.inverses[at]
    if abs(factor) > NOISE:
        for entry in range(lines.starts[at], lines.starts[at + 1]):
            add(vector, lines.indices[entry], -factor * lines.values[entry])
    else:
        vector.values[at] = 0.0
        vector.marks[at >> 6] ^= 1 << (at & 63)


@kernel
class Factors:
    """The basis is L U, with its rows and columns in the order of the pivots, which U holds."""

    l_columns: Triangle
    l_rows: Triangle
    u_columns: Triangle
    u_rows: Triangle
    entries: int
    rank: Ints  # of each row
    rows: Ints  # by rank

    def __init__(self, done: Elimination) -> None:
        size, count, values = done.size, done.entries, done.value
        self.rank, self.rows, self.entries = done.row_rank, new_ints(size, 0), count
        inverses, ones = new_floats(size, 0), new_floats(size, 1)
        rows, columns = new_ints(count, 0), new_ints(count, 0)
        below, above = 0, count  # L's entries gather at the front, and U's at the back
        kept = new_floats(count, 0)
        with nogil:
            for row in range(size):
                self.rows[self.rank[row]] = row
            for entry in range(count):
                row, column = self.rank[done.row_of[entry]], done.column_rank[done.column_of[entry]]
                if row == column:
                    inverses[row] = 1 / values[entry]
                elif abs(values[entry]) > NOISE:
                    at = below if row > column else above - 1
                    below, above = below + (row > column), above - (row < column)
                    rows[at], columns[at], kept[at] = row, column, values[entry]
            for at in range(below):
                kept[at] *= inverses[columns[at]]
        self.l_columns = Triangle(Sparse(size, columns[:below], rows[:below], kept[:below]), ones)
        self.l_rows = Triangle(Sparse(size, rows[:below], columns[:below], kept[:below]), ones)
        upper = Sparse(size, columns[above:], rows[above:], kept[above:])
        transposed = Sparse(size, rows[above:], columns[above:], kept[above:])
        self.u_columns, self.u_rows = Triangle(upper, inverses), Triangle(transposed, inverses)

    def solved(self, values: FloatArray) -> FloatArray:
        """Overwrite a full right-hand side with the solution."""
        vector = Vector(values)
        with nogil:
            self.l_columns.solve_forwards(vector)
            self.u_columns.solve_backwards(vector)
        return values

    def solved_transposed(self, values: FloatArray) -> FloatArray:
        vector = Vector(values)
        with nogil:
            self.u_rows.solve_forwards(vector)
            self.l_rows.solve_backwards(vector)
        return values
