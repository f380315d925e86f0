"""The simple causes for which no answer keeps the side conditions."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from polytime.decompose.blocks import find_blocks
from polytime.distances import shortest_paths
from polytime.graph import MAX_TOTAL_WEIGHT, BoolArray, Graph, IntArray, ints
from polytime.task import UNBOUNDED
from toolkit.pose.conditions import SideConditions
from toolkit.pose.problem import Problem
from toolkit.pose.task import as_number
from toolkit.report.obstacles import obstacle
from toolkit.support.messages import counted, shown

_MOST_VISITS = 5  # that are examined, as each pair costs a pass over the graph


def cause(problem: Problem, asked: SideConditions) -> str | None:
    """A sentence that names the simplest cause, if there is one."""
    if problem.name.startswith("hamiltonian"):
        return obstacle(problem)  # what bars every Hamiltonian answer bars these too
    return next(_Causes(problem, asked).all(), None)


class _Stop(NamedTuple):
    """The answer holds one of these vertices."""

    name: str
    vertices: tuple[int, ...]


class _Causes:
    """Each test takes for granted that those before it found nothing."""

    def __init__(self, problem: Problem, asked: SideConditions) -> None:
        self._problem, self._asked, self._given = problem, asked, problem.input
        self._closed, self._avoided = problem.name == "cycle", set(asked.avoid)
        touched = np.isin(self._given.tails, asked.avoid) | np.isin(self._given.heads, asked.avoid)
        self._rows = np.flatnonzero(~touched)
        self._tails, self._heads = self._given.tails[self._rows], self._given.heads[self._rows]
        self._aside = " without the avoided vertices" if asked.avoid else ""
        fixed = (problem.source, problem.target, *asked.via)
        self._required = list(dict.fromkeys(v for v in fixed if v is not None))
        self._start = self._end = None
        visits = self._required
        if not self._closed:
            self._start = self._stop(problem.source, asked.sources, "the sources")
            self._end = self._stop(problem.target, asked.targets, "the targets")
            visits = [v for v in visits if v not in (problem.source, problem.target)]
        self._visits = [_Stop(self._named(v), (v,)) for v in visits[:_MOST_VISITS]]

    def all(self) -> Iterator[str]:
        yield from self._contradictions()
        for route, _ in self._routes_beyond(np.zeros_like(self._rows), 0):
            yield f"no way leads {route}{self._aside}"
        yield from self._dead_ends()
        if (most := self._asked.max_edges) is not None:
            for route, least in self._routes_beyond(np.ones_like(self._rows), most):
                yield f"every way {route}{self._aside} has at least {counted(least, 'edge')}"
        for name, costs, limit in self._asked.budget:
            amounts = costs.numerators[self._rows]
            if amounts.min(initial=0) < 0 or sum(amounts.tolist()) > MAX_TOTAL_WEIGHT:
                continue
            if limit < 0:
                yield f"the budget {shown(name)} is below 0, and no edge gives anything back"
            for route, least in self._routes_beyond(ints(amounts), limit * costs.denominator // 1):
                spent = as_number(Fraction(least, costs.denominator))
                yield f"every way {route}{self._aside} spends at least {spent} of {shown(name)}"

    def _contradictions(self) -> Iterator[str]:
        problem, asked = self._problem, self._asked
        for vertex in self._required:
            if vertex in self._avoided:
                yield f"{self._named(vertex)} is both required and avoided"
        if len(self._avoided) == self._given.n > 0:
            yield "every vertex is avoided"
        ends = ("source", problem.source, asked.sources), ("target", problem.target, asked.targets)
        for noun, end, among in ends:
            if among and self._avoided.issuperset(among):
                yield f"all of the {noun}s are avoided"
            if among and end is not None and end not in among and not self._closed:
                yield f"the {noun} {self._named(end)} is not one of the {noun}s"
        if problem.source is not None and problem.source == problem.target and self._visits:
            yield f"a path that starts and ends at {self._named(problem.source)} holds nothing else"
        count, most = len(self._required), asked.max_edges
        if most is not None and self._closed and most < 3 - self._given.directed:
            yield f"a cycle has at least {3 - self._given.directed} edges"
        if most is not None and most < count - (not self._closed):
            yield f"{counted(most, 'edge')} cannot hold {count:,} required vertices"

    def _routes_beyond(self, costs: IntArray, limit: int) -> Iterator[tuple[str, int]]:
        """Ways through up to two visits that cost more than the limit, or do not exist at all."""
        given, start, end = self._given, self._start, self._end
        graph = Graph.from_edges(given.n, self._tails, self._heads, -costs, directed=given.directed)

        @cache
        def distances(stop: _Stop) -> IntArray:
            found = np.full(given.n, UNBOUNDED)
            found[ints(stop.vertices)] = 0
            shortest_paths(graph.indptr, graph.heads, -graph.weights, np.zeros_like(found), found)
            return found

        def length(order: tuple[_Stop, ...]) -> int:
            route = [*order, *order[:1]] if self._closed else [start, *order, end]
            legs = pairwise(stop for stop in route if stop is not None)
            return sum(int(distances(here)[ints(there.vertices)].min()) for here, there in legs)

        for count in range(3):
            for visits in combinations(self._visits, count):
                least = min(map(length, permutations(visits)))
                if least > limit:
                    yield self._route(visits), least

    def _dead_ends(self) -> Iterator[str]:
        """Visits that a walk could make, but only by passing some vertex twice."""
        between = cache(self._between)
        blocks = find_blocks(Graph.from_edges(self._given.n, self._tails, self._heads))
        owners = np.arange(len(blocks.sizes)).repeat(blocks.sizes)
        large = set(np.flatnonzero(blocks.sizes >= 3 - self._given.directed).tolist())

        def fit(order: tuple[_Stop, ...]) -> bool:
            if self._closed:
                homes = (owners[blocks.members == stop.vertices[0]].tolist() for stop in order)
                return bool(large.intersection(*homes))
            triples = combinations(filter(None, [self._start, *order, self._end]), 3)
            return all(between(first, last)[stop.vertices[0]] for first, stop, last in triples)

        for count in (1, 2, 3):
            for visits in combinations(self._visits, count):
                if not any(map(fit, permutations(visits))):
                    yield f"every way {self._route(visits)}{self._aside} passes some vertex twice"

    def _between(self, one: _Stop, other: _Stop) -> BoolArray:
        """The vertices on paths from the one to the other, if directions are ignored."""
        n, doors = self._given.n, ints([*one.vertices, *other.vertices])
        outside = n + (np.arange(len(doors)) >= len(one.vertices))
        tails, heads = np.r_[self._tails, outside, n], np.r_[self._heads, doors, n + 1]
        blocks = find_blocks(Graph.from_edges(n + 2, tails, heads), root=n)
        marks = np.zeros(n + 2, dtype=np.bool_)
        marks[blocks.vertices(blocks.home[n + 1])] = True
        return marks

    def _stop(self, end: int | None, among: tuple[int, ...], name: str) -> _Stop | None:
        if end is not None:
            return _Stop(self._named(end), (end,))
        return _Stop(name, tuple(v for v in among if v not in self._avoided)) if among else None

    def _route(self, visits: tuple[_Stop, ...]) -> str:
        words = [f"from {self._start.name}"] if self._start else []
        if visits:
            through = " and ".join(stop.name for stop in visits)
            words.append(f"round through {through}" if self._closed else f"through {through}")
        return " ".join([*words, f"to {self._end.name}"] if self._end else words)

    def _named(self, vertex: int) -> str:
        return shown(self._given.labels[vertex])
