"""The simple causes for which a graph has no Hamiltonian path or cycle, found in O(n + m)."""

from collections.abc import Iterator

import numpy as np

from polytime.decompose.blocks import find_blocks
from polytime.decompose.components import components, reachable
from polytime.graph import IntArray, ints
from polytime.recognition.bipartite import two_colouring
from toolkit.pose.problem import Problem
from toolkit.support.messages import counted, listed


def obstacle(problem: Problem) -> str | None:
    """A sentence that names the simplest cause, if there is one."""
    return next(_Obstacles(problem).all(), None)


class _Obstacles:
    """Each test takes for granted that those before it found nothing."""

    def __init__(self, problem: Problem) -> None:
        self._graph, self._labels = problem.graph, problem.input.labels
        self._closed = problem.name.endswith("cycle")
        # A cycle through every vertex passes through its source anyway.
        self._source, self._target = None if self._closed else problem.source, problem.target
        self._ends = [end for end in (self._source, self._target) if end is not None]

    def all(self) -> Iterator[str]:
        graph = self._graph
        if graph.n < (3 - graph.directed if self._closed else 1):
            yield f"the graph has only {counted(graph.n, 'vertex')}"
        if graph.n == 1:
            return
        if len(self._ends) == 2 and self._source == self._target:
            yield f"the path would have to start and end at {self._named(self._ends[:1])}"
        if (part := components(graph)).any():
            yield f"the graph is not connected: nothing joins {self._pair(0, part.argmax())}"
        if graph.directed:
            yield from self._dead_ends()
            yield from self._one_way_cuts()
        if graph.n > 2:
            yield from self._leaves()
            yield from self._cut_vertices()
            yield from self._sides()

    def _dead_ends(self) -> Iterator[str]:
        graph, source, target = self._graph, self._source, self._target
        for degrees, way, verb, end, other in (
            (graph.reverse.degrees, "in", "start", source, target),
            (graph.degrees, "out", "end", target, source),
        ):
            stuck = [v for v in np.flatnonzero(degrees == 0)[:2].tolist() if v != end]
            barred = [v for v in stuck if self._closed or end is not None or v == other]
            if barred:
                why = "" if self._closed else f", and the path may not {verb} there"
                yield f"{self._named(barred[:1])} has no way {way}{why}"
            if len(stuck) == 2:
                yield f"{self._pair(*stuck)} have no way {way}, and a path can {verb} at only one"

    def _one_way_cuts(self) -> Iterator[str]:
        start, end = (0, 0) if self._closed else (self._source, self._target)
        for graph, seed, order in (self._graph, start, 1), (self._graph.reverse, end, -1):
            if seed is not None and not (seen := reachable(graph, ints([seed]))).all():
                tail, head = (self._named([v]) for v in (seed, int(seen.argmin()))[::order])
                yield f"no way leads from {tail} to {head}"

    def _leaves(self) -> Iterator[str]:
        leaves = np.flatnonzero(self._graph.skeleton.degrees == 1)
        if surplus := self._too_many([v for v in leaves[:3].tolist() if v not in self._ends]):
            verb = "has" if len(surplus) == 1 else "each have"
            yield f"{self._named(surplus)} {verb} only one neighbour{self._lack_of_ends()}"

    def _cut_vertices(self) -> Iterator[str]:
        blocks = find_blocks(self._graph.skeleton)
        if len(blocks.sizes) == 1:
            return
        pieces = np.bincount(blocks.members)  # that are left without each vertex
        allowed = np.full_like(pieces, 1 if self._closed else 2)
        allowed[self._ends] = 1
        for cut in np.flatnonzero(pieces > allowed)[:1].tolist():
            role = "fixed end" if cut in self._ends else "cut vertex"
            yield f"without the {role} {self._named([cut])}, the graph has {pieces[cut]:,} pieces"
        # A block with just one cut vertex is a dead end.
        is_cut, starts = pieces[blocks.members] > 1, blocks.starts[:-1]
        is_open = np.add.reduceat(ints(is_cut), starts) == 1
        is_open &= ~np.logical_or.reduceat(np.isin(blocks.members, self._ends), starts)
        doors: IntArray = blocks.members[is_cut & is_open.repeat(blocks.sizes)]
        if surplus := self._too_many(doors[:3].tolist()):
            verb = "is the only way" if len(surplus) == 1 else "are each the only way"
            yield f"{self._named(surplus)} {verb} into a part of the graph{self._lack_of_ends()}"

    def _sides(self) -> Iterator[str]:
        side = two_colouring(self._graph.skeleton)
        if side is None:
            return
        is_larger = side if 2 * side.sum() > len(side) else ~side
        large, small = int(is_larger.sum()), int((~is_larger).sum())
        sides = f"the graph is bipartite with sides of {large:,} and {small:,} vertices"
        if large - small > (0 if self._closed else 1):
            yield f"{sides}, between which an answer alternates"
        if large > small and (wrong := [end for end in self._ends if not is_larger[end]]):
            yield f"{sides}, and the fixed end {self._named(wrong[:1])} is on the smaller"
        if large == small and len(self._ends) == 2 and side[self._source] == side[self._target]:
            yield f"{sides}, and the fixed ends {self._pair(*self._ends)} are on the same"

    def _too_many(self, vertices: list[int]) -> list[int]:
        """One more of them than the answer has free ends, if there are so many."""
        free = 0 if self._closed else 2 - len(self._ends)
        return vertices[: free + 1] if len(vertices) > free else []

    def _lack_of_ends(self) -> str:
        ends = "only two ends", "only one free end", "no free end"
        return "" if self._closed else f", and the path has {ends[len(self._ends)]}"

    def _named(self, vertices: list[int]) -> str:
        return listed(self._labels[v] for v in vertices)

    def _pair(self, one: int | np.integer, other: int | np.integer) -> str:
        return f"{self._named([int(one)])} and {self._named([int(other)])}"
