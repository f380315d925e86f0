"""How the DP's tables are stored.

A state says how a set of disjoint paths, made of the edges below a node, meets the node's rim.
Its pattern has bit s set if a path ends at the vertex in slot s, and bit 32 + s if that vertex
takes no more edges. Its pairing has 6 bits for each path, in the order of their lower slots: the
higher slot, plus 32 if the path is directed and runs from that one down. Its value is the weight
of the heaviest such set.

A table is a run of `rows`: one for each rim vertex, in order, and then one for each state. The
arcs of a vertex are numbered in the order of the leaves, so those below a node are a range.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polytime.compiled import kernel, lowest_bit
from polytime.graph import BoolArray, FloatArray, IntArray

MAX_SLOTS = 31
MAX_ENDS = 20  # they fill a pairing; a state with more is dropped, as if by a beam
ENDS = (1 << 32) - 1  # the half of a pattern that marks ends

VERTEX, FIRST_ARC, LAST_ARC = range(3)  # columns of a rim row
PATTERN, PAIRING, VALUE = range(3)  # columns of a state row
START, SLOTS, SIZE, TRAIL = range(4)  # columns of `layout`
# Entries of `tally`. The heaviest cycle so far closed at BEST_NODE, from the states BEST_ORIGIN.
ROWS_USED, TRAIL_USED, WORK_LEFT, BEST, BEST_NODE, BEST_ORIGIN = range(6)
# How a run of joins ends.
FINISHED, NOTHING_LEFT, INTERRUPTED, OUT_OF_MEMORY = range(4)


class Tables(NamedTuple):
    rows: IntArray  # only tables that are yet to be joined are sure to be here
    trail: IntArray  # the origin of every state: its left child's state << 32 | its right child's
    layout: IntArray  # a row for each node
    ceilings: FloatArray  # for each node, the most that a state is worth after paying its prices
    tally: IntArray


@kernel
def write_leaves(
    rows: IntArray,
    layout: IntArray,
    first_arc: IntArray,
    ends: IntArray,
    weights: IntArray,
    shares: FloatArray,
    prices: FloatArray,
) -> None:
    """Give each edge its table: unused, or used. Its prices are the shares of its weight."""
    taken = np.zeros(len(first_arc), dtype=np.int64)
    for leaf in range(ends.shape[1]):
        at = 4 * leaf
        layout[leaf, START], layout[leaf, SLOTS], layout[leaf, SIZE] = at, 2, 2
        downwards = int(ends[0, leaf] > ends[1, leaf])
        for side in range(2):
            v = ends[side ^ downwards, leaf]
            arc = first_arc[v] + taken[v]
            taken[v] += 1
            rows[at + side, VERTEX] = v
            rows[at + side, FIRST_ARC] = rows[at + side, LAST_ARC] = arc
            prices[arc, 0], prices[arc, 1] = shares[side ^ downwards, leaf], -np.inf
        rows[at + 2, PATTERN] = rows[at + 2, PAIRING] = rows[at + 2, VALUE] = 0
        rows[at + 3, PATTERN], rows[at + 3, PAIRING] = 0b11, 1 + 32 * downwards
        rows[at + 3, VALUE] = weights[leaf]


@kernel
def charge(pattern: int, rates: FloatArray) -> float:
    """The sum of the rates of a pattern's bits."""
    total = 0.0
    while pattern:
        total += rates[lowest_bit(pattern)]
        pattern &= pattern - 1
    return total


@kernel
def best_cycle(
    trail: IntArray,
    layout: IntArray,
    joins: IntArray,
    ends: IntArray,
    n: int,
    node: int,
    origin: int,
) -> IntArray:
    """The vertices of the cycle that closed at `node`, from the two states in `origin`."""
    leaves = ends.shape[1]
    state = np.full(node + 1, -1, dtype=np.int64)
    both_neighbours = np.zeros(n, dtype=np.int64)  # their exclusive or
    length = previous = current = 0
    for at in range(node, -1, -1):
        if at >= leaves and (at == node or state[at] >= 0):
            pair = origin if at == node else trail[layout[at, TRAIL] + state[at]]
            state[joins[at - leaves, 0]], state[joins[at - leaves, 1]] = pair >> 32, pair & ENDS
        elif state[at] == 1:
            previous, current = ends[0, at], ends[1, at]
            both_neighbours[previous] ^= current
            both_neighbours[current] ^= previous
            length += 1
    cycle = np.empty(length, dtype=np.int64)
    for at in range(length):
        cycle[at] = current
        previous, current = current, both_neighbours[current] ^ previous
    return cycle


@kernel
def used_leaves(
    trail: IntArray, layout: IntArray, joins: IntArray, parents: IntArray, stop: int
) -> BoolArray:
    """Which edges are in a state of a table that is live once the nodes before `stop` are made."""
    leaves = len(joins) + 1
    is_used = np.zeros(leaves, dtype=np.bool_)
    is_needed = np.zeros(len(trail), dtype=np.bool_)
    for node in range(stop - 1, leaves - 1, -1):
        for state in range(layout[node, TRAIL], layout[node, TRAIL] + layout[node, SIZE]):
            if is_needed[state] or parents[node] >= stop:
                for side in range(2):
                    child = joins[node - leaves, side]
                    origin = trail[state] & ENDS if side else trail[state] >> 32
                    if child >= leaves:
                        is_needed[layout[child, TRAIL] + origin] = True
                    elif origin:
                        is_used[child] = True
    for leaf in range(leaves):
        is_used[leaf] |= parents[leaf] >= stop
    return is_used
