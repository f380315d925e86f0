"""The steps of the programme that `table` describes, and the way back from its best cell."""

import numpy as np

from polytime.graph import IntArray
from polytime.native import ConstInts, Int32s, IntGrid, Ints, halted, kernel, new_ints, nogil
from polytime.recognition.ordered import Ordered

NO_PATH: int = 0  # in a cell, as gains are positive
NO_HEAD: int = -(1 << 60)  # no path in a row's shape
NO_TAIL: int = -(1 << 62)  # with anything added, still below NO_HEAD
NOBODY: int = -1
PADDING: int = 3  # how far the unrolled loop can overshoot


def run_steps(
    ordered: Ordered, gains: ConstInts, row_counts: ConstInts, halt: ConstInts
) -> IntArray | None:
    """The places of a heaviest path; None if halted. Step i updates `row_counts[i]` rows."""
    log = _Log(ordered, row_counts)
    steps = _Steps(ordered, gains)
    n = len(gains)
    i = n - 1
    with nogil:
        while i >= 0 and steps.join(i, log, halt):
            i -= 1
    if i >= 0:
        return None
    return log.trace(int(np.asarray(steps.cells)[steps.bases[n] :].argmax()))


@kernel
class _Log:
    """Why each cell changed: the vertex before i on the path that step i put there, or NOBODY.

    For each row that step i updates, there is a choice for each later neighbour of i, then one
    for i itself.
    """

    indptr: ConstInts
    heads: ConstInts
    later: ConstInts
    rows: Ints  # those that each step updates
    row_starts: Ints
    choices: Int32s  # the largest array by far, so it is kept narrow
    choice_starts: Ints

    def __init__(self, ordered: Ordered, row_counts: ConstInts) -> None:
        n = len(row_counts)
        self.indptr, self.heads, self.later = ordered.indptr, ordered.heads, ordered.later
        self.row_starts, self.choice_starts = new_ints(n + 1, 0), new_ints(n + 1, 0)
        for i in range(n):
            self.row_starts[i + 1] = self.row_starts[i] + row_counts[i]
            self.choice_starts[i + 1] = self.choice_starts[i] + row_counts[i] * self.width(i)
        self.rows = np.empty(self.row_starts[n], np.int64)
        self.choices = np.empty(self.choice_starts[n], np.int32)

    @kernel
    def width(self, i: int) -> int:
        return self.indptr[i + 1] - self.later[i] + 1

    @kernel
    def open_row(self, i: int, k: int, r: int) -> int:
        """Note that the k-th row of step i is r, and return where its choices go."""
        self.rows[self.row_starts[i] + k] = r
        return self.choice_starts[i] + k * self.width(i)

    @kernel
    def find(self, i: int, r: int, y: int) -> int:
        """Where step i put its choice for the cell (r, y), or -1 if it left the row alone."""
        for row in range(self.row_starts[i], self.row_starts[i + 1]):
            if self.rows[row] == r:
                column = 0
                while column < self.width(i) - 1 and self.heads[self.later[i] + column] != y:
                    column += 1
                return self.choice_starts[i] + (row - self.row_starts[i]) * self.width(i) + column
        return -1

    def trace(self, end: int) -> IntArray:
        """The path in the cell (n, end), backwards."""
        n = len(self.later)
        path = new_ints(n, 0)
        # Pieces still to write: a vertex i, then the cell (row, y) as it was before i joined.
        joined, rows, ends = new_ints(n, NOBODY), new_ints(n, n), new_ints(n, end)
        pieces, length = 1, 0
        with nogil:
            while pieces:
                pieces -= 1
                after, r, y = joined[pieces], rows[pieces], ends[pieces]
                if after != NOBODY:
                    path[length] = after
                    length += 1
                # Only y and its earlier neighbours can have written to the cell, the least last.
                for arc in range(self.indptr[y], self.later[y] + 1):
                    i = self.heads[arc] if arc < self.later[y] else y
                    at = self.find(i, r, y) if i > after else -1
                    if at < 0:
                        continue
                    if self.choices[at] != NOBODY:
                        joined[pieces], rows[pieces], ends[pieces] = i, r, self.choices[at]
                        pieces += 1
                        r = self.choices[at]
                    elif i == y:
                        path[length] = y
                        length += 1
        return np.asarray(path)[:length]


