"""One pass of the labelling: extend walks from the root, in the order of what they have spent.

An *exact* pass keeps, for each stretch from the root of an answer above `to_beat`, a label that is
as valuable, has spent no more, and recalls only vertices of that stretch. A *beam* extends only the
most promising paths of each layer of spending, and so finds answers but proves nothing.
"""

import numpy as np

from formulations.labelling.stores import MEMORY_ROOM, NONE, Completions, Labels, Memories, Steps
from polytime.graph import IntArray, ints
from polytime.limits import IMPOSSIBLE
from polytime.native import (
    ConstIntGrid,
    ConstInts,
    Ints,
    halted,
    inline,
    kernel,
    lowest_bit,
    new_ints,
    nogil,
)

_EXTREME: int = 1 << 59  # beyond the value of any path, and far from overflow
_NEARLY: float = 0.999999  # which allows for rounding
_BEATEN: int = -2
_STEP_WORK: int = 30  # in looks at a label


@kernel
class Network:
    """A digraph in which an answer is a cycle through the root. No cost is negative."""

    indptr: ConstInts
    heads: ConstInts
    gains: ConstInts
    costs: ConstInts
    limit: int
    other_costs: ConstIntGrid  # for each arc and each other budget; of any sign
    other_limits: ConstInts
    other_ceilings: ConstInts  # beyond which no refunds can save a walk
    root: int
    visits: int  # how many vertices are required
    bits: ConstInts  # one for each of those, and 0 for the others
    most_edges: int  # that an answer can have
    allows_two_edges: bool  # as a whole cycle
    keeps_pace: bool  # whether a walk must gain its share of the goal for all that it spends

    def __init__(self, **fields: object) -> None:
        for name, value in fields.items():
            setattr(self, name, value)


