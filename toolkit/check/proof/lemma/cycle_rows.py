"""The rows for paths, cycles and covers. Each is derived here from its description."""

from functools import cached_property

import numpy as np

from toolkit.check.proof.lemma.rows import Row, Rows, grouped, row_of
from toolkit.check.proof.lemma.steps import Indices, Step, indices
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require

NO_CENTRE = -1


class CycleRows(Rows):
    def __init__(self, tour: Tour) -> None:
        super().__init__(tour)
        self._add_degree_rows()
        self._add(row_of(-1, (tour.m + np.arange(tour.n), -1)))
        for costs, limit in tour.budgets:
            magnitude = int(np.abs(costs).sum()) + abs(limit)
            self._add(Row(np.flatnonzero(costs), costs[costs != 0], limit, magnitude))

    def derive(self, step: Step) -> None:
        match step:
            case ["edge", int(v), int(u)]:
                self._add(self._edge(v, u))
            case ["cross", members, int(count), int(centre), 1 | 2 as ways]:
                self._add(self._cross(self._set(members), count, centre, int(ways)))
            case ["inside", members, int(centre)]:
                self._add(self._inside(self._set(members), centre))
            case ["parity", members, teeth]:
                self._add(self._parity(self._set(members), indices(teeth, self._tour.m)))
            case ["blossom", members, teeth]:
                self._add(self._blossom(self._set(members), indices(teeth, self._tour.m)))
            case ["balance", members, 1 | -1 as way]:
                self._add(self._balance(self._set(members), way))
            case ["arrivals", members, 1 | -1 as way]:
                self._add(self._arrivals(self._set(members), way))
            case _:
                super().derive(step)

    def _add_degree_rows(self) -> None:
        """Row v counts the edges at v. If all are one-way, row n + v takes over those into v."""
        tour, n = self._tour, self._tour.n
        is_split = np.full(n, tour.directed)
        is_split[tour.tails[tour.two_way]] = is_split[tour.heads[tour.two_way]] = False
        vertices, edges, split = np.arange(n), np.arange(tour.m), np.flatnonzero(is_split)
        owners = [tour.tails, tour.heads + n * is_split[tour.heads], vertices, n + split]
        columns = np.concatenate([edges, edges, tour.m + vertices, tour.m + split])
        factors = [
            np.ones(2 * tour.m, np.int64),
            np.where(is_split, -1, -2),
            np.full_like(split, -1),
        ]
        coefficients = np.concatenate(factors)
        for number, entries in enumerate(grouped(np.concatenate(owners), 2 * n, len(columns))):
            holds = len(entries) and not (tour.shape == "cover" and number % n == tour.root)
            size = len(entries) + 1
            self._add(
                Row(columns[entries], coefficients[entries], 0, size, True) if holds else None
            )

    def _edge(self, v: int, u: int) -> Row:
        tour = self._tour
        indices([v, u], tour.n)
        near = min(self._edges_of[v], self._edges_of[u], key=len)
        between = near[tour.tails[near] + tour.heads[near] == u + v]
        return row_of(0, (between, 1), (np.array([tour.m + v]), -1))

    def _cross(self, members: Indices, count: int, centre: int, ways: int) -> Row:
        require(1 <= count <= len(members), "the count is out of range")
        edges, slack = self._edges_at(members), self._slack(members, centre)
        crossing = edges.boundary if ways == 2 else edges.boundary[edges.leaving]
        visits, factor = self._tour.m + members[:count], ways * count
        return row_of(factor * len(slack), (crossing, -count), (visits, ways), (slack, factor))

    def _inside(self, members: Indices, centre: int) -> Row:
        self._require_degrees(members)
        edges, slack = self._edges_at(members), self._slack(members, centre)
        return row_of(len(slack), (edges.inside, 1), (self._tour.m + members[1:], -1), (slack, 1))

    def _parity(self, members: Indices, teeth: Indices) -> Row:
        tour = self._tour
        ends = zip(tour.tails[teeth].tolist(), tour.heads[teeth].tolist(), strict=True)
        return self._odd_crossing(members, teeth, len(set(map(frozenset, ends))))

    def _blossom(self, members: Indices, teeth: Indices) -> Row:
        """Half the sum of the parity row and the members' degree rows."""
        self._require_degrees(members)
        limit, inside = self._parity(members, teeth).limit // 2, self._edges_at(members).inside
        return row_of(limit, (teeth, 1), (inside, 1), (self._tour.m + members, -1))

    def _balance(self, members: Indices, way: int) -> Row:
        edges = self._edges_at(members)
        draining = edges.leaving if way > 0 else edges.entering
        return row_of(0, (edges.boundary[~draining], 1), (edges.boundary[draining], -1))

    def _arrivals(self, members: Indices, way: int) -> Row:
        self._require_degrees(members)
        edges = self._edges_at(members)
        arriving = edges.boundary[~(edges.leaving if way > 0 else edges.entering)]
        return row_of(0, (edges.inside, 1), (arriving, 1), (self._tour.m + members, -1))

    def _slack(self, members: Indices, centre: int) -> Indices:
        """The centre's column. There is none if every better tour has a vertex outside the set."""
        tour = self._tour
        if centre != NO_CENTRE:
            require(0 <= centre < tour.n and centre not in members, "the centre is not outside")
            return np.array([tour.m + centre])
        if tour.root is None:
            require(sum(self._masses[members].tolist()) <= tour.bound, "the set is not light")
        else:
            require(tour.root not in members, "the set holds the root")
        return members[:0]

    def _require_degrees(self, members: Indices) -> None:
        is_cover = self._tour.shape == "cover"
        require(not is_cover or self._tour.root not in members, "the set holds a cover's hub")

    @cached_property
    def _masses(self) -> Indices:
        """The most that each vertex adds to a cycle, together with the edge by which it is left."""
        tour, masses = self._tour, np.zeros(self._tour.n, dtype=np.int64)
        for ends, usable in (tour.tails, slice(None)), (tour.heads, tour.two_way):
            np.maximum.at(
                masses, ends[usable], (tour.gains[: tour.m] + tour.gains[tour.m + ends])[usable]
            )
        return masses
