"""Lower the bound by moving prices: coordinate descent on the smoothed dual.

With every maximum softened, a table and a vertex each have odds on how many edges the table gives
the vertex. A step moves their prices until the two agree. The softening then fades. Small tables
are exact, so the bound knows of their subtours and parities, which the 2-matching bound does not.
"""

from __future__ import annotations

import math

import numpy as np

from formulations.treewidth.tables import (
    FIRST_ARC,
    PATTERN,
    SIZE,
    SLOTS,
    START,
    VALUE,
    VERTEX,
    charge,
)
from polytime.compiled import halted, kernel
from polytime.graph import FloatArray, IntArray

_NEGLIGIBLE = 1e-9  # a probability
_FAINT = 25  # odds below e to the minus this count as none
# Overshooting carries a change across the graph sooner; the last rounds let it settle.
_LONG_STEP, _SHORT_STEP, _SETTLING = 0.95, 0.6, 0.9


@kernel
def _soft_max(x: float, y: float, heat: float) -> float:
    high, low = max(x, y), min(x, y)
    if low <= high - _FAINT * heat:
        return high
    return high + heat * math.log(1 + math.exp((low - high) / heat))


@kernel
def _soft_combine(
    one: float, two: float, other_one: float, other_two: float, heat: float
) -> tuple[float, float]:
    either = _soft_max(two, other_two, heat)
    return _soft_max(one, other_one, heat), _soft_max(either, one + other_one, heat)


@kernel
def _distinct_patterns(
    rows: IntArray, layout: IntArray, live: IntArray
) -> tuple[IntArray, IntArray]:
    """Where each live table starts, and its patterns, each with its best value."""
    total = largest = 0
    for node in live:
        total, largest = total + layout[node, SIZE], max(largest, layout[node, SIZE])
    best = np.empty((total, 2), dtype=np.int64)
    starts = np.zeros(len(live) + 1, dtype=np.int64)
    lookup = np.full(2 * largest + 1, -1, dtype=np.int64)
    count = 0
    for table in range(len(live)):
        first = layout[live[table], START] + layout[live[table], SLOTS]
        for row in range(first, first + layout[live[table], SIZE]):
            at = (rows[row, PATTERN] * 0x2545F4914F6CDD1D >> 32) % len(lookup)
            while lookup[at] >= starts[table] and best[lookup[at], 0] != rows[row, PATTERN]:
                at = (at + 1) % len(lookup)
            if lookup[at] < starts[table]:
                lookup[at], best[count, 0], best[count, 1] = (
                    count,
                    rows[row, PATTERN],
                    rows[row, VALUE],
                )
                count += 1
            best[lookup[at], 1] = max(best[lookup[at], 1], rows[row, VALUE])
        starts[table + 1] = count
    return starts, best


@kernel
def _disagreement(
    none: float, once: float, twice: float, one: float, two: float, free: float
) -> tuple[float, float, float]:
    """For each degree, the log of a table's probability over the vertex's.

    The table's odds come first; then the vertex's, as logarithms, with no edge last.
    """
    top = max(free, max(one, two))
    free, one, two = math.exp(free - top), math.exp(one - top), math.exp(two - top)
    table, vertex = none + once + twice, free + one + two
    return (
        math.log((none / table + _NEGLIGIBLE) / (free / vertex + _NEGLIGIBLE)),
        math.log((once / table + _NEGLIGIBLE) / (one / vertex + _NEGLIGIBLE)),
        math.log((twice / table + _NEGLIGIBLE) / (two / vertex + _NEGLIGIBLE)),
    )


@kernel
def _score(
    rim: IntArray, patterns: IntArray, prices: FloatArray, rates: FloatArray, scores: FloatArray
) -> float:
    """Score each pattern of a table by its value less its prices. Return the best score."""
    for slot in range(len(rim)):
        arc = rim[slot, FIRST_ARC]
        rates[slot], rates[32 + slot] = prices[arc, 0], prices[arc, 1]
    ceiling = -np.inf
    for state in range(len(patterns)):
        scores[state] = patterns[state, 1] - charge(patterns[state, 0], rates)
        ceiling = max(ceiling, scores[state])
    return ceiling


