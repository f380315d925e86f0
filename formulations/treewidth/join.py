"""The DP's one step: make a node's table from those of its two children.

During a join the node's own rim has slots 0, 1, ..., and the vertices that leave come after.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from formulations.treewidth.tables import (
    BEST,
    BEST_NODE,
    BEST_ORIGIN,
    ENDS,
    FINISHED,
    INTERRUPTED,
    MAX_ENDS,
    OUT_OF_MEMORY,
    PAIRING,
    PATTERN,
    SIZE,
    SLOTS,
    START,
    TRAIL,
    VALUE,
    WORK_LEFT,
    charge,
)
from polytime.compiled import halted, kernel, lowest_bit
from polytime.graph import FloatArray, IntArray

# Rows of `rates`, which run parallel to the bits of a pattern. The first two are the children's
# prices. OUTLOOK is what the rest of the graph can add at a vertex, less what it can at a free one.
OWN, OUTLOOK = 2, 3
(
    TOTAL,  # bounds any cycle that is still open
    OUTSIDE,  # bounds what the rest of the graph adds to a state whose pattern is empty
    CUTOFF,  # a state whose bound is no higher cannot beat the best cycle
    DROPPED,  # the highest bound of a state dropped for want of room
    MARGIN,  # exceeds the rounding error of any bound
    END_PENALTY,  # a beam ranks a state by its bound less this for each end
) = range(6)  # the entries of `bounds`

_LEVELS = 16
_MIX = 0x2545F4914F6CDD1D


@kernel
def _count(bits: int) -> int:
    count = 0
    while bits:  # compiles to one instruction
        bits &= bits - 1
        count += 1
    return count


@kernel
def _spread(bits: int, slots: IntArray) -> int:
    """A child's set of slots, as slots of the join."""
    spread = 0
    while bits:
        spread |= 1 << slots[lowest_bit(bits)]
        bits &= bits - 1
    return spread


@kernel
def _unpack(ends: int, pairing: int, slots: IntArray, mates: NDArray[np.int8]) -> int:
    """Write the other end of each of a child's paths to `mates`. Return their heads."""
    heads = 0
    while ends:
        near, far = lowest_bit(ends), pairing & 31
        mates[slots[near]], mates[slots[far]] = slots[far], slots[near]
        heads |= 1 << slots[near if pairing & 32 else far]
        ends ^= 1 << near | 1 << far
        pairing >>= 6
    return heads


@kernel
def _hash(pattern: int, pairing: int) -> int:
    mixed = (pattern + pairing * 0x1B03738712FAD5C9) * _MIX
    return (mixed ^ mixed >> 32) * _MIX >> 32 & 0x7FFFFFFF


@kernel
def _lookup(rows: IntArray, start: int, size: int) -> IntArray:
    """A hash table with room for these states to double. An entry is hash << 32 | state + 1."""
    length = 64
    while length < 4 * size:
        length *= 2
    lookup = np.zeros(length, dtype=np.int64)
    for state in range(size):
        code = _hash(rows[start + state, PATTERN], rows[start + state, PAIRING])
        at = code & length - 1
        while lookup[at]:
            at = at + 1 & length - 1
        lookup[at] = code << 32 | state + 1
    return lookup


@kernel
def _keep_best(
    rows: IntArray,
    start: int,
    origins: IntArray,
    keep: int,
    outlook: FloatArray,
    bounds: FloatArray,
) -> float:
    """Move the better half of 2 * `keep` states to the front. Return the rank of the next."""
    size = 2 * keep
    promise = np.empty(size, dtype=np.float64)
    for state in range(size):
        pattern = rows[start + state, PATTERN]
        promise[state] = rows[start + state, VALUE] + charge(pattern, outlook)
        promise[state] += bounds[OUTSIDE] - bounds[END_PENALTY] * _count(pattern & ENDS)
    low, high = 0, size - 1
    while low < high:  # quickselect
        pivot, i, j = promise[keep], low, high
        while i <= j:
            while promise[i] > pivot:
                i += 1
            while promise[j] < pivot:
                j -= 1
            if i <= j:
                promise[i], promise[j] = promise[j], promise[i]
                origins[i], origins[j] = origins[j], origins[i]
                for column in range(3):
                    x, y = rows[start + i, column], rows[start + j, column]
                    rows[start + i, column], rows[start + j, column] = y, x
                i, j = i + 1, j - 1
        if j < keep:
            low = i
        if keep < i:
            high = j
    for state in range(keep, size):
        penalty = bounds[END_PENALTY] * _count(rows[start + state, PATTERN] & ENDS)
        bounds[DROPPED] = max(bounds[DROPPED], promise[state] + penalty)
    return float(promise[keep])


