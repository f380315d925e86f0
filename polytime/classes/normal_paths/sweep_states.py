"""The states of the programme that `sweep` describes and proves, and its steps."""

from __future__ import annotations

import numpy as np

from polytime.classes.path_tree import EMPTY_PATH, PathTree, extend
from polytime.graph import IntArray
from polytime.native import ConstInts, IntGrid, Ints, halted, kernel, new_ints, nogil
from polytime.recognition.ordered import Ordered

NO_BRIDGE: int = -1


@kernel
class States:
    """A list of states, each with the path that led to it."""

    size: int
    end: Ints
    weight: Ints
    path: Ints
    loans: Ints  # how many intervals each has borrowed
    borrowed: IntGrid  # which, in ascending order

    def __init__(self, room: int, most_loans: int) -> None:
        self.end, self.weight = new_ints(room, 0), new_ints(room, 0)
        self.path, self.loans = new_ints(room, 0), new_ints(room, 0)
        self.borrowed = np.empty((room, most_loans), np.int64)

    @kernel
    def add_empty_path(self, end: int) -> None:
        s = self.size
        self.end[s], self.weight[s], self.path[s], self.loans[s] = end, 0, EMPTY_PATH, 0
        self.size += 1

    @kernel
    def borrow(self, s: int, bridge: int) -> None:
        at = self.loans[s]
        while at > 0 and self.borrowed[s, at - 1] > bridge:
            self.borrowed[s, at] = self.borrowed[s, at - 1]
            at -= 1
        self.borrowed[s, at] = bridge
        self.loans[s] += 1

    @kernel
    def assign(self, s: int, source: States, other: int) -> None:
        self.end[s], self.weight[s] = source.end[other], source.weight[other]
        self.path[s], self.loans[s] = source.path[other], source.loans[other]
        for k in range(source.loans[other]):
            self.borrowed[s, k] = source.borrowed[other, k]

    @kernel
    def keep(self, source: States, new: int) -> None:
        """Add a state of another list, and drop those that are then needless."""
        end, weight, loans = source.end[new], source.weight[new], source.loans[new]
        s = 0
        while s < self.size:
            old_wins = (self.weight[s] >= weight) & (self.end[s] <= end) & (self.loans[s] <= loans)
            new_wins = (self.weight[s] <= weight) & (self.end[s] >= end) & (self.loans[s] >= loans)
            k = 0
            while (old_wins | new_wins) and k < min(self.loans[s], loans):
                old_wins &= self.borrowed[s, k] >= source.borrowed[new, k]
                new_wins &= self.borrowed[s, k] <= source.borrowed[new, k]
                k += 1
            if old_wins:
                return
            if new_wins:
                self.size -= 1
                self.assign(s, self, self.size)
            else:
                s += 1
        self.assign(self.size, source, new)
        self.size += 1

    def keep_all(self, source: States) -> None:
        """`keep` for callers in Python, so that its rule can be tested alone."""
        for new in range(source.size):
            self.keep(source, new)


@kernel
class Sweep:
    indptr: ConstInts
    heads: ConstInts
    later: ConstInts
    last: ConstInts
    gains: ConstInts
    paths: PathTree
    comparisons_left: int
    best: int
    best_path: int

    def __init__(self, ordered: Ordered, gains: ConstInts, nodes: int, comparisons: int) -> None:
        self.indptr, self.heads, self.later = ordered.indptr, ordered.heads, ordered.later
        self.last, self.gains = ordered.last, gains
        self.paths, self.comparisons_left, self.best_path = PathTree(nodes), comparisons, EMPTY_PATH

    def run(self, even: States, odd: States, halt: ConstInts) -> IntArray | None:
        """The places of a heaviest path, or None. The two empty lists take turns as the input."""
        t = len(self.gains) - 1
        with nogil:
            while t >= 0 and not halted(halt):
                if not (self.meet(t, odd, even) if t & 1 else self.meet(t, even, odd)):
                    break
                t -= 1
        return self.paths.backwards(self.best_path) if t < 0 else None

    @kernel
    def meet(self, t: int, states: States, successors: States) -> bool:
        """Move every state past the interval t, unless that would break a limit."""
        if self.comparisons_left < 0 or self.paths.size + 2 * states.size >= len(self.paths.steps):
            return False
        states.add_empty_path(t)  # any interval may follow it
        successors.size = 0
        for s in range(states.size):
            # Room is needed for two successors, and for the next empty path.
            if successors.size + 3 > len(successors.end):
                return False
            self.comparisons_left -= successors.size
            self.advance(t, states, s, successors)
        return True

    @kernel
    def advance(self, t: int, states: States, s: int, successors: States) -> None:
        if states.loans[s] and states.borrowed[s, states.loans[s] - 1] == t:
            states.loans[s] -= 1
        else:
            if self.last[t] < states.end[s]:
                bridge = self.next_bridge(t, states, s)
                if bridge == NO_BRIDGE:
                    return  # the path is at a dead end
                successors.keep(states, s)  # it may also leave t out
                states.borrow(s, bridge)
                states.path[s] = extend(self.paths, states.path[s], bridge)
            states.end[s], states.path[s] = t, extend(self.paths, states.path[s], t)
        states.weight[s] += self.gains[t]
        total: int = states.weight[s]
        for k in range(states.loans[s]):
            total += self.gains[states.borrowed[s, k]]
        if total > self.best:
            self.best, self.best_path = total, states.path[s]
        successors.keep(states, s)

    @kernel
    def next_bridge(self, t: int, states: States, s: int) -> int:
        """The last earlier neighbour of t that reaches the state's end and is not borrowed."""
        k = states.loans[s] - 1
        for arc in range(self.later[t] - 1, self.indptr[t] - 1, -1):
            bridge = self.heads[arc]
            if k >= 0 and states.borrowed[s, k] == bridge:
                k -= 1
            elif self.last[bridge] >= states.end[s]:
                return bridge
        return NO_BRIDGE
