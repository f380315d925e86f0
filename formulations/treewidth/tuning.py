"""Lower the bound by moving prices: coordinate descent on the smoothed dual.

With every maximum softened, a table and a vertex each have odds on which edges the table gives
the vertex. A step moves their prices until the two agree. The softening then fades. Small tables
are exact, so the bound knows of their subtours and parities, which the 2-matching bound does not.
"""

from math import exp, log

import numpy as np

from formulations.treewidth.tables import (
    FREE,
    FULL,
    IN,
    NOWHERE,
    OUT,
    Rates,
    Tables,
    charge,
    digest,
    first_state,
    low_arc_at,
    pattern_at,
    set_rates,
    use_of,
    value_at,
    vertex_at,
)
from polytime.native import (
    INFINITY,
    ConstFloats,
    ConstInts,
    Floats,
    Ints,
    halted,
    inline,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

_NEGLIGIBLE: float = 1e-9  # a probability
_FAINT: float = 25  # odds below e to the minus this count as none
# Overshooting carries a change across the graph sooner; the last rounds let it settle.
_LONG_STEP: float = 0.95
_SHORT_STEP: float = 0.6
_SETTLING: float = 0.9


def tune(tables: Tables, live: ConstInts, heats: ConstFloats, halt: ConstInts) -> None:
    """Make a round over the `live` tables, none of them empty, at each heat."""
    tuner = _Tuner(tables, live)
    with nogil:
        for turn in range(len(heats)):
            if halted(halt):
                break
            step = _LONG_STEP if turn < _SETTLING * len(heats) - 1 else _SHORT_STEP
            tuner.begin_round(heats[turn], step)
            for table in range(len(live)):
                if halted(halt):
                    break
                tuner.score(table)
                tuner.agree(table)
        for table in range(len(live)):
            tuner.score(table)


@inline
def _soft_max(x: float, y: float, heat: float) -> float:
    high, low = max(x, y), min(x, y)
    if low <= high - _FAINT * heat:
        return high
    return high + heat * log(1 + exp((low - high) / heat))


@kernel
class _Offers:
    """At each of some places, the prices of several tables taken as one table's."""

    out: Floats
    into: Floats
    two: Floats

    def __init__(self, places: int) -> None:
        self.out, self.into, self.two = np.empty((3, places))

    @kernel
    def clear(self) -> None:
        for at in range(len(self.out)):
            self.out[at] = self.into[at] = self.two[at] = -INFINITY

    @kernel
    def copy(self, at: int, other: "_Offers", source: int) -> None:
        self.out[at], self.into[at] = other.out[source], other.into[source]
        self.two[at] = other.two[source]

    @kernel
    def add(
        self, at: int, out: float, into: float, two: float, heat: float, directed: bool
    ) -> None:
        two = _soft_max(_soft_max(self.two[at], two, heat), self.out[at] + into, heat)
        self.two[at] = _soft_max(two, self.into[at] + out, heat) if directed else two
        self.out[at] = _soft_max(self.out[at], out, heat)
        self.into[at] = _soft_max(self.into[at], into, heat) if directed else self.out[at]


@kernel
class _Patterns:
    """The distinct patterns of each live table, each with its best value."""

    starts: Ints  # of each table
    pattern: Ints
    value: Ints
    most: int  # no table has more

    def __init__(self, tables: Tables, live: ConstInts) -> None:
        total = 0
        for table in range(len(live)):
            total += tables.size[live[table]]
            self.most = max(self.most, tables.size[live[table]])
        self.starts = new_ints(len(live) + 1, 0)
        self.pattern, self.value = new_ints(total, 0), new_ints(total, 0)
        lookup = new_ints(2 * self.most + 1, NOWHERE)  # entries of earlier tables count as empty
        count = 0
        with nogil:
            for table in range(len(live)):
                first, start = first_state(tables, live[table]), count
                for row in range(first, first + tables.size[live[table]]):
                    pattern, value = pattern_at(tables, row), value_at(tables, row)
                    at = digest(pattern, 0) % len(lookup)
                    while lookup[at] >= start and self.pattern[lookup[at]] != pattern:
                        at = (at + 1) % len(lookup)
                    if lookup[at] < start:
                        lookup[at], self.pattern[count], self.value[count] = count, pattern, value
                        count += 1
                    self.value[lookup[at]] = max(self.value[lookup[at]], value)
                self.starts[table + 1] = count


@kernel
class _Tuner:
    tables: Tables
    live: ConstInts
    patterns: _Patterns
    heat: float
    step: float  # one of 1/2 ends a disagreement exactly

    earlier: _Offers  # at each vertex, of the tables that the round has been through
    later: _Offers  # at the first arc of a table's range, of the tables that come after it

    # The table in hand
    prices: Rates
    scores: Floats  # of its patterns: the value less the prices
    likely: Ints  # the patterns whose odds count
    odds: Floats
    likely_count: int
    # For each use of the vertex in hand
    chances: Floats  # as the vertex sees them
    factors: Floats  # on the table's odds

    def __init__(self, tables: Tables, live: ConstInts) -> None:
        self.tables, self.live, self.patterns = tables, live, _Patterns(tables, live)
        n, arcs, most = len(tables.first_arc) - 1, 2 * tables.leaves, self.patterns.most
        self.earlier, self.later = _Offers(n), _Offers(arcs)
        self.prices, self.scores = Rates(), new_floats(most, 0)
        self.likely, self.odds = new_ints(most, 0), new_floats(most, 0)
        self.chances, self.factors = new_floats(4, 0), new_floats(4, 0)

    @kernel
    def begin_round(self, heat: float, step: float) -> None:
        """Find the later prices, by going through the tables backwards."""
        self.heat, self.step = heat, step
        self.earlier.clear()
        for table in range(len(self.live) - 1, -1, -1):
            start = self.tables.start[self.live[table]]
            for row in range(start, start + self.tables.slots[self.live[table]]):
                v, arc = vertex_at(self.tables, row), low_arc_at(self.tables, row)
                self.later.copy(arc, self.earlier, v)
                self._pass(v, arc)
        self.earlier.clear()

    @kernel
    def _pass(self, v: int, arc: int) -> None:
        """Count the prices at an arc among the earlier ones."""
        out, into = self.tables.price_out[arc], self.tables.price_in[arc]
        self.earlier.add(v, out, into, self.tables.price_two[arc], self.heat, self.tables.directed)

    @kernel
    def score(self, table: int) -> None:
        """Score the patterns of a table at its present prices, and renew its ceiling."""
        node, first = self.live[table], self.patterns.starts[table]
        for slot in range(self.tables.slots[node]):
            arc = low_arc_at(self.tables, self.tables.start[node] + slot)
            out, into = self.tables.price_out[arc], self.tables.price_in[arc]
            set_rates(self.prices, slot, out, into, self.tables.price_two[arc])
        ceiling = -INFINITY
        for at in range(first, self.patterns.starts[table + 1]):
            score = self.patterns.value[at] - charge(self.prices, self.patterns.pattern[at])
            self.scores[at - first], ceiling = score, max(ceiling, score)
        self.tables.ceiling[node] = ceiling

    @kernel
    def agree(self, table: int) -> None:
        """Move the prices of the table that was just scored, vertex by vertex."""
        node, first = self.live[table], self.patterns.starts[table]
        ceiling, count = self.tables.ceiling[node], 0
        for at in range(first, self.patterns.starts[table + 1]):
            if self.scores[at - first] >= ceiling - _FAINT * self.heat:
                self.odds[count] = exp((self.scores[at - first] - ceiling) / self.heat)
                self.likely[count] = self.patterns.pattern[at]
                count += 1
        self.likely_count = count
        for slot in range(self.tables.slots[node]):
            row = self.tables.start[node] + slot
            self._agree_on(slot, vertex_at(self.tables, row), low_arc_at(self.tables, row))

    @kernel
    def _agree_on(self, slot: int, v: int, arc: int) -> None:
        none, out, twice, into = 0.0, 0.0, 0.0, 0.0  # the table's odds on each use
        for at in range(self.likely_count):
            use = use_of(self.likely[at], slot)
            none += self.odds[at] * (use == FREE)
            out += self.odds[at] * (use == OUT)
            twice += self.odds[at] * (use == FULL)
            into += self.odds[at] * (use == IN)
        total = none + out + twice + into
        self._find_chances(v, arc)
        none = self._compare(FREE, none, total)
        out, twice = self._compare(OUT, out, total), self._compare(FULL, twice, total)
        into = self._compare(IN, into, total) if self.tables.directed else out
        self.tables.price_out[arc] += self.heat * (out - none)
        self.tables.price_in[arc] += self.heat * (into - none)
        self.tables.price_two[arc] += self.heat * (twice - none)
        self._pass(v, arc)
        for at in range(self.likely_count):
            self.odds[at] *= self.factors[use_of(self.likely[at], slot)]

    @kernel
    def _compare(self, use: int, odds: float, total: float) -> float:
        """How far to move the price of a use, in units of heat. Sets the factor on its odds."""
        move = self.step * log((odds / total + _NEGLIGIBLE) / (self.chances[use] + _NEGLIGIBLE))
        self.factors[use] = exp(-move) / total
        return move

    @kernel
    def _find_chances(self, v: int, arc: int) -> None:
        """The vertex's probabilities for each use by the table at `arc`. Spoils `later` there."""
        heat, directed = self.heat, self.tables.directed
        out, into, two = self.earlier.out[v], self.earlier.into[v], self.earlier.two[v]
        self.later.add(arc, out, into, two, heat, directed)
        free, two = _soft_max(0.0, self.later.two[arc], heat), self.tables.price_two[arc]
        out = self.later.into[arc] + self.tables.price_out[arc]
        into = self.later.out[arc] + self.tables.price_in[arc] if directed else -INFINITY
        top = max(free, out, into, two)
        free, two = exp((free - top) / heat), exp((two - top) / heat)
        out, into = exp((out - top) / heat), exp((into - top) / heat) if directed else 0.0
        total = free + out + into + two
        self.chances[FREE], self.chances[FULL] = free / total, two / total
        self.chances[OUT], self.chances[IN] = out / total, into / total
