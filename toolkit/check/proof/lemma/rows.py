"""Linear inequalities that every better tour keeps. Each is derived here from its description."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from toolkit.check.proof.lemma.steps import (
    Indices,
    Marks,
    Numbers,
    Step,
    exact,
    indices,
    integers,
    unknown,
)
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require

MOST_ENTRIES = 1 << 27  # in all rows that are not forgotten
MOST_BITS = 1 << 16  # of a number in a row
NO_CENTRE = -1


class Row(NamedTuple):
    """The sum of the coefficients times their columns is at most the limit."""

    columns: Indices
    coefficients: Numbers
    limit: int
    magnitude: int  # at least the sum of the absolute values of those
    is_equation: bool = False


class _Edges(NamedTuple):
    """The columns at a set of vertices."""

    inside: Indices
    boundary: Indices
    leaving: Marks  # of the boundary: those that can be used to leave the set
    entering: Marks


def _row(limit: int, *terms: tuple[Indices, int]) -> Row:
    """From columns, each list of which has one small coefficient."""
    columns = np.concatenate([columns for columns, _ in terms])
    counts = [len(columns) for columns, _ in terms]
    coefficients = np.array([factor for _, factor in terms], dtype=np.int64).repeat(counts)
    return Row(columns, coefficients, limit, abs(limit) + sum(len(c) * abs(f) for c, f in terms))


class Rows:
    """The rows by their numbers. The first are given, and each step of `derive` adds the next."""

    def __init__(self, tour: Tour) -> None:
        self._tour, self._rows = tour, dict[int, Row]()
        self._count = self._entries = 0
        self._is_member = np.zeros(tour.n, dtype=np.bool_)  # false between steps
        self._edges_of = _grouped(np.append(tour.tails, tour.heads), tour.n, tour.m)
        self._add_degree_rows()
        self._add(_row(-1, (tour.m + np.arange(tour.n), -1)))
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
            case ["balance", members, 1 | -1 as way]:
                self._add(self._balance(self._set(members), way))
            case ["arrivals", members, 1 | -1 as way]:
                self._add(self._arrivals(self._set(members), way))
            case ["round", int(divisor), rows, multipliers, columns, amounts]:
                self._add(self._round(divisor, self.combined(rows, multipliers), columns, amounts))
            case ["forget", rows]:
                for number in integers(rows):
                    require(number in self._rows, "there is no such row")
                    self._entries -= len(self._rows.pop(number).columns) + 1
            case _:
                raise unknown(step)

    def combined(self, listed: object, multipliers: object) -> Row:
        """The sum of these multiples of rows. A column may occur in it many times."""
        numbers = indices(listed, self._count).tolist()
        factors = integers(multipliers, len(numbers))
        require(all(map(self._rows.__contains__, numbers)), "there is no such row")
        rows = [self._rows[number] for number in numbers]
        pairs = list(zip(factors, rows, strict=True))
        require(all(f >= 0 or row.is_equation for f, row in pairs), "a multiplier is negative")
        magnitude = sum(abs(f) * (row.magnitude + 1) for f, row in pairs)
        require(magnitude.bit_length() <= MOST_BITS, "a multiplier is too large")
        nothing = np.zeros(0, dtype=np.int64)
        coefficients = np.concatenate([nothing, *(row.coefficients for row in rows)])
        return Row(
            np.concatenate([nothing, *(row.columns for row in rows)]),
            exact(factors, magnitude).repeat([len(row.columns) for row in rows]) * coefficients,
            sum(f * row.limit for f, row in pairs),
            magnitude,
        )

    def _add(self, row: Row | None) -> None:
        if row is not None:
            self._rows[self._count] = row
            self._entries += len(row.columns) + 1
            require(self._entries <= MOST_ENTRIES, "it keeps too many rows at once")
        self._count += 1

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
        for number, entries in enumerate(_grouped(np.concatenate(owners), 2 * n, len(columns))):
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
        return _row(0, (between, 1), (np.array([tour.m + v]), -1))

    def _cross(self, members: Indices, count: int, centre: int, ways: int) -> Row:
        require(1 <= count <= len(members), "the count is out of range")
        edges, slack = self._edges_at(members), self._slack(members, centre)
        crossing = edges.boundary if ways == 2 else edges.boundary[edges.leaving]
        visits, factor = self._tour.m + members[:count], ways * count
        return _row(factor * len(slack), (crossing, -count), (visits, ways), (slack, factor))

    def _inside(self, members: Indices, centre: int) -> Row:
        self._require_degrees(members)
        edges, slack = self._edges_at(members), self._slack(members, centre)
        return _row(len(slack), (edges.inside, 1), (self._tour.m + members[1:], -1), (slack, 1))

    def _parity(self, members: Indices, teeth: Indices) -> Row:
        tour, boundary = self._tour, self._edges_at(members).boundary
        others = set(boundary.tolist()).difference(teeth.tolist())
        require(len(others) + len(teeth) == len(boundary), "a tooth is not on the boundary")
        ends = zip(tour.tails[teeth].tolist(), tour.heads[teeth].tolist(), strict=True)
        count = len(set(map(frozenset, ends)))
        require(count % 2 == 1, "the number of teeth is even")
        return _row(count - 1, (teeth, 1), (np.array(list(others), dtype=np.int64), -1))

    def _balance(self, members: Indices, way: int) -> Row:
        edges = self._edges_at(members)
        draining = edges.leaving if way > 0 else edges.entering
        return _row(0, (edges.boundary[~draining], 1), (edges.boundary[draining], -1))

    def _arrivals(self, members: Indices, way: int) -> Row:
        self._require_degrees(members)
        edges = self._edges_at(members)
        arriving = edges.boundary[~(edges.leaving if way > 0 else edges.entering)]
        return _row(0, (edges.inside, 1), (arriving, 1), (self._tour.m + members, -1))

    def _round(self, divisor: int, row: Row, listed: object, amounts: object) -> Row:
        """Add multiples of x <= 1 and of -x <= 0, divide, and round everything down."""
        require(divisor >= 1, "the divisor is not positive")
        shifted = indices(listed, len(self._tour.gains))
        shifts = integers(amounts, len(shifted))
        magnitude = row.magnitude + 2 * sum(map(abs, shifts)) + divisor
        require(magnitude.bit_length() <= MOST_BITS, "a number is too large")
        columns, places = np.unique(np.append(row.columns, shifted), return_inverse=True)
        terms = np.append(row.coefficients, exact(shifts, magnitude))
        sums = np.zeros(len(columns), dtype=terms.dtype)
        np.add.at(sums, places, terms)
        sums //= divisor
        limit = (row.limit + sum(shift for shift in shifts if shift > 0)) // divisor
        magnitude = int(np.abs(sums).sum()) + abs(limit)
        return Row(columns[sums != 0], exact(sums[sums != 0].tolist(), magnitude), limit, magnitude)

    def _set(self, listed: object) -> Indices:
        members = indices(listed, self._tour.n)
        require(len(members), "a set is empty")
        return members

    def _edges_at(self, members: Indices) -> _Edges:
        tour = self._tour
        near = np.concatenate([self._edges_of[v] for v in members.tolist()])
        self._is_member[members] = True
        from_here, to_here = self._is_member[tour.tails[near]], self._is_member[tour.heads[near]]
        self._is_member[members] = False
        crosses = from_here != to_here
        two_way = tour.two_way[near[crosses]]
        inside = np.sort(near[~crosses])[::2]  # each was found from both of its ends
        return _Edges(
            inside, near[crosses], from_here[crosses] | two_way, to_here[crosses] | two_way
        )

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


def _grouped(owners: Indices, count: int, modulus: int) -> list[Indices]:
    """For each owner below `count`, the places where it stands, modulo `modulus`."""
    places = np.argsort(owners, kind="stable") % max(modulus, 1)
    stops = np.bincount(owners, minlength=count).cumsum().tolist()
    return [places[start:stop] for start, stop in zip([0, *stops], stops, strict=False)]
