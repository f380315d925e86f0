"""The rows for trails, each of which is closed by an edge from the hub and an edge back to it."""

import numpy as np

from toolkit.check.proof.lemma.rows import Row, Rows, row_of
from toolkit.check.proof.lemma.steps import Indices, Step, indices
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require


class TrailRows(Rows):
    def __init__(self, tour: Tour) -> None:
        super().__init__(tour)
        for ends in tour.tails, tour.heads:
            self._add(row_of(1, (np.flatnonzero(ends == tour.root), 1))._replace(is_equation=True))
        for v, near in enumerate(self._edges_of[:-1] if tour.directed else []):
            row = row_of(0, (near[tour.tails[near] == v], 1), (near[tour.heads[near] == v], -1))
            self._add(row._replace(is_equation=True))

    def derive(self, step: Step) -> None:
        match step:
            case ["reach", members, edges]:
                self._add(self._reach(self._set(members), indices(edges, self._tour.m)))
            case ["parity", members, teeth]:
                self._add(self._parity(self._set(members), indices(teeth, self._tour.m)))
            case _:
                super().derive(step)

    def _reach(self, members: Indices, edges: Indices) -> Row:
        require(self._tour.root not in members, "the set holds the root")
        near = self._edges_at(members)
        is_near = {*near.inside.tolist(), *near.boundary.tolist()}.issuperset(edges.tolist())
        require(is_near, "an edge has no end in the set")
        ways = 1 if self._tour.directed else 2
        return row_of(0, (edges, ways), (near.boundary[near.leaving], -len(edges)))

    def _parity(self, members: Indices, teeth: Indices) -> Row:
        """All starts count as one tooth, as a trail has just one of them. So do all ends."""
        tour = self._tour
        is_start, is_end = tour.tails[teeth] == tour.root, tour.heads[teeth] == tour.root
        count = (
            int(np.count_nonzero(~(is_start | is_end))) + int(is_start.any()) + int(is_end.any())
        )
        return self._odd_crossing(members, teeth, count)
