"""A plain DP for the heaviest cycle, in integers. It drops only what prices show to be too light.

Each edge belongs to one table. A table's *rim* is its vertices that have edges in other tables too.
A *state* has a byte for each: FREE, FULL, or END + 2 * (the slot of the path's other end) + (1 if
a directed path arrives here). Its value is the weight of the heaviest paths that meet the rim so.

A table pays a vertex one price for an END, one for an END that arrives, and one for FULL; without
directions the first two are equal. The vertex collects the most that a cycle could pay it. So no
cycle outweighs the `total`: what the vertices collect, plus each table's *ceiling*, the most that a
state of it is worth after paying.

No sum overflows: a price stays within 2^55, a rim within 31 vertices, a value within 2^60, and the
room that the total leaves within 2^61.
"""

from typing import Annotated, Any

import numpy as np

from polytime.native import ConstInts, Int8s, Ints, kernel, lowest_bit, new_ints
from toolkit.check.rejection import Rejection, require

HIGHEST_PRICE: int = 1 << 54
HIGHEST_VALUE: int = 1 << 60
WIDEST_RIM: int = 31

_LOWEST: int = -HIGHEST_PRICE
_FREE: int = 0
_FULL: int = 1
_END: int = 2
_PROBE: int = 0  # the row of the state from the larger table


@kernel
class _Market:
    """For each vertex, a tournament among its seats, of which each table there holds one."""

    degrees: Ints
    collected: int  # by all vertices
    _first: Ints
    _out: Ints  # the best price for an END that does not arrive
    _in: Ints  # for one that does
    _two: Ints  # for FULL, or for two seats' ENDs of either kind

    def __init__(self, degrees: Ints) -> None:
        self.degrees, self._first = degrees, 2 * (np.cumsum(degrees) - degrees)
        size = 2 * np.sum(degrees)
        self._out, self._in, self._two = np.full((3, size), -HIGHEST_PRICE, np.int64)

    @kernel
    def offer(self, v: int, seat: int, out: int, into: int, two: int) -> None:
        base, at = self._first[v], self.degrees[v] + seat
        self.collected -= self.takings(v)
        self._out[base + at], self._in[base + at], self._two[base + at] = out, into, two
        while at > 1:
            at >>= 1
            a, b = base + 2 * at, base + 2 * at + 1
            self._out[base + at] = max(self._out[a], self._out[b])
            self._in[base + at] = max(self._in[a], self._in[b])
            two = max(self._out[a] + self._in[b], self._in[a] + self._out[b])
            self._two[base + at] = max(self._two[a], self._two[b], two)
        self.collected = _guarded(self.collected + self.takings(v))

    @kernel
    def takings(self, v: int) -> int:
        return max(0, self._two[self._first[v] + 1])

    @kernel
    def best_to_meet(self, v: int, arrives: int) -> int:
        """The best price for an END that fits another."""
        return self._out[self._first[v] + 1] if arrives else self._in[self._first[v] + 1]


@kernel
def _guarded(number: int) -> int:
    if abs(number) > HIGHEST_VALUE:
        raise Rejection("a sum is too large")
    return number


@kernel
class _Place:
    """What a table has at a vertex of its rim."""

    vertex: int
    seat: int
    edges: int
    out: int
    into: int
    two: int
    slot: int  # in the join at hand


def _place(vertex: int, seat: int) -> _Place:
    place = _Place()
    place.vertex, place.seat, place.edges, place.two = vertex, seat, 1, -HIGHEST_PRICE
    return place


@kernel
class _Table:
    rim: list[_Place]  # by vertex
    states: dict[bytes, int]
    ceiling: int

    def __init__(self, rim: list[_Place], states: dict[bytes, int]) -> None:
        self.rim, self.states = rim, states


