"""What a pass of the labelling keeps: its labels, the steps that wait, and the vertices' memories.

A *label* is a walk from the root. Its *node* is its last vertex together with the set of the
required vertices that it has visited.
"""

import numpy as np

from polytime.native import (
    Int32s,
    IntGrid,
    Ints,
    gil,
    inline,
    kernel,
    new_ints,
    nogil,
)

NONE: int = -1
MEMORY_ROOM: int = 63  # vertices that one vertex can watch: a bit for each
_FIRST_ROOM: int = 1024
_LONGEST_LOOK: int = 48  # for a completion that fits; after that, one is taken to exist


@kernel
class Memories:
    """The vertices that each vertex *watches*. A walk recalls a visit for as long as every vertex
    since has watched it, and does not repeat what it recalls. The lists only grow."""

    watched: Int32s  # MEMORY_ROOM places for each vertex
    counts: Ints
    lessons: int  # all counts together

    def __init__(self, n: int) -> None:
        self.watched, self.counts = np.zeros(n * MEMORY_ROOM, np.int32), new_ints(n, 0)

    @kernel
    def watch(self, watcher: int, vertex: int) -> None:
        first, count = watcher * MEMORY_ROOM, self.counts[watcher]
        for at in range(first, first + count):
            if self.watched[at] == vertex:
                return
        if count < MEMORY_ROOM:
            self.watched[first + count] = vertex
            self.counts[watcher] += 1
            self.lessons += 1


@kernel
class Labels:
    count: int
    nodes: Ints
    values: Ints
    spent: Ints
    recalled: Ints  # a bit for each place in the last vertex's list of watched ones
    parents: Ints  # the label that is one edge shorter
    behind: Ints  # the last vertex but one, to which it may not turn back
    shunned: Ints  # the next vertex for which it cannot stand in for a worse label, or NONE
    edges: Ints
    rivals: Ints  # the next label in its node's list
    also_spent: IntGrid  # of the other budgets

    def __init__(self, other_budgets: int) -> None:
        self.nodes, self.values, self.spent = new_ints(0, 0), new_ints(0, 0), new_ints(0, 0)
        self.recalled, self.parents, self.behind = new_ints(0, 0), new_ints(0, 0), new_ints(0, 0)
        self.shunned, self.edges, self.rivals = new_ints(0, 0), new_ints(0, 0), new_ints(0, 0)
        self.also_spent = np.zeros((0, other_budgets), np.int64)
        self._grow()

    def _grow(self) -> None:
        names = "nodes values spent recalled parents behind shunned edges rivals also_spent"
        for name in names.split():
            setattr(self, name, _doubled(getattr(self, name)))

    @kernel
    def draft(self) -> int:
        """The place of the next label, which is kept only if `count` is then raised."""
        if self.count == len(self.nodes):
            with gil:
                self._grow()
        return self.count


def _doubled(view: object) -> object:
    old = np.asarray(view)
    new = np.empty((max(2 * len(old), _FIRST_ROOM), *old.shape[1:]), np.int64)
    new[: len(old)] = old
    return new


@kernel
class Steps:
    """A heap of steps from a label along an arc: by layer, and then the most promising first."""

    count: int
    layers: Ints
    promises: Ints
    moves: Ints  # label * arcs + arc

    def __init__(self) -> None:
        self.layers, self.promises, self.moves = new_ints(0, 0), new_ints(0, 0), new_ints(0, 0)

    def _grow(self) -> None:
        for name in ("layers", "promises", "moves"):
            setattr(self, name, _doubled(getattr(self, name)))

    @kernel
    def push(self, layer: int, promise: int, move: int) -> None:
        if self.count == len(self.moves):
            with gil:
                self._grow()
        self.count += 1
        self._rise(self.count - 1, layer, promise, move)

    @kernel
    def drop_first(self) -> None:
        self.count -= 1
        last, hole, child = self.count, 0, 1
        while child < last:
            child += _precedes(self, self.layers[child + 1], self.promises[child + 1], child)
            _put(self, hole, self.layers[child], self.promises[child], self.moves[child])
            hole, child = child, 2 * child + 1
        if hole < last:
            self._rise(hole, self.layers[last], self.promises[last], self.moves[last])

    @kernel
    def _rise(self, hole: int, layer: int, promise: int, move: int) -> None:
        while hole and _precedes(self, layer, promise, (hole - 1) >> 1):
            above = (hole - 1) >> 1
            _put(self, hole, self.layers[above], self.promises[above], self.moves[above])
            hole = above
        _put(self, hole, layer, promise, move)


@inline
def _precedes(steps: Steps, layer: int, promise: int, at: int) -> bool:
    return (layer < steps.layers[at]) | (
        (layer == steps.layers[at]) & (promise > steps.promises[at])
    )


@inline
def _put(steps: Steps, at: int, layer: int, promise: int, move: int) -> None:
    steps.layers[at], steps.promises[at], steps.moves[at] = layer, promise, move


@kernel
class Completions:
    """The labels of a finished pass, node by node, as ways home for a pass in the other direction.

    Those of a node come in the order of what they have spent.
    """

    starts: Ints
    spent: Ints
    values: Ints
    best: Ints  # the highest value at this node, up to here
    recalled: Ints
    behind: Ints

    def __init__(self, labels: Labels, nodes: int) -> None:
        count = labels.count
        sizes = np.bincount(np.asarray(labels.nodes)[:count], minlength=nodes)
        self.starts = np.append(0, sizes.cumsum())
        self.spent, self.values, self.best, self.recalled, self.behind = np.empty((5, count), "i8")
        ends: Ints = np.array(self.starts)
        with nogil:
            for label in range(count):
                node, value = labels.nodes[label], labels.values[label]
                at = ends[node]
                ends[node] += 1
                self.spent[at], self.values[at] = labels.spent[label], value
                self.best[at] = max(value, self.best[at - 1]) if at > self.starts[node] else value
                self.recalled[at], self.behind[at] = labels.recalled[label], labels.behind[label]

    @kernel
    def last_within(self, node: int, left: int) -> int:
        """The last of the node's that spends no more than is `left`, or NONE."""
        low, high = self.starts[node], self.starts[node + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.spent[middle] <= left:
                low = middle + 1
            else:
                high = middle
        return low - 1 if low > self.starts[node] else NONE

    @kernel
    def one_fits(self, node: int, left: int, lacking: int, recalled: int, behind: int) -> bool:
        """Whether one is worth more than is `lacking`, with no vertex known to be in both walks."""
        last = self.last_within(node, left)
        if last == NONE:
            return False
        for at in range(last, self.starts[node] - 1, -1):
            if self.best[at] <= lacking:
                return False
            is_apart = not self.recalled[at] & recalled and (
                behind == NONE or self.behind[at] != behind
            )
            if (self.values[at] > lacking and is_apart) or at < last - _LONGEST_LOOK:
                return True
        return False
