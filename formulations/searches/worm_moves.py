"""The inner loop of the worm search: loose ends wander until they meet.

Vertex v has two *sockets*, 2v and 2v + 1; in a digraph the first is for the arc out. An edge plugs
two sockets together, and a *loose end* is an empty socket of a vertex in use.
"""

from math import log

import numpy as np

from formulations.searches.sequences import FREE, NONE, Forest, parent, set_parent
from formulations.searches.walks import Dice, chance
from polytime.graph import FloatArray, IntArray
from polytime.native import (
    Bools,
    ConstFloats,
    ConstIntGrid,
    ConstInts,
    FloatGrid,
    Floats,
    Ints,
    halted,
    kernel,
    new_bools,
    new_floats,
    new_ints,
    nogil,
)
from polytime.task import Tour

BY_THE_HUB: float = 0.1  # the chance to take an edge to the hub, which every vertex has


@kernel
class Ground:
    """Row 0 has the arcs for even sockets, row 1 for odd ones. An absent anchor or hub is NONE."""

    indptr: ConstIntGrid
    heads: ConstIntGrid
    weights: FloatGrid
    vertex_weights: ConstFloats
    directed: bool
    root: int
    anchor: int
    hub: int
    retreat: float  # the chance to retract

    def __init__(self, tour: Tour, root: int, scale: float, retreat: float) -> None:
        graph, reverse = tour.graph, tour.graph.reverse
        self.indptr = np.stack([graph.indptr, reverse.indptr])
        self.heads = np.stack([graph.heads, reverse.heads])
        self.weights = np.stack([graph.weights, reverse.weights]) * scale
        self.vertex_weights = graph.vertex_weights * scale
        self.directed, self.root, self.retreat = graph.directed, root, retreat
        self.anchor = NONE if tour.anchor is None else tour.anchor
        self.hub = root if tour.has_hub else NONE

    @kernel
    def is_forced(self, u: int, v: int) -> bool:
        """Whether every tour has the edge between u and v."""
        return (u == self.root and v == self.anchor) or (v == self.root and u == self.anchor)


@kernel
class LooseEnds:
    """A set of sockets, from which one can be drawn at random."""

    count: int
    sockets: Ints
    place: Ints  # of each in `sockets`

    def __init__(self, room: int) -> None:
        self.sockets, self.place = new_ints(room, 0), new_ints(room, 0)

    @kernel
    def add(self, socket: int) -> None:
        self.sockets[self.count], self.place[socket] = socket, self.count
        self.count += 1

    @kernel
    def replace(self, old: int, new: int) -> None:
        at = self.place[old]
        self.sockets[at], self.place[new] = new, at

    @kernel
    def remove(self, socket: int) -> None:
        self.count -= 1
        self.replace(socket, self.sockets[self.count])


