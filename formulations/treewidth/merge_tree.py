"""Merge trees (branch decompositions), and what the DP is expected to spend on one.

The leaves 0..m-1 are the edges, and every other node merges two sets of edges. A node's rim is
the vertices that have edges both inside and outside it. A tree comes from an elimination order,
and improves by annealing over rotations, as is done for contracting tensor networks.
"""

from math import exp

import numpy as np

from formulations.treewidth.elimination import next_random
from polytime.graph import FloatArray, IntArray
from polytime.native import (
    INFINITY,
    ConstIntGrid,
    ConstInts,
    Floats,
    IntGrid,
    Ints,
    halted,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

OUT_OF_REACH: float = 1e100

_COUNT: int = (1 << 32) - 1
_BEYOND: int = 1 << 62  # above every entry of a rim
_OVERHEAD: float = 8.0  # of one merge, in state operations
_NONE: int = -1


@kernel
class MergeTree:
    """The root is the last of the `nodes`. The arrays have room for two more, to try merges in."""

    leaves: int
    nodes: int
    degrees: ConstInts  # here a vertex is named by its place in the elimination order
    children: IntGrid
    rim: IntGrid  # in order: a vertex << 32 | the number of its edges inside
    rim_size: Ints
    freedom: Ints  # edges less inner vertices: a table has at most 2^freedom states
    states: Floats  # expected in the node's table
    work: Floats  # expected for its join

    def __init__(self, leaves: int, degrees: ConstInts, widest: int) -> None:
        self.leaves, self.nodes, self.degrees = leaves, 2 * leaves - 1, degrees
        room = self.nodes + 2
        self.children = np.zeros((room, 2), np.int64)
        self.rim = np.zeros((room, widest + 1), np.int64)
        self.rim_size, self.freedom = new_ints(room, 0), new_ints(room, 0)
        self.states, self.work = new_floats(room, 0), new_floats(room, 0)

    def rim_sizes(self) -> IntArray:
        return np.asarray(self.rim_size)[: self.nodes]

    def works(self) -> FloatArray:
        return np.asarray(self.work)[: self.nodes]

    def copy(self) -> "MergeTree":
        twin = MergeTree(self.leaves, self.degrees, self.rim.shape[1] - 1)
        twin.children, twin.rim = np.array(self.children), np.array(self.rim)
        twin.rim_size, twin.freedom = np.array(self.rim_size), np.array(self.freedom)
        twin.states, twin.work = np.array(self.states), np.array(self.work)
        return twin

    def build(
        self,
        tails: ConstInts,
        heads: ConstInts,
        reverses: ConstInts,
        eliminated: int,
        halt: ConstInts,
    ) -> None:
        """Bucket elimination: a piece waits for the first vertex of its rim, and is merged there.

        An arc is first merged with its reverse, unless that is -1. The merges at vertices from
        `eliminated` on are OUT_OF_REACH, and have no rims. After a halt the tree is unfinished.
        """
        n = len(self.degrees)
        first = new_ints(n + 1, _NONE)  # bucket n takes whole components
        following = new_ints(self.nodes, _NONE)
        with nogil:
            node = self.leaves
            for edge in range(self.leaves):
                u, v = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
                self.rim[edge, 0], self.rim[edge, 1] = u << 32 | 1, v << 32 | 1
                self.rim_size[edge], self.freedom[edge], self.states[edge] = 2, 1, 2.0
                if reverses[edge] == _NONE or eliminated <= u:
                    following[edge], first[u] = first[u], edge
                elif reverses[edge] < edge:
                    self._merge(reverses[edge], edge, node)
                    following[node], first[u], node = first[u], node, node + 1
            for v in range(n + 1):
                merged = first[v]
                if merged == _NONE or halted(halt):
                    continue
                piece = following[merged]
                while piece != _NONE:
                    if v < eliminated or eliminated == n:
                        self._merge(merged, piece, node)
                    else:
                        self.children[node, 0], self.children[node, 1] = merged, piece
                        self.states[node] = self.work[node] = OUT_OF_REACH
                    merged, piece, node = node, following[piece], node + 1
                bucket = self._next_on_rim(merged, v)
                following[merged], first[bucket] = first[bucket], merged

    @kernel
    def _next_on_rim(self, node: int, v: int) -> int:
        """The first rim vertex after v, or n. A pendant edge keeps its leaf vertex on its rim."""
        for at in range(self.rim_size[node]):
            if self.rim[node, at] >> 32 > v:
                return self.rim[node, at] >> 32
        return len(self.degrees)

    @kernel
    def _merge(self, a: int, b: int, node: int) -> None:
        """Make `node` the merge of a and b. Its work is infinite if its rim does not fit."""
        i, j, a_size, b_size = 0, 0, self.rim_size[a], self.rim_size[b]
        freedom, pairs = self.freedom[a] + self.freedom[b], self.states[a] * self.states[b]
        size, ternary = 0, 0
        while i < a_size or j < b_size:
            x = self.rim[a, i] if i < a_size else _BEYOND
            y = self.rim[b, j] if j < b_size else _BEYOND
            entry = min(x, y)
            degree = self.degrees[entry >> 32]
            if x >> 32 == y >> 32:
                entry = x + (y & _COUNT)
                i, j = i + 1, j + 1
                # The share of pairs of states whose degrees at this vertex go together.
                if entry & _COUNT == degree:
                    pairs *= 0.5
                elif entry & _COUNT > 2:
                    pairs *= 0.8
            else:
                i, j = i + (x < y), j + (y < x)
            inside = entry & _COUNT
            if inside == degree:
                freedom -= degree > 1
            elif size == self.rim.shape[1]:
                self.work[node] = INFINITY
                return
            else:
                self.rim[node, size] = entry
                size += 1
                ternary += (inside > 1) & (inside < degree - 1)
        self.children[node, 0], self.children[node, 1] = a, b
        self.rim_size[node], self.freedom[node] = size, freedom
        self.states[node] = _expected_states(size, ternary, freedom)
        self.work[node] = _OVERHEAD + pairs + self.states[a] + self.states[b]

    def anneal(self, sweeps: int, heat: float, seed: int, halt: ConstInts) -> None:
        """Try a rotation at every node, `sweeps` times, cooling from `heat` to 0."""
        random = seed
        with nogil:
            for sweep in range(sweeps):
                temperature = heat * (1 - (sweep + 1) / sweeps)
                total = 0.0
                for node in range(self.leaves, self.nodes):
                    total += self.work[node]
                # Cheap merges hardly matter, and most sweeps pass them by.
                trifle = min(0.02 * total / self.leaves, 1000.0) if sweep & 7 else 0.0
                for node in range(self.leaves, self.nodes):
                    if self.work[node] >= trifle and not halted(halt):
                        random = next_random(random)
                        self._try_rotation(node, random, temperature)
                if halted(halt):
                    break

    @kernel
    def _try_rotation(self, node: int, random: int, temperature: float) -> None:
        """((a, b), c) -> ((a, c), b) is judged by the work of its two merges, new to old."""
        side, inner_side = random >> 62, random >> 61 & 1
        if self.children[node, side] < self.leaves:
            side = 1 - side
        child, c = self.children[node, side], self.children[node, 1 - side]
        if child < self.leaves:
            return
        a, b = self.children[child, inner_side], self.children[child, 1 - inner_side]
        chance = ((random >> 30 & 0xFFFFFF) + 1) / 0x1000000
        allowed = (self.work[node] + self.work[child]) * chance**-temperature
        lower, upper = self.nodes, self.nodes + 1
        self._merge(a, c, lower)
        if self.work[lower] + self.states[lower] > allowed:
            return
        self._merge(lower, b, upper)
        if self.work[lower] + self.work[upper] > allowed:
            return
        for at in range(self.rim_size[lower]):
            self.rim[child, at] = self.rim[lower, at]
        self.rim_size[child], self.freedom[child] = self.rim_size[lower], self.freedom[lower]
        self.states[child], self.work[child] = self.states[lower], self.work[lower]
        self.children[child, 0], self.children[child, 1] = a, c
        self.children[node, 0], self.children[node, 1] = child, b
        self.work[node] = self.work[upper]

    def post_order(self) -> IntArray:
        order, stack = new_ints(self.nodes, 0), new_ints(self.nodes + 1, 0)
        stack[0], depth = self.nodes - 1, 1
        with nogil:
            for at in range(self.nodes - 1, -1, -1):
                depth -= 1
                node = stack[depth]
                order[at] = node
                if node >= self.leaves:
                    stack[depth], stack[depth + 1] = self.children[node, 0], self.children[node, 1]
                    depth += 2
        return np.asarray(order)


@kernel
def _expected_states(size: int, ternary: int, freedom: int) -> float:
    """A rim vertex with one edge on either side has two degrees that matter, the others three.

    Each pattern of degrees has more pairings the more ends and the more cycles there are.
    """
    patterns = size + 0.585 * ternary - 1
    ends = size / 2 - ternary / 6
    pairings = max(0.0, min(ends - 2, 0.5 * (freedom - size + 1)))
    return exp(0.693 * max(0.0, min(patterns + pairings, float(freedom))))


def flatten(
    tree: MergeTree, inner: ConstInts, ends: ConstIntGrid, hub_edges: ConstIntGrid
) -> tuple[IntArray, IntArray, FloatArray]:
    """Leaves, joins and peaks in post-order, with the edges to the hub spliced in.

    The tour's edges have these `ends`, and `inner` names the tree's leaves among them. A vertex has
    two `hub_edges`, either of which may be -1. Join j is called j plus the number of edges.
    """
    order: ConstInts = tree.post_order()
    host: ConstInts = _hosts(order, inner, ends, len(hub_edges))
    flat = _Postfix(ends.shape[1])
    with nogil:
        for at in range(len(order)):
            node = order[at]
            if node >= tree.leaves:
                flat.join(tree.states[node])
                continue
            flat.push(inner[node])
            for side in range(2):
                v = ends[side, inner[node]]
                for way in range(2):
                    if host[v] == node and hub_edges[v, way] != _NONE:
                        flat.push(hub_edges[v, way])
                        flat.join(0.0)
    joins, peaks = np.asarray(flat.joins)[: flat.made], np.asarray(flat.peaks)[: flat.made]
    return np.asarray(flat.leaves)[: flat.pushed], joins, peaks


def _hosts(order: ConstInts, inner: ConstInts, ends: ConstIntGrid, n: int) -> IntArray:
    """For each vertex, the leaf where two of its edges lie closest: a hub edge adds least there."""
    host, gap, seen = new_ints(n, _NONE), new_ints(n, 3 * len(order)), new_ints(n, -len(order))
    with nogil:
        for at in range(len(order)):
            if order[at] < len(inner):
                for side in range(2):
                    v = ends[side, inner[order[at]]]
                    if at - seen[v] < gap[v]:
                        host[v], gap[v] = order[at], at - seen[v]
                    seen[v] = at
    return np.asarray(host)


@kernel
class _Postfix:
    """A tree that is written down in post-order. A join takes the two latest subtrees."""

    leaves: Ints
    pushed: int
    joins: IntGrid
    peaks: Floats  # the most states expected at a join or below it
    made: int
    _roots: Ints  # of the subtrees that wait for a join

    def __init__(self, edges: int) -> None:
        self.leaves, self._roots = new_ints(edges, 0), new_ints(edges, 0)
        self.joins, self.peaks = np.empty((edges, 2), np.int64), new_floats(edges, 0)

    @kernel
    def push(self, edge: int) -> None:
        self.leaves[self.pushed], self._roots[self.pushed - self.made] = edge, self.pushed
        self.pushed += 1

    @kernel
    def join(self, states: float) -> None:
        first, edges = self.pushed - self.made - 2, len(self.leaves)
        for side in range(2):
            child = self._roots[first + side]
            self.joins[self.made, side] = child
            if child >= edges:
                states = max(states, self.peaks[child - edges])
        self._roots[first], self.peaks[self.made] = edges + self.made, states
        self.made += 1
