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

from polytime import machine
from polytime.classes.normal_paths.sweep_states import States, Sweep
from polytime.graph import IntArray
from polytime.recognition.ordered import Ordered

MAX_STATES = 400
MAX_NODES = 40_000_000  # of the tree of all paths tried; memory is touched only as it is used
MAX_COMPARISONS = 1_000_000_000


def heaviest_path(ordered: Ordered, gains: IntArray, halt: IntArray) -> IntArray | None:
    """The places of a path with the largest sum of positive `gains`; None if it gave up.

    The intervals are [i, ordered.last[i]].
    """
    most_loans = int((ordered.later - ordered.indptr[:-1]).max()) + 1
    even, odd = States(MAX_STATES + 3, most_loans), States(MAX_STATES + 3, most_loans)
    nodes = min(machine.scaled(MAX_NODES), (2 * MAX_STATES + 4) * (ordered.n + 1))
    return Sweep(ordered, gains, nodes, MAX_COMPARISONS).run(even, odd, halt)
