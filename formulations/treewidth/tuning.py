"""Lower the bound by moving prices: coordinate descent on the smoothed dual.

With every maximum softened, a table and a vertex each have odds on how many edges the table gives
the vertex. A step moves their prices until the two agree. The softening then fades. Small tables
are exact, so the bound knows of their subtours and parities, which the 2-matching bound does not.
"""

from math import exp, log

from formulations.treewidth.tables import (
    NOWHERE,
    Rates,
    Tables,
    charge,
    digest,
    first_state,
    low_arc_at,
    pattern_at,
    set_rates,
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


@inline
def _soft_combine(
    one: float, two: float, other_one: float, other_two: float, heat: float
) -> tuple[float, float]:
    """The prices of two tables taken as one."""
    either = _soft_max(two, other_two, heat)
    return _soft_max(one, other_one, heat), _soft_max(either, one + other_one, heat)


@inline
def _log_ratio(probability: float, other: float) -> float:
    return log((probability + _NEGLIGIBLE) / (other + _NEGLIGIBLE))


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

    # Combined prices: at each vertex, of the tables that the round has been through,
    earlier_one: Floats
    earlier_two: Floats
    # and at the first arc of a table's range, of the tables that come after it.
    later_one: Floats
    later_two: Floats

    # The table in hand
    prices: Rates
    scores: Floats  # of its patterns: the value less the prices
    likely: Ints  # the patterns whose odds count
    odds: Floats
    likely_count: int
    factors: Floats  # on the odds, for each degree

    def __init__(self, tables: Tables, live: ConstInts) -> None:
        self.tables, self.live, self.patterns = tables, live, _Patterns(tables, live)
        n, arcs, most = len(tables.first_arc) - 1, 2 * tables.leaves, self.patterns.most
        self.earlier_one, self.earlier_two = new_floats(n, 0), new_floats(n, 0)
        self.later_one, self.later_two = new_floats(arcs, 0), new_floats(arcs, 0)
        self.prices, self.scores = Rates(), new_floats(most, 0)
        self.likely, self.odds = new_ints(most, 0), new_floats(most, 0)
        self.factors = new_floats(3, 0)

    @kernel
    def begin_round(self, heat: float, step: float) -> None:
        """Find the later prices, by going through the tables backwards."""
        self.heat, self.step = heat, step
        self._forget_earlier()
        for table in range(len(self.live) - 1, -1, -1):
            start = self.tables.start[self.live[table]]
            for row in range(start, start + self.tables.slots[self.live[table]]):
                v, arc = vertex_at(self.tables, row), low_arc_at(self.tables, row)
                self.later_one[arc], self.later_two[arc] = self.earlier_one[v], self.earlier_two[v]
                self._pass(v, arc)
        self._forget_earlier()

    @kernel
    def _forget_earlier(self) -> None:
        for v in range(len(self.earlier_one)):
            self.earlier_one[v] = self.earlier_two[v] = -INFINITY

    @kernel
    def _pass(self, v: int, arc: int) -> None:
        """Count the prices at an arc among the earlier ones."""
        one, two = self.tables.price_one[arc], self.tables.price_two[arc]
        one, two = _soft_combine(self.earlier_one[v], self.earlier_two[v], one, two, self.heat)
        self.earlier_one[v], self.earlier_two[v] = one, two

    @kernel
    def score(self, table: int) -> None:
        """Score the patterns of a table at its present prices, and renew its ceiling."""
        node, first = self.live[table], self.patterns.starts[table]
        for slot in range(self.tables.slots[node]):
            arc = low_arc_at(self.tables, self.tables.start[node] + slot)
            set_rates(self.prices, slot, self.tables.price_one[arc], self.tables.price_two[arc])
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
        none, once, twice = 0.0, 0.0, 0.0  # the table's odds on each degree
        for at in range(self.likely_count):
            is_end, is_full = self.likely[at] >> slot & 1, self.likely[at] >> 32 + slot & 1
            none += self.odds[at] * (1 - is_end - is_full)
            once += self.odds[at] * is_end
            twice += self.odds[at] * is_full
        total = none + once + twice
        free, one, two = self._chances_at_vertex(v, arc)
        none = _log_ratio(none / total, free)
        once = _log_ratio(once / total, one)
        twice = _log_ratio(twice / total, two)
        self.tables.price_one[arc] += self.heat * self.step * (once - none)
        self.tables.price_two[arc] += self.heat * self.step * (twice - none)
        self._pass(v, arc)
        self.factors[0] = exp(-self.step * none) / total
        self.factors[1] = exp(-self.step * once) / total
        self.factors[2] = exp(-self.step * twice) / total
        for at in range(self.likely_count):
            bits = self.likely[at] >> slot
            self.odds[at] *= self.factors[bits & 1 | bits >> 31 & 2]

    @kernel
    def _chances_at_vertex(self, v: int, arc: int) -> tuple[float, float, float]:
        """The vertex's probabilities that the table at `arc` gives it no edge, one and two."""
        heat, one, two = self.heat, self.earlier_one[v], self.earlier_two[v]
        one, two = _soft_combine(one, two, self.later_one[arc], self.later_two[arc], heat)
        free = _soft_max(0.0, two, heat) / heat
        one, two = (one + self.tables.price_one[arc]) / heat, self.tables.price_two[arc] / heat
        top = max(free, one, two)
        free, one, two = exp(free - top), exp(one - top), exp(two - top)
        total = free + one + two
        return free / total, one / total, two / total