@kernel
def _arrange(
    states: IntArray, slots: IntArray, rates: FloatArray, ceiling: float, leaving: int, stride: int
) -> tuple[IntArray, IntArray, FloatArray, NDArray[np.int8]]:
    """Unpack the smaller table into buckets by the ends that leave, each roughly best first.

    Returns where each bucket starts; each state's ends, full vertices, value, number and heads;
    its loss against the ceiling, with a floor for the rest of its bucket; and its mates.
    """
    size = len(states)
    levels = _LEVELS if size > _LEVELS else 1
    buckets, unused = 1, leaving
    while unused and buckets * levels < 4 * size:
        buckets, unused = 4 * buckets, unused & unused - 1
    losses = np.empty(size, dtype=np.float64)
    step = 1e-9
    for state in range(size):
        loss = ceiling - states[state, VALUE] + charge(states[state, PATTERN], rates)
        losses[state] = max(0.0, loss)
        step = max(step, loss / (levels - 0.5))
    starts = np.zeros(buckets * levels + 1, dtype=np.int64)
    places = np.empty(size, dtype=np.int64)
    for state in range(size):
        ends = _spread(states[state, PATTERN] & ENDS, slots)
        bucket = _hash(ends & leaving, leaving) & buckets - 1
        places[state] = bucket * levels + int(losses[state] / step)
        starts[places[state]] += 1
    for place in range(buckets * levels):
        starts[place + 1] += starts[place]
    unpacked = np.empty((size, 5), dtype=np.int64)
    lost = np.empty((size, 2), dtype=np.float64)
    mates = np.empty(size * stride, dtype=np.int8)
    for state in range(size):
        starts[places[state]] -= 1
        at, pattern = starts[places[state]], states[state, PATTERN]
        unpacked[at, 0] = _spread(pattern & ENDS, slots)
        unpacked[at, 1] = _spread(pattern >> 32, slots)
        unpacked[at, 2], unpacked[at, 3] = states[state, VALUE], state
        lost[at, 0], lost[at, 1] = losses[state], int(losses[state] / step) * step
        unpacked[at, 4] = _unpack(
            pattern & ENDS, states[state, PAIRING], slots, mates[at * stride :]
        )
    bucket_starts = np.empty(buckets + 1, dtype=np.int64)
    for bucket in range(buckets + 1):
        bucket_starts[bucket] = starts[bucket * levels]
    return bucket_starts, unpacked, lost, mates


