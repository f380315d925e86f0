"""What remains of a tour without some columns and vertices. It is the tour of a new argument."""

from dataclasses import replace
from itertools import product

import numpy as np

from toolkit.check.bounds.task import Task
from toolkit.check.proof.lemma.steps import Indices
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require


class Remains:
    """If the tour has a better tour without the `dropped` columns, then so has this."""

    def __init__(self, tour: Tour, dropped: Indices) -> None:
        require(tour.shape in ("path", "cycle"), "a restart is not for covers or trails")
        kept = np.ones(len(tour.gains), dtype=np.bool_)
        kept[dropped] = False
        self._tour, self._weights = tour, tour.gains[tour.m :].tolist()
        self._visits = {column - tour.m for column in tour.required if column >= tour.m}
        self.pinned = set(self._visits)
        if tour.anchor is not None:
            self.pinned.add(int(tour.tails[tour.anchor]))
        kept[tour.required] = kept[[tour.m + v for v in self.pinned]] = True
        vertices = np.flatnonzero(kept[tour.m :]).tolist()
        self.out_of: dict[int, dict[int, int]] = {v: {} for v in vertices}  # with the gains
        self.into: dict[int, dict[int, int]] = {v: {} for v in vertices}
        edges = np.flatnonzero(
            kept[: tour.m] & kept[tour.m + tour.tails] & kept[tour.m + tour.heads]
        )
        columns = (
            each[edges].tolist() for each in (tour.tails, tour.heads, tour.gains, tour.two_way)
        )
        for u, v, gain, is_two_way in zip(*columns, strict=True):
            self._link(u, v, gain)
            if is_two_way:
                self._link(v, u, gain)

    def bypass(self, v: int) -> None:
        """Each way through v becomes an edge. That loses its triangles, so none may be better."""
        require(v in self.into and v not in self.pinned, "the vertex is dropped or required")
        before, after, weights = self.into[v], self.out_of[v], self._weights
        require((len(before) - 1) * (len(after) - 1) <= 1, "a bypass would add edges")
        pairs = ((a, b) for a, b in product(before, after) if a != b)
        ways = [(a, b, before[a] + weights[v] + after[b]) for a, b in pairs]
        for a, b, gain in ways:
            if a in self.out_of[b] and self._visits <= {a, b}:
                triangle = gain + weights[b] + self.out_of[b][a] + weights[a]
                require(triangle <= self._tour.bound, "a bypass would lose a better triangle")
        for a in self.into.pop(v):
            del self.out_of[a][v]
        for b in self.out_of.pop(v):
            del self.into[b][v]
        for way in ways:
            self._link(*way)

    def as_tour(self) -> Tour:
        """Its vertices keep their order, no arcs are shared, and there are no budgets."""
        old, order = self._tour, list(self.out_of)
        task = Task("cycle", old.directed, self.out_of, self._weights, {}, {}, old.root)
        new = Tour.of(task, order, old.bound, sorted(self._visits - {old.root}))
        required = new.required
        if old.anchor is not None:
            source = order.index(old.tails[old.anchor])
            required += np.flatnonzero((new.tails == source) & (new.heads == new.root)).tolist()
        return replace(new, shape=old.shape, required=required)

    def _link(self, tail: int, head: int, gain: int) -> None:
        best = max(gain, self.out_of[tail].get(head, gain))
        self.out_of[tail][head] = self.into[head][tail] = best
