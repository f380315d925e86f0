"""A path that is a sequence in a forest, and the moves of its loose end, the *head*."""

from formulations.searches.sequences import (
    FREE,
    LEFT,
    NONE,
    RIGHT,
    Forest,
    attach,
    detach,
    flip,
    set_parent,
)
from polytime.native import inline, kernel

# Each move concerns one vertex v. A move and the one that undoes it differ in the lowest bit.
EXTEND: int = 0  # go on to the free vertex v
RETRACT: int = 1  # set the head, v, free
MERGE: int = 2  # go on to v, on a cycle that was set aside, and once round that cycle
SPLIT: int = 3  # join the head to v, on the path, and set the cycle from v to the head aside
TURN_AND_MERGE: int = 4  # the same two, with the cycle read the other way round
SPLIT_AND_TURN: int = 5
ROTATE: int = 6  # Posa's rotation: join the head to v, on the path, and reverse all that follows v


@inline
def inverse(move: int) -> int:
    return move if move == ROTATE else move ^ 1


@kernel
class Path:
    """Between moves, the head is the root of the path's tree."""

    forest: Forest
    head: int
    tail: int

    def __init__(self, forest: Forest) -> None:
        self.forest = forest

    @kernel
    def cut_after(self, v: int) -> None:
        """Read the sequence with v as a cycle, and cut it into the path whose head is v."""
        self.forest.splay(v)
        after = detach(self.forest, v, RIGHT)
        if after != NONE:
            attach(self.forest, self.forest.splay_end(after, RIGHT), RIGHT, v)
            self.forest.splay(v)
        self.head, self.tail = v, self.forest.splay_end(v, LEFT)
        self.forest.splay(v)

    @kernel
    def swap_ends(self) -> None:
        flip(self.forest, self.head)
        self.head, self.tail = self.tail, self.head
        self.forest.splay(self.head)

    @kernel
    def make(self, move: int, v: int) -> None:
        if move == ROTATE:
            self._rotate(v)
        elif move == EXTEND:
            self._extend(v)
        elif move == RETRACT:
            self._retract()
        elif move in (MERGE, TURN_AND_MERGE):
            if move == TURN_AND_MERGE:
                self.forest.reverse(v)
            self._merge(v)
        else:
            self._split(v)
            if move == SPLIT_AND_TURN:
                self.forest.reverse(v)

    @kernel
    def _extend(self, v: int) -> None:
        set_parent(self.forest, v, NONE)
        attach(self.forest, v, LEFT, self.head)
        self.head = v

    @kernel
    def _retract(self) -> None:
        rest = detach(self.forest, self.head, LEFT)
        set_parent(self.forest, self.head, FREE)
        self.head = self.forest.splay_end(rest, RIGHT)

    @kernel
    def _rotate(self, v: int) -> None:
        self.forest.splay(v)
        after = detach(self.forest, v, RIGHT)
        flip(self.forest, after)
        attach(self.forest, v, RIGHT, after)
        self.head = self.forest.splay_end(v, RIGHT)

    @kernel
    def _split(self, v: int) -> None:
        self.forest.splay(v)
        self.head = self.forest.splay_end(detach(self.forest, v, LEFT), RIGHT)

    @kernel
    def _merge(self, v: int) -> None:
        self.forest.splay(v)
        before = detach(self.forest, v, LEFT)
        attach(self.forest, v, LEFT, self.head)
        last = self.forest.splay_end(v, RIGHT)
        attach(self.forest, last, RIGHT, before)
        self.head = self.forest.splay_end(last, RIGHT)


def played(forest: Forest, head: int, moves: list[tuple[int, int]]) -> Path:
    """For Python: the path that is cut after `head`, and then makes each (move, vertex)."""
    path = Path(forest)
    path.cut_after(head)
    for move, v in moves:
        path.make(move, v)
    return path
