"""Linear inequalities that every better tour keeps, and their sums. Subclasses derive them."""

from __future__ import annotations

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

MOST_ENTRIES = 1 << 27  # of 64 bits, in a sum and in all rows that are not forgotten
MOST_BITS = 1 << 16  # of a number in a row


class Row(NamedTuple):
    """The sum of the coefficients times their columns is at most the limit."""

    columns: Indices
    coefficients: Numbers
    limit: int
    magnitude: int  # at least the sum of the absolute values of those
    is_equation: bool = False

    @property
    def size(self) -> int:
        return (len(self.columns) + 1) * _words(self.magnitude)


class _Edges(NamedTuple):
    """The columns at a set of vertices."""

    inside: Indices
    boundary: Indices
    leaving: Marks  # of the boundary: those that can be used to leave the set
    entering: Marks


def _words(number: int) -> int:
    return 1 + number.bit_length() // 64


def require_room(count: int, magnitude: int) -> None:
    """For so many numbers of up to that size, before they are worked out."""
    require(magnitude.bit_length() <= MOST_BITS, "a number is too large")
    require(count * _words(magnitude) <= MOST_ENTRIES, "a sum is too long")


def row_of(limit: int, *terms: tuple[Indices, int]) -> Row:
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
        self._edges_of = grouped(np.append(tour.tails, tour.heads), tour.n, tour.m)

    def derive(self, step: Step) -> None:
        match step:
            case ["round", int(divisor), rows, multipliers, columns, amounts]:
                self._add(self._round(divisor, self.combined(rows, multipliers), columns, amounts))
            case ["forget", rows]:
                for number in integers(rows):
                    require(number in self._rows, "there is no such row")
                    self._entries -= self._rows.pop(number).size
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
        lengths = [len(row.columns) for row in rows]
        require_room(sum(lengths), magnitude)
        nothing = np.zeros(0, dtype=np.int64)
        coefficients = np.concatenate([nothing, *(row.coefficients for row in rows)])
        return Row(
            np.concatenate([nothing, *(row.columns for row in rows)]),
            exact(factors, magnitude).repeat(lengths) * coefficients,
            sum(f * row.limit for f, row in pairs),
            magnitude,
        )

    def _add(self, row: Row | None) -> None:
        if row is not None:
            self._rows[self._count] = row
            self._entries += row.size
            require(self._entries <= MOST_ENTRIES, "it keeps too many rows at once")
        self._count += 1

    def _round(self, divisor: int, row: Row, listed: object, amounts: object) -> Row:
        """Add multiples of x <= 1 and of -x <= 0, divide, and round everything down."""
        require(divisor >= 1, "the divisor is not positive")
        shifted = indices(listed, len(self._tour.gains))
        shifts = integers(amounts, len(shifted))
        magnitude = row.magnitude + 2 * sum(map(abs, shifts)) + divisor
        require_room(len(row.columns) + len(shifts), magnitude)
        columns, places = np.unique(np.append(row.columns, shifted), return_inverse=True)
        terms = np.append(row.coefficients, exact(shifts, magnitude))
        sums = np.zeros(len(columns), dtype=terms.dtype)
        np.add.at(sums, places, terms)
        sums //= divisor
        limit = (row.limit + sum(shift for shift in shifts if shift > 0)) // divisor
        magnitude = int(np.abs(sums).sum()) + abs(limit)
        return Row(columns[sums != 0], exact(sums[sums != 0].tolist(), magnitude), limit, magnitude)

    def _odd_crossing(self, members: Indices, teeth: Indices, count: int) -> Row:
        """A tour has at most `count` of the teeth. If it has so many, it crosses once more."""
        boundary = self._edges_at(members).boundary
        others = set(boundary.tolist()).difference(teeth.tolist())
        require(len(others) + len(teeth) == len(boundary), "a tooth is not on the boundary")
        require(count % 2 == 1, "the number of teeth is even")
        return row_of(count - 1, (teeth, 1), (np.array(list(others), dtype=np.int64), -1))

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


def grouped(owners: Indices, count: int, modulus: int) -> list[Indices]:
    """For each owner below `count`, the places where it stands, modulo `modulus`."""
    places = np.argsort(owners, kind="stable") % max(modulus, 1)
    stops = np.bincount(owners, minlength=count).cumsum().tolist()
    return [places[start:stop] for start, stop in zip([0, *stops], stops, strict=False)]
