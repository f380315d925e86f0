"""Merge trees (branch decompositions), and what the DP is expected to spend on one.

The leaves 0..m-1 are the edges, and every other node merges two sets of edges. A node's rim is
the vertices that have edges both inside and outside it. A tree comes from an elimination order,
and improves by annealing over rotations, as is done for contracting tensor networks.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from formulations.treewidth.elimination import next_random
from polytime.compiled import halted, kernel
from polytime.graph import FloatArray, Graph, IntArray

# Columns of `shape`. FREEDOM is edges less inner vertices: a table has at most 2^FREEDOM states.
LEFT, RIGHT, RIM_SIZE, FREEDOM, RIM = range(5)
# Columns of `estimates`.
STATES, WORK = range(2)

OUT_OF_REACH = 1e100

_COUNT = (1 << 32) - 1
_OVERHEAD = 8.0  # of one merge, in state operations


class MergeTree(NamedTuple):
    """A row for each node, the root last, and then two rows of scratch space."""

    shape: IntArray  # from RIM on, in order: a vertex << 32 | the number of its edges inside
    estimates: FloatArray
    degrees: IntArray  # here a vertex is named by its place in the elimination order

    @property
    def work(self) -> float:
        return float(self.estimates[:-2, WORK].sum())

    @property
    def width(self) -> int:
        return int(self.shape[:-2, RIM_SIZE].max())

    def copy(self) -> MergeTree:
        return MergeTree(self.shape.copy(), self.estimates.copy(), self.degrees)


def from_order(graph: Graph, order: IntArray, widest: int, halt: IntArray) -> MergeTree:
    """The tree of a graph with an edge. `widest` limits its rims, and exceeds the order's width.

    If the order leaves vertices out, the merges at those are expected to be OUT_OF_REACH, and have
    no rims. After a halt the tree is unfinished.
    """
    eliminated = len(order)
    if eliminated < graph.n:
        order = np.append(order, np.setdiff1d(np.arange(graph.n), order, assume_unique=True))
    rank = np.empty_like(order)
    rank[order] = np.arange(graph.n)
    tails, heads, _ = graph.edges()
    degrees = (
        graph.degrees + np.bincount(heads, minlength=graph.n) if graph.directed else graph.degrees
    )
    rows = 2 * graph.m + 1
    shape = np.zeros((rows, RIM + widest + 1), dtype=np.int64)
    tree = MergeTree(shape, np.zeros((rows, 2)), degrees[order])
    _build(*tree, rank[tails], rank[heads], eliminated, halt)
    return tree


@kernel
def _merge(
    shape: IntArray, estimates: FloatArray, degrees: IntArray, a: int, b: int, node: int
) -> None:
    """Make `node` the merge of a and b. Its work is infinite if its rim does not fit."""
    i, i_end = RIM, RIM + shape[a, RIM_SIZE]
    j, j_end = RIM, RIM + shape[b, RIM_SIZE]
    freedom = shape[a, FREEDOM] + shape[b, FREEDOM]
    pairs = estimates[a, STATES] * estimates[b, STATES]
    size = ternary = 0
    while i < i_end or j < j_end:
        x = shape[a, i] if i < i_end else 1 << 62
        y = shape[b, j] if j < j_end else 1 << 62
        entry = min(x, y)
        degree = degrees[entry >> 32]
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
        elif RIM + size == shape.shape[1]:
            estimates[node, WORK] = math.inf
            return
        else:
            shape[node, RIM + size] = entry
            size += 1
            ternary += 1 < inside < degree - 1

    # A rim vertex with one edge on either side has two degrees that matter, the others three.
    # Each pattern of degrees has more pairings the more ends and the more cycles there are.
    patterns = size + 0.585 * ternary - 1
    ends = size / 2 - ternary / 6
    pairings = max(0.0, min(ends - 2, 0.5 * (freedom - size + 1)))
    estimates[node, STATES] = math.exp(0.693 * max(0.0, min(patterns + pairings, freedom)))
    estimates[node, WORK] = _OVERHEAD + pairs + estimates[a, STATES] + estimates[b, STATES]
    shape[node, LEFT], shape[node, RIGHT] = a, b
    shape[node, RIM_SIZE], shape[node, FREEDOM] = size, freedom


@kernel
def _build(
    shape: IntArray,
    estimates: FloatArray,
    degrees: IntArray,
    tails: IntArray,
    heads: IntArray,
    eliminated: int,
    halt: IntArray,
) -> None:
    """Bucket elimination: a piece waits for the first vertex of its rim, and is merged there."""
    n, m = len(degrees), len(tails)
    first = np.full(n + 1, -1, dtype=np.int64)  # bucket n takes whole components
    following = np.empty(2 * m, dtype=np.int64)
    for edge in range(m):
        u, v = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
        shape[edge, RIM_SIZE], shape[edge, FREEDOM] = 2, 1
        shape[edge, RIM], shape[edge, RIM + 1] = u << 32 | 1, v << 32 | 1
        estimates[edge, STATES] = 2.0
        following[edge], first[u] = first[u], edge
    node = m
    for v in range(n + 1):
        merged = first[v]
        if merged < 0 or halted(halt):
            continue
        piece = following[merged]
        while piece >= 0:
            if v < eliminated or eliminated == n:
                _merge(shape, estimates, degrees, merged, piece, node)
            else:
                shape[node, LEFT], shape[node, RIGHT] = merged, piece
                estimates[node, STATES] = estimates[node, WORK] = OUT_OF_REACH
            merged, piece, node = node, following[piece], node + 1
        at, end = RIM, RIM + shape[merged, RIM_SIZE]
        while at < end and shape[merged, at] >> 32 <= v:  # a pendant edge keeps its leaf vertex
            at += 1
        bucket = shape[merged, at] >> 32 if at < end else n
        following[merged], first[bucket] = first[bucket], merged


@kernel
def anneal(
    shape: IntArray,
    estimates: FloatArray,
    degrees: IntArray,
    sweeps: int,
    heat: float,
    seed: int,
    halt: IntArray,
) -> None:
    """Try ((a, b), c) -> ((a, c), b) at every node, `sweeps` times, cooling from `heat` to 0.

    A rotation changes the work of two merges only, and is judged by their ratio, new to old.
    """
    lower, upper = len(shape) - 2, len(shape) - 1
    m = len(shape) // 2
    state = seed
    for sweep in range(sweeps):
        temperature = heat * (1 - (sweep + 1) / sweeps)
        total = 0.0
        for node in range(m, lower):
            total += estimates[node, WORK]
        # Cheap merges hardly matter, and most sweeps pass them by.
        trifle = min(0.02 * total / m, 1000.0) if sweep & 7 else 0.0
        for node in range(m, lower):
            if estimates[node, WORK] < trifle:
                continue
            if halted(halt):
                return
            state = next_random(state)
            side, inner_side = state >> 62, state >> 61 & 1
            if shape[node, side] < m:
                side = 1 - side
            child, c = shape[node, side], shape[node, 1 - side]
            if child < m:
                continue
            a, b = shape[child, inner_side], shape[child, 1 - inner_side]
            chance = ((state >> 30 & 0xFFFFFF) + 1) / 0x1000000
            allowed = (estimates[node, WORK] + estimates[child, WORK]) * chance**-temperature
            _merge(shape, estimates, degrees, a, c, lower)
            if estimates[lower, WORK] + estimates[lower, STATES] > allowed:
                continue
            _merge(shape, estimates, degrees, lower, b, upper)
            if estimates[lower, WORK] + estimates[upper, WORK] > allowed:
                continue
            for column in range(RIM + shape[lower, RIM_SIZE]):
                shape[child, column] = shape[lower, column]
            estimates[child, STATES] = estimates[lower, STATES]
            estimates[child, WORK] = estimates[lower, WORK]
            estimates[node, WORK] = estimates[upper, WORK]
            shape[node, LEFT], shape[node, RIGHT] = child, b