@kernel
class Pass:
    labels: Labels
    steps: Steps
    memories: Memories
    work: int
    # For each last vertex, the best walk above `to_beat` that gets home from there
    best_values: Ints
    best_labels: Ints
    # For each vertex, the label that could lead to the most, and how much that is
    hopes: Ints
    hopefuls: Ints

    _network: Network
    _ahead: Completions
    _is_guided: bool  # whether there are completions
    _width: int  # of a beam; 0 in an exact pass
    _layer_size: int
    _layer: int
    _room: int  # for labels in this layer
    _to_beat: int
    _leaders: Ints  # the first label in each node's list
    _marks: Ints
    _stamp: int  # of the vertices that are marked now

    def __init__(self, network: Network, memories: Memories) -> None:
        self._network, self.memories = network, memories
        self.labels, self.steps = Labels(len(network.other_limits)), Steps()
        self._marks = new_ints(len(network.bits), 0)

    def start(self, ahead: object, width: int, layer_size: int, to_beat: int) -> None:
        """`ahead` has the completions from the other direction, or is None."""
        network, labels, n = self._network, self.labels, len(self._marks)
        self._is_guided, self._to_beat = ahead is not None, to_beat
        self._width, self._layer_size, self._layer = width, layer_size if width else 1, NONE
        self._ahead = ahead  # type: ignore[assignment]
        self._leaders = new_ints(n << network.visits, NONE)
        self.best_values, self.best_labels = new_ints(n, IMPOSSIBLE), new_ints(n, NONE)
        self.hopes, self.hopefuls = new_ints(n, IMPOSSIBLE), new_ints(n, NONE)
        labels.nodes[0], labels.count, self.steps.count = network.root << network.visits, 1, 0
        labels.values[0] = labels.spent[0] = labels.recalled[0] = labels.edges[0] = 0
        labels.parents[0] = labels.behind[0] = NONE
        np.asarray(labels.also_spent)[0] = 0
        self._extend(0, NONE)

    def run(self, until: int, most_labels: int, to_beat: int, halt: ConstInts) -> None:
        """Until no step waits, or `work` or the number of labels and steps has got so far."""
        self._to_beat = to_beat
        with nogil:
            while self.steps.count and self.work < until and not halted(halt):
                if self.labels.count + self.steps.count > most_labels:
                    break
                layer, promise, move = (
                    self.steps.layers[0],
                    self.steps.promises[0],
                    self.steps.moves[0],
                )
                self.steps.drop_first()
                self.work += _STEP_WORK
                if layer != self._layer:
                    self._layer, self._room = layer, self._width
                parent, arc = move // len(self._network.heads), move % len(self._network.heads)
                # A path that is in the layer already may go on, up to a point.
                is_inside = parent > 0 and self.labels.spent[parent] >= layer * self._layer_size
                if not self._width or self._room > (-3 * self._width if is_inside else 0):
                    self._take(parent, arc, promise)

    def completions(self) -> Completions:
        return Completions(self.labels, len(self._leaders))

    def walk(self, label: int) -> IntArray:
        """Its vertices, from the root."""
        backwards = []
        while label != NONE:
            backwards.append(_vertex(self, label))
            label = self.labels.parents[label]
        return ints(backwards[::-1])

    def learn(self, labels: ConstInts) -> int:
        """Forbid cycles of these walks. Returns the first that has none, or NONE."""
        simple = NONE
        with nogil:
            for label in labels:
                if not self._learn(label) and simple == NONE:
                    simple = label
        return simple

    @kernel
    def _take(self, parent: int, arc: int, promise: int) -> None:
        """Make the label for a step, and keep it unless it is of no use."""
        head, label = self._network.heads[arc], self.labels.draft()
        node, value = _node_after(self, parent, head), _value_after(self, parent, arc)
        spent = self.labels.spent[parent] + self._network.costs[arc]
        recalled = self._recalled_at(head, parent)
        may_turn = parent == 0 and self._network.allows_two_edges
        behind = NONE if may_turn else _vertex(self, parent)
        if self._is_guided:
            left, lacking = self._network.limit - spent, self._to_beat - value
            if not self._ahead.one_fits(_opposite(self, node), left, lacking, recalled, behind):
                return
        self.labels.nodes[label], self.labels.values[label] = node, value
        self.labels.recalled[label], self.labels.behind[label] = recalled, behind
        for budget in range(len(self._network.other_limits)):
            total = self.labels.also_spent[parent, budget] + self._network.other_costs[arc, budget]
            if total > self._network.other_ceilings[budget]:
                return
            self.labels.also_spent[label, budget] = max(total, -_EXTREME)
        only = self._use_of(label)
        if only == _BEATEN:
            return
        self.labels.spent[label], self.labels.parents[label] = spent, parent
        self.labels.edges[label] = self.labels.edges[parent] + 1
        self.labels.shunned[label] = behind if only == NONE else NONE
        self.labels.count += 1
        self._room -= 1
        self._enlist(label)
        if promise >= self.hopes[head]:
            self.hopes[head], self.hopefuls[head] = promise, label
        if self.labels.edges[label] % self._network.most_edges == 0:  # it circles at little cost
            self._learn(label)
        self._extend(label, only)

    @kernel
    def _recalled_at(self, head: int, parent: int) -> int:
        count, recalled = self.memories.counts[head], 0
        if count:
            self._mark_recalled(parent)
            self.work += count
            for place in range(count):
                watched = self.memories.watched[head * MEMORY_ROOM + place]
                recalled |= int(self._marks[watched] == self._stamp) << place
        return recalled

    @kernel
    def _use_of(self, label: int) -> int:
        """NONE if no earlier label is as good, else the one vertex to which none such can go on,
        or _BEATEN. All earlier labels have spent no more."""
        only, rival = NONE, self._leaders[self.labels.nodes[label]]
        while rival != NONE:
            self.work += 1
            if _is_as_good(self, rival, label):
                shunned = self.labels.shunned[rival]
                if shunned in (NONE, self.labels.behind[label]) or only not in (NONE, shunned):
                    return _BEATEN
                only = shunned
            rival = self.labels.rivals[rival]
        return only

    @kernel
    def _enlist(self, label: int) -> None:
        """Put it first in its node's list, from which go those that it can stand in for."""
        node, shunned = self.labels.nodes[label], self.labels.shunned[label]
        last, rival = label, self._leaders[node]
        self._leaders[node] = label
        while rival != NONE:
            self.work += 1
            is_as_free = shunned in (NONE, self.labels.shunned[rival])
            if not (is_as_free and _is_as_good(self, label, rival)):
                self.labels.rivals[last], last = rival, rival
            rival = self.labels.rivals[rival]
        self.labels.rivals[last] = NONE

    @kernel
    def _extend(self, label: int, only: int) -> None:
        """Queue the label's steps, or just that to the vertex `only`."""
        v, behind = _vertex(self, label), self.labels.behind[label]
        if self._width:
            self._mark_all(label)
        else:
            self._mark_recalled(label)
        first, stop = self._network.indptr[v], self._network.indptr[v + 1]
        self.work += stop - first
        for arc in range(first, stop):
            head = self._network.heads[arc]
            spent = self.labels.spent[label] + self._network.costs[arc]
            if head == behind or only not in (NONE, head) or spent > self._network.limit:
                continue
            value = _value_after(self, label, arc)
            if head == self._network.root:
                self._get_home(label, arc, value)
            elif self._marks[head] != self._stamp:
                promise = self._promise(label, head, spent, value)
                if promise != IMPOSSIBLE:
                    layer = spent // self._layer_size if self._width else spent
                    self.steps.push(layer, promise, label * len(self._network.heads) + arc)

    @kernel
    def _promise(self, label: int, head: int, spent: int, value: int) -> int:
        """The most that a step can lead to, if that is known; IMPOSSIBLE if it is too little."""
        if self.labels.nodes[label] & self._network.bits[head] or value < -_EXTREME:
            return IMPOSSIBLE
        if self._network.keeps_pace and self._to_beat >= 0:
            due = float(self._to_beat + 1) * float(spent)
            if float(value) * float(self._network.limit) < _NEARLY * due:
                return IMPOSSIBLE
        if not self._is_guided:
            return value
        self.work += 5
        opposite = _opposite(self, _node_after(self, label, head))
        last = self._ahead.last_within(opposite, self._network.limit - spent)
        if last == NONE or value + self._ahead.best[last] <= self._to_beat:
            return IMPOSSIBLE
        return value + self._ahead.best[last]

    @kernel
    def _get_home(self, label: int, arc: int, value: int) -> None:
        v, everyone = _vertex(self, label), (1 << self._network.visits) - 1
        if value <= max(self._to_beat, self.best_values[v]) or ~self.labels.nodes[label] & everyone:
            return
        for budget in range(len(self._network.other_limits)):
            total = self.labels.also_spent[label, budget] + self._network.other_costs[arc, budget]
            if total > self._network.other_limits[budget]:
                return
        self.best_values[v], self.best_labels[v] = value, label

    @kernel
    def _mark_recalled(self, label: int) -> None:
        v, recalled = _vertex(self, label), self.labels.recalled[label]
        self._stamp += 1
        self._marks[v] = self._stamp
        while recalled:
            self._marks[self.memories.watched[v * MEMORY_ROOM + lowest_bit(recalled)]] = self._stamp
            recalled &= recalled - 1

    @kernel
    def _mark_all(self, label: int) -> None:
        self._stamp += 1
        self.work += self.labels.edges[label]
        while label != NONE:
            self._marks[_vertex(self, label)] = self._stamp
            label = self.labels.parents[label]

    @kernel
    def _learn(self, label: int) -> bool:
        """Forbid a set of the walk's cycles that do not overlap. False if it has none."""
        self._stamp += 1
        self.work += self.labels.edges[label]
        latest, has_cycle = label, False  # the marked stretch ends at `latest`
        while label != NONE:
            v = _vertex(self, label)
            if self._marks[v] == self._stamp:
                while _vertex(self, latest) != v:
                    latest = self.labels.parents[latest]
                latest = self.labels.parents[latest]
                while latest != label:
                    self.memories.watch(_vertex(self, latest), v)
                    latest = self.labels.parents[latest]
                has_cycle = True
                self._stamp += 1
            self._marks[v] = self._stamp
            label = self.labels.parents[label]
        return has_cycle


@inline
def _vertex(own: Pass, label: int) -> int:
    return own.labels.nodes[label] >> own._network.visits


@inline
def _value_after(own: Pass, label: int, arc: int) -> int:
    return min(own.labels.values[label] + own._network.gains[arc], _EXTREME)


@inline
def _node_after(own: Pass, label: int, head: int) -> int:
    visits = own._network.visits
    return head << visits | own.labels.nodes[label] & ((1 << visits) - 1) | own._network.bits[head]


@inline
def _opposite(own: Pass, node: int) -> int:
    """The node of the walks that bring the visits which this one lacks."""
    visits = own._network.visits
    return node ^ ((1 << visits) - 1) | own._network.bits[node >> visits]


@inline
def _is_as_good(own: Pass, label: int, other: int) -> bool:
    if own.labels.values[label] < own.labels.values[other]:
        return False
    if own.labels.recalled[label] & ~own.labels.recalled[other]:
        return False
    for budget in range(len(own._network.other_limits)):
        if own.labels.also_spent[label, budget] > own.labels.also_spent[other, budget]:
            return False
    return True
