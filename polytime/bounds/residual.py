"""The residual network of `flow`, with the two steps of a phase: pushing and repricing."""

import numpy as np

from polytime.graph import IntArray
from polytime.heap import Heap
from polytime.native import ConstInts, Ints, halted, kernel, new_ints, nogil

# Distances and potentials stay within this, so that no sum of a few of them overflows.
FAR: int = 1 << 60


@kernel
class Residual:
    """Each arc of a network and its mate, the way back, in rows by tail.

    An arc is *tight* if its reduced cost is 0. `excess` and `potentials` are changed in place.
    """

    n: int
    indptr: Ints
    heads: Ints
    mates: Ints
    room: Ints
    costs: Ints
    backward: Ints  # where the mate of each of the network's arcs stands
    excess: Ints
    potentials: Ints

    steps: Ints  # at most as many as lead from each node to a demand by tight arcs; n if none do
    next_arc: Ints
    found: Ints
    active: Ints  # a ring: the nodes from `served` up to `queued` have excess to push
    served: int
    queued: int
    budget: int  # the arc visits that mending `steps` may take before they are counted afresh

    distances: Ints
    _heap: Heap

    def __init__(self, excess: Ints, potentials: Ints) -> None:
        self.n, self.excess, self.potentials = len(excess), excess, potentials
        self.steps, self.next_arc = new_ints(self.n, 0), new_ints(self.n, 0)
        self.found, self.active = new_ints(self.n, 0), new_ints(self.n, 0)
        self.distances = new_ints(self.n, 0)

    def set_arcs(
        self, tails: ConstInts, heads: ConstInts, capacities: ConstInts, costs: ConstInts
    ) -> None:
        m = len(tails)
        self.indptr, self.backward = new_ints(self.n + 1, 0), new_ints(m, 0)
        self.heads, self.mates = new_ints(2 * m, 0), new_ints(2 * m, 0)
        self.room, self.costs = new_ints(2 * m, 0), new_ints(2 * m, 0)
        self._heap = Heap(self.n + 2 * m)
        with nogil:
            for i in range(m):
                self.indptr[tails[i]] += 1
                self.indptr[heads[i]] += 1
            for v in range(self.n):
                self.indptr[v + 1] += self.indptr[v]
            for i in range(m - 1, -1, -1):
                self.indptr[tails[i]] -= 1
                self.indptr[heads[i]] -= 1
                arc, mate = self.indptr[tails[i]], self.indptr[heads[i]]
                self.heads[arc], self.mates[arc], self.costs[arc] = heads[i], mate, costs[i]
                self.heads[mate], self.mates[mate], self.costs[mate] = tails[i], arc, -costs[i]
                self.room[arc], self.backward[i] = capacities[i], mate

    def amounts(self) -> IntArray:
        """The flow on each of the network's arcs."""
        return np.take(np.asarray(self.room), np.asarray(self.backward))

    def push(self, halt: ConstInts) -> int:
        """Move excess to demand along tight arcs, and count the nodes left with some."""
        stranded = 0
        with nogil:
            self.count_steps()
            while self.queued and not halted(halt):
                while self.served < self.queued and self.budget > 0:
                    self.served += 1
                    self.discharge(self.active[(self.served - 1) % self.n])
                self.count_steps()
            for v in range(self.n):
                stranded += self.excess[v] > 0
        return stranded

    def reprice(self, stranded: int) -> bool:
        """Lower each potential by the distance to a demand, and say whether that can help."""
        with nogil:
            radius = self.measure_distances(stranded)
            for v in range(self.n if radius else 0):
                self.potentials[v] -= min(self.distances[v], radius)
        return radius > 0

    @kernel
    def count_steps(self) -> None:
        """Search back from the demands, and queue the excess that can get to one."""
        n, done, size = self.n, 0, 0
        self.served = self.queued = self.budget = 0
        for v in range(n):
            self.steps[v], self.next_arc[v] = n, self.indptr[v]
            if self.excess[v] < 0:
                self.steps[v], self.found[size] = 0, v
                size += 1
        while done < size:
            v = self.found[done]
            done += 1
            self.budget += self.indptr[v + 1] - self.indptr[v]
            if self.excess[v] > 0:
                self.active[self.queued] = v
                self.queued += 1
            potential = self.potentials[v]
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                u = self.heads[arc]
                if (
                    self.steps[u] == n
                    and self.costs[arc] + potential == self.potentials[u]
                    and self.room[self.mates[arc]]
                ):
                    self.steps[u], self.found[size] = self.steps[v] + 1, u
                    size += 1

    @kernel
    def discharge(self, u: int) -> None:
        """Push the excess of u downhill, for as long as it can reach a demand."""
        arc, stop, potential = self.next_arc[u], self.indptr[u + 1], self.potentials[u]
        while self.excess[u] > 0 and self.steps[u] < self.n:
            if arc == stop:
                self.relabel(u)
                arc = self.indptr[u]
                continue
            v = self.heads[arc]
            if (
                self.room[arc]
                and self.steps[v] < self.steps[u]
                and self.costs[arc] + potential == self.potentials[v]
            ):
                self.send(u, arc, min(self.excess[u], self.room[arc]))
            else:
                arc += 1
        self.next_arc[u] = arc

    @kernel
    def send(self, u: int, arc: int, amount: int) -> None:
        v = self.heads[arc]
        self.room[arc] -= amount
        self.room[self.mates[arc]] += amount
        self.excess[u] -= amount
        self.excess[v] += amount
        if 0 < self.excess[v] <= amount:
            self.active[self.queued % self.n] = v
            self.queued += 1

    @kernel
    def relabel(self, u: int) -> None:
        steps, potential = self.n, self.potentials[u]
        for arc in range(self.indptr[u], self.indptr[u + 1]):
            v = self.heads[arc]
            if self.room[arc] and self.costs[arc] + potential == self.potentials[v]:
                steps = min(steps, self.steps[v] + 1)
        self.steps[u] = steps
        self.budget -= 4 * (self.indptr[u + 1] - self.indptr[u])

    @kernel
    def measure_distances(self, stranded: int) -> int:
        """Dijkstra's search back from the demands, until it has met the `stranded` nodes.

        Returns the distance of the last that it met, or 0 if the potentials have sunk too far.
        """
        self._heap.size = radius = 0
        for v in range(self.n):
            if self.potentials[v] < -FAR:
                return 0
            self.distances[v] = FAR
            if self.excess[v] < 0:
                self.distances[v] = 0
                self._heap.push(0, v)
        while self._heap.size and stranded:
            distance, v = self._heap.keys[0], self._heap.nodes[0]
            self._heap.drop_first()
            if distance > self.distances[v]:
                continue
            if self.excess[v] > 0:
                stranded, radius = stranded - 1, distance
            base = distance - self.potentials[v]
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                u = self.heads[arc]
                through = base - self.costs[arc] + self.potentials[u]
                if through < self.distances[u] and self.room[self.mates[arc]]:
                    self.distances[u] = through
                    self._heap.push(through, u)
        return radius
