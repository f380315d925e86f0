"""The best path of at least one edge in a single block, for the shapes that need no search."""

from polytime.decompose.subsets import SubsetTable
from polytime.limits import IMPOSSIBLE
from polytime.native import Ints, kernel, new_ints

# The shapes of a block.
CLIQUE: int = 0  # its edges all weigh the same
CYCLE: int = 1
SMALL: int = 2
HARD: int = 3

# The roles of a block. Either may end at a vertex and go on below it, which earns a prize.
ARM: int = 0  # the best path down from its top, without the top's weight
INNER: int = 1  # the best path with an edge in the block and none above it


@kernel
class Block:
    """Room for one block at a time, on the vertices 0..size-1, with 0 its top.

    The prizes `start` and `end` are equal, or allow a start at 0 alone.
    """

    shape: int
    size: int
    weight: Ints
    start: Ints
    end: Ints
    entry: Ints  # the weight of the edge into each vertex of a cycle, else of its heaviest edge
    table: SubsetTable  # holds the edges of a small block
    path: Ints  # the first `length` are the path that was last found
    length: int

    def __init__(self, largest: int, largest_small: int) -> None:
        self.weight, self.entry = new_ints(largest, 0), new_ints(largest, 0)
        self.start, self.end = new_ints(largest, 0), new_ints(largest, 0)
        self.path, self.table = new_ints(largest, 0), SubsetTable(largest_small)

    @kernel
    def clear(self, shape: int, size: int) -> None:
        self.shape, self.size = shape, size
        for v in range(size):
            self.entry[v] = IMPOSSIBLE
        if shape == SMALL:
            self.table.clear(size)

    @kernel
    def add_edge(self, u: int, v: int, weight: int) -> None:
        """Give each edge from every end u but the top, once the vertices have their weights."""
        if self.shape == SMALL:
            self.table.add_arc(u, v, weight + self.weight[v])
            self.table.add_arc(v, u, weight + self.weight[u])
        elif self.shape != CYCLE:
            self.entry[u], self.entry[v] = max(self.entry[u], weight), max(self.entry[v], weight)
        elif v == u - 1:
            self.entry[u] = weight
        elif v == 0:
            self.entry[0] = weight

    @kernel
    def solve(self) -> int:
        """Find the best path and return its value. For a hard block, those of its closure."""
        if self.shape == CYCLE:
            return self.best_in_cycle()
        if self.shape == SMALL:
            return self.best_in_table()
        return self.best_in_clique()

    @kernel
    def append(self, v: int) -> None:
        self.path[self.length] = v
        self.length += 1

    @kernel
    def best_in_clique(self) -> int:
        """The block made complete, with every edge into v weighing `entry[v]`: an upper bound."""
        best, first, last = 2 * IMPOSSIBLE, 0, 1
        starter, starter_value, ender, ender_value = 0, IMPOSSIBLE, 0, IMPOSSIBLE
        total = 0
        for v in range(self.size):
            gain = self.weight[v] + self.entry[v]
            total += max(0, gain)
            as_start = self.start[v] + min(0, gain) - self.entry[v]
            as_end = self.end[v] + min(0, gain)
            if v and starter_value + as_end > best:
                best, first, last = starter_value + as_end, starter, v
            if v and as_start + ender_value > best:
                best, first, last = as_start + ender_value, v, ender
            if as_start > starter_value:
                starter, starter_value = v, as_start
            if as_end > ender_value:
                ender, ender_value = v, as_end
        self.path[0], self.length = first, 1
        for v in range(self.size):
            if v != first and v != last and self.weight[v] + self.entry[v] > 0:
                self.append(v)
        self.append(last)
        return total + best

    @kernel
    def best_in_cycle(self) -> int:
        """The cycle 0, 1, ..., size-1. A path goes ahead to a later vertex, or back round to it."""
        total = 0
        for v in range(self.size):
            total += self.weight[v] + self.entry[v]
        best, first, last, stride = 2 * IMPOSSIBLE, 0, 1, 1
        ahead, ahead_value = 0, self.start[0]
        back, back_value = 0, self.start[0] + self.weight[0]
        upto = self.weight[0]  # the weight of the path 0..v
        for v in range(1, self.size):
            start, end = self.start[v], self.end[v]
            before = upto + self.entry[v]
            upto = before + self.weight[v]
            if ahead_value + upto + end > best:
                best, first, last, stride = ahead_value + upto + end, ahead, v, 1
            if back_value + total - before + end > best:
                best = back_value + total - before + end
                first, last, stride = back, v, self.size - 1
            if start - before > ahead_value:
                ahead, ahead_value = v, start - before
            if start + upto > back_value:
                back, back_value = v, start + upto
        self.path[0], self.length = first, 1
        while first != last:
            first = (first + stride) % self.size
            self.append(first)
        return best

    @kernel
    def best_in_table(self) -> int:
        for v in range(self.size):
            self.table.start[v], self.table.end[v] = self.start[v] + self.weight[v], self.end[v]
        best = self.table.solve()
        self.length = 0
        for i in range(self.table.length):
            self.append(self.table.path[i])
        return best
