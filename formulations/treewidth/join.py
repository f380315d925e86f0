"""The DP's one step: make a node's table from those of its two children.

The smaller child's states are unpacked into buckets, and each state of the larger one goes through
the one bucket that may fit it. During a join the node's own rim has slots 0, 1, ..., and the
vertices that leave come after.
"""

import numpy as np

from formulations.treewidth.new_table import NewTable
from formulations.treewidth.tables import (
    LOW_HALF,
    MAX_ENDS,
    NOWHERE,
    Rates,
    Tables,
    charge,
    count_ends,
    digest,
    first_state,
    pairing_at,
    pattern_at,
    value_at,
)
from polytime.native import (
    ConstInts,
    Floats,
    Int8s,
    Ints,
    gil,
    halted,
    inline,
    kernel,
    lowest_bit,
    new_floats,
    new_ints,
)

# How a join, or a run of them, ends.
FINISHED: int = 0
NOTHING_LEFT: int = 1
INTERRUPTED: int = 2
OUT_OF_MEMORY: int = 3

_LEVELS: int = 16  # of loss, by which a bucket is sorted
_PROBE: int = 0  # among the unpacked states, the place of the one from the larger child
_HAS_CYCLE: int = -1  # in place of a pairing
_OTHER_PATH: float = 0.6  # a path that the guide does not have counts as this much of a stray


@kernel
class Child:
    """One of the two tables that are joined."""

    node: int
    slots: Ints  # each of its own, as a slot of the join
    prices: Rates

    def __init__(self) -> None:
        self.slots, self.prices = new_ints(32, 0), Rates()


@inline
def _spread(child: Child, bits: int) -> int:
    """A child's set of slots, as slots of the join."""
    spread = 0
    while bits:
        spread |= 1 << child.slots[lowest_bit(bits)]
        bits &= bits - 1
    return spread


@kernel
class _Unpacked:
    """States in the slots of the join."""

    number: Ints  # in its table
    value: Ints
    ends: Ints
    full: Ints
    heads: Ints  # the ends at which directed paths arrive
    mates: Int8s  # the other end of each path, `stride` to a state
    stride: int

    def __init__(self, room: int, mate_room: int) -> None:
        self.number, self.value = new_ints(room, 0), new_ints(room, 0)
        self.ends, self.full, self.heads = new_ints(room, 0), new_ints(room, 0), new_ints(room, 0)
        self.mates = np.empty(mate_room, np.int8)


@inline
def _unpack(states: _Unpacked, at: int, tables: Tables, child: Child, number: int) -> None:
    row = first_state(tables, child.node) + number
    pattern, pairing = pattern_at(tables, row), pairing_at(tables, row)
    left, ends, mates = pattern & LOW_HALF, 0, at * states.stride
    while left:
        near, far = child.slots[lowest_bit(left)], child.slots[pairing & 31]
        states.mates[mates + near], states.mates[mates + far] = far, near
        ends |= 1 << near | 1 << far
        left = (left & left - 1) ^ 1 << (pairing & 31)
        pairing >>= 5
    states.number[at], states.value[at] = number, value_at(tables, row)
    upper = _spread(child, pattern >> 32)
    states.ends[at], states.heads[at], states.full[at] = ends, upper & ends, upper & ~ends


@inline
def _mate(states: _Unpacked, at: int, slot: int) -> int:
    return states.mates[at * states.stride + slot]


