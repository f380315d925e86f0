"""Sequences of vertices as splay trees: cut, join and reverse in O(log n) amortised.

Splaying keeps recently used vertices near the root, which suits a search that moves locally.
A forest is an array with a row per vertex and the columns below.
"""

from collections.abc import Iterable

import numpy as np

from polytime.compiled import constants, kernel
from polytime.graph import IntArray

LEFT, RIGHT, PARENT, FLIPPED = constants(0, 1, 2, 3)
NONE, FREE = constants(-1, -2)  # FREE is the parent of a vertex that is in no sequence


def forest_of(sequences: Iterable[IntArray], n: int) -> IntArray:
    """A forest on n vertices with a balanced tree for each sequence."""
    forest = np.tile(np.array([NONE, NONE, FREE, 0]), (n, 1))
    for sequence in sequences:
        _plant(forest, sequence)
    return forest


def _plant(forest: IntArray, sequence: IntArray) -> None:
    size = len(sequence)
    # Position i (from 1) hangs below the nearest position with more trailing zeros.
    position = np.arange(1, size + 1)
    low = position & -position
    parent = (position ^ low) | low << 1
    top = 1 << (size.bit_length() - 1)
    while (outside := (parent > size) & (position != top)).any():
        parent[outside] = position[outside] - low[outside]
    child = position != top
    forest[sequence[top - 1], PARENT] = NONE
    forest[sequence[child], PARENT] = sequence[parent[child] - 1]
    side = (position > parent)[child].astype(np.int64)
    forest[sequence[parent[child] - 1], side] = sequence[child]


@kernel
def _unflip(forest: IntArray, v: int) -> None:
    if forest[v, FLIPPED]:
        left, right = forest[v, LEFT], forest[v, RIGHT]
        forest[v, LEFT], forest[v, RIGHT], forest[v, FLIPPED] = right, left, 0
        if left != NONE:
            forest[left, FLIPPED] ^= 1
        if right != NONE:
            forest[right, FLIPPED] ^= 1


@kernel
def attach(forest: IntArray, v: int, side: int, child: int) -> None:
    forest[v, side] = child
    if child != NONE:
        forest[child, PARENT] = v


@kernel
def detach(forest: IntArray, v: int, side: int) -> int:
    """Split off all that lies on one side of the root v, and return its root."""
    child: int = forest[v, side]
    forest[v, side] = NONE
    if child != NONE:
        forest[child, PARENT] = NONE
    return child


@kernel
def _lift(forest: IntArray, v: int) -> None:
    parent = forest[v, PARENT]
    above = forest[parent, PARENT]
    side = RIGHT if forest[parent, RIGHT] == v else LEFT
    attach(forest, parent, side, forest[v, 1 - side])
    attach(forest, v, 1 - side, parent)
    forest[v, PARENT] = above
    if above != NONE:
        forest[above, RIGHT if forest[above, RIGHT] == parent else LEFT] = v


@kernel
def splay(forest: IntArray, v: int) -> None:
    """Make v the root of its tree."""
    while forest[v, PARENT] != NONE:
        parent = forest[v, PARENT]
        above = forest[parent, PARENT]
        if above != NONE:
            _unflip(forest, above)
        _unflip(forest, parent)
        _unflip(forest, v)
        if above != NONE:
            straight = (forest[above, RIGHT] == parent) == (forest[parent, RIGHT] == v)
            _lift(forest, parent if straight else v)
        _lift(forest, v)
    _unflip(forest, v)


@kernel
def splay_end(forest: IntArray, root: int, side: int) -> int:
    """Make the first (LEFT) or last (RIGHT) vertex of a tree its root, and return it."""
    _unflip(forest, root)
    while forest[root, side] != NONE:
        root = forest[root, side]
        _unflip(forest, root)
    splay(forest, root)
    return root


@kernel
def write_out(forest: IntArray, v: int, sequence: IntArray) -> int:
    """Write the sequence that holds v and return its length. The far end serves as the stack."""
    splay(forest, v)
    size, stack = 0, len(sequence)
    while v != NONE or stack < len(sequence):
        if v != NONE:
            _unflip(forest, v)
            stack -= 1
            sequence[stack], v = v, forest[v, LEFT]
        else:
            v = sequence[stack]
            sequence[size] = v
            size, stack, v = size + 1, stack + 1, forest[v, RIGHT]
    return size


@kernel
def sever(forest: IntArray, u: int, v: int) -> None:
    """Split a sequence between two vertices that follow each other, in either order."""
    splay(forest, u)
    splay(forest, v)
    while forest[u, PARENT] != v:
        u = forest[u, PARENT]
    detach(forest, v, LEFT if forest[v, LEFT] == u else RIGHT)


@kernel
def join(forest: IntArray, u: int, v: int) -> bool:
    """Put two sequences together at their ends u and v. False if they are one and the same."""
    splay(forest, u)
    splay(forest, v)
    if forest[u, PARENT] != NONE:
        return False
    side = RIGHT if forest[u, RIGHT] == NONE else LEFT
    forest[v, FLIPPED] = forest[v, 1 - side] != NONE
    attach(forest, u, side, v)
    return True
