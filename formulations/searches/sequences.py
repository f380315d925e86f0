"""Sequences of vertices as splay trees: cut, join and reverse in O(log n) amortised.

Splaying keeps recently used vertices near the root, which suits a search that moves locally.
"""

from collections.abc import Iterable

import numpy as np

from polytime.graph import IntArray, ints
from polytime.native import ConstInts, Int32s, Ints, inline, kernel, new_ints, nogil

NONE: int = -1
FREE: int = -2  # the parent of a vertex that is in no sequence

# A vertex's record holds its two children, its parent, and whether its subtree is to be read
# backwards. They lie side by side, so that a step in a tree costs one cache miss at most.
LEFT: int = 0
RIGHT: int = 1
PARENT: int = 2
FLIPPED: int = 3


@inline
def parent(forest: "Forest", v: int) -> int:
    return forest.records[4 * v + PARENT]


@inline
def set_parent(forest: "Forest", v: int, above: int) -> None:
    forest.records[4 * v + PARENT] = above


@inline
def child(forest: "Forest", v: int, side: int) -> int:
    return forest.records[4 * v + side]


@inline
def set_child(forest: "Forest", v: int, side: int, below: int) -> None:
    forest.records[4 * v + side] = below


@inline
def flipped(forest: "Forest", v: int) -> int:
    return forest.records[4 * v + FLIPPED]


@inline
def flip(forest: "Forest", v: int) -> None:
    """Reverse the subtree of v."""
    forest.records[4 * v + FLIPPED] ^= 1


@inline
def attach(forest: "Forest", v: int, side: int, below: int) -> None:
    set_child(forest, v, side, below)
    if below != NONE:
        set_parent(forest, below, v)


@inline
def detach(forest: "Forest", v: int, side: int) -> int:
    """Split off all that lies on one side of the root v, and return its root."""
    below = child(forest, v, side)
    set_child(forest, v, side, NONE)
    if below != NONE:
        set_parent(forest, below, NONE)
    return below


@inline
def pass_flip_down(forest: "Forest", v: int) -> None:
    if flipped(forest, v):
        left, right = child(forest, v, LEFT), child(forest, v, RIGHT)
        set_child(forest, v, LEFT, right)
        set_child(forest, v, RIGHT, left)
        flip(forest, v)
        if left != NONE:
            flip(forest, left)
        if right != NONE:
            flip(forest, right)


@inline
def side_of(forest: "Forest", v: int, below: int) -> int:
    """On which side of v its child hangs."""
    return RIGHT if child(forest, v, RIGHT) == below else LEFT


@inline
def lift(forest: "Forest", v: int) -> None:
    """Put v in the place of its parent, and keep the order."""
    above = parent(forest, v)
    top, side = parent(forest, above), side_of(forest, above, v)
    attach(forest, above, side, child(forest, v, 1 - side))
    attach(forest, v, 1 - side, above)
    set_parent(forest, v, top)
    if top != NONE:
        set_child(forest, top, side_of(forest, top, above), v)


@kernel
class Forest:
    """Disjoint sequences of some of the vertices 0..n-1, each at first a balanced tree."""

    n: int
    records: Int32s

    def __init__(self, sequences: Iterable[IntArray], n: int) -> None:
        self.n = n
        self.records = np.tile(np.array([NONE, NONE, FREE, 0], np.int32), n)
        for sequence in sequences:
            self._plant(ints(sequence))

    @kernel
    def _plant(self, sequence: ConstInts) -> None:
        """Position i (from 1) hangs below the nearest position with more trailing zeros."""
        for at in range(1, len(sequence) + 1):
            low = at & -at
            above = (at ^ low) | low << 1
            if above > len(sequence):
                above = at - low
            if above:
                attach(self, sequence[above - 1], RIGHT if at > above else LEFT, sequence[at - 1])
            else:
                set_parent(self, sequence[at - 1], NONE)

    def sequence_with(self, v: int) -> IntArray:
        order = new_ints(self.n, 0)
        with nogil:
            size = self.write_out(v, order)
        return np.asarray(order)[:size]

    def sequences(self) -> list[IntArray]:
        order, found = new_ints(self.n, 0), []
        for v in range(self.n):
            if parent(self, v) == NONE:
                found.append(np.array(order[: self.write_out(v, order)]))
        return found

    @kernel
    def write_out(self, v: int, order: Ints) -> int:
        """Write the sequence that holds v and return its length. The far end serves as a stack."""
        self.splay(v)
        size, stack = 0, len(order)
        while v != NONE or stack < len(order):
            if v != NONE:
                pass_flip_down(self, v)
                stack -= 1
                order[stack], v = v, child(self, v, LEFT)
            else:
                v = order[stack]
                order[size] = v
                size, stack, v = size + 1, stack + 1, child(self, v, RIGHT)
        return size

    @kernel
    def splay(self, v: int) -> None:
        """Make v the root of its tree, and not flipped."""
        while parent(self, v) != NONE:
            above = parent(self, v)
            top = parent(self, above)
            if top != NONE:
                pass_flip_down(self, top)
            pass_flip_down(self, above)
            pass_flip_down(self, v)
            if top != NONE:
                straight = side_of(self, top, above) == side_of(self, above, v)
                lift(self, above if straight else v)
            lift(self, v)
        pass_flip_down(self, v)

    @kernel
    def splay_end(self, root: int, side: int) -> int:
        """Make the first (LEFT) or last (RIGHT) vertex of a tree its root, and return it."""
        pass_flip_down(self, root)
        while child(self, root, side) != NONE:
            root = child(self, root, side)
            pass_flip_down(self, root)
        self.splay(root)
        return root

    @kernel
    def before(self, root: int) -> int:
        """The vertex before a root that is not flipped, or NONE. The tree stays as it is."""
        found, v, backwards = NONE, child(self, root, LEFT), 0
        while v != NONE:
            backwards ^= flipped(self, v)
            found, v = v, child(self, v, RIGHT - backwards)
        return found

    @kernel
    def reverse(self, v: int) -> None:
        """Turn the sequence that holds v round."""
        self.splay(v)
        flip(self, v)

    @kernel
    def sever(self, u: int, v: int) -> None:
        """Split a sequence between two vertices that follow each other, in either order."""
        self.splay(u)
        self.splay(v)
        while parent(self, u) != v:
            u = parent(self, u)
        detach(self, v, side_of(self, v, u))

    @kernel
    def join(self, u: int, v: int) -> bool:
        """Put two sequences together at their ends u and v. False if they are one and the same."""
        self.splay(u)
        self.splay(v)
        if parent(self, u) != NONE:
            return False
        side = RIGHT if child(self, u, RIGHT) == NONE else LEFT
        if child(self, v, 1 - side) != NONE:
            flip(self, v)
        attach(self, u, side, v)
        return True


def sever(forest: Forest, u: int, v: int) -> None:
    """`Forest.sever`, for Python."""
    forest.sever(u, v)


def join(forest: Forest, u: int, v: int) -> bool:
    """`Forest.join`, for Python."""
    return forest.join(u, v)
