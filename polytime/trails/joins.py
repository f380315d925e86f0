"""The relaxation of an undirected trail, as a minimum T-join (Edmonds and Johnson, 1973).

Take every edge that pays. The edges to *flip*, so that all degrees turn even, are a perfect
matching in a graph with a vertex for each end of an edge: the two ends of a flipped edge are
matched, and the others pair up at their vertex. One more search prices every choice of ends. Its
distances are the certificate: their level sets are a packing of odd cuts (Sebő, 1990).

A piece's circuits are worth something only if the trail comes there. So half of that is paid on
each bridge and end at the piece, and values are doubled to keep it whole.
"""

from typing import NamedTuple

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.blocks import find_blocks, rooted_at_largest
from polytime.decompose.components import components
from polytime.graph import BoolArray, Graph, IntArray, ints, ranges
from polytime.limits import IMPOSSIBLE, UNBOUNDED
from polytime.trail_task import TrailTask
from polytime.trails.matching import Matcher
from polytime.trails.relaxed import Relaxed

_CLIQUE = 4  # ends that pair up directly; a vertex with more is a chain of such cliques


class Bridges(NamedTuple):
    """Each leads from `near` to `far`, away from the largest block, and after those before it."""

    edges: IntArray
    near: IntArray
    far: IntArray
    pieces: IntArray  # of each vertex

    @classmethod
    def of(cls, task: TrailTask) -> "Bridges":
        graph = task.graph
        blocks = rooted_at_largest(graph, find_blocks(graph))
        firsts = blocks.starts[:-1][blocks.sizes == 2][::-1]
        near, far = blocks.members[firsts], blocks.members[firsts + 1]
        links = np.flatnonzero(task.tails != task.heads)
        arcs = graph.find_arcs(*np.sort([task.tails[links], task.heads[links]], axis=0))
        edge_at = np.zeros_like(graph.heads)
        edge_at[arcs] = links
        wanted = graph.find_arcs(np.minimum(near, far), np.maximum(near, far))
        single = np.bincount(arcs, minlength=len(edge_at))[wanted] == 1
        near, far = near[single], far[single]
        kept = np.ones(len(edge_at), dtype=np.bool_)
        kept[graph.find_arcs(np.append(near, far), np.append(far, near))] = False
        return cls(edge_at[wanted[single]], near, far, components(graph.keeping(kept)))