@kernel
class _Joiner:
    """What the vertex that is joining does to a row. Its later neighbours are numbered from 0.

    That depends only on the row's shape: its cells at those neighbours, less a common level.
    In dense graphs a row often has the shape of the one before, so the last outcome is kept.
    """

    vertex: int
    gain: int
    near: Ints
    tails: IntGrid  # the cells (x, y)
    tail_counts: Ints  # up to the last of those in each row that holds a path
    shape: Ints
    size: int  # of the shape, or -1 if there is none yet
    # The outcome: the new cells, less the level, and their choices. The vertex's own comes last.
    best: Ints
    before: Ints

    def __init__(self, widest: int) -> None:
        self.near, self.shape = new_ints(widest, 0), new_ints(widest, 0)
        self.tails = np.empty((widest, widest + PADDING), np.int64)
        self.tail_counts = new_ints(widest, 0)
        self.best, self.before = new_ints(widest + PADDING, 0), new_ints(widest + PADDING, 0)

    @kernel
    def work_out(self) -> None:
        size = self.size
        for ky in range(size):
            self.best[ky], self.before[ky] = self.shape[ky], NOBODY
        # The vertex stays alone only in a row without paths, whose level is 0.
        longest, last = NO_HEAD, NOBODY
        for kx in range(size):
            if self.shape[kx] == NO_HEAD:
                continue
            x, through = self.near[kx], self.shape[kx] + self.gain
            if through > longest:
                longest, last = through, x
            for ky in range(0, self.tail_counts[kx], 4):  # the hottest loop, so it is unrolled
                self.offer(ky, through + self.tails[kx, ky], x)
                self.offer(ky + 1, through + self.tails[kx, ky + 1], x)
                self.offer(ky + 2, through + self.tails[kx, ky + 2], x)
                self.offer(ky + 3, through + self.tails[kx, ky + 3], x)
        self.best[size], self.before[size] = self.gain if last == NOBODY else longest, last

    @kernel
    def offer(self, ky: int, value: int, x: int) -> None:
        if value > self.best[ky]:
            self.best[ky], self.before[ky] = value, x


@kernel
class _Steps:
    indptr: ConstInts
    heads: ConstInts
    later: ConstInts
    first: ConstInts  # row r is live until this vertex has joined
    gains: ConstInts
    cells: Ints  # (r, y) is cells[bases[r] + y], for y between first[r] and r
    bases: Ints
    live: Ints
    live_count: int
    neighbour_of: Ints
    joiner: _Joiner

    def __init__(self, ordered: Ordered, gains: ConstInts) -> None:
        n = len(gains)
        self.indptr, self.heads, self.later = ordered.indptr, ordered.heads, ordered.later
        self.first, self.gains = np.append(ordered.first, -1), gains
        self.bases, size = new_ints(n + 1, 0), 0
        for r in range(n + 1):
            self.bases[r] = size - self.first[r] - 1
            size += r - min(self.first[r] + 1, r)
        self.cells = new_ints(size, NO_PATH)
        self.live, self.neighbour_of = new_ints(n + 1, 0), new_ints(n + 1, NOBODY)
        self.joiner = _Joiner(ordered.later_degrees.max())

    @kernel
    def join(self, i: int, log: _Log, halt: ConstInts) -> bool:
        """Update the live rows that are not adjacent to i, unless halted."""
        inside = self.gather_tails(i, self.joiner)
        self.live[self.live_count] = i + 1
        listed, kept, updated = self.live_count + 1, 0, 0
        for k in range(listed):
            r = self.live[k]
            if self.first[r] >= i:
                continue
            self.live[kept] = r
            kept += 1
            if self.neighbour_of[r] == i:
                continue
            if halted(halt):
                return False
            while inside and self.joiner.near[inside - 1] > r:
                inside -= 1
            self.update_row(r, inside, self.joiner, log, log.open_row(i, updated, r))
            updated += 1
        self.live_count = kept
        return True

    @kernel
    def gather_tails(self, i: int, joiner: _Joiner) -> int:
        """Copy what can follow x and i, for each later neighbour x of i, and count those.

        Such a path goes on in row x. All of that row is adjacent to i, as there is no umbrella,
        and this step leaves it alone.
        """
        degree = self.indptr[i + 1] - self.later[i]
        joiner.vertex, joiner.gain, joiner.size = i, self.gains[i], -1
        for kx in range(degree):
            x = self.heads[self.later[i] + kx]
            joiner.near[kx], self.neighbour_of[x] = x, i
            base, count = self.bases[x], 0
            for ky in range(kx):
                tail = self.cells[base + joiner.near[ky]]
                joiner.tails[kx, ky] = NO_TAIL if tail == NO_PATH else tail
                count = count if tail == NO_PATH else ky + 1
            for ky in range(kx, kx + PADDING):
                joiner.tails[kx, ky] = NO_TAIL
            joiner.tail_counts[kx] = count
        return degree

    @kernel
    def update_row(self, r: int, inside: int, joiner: _Joiner, log: _Log, at: int) -> None:
        """Let the paths of row r, which has `inside` of the joiner's neighbours, take it in."""
        base, level, i = self.bases[r], NO_PATH, joiner.vertex
        for ky in range(inside):
            level = self.cells[base + joiner.near[ky]]
            if level != NO_PATH:
                break
        changes = joiner.size ^ inside
        for ky in range(inside):
            cell = self.cells[base + joiner.near[ky]]
            relative = NO_HEAD if cell == NO_PATH else cell - level
            changes |= joiner.shape[ky] ^ relative
            joiner.shape[ky] = relative
        if changes:
            joiner.size = inside
            joiner.work_out()
        for ky in range(inside):
            self.cells[base + joiner.near[ky]] = max(joiner.best[ky] + level, NO_PATH)
            log.choices[at + ky] = joiner.before[ky]
        self.cells[base + i] = joiner.best[inside] + level
        log.choices[at + log.width(i) - 1] = joiner.before[inside]