@kernel
def _agree(
    rim: IntArray,
    patterns: IntArray,
    odds: FloatArray,
    prices: FloatArray,
    earlier: FloatArray,
    later: FloatArray,
    heat: float,
    step: float,
) -> None:
    """Move one table's prices, vertex by vertex. A `step` of 1/2 ends a disagreement exactly."""
    for slot in range(len(rim)):
        v, arc = rim[slot, VERTEX], rim[slot, FIRST_ARC]
        none = once = twice = 0.0
        for state in range(len(patterns)):
            bits = patterns[state] >> slot
            none += 0.0 if bits & (1 << 32 | 1) else odds[state]
            once += odds[state] if bits & 1 else 0.0
            twice += odds[state] if bits & 1 << 32 else 0.0
        total = none + once + twice
        one, two = _soft_combine(earlier[v, 0], earlier[v, 1], later[arc, 0], later[arc, 1], heat)
        one, two, free = one + prices[arc, 0], prices[arc, 1], _soft_max(0.0, two, heat)
        none, once, twice = _disagreement(none, once, twice, one / heat, two / heat, free / heat)
        prices[arc, 0] += heat * step * (once - none)
        prices[arc, 1] += heat * step * (twice - none)
        earlier[v, 0], earlier[v, 1] = _soft_combine(
            earlier[v, 0], earlier[v, 1], prices[arc, 0], prices[arc, 1], heat
        )
        factors = (
            math.exp(-step * none) / total,
            math.exp(-step * once) / total,
            math.exp(-step * twice) / total,
        )
        for state in range(len(patterns)):
            bits = patterns[state] >> slot
            odds[state] *= factors[bits & 1 | bits >> 31 & 2]


@kernel
def tune(
    rows: IntArray,
    layout: IntArray,
    ceilings: FloatArray,
    live: IntArray,
    n: int,
    prices: FloatArray,
    heats: FloatArray,
    halt: IntArray,
) -> None:
    """Make a round over the `live` tables, none of them empty, at each heat.

    After a halt the ceilings are out of date, and the tables of no more use.
    """
    starts, patterns = _distinct_patterns(rows, layout, live)
    odds = np.empty(len(patterns), dtype=np.float64)
    likely = np.empty(len(patterns), dtype=np.int64)
    rates = np.empty(64, dtype=np.float64)
    # Combined prices: of the tables after each one, and of those that a pass has been through.
    later = np.empty((len(prices), 2), dtype=np.float64)
    earlier = np.empty((n, 2), dtype=np.float64)
    for turn in range(len(heats) + 1):
        heat = heats[min(turn, len(heats) - 1)]
        step = _LONG_STEP if turn < _SETTLING * len(heats) - 1 else _SHORT_STEP
        earlier.fill(-np.inf)
        for table in range(len(live) - 1, -1, -1):
            start = layout[live[table], START]
            for row in range(start, start + layout[live[table], SLOTS]):
                v, arc = rows[row, VERTEX], rows[row, FIRST_ARC]
                later[arc, 0], later[arc, 1] = earlier[v, 0], earlier[v, 1]
                earlier[v, 0], earlier[v, 1] = _soft_combine(
                    earlier[v, 0], earlier[v, 1], prices[arc, 0], prices[arc, 1], heat
                )
        earlier.fill(-np.inf)
        for table in range(len(live)):
            if halted(halt):
                return
            node, own = live[table], patterns[starts[table] : starts[table + 1]]
            rim = rows[layout[node, START] : layout[node, START] + layout[node, SLOTS]]
            ceilings[node] = _score(rim, own, prices, rates, odds)
            if turn < len(heats):  # the last turn only renews the ceilings
                count = 0
                for state in range(len(own)):
                    if odds[state] >= ceilings[node] - _FAINT * heat:
                        odds[count] = math.exp((odds[state] - ceilings[node]) / heat)
                        likely[count] = own[state, 0]
                        count += 1
                _agree(rim, likely[:count], odds, prices, earlier, later, heat, step)
