"""One bottom-up pass of the block-cut DP."""

import numpy as np

from polytime.decompose.block_layout import Layout, Values
from polytime.decompose.block_shapes import ARM, HARD, INNER, SMALL, Block
from polytime.graph import IntArray
from polytime.limits import IMPOSSIBLE, LOWEST_VALUE
from polytime.native import ConstInts, IntGrid, Ints, halted, kernel, new_ints, nogil


@kernel
class Sweep:
    """Brings one set of `Values` up to date.

    A hard block keeps its values. If the sweep is `bounding`, its closure may lower them.
    """

    bounding: bool
    loaded: Block

    # The graph, its `Blocks` and their `Layout`.
    indptr: ConstInts
    heads: ConstInts
    weights: ConstInts
    vertex_weights: ConstInts
    starts: ConstInts
    members: ConstInts
    home: ConstInts
    rank: ConstInts
    shapes: Ints
    roles: ConstInts

    # The `Values`.
    down: Ints
    down_block: Ints
    second: Ints
    second_block: Ints
    best: IntGrid
    paths: IntGrid
    sizes: IntGrid
    prizes: Ints

    def __init__(self, layout: Layout, values: Values, room: Block, bounding: bool) -> None:
        graph, blocks = layout.graph, layout.blocks
        self.bounding, self.loaded = bounding, room
        self.indptr, self.heads = graph.indptr, graph.heads
        self.weights, self.vertex_weights = graph.weights, graph.vertex_weights
        self.starts, self.members, self.home = blocks.starts, blocks.members, blocks.home
        self.rank, self.shapes, self.roles = layout.rank, layout.shapes, layout.roles
        self.down, self.down_block = values.down, values.down_block
        self.second, self.second_block = values.second, values.second_block
        self.best, self.paths, self.sizes = values.best, values.paths, values.sizes
        self.prizes = values.prizes

    def take_in(self, first: int, stop: int, halt: ConstInts) -> None:
        """Go through the blocks `first..stop-1`. Once halted, small blocks turn hard."""
        with nogil:
            for block in range(first, stop):
                if self.renew_prizes(block):
                    if self.shapes[block] == SMALL and halted(halt):
                        self.shapes[block] = HARD
                    if self.bounding or self.shapes[block] != HARD:
                        self.load(block)
                        self.solve(block, ARM)
                        self.solve(block, INNER)
                self.hand_up(block)

    def descend(self, block: int) -> IntArray:
        """The vertices of a block's arm and of the arms that it goes on by, without its top."""
        path, size = new_ints(len(self.down), 0), 0
        with nogil:
            while block >= 0:
                for i in range(1, self.sizes[ARM, block]):
                    path[size] = self.paths[ARM, self.starts[block] + i]
                    size += 1
                block = self.down_block[path[size - 1]]
        return np.asarray(path)[:size]

    @kernel
    def renew_prizes(self, block: int) -> bool:
        """Note what a path earns below each vertex of the block. Says whether that has changed."""
        changed = False
        for slot in range(self.starts[block], self.starts[block + 1]):
            # Paths that leave by the top are arms, but for the root block, which has none.
            may_leave = slot > self.starts[block] or self.roles[block] == 1 << INNER
            prize = self.down[self.members[slot]] if may_leave else IMPOSSIBLE
            if prize != self.prizes[slot]:
                self.prizes[slot], changed = prize, True
        return changed

    @kernel
    def load(self, block: int) -> None:
        base, size = self.starts[block], self.starts[block + 1] - self.starts[block]
        self.loaded.clear(self.shapes[block], size)
        for i in range(size):
            self.loaded.weight[i] = self.vertex_weights[self.members[base + i]]
            self.loaded.end[i] = self.prizes[base + i]
        # The top's own arcs are not scanned: it may lie in any number of blocks.
        top = self.members[base]
        for i in range(1, size):
            u = self.members[base + i]
            for arc in range(self.indptr[u], self.indptr[u + 1]):
                v = self.heads[arc]
                if v == top:
                    self.loaded.add_edge(i, 0, self.weights[arc])
                elif self.home[v] == block:
                    self.loaded.add_edge(i, self.rank[v], self.weights[arc])

    @kernel
    def solve(self, block: int, role: int) -> None:
        """Find the loaded block's best path in this role, if the role matters."""
        if not self.roles[block] >> role & 1:
            return
        for i in range(self.loaded.size):
            self.loaded.start[i] = self.loaded.end[i] if role == INNER else IMPOSSIBLE
        if role == ARM:
            self.loaded.start[0] = -self.loaded.weight[0]
        value = self.loaded.solve()
        if self.loaded.shape == HARD:
            value = min(value, self.best[role, block])
        self.best[role, block] = value if value > LOWEST_VALUE else IMPOSSIBLE
        self.sizes[role, block] = self.loaded.length if value > LOWEST_VALUE else 0
        base = self.starts[block]
        for i in range(self.loaded.length):
            self.paths[role, base + i] = self.members[base + self.loaded.path[i]]

    @kernel
    def hand_up(self, block: int) -> None:
        """Offer the block's arm to its top."""
        top, arm = self.members[self.starts[block]], self.best[ARM, block]
        if arm > self.down[top]:
            self.second[top], self.second_block[top] = self.down[top], self.down_block[top]
            self.down[top], self.down_block[top] = arm, block
        elif arm > self.second[top]:
            self.second[top], self.second_block[top] = arm, block
