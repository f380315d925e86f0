"""A heaviest path in an interval graph, by one sweep over its normal paths.

A few long intervals keep thousands of the table's rows live. This programme hardly notices them,
but it has no polynomial bound, so it gives up when it has too many states.

The sweep meets the intervals by falling left end. A normal path takes some as they come, and
crosses each gap between two of those on one interval borrowed from further on: the next that fits
and is still free. A state is the path's end, its borrowed intervals that the sweep has yet to
meet, and the weight of the rest. A state makes another needless if it weighs no less, ends no
further right, and has borrowed no more intervals, the k-th lowest starting no further left.

Why it is exact. Interval i is [i, last[i]], so left ends never tie, and twins need no care. Just
before t, a state has an end e > t and a borrowed set B within 0..t, all of which hold the point e.
The rest of 0..t is free. A tail is a path of free intervals, perhaps empty, whose first holds e.
A state's promise is its weight, plus that of B, plus that of its heaviest tail. We show that the
best promise never falls; once no tail is left, it is the total of a path that has been recorded.

Start. The vertices of any path can be walked normally (Mertzios and Corneil's Theorem 2, on the
subgraph that they induce: an interval order has no bad triple). So a heaviest path may be taken
to start at its highest interval, and each t starts a state.

Step. If t is in B, its gain only moves into the weight. Otherwise let c be the highest free
interval that holds e; without one the tail is empty. A heaviest tail contains c, which could else
be put in front, as gains are positive. Walked normally from e, it starts at c. If c = t, the sweep
takes t. If not, c holds t, so the tail either goes on to t or lacks it. The sweep tries both.

Dominance. Let (e, B) make (e', B') needless, and let Q be a tail of the latter. Up to any point, B
has no more members than B', so each b in B - B' has its own stand-in in B' - B, which is lower.
That holds all of [b, e'], so it meets whatever b meets in 0..t. Put the stand-ins for their
originals in Q, and the rest of B' - B in front; these hold e', as Q's first does. The result is a
tail of (e, B), since t < e <= e'. With B it covers B' and Q, so it promises no less.
"""

from __future__ import annotations

import numpy as np

from polytime.compiled import halted, kernel
from polytime.graph import IntArray
from polytime.recognition.ordered import Ordered

MAX_STATES = 400
MAX_NODES = 40_000_000  # of the tree of all paths tried; memory is touched only as it is used
MAX_COMPARISONS = 1_000_000_000

# Columns of a state. Its borrowed intervals follow in ascending order.
END, WEIGHT, NODE, COUNT, BORROWED = range(5)


def heaviest_path(ordered: Ordered, gains: IntArray, halt: IntArray) -> IntArray | None:
    """The places of a path with the largest sum of positive `gains`; None if it gave up.

    The intervals are [i, ordered.last[i]].
    """
    width = BORROWED + int((ordered.later - ordered.indptr[:-1]).max()) + 1
    states, successors = np.empty((2, MAX_STATES + 3, width), dtype=np.int64)
    nodes = np.empty((min(MAX_NODES, (2 * MAX_STATES + 4) * (ordered.n + 1)), 2), dtype=np.int64)
    graph = ordered.indptr, ordered.heads, ordered.later
    path = _sweep(*graph, ordered.last, gains, states, successors, nodes, MAX_COMPARISONS, halt)
    return path if len(path) else None


@kernel
def _sweep(
    indptr: IntArray,
    heads: IntArray,
    later: IntArray,
    last: IntArray,
    gains: IntArray,
    states: IntArray,
    successors: IntArray,
    nodes: IntArray,
    comparisons_left: int,
    halt: IntArray,
) -> IntArray:
    """A node is a vertex and the node before it. Returns no vertices on giving up."""
    path = np.empty(len(gains), np.int64)
    count = node_count = best = 0
    best_node = -1
    for t in range(len(gains) - 1, -1, -1):
        if halted(halt) or comparisons_left < 0 or node_count + 2 * count >= len(nodes):
            return path[:0]
        # The empty path, which any interval may follow.
        states[count, END], states[count, WEIGHT] = t, 0
        states[count, NODE], states[count, COUNT] = -1, 0
        kept: int = np.int64(0)  # type: ignore[assignment]  # a literal compiles `_keep` twice
        for s in range(count + 1):
            if kept + 3 > len(successors):  # two for this state, one for the next empty path
                return path[:0]
            comparisons_left -= kept
            state = states[s]
            size = state[COUNT]
            if size and state[BORROWED + size - 1] == t:
                state[COUNT] -= 1
            else:
                if last[t] < state[END]:
                    bridge = _next_bridge(heads[indptr[t] : later[t]], last, state)
                    if bridge < 0:
                        continue  # the path is at a dead end
                    kept = _keep(successors, kept, state)  # it may also leave t out
                    at = BORROWED + size
                    while at > BORROWED and state[at - 1] > bridge:
                        state[at] = state[at - 1]
                        at -= 1
                    state[at], state[COUNT] = bridge, size + 1
                    nodes[node_count, 0], nodes[node_count, 1] = bridge, state[NODE]
                    state[NODE] = node_count
                    node_count += 1
                nodes[node_count, 0], nodes[node_count, 1] = t, state[NODE]
                state[END], state[NODE] = t, node_count
                node_count += 1
            state[WEIGHT] += gains[t]
            total = state[WEIGHT]
            for k in range(state[COUNT]):
                total += gains[state[BORROWED + k]]
            if total > best:
                best, best_node = total, state[NODE]
            kept = _keep(successors, kept, state)
        states, successors, count = successors, states, kept
    length = 0
    while best_node >= 0:
        path[length], best_node = nodes[best_node, 0], nodes[best_node, 1]
        length += 1
    return path[:length]


@kernel
def _next_bridge(earlier: IntArray, last: IntArray, state: IntArray) -> int:
    """The last interval of `earlier` that reaches the state's end and is not borrowed, or -1."""
    k = state[COUNT] - 1
    for at in range(len(earlier) - 1, -1, -1):
        bridge: int = earlier[at]
        if k >= 0 and state[BORROWED + k] == bridge:
            k -= 1
        elif last[bridge] >= state[END]:
            return bridge
    return -1


@kernel
def _keep(states: IntArray, count: int, new: IntArray) -> int:
    """Add `new` to the first `count` states, drop the needless ones, and return how many remain."""
    s = 0
    while s < count:
        old_wins = states[s, WEIGHT] >= new[WEIGHT] and states[s, END] <= new[END]
        new_wins = states[s, WEIGHT] <= new[WEIGHT] and states[s, END] >= new[END]
        old_wins &= states[s, COUNT] <= new[COUNT]
        new_wins &= states[s, COUNT] >= new[COUNT]
        for k in range(BORROWED, BORROWED + min(states[s, COUNT], new[COUNT])):
            if not (old_wins or new_wins):
                break
            old_wins &= states[s, k] >= new[k]
            new_wins &= states[s, k] <= new[k]
        if old_wins:
            return count
        if new_wins:
            count -= 1
            for k in range(BORROWED + states[count, COUNT]):
                states[s, k] = states[count, k]
        else:
            s += 1
    for k in range(BORROWED + new[COUNT]):
        states[count, k] = new[k]
    return count + 1
