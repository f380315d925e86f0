"""The inner loop of the rotation search: cut the tour, let the loose end walk, close it again."""

from math import log

import numpy as np

from formulations.searches.moves import (
    EXTEND,
    MERGE,
    RETRACT,
    ROTATE,
    SPLIT,
    TURN_AND_MERGE,
    Path,
    inverse,
)
from formulations.searches.sequences import FREE, NONE, Forest, parent
from polytime.arcs import ABSENT, Arcs
from polytime.graph import IntArray
from polytime.native import INFINITY, ConstInts, Ints, halted, inline, kernel, new_ints, nogil
from polytime.task import IMPOSSIBLE, UNBOUNDED, Tour

LOOKS: int = 12  # neighbours compared at each step
BY_THE_HUB: float = 0.02  # rare, as it takes the head far from the tail that it has to meet
SPLITTING: float = 0.02  # the share of rotations that set a cycle aside instead
MOST_CYCLES_ASIDE: int = 2


@kernel
class Dice:
    """A 64-bit linear congruential generator."""

    state: int

    def __init__(self, random: np.random.Generator) -> None:
        self.state = int(random.integers(1 << 62))


@inline
def chance(dice: Dice) -> float:
    """Uniform on (0, 1)."""
    dice.state = dice.state * 6364136223846793005 + 1442695040888963407
    return ((dice.state >> 24 & 0xFFFFFFFFFF) + 0.5) / 0x10000000000


@kernel
class Terrain:
    """A tour's graph with the weights that guide walks. An absent root, anchor or hub is NONE."""

    arcs: Arcs
    weights: ConstInts
    vertex_weights: ConstInts
    directed: bool
    root: int
    anchor: int
    hub: int

    def __init__(self, tour: Tour, weights: IntArray, vertex_weights: IntArray) -> None:
        graph = tour.graph
        self.arcs, self.directed = Arcs(graph.indptr, graph.heads), graph.directed
        self.weights, self.vertex_weights = weights, vertex_weights
        self.root = NONE if tour.root is None else tour.root
        self.anchor = NONE if tour.anchor is None else tour.anchor
        self.hub = self.root if tour.has_hub else NONE

    def value(self, cycle: ConstInts) -> int:
        total, last = 0, cycle[len(cycle) - 1]
        for at in range(len(cycle)):
            total += self.weight(last, cycle[at], 0) + self.vertex_weights[cycle[at]]
            last = cycle[at]
        return total

    @kernel
    def weight(self, u: int, v: int, if_absent: int) -> int:
        arc = self.arcs.find(u, v)
        return if_absent if arc == ABSENT else self.weights[arc]

    @kernel
    def is_forced(self, u: int, v: int) -> bool:
        """Whether every tour has the edge between u and v."""
        return (u == self.root and v == self.anchor) or (v == self.root and u == self.anchor)


@kernel
class Style:
    """How to walk. A field that is not given is 0."""

    length: int  # the most steps in one walk
    temperature: float  # for accepting a worse tour
    step_temperature: float  # for accepting a step that loses weight
    margin: int  # how far below an acceptable tour a walk may sink
    retreat: float  # the chance to retract
    from_hub: float  # the share of walks that start at an end of the path
    merge_bonus: int  # what may be lost for one cycle fewer
    gap: int  # the weight of a missing edge; unless given, IMPOSSIBLE

    def __init__(self, **fields: float) -> None:
        self.gap = IMPOSSIBLE
        for name, value in fields.items():
            setattr(self, name, value)