@kernel
class Worms:
    """Disjoint paths. Only that through the root may close, so the forest leaves the root out."""

    ground: Ground
    dice: Dice
    forest: Forest
    loose: LooseEnds
    mates: Ints  # for each socket, or NONE
    held: Floats  # the weight of each socket's edge
    in_use: Bools
    prices: Floats  # of being a loose end

    def __init__(
        self, ground: Ground, cycle: IntArray, weights: FloatArray, prices: Floats, dice: Dice
    ) -> None:
        """The `cycle` starts at the root. `weights` are those of the edge after each vertex."""
        n = len(ground.vertex_weights)
        self.ground, self.prices, self.dice = ground, prices, dice
        self.forest, self.loose = Forest([cycle[1:]], n), LooseEnds(2 * n)
        self.mates, self.held = new_ints(2 * n, NONE), new_floats(2 * n, 0)
        self.in_use = new_bools(n, False)
        self._lay_out(cycle, weights)

    @kernel
    def _lay_out(self, cycle: ConstInts, weights: ConstFloats) -> None:
        for at in range(len(cycle)):
            out, back = 2 * cycle[at], 2 * cycle[(at + 1) % len(cycle)] + 1
            self.mates[out], self.mates[back] = back, out
            self.held[out] = self.held[back] = weights[at]
            self.in_use[cycle[at]] = True
        for v in range(self.forest.n):
            if parent(self.forest, v) == FREE:  # it becomes a sequence of its own
                set_parent(self.forest, v, NONE)

    def break_after(self, vertices: ConstInts) -> None:
        """Before any step: take away the edge that follows each of these on the cycle."""
        for at in range(len(vertices)):
            self._break(2 * vertices[at])

    def edges(self) -> tuple[IntArray, IntArray]:
        """Tails and heads."""
        mates = np.asarray(self.mates)
        sockets = np.flatnonzero(mates != NONE)
        sockets = sockets[sockets % 2 == 0 if self.ground.directed else sockets < mates[sockets]]
        return sockets // 2, mates[sockets] // 2

    def wander(
        self, steps: int, breaks: int, temperature: float, rent: float, halt: ConstInts
    ) -> None:
        """Take Metropolis steps, and break an edge whenever fewer than `breaks` are open.

        An end pays `rent` for each step, into the price of its socket.
        """
        with nogil:
            while steps > 0 and (self.loose.count > 0 or breaks > 0) and not halted(halt):
                steps -= 1
                if self.loose.count < 2 * breaks:
                    self._break(int(chance(self.dice) * len(self.mates)))
                    continue
                end = self.loose.sockets[int(chance(self.dice) * self.loose.count)]
                self.prices[self._account(end)] += rent
                self._step(end, temperature * log(chance(self.dice)) - self._price(end))

    @kernel
    def _break(self, socket: int) -> None:
        mate = self.mates[socket]
        if mate != NONE and not self.ground.is_forced(socket >> 1, mate >> 1):
            self._unplug(socket)
            self.loose.add(socket)
            self.loose.add(mate)

    @kernel
    def _step(self, end: int, least: float) -> None:
        """Move an end, if the gain less the price of its new socket is at least `least`."""
        v, side = end >> 1, end & 1
        first = self.ground.indptr[side, v]
        degree = self.ground.indptr[side, v + 1] - first
        if not degree or chance(self.dice) < self.ground.retreat:
            self._retract(end, least)
            return
        arc = first + int(chance(self.dice) * degree)
        w = self.ground.heads[side, arc]
        if w == self.ground.hub and degree > 1 and chance(self.dice) > BY_THE_HUB:
            return
        if self.ground.directed:
            self._advance(end, 2 * w + 1 - side, self.ground.weights[side, arc], least)
        elif self.mates[end ^ 1] >> 1 != w:
            socket: int = 2 * w + (side if chance(self.dice) < 0.5 else 1 - side)
            if self.mates[socket] != NONE and self.mates[socket ^ 1] == NONE:
                socket ^= 1
            self._advance(end, socket, self.ground.weights[side, arc], least)

    @kernel
    def _retract(self, end: int, least: float) -> None:
        v, behind = end >> 1, self.mates[end ^ 1]
        if v in (self.ground.root, self.ground.anchor):
            return
        if behind == NONE:
            self._meet(end, end ^ 1)
        elif -self.ground.vertex_weights[v] - self.held[behind] - self._price(behind) < least:
            return
        else:
            self._unplug(behind)
            self.loose.replace(end, behind)
        self.in_use[v] = False

    @kernel
    def _advance(self, end: int, socket: int, weight: float, least: float) -> None:
        """Take a neighbour's socket. Unless that was a loose end too, another one comes loose."""
        w, ousted = socket >> 1, self.mates[socket]
        if not self.in_use[w]:
            loosened, gain = socket ^ 1, weight + self.ground.vertex_weights[w]
        elif ousted == NONE:
            loosened, gain = NONE, weight
        elif self.ground.is_forced(w, ousted >> 1):
            return
        else:
            loosened, gain = ousted, weight - self.held[socket]
        if loosened != NONE and gain - self._price(loosened) < least:
            return
        if ousted != NONE:
            self._unplug(socket)
        if not self._plug(end, socket):
            if ousted != NONE:
                self._plug(ousted, socket)
            return
        self.held[end] = self.held[socket] = weight
        self.in_use[w] = True
        if loosened == NONE:
            self._meet(end, socket)
        else:
            self.loose.replace(end, loosened)

    @kernel
    def _meet(self, end: int, other: int) -> None:
        self.loose.remove(end)
        self.loose.remove(other)

    @kernel
    def _plug(self, socket: int, mate: int) -> bool:
        """Add the edge, unless it would close a cycle that misses the root."""
        u, v = socket >> 1, mate >> 1
        if self.ground.root not in (u, v) and not self.forest.join(u, v):
            return False
        self.mates[socket], self.mates[mate] = mate, socket
        return True

    @kernel
    def _unplug(self, socket: int) -> None:
        mate = self.mates[socket]
        u, v = socket >> 1, mate >> 1
        if self.ground.root not in (u, v):
            self.forest.sever(u, v)
        self.mates[socket] = self.mates[mate] = NONE

    @kernel
    def _account(self, socket: int) -> int:
        """Where the price of a socket is kept. An undirected vertex has one for both."""
        return socket if self.ground.directed else socket & ~1

    @kernel
    def _price(self, socket: int) -> float:
        return self.prices[self._account(socket)]