@kernel
def join(
    rows: IntArray,
    trail: IntArray,
    layout: IntArray,
    ceilings: FloatArray,
    tally: IntArray,
    node: int,
    children: IntArray,
    slots: IntArray,
    rates: FloatArray,
    stride: int,
    stranded: int,
    bounds: FloatArray,
    directed: bool,
    beam: int,
    halt: IntArray,
) -> int:
    """Write the states of `node`, fewer than 2 * `beam`, and note any better cycle that closes.

    The join has `stride` slots. A vertex in `stranded` has one edge left, so unless a path ends
    there it is as good as full.
    """
    side = int(layout[children[0], SIZE] < layout[children[1], SIZE])  # of the larger child, a
    a, b = children[side], children[1 - side]
    a_slots, a_rates, outlook = slots[side], rates[side], rates[OUTLOOK]
    a_start, b_start = layout[a, START] + layout[a, SLOTS], layout[b, START] + layout[b, SLOTS]
    start = layout[node, START] + layout[node, SLOTS]
    origins = trail[layout[node, TRAIL] :]
    room = min(len(rows) - start, len(origins))
    staying = (1 << layout[node, SLOTS]) - 1
    leaving = (1 << stride) - 1 - staying
    b_states = rows[b_start : b_start + layout[b, SIZE]]
    buckets, unpacked, lost, b_mates = _arrange(
        b_states, slots[1 - side], rates[1 - side], ceilings[b], leaving, stride
    )
    a_mates = np.empty(stride, dtype=np.int8)
    size = layout[node, SIZE] = 0
    lookup = _lookup(rows, start, layout[node, SIZE])
    outside, cutoff = bounds[OUTSIDE], bounds[CUTOFF]
    end_penalty, is_cut = bounds[END_PENALTY], False
    tally[WORK_LEFT] -= 8 + layout[a, SIZE] + layout[b, SIZE]

    for i in range(layout[a, SIZE]):
        if tally[WORK_LEFT] < 0 or halted(halt):
            return INTERRUPTED
        a_pattern, a_value = rows[a_start + i, PATTERN], rows[a_start + i, VALUE]
        reach = bounds[TOTAL] - ceilings[a] + a_value - charge(a_pattern, a_rates)
        if reach <= cutoff:
            continue
        a_ends, a_full = _spread(a_pattern & ENDS, a_slots), _spread(a_pattern >> 32, a_slots)
        a_heads = _unpack(a_pattern & ENDS, rows[a_start + i, PAIRING], a_slots, a_mates)
        bucket = _hash(a_ends & leaving, leaving) & len(buckets) - 2
        eighths = 0  # of a state operation
        for j in range(buckets[bucket], buckets[bucket + 1]):
            if reach - lost[j, 1] <= cutoff:
                break
            eighths += 1
            b_ends, b_full = unpacked[j, 0], unpacked[j, 1]
            ends, links = a_ends ^ b_ends, a_ends & b_ends
            if ends & leaving | a_full & (b_ends | b_full) | a_ends & b_full:
                continue
            heads = (a_heads ^ unpacked[j, 4]) * directed
            if reach - lost[j, 0] <= cutoff or (directed and links & ~heads):
                continue
            eighths += 7
            value = a_value + unpacked[j, 2]
            origin = unpacked[j, 3] << 32 | i if side else i << 32 | unpacked[j, 3]

            if links and not ends:  # cycles only: an answer if there is just one
                if value > tally[BEST]:
                    slot = lowest_bit(links)
                    while links >> slot & 1:
                        links ^= 1 << slot | 1 << a_mates[slot]
                        slot = b_mates[j * stride + a_mates[slot]]
                    if not links:
                        tally[BEST], tally[BEST_NODE], tally[BEST_ORIGIN] = value, node, origin
                continue

            pattern = ends | ((a_full | b_full | links) & staying | stranded & ~ends) << 32
            promise = outside + value + charge(pattern, outlook)
            if promise <= cutoff:
                continue
            count = _count(ends)
            if count > MAX_ENDS or (is_cut and promise - count * end_penalty <= cutoff):
                bounds[DROPPED] = max(bounds[DROPPED], promise)
                continue
            pairing = shift = 0
            while ends:
                near = lowest_bit(ends)
                in_a = a_ends >> near & 1
                far = a_mates[near] if in_a else b_mates[j * stride + near]
                while links >> far & 1:
                    links ^= 1 << far
                    in_a ^= 1
                    far = a_mates[far] if in_a else b_mates[j * stride + far]
                ends ^= 1 << near | 1 << far
                pairing |= (far | (heads >> near & 1) << 5) << shift
                shift += 6
            if links:  # a cycle beside the paths
                continue

            code = _hash(pattern, pairing)
            at = code & len(lookup) - 1
            while lookup[at]:
                state = (lookup[at] & ENDS) - 1
                if (
                    lookup[at] >> 32 == code
                    and rows[start + state, PATTERN] == pattern
                    and rows[start + state, PAIRING] == pairing
                ):
                    if value > rows[start + state, VALUE]:
                        rows[start + state, VALUE], origins[state] = value, origin
                    break
                at = at + 1 & len(lookup) - 1
            else:
                if size >= room:
                    return OUT_OF_MEMORY
                rows[start + size, PATTERN], rows[start + size, PAIRING] = pattern, pairing
                rows[start + size, VALUE], origins[size] = value, origin
                size += 1
                lookup[at] = code << 32 | size
                if size == 2 * beam:
                    cutoff = max(cutoff, _keep_best(rows, start, origins, beam, outlook, bounds))
                    size, is_cut = beam, True
                    lookup = _lookup(rows, start, size)
                elif 2 * size > len(lookup):
                    lookup = _lookup(rows, start, size)
        tally[WORK_LEFT] -= eighths >> 3

    layout[node, SIZE] = size
    own, ceiling = rates[OWN], -np.inf
    for state in range(start, start + size):
        ceiling = max(ceiling, rows[state, VALUE] - charge(rows[state, PATTERN], own))
    ceilings[node] = ceiling
    return FINISHED
