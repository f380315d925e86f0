"""The moves of a path's loose end, its *head*. The head is the root of the path's tree.

Each move returns the new head. `rotate` undoes itself; `extend` and `retract` undo each other,
as do `split` and `merge`.
"""

from formulations.searches.sequences import (
    FLIPPED,
    FREE,
    LEFT,
    NONE,
    PARENT,
    RIGHT,
    attach,
    detach,
    splay,
    splay_end,
)
from polytime.compiled import kernel
from polytime.graph import IntArray


@kernel
def extend(forest: IntArray, head: int, v: int) -> int:
    """Go on to the free vertex v."""
    forest[v, PARENT], forest[v, RIGHT], forest[v, FLIPPED] = NONE, NONE, 0
    attach(forest, v, LEFT, head)
    return v


@kernel
def retract(forest: IntArray, head: int) -> int:
    """Set the head free."""
    rest = detach(forest, head, LEFT)
    forest[head, PARENT] = FREE
    return splay_end(forest, rest, RIGHT)


@kernel
def rotate(forest: IntArray, v: int) -> int:
    """Posa's rotation: join the head to v, on the path, and reverse all that follows v."""
    splay(forest, v)
    after = detach(forest, v, RIGHT)
    forest[after, FLIPPED] ^= 1
    attach(forest, v, RIGHT, after)
    return splay_end(forest, v, RIGHT)


@kernel
def split(forest: IntArray, v: int) -> int:
    """Join the head to v, on the path, and set the cycle from v to the head aside."""
    splay(forest, v)
    return splay_end(forest, detach(forest, v, LEFT), RIGHT)


@kernel
def merge(forest: IntArray, head: int, v: int) -> int:
    """Go on to v, on a cycle that was set aside, and once round that cycle."""
    splay(forest, v)
    before = detach(forest, v, LEFT)
    attach(forest, v, LEFT, head)
    last = splay_end(forest, v, RIGHT)
    attach(forest, last, RIGHT, before)
    return splay_end(forest, last, RIGHT)


@kernel
def reopen(forest: IntArray, v: int) -> int:
    """Read the sequence as a cycle and cut it after v, the new head. Returns the other end."""
    splay(forest, v)
    after = detach(forest, v, RIGHT)
    if after != NONE:
        attach(forest, splay_end(forest, after, RIGHT), RIGHT, v)
        splay(forest, v)
    tail = splay_end(forest, v, LEFT)
    splay(forest, v)
    return tail
