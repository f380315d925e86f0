"""The inner loop of the exchange search: 2-opt, Or-opt, insertions and removals on one cycle.

Each arc has a row of numbers: its GAIN, its DUTY, and then a cost for each budget. A move starts
at a random vertex and looks one *way* along the cycle; an *offset* counts steps from there.
"""

from math import log

import numpy as np

from formulations.searches.walks import Dice, chance
from polytime.arcs import ABSENT, Arcs
from polytime.graph import FloatArray, Graph, IntArray
from polytime.native import (
    ConstFloats,
    ConstInts,
    FloatGrid,
    Floats,
    Int32s,
    Ints,
    halted,
    inline,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

GAIN: int = 0
DUTY: int = 1  # what an arc does towards the required visits; no move may lose any
COSTS: int = 2
_OFF: int = -1  # the place of a vertex that is not on the cycle
_LONGEST_DETOUR: int = 40
_DENSE: int = 16  # pairs of vertices for each arc, up to which a table finds the arcs
_STEPS_A_PRICE: int = 200
_PRICE_STEP: float = 1.02
_PRICE_RANGE: float = 1e4


@kernel
class Streets:
    """The arcs and their rows. `favourites` has the arcs that moves try first: for node v those
    that leave v, and for node n + v those that enter it, the best first."""

    n: int
    directed: bool
    hub: int  # or _OFF
    arcs: Arcs
    tails: ConstInts
    table: Int32s  # the arc for each pair of vertices; empty in a sparse graph
    rows: FloatGrid
    starts: ConstInts
    favourites: ConstInts

    def __init__(self, graph: Graph, hub: int, rows: FloatArray) -> None:
        n = self.n = graph.n
        self.directed, self.hub, self.rows, self.tails = graph.directed, hub, rows, graph.tails
        self.arcs = Arcs(graph.indptr, graph.heads)
        table = np.full(n * n if n * n <= _DENSE * len(graph.heads) else 0, ABSENT, np.int32)
        if len(table):
            table[graph.tails * n + graph.heads] = np.arange(len(graph.heads))
        self.table = table


@inline
def _arc(streets: Streets, tail: int, head: int) -> int:
    if len(streets.table):
        return streets.table[tail * streets.n + head]
    return streets.arcs.find(tail, head)


@kernel
class Exchanges:
    """Anneals one cycle. It may overspend, at a price that rises for as long as it does."""

    streets: Streets
    dice: Dice
    goals: ConstFloats  # for each column: the gain to beat, the whole duty, and the limits
    reaches: ConstFloats  # how far below its limit a cost starts to be charged
    first_prices: ConstFloats
    prices: Floats
    work: int
    best_gain: float
    best: Ints
    best_size: int

    size: int
    order: Ints
    places: Ints
    sums: FloatGrid  # of the rows of the arcs before each place
    charge: float  # for what the cycle spends

    # The move in hand
    start: int
    way: int
    change: Floats  # of each column
    drafted: int
    draft: Ints  # the new cycle, which begins with the start and the detour

    def __init__(
        self, streets: Streets, dice: Dice, goals: Floats, reaches: Floats, prices: Floats
    ) -> None:
        n, columns = streets.n, len(goals)
        self.streets, self.dice, self.goals, self.reaches = streets, dice, goals, reaches
        self.first_prices, self.prices, self.best_gain = prices, np.array(prices), goals[GAIN]
        self.best, self.order, self.draft = new_ints(n, 0), new_ints(n, 0), new_ints(n, 0)
        self.places, self.change = new_ints(n, _OFF), new_floats(columns, 0)
        self.sums = np.zeros((n + 1, columns))

    def start_from(self, cycle: ConstInts) -> None:
        for at in range(len(cycle)):
            self.draft[at] = cycle[at]
        self.drafted, self.way = len(cycle), 1
        self._adopt()

    def run(self, work: int, temperature: float, halt: ConstInts) -> None:
        until = self.work + work
        with nogil:
            while self.work < until and not halted(halt):
                for _ in range(_STEPS_A_PRICE):
                    self._step(temperature)
                self._reprice()

    def take_best(self) -> IntArray:
        """The best cycle that keeps the conditions, if it is new; else an empty array."""
        size, self.best_size = self.best_size, 0
        return np.array(self.best[:size])

    @kernel
    def _step(self, temperature: float) -> None:
        """Leave the cycle along favourite arcs, and close the gap in one of four ways."""
        self.start, self.way = int(chance(self.dice) * self.size), 1
        if chance(self.dice) < 0.5:
            self.way = -1
        for column in range(len(self.change)):
            self.change[column] = 0
        self.draft[0], self.drafted = self.order[self.start], 1
        back, size = self._detour(), self.size
        if back == 0:
            return
        _take_out(self, 0, 1)
        kind = chance(self.dice)
        if back == 1 or kind < (0.2 if self.drafted == 1 else 0.8):  # skip the stretch between
            _take_out(self, 1, back)
            is_cycle = self.drafted + size - back >= 3 - self.streets.directed
            if is_cycle and self.drafted + back > 2 and self._pays(temperature):
                self._finish(back)
        elif back == size - 1 and self.drafted == 1 and not self.streets.directed:
            return  # by the edge that the cycle has already
        elif self.streets.directed or chance(self.dice) < 0.35:
            self._swap_stretches(back, temperature)
        else:
            self._turn_stretch(back, temperature)

    @kernel
    def _detour(self) -> int:
        """Draft vertices off the cycle. Returns the offset at which it gets back; 0 if it fails."""
        v = self.draft[0]
        while self.drafted < _LONGEST_DETOUR:
            self.work += 10
            onward = self._favourite(v)
            if self.drafted > 1 and chance(self.dice) < 0.6:  # straight back, if there is an arc
                offset = 1 + int(2.5 * chance(self.dice) ** 2)
                if offset < self.size and _put_in(self, v, _at(self, offset)):
                    return offset
            if onward == _OFF or not _put_in(self, v, onward):
                return 0
            if self.places[onward] != _OFF:
                return _offset(self, onward)
            for at in range(1, self.drafted):
                if self.draft[at] == onward:
                    return 0
            self.draft[self.drafted] = v = onward
            self.drafted += 1
        return 0

    @kernel
    def _favourite(self, v: int) -> int:
        """A vertex next to v, in the way of the move, or _OFF."""
        node = v if self.way > 0 else self.streets.n + v
        first = self.streets.starts[node]
        count, luck = self.streets.starts[node + 1] - first, chance(self.dice)
        if self.streets.hub != _OFF and v != self.streets.hub and chance(self.dice) < 0.1:
            return self.streets.hub
        if count == 0:
            return _OFF
        arc = self.streets.favourites[first + int(count * luck * (1 + luck) / 2)]
        return self.streets.arcs.heads[arc] if self.way > 0 else self.streets.tails[arc]

    @kernel
    def _swap_stretches(self, back: int, temperature: float) -> None:
        """The stretch from `back` on comes before the one that leads up to it."""
        onward = self._favourite(_at(self, back - 1))
        if onward == _OFF or self.places[onward] == _OFF:
            return
        rest = _offset(self, onward) or self.size
        if chance(self.dice) < 0.3:
            rest = back + 1
        if rest <= back or not _put_in(self, _at(self, back - 1), _at(self, rest)):
            return
        if _put_in(self, _at(self, rest - 1), _at(self, 1)):
            _take_out(self, back - 1, back)
            _take_out(self, rest - 1, rest)
            if self._pays(temperature):
                self._append(back, rest - 1)
                self._append(1, back - 1)
                self._finish(rest)

    @kernel
    def _turn_stretch(self, back: int, temperature: float) -> None:
        """Go backwards from `back`: all the way, or a little and then on from offset 1."""
        turn = 1 if chance(self.dice) < 0.6 else max(1, back - int(3 * chance(self.dice)))
        if turn > 1:
            if not _put_in(self, _at(self, turn), _at(self, 1)):
                return
            _take_out(self, turn - 1, turn)
        if _put_in(self, _at(self, max(turn - 1, 1)), _at(self, back + 1)):
            _take_out(self, back, back + 1)
            if self._pays(temperature):
                self._append(back, turn)
                if turn > 1:
                    self._append(1, turn - 1)
                self._finish(back + 1)

    @kernel
    def _pays(self, temperature: float) -> bool:
        self.work += 15
        if self.change[DUTY] != 0:
            return self.change[DUTY] > 0
        gain = self.change[GAIN] + self.charge - _charge(self)
        return gain >= 0 or (
            gain > -12 * temperature and gain > temperature * log(chance(self.dice))
        )

    @kernel
    def _append(self, first: int, last: int) -> None:
        """Draft the vertices at these offsets, in rising or falling order."""
        step = 1 if first <= last else -1
        for count in range(step * (last - first) + 1):
            self.draft[self.drafted + count] = _at(self, first + step * count)
        self.drafted += step * (last - first) + 1

    @kernel
    def _finish(self, rest: int) -> None:
        if rest < self.size:
            self._append(rest, self.size - 1)
        self._adopt()

    @kernel
    def _adopt(self) -> None:
        """Make the draft the cycle."""
        for at in range(self.size):
            self.places[self.order[at]] = _OFF
        size = self.size = self.drafted
        for at in range(size):
            v = self.order[at] = self.draft[at if self.way > 0 else size - 1 - at]
            self.places[v] = at
        for at in range(size):
            arc = _arc(self.streets, self.order[at], self.order[at + 1 if at + 1 < size else 0])
            for column in range(len(self.change)):
                self.sums[at + 1, column] = self.sums[at, column] + self.streets.rows[arc, column]
        self.work += 3 * size
        self._recharge()
        self._save_if_best()

    @kernel
    def _save_if_best(self) -> None:
        size = self.size
        if self.sums[size, GAIN] <= self.best_gain or self.sums[size, DUTY] < self.goals[DUTY]:
            return
        for column in range(COSTS, len(self.goals)):
            if self.sums[size, column] > self.goals[column]:
                return
        self.best_gain, self.best_size = self.sums[size, GAIN], size
        for at in range(size):
            self.best[at] = self.order[at]

    @kernel
    def _reprice(self) -> None:
        for column in range(COSTS, len(self.goals)):
            is_over = self.sums[self.size, column] > self.goals[column]
            price = self.prices[column] * (_PRICE_STEP if is_over else 1 / _PRICE_STEP)
            first = self.first_prices[column]
            self.prices[column] = max(first / _PRICE_RANGE, min(price, first * _PRICE_RANGE))
        self._recharge()

    @kernel
    def _recharge(self) -> None:
        for column in range(len(self.change)):
            self.change[column] = 0
        self.charge = _charge(self)


@inline
def _place(own: Exchanges, offset: int) -> int:
    place = own.start + own.way * offset
    return place - own.size if place >= own.size else place + own.size if place < 0 else place


@inline
def _at(own: Exchanges, offset: int) -> int:
    return own.order[_place(own, offset)]


@inline
def _offset(own: Exchanges, v: int) -> int:
    offset = own.way * (own.places[v] - own.start)
    return offset + own.size if offset < 0 else offset


@inline
def _put_in(own: Exchanges, v: int, onward: int) -> bool:
    """Count the arc from v to `onward`, in the way of the move, if there is one."""
    arc = _arc(own.streets, v, onward) if own.way > 0 else _arc(own.streets, onward, v)
    if arc == ABSENT:
        return False
    for column in range(len(own.change)):
        own.change[column] += own.streets.rows[arc, column]
    return True


@inline
def _take_out(own: Exchanges, first: int, last: int) -> None:
    """Discount the arcs between two offsets."""
    low, high = _place(own, first), _place(own, last)
    if own.way < 0:
        low, high = high, low
    for column in range(len(own.change)):
        wrapped = own.sums[own.size, column] if high < low else 0.0
        own.change[column] -= own.sums[high, column] - own.sums[low, column] + wrapped


@inline
def _charge(own: Exchanges) -> float:
    """For what is spent after the move in hand. Its slope at a limit is that budget's price."""
    total: float = 0.0
    for column in range(COSTS, len(own.change)):
        reach = own.reaches[column]
        near = own.sums[own.size, column] + own.change[column] - own.goals[column] + reach
        if near > 0:
            total += own.prices[column] * near * near / (2 * reach)
    return total
