"""The nested odd cycles of a matching, and their duals.

A *node* is a vertex or a blossom, and is *outermost* if no blossom holds it. Only those know their
partner; the matching within a blossom follows when it is dissolved. The vertices of an outermost
node share a leader, and a new blossom keeps that of its largest child, so that a vertex changes its
leader O(log n) times on the way up.
"""

import numpy as np

from polytime.graph import IntArray
from polytime.native import ConstInts, Ints, inline, kernel, new_ints

NONE: int = -1
# A label is the rate at which a node's dual grows.
INNER: int = -1
FREE: int = 0
OUTER: int = 1


@kernel
class Blossoms:
    n: int
    tails: ConstInts
    heads: ConstInts
    reverse: ConstInts  # of each arc
    now: int  # how far the duals of the labelled nodes have moved

    # For each vertex
    own_dual: Ints
    leader_of: Ints
    next_vertex: Ints  # those of a node follow each other
    # For each leader
    outermost: Ints
    shared_dual: Ints
    # For each node
    matched_by: Ints  # an arc that leaves it
    label: Ints
    since: Ints
    dual: Ints  # at the time `since`
    leader: Ints
    size: Ints
    first_vertex: Ints
    last_vertex: Ints
    child: Ints
    next_sibling: Ints
    previous_sibling: Ints
    link: Ints  # the arc to the next sibling

    _unused: Ints
    _unused_count: int

    def __init__(self, tails: ConstInts, heads: ConstInts, reverse: ConstInts, duals: IntArray):
        n = len(duals)
        self.n, self.tails, self.heads, self.reverse = n, tails, heads, reverse
        self.own_dual, self.shared_dual = duals.copy(), new_ints(n, 0)
        self.leader_of, self.outermost = np.arange(n), np.arange(n)
        self.next_vertex, self.size = new_ints(n, NONE), new_ints(2 * n, 1)
        self.matched_by, self.label = new_ints(2 * n, NONE), new_ints(2 * n, FREE)
        self.since, self.dual = new_ints(2 * n, 0), new_ints(2 * n, 0)
        self.leader, self.child = np.arange(2 * n), new_ints(2 * n, NONE)
        self.first_vertex, self.last_vertex = np.arange(2 * n), np.arange(2 * n)
        self.next_sibling, self.previous_sibling = new_ints(2 * n, 0), new_ints(2 * n, 0)
        self.link = new_ints(2 * n, 0)
        self._unused, self._unused_count = np.arange(n, 2 * n), n

    @kernel
    def relabel(self, node: int, label: int) -> None:
        change = self.label[node] * (self.now - self.since[node])
        self.dual[node] += change
        self.shared_dual[self.leader[node]] += change
        self.label[node], self.since[node] = label, self.now

    @kernel
    def join(self, arc: int) -> None:
        """Make the node at the arc's head the next sibling of that at its tail."""
        one, other = top(self, self.tails[arc]), top(self, self.heads[arc])
        self.next_sibling[one], self.previous_sibling[other], self.link[one] = other, one, arc

    @kernel
    def wrap(self, base: int) -> int:
        """A new, free blossom for the ring of siblings, whose base has its partner outside."""
        self._unused_count -= 1
        blossom, largest, node = self._unused[self._unused_count], base, base
        self.size[blossom] = 0
        while not self.size[blossom] or node != base:
            self.relabel(node, FREE)
            self.size[blossom] += self.size[node]
            if self.size[node] > self.size[largest]:
                largest = node
            following = self.next_sibling[node]
            self.next_vertex[self.last_vertex[node]] = self.first_vertex[following]
            node = following
        leader, node = self.leader[largest], self.next_sibling[largest]
        while node != largest:
            self._lead(node, leader)
            node = self.next_sibling[node]
        self.leader[blossom], self.outermost[leader], self.child[blossom] = leader, blossom, base
        self.first_vertex[blossom] = self.first_vertex[base]
        self.last_vertex[blossom] = self.last_vertex[self.previous_sibling[base]]
        self.matched_by[blossom], self.dual[blossom] = self.matched_by[base], 0
        return blossom

    @kernel
    def dissolve(self, blossom: int, base_vertex: int) -> int:
        """Make its children outermost, and match all but that of the vertex, which is returned."""
        self.relabel(blossom, FREE)
        node = self.child[blossom]
        while True:
            self.outermost[self.leader[node]] = node
            if self.leader[node] != self.leader[blossom]:
                self._lead(node, self.leader[node])
            node = self.next_sibling[node]
            if node == self.child[blossom]:
                break
        base = top(self, base_vertex)
        self.matched_by[base], node = self.matched_by[blossom], self.next_sibling[base]
        while node != base:
            self.match(self.link[node])
            node = self.next_sibling[self.next_sibling[node]]
        self._unused[self._unused_count] = blossom
        self._unused_count += 1
        return base

    @kernel
    def match(self, arc: int) -> None:
        self.matched_by[top(self, self.tails[arc])] = arc
        self.matched_by[top(self, self.heads[arc])] = self.reverse[arc]

    @kernel
    def _lead(self, node: int, leader: int) -> None:
        v = self.first_vertex[node]
        change = self.shared_dual[self.leader_of[v]] - self.shared_dual[leader]
        for _ in range(self.size[node]):
            self.own_dual[v] += change
            self.leader_of[v], v = leader, self.next_vertex[v]


@inline
def top(blossoms: Blossoms, v: int) -> int:
    """The outermost node that holds the vertex."""
    return blossoms.outermost[blossoms.leader_of[v]]


@inline
def total_dual(blossoms: Blossoms, v: int) -> int:
    """The sum over all nodes that hold the vertex."""
    leader = blossoms.leader_of[v]
    node = blossoms.outermost[leader]
    moved = blossoms.label[node] * (blossoms.now - blossoms.since[node])
    return blossoms.own_dual[v] + blossoms.shared_dual[leader] + moved
