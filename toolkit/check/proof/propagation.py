"""Unit propagation with two watched literals, by which each lemma of a refutation is checked.

The numbers come from an untrusted file, and compiled code has no bounds checks. So `Checker`
validates each number that it is given before it indexes with it, and works on copies.
"""

import numpy as np

from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil

END: int = -1  # of a list of watches


@kernel
class _Trail:
    """The true literals, in the order in which they became so. Variable x is 2x, and 2x + 1 not."""

    is_true: Bools
    literals: Ints
    size: int

    def __init__(self, variables: int) -> None:
        self.literals, self.is_true = new_ints(variables, 0), new_bools(2 * variables + 2, False)

    @kernel
    def is_false(self, literal: int) -> bool:
        return self.is_true[literal ^ 1]

    @kernel
    def assign(self, literal: int) -> None:
        """The literal must not be false. So no variable is on the trail twice."""
        if not self.is_true[literal]:
            self.is_true[literal] = True
            self.literals[self.size] = literal
            self.size += 1

    @kernel
    def back_to(self, size: int) -> None:
        while self.size > size:
            self.size -= 1
            self.is_true[self.literals[self.size]] = False


@kernel
class Checker:
    """Clause c is `numbers[starts[c] : starts[c + 1]]`. The first `given` ones need no proof."""

    refuted: bool
    _given: int
    _added: int  # the number of clauses so far
    _literals: Ints
    _starts: Ints
    _deleted: Bools
    # Clause c watches its first two literals, as entries 2c and 2c + 1 of linked lists.
    _first_watch: Ints  # of each literal
    _next_watch: Ints
    _trail: _Trail

    def __init__(self, variables: int, numbers: ConstInts, starts: ConstInts, given: int) -> None:
        if not 0 <= variables < 1 << 40:
            raise ValueError("the number of variables is out of range")
        if len(starts) == 0 or starts[0] != 0 or starts[len(starts) - 1] != len(numbers):
            raise ValueError("the clauses do not span the literals")
        for clause in range(len(starts) - 1):
            if starts[clause] > starts[clause + 1]:
                raise ValueError("a clause ends before it starts")
        self._literals = new_ints(len(numbers), 0)
        for at in range(len(numbers)):
            if numbers[at] == 0 or not -variables <= numbers[at] <= variables:
                raise ValueError("a literal names no variable")
            self._literals[at] = 2 * numbers[at] if numbers[at] > 0 else 1 - 2 * numbers[at]
        self._given, self._starts = given, np.array(starts)
        self._deleted = new_bools(len(starts) - 1, False)
        self._first_watch = new_ints(2 * variables + 2, END)
        self._next_watch = new_ints(2 * len(starts), END)
        self._trail = _Trail(variables)

    def replay(self, steps: ConstInts) -> int:
        """Step c adds clause c, which must be the next; ~c deletes it, if it has been added.

        Returns the number of steps taken. It stops once `refuted`, or at a lemma that fails.
        """
        with nogil:
            taken = 0
            while taken < len(steps) and not self.refuted and self._take(steps[taken]):
                taken += 1
        return taken

    @kernel
    def _take(self, step: int) -> bool:
        if step < 0:
            if ~step < self._added:
                self._deleted[~step] = True
            return True
        if step != self._added or step >= len(self._deleted):
            raise ValueError("a step adds a clause out of turn")
        if step >= self._given and not self._follows(step):
            return False
        self._add(step)
        self._added += 1
        return True

    @kernel
    def _follows(self, clause: int) -> bool:
        """Whether it leads to a conflict to assume that the clause is false."""
        known, follows = self._trail.size, False
        for at in range(self._starts[clause], self._starts[clause + 1]):
            if self._trail.is_true[self._literals[at]]:
                follows = True
            else:
                self._trail.assign(self._literals[at] ^ 1)
        follows = follows or self._conflicts(known)
        self._trail.back_to(known)
        return follows

    @kernel
    def _add(self, clause: int) -> None:
        begin = open_end = self._starts[clause]  # the literals that are not false move to the front
        for at in range(begin, self._starts[clause + 1]):
            if not self._trail.is_false(self._literals[at]):
                self._swap(at, open_end)
                open_end += 1
        if open_end == begin:
            self.refuted = True
        elif open_end == begin + 1:
            known = self._trail.size
            self._trail.assign(self._literals[begin])
            self.refuted = self._conflicts(known)
        else:
            self._enlist(2 * clause, self._literals[begin])
            self._enlist(2 * clause + 1, self._literals[begin + 1])

    @kernel
    def _conflicts(self, done: int) -> bool:
        """Propagate the trail beyond its first `done` literals. True if a clause becomes false."""
        while done < self._trail.size:
            false = self._trail.literals[done] ^ 1
            done += 1
            previous, watch = END, self._first_watch[false]
            while watch != END:
                following = self._next_watch[watch]
                other = self._literals[self._place(watch ^ 1)]
                is_open = not self._trail.is_true[other]
                if self._deleted[watch >> 1] or (is_open and self._moves_on(watch)):
                    self._link(false, previous, following)
                elif self._trail.is_false(other):
                    return True
                else:
                    self._trail.assign(other)
                    previous = watch
                watch = following
        return False

    @kernel
    def _moves_on(self, watch: int) -> bool:
        """Watch a literal of the clause that is not false instead, if there is one."""
        clause = watch >> 1
        for at in range(self._starts[clause] + 2, self._starts[clause + 1]):
            if not self._trail.is_false(self._literals[at]):
                self._enlist(watch, self._literals[at])
                self._swap(at, self._place(watch))
                return True
        return False

    @kernel
    def _place(self, watch: int) -> int:
        return self._starts[watch >> 1] + (watch & 1)

    @kernel
    def _swap(self, here: int, there: int) -> None:
        self._literals[here], self._literals[there] = self._literals[there], self._literals[here]

    @kernel
    def _enlist(self, watch: int, literal: int) -> None:
        self._next_watch[watch], self._first_watch[literal] = self._first_watch[literal], watch

    @kernel
    def _link(self, literal: int, previous: int, following: int) -> None:
        """Close the gap that a watch has left in the literal's list."""
        if previous == END:
            self._first_watch[literal] = following
        else:
            self._next_watch[previous] = following
