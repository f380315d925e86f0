"""The depth-first and breadth-first searches that take a graph apart, each in O(n + m)."""

import numpy as np

from polytime.graph import BoolArray, Graph, IntArray
from polytime.native import ConstBools, ConstInts, Ints, kernel, new_ints, nogil

UNSEEN: int = -1


def flood(graph: Graph, seeds: ConstInts) -> IntArray:
    """Each seed not yet reached gives the next label to what it reaches. The rest get -1."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    labels, stack = new_ints(graph.n, UNSEEN), new_ints(graph.n, 0)
    count = 0
    with nogil:
        for i in range(len(seeds)):
            if labels[seeds[i]] != UNSEEN:
                continue
            labels[seeds[i]], stack[0], size = count, seeds[i], 1
            while size:
                size -= 1
                u = stack[size]
                for arc in range(indptr[u], indptr[u + 1]):
                    v = heads[arc]
                    if labels[v] == UNSEEN:
                        labels[v], stack[size] = count, v
                        size += 1
            count += 1
    return np.asarray(labels)


def reverse_postorder(graph: Graph) -> IntArray:
    """The vertices, from the last that a depth-first search finishes to the first."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    unfinished = len(indptr) - 1
    next_arc = new_ints(unfinished, UNSEEN)
    stack, order = new_ints(unfinished, 0), new_ints(unfinished, 0)
    with nogil:
        for seed in range(len(order)):
            if next_arc[seed] != UNSEEN:
                continue
            next_arc[seed], stack[0], size = indptr[seed], seed, 1
            while size:
                u = stack[size - 1]
                if next_arc[u] == indptr[u + 1]:
                    size, unfinished = size - 1, unfinished - 1
                    order[unfinished] = u
                    continue
                v = heads[next_arc[u]]
                next_arc[u] += 1
                if next_arc[v] == UNSEEN:
                    next_arc[v], stack[size] = indptr[v], v
                    size += 1
    return np.asarray(order)


def two_colour(graph: Graph) -> IntArray:
    """0 or 1 for each vertex of an undirected graph; an empty array if there is an odd cycle."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    colours, queue = new_ints(graph.n, UNSEEN), new_ints(graph.n, 0)
    done = size = clashes = 0
    with nogil:
        for seed in range(len(colours)):
            if clashes:
                break
            if colours[seed] == UNSEEN:
                colours[seed], queue[size] = 0, seed
                size += 1
            while done < size and not clashes:
                u = queue[done]
                done += 1
                for arc in range(indptr[u], indptr[u + 1]):
                    v = heads[arc]
                    if colours[v] == UNSEEN:
                        colours[v], queue[size] = 1 - colours[u], v
                        size += 1
                    elif colours[v] == colours[u]:
                        clashes += 1
    return np.asarray(colours)[: 0 if clashes else size]


@kernel
class BlockSearch:
    """Hopcroft and Tarjan's search. A root enters its `postponed` neighbours after the others."""

    indptr: ConstInts
    heads: ConstInts
    postponed: ConstBools

    number: Ints  # in the order of discovery
    low: Ints  # the lowest number that one edge reaches from each vertex's subtree
    upward: Ints  # how many edges lead from each vertex to lower numbers
    next_arc: Ints
    visited: int
    trail: Ints  # the first `depth` lead from the root to the current vertex
    depth: int
    pending: Ints  # the first `waiting` have no home yet
    waiting: int

    # The fields of `Blocks`, for the blocks and components so far.
    starts: Ints
    members: Ints
    edge_counts: Ints
    home: Ints
    component_starts: Ints
    blocks: int
    components: int

    def __init__(self, graph: Graph, postponed: BoolArray) -> None:
        n: int = graph.n
        self.indptr, self.heads, self.postponed = graph.indptr, graph.heads, postponed
        self.number, self.low = new_ints(n, UNSEEN), new_ints(n, 0)
        self.upward, self.next_arc = new_ints(n, 0), new_ints(n, 0)
        self.trail, self.pending = new_ints(n, 0), new_ints(n, 0)
        self.starts, self.members = new_ints(n + 1, 0), new_ints(2 * n, 0)
        self.edge_counts, self.home = new_ints(n, 0), new_ints(n, -1)
        self.component_starts = new_ints(n + 1, 0)

    def run(self, roots: ConstInts) -> list[IntArray]:
        """The fields of `Blocks` for the components of `roots`."""
        with nogil:
            for i in range(len(roots)):
                root = roots[i]
                if self.number[root] == UNSEEN and self.indptr[root] < self.indptr[root + 1]:
                    self.discover(root)
                    self.explore(root, False)
                    self.explore(root, True)
                    self.components += 1
                    self.component_starts[self.components] = self.blocks
        return [
            np.asarray(self.starts)[: self.blocks + 1],
            np.asarray(self.members)[: self.starts[self.blocks]],
            np.asarray(self.edge_counts)[: self.blocks],
            np.asarray(self.home),
            np.asarray(self.component_starts)[: self.components + 1],
        ]

    @kernel
    def discover(self, v: int) -> None:
        self.number[v] = self.low[v] = self.visited
        self.visited += 1

    @kernel
    def enter(self, v: int) -> None:
        self.trail[self.depth], self.next_arc[v] = v, self.indptr[v]
        self.depth += 1

    @kernel
    def explore(self, root: int, postponed_too: bool) -> None:
        self.enter(root)
        while self.depth:
            u = self.trail[self.depth - 1]
            v = self.next_unseen(u)
            if v < 0:
                self.retreat(u)
            elif u != root or postponed_too or not self.postponed[v]:
                self.discover(v)
                self.enter(v)
                self.pending[self.waiting] = v
                self.waiting += 1

    @kernel
    def next_unseen(self, u: int) -> int:
        """Go on through the arcs of u up to a new vertex, and return it or -1."""
        for arc in range(self.next_arc[u], self.indptr[u + 1]):
            number = self.number[self.heads[arc]]
            if number == UNSEEN:
                self.next_arc[u] = arc + 1
                return self.heads[arc]
            self.low[u] = min(self.low[u], number)
            self.upward[u] += number < self.number[u]
        return -1

    @kernel
    def retreat(self, u: int) -> None:
        self.depth -= 1
        if self.depth:
            top = self.trail[self.depth - 1]
            self.low[top] = min(self.low[top], self.low[u])
            if self.low[u] >= self.number[top]:
                self.close_block(top, u)

    @kernel
    def close_block(self, top: int, child: int) -> None:
        """Make a block of `top` and of what is pending from its `child` on."""
        block, slot, v = self.blocks, self.starts[self.blocks], top
        self.members[slot] = top
        while v != child:
            self.waiting -= 1
            v, slot = self.pending[self.waiting], slot + 1
            self.members[slot], self.home[v] = v, block
            self.edge_counts[block] += self.upward[v]
        self.starts[block + 1] = slot + 1
        self.blocks += 1