@kernel
class Walk:
    """A path whose head moves at random, and a record by which every move can be taken back."""

    terrain: Terrain
    style: Style
    dice: Dice
    forest: Forest
    path: Path
    value: int  # of the path, and of the cycles aside
    more_cycles: int  # than at the start
    came_from: int  # the head does not go straight back to the vertex that it came loose from
    shunned: int  # nor to the vertex behind it or, in a digraph, to the tail
    work: int  # the steps taken and taken back
    made: int  # the number of moves on record
    moves: Ints
    vertices: Ints

    def __init__(self, terrain: Terrain, style: Style, dice: Dice, path: Path) -> None:
        self.terrain, self.style, self.dice = terrain, style, dice
        self.forest, self.path = path.forest, path
        self.moves, self.vertices = new_ints(style.length, 0), new_ints(style.length, 0)

    @kernel
    def run(self, tour_value: int, lowest: int) -> int:
        """Close a tour that is worth `lowest`, or else take every move back. Returns its value."""
        cut = self._weight_to(self.path.tail)
        give_up = min(lowest, lowest - cut) - self.style.margin
        self.value, self.came_from = tour_value - cut, self.path.tail
        self.work = self.made = self.more_cycles = 0
        self._look_back()
        while self.work < self.style.length and self.value >= give_up:
            self.work += 1
            if self._step() and self._may_close():
                closing = self._weight_to(self.path.tail)
                wanted = lowest + self.more_cycles * self.style.merge_bonus
                if self.value + closing >= wanted + (closing == self.style.gap):
                    return self.value + closing
        for at in range(self.made - 1, -1, -1):
            self.path.make(inverse(self.moves[at]), self.vertices[at])
        self.work += self.made
        return tour_value

    @kernel
    def _step(self) -> bool:
        """Try one move. False if the path stays as it is."""
        arc = self._choose_arc()
        if arc == NONE:
            return self._retract()
        v = self.terrain.arcs.heads[arc]
        if parent(self.forest, v) != FREE:
            return self._turn_at(v, self.terrain.weights[arc])
        self.path.make(EXTEND, v)
        self._record(EXTEND, v, self.terrain.vertex_weights[v] + self.terrain.weights[arc])
        return True

    @kernel
    def _choose_arc(self) -> int:
        """The best of a few arcs from the head, with noise; NONE to retract."""
        first = self.terrain.arcs.indptr[self.path.head]
        degree = self.terrain.arcs.indptr[self.path.head + 1] - first
        ends_with_hub = (
            degree > 0 and self.terrain.arcs.heads[first + degree - 1] == self.terrain.hub
        )
        if ends_with_hub and chance(self.dice) > BY_THE_HUB:
            degree -= 1
        at = int(chance(self.dice) * degree)
        if chance(self.dice) < self.style.retreat:
            return NONE
        best, best_rank, noise = NONE, -INFINITY, 2 * self.style.step_temperature
        for _ in range(min(degree, LOOKS)):
            at = at + 1 if at + 1 < degree else 0
            v = self.terrain.arcs.heads[first + at]
            if v in (self.came_from, self.shunned):
                continue
            rank = self.terrain.weights[first + at] + noise * chance(self.dice)
            if parent(self.forest, v) == FREE:
                rank += self.terrain.vertex_weights[v] + noise
            if rank > best_rank:
                best, best_rank = first + at, rank
        return best

    @kernel
    def _retract(self) -> bool:
        v = self.path.head
        if v in (self.terrain.root, self.terrain.anchor, self.path.tail):
            return False
        self.path.make(RETRACT, v)
        self._record(RETRACT, v, -self.terrain.vertex_weights[v] - self._weight_to(v))
        return True

    @kernel
    def _turn_at(self, v: int, weight: int) -> bool:
        """Take an edge to v, which is in use. One of its neighbours comes loose as the new head."""
        move = self._move_at(v)
        self.path.make(move, v)
        gain = weight - self._weight_to(v)
        if (
            (gain < 0 and gain < self.style.step_temperature * log(chance(self.dice)))
            or (move == SPLIT and self.more_cycles == MOST_CYCLES_ASIDE)
            or self.terrain.is_forced(self.path.head, v)
        ):
            self.path.make(inverse(move), v)
            return False
        if move != ROTATE:
            self.more_cycles += 1 if move == SPLIT else -1
        self._record(move, v, gain)
        return True

    @kernel
    def _move_at(self, v: int) -> int:
        self.forest.splay(v)
        if parent(self.forest, self.path.head) == NONE:  # so v lies in another tree
            return MERGE if self.terrain.directed or chance(self.dice) < 0.5 else TURN_AND_MERGE
        if self.terrain.directed:
            return SPLIT
        splits = v != self.path.tail and chance(self.dice) < SPLITTING
        return SPLIT if splits and self.more_cycles < MOST_CYCLES_ASIDE else ROTATE

    @kernel
    def _record(self, move: int, v: int, gain: int) -> None:
        self.moves[self.made], self.vertices[self.made] = move, v
        self.made += 1
        self.value += gain
        self.came_from = NONE if move == EXTEND else v
        self._look_back()

    @kernel
    def _look_back(self) -> None:
        directed = self.terrain.directed
        self.shunned = self.path.tail if directed else self.forest.before(self.path.head)

    @kernel
    def _may_close(self) -> bool:
        """Whether the path is long enough for a cycle, and has taken in what it set aside."""
        if self.more_cycles > 0 or self.path.head == self.path.tail:
            return False
        return self.terrain.directed or self.shunned != self.path.tail

    @kernel
    def _weight_to(self, v: int) -> int:
        return self.terrain.weight(self.path.head, v, self.style.gap)


