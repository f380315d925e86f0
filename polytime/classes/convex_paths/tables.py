"""The table that `monotone_paths` and `spare_intervals` describe, and how each of them fills it."""

import numpy as np

from polytime.graph import IntArray
from polytime.native import ConstInts, IntGrid, Ints, halted, kernel, new_ints, nogil

NO_PATH: int = -(1 << 40)  # as a size
EMPTY: int = -1  # as a rope


@kernel
class Ropes:
    """Paths that share their parts. They never change, whereas cells of a table are overwritten.

    A rope is EMPTY, one of the n vertices, or n plus the number of a knot, which ties three ropes.
    """

    n: int
    knots: IntGrid
    used: int

    def __init__(self, n: int, most_knots: int) -> None:
        self.n, self.knots = n, np.empty((most_knots, 3), np.int64)

    @kernel
    def room(self) -> int:
        return self.knots.shape[0] - self.used

    @kernel
    def tie(self, left: int, middle: int, right: int) -> int:
        knot = self.used
        self.knots[knot, 0], self.knots[knot, 1], self.knots[knot, 2] = left, middle, right
        self.used += 1
        return self.n + knot

    def unwind(self, rope: int) -> IntArray:
        """The vertices of a rope, in order."""
        path, pending = [], [rope]
        while pending:
            rope = pending.pop()
            if rope >= self.n:
                for part in range(2, -1, -1):
                    pending.append(self.knots[rope - self.n, part])
            elif rope != EMPTY:
                path.append(rope)
        return np.array(path, np.int64)


@kernel
class Table:
    """In each layer, the best path of a row that ends at the point y is at `offsets[row] + y`."""

    offsets: Ints
    size: IntGrid
    rope: IntGrid
    ropes: Ropes

    def __init__(self, layers: int, row_starts: ConstInts, widths: ConstInts, ropes: Ropes) -> None:
        """No cell has a path yet, but in layer 0 each has its own point as its rope."""
        self.offsets, self.ropes, cells = new_ints(len(widths), 0), ropes, 0
        for row in range(len(widths)):
            self.offsets[row] = cells - row_starts[row]
            cells += widths[row]
        self.size = np.full((layers, cells), NO_PATH, np.int64)
        self.rope = np.empty((layers, cells), np.int64)
        with nogil:
            for row in range(len(widths)):
                for y in range(row_starts[row], row_starts[row] + widths[row]):
                    self.rope[0, self.offsets[row] + y] = y


def fill_monotone(
    table: Table, first: ConstInts, last: ConstInts, lowest_row: ConstInts, halt: ConstInts
) -> bool:
    """Add the intervals in turn, unless halted or out of knots."""
    p = len(table.offsets) - 1
    is_filled: bool = True
    with nogil:
        for k in range(len(first)):
            low, high, lowest = first[k], last[k], lowest_row[k]
            # The rows p and 0 come first, then the others that are live and reach `low`.
            for turn in range(lowest - 2, max(low + 1, lowest)):
                if halted(halt) or table.ropes.room() < 2 * (high - low + 1):
                    is_filled = False
                    break
                row = p if turn == lowest - 2 else 0 if turn == lowest - 1 else turn
                _add_to_row(table, row, p + k, low, high)
            if not is_filled:
                break
    return is_filled


@kernel
def _add_to_row(table: Table, row: int, interval: int, low: int, high: int) -> None:
    """Let the paths of a row use the interval over the points `low` to `high`."""
    base, opens_with_interval = table.offsets[row], row == len(table.offsets) - 1
    for y in range(high, low - 1, -1):
        for tail in range(1, -1, -1):
            best, left, right = table.size[tail, base + y], EMPTY, EMPTY
            if tail and table.size[0, base + y] + 1 > best:
                best, left = table.size[0, base + y] + 1, table.rope[0, base + y]
            if not tail and opens_with_interval and best < 2:
                best, right = 2, y
            for x in range(low, y):
                rest = table.offsets[x + 1] + y
                linked = table.size[0, base + x] + 1 + table.size[tail, rest]
                if linked > best:
                    best, left, right = linked, table.rope[0, base + x], table.rope[tail, rest]
            if best > max(table.size[tail, base + y], 0):
                table.size[tail, base + y] = best
                table.rope[tail, base + y] = table.ropes.tie(left, interval, right)


def fill_with_spares(
    table: Table, first: ConstInts, last: ConstInts, lowest_row: ConstInts, halt: ConstInts
) -> bool:
    """Add the intervals in turn, unless halted or out of knots. Paths hold points only."""
    is_filled: bool = True
    with nogil:
        for k in range(len(first)):
            is_filled = _add_interval(table, first[k], last[k], lowest_row[k], halt)
            if not is_filled:
                break
    return is_filled


@kernel
def _add_interval(table: Table, low: int, high: int, lowest: int, halt: ConstInts) -> bool:
    for y in range(high, low - 1, -1):
        for x in range(y, low - 1, -1):
            if halted(halt) or not _link(table, x, y, low, lowest):
                return False
    return True


@kernel
def _link(table: Table, x: int, y: int, low: int, lowest: int) -> bool:
    """Use the interval as a spare at y where x == y, and otherwise as the link that leaves x."""
    p, layers = len(table.offsets) // 2, table.size.shape[0]
    for left_spares in range(layers - 1, -1, -1):
        for added in range(layers - left_spares):
            if x == y:
                gain, right = 0 if added == 1 else NO_PATH, EMPTY
            else:
                rest = table.offsets[x + 1] + y
                gain, right = table.size[added, rest], table.rope[added, rest]
            spares, row = left_spares + added, lowest
            relieved = 2 * p if left_spares or x == y else p + x
            while gain >= 0 and row <= 2 * p:
                source = table.offsets[row] + x
                target = table.offsets[relieved if row >= p + low else row] + y
                size = table.size[left_spares, source] + gain
                if size > max(table.size[spares, target], 0):
                    if not table.ropes.room():
                        return False
                    left = table.rope[left_spares, source]
                    table.size[spares, target] = size
                    table.rope[spares, target] = table.ropes.tie(left, EMPTY, right)
                row = p + lowest if row == low else 2 * p if row == p + x else row + 1
    return True
