"""Vectors that are mostly 0, and know where they are not."""

from polytime.native import Floats, Ints, inline, kernel, lowest_bit, new_ints

NOISE: float = 1e-12  # smaller numbers count as 0


@kernel
class Vector:
    """While it changes, `marks` has a bit for each entry that may differ from 0.

    Once it has settled, those entries are the first `count` of `listed` instead.
    """

    values: Floats
    marks: Ints
    listed: Ints
    count: int

    def __init__(self, values: Floats) -> None:
        self.values, self.listed = values, new_ints(len(values), 0)
        self.marks = new_ints((len(values) + 63) // 64, 0)
        for at in range(len(values)):
            if values[at] != 0:
                mark(self, at)

    @kernel
    def settle(self) -> None:
        count = 0
        for word in range(len(self.marks)):
            waiting, self.marks[word] = self.marks[word], 0
            while waiting:
                at = 64 * word + lowest_bit(waiting)
                waiting &= waiting - 1
                if abs(self.values[at]) > NOISE:
                    self.listed[count], count = at, count + 1
                else:
                    self.values[at] = 0.0
        self.count = count

    @kernel
    def unsettle(self) -> None:
        for i in range(self.count):
            mark(self, self.listed[i])

    @kernel
    def clear(self) -> None:
        for i in range(self.count):
            self.values[self.listed[i]] = 0.0
        self.count = 0

    @kernel
    def squared_norm(self) -> float:
        norm = 0.0
        for i in range(self.count):
            norm += self.values[self.listed[i]] * self.values[self.listed[i]]
        return norm


@inline
def mark(vector: Vector, at: int) -> None:
    vector.marks[at >> 6] |= 1 << (at & 63)


@inline
def add(vector: Vector, at: int, amount: float) -> None:
    vector.values[at] += amount
    mark(vector, at)