@kernel
class Annealer:
    """Walks in a forest that holds one tour or, while it is patched, several cycles with gaps."""

    terrain: Terrain
    dice: Dice
    path: Path
    value: int  # of the tour
    best_value: int
    best: Ints
    best_size: int  # 0 unless `best` holds a tour that has not been taken
    unsaved_for: int  # the steps since a tour was written to `best`

    def __init__(self, terrain: Terrain, forest: Forest, dice: Dice, value: int | None) -> None:
        """Without the tour's `value`, no best tour is kept."""
        self.terrain, self.path, self.dice = terrain, Path(forest), dice
        self.value, self.best_value = (0, UNBOUNDED) if value is None else (value, value)
        self.best = new_ints(forest.n, 0)

    def run(
        self, style: Style, openings: ConstInts, steps: int, goal: int, halt: ConstInts
    ) -> None:
        """Take about `steps` steps in walks that start at `openings`, or reach the value `goal`."""
        walk = Walk(self.terrain, style, self.dice, self.path)
        self.unsaved_for = len(self.best)
        with nogil:
            while steps > 0 and len(openings) > 0 and self.value < goal and not halted(halt):
                steps -= 1
                if not self._cut_at(openings[int(chance(self.dice) * len(openings))], style):
                    continue
                lowest = self.value + int(style.temperature * log(chance(self.dice)))
                # Writing a tour out takes O(n), so a new best is saved only now and then, and
                # only when it is about to be lost.
                if lowest < self.value and 8 * self.unsaved_for >= len(self.best):
                    self._save_if_best()
                self.value = walk.run(self.value, lowest)
                steps -= walk.work
                self.unsaved_for += walk.work
            self._save_if_best()

    def take_best(self) -> IntArray:
        """The best tour, if it was found since the last call; else an empty array."""
        size, self.best_size = self.best_size, 0
        return np.array(self.best[:size])

    @kernel
    def _cut_at(self, v: int, style: Style) -> bool:
        """Cut the tour beside v, or now and then beside the hub. False if it cannot be cut."""
        if self.terrain.hub != NONE and chance(self.dice) < style.from_hub:
            v = self.terrain.hub
        if parent(self.path.forest, v) == FREE:
            return False
        if not self.terrain.directed and chance(self.dice) < 0.5:
            self.path.forest.reverse(v)
        self.path.cut_after(v)
        if v == self.terrain.hub and not self.terrain.directed:  # the path's end walks, not the hub
            self.path.swap_ends()
        return not self.terrain.is_forced(self.path.head, self.path.tail)

    @kernel
    def _save_if_best(self) -> None:
        if self.value > self.best_value:
            self.best_size = self.path.forest.write_out(self.path.head, self.best)
            self.best_value, self.unsaved_for = self.value, 0
