"""The rooted block-cut tree of an undirected graph (Hopcroft-Tarjan), in O(n + m)."""

from typing import NamedTuple

import numpy as np

from polytime.decompose.traversals import BlockSearch
from polytime.graph import Graph, IntArray, ints


class Blocks(NamedTuple):
    """The blocks, each after all those below it; those of one component stand together.

    Block b is `members[starts[b]:starts[b + 1]]`. Its first member, the top, is the one nearest
    the root. The members of a cycle stand in their order round it. An isolated vertex is in no
    block.
    """

    starts: IntArray
    members: IntArray
    edge_counts: IntArray
    home: IntArray  # for each vertex, the one block of which it is not the top; -1 for a root
    component_starts: IntArray  # the first block of each component, then the number of blocks

    @property
    def sizes(self) -> IntArray:
        return self.starts[1:] - self.starts[:-1]

    @property
    def tops(self) -> IntArray:
        return self.members[self.starts[:-1]]

    def vertices(self, block: int) -> IntArray:
        return self.members[self.starts[block] : self.starts[block + 1]]


def find_blocks(graph: Graph, root: int | None = None) -> Blocks:
    """The blocks of the whole graph, or of the component of `root` alone."""
    roots = np.arange(graph.n, dtype=np.int64) if root is None else ints([root])
    return Blocks(*BlockSearch(graph, np.zeros(graph.n, dtype=np.bool_)).run(roots))


def rooted_at_largest(graph: Graph, blocks: Blocks) -> Blocks:
    """The same blocks, with the largest of each component last in it and a root as its top."""
    sizes, firsts = blocks.sizes, blocks.component_starts[:-1]
    if not len(sizes):
        return blocks
    ranks = np.maximum.reduceat(sizes * len(sizes) + np.arange(len(sizes)), firsts)
    largest = ranks % len(sizes)
    if (largest == blocks.component_starts[1:] - 1).all():
        return blocks
    postponed = np.zeros(graph.n, dtype=np.bool_)
    slots = np.flatnonzero(np.isin(blocks.home[blocks.members], largest))
    postponed[blocks.members[slots]] = True
    return Blocks(*BlockSearch(graph, postponed).run(blocks.tops[largest]))
