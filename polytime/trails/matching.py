"""Cheapest perfect matching in any graph (Edmonds, 1965), driven by a queue of events.

A tree grows from every unmatched vertex, all at one rate, and two that meet are matched and
cleared. On sparse graphs the time is close to linear, and at worst O(n^2 m log n).
"""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.heap import Heap
from polytime.limits import UNBOUNDED
from polytime.native import ConstInts, Ints, halted, kernel, new_ints, nogil
from polytime.trails.blossoms import FREE, INNER, NONE, OUTER, Blossoms, top, total_dual


@kernel
class Matcher:
    """Matches all vertices but the last, the *source*, which may then take another's place.

    Costs are even, and no edge costs less than the `duals` of its ends together.
    """

    costs: Ints  # of the arcs; that of a bridge which no perfect matching uses may be raised
    _indptr: ConstInts
    _nodes: Blossoms
    _source: int
    _spare: int  # the vertex without a partner
    _hangs_by: Ints  # for an inner node, the arc to its parent

    # Events: an arc turns tight, or the dual of the inner blossom `-1 - event` runs out.
    _later: Heap
    _due: Ints
    _due_from: int
    _due_to: int

    # The labelled nodes of a tree form a ring, with a place of its own: 2n + the root.
    _tree: Ints
    _before: Ints
    _after: Ints
    _marks: Ints
    _mark: int
    _listed: Ints

    def __init__(self, graph: Graph, duals: IntArray) -> None:
        n = graph.n
        self._indptr, self.costs, self._source = graph.indptr, graph.weights.copy(), n - 1
        reverse = graph.find_arcs(graph.heads, graph.tails)
        self._nodes = Blossoms(graph.tails, graph.heads, reverse, duals)
        self._hangs_by, self._marks = new_ints(2 * n, NONE), new_ints(2 * n, 0)
        self._later, self._due = Heap(n), new_ints(len(reverse), 0)
        self._tree, self._listed = new_ints(2 * n, NONE), new_ints(2 * n, 0)
        self._before, self._after = np.arange(3 * n), np.arange(3 * n)

    def match_all(self, roots: ConstInts, halt: ConstInts) -> None:
        """A matching must exist in which only the `roots`, whose duals are even, have to grow."""
        nodes = self._nodes
        nodes.label[self._source], self._spare = INNER, self._source  # which hides it
        with nogil:
            for u in range(self._source):
                for arc in range(self._indptr[u], self._indptr[u + 1]):
                    v = nodes.heads[arc]
                    is_open = nodes.matched_by[u] == NONE and nodes.matched_by[v] == NONE
                    if is_open and v != self._source and self._slack(nodes, arc) == 0:
                        nodes.match(arc)
            for i in range(len(roots)):
                if nodes.matched_by[roots[i]] == NONE:
                    self._label(nodes, roots[i], OUTER, roots[i])
                    self._scan(nodes, roots[i])
            self._run(nodes, halt)
        nodes.label[self._source] = FREE

    def costs_of_replacing(self, halt: ConstInts) -> IntArray:
        """What it adds to match the source and leave out each vertex; UNBOUNDED if impossible."""
        nodes, source = self._nodes, self._source
        added: Ints = new_ints(source, UNBOUNDED)
        least = UNBOUNDED
        with nogil:
            nodes.own_dual[source] = 0
            for arc in range(self._indptr[source], self._indptr[source + 1]):
                least = min(least, self._slack(nodes, arc))
            nodes.own_dual[source] = least
            nodes.now = 0
            self._label(nodes, source, OUTER, source)
            self._scan(nodes, source)
            self._run(nodes, halt)
            for v in range(source):
                if nodes.label[top(nodes, v)] == OUTER:
                    added[v] = least + nodes.now - total_dual(nodes, v)
        return np.asarray(added)

    def replace(self, vertex: int) -> None:
        """After `costs_of_replacing`: match the source, and leave out this vertex."""
        nodes = self._nodes
        node = top(nodes, vertex)
        self._flip(nodes, node)
        nodes.matched_by[node], self._spare = NONE, vertex

    def partners(self) -> IntArray:
        """Each vertex's, or NONE. The blossoms are left as they are."""
        nodes = self._nodes
        found: Ints = new_ints(nodes.n, NONE)
        # A vertex is in a node if its place in the lists of vertices lies within the node's.
        places: Ints = new_ints(nodes.n, 0)
        stack: Ints = new_ints(2 * nodes.n, 0)
        bases: Ints = new_ints(2 * nodes.n, 0)
        count = 0
        with nogil:
            for leader in range(nodes.n):
                if nodes.leader_of[leader] == leader:
                    node = nodes.outermost[leader]
                    v, arc = nodes.first_vertex[node], nodes.matched_by[node]
                    for place in range(nodes.size[node]):
                        places[v], v = place, nodes.next_vertex[v]
                    stack[count], bases[node] = node, self._spare
                    count += 1
                    if arc != NONE:
                        bases[node], found[nodes.tails[arc]] = nodes.tails[arc], nodes.heads[arc]
            while count:
                count -= 1
                blossom = stack[count]
                if blossom < nodes.n:
                    continue
                base = nodes.child[blossom]
                while places[nodes.last_vertex[base]] < places[bases[blossom]]:
                    base = nodes.next_sibling[base]
                stack[count], bases[base], node = base, bases[blossom], nodes.next_sibling[base]
                count += 1
                while node != base:
                    other, arc = nodes.next_sibling[node], nodes.link[node]
                    u, v = nodes.tails[arc], nodes.heads[arc]
                    found[u], found[v], bases[node], bases[other] = v, u, u, v
                    stack[count], stack[count + 1], node = node, other, nodes.next_sibling[other]
                    count += 2
        return np.asarray(found)

    @kernel
    def _slack(self, nodes: Blossoms, arc: int) -> int:
        u, v = nodes.tails[arc], nodes.heads[arc]
        return self.costs[arc] - total_dual(nodes, u) - total_dual(nodes, v)

    @kernel
    def _above(self, nodes: Blossoms, node: int) -> int:
        return top(nodes, nodes.heads[self._way_up(nodes, node)])

    @kernel
    def _way_up(self, nodes: Blossoms, node: int) -> int:
        return self._hangs_by[node] if nodes.label[node] == INNER else nodes.matched_by[node]

    @kernel
    def _run(self, nodes: Blossoms, halt: ConstInts) -> None:
        while not halted(halt):
            if self._due_from < self._due_to:
                event = self._due[self._due_from]
                self._due_from += 1
            elif self._later.size:
                nodes.now, event = self._later.keys[0], self._later.nodes[0]
                self._later.drop_first()
                self._due_from = self._due_to = 0
            else:
                return
            if event >= 0:
                self._follow(nodes, event)
            else:
                node = -1 - event
                if nodes.label[node] == INNER and nodes.dual[node] == nodes.now - nodes.since[node]:
                    self._expand(nodes, node)

    @kernel
    def _follow(self, nodes: Blossoms, arc: int) -> None:
        """Act on an arc from an outer node, unless that has come to be pointless or too early."""
        one, other = top(nodes, nodes.tails[arc]), top(nodes, nodes.heads[arc])
        if one == other or nodes.label[one] != OUTER or nodes.label[other] == INNER:
            return
        tree = self._tree[one]
        if self._slack(nodes, arc):
            self._await(nodes, arc, other)
        elif nodes.label[other] == OUTER and self._tree[other] == tree:
            self._shrink(nodes, arc)
        elif nodes.label[other] == OUTER or nodes.matched_by[other] == NONE:
            self._augment(nodes, arc)
        else:
            partner = top(nodes, nodes.heads[nodes.matched_by[other]])
            self._hangs_by[other] = nodes.reverse[arc]
            self._label(nodes, other, INNER, tree)
            self._label(nodes, partner, OUTER, tree)
            self._scan(nodes, partner)

    @kernel
    def _await(self, nodes: Blossoms, arc: int, other: int) -> None:
        wait = self._slack(nodes, arc) >> nodes.label[other]  # two outer nodes close in together
        if not wait and self._due_to < len(self._due):
            self._due[self._due_to] = arc
            self._due_to += 1
        else:
            self._later.push(nodes.now + wait, arc)

    @kernel
    def _scan(self, nodes: Blossoms, node: int) -> None:
        """Await the arcs at the vertices of a node that has just turned outer or free."""
        v = nodes.first_vertex[node]
        own = top(nodes, v)
        for _ in range(nodes.size[node]):
            for arc in range(self._indptr[v], self._indptr[v + 1]):
                other = top(nodes, nodes.heads[arc])
                if other == own or nodes.label[other] == INNER:
                    continue
                if nodes.label[own] == OUTER:
                    self._await(nodes, arc, other)
                elif nodes.label[other] == OUTER:
                    self._await(nodes, nodes.reverse[arc], own)
            v = nodes.next_vertex[v]

    @kernel
    def _label(self, nodes: Blossoms, node: int, label: int, tree: int) -> None:
        nodes.relabel(node, label)
        self._unlist(node)
        ring = 2 * nodes.n + tree
        self._tree[node], self._before[node], self._after[node] = tree, ring, self._after[ring]
        self._before[self._after[ring]] = node
        self._after[ring] = node
        if label == INNER and node >= nodes.n:
            self._later.push(nodes.now + nodes.dual[node], -1 - node)

    @kernel
    def _unlist(self, node: int) -> None:
        before, after = self._before[node], self._after[node]
        self._after[before], self._before[after] = after, before
        self._before[node] = self._after[node] = node

    @kernel
    def _shrink(self, nodes: Blossoms, arc: int) -> None:
        one, other = top(nodes, nodes.tails[arc]), top(nodes, nodes.heads[arc])
        base, count = self._fork(nodes, one, other), 0
        nodes.join(arc)
        for side in range(2):
            node = other if side else one
            while node != base:
                up = self._way_up(nodes, node)
                nodes.join(up if side else nodes.reverse[up])
                if nodes.label[node] == INNER:
                    self._listed[count] = node
                    count += 1
                node = self._above(nodes, node)
        self._label(nodes, nodes.wrap(base), OUTER, self._tree[base])
        for i in range(count):
            self._scan(nodes, self._listed[i])

    @kernel
    def _fork(self, nodes: Blossoms, one: int, other: int) -> int:
        """Where the ways from two outer nodes to the root meet."""
        self._mark += 1
        while True:
            if one != NONE:
                if self._marks[one] == self._mark:
                    return one
                self._marks[one] = self._mark
                is_root = nodes.matched_by[one] == NONE
                one = NONE if is_root else self._above(nodes, self._above(nodes, one))
            one, other = other, one

    @kernel
    def _expand(self, nodes: Blossoms, blossom: int) -> None:
        """Replace an inner blossom by the even way round it. Its other children turn free."""
        up, tree = self._hangs_by[blossom], self._tree[blossom]
        base = nodes.dissolve(blossom, nodes.tails[nodes.matched_by[blossom]])
        node = top(nodes, nodes.tails[up])
        forward = nodes.matched_by[node] == nodes.link[node]
        while True:
            self._hangs_by[node] = up
            self._label(nodes, node, INNER, tree)
            if node == base:
                break
            partner = top(nodes, nodes.heads[nodes.matched_by[node]])
            self._label(nodes, partner, OUTER, tree)
            node = nodes.next_sibling[partner] if forward else nodes.previous_sibling[partner]
            up = nodes.reverse[nodes.link[partner]] if forward else nodes.link[node]
        node = nodes.next_sibling[base]
        while node != base:
            if nodes.label[node] != INNER:
                self._scan(nodes, node)
            node = nodes.next_sibling[node]

    @kernel
    def _augment(self, nodes: Blossoms, arc: int) -> None:
        for side in range(2):
            out = nodes.reverse[arc] if side else arc
            node = top(nodes, nodes.tails[out])
            self._flip(nodes, node)
            nodes.matched_by[node] = out
        for side in range(2):
            node = top(nodes, nodes.heads[arc] if side else nodes.tails[arc])
            if nodes.label[node] == OUTER:
                self._clear(nodes, 2 * nodes.n + self._tree[node])

    @kernel
    def _flip(self, nodes: Blossoms, node: int) -> None:
        """Match the root, and leave this outer node to be given another partner."""
        lost = nodes.matched_by[node]
        while lost != NONE:
            up = self._hangs_by[top(nodes, nodes.heads[lost])]
            lost = nodes.matched_by[top(nodes, nodes.heads[up])]
            nodes.match(up)

    @kernel
    def _clear(self, nodes: Blossoms, ring: int) -> None:
        """Free a tree's nodes. Blossoms without a dual go, or later trees would scan them whole."""
        count = 0
        while self._after[ring] != ring:
            node = self._after[ring]
            self._unlist(node)
            if nodes.label[node] != FREE:
                nodes.relabel(node, FREE)
                self._listed[count] = node
                count += 1
        for i in range(count):
            self._scan(nodes, self._listed[i])
        while count:
            count -= 1
            blossom = self._listed[count]
            if blossom >= nodes.n and not nodes.dual[blossom]:
                node = base = nodes.dissolve(blossom, nodes.tails[nodes.matched_by[blossom]])
                while True:
                    self._listed[count], node = node, nodes.next_sibling[node]
                    count += 1
                    if node == base:
                        break
