"""Longest path by a DP over the block-cut tree, for weights of any sign, prizes and fixed ends.

This is the linear algorithm for trees, block graphs and cacti of Uehara and Uno ("On computing
longest paths in small graph classes"), recast: their double sweep fails on cacti and on negative
weights. Cliques, cycles and tiny blocks are solved here. Any other block is *hard*: it is bounded
by its closure, the clique on its vertices, until the engine `record`s something better.
"""

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.block_layout import Layout, Values
from polytime.decompose.block_shapes import HARD, INNER, SMALL, Block
from polytime.decompose.block_sweep import Sweep
from polytime.decompose.blocks import find_blocks, rooted_at_largest
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, UNBOUNDED, PathTask, clamp, only


class BlockDP:
    """The DP for an undirected task. Paths of one vertex are left to the incumbent.

    A pass over a component is `restart`, then `advance` to its end in any number of steps.
    """

    def __init__(self, task: PathTask, halt: IntArray) -> None:
        self.task, self._halt = task, halt
        graph = task.graph
        self.blocks = find_blocks(graph, task.source)
        if task.source is None:
            self.blocks = rooted_at_largest(graph, self.blocks)
        self.layout = Layout.of(graph, self.blocks, from_root=task.source is not None)
        sizes, shapes = self.blocks.sizes, self.layout.shapes
        room = Block(sizes.max(initial=0), sizes[shapes == SMALL].max(initial=0))
        self.found = self.upper = Values.of(self.layout, IMPOSSIBLE)
        self._finding = Sweep(self.layout, self.found, room, bounding=False)
        self._sweeps = [self._finding]
        if (shapes >= SMALL).any():
            self.upper = Values.of(self.layout, UNBOUNDED)
            self._sweeps.append(Sweep(self.layout, self.upper, room, bounding=True))
        self._position = 0
        self.restart(0, len(sizes))
        self.advance(len(sizes))

    @property
    def hard_blocks(self) -> IntArray:
        return np.flatnonzero(self.layout.shapes == HARD)

    def restart(self, first: int, stop: int) -> None:
        """Begin a pass over the blocks `first..stop-1`, which make up whole components."""
        vertices = self._vertices(first, stop)
        for values in (self.found, self.upper):
            values.down[vertices] = self.task.end_prize[vertices]
            values.second[vertices] = IMPOSSIBLE
            values.down_block[vertices] = values.second_block[vertices] = -1
            if self.task.source is not None:
                values.down[self.task.source] = IMPOSSIBLE  # that is the one-vertex path
        self._position = first

    def advance(self, stop: int) -> None:
        """Go on with the pass up to, but not including, block `stop`."""
        for sweep in self._sweeps:
            sweep.take_in(self._position, stop, self._halt)
        self._position = int(stop)

    def block_task(self, block: int, role: int) -> tuple[PathTask, int | None]:
        """The task of the block that the pass has reached, and its slack.

        Its prizes are those found so far. With the true ones it is worth at most the slack more.
        The slack is None while an end may be possible from which no way on is known.
        """
        vertices = self.blocks.vertices(block)
        prizes, limits = self.found.down[vertices], self.upper.down[vertices]
        if self.layout.roles[block] != 1 << INNER:
            prizes[0] = limits[0] = IMPOSSIBLE
        gaps = np.sort(limits - prizes)[-2 if role == INNER else -1 :]
        slack = int(gaps.sum()) if gaps[-1] < -LOWEST_VALUE else None
        graph = self.task.graph.induced(vertices)
        if role == INNER:
            return PathTask(graph, prizes, prizes, prizes), slack
        start = only(0, graph.n)
        start[0] = -graph.vertex_weights[0]
        return PathTask(graph, start, prizes, np.full(graph.n, IMPOSSIBLE)), slack

    def record_path(self, block: int, role: int, path: IntArray, value: int) -> None:
        """Keep an answer to a block's task."""
        base = self.blocks.starts[block]
        self.found.paths[role, base : base + len(path)] = self.blocks.vertices(block)[path]
        self.found.sizes[role, block], self.found.best[role, block] = len(path), value

    def record_bound(self, block: int, role: int, bound: int) -> None:
        self.upper.best[role, block] = bound

    def bound(self, first: int, stop: int) -> int:
        """The bound on the paths whose highest block is one of `first..stop-1`."""
        return clamp(int(self._candidates(self.upper, first, stop).max(initial=IMPOSSIBLE)))

    def best_path(self, first: int, stop: int) -> IntArray | None:
        """The best path found whose highest block is one of `first..stop-1`."""
        candidates = self._candidates(self.found, first, stop)
        if candidates.max(initial=IMPOSSIBLE) <= LOWEST_VALUE:
            return None
        role, offset = divmod(int(candidates.argmax()), stop - first)
        block = first + offset
        base = self.blocks.starts[block]
        if role == INNER:
            return self.extended(self.found.paths[INNER, base:][: self.found.sizes[INNER, block]])
        top = self.blocks.members[base]
        ahead, behind = self.found.down_block[top], self.found.second_block[top]
        return self._joined(behind if self.task.source is None else -1, ints([top]), ahead)

    def extended(self, path: IntArray) -> IntArray:
        """A path within one block, with the paths that its prizes stand for."""
        behind, ahead = self.found.down_block[path[[0, -1]]]
        return self._joined(behind if len(path) > 1 else -1, path, ahead)

    def _joined(self, behind: int, middle: IntArray, ahead: int) -> IntArray:
        before, after = self._finding.descend(behind), self._finding.descend(ahead)
        return np.concatenate([before[::-1], middle, after])

    def _candidates(self, values: Values, first: int, stop: int) -> IntArray:
        """[role, block]: the best path by arms from the block's top, and the best inner path."""
        tops = self.blocks.members[self.blocks.starts[first:stop]]
        at_top = values.down[tops] + self.task.graph.vertex_weights[tops]
        behind = values.second if self.task.source is None else self.task.start_prize
        return np.stack([at_top + behind[tops], values.best[INNER, first:stop]])

    def _vertices(self, first: int, stop: int) -> IntArray:
        return self.blocks.members[self.blocks.starts[first] : self.blocks.starts[stop]]


def solve(incumbent: Incumbent, method: str, certificate: Certificate) -> None:
    """Run the DP once. It is exact if no block is hard, as in trees, block graphs and cacti."""
    assert isinstance(incumbent.task, PathTask)
    dp = BlockDP(incumbent.task, incumbent.halt)
    count = len(dp.layout.shapes)
    path = dp.best_path(0, count)
    if path is not None:
        incumbent.offer(path, method)
    incumbent.prove(dp.bound(0, count), certificate)