@kernel
class _Buckets:
    """The smaller child's states, grouped by the ends that leave, each group roughly best first."""

    states: _Unpacked  # they come after the _PROBE
    loss: Floats  # of each state, against the child's ceiling
    floor: Floats  # no state from here to the end of the bucket loses less
    starts: Ints  # of each bucket
    mask: int  # the last bucket
    leaving: int

    # For the counting sort, in which a class is one level of one bucket.
    _losses: Floats
    _classes: Ints
    _class_starts: Ints

    def __init__(self) -> None:
        self._make_room(256, 32)
        self.starts, self._class_starts = new_ints(256 + 1, 0), new_ints(256 * _LEVELS + 1, 0)

    def _make_room(self, room: int, stride: int) -> None:
        self.states = _Unpacked(room, room * stride)
        self.loss, self.floor = new_floats(room, 0), new_floats(room, 0)
        self._losses, self._classes = new_floats(room, 0), new_ints(room, 0)

    @kernel
    def fill(self, tables: Tables, child: Child, stride: int, leaving: int) -> None:
        size, first = tables.size[child.node], first_state(tables, child.node)
        levels = _LEVELS if size > _LEVELS else 1
        buckets, unused = 1, leaving
        while unused and buckets * levels < 4 * size:
            buckets, unused = 4 * buckets, unused & unused - 1
        if size + 1 > len(self.loss) or (size + 1) * stride > len(self.states.mates):
            with gil:
                self._make_room(max(size + size // 2 + 1, len(self.loss)), stride + 4)
        if buckets * levels >= len(self._class_starts):
            with gil:
                self.starts = new_ints(buckets + 1, 0)
                self._class_starts = new_ints(buckets * levels + 1, 0)
        self.mask, self.leaving, self.states.stride = buckets - 1, leaving, stride

        step = 1e-9
        for state in range(size):
            paid = charge(child.prices, pattern_at(tables, first + state))
            loss = tables.ceiling[child.node] - value_at(tables, first + state) + paid
            self._losses[state] = max(0.0, loss)
            step = max(step, loss / (levels - 0.5))
        for kind in range(buckets * levels + 1):
            self._class_starts[kind] = 0
        for state in range(size):
            ends = _spread(child, pattern_at(tables, first + state) & LOW_HALF)
            kind = _bucket_of(self, ends) * levels + int(self._losses[state] / step)
            self._classes[state] = kind
            self._class_starts[kind] += 1
        total = _PROBE + 1
        for kind in range(buckets * levels + 1):
            total += self._class_starts[kind]
            self._class_starts[kind] = total
        for state in range(size):
            kind = self._classes[state]
            at = self._class_starts[kind] = self._class_starts[kind] - 1
            _unpack(self.states, at, tables, child, state)
            self.loss[at], self.floor[at] = self._losses[state], (kind & levels - 1) * step
        for bucket in range(buckets + 1):
            self.starts[bucket] = self._class_starts[bucket * levels]


@inline
def _bucket_of(buckets: _Buckets, ends: int) -> int:
    return digest(ends & buckets.leaving, buckets.leaving) & buckets.mask


@kernel
class Join:
    """Makes one table after another, and notes the heaviest cycle that closes."""

    tables: Tables
    directed: bool
    work_left: int  # in state operations
    best: int  # the weight to beat
    best_node: int  # where a heavier cycle closed, or NOWHERE
    best_origin: int

    # The sweep lays these out for each join.
    left: Child
    right: Child
    new: NewTable
    stride: int  # the number of slots
    stranded: int  # slots with one edge to come: unless a path ends there, as good as full

    _node: int
    _staying: int
    _is_swapped: bool  # whether the larger child is the right one
    _buckets: _Buckets
    _guide_pattern: int  # of the node's guide, if it has one
    _stray_penalty: float
    _guide_paths: Ints  # for the lower slot of each of its paths, the higher; or NOWHERE

    def __init__(self, tables: Tables, work_left: int) -> None:
        self.tables, self.directed, self.work_left = tables, tables.directed, work_left
        self.left, self.right, self.new = Child(), Child(), NewTable(tables)
        self._buckets, self.best_node = _Buckets(), NOWHERE
        self._guide_paths = new_ints(32, NOWHERE)

    @kernel
    def run(self, node: int, total: float, halt: ConstInts) -> int:
        """Fill the node's new table. `total` bounds any cycle that is still open."""
        self._node, self._staying = node, (1 << self.tables.slots[node]) - 1
        self._is_swapped = self.tables.size[self.left.node] < self.tables.size[self.right.node]
        if self._is_swapped:
            return self._pair_all(self.right, self.left, total, halt)
        return self._pair_all(self.left, self.right, total, halt)

    @kernel
    def _pair_all(self, large: Child, small: Child, total: float, halt: ConstInts) -> int:
        leaving = (1 << self.stride) - 1 - self._staying
        self._stray_penalty = 0.0
        self._buckets.states.stride = self.stride
        if not self._pair_guides(self._buckets.states, large, small):
            return OUT_OF_MEMORY
        self._buckets.fill(self.tables, small, self.stride, leaving)
        size, first = self.tables.size[large.node], first_state(self.tables, large.node)
        self.work_left -= 8 + size + self.tables.size[small.node]
        others = total - self.tables.ceiling[large.node]
        for state in range(size):
            if self.work_left < 0 or halted(halt):
                return INTERRUPTED
            pattern = pattern_at(self.tables, first + state)
            reach = others + value_at(self.tables, first + state) - charge(large.prices, pattern)
            if reach > self.new.cutoff:
                _unpack(self._buckets.states, _PROBE, self.tables, large, state)
                if not self._pair_probe(self._buckets, self._buckets.states, self.new, reach):
                    return OUT_OF_MEMORY
        return FINISHED

    @kernel
    def _pair_guides(self, states: _Unpacked, large: Child, small: Child) -> bool:
        """Make the first state from the children's guides. False if the memory is full."""
        if NOWHERE in (self.tables.guide[large.node], self.tables.guide[small.node]):
            return True
        at = _PROBE + 1
        _unpack(states, _PROBE, self.tables, large, self.tables.guide[large.node])
        _unpack(states, at, self.tables, small, self.tables.guide[small.node])
        ends, links = states.ends[_PROBE] ^ states.ends[at], states.ends[_PROBE] & states.ends[at]
        heads = states.heads[_PROBE] ^ states.heads[at]
        pairing = _HAS_CYCLE if count_ends(ends) > MAX_ENDS else _trace_paths(states, at)
        if pairing == _HAS_CYCLE:
            return True
        full = (states.full[_PROBE] | states.full[at] | links) & self._staying
        self._guide_pattern = ends | (full | self.stranded & ~ends | heads & ends) << 32
        self._stray_penalty = self.new.stray_penalty
        self.tables.guide[self._node] = 0
        self._guide_paths[:] = NOWHERE
        left, paths = ends, pairing
        while left:
            self._guide_paths[lowest_bit(left)] = paths & 31
            left, paths = (left & left - 1) ^ 1 << (paths & 31), paths >> 5
        value = states.value[_PROBE] + states.value[at]
        return self.new.add(self._guide_pattern, pairing, value, _origin(self, at), 0.0)

    @kernel
    def _pair_probe(
        self, buckets: _Buckets, states: _Unpacked, new: NewTable, reach: float
    ) -> bool:
        """Pair the probe, whose bound is `reach`, with its bucket. False if the memory is full."""
        a_ends, a_full, leaving = states.ends[_PROBE], states.full[_PROBE], buckets.leaving
        bucket = _bucket_of(buckets, a_ends)
        eighths = 0  # of a state operation
        for at in range(buckets.starts[bucket], buckets.starts[bucket + 1]):
            if reach - buckets.floor[at] <= new.cutoff:
                break
            eighths += 1
            b_ends, b_full = states.ends[at], states.full[at]
            ends, links = a_ends ^ b_ends, a_ends & b_ends
            if ends & leaving | a_full & (b_ends | b_full) | a_ends & b_full:
                continue
            heads = states.heads[_PROBE] ^ states.heads[at]
            if reach - buckets.loss[at] <= new.cutoff or (self.directed and links & ~heads):
                continue
            eighths += 7
            value = states.value[_PROBE] + states.value[at]
            if links and not ends:
                if value > self.best and _is_one_cycle(states, at, links):
                    self.best, self.best_node = value, self._node
                    self.best_origin = _origin(self, at)
                continue

            full = (a_full | b_full | links) & self._staying | self.stranded & ~ends
            pattern = ends | (full | heads & ends) << 32
            bound = new.outside + value + charge(new.outlook, pattern)
            if bound <= new.cutoff:
                continue
            count = count_ends(ends)
            penalty = count * new.end_penalty
            if self._stray_penalty:
                strays = pattern ^ self._guide_pattern
                turned = strays >> 32 & ends & self._guide_pattern
                penalty += self._stray_penalty * (count_ends(strays) + 2 * count_ends(turned))
            if count > MAX_ENDS or (new.is_cut and bound - penalty <= new.cutoff):
                new.dropped = max(new.dropped, bound)
                continue
            pairing = _trace_paths(states, at)
            if pairing == _HAS_CYCLE:
                continue
            if self._stray_penalty:
                penalty += _OTHER_PATH * self._stray_penalty * _other_paths(self, ends, pairing)
                if new.is_cut and bound - penalty <= new.cutoff:
                    new.dropped = max(new.dropped, bound)
                    continue
            if not new.add(pattern, pairing, value, _origin(self, at), penalty):
                return False
        self.work_left -= eighths >> 3
        return True


@inline
def _other_paths(join: Join, ends: int, pairing: int) -> int:
    """How many of a state's paths the guide does not have."""
    count = 0
    while ends:
        count += join._guide_paths[lowest_bit(ends)] != pairing & 31
        ends, pairing = (ends & ends - 1) ^ 1 << (pairing & 31), pairing >> 5
    return count


@inline
def _origin(join: Join, at: int) -> int:
    large, small = join._buckets.states.number[_PROBE], join._buckets.states.number[at]
    return small << 32 | large if join._is_swapped else large << 32 | small


@inline
def _is_one_cycle(states: _Unpacked, at: int, links: int) -> bool:
    """Whether the probe and a state whose ends all meet it, in `links`, make just one cycle."""
    slot = lowest_bit(links)
    while links >> slot & 1:
        far = _mate(states, _PROBE, slot)
        links ^= 1 << slot | 1 << far
        slot = _mate(states, at, far)
    return links == 0


@inline
def _trace_paths(states: _Unpacked, at: int) -> int:
    """The pairing of the probe with a state, or _HAS_CYCLE if a cycle closes beside the paths."""
    ends, links = states.ends[_PROBE] ^ states.ends[at], states.ends[_PROBE] & states.ends[at]
    pairing, shift = 0, 0
    while ends:
        near = lowest_bit(ends)
        holder = _PROBE if states.ends[_PROBE] >> near & 1 else at
        far = _mate(states, holder, near)
        while links >> far & 1:
            links ^= 1 << far
            holder = _PROBE + at - holder  # the other of the two
            far = _mate(states, holder, far)
        ends ^= 1 << near | 1 << far
        pairing |= far << shift
        shift += 5
    return _HAS_CYCLE if links else pairing
