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
class Factors:
    """The basis is L D U, with its rows and columns in the order of the pivots.

    The pivots are the diagonal of L and of U, and D holds their inverses. `straight` has the
    columns of L and then those of U, without the diagonal; `transposed` is the same for the
    transposed basis.
    """

    straight: Sparse
    transposed: Sparse
    inverses: Floats
    rank: Ints  # of each row
    rows: Ints  # by rank

    def __init__(self, done: Elimination) -> None:
        size, count = done.size, done.entries
        self.rank, self.rows, self.inverses = done.row_rank, new_ints(size, 0), new_floats(size, 0)
        rows, columns = new_ints(count, 0), new_ints(count, 0)
        straight, transposed = new_ints(count, -1), new_ints(count, -1)  # each entry's line
        with nogil:
            for row in range(size):
                self.rows[self.rank[row]] = row
            for entry in range(count):
                rows[entry] = row = done.row_rank[done.row_of[entry]]
                columns[entry] = column = done.column_rank[done.column_of[entry]]
                if row == column:
                    self.inverses[row] = 1 / done.value[entry]
                elif abs(done.value[entry]) > NOISE:
                    straight[entry] = column + size * (row < column)
                    transposed[entry] = row + size * (column < row)
        self.straight = Sparse(2 * size, straight, rows, done.value)
        self.transposed = Sparse(2 * size, transposed, columns, done.value)

    def solved(self, triangles: Sparse, values: FloatArray) -> FloatArray:
        """Overwrite a full right-hand side with the solution."""
        vector = Vector(values)
        with nogil:
            self.substitute(triangles, vector)
        return values

    @kernel
    def substitute(self, triangles: Sparse, vector: Vector) -> None:
        """Replace the right-hand side by the solution, for `straight` or `transposed` factors.

        Only the marked entries are visited.
        """
        for word in range(len(vector.marks)):
            waiting = vector.marks[word]
            while waiting:
                bit = lowest_bit(waiting)
                at = 64 * word + bit
                if abs(vector.values[at]) > NOISE:
                    factor = vector.values[at] * self.inverses[at]
                    for entry in range(triangles.starts[at], triangles.starts[at + 1]):
                        add(vector, triangles.indices[entry], -factor * triangles.values[entry])
                waiting = vector.marks[word] & -2 << bit
        for word in range(len(vector.marks) - 1, -1, -1):
            waiting = vector.marks[word]
            while waiting:
                bit = 63 - unused_bits(waiting)
                at = 64 * word + bit
                if abs(vector.values[at]) > NOISE:
                    vector.values[at] = factor = vector.values[at] * self.inverses[at]
                    line = len(self.inverses) + at
                    for entry in range(triangles.starts[line], triangles.starts[line + 1]):
                        add(vector, triangles.indices[entry], -factor * triangles.values[entry])
                else:
                    vector.values[at] = 0.0
                    vector.marks[word] ^= 1 << bit
                waiting = vector.marks[word] & ~(-1 << bit)
