"""Sparse matrices, stored line by line: either by rows or by columns."""

from polytime.native import (
    ConstFloats,
    ConstInts,
    Floats,
    Ints,
    kernel,
    new_floats,
    new_ints,
    nogil,
)


@kernel
class Sparse:
    """The entries of line i are those from `starts[i]` up to `starts[i + 1]`."""

    starts: Ints
    indices: Ints
    values: Floats

    def __init__(
        self, count: int, lines: ConstInts, indices: ConstInts, values: ConstFloats
    ) -> None:
        """From entries in any order. Those whose line is negative are left out."""
        starts = new_ints(count + 2, 0)
        with nogil:
            for line in lines:
                if line >= 0:
                    starts[line + 2] += 1
            for line in range(count):
                starts[line + 2] += starts[line + 1]
        self.starts = starts[: count + 1]
        self.indices = new_ints(starts[count + 1], 0)
        self.values = new_floats(starts[count + 1], 0)
        with nogil:
            for entry in range(len(lines)):
                if lines[entry] >= 0:
                    at = starts[lines[entry] + 1]
                    self.indices[at], self.values[at] = indices[entry], values[entry]
                    starts[lines[entry] + 1] += 1

    def square(self, chosen: ConstInts) -> tuple["Sparse", "Sparse"]:
        """The square matrix of the chosen lines, and its transpose."""
        count = 0
        for line in chosen:
            count += self.starts[line + 1] - self.starts[line]
        lines, indices, values = new_ints(count, 0), new_ints(count, 0), new_floats(count, 0)
        with nogil:
            at = 0
            for line in range(len(chosen)):
                for entry in range(self.starts[chosen[line]], self.starts[chosen[line] + 1]):
                    lines[at], indices[at] = line, self.indices[entry]
                    values[at] = self.values[entry]
                    at += 1
        size = len(chosen)
        return Sparse(size, lines, indices, values), Sparse(size, indices, lines, values)

    def subtract_lines(self, multipliers: ConstFloats, total: Floats) -> None:
        """Take each line, times its multiplier, away from `total`."""
        with nogil:
            for line in range(len(multipliers)):
                if multipliers[line] != 0:
                    for entry in range(self.starts[line], self.starts[line + 1]):
                        total[self.indices[entry]] -= multipliers[line] * self.values[entry]
