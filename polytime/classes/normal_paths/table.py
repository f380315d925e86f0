"""Algorithm 4 of Mertzios and Corneil: a heaviest normal path, for positive vertex weights.

Vertices join from the last to the first. Once i has joined, the cell (r, y) holds the heaviest
normal path that ends at y and uses only vertices in [i, r) that are not adjacent to r. Row n
stands for a vertex with no neighbours, and so holds the answer.

The paper keeps a table for every i and takes O(n^4). Here one table is updated in place, and row
r is live only until the first neighbour of r has joined, as nothing reads it after that. Step i
costs (live rows) * (later neighbours of i)^2, which is near-linear in all on sparse graphs.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from polytime.classes.normal_paths.table_steps import run_steps
from polytime.graph import IntArray
from polytime.recognition.ordered import Ordered


@dataclass(frozen=True, eq=False)
class Table:
    """The programme for an umbrella-free LDFS order, and its cost, which is known beforehand."""

    ordered: Ordered

    @cached_property
    def _row_counts(self) -> IntArray:
        """How many rows each step updates: row n, and the live ones not adjacent to it."""
        n = self.ordered.n
        live = np.cumsum(np.bincount(self.ordered.first, minlength=n)) - np.arange(1, n + 1)
        return live - self.ordered.later_degrees + 1

    @cached_property
    def work(self) -> float:
        """Roughly the number of inner steps."""
        degrees = self.ordered.later_degrees + 2.0
        return float((self._row_counts * degrees * degrees).sum() / 2)

    @cached_property
    def bytes(self) -> float:
        degrees = self.ordered.later_degrees
        choices = (self._row_counts * (degrees + 1.0)).sum()
        row_lengths = np.arange(self.ordered.n) - self.ordered.first + 1  # with a cell of row n
        cells = row_lengths.sum() + self._row_counts.sum() + degrees.max(initial=0) ** 2
        return float(4 * choices + 8 * cells)

    def heaviest_path(self, gains: IntArray, halt: IntArray) -> IntArray | None:
        """The places of a path with the largest sum of `gains`; None if halted."""
        return run_steps(self.ordered, gains, self._row_counts, halt)
