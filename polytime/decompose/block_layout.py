"""The arrays of the block-cut DP: what it is given, and what it works out."""

from typing import NamedTuple

import numpy as np

from polytime.decompose.block_shapes import ARM, CLIQUE, CYCLE, HARD, INNER, SMALL
from polytime.decompose.blocks import Blocks
from polytime.decompose.subsets import TINY
from polytime.graph import Graph, IntArray
from polytime.task import IMPOSSIBLE, UNBOUNDED


class Layout(NamedTuple):
    """The graph and its blocks, with the shape and the roles of each."""

    graph: Graph
    blocks: Blocks
    rank: IntArray  # each vertex's position in its home block
    shapes: IntArray
    roles: IntArray  # for each block, the bit set of the roles that matter

    @classmethod
    def of(cls, graph: Graph, blocks: Blocks, from_root: bool) -> "Layout":
        sizes = blocks.sizes
        ranks = np.arange(len(blocks.members)) - np.repeat(blocks.starts[:-1], sizes)
        rank = np.zeros(graph.n, dtype=np.int64)
        rank[blocks.members[ranks > 0]] = ranks[ranks > 0]
        roles = np.full(len(sizes), 1 << ARM, dtype=np.int64)
        if not from_root:
            roles |= 1 << INNER
            roles[blocks.component_starts[1:] - 1] = 1 << INNER
        return cls(graph, blocks, rank, _shapes(graph, blocks), roles)


class Values(NamedTuple):
    """The state of the DP. It is kept twice: for the paths found, and for the bounds."""

    down: IntArray  # the best way to go on from each vertex: by an arm, or by ending
    down_block: IntArray  # the block of that arm; -1 for ending at the vertex
    second: IntArray  # the same for the second best way
    second_block: IntArray
    best: IntArray  # [role, block]
    paths: IntArray  # [role, starts[block] + i]: the part of that path within its block
    sizes: IntArray  # [role, block]
    prizes: IntArray  # [starts[block] + i]: those for which the block was last solved

    @classmethod
    def of(cls, layout: Layout, unknown: int) -> "Values":
        n, blocks, slots = layout.graph.n, len(layout.shapes), len(layout.blocks.members)
        return cls(
            np.full(n, IMPOSSIBLE, dtype=np.int64),
            np.full(n, -1, dtype=np.int64),
            np.full(n, IMPOSSIBLE, dtype=np.int64),
            np.full(n, -1, dtype=np.int64),
            np.where(layout.roles >> np.array([[ARM], [INNER]]) & 1, unknown, IMPOSSIBLE),
            np.empty((2, slots), dtype=np.int64),
            np.zeros((2, blocks), dtype=np.int64),
            np.full(slots, UNBOUNDED, dtype=np.int64),
        )


def _shapes(graph: Graph, blocks: Blocks) -> IntArray:
    sizes, edges = blocks.sizes, blocks.edge_counts
    complete = edges == sizes * (sizes - 1) // 2
    if len(sizes) and graph.weights.min() != graph.weights.max():
        tails, heads, weights = graph.edges()
        of_tail, of_head = blocks.home[tails], blocks.home[heads]
        owner = np.where((of_tail >= 0) & (blocks.tops[of_tail] == heads), of_tail, of_head)
        owner, weights = owner[owner >= 0], weights[owner >= 0]
        sample = np.empty(len(sizes), dtype=np.int64)
        sample[owner] = weights
        complete[owner[weights != sample[owner]]] = False
    searched = np.where(sizes <= TINY, SMALL, HARD)
    return np.where(complete, CLIQUE, np.where(edges == sizes, CYCLE, searched))