class _Gadget:
    """The graph to be matched. Its last vertex is joined to the cliques where trails may start."""

    def __init__(self, task: TrailTask, taken: BoolArray) -> None:
        n, self.edges = task.n, np.flatnonzero(task.tails != task.heads)
        ends = np.append(task.tails[self.edges], task.heads[self.edges])
        degrees = np.bincount(ends, minlength=n)
        ranks = np.empty_like(ends)
        ranks[np.argsort(ends, kind="stable")] = ranges(np.zeros_like(degrees), degrees)
        counts = np.maximum(1, -(-degrees // _CLIQUE))
        firsts = np.cumsum(counts) - counts
        chained = ranges(firsts, counts - 1)  # each is linked to the next clique, for nothing
        cliques = np.concatenate([firsts[ends] + ranks // _CLIQUE, chained, chained + 1])
        parities = np.bincount(cliques, minlength=counts.sum())
        parities[firsts] += np.bincount(ends[np.tile(taken[self.edges], 2)], minlength=n)
        cliques = np.append(cliques, np.flatnonzero(parities % 2))

        names = np.empty_like(cliques)
        names[np.argsort(cliques, kind="stable")] = np.arange(len(cliques))
        sizes = np.bincount(cliques, minlength=counts.sum())
        self.size = len(cliques)
        self.at_tail, self.at_head = np.zeros((2, task.m), dtype=np.int64)
        self.at_tail[self.edges], self.at_head[self.edges] = names[: len(ends)].reshape(2, -1)
        # A trail ends at a vertex by taking any one member out of the vertex's first clique.
        self.ports = ranges((np.cumsum(sizes) - sizes)[firsts], sizes[firsts])
        self.owners = np.repeat(np.arange(n), sizes[firsts])
        members = np.arange(self.size)
        later = np.repeat(np.cumsum(sizes), sizes) - members - 1
        links = names[len(ends) : len(ends) + 2 * len(chained)].reshape(2, -1)
        self._free = np.hstack([[np.repeat(members, later), ranges(members + 1, later)], links])
        self._starts = self.ports[task.may_start[self.owners]]

    def graph(self, costs: IntArray) -> Graph:
        source = np.full(len(self._starts), self.size)
        flips = [self.at_tail[self.edges], self.at_head[self.edges]]
        tails, heads = np.hstack([flips, self._free, [source, self._starts]])
        weights = np.zeros_like(tails)
        weights[: len(self.edges)] = costs[self.edges]
        return Graph.from_edges(self.size + 1, tails, heads, weights)

    def flipped(self, partners: IntArray) -> BoolArray:
        flipped = np.zeros(len(self.at_tail), dtype=np.bool_)
        flipped[self.edges] = partners[self.at_tail[self.edges]] == self.at_head[self.edges]
        return flipped


class Joins:
    """Relaxes one task, for its own weights or for others."""

    def __init__(self, task: TrailTask) -> None:
        self._task, self._bridges = task, Bridges.of(task)

    def relax(self, weights: IntArray, halt: IntArray) -> Relaxed | None:
        """None if it was halted."""
        task, bridges, pieces = self._task, self._bridges, self._bridges.pieces
        taken = weights > 0
        taken[bridges.edges] = False
        gadget, costs = _Gadget(task, taken), 4 * np.abs(weights)  # the matcher wants them even
        costs[bridges.edges] = 0
        limits = self._by_piece(costs // 4)
        costs[bridges.edges] = -2 * self._on_bridges(weights, limits)
        graph, duals = gadget.graph(costs), self._first_duals(gadget, costs, limits)
        matcher = Matcher(graph, duals)
        matcher.match_all(np.flatnonzero(duals[:-1] == 0), halt)
        if halt[0]:
            return None
        flipped = gadget.flipped(matcher.partners())
        used = taken ^ flipped
        worths = self._by_piece(weights * used)

        ends = gadget.at_tail[bridges.edges], gadget.at_head[bridges.edges]
        arc_costs, prizes = np.asarray(matcher.costs), worths[pieces]
        for arcs in graph.find_arcs(*ends), graph.find_arcs(*ends[::-1]):
            arc_costs[arcs] = -2 * self._on_bridges(weights, worths)
        owner_of = np.zeros(gadget.size, dtype=np.int64)
        owner_of[gadget.ports] = gadget.owners
        starts = graph.neighbours(gadget.size)
        source = np.full(len(starts), gadget.size)
        for arcs in graph.find_arcs(source, starts), graph.find_arcs(starts, source):
            arc_costs[arcs] = -2 * prizes[owner_of[starts]]
        added = matcher.costs_of_replacing(halt)[gadget.ports]
        if halt[0]:
            return None
        closed = np.where(task.may_start, -2 * prizes, UNBOUNDED)
        distances = closed.copy()
        np.minimum.at(distances, gadget.owners, added)
        reached = np.flatnonzero(distances < UNBOUNDED)
        can_end = (distances < UNBOUNDED) & task.may_end
        bounds = np.where(can_end, (2 * prizes - distances) // 4, IMPOSSIBLE)

        first = last = int(bounds.argmax())
        if can_end[last] and distances[last] < closed[last]:
            matcher.replace(gadget.ports[(gadget.owners == last) & (added == distances[last])][0])
            partners = matcher.partners()
            first, used = int(owner_of[partners[-1]]), taken ^ gadget.flipped(partners)
        crossed = used[bridges.edges]
        passed = pieces[np.concatenate([[first], bridges.near[crossed], bridges.far[crossed]])]
        named = {"vertices": reached, "tails": task.tails[flipped], "heads": task.heads[flipped]}
        facts = {"potentials": distances[reached] // 2, "weights": weights[flipped]}
        used &= np.isin(pieces[task.tails], passed)
        costs[bridges.edges] = 2 * np.abs(self._on_bridges(weights, worths))
        levels = distances[task.tails] + distances[task.heads] + costs, distances + closed
        return Relaxed(bounds, used, first, Certificate("t-join", named, facts), levels)

    def _by_piece(self, amounts: IntArray) -> IntArray:
        sums = np.zeros(self._task.n, dtype=np.int64)
        np.add.at(sums, self._bridges.pieces[self._task.tails], amounts)
        return sums

    def _on_bridges(self, weights: IntArray, worths: IntArray) -> IntArray:
        edges, near, far, pieces = self._bridges
        return ints(2 * weights[edges] + worths[pieces[near]] + worths[pieces[far]])

    def _first_duals(self, gadget: _Gadget, costs: IntArray, limits: IntArray) -> IntArray:
        """Bridges cost less than nothing. Their far ends start so low that no tree crosses one."""
        edges, near, far, pieces = self._bridges
        steps = np.abs(costs[edges]) + 8 * limits[pieces[near]] + 2
        depths = [0] * self._task.n
        listed = pieces[near].tolist(), pieces[far].tolist(), steps.tolist()
        for above, below, step in zip(*listed, strict=True):
            depths[below] = depths[above] + step
        duals = np.zeros(gadget.size + 1, dtype=np.int64)
        is_tail = self._task.tails[edges] == far
        far_ends = np.where(is_tail, gadget.at_tail[edges], gadget.at_head[edges])
        duals[far_ends] = -ints(depths)[pieces[far]]
        return duals