@kernel
class _Rows:
    """States of the two tables of a join, in its slots. Sets of slots are bits."""

    ends: Ints
    full: Ints
    heads: Ints  # the ends at which a directed path arrives
    values: Ints
    losses: Ints  # against the ceiling
    following: Ints  # the next row with the same ends among those that leave, or the _PROBE
    mates: Int8s  # 64 to a row
    links: int  # the ends where two states meet, which no walk has passed yet

    # The table whose states are being read
    slots: Ints
    ones: Ints  # two to a slot, the second for an END that arrives
    twos: Ints

    def __init__(self, room: int) -> None:
        self.ends, self.full, self.heads = new_ints(room, 0), new_ints(room, 0), new_ints(room, 0)
        self.values, self.losses = new_ints(room, 0), new_ints(room, 0)
        self.following, self.mates = new_ints(room, 0), np.zeros(64 * room, np.int8)
        self.slots, self.ones, self.twos = new_ints(64, 0), new_ints(128, 0), new_ints(64, 0)

    @kernel
    def walk(self, slot: int, row: int, other: int) -> int:
        """The far end of the path that starts at `slot` in `row`, and goes on at each link."""
        slot = self.mates[64 * row + slot]
        while self.links >> slot & 1:
            self.links ^= 1 << slot
            row, other = other, row
            slot = self.mates[64 * row + slot]
        return slot


def _select(rows: _Rows, table: _Table) -> None:
    for at in range(len(table.rim)):
        place: _Place = table.rim[at]
        rows.slots[at], rows.twos[at] = place.slot, place.two
        rows.ones[2 * at], rows.ones[2 * at + 1] = place.out, place.into


def _paid(rows: _Rows, state: bytes) -> int:
    paid: int = 0
    for at in range(len(state)):
        mark: int = state[at]
        if mark != _FREE:
            paid += rows.twos[at] if mark == _FULL else rows.ones[2 * at + (mark & 1)]
    return paid


def _load(rows: _Rows, row: int, state: bytes, value: int, loss: int) -> None:
    rows.values[row], rows.losses[row] = value, loss
    rows.ends[row] = rows.full[row] = rows.heads[row] = 0
    for at in range(len(state)):
        mark: int = state[at]
        slot: int = rows.slots[at]
        if mark == _FULL:
            rows.full[row] |= 1 << slot
        elif mark != _FREE:
            rows.ends[row] |= 1 << slot
            rows.heads[row] |= (mark & 1) << slot
            rows.mates[64 * row + slot] = rows.slots[mark - _END >> 1]


