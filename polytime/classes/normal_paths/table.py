"""Algorithm 4 of Mertzios and Corneil: a heaviest normal path, for positive vertex weights.

Vertices join from the last to the first. Once i has joined, the cell (r, y) holds the heaviest
normal path that ends at y and uses only vertices in [i, r) that are not adjacent to r. Row n
stands for a vertex with no neighbours, and so holds the answer.

The paper keeps a table for every i and takes O(n^4). Here one table is updated in place, and row
r is live only until the first neighbour of r has joined, as nothing reads it after that. Step i
costs (live rows) * (later neighbours of i)^2, which is near-linear in all on sparse graphs.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from polytime.compiled import halted, kernel
from polytime.graph import IntArray
from polytime.recognition.ordered import Ordered
from polytime.task import IMPOSSIBLE

Choices = NDArray[np.int32]  # the largest array by far, so it is kept narrow


@dataclass(frozen=True, eq=False)
class Table:
    """The programme for an umbrella-free LDFS order, and its cost, which is known beforehand."""

    ordered: Ordered

    @cached_property
    def _row_counts(self) -> IntArray:
        """How many rows each step updates: row n, and the live ones not adjacent to it."""
        n = self.ordered.n
        live = np.cumsum(np.bincount(self.ordered.first, minlength=n)) - np.arange(1, n + 1)
        return live - self.ordered.later_degrees + 1

    @cached_property
    def _row_lengths(self) -> IntArray:
        return np.append(np.arange(self.ordered.n) - self.ordered.first, self.ordered.n)

    @cached_property
    def work(self) -> float:
        """Roughly the number of inner steps."""
        degrees = self.ordered.later_degrees + 2.0
        return float((self._row_counts * degrees * degrees).sum() / 2)

    @cached_property
    def bytes(self) -> float:
        degrees = self.ordered.later_degrees
        choices = (self._row_counts * (degrees + 1.0)).sum()
        cells = self._row_lengths.sum() + self._row_counts.sum() + degrees.max(initial=0) ** 2
        return float(4 * choices + 8 * cells)

    def heaviest_path(self, gains: IntArray, halt: IntArray) -> IntArray | None:
        """The places of a path with the largest sum of `gains`; None if halted."""
        ordered, n = self.ordered, self.ordered.n
        graph = ordered.indptr, ordered.heads, ordered.later
        degrees = ordered.later_degrees
        first = np.append(ordered.first, -1)
        row_starts, choice_starts, cell_starts = (
            np.append(0, np.cumsum(sizes))
            for sizes in (self._row_counts, self._row_counts * (degrees + 1), self._row_lengths)
        )
        cells = np.zeros(cell_starts[-1], dtype=np.int64)  # 0: no path
        bases = cell_starts[:-1] - first - 1  # (r, y) is cells[bases[r] + y]
        rows = np.empty(row_starts[-1], dtype=np.int64)
        choices = np.empty(choice_starts[-1], dtype=np.int32)
        tails = np.empty((degrees.max(), degrees.max()), dtype=np.int64)
        log = rows, row_starts, choices, choice_starts
        if not _fill(*graph, first, gains, cells, bases, tails, *log, halt):
            return None
        return _trace(*graph, *log, int(cells[bases[n] :].argmax()))


@kernel
def _fill(
    indptr: IntArray,
    heads: IntArray,
    later: IntArray,
    first: IntArray,
    gains: IntArray,
    cells: IntArray,
    bases: IntArray,
    tails: IntArray,
    rows: IntArray,
    row_starts: IntArray,
    choices: Choices,
    choice_starts: IntArray,
    halt: IntArray,
) -> bool:
    """Run all steps, and say whether they were finished.

    For each row that step i updates, the log has a choice for each later neighbour y of i, then
    one for i itself: the vertex before i on the new path to there, or -1 if there is none.
    """
    n = len(gains)
    live, neighbour_of = np.empty(n + 1, np.int64), np.full(n + 1, -1, np.int64)
    best, before, tail_counts = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    live_count = 0
    for i in range(n - 1, -1, -1):
        near = heads[later[i] : indptr[i + 1]]
        degree = len(near)
        # After x and i, a path goes on in row x. All of that row is adjacent to i, as there
        # is no umbrella, and this step leaves it alone.
        for kx in range(degree):
            x = near[kx]
            neighbour_of[x], tail_counts[kx] = i, 0
            for ky in range(kx):
                tails[kx, ky] = IMPOSSIBLE
                if cells[bases[x] + near[ky]]:
                    tails[kx, ky], tail_counts[kx] = cells[bases[x] + near[ky]], ky + 1
        live[live_count] = i + 1
        listed, live_count = live_count + 1, 0
        row_at, choice_at, inside = row_starts[i], choice_starts[i], degree
        for k in range(listed):
            r = live[k]
            if first[r] < i:
                live[live_count] = r
                live_count += 1
            if first[r] >= i or neighbour_of[r] == i:
                continue
            if halted(halt):
                return False
            while inside and near[inside - 1] > r:
                inside -= 1
            for ky in range(inside):
                best[ky], before[ky] = cells[bases[r] + near[ky]], -1
            to_i, before_i = gains[i], -1
            for kx in range(inside):  # ascending, so that best[kx] is still the old value
                if best[kx] == 0:
                    continue
                x, through = near[kx], best[kx] + gains[i]
                if through > to_i:
                    to_i, before_i = through, x
                for ky in range(tail_counts[kx]):  # no branch, so that it is vectorised
                    value, old, old_before = through + tails[kx, ky], best[ky], before[ky]
                    best[ky] = value if value > old else old
                    before[ky] = x if value > old else old_before
            for ky in range(inside):
                cells[bases[r] + near[ky]], choices[choice_at + ky] = best[ky], before[ky]
            cells[bases[r] + i], choices[choice_at + degree] = to_i, before_i
            rows[row_at] = r
            row_at += 1
            choice_at += degree + 1
    return True


@kernel
def _trace(
    indptr: IntArray,
    heads: IntArray,
    later: IntArray,
    rows: IntArray,
    row_starts: IntArray,
    choices: Choices,
    choice_starts: IntArray,
    end: int,
) -> IntArray:
    """The path in the cell (n, end), backwards."""
    n = len(later)
    path = np.empty(n, np.int64)
    # Pieces still to write: a vertex i, then the cell (row, y) as it was before i joined.
    joined, piece_rows, piece_ends = (
        np.empty(n, np.int64),
        np.empty(n, np.int64),
        np.empty(n, np.int64),
    )
    joined[0], piece_rows[0], piece_ends[0] = -1, n, end
    pieces, length = 1, 0
    while pieces:
        pieces -= 1
        after, r, y = joined[pieces], piece_rows[pieces], piece_ends[pieces]
        if after >= 0:
            path[length] = after
            length += 1
        # Only y and its earlier neighbours can have written to the cell; the least did so last.
        for arc in range(indptr[y], later[y] + 1):
            i = heads[arc] if arc < later[y] else y
            if i <= after:
                continue
            row = row_starts[i]
            while row < row_starts[i + 1] and rows[row] != r:
                row += 1
            if row == row_starts[i + 1]:
                continue
            degree, column = indptr[i + 1] - later[i], 0
            while column < degree and heads[later[i] + column] != y:
                column += 1
            x = choices[choice_starts[i] + (row - row_starts[i]) * (degree + 1) + column]
            if x >= 0:
                joined[pieces], piece_rows[pieces], piece_ends[pieces] = i, r, x
                pieces += 1
                r = x
            elif i == y:
                path[length] = y
                length += 1
    return path[:length]