@kernel
class Tables:
    """Shows that no cycle weighs `least` or more. Table e is edge e; each join adds the next."""

    _tables: dict[object, _Table]  # by numbers of any size
    _count: int
    _states_left: int
    _work_left: int  # in states read and pairs tried
    _directed: bool
    _least: int
    _ceilings: Annotated[int, "Python's own, as it can be huge until prices are set"]
    _is_empty: bool  # whether a table has no state
    _market: _Market
    _rows: _Rows

    def __init__(
        self,
        n: int,
        tails: ConstInts,
        heads: ConstInts,
        weights: ConstInts,
        directed: bool,
        least: int,
        work: int,
        most_states: int,
    ) -> None:
        self._directed, self._least, self._tables, self._rows = directed, least, {}, _Rows(64)
        self._ceilings, self._work_left, self._states_left = 0, work, most_states
        self._market = _Market(np.bincount(np.append(tails, heads), minlength=n))
        seats = new_ints(n, 0)
        for edge in range(len(weights)):
            u, v = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
            to_u, to_v = int(directed and u == heads[edge]), int(directed and v == heads[edge])
            states = {bytes(2): 0, bytes((_END + 2 + to_u, _END + to_v)): weights[edge]}
            self._add(_Table([_place(u, seats[u]), _place(v, seats[v])], states))
            seats[u] += 1
            seats[v] += 1

    @property
    def is_settled(self) -> bool:
        return len(self._tables) < 2 or self._is_empty or self.room() < 0

    def reprice(self, numbers: list[int], outs: list[int], ins: list[int], twos: list[int]) -> None:
        """The prices go by table, and within each by vertex."""
        require(self._directed or outs == ins, "without directions, an end has one price")
        if self.is_settled:
            return
        place: _Place
        at: int = 0
        for number in numbers:
            table: _Table = self._take(number)
            require(at + len(table.rim) <= len(outs), "there are too few prices")
            for place in table.rim:
                place.out, place.into, place.two = outs[at], ins[at], twos[at]
                at += 1
            self._put(number, table)
        require(at == len(outs), "there are too many prices")

    def join(self, left: object, right: object) -> None:
        room = self._guarded_room()
        large: _Table = self._take(left)
        small: _Table = self._take(right)
        if len(large.states) < len(small.states):
            large, small = small, large
        new = _Table(self._merged_rim(large, small), {})
        self._pair_all(large, small, new, room)
        self._add(new)

    def room(self) -> Any:
        """By how much the total exceeds the least weight of a heavy cycle."""
        return self._ceilings + self._market.collected - self._least

    def _guarded_room(self) -> Any:
        require(abs(self.room()) <= 2 * HIGHEST_VALUE, "a sum is too large")
        return self.room()

    def _add(self, table: _Table) -> None:
        self._put(self._count, table)
        self._count += 1

    def _put(self, number: object, table: _Table) -> None:
        place: _Place
        for place in table.rim:
            self._market.offer(place.vertex, place.seat, place.out, place.into, place.two)
        self._spend(len(table.states))
        _select(self._rows, table)
        table.ceiling = -HIGHEST_VALUE
        for state, value in table.states.items():
            table.ceiling = max(table.ceiling, value - _paid(self._rows, state))
        self._is_empty = self._is_empty or not table.states
        self._ceilings += table.ceiling
        self._tables[number] = table
        self._states_left -= len(table.states)

    def _take(self, number: object) -> _Table:
        """Afterwards the total bounds the other tables, with all of this rim left to them."""
        require(number in self._tables, "there is no such table")
        table: _Table = self._tables.pop(number)
        place: _Place
        for place in table.rim:
            self._market.offer(place.vertex, place.seat, _LOWEST, _LOWEST, _LOWEST)
        self._ceilings -= table.ceiling
        self._states_left += len(table.states)
        return table

    def _merged_rim(self, large: _Table, small: _Table) -> list[_Place]:
        """Its vertices get the first slots of the join, and those that leave get the next."""
        place: _Place
        both: _Place
        merged: dict[int, _Place] = {}
        for place in large.rim + small.rim:
            if place.vertex in merged:
                both = merged[place.vertex]
                both.edges += place.edges
                both.two = max(both.two, place.two, both.out + place.into, both.into + place.out)
                both.out, both.into = max(both.out, place.out), max(both.into, place.into)
            else:
                both = merged[place.vertex] = _place(place.vertex, place.seat)
                both.edges, both.two = place.edges, place.two
                both.out, both.into = place.out, place.into
        rim: list[_Place] = []
        leaving: list[_Place] = []
        for v in sorted(merged):
            both = merged[v]
            (rim if both.edges < self._market.degrees[both.vertex] else leaving).append(both)
        require(len(rim) <= WIDEST_RIM, "a table has too wide a rim")
        slot: int = 0
        for both in rim + leaving:
            both.slot, slot = slot, slot + 1
        for place in large.rim + small.rim:
            both = merged[place.vertex]
            place.slot = both.slot
        return rim

    def _sort(self, small: _Table, leaving: int) -> dict[int, int]:
        """Load its states. Returns the first row of each chain, which runs from the best down."""
        if len(small.states) >= len(self._rows.ends):
            self._rows = _Rows(2 * len(small.states))
        rows: _Rows = self._rows
        _select(rows, small)
        ranked = [
            (value - _paid(rows, state), state, value) for state, value in small.states.items()
        ]
        ranked.sort()
        chains: dict[int, int] = {}
        row: int = _PROBE
        for score, state, value in ranked:
            row += 1
            _load(rows, row, state, value, small.ceiling - score)
            rows.following[row] = chains.get(rows.ends[row] & leaving, _PROBE)
            chains[rows.ends[row] & leaving] = row
        return chains

    def _pair_all(self, large: _Table, small: _Table, new: _Table, room: int) -> None:
        """Two states that together lose more than the `room` are part of no heavy cycle."""
        width: int = len(new.rim)
        leaving: int = -1 << width
        chains = self._sort(small, leaving)
        rows: _Rows = self._rows
        _select(rows, large)

        # What the rest can add falls by so much at each END, END that arrives, and FULL vertex.
        falls: Ints = new_ints(3 * width, 0)
        stranded: int = 0
        place: _Place
        for place in new.rim:
            falls[3 * place.slot + 2] = takings = self._market.takings(place.vertex)
            falls[3 * place.slot] = takings - self._market.best_to_meet(place.vertex, 0)
            falls[3 * place.slot + 1] = takings - self._market.best_to_meet(place.vertex, 1)
            if 1 < place.edges == self._market.degrees[place.vertex] - 1:
                stranded |= 1 << place.slot  # unless a path ends here, its last edge is of no use
                place.two = max(place.two, 0)
        rest: int = self._guarded_room()

        marks = bytearray(width)
        states: dict[bytes, int] = new.states
        for state, weight in large.states.items():
            loss: int = large.ceiling - weight + _paid(rows, state)
            if loss > room:
                continue
            _load(rows, _PROBE, state, weight, loss)
            row: int = chains.get(rows.ends[_PROBE] & leaving, _PROBE)
            while row != _PROBE and loss + rows.losses[row] <= room:
                other, row = row, rows.following[row]
                self._spend(1)
                if not self._fit(rows, other):
                    continue
                value: int = _guarded(rows.values[_PROBE] + rows.values[other])
                ends: int = rows.ends[_PROBE] ^ rows.ends[other]
                rows.links = rows.ends[_PROBE] & rows.ends[other]
                if rows.links and not ends:
                    rows.walk(lowest_bit(rows.links), _PROBE, other)
                    if not rows.links and value >= self._least:
                        raise Rejection("the tables hold a cycle above the bound")
                    continue
                full: int = rows.full[_PROBE] | rows.full[other] | rows.links | stranded & ~ends
                heads: int = (rows.heads[_PROBE] ^ rows.heads[other]) & ends
                outlook: int = rest + value
                for slot in range(width):
                    if (ends | full) >> slot & 1:
                        outlook -= falls[3 * slot + 2 * (full >> slot & 1) + (heads >> slot & 1)]
                if outlook < 0:
                    continue
                for slot in range(width):
                    marks[slot] = full >> slot & 1
                while ends:
                    near: int = lowest_bit(ends)
                    own: int = _PROBE if rows.ends[_PROBE] >> near & 1 else other
                    far: int = rows.walk(near, own, _PROBE + other - own)
                    marks[near] = _END + 2 * far + (heads >> near & 1)
                    marks[far] = _END + 2 * near + (heads >> far & 1)
                    ends ^= 1 << near | 1 << far
                if not rows.links:  # else a cycle has closed beside the paths
                    key = bytes(marks)
                    known = states.get(key)
                    if known is None or known < value:
                        states[key] = value
                        if len(states) > self._states_left:
                            raise Rejection("the tables have too many states")

    @kernel
    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise Rejection("the tables take more work than it states")

    @kernel
    def _fit(self, rows: _Rows, other: int) -> bool:
        """No vertex gets three edges, two arcs in, or two arcs out."""
        ends, full = rows.ends[_PROBE], rows.full[_PROBE]
        if full & (rows.ends[other] | rows.full[other]) or ends & rows.full[other]:
            return False
        opposed = rows.heads[_PROBE] ^ rows.heads[other]
        return not (self._directed and ends & rows.ends[other] & ~opposed)
