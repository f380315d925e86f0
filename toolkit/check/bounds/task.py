"""The checkers' own picture of a question: plain dicts, and Python integers of any size."""

from __future__ import annotations

import heapq
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, cast

import networkx as nx

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

# An integer, or NOTHING. No finite float ever occurs, so all sums are exact.
Value = float
NOTHING: Value = -math.inf  # the bound where no answer exists
Prizes = Mapping[int, Value]  # a vertex that is left out is not allowed as that end
Shape = Literal["path", "cycle", "cover"]


@dataclass(frozen=True, eq=False)
class Task:
    """The heaviest cycle, path of at least one edge, or cover, which is worth its edges.

    A path also earns `start[first] + end[last]`. Vertices keep their numbers in every subgraph.
    """

    shape: Shape
    directed: bool
    arcs: Mapping[int, Mapping[int, int]]  # tail, head, weight; an undirected edge is two arcs
    weights: Sequence[int] | Mapping[int, int]  # of the vertices
    start: Prizes
    end: Prizes
    through: int | None = None

    @classmethod
    def of(cls, problem: Problem) -> Task:
        """The question without its visits and budgets, which can only lower the optimum."""
        task, asked = cls._bare(problem), problem.conditions
        if asked is None:
            return task
        avoided = set(asked.avoid)
        task = task.induced([v for v in task.arcs if v not in avoided])
        if task.shape == "cycle":
            return task
        start, end = (
            {v: 0 for v in among or task.arcs if v in task.arcs and fixed in (None, v)}
            for fixed, among in ((problem.source, asked.sources), (problem.target, asked.targets))
        )
        backwards = not task.directed and len(end) < len(start)
        return task.with_ends(end, start) if backwards else task.with_ends(start, end)

    @classmethod
    def _bare(cls, problem: Problem) -> Task:
        graph, source, target = problem.graph, problem.source, problem.target
        cuts, heads, weights = graph.indptr.tolist(), graph.heads.tolist(), graph.weights.tolist()
        arcs = {
            v: dict(zip(heads[cuts[v] : cuts[v + 1]], weights[cuts[v] : cuts[v + 1]], strict=True))
            for v in range(graph.n)
        }
        common = graph.directed, arcs, graph.vertex_weights.tolist()
        if problem.name == "cover":
            return cls("cover", *common, {}, {})
        if problem.name.endswith("cycle"):
            return cls("cycle", *common, {}, {}, source)
        if source is None and not graph.directed:
            source, target = target, None
        start, end = (dict.fromkeys(arcs if v is None else [v], 0) for v in (source, target))
        return cls("path", *common, start, end)

    @property
    def n(self) -> int:
        return len(self.arcs)

    @property
    def shortest_cycle(self) -> int:
        return 2 if self.directed else 3

    @property
    def is_regular(self) -> bool:
        """Whether its ends are such as the certificates speak of."""
        if self.through is not None:
            return self.through in self.arcs
        return self.directed or len(self.start) == 1 or self.start == self.end

    def edges(self) -> Iterator[tuple[int, int, int]]:
        """Tail, head and weight, with an undirected edge once."""
        for u, near in self.arcs.items():
            yield from ((u, v, w) for v, w in near.items() if self.directed or u < v)

    @cached_property
    def edge_weights(self) -> set[int]:
        return {weight for near in self.arcs.values() for weight in near.values()}

    @cached_property
    def unweighted(self) -> bool:
        return self.edge_weights <= {1} and not any(self.weights[v] for v in self.arcs)

    @cached_property
    def reverse(self) -> Task:
        """The same answers, read backwards."""
        arcs: dict[int, dict[int, int]] = {v: {} for v in self.arcs}
        for u, near in self.arcs.items():
            for v, weight in near.items():
                arcs[v][u] = weight
        return replace(self, arcs=arcs, start=self.end, end=self.start)

    def network(self) -> nx.Graph[int]:
        """The graph without directions or weights."""
        network: nx.Graph[int] = nx.Graph()
        network.add_nodes_from(self.arcs)
        network.add_edges_from((u, v) for u, v, _ in self.edges())
        return network

    def components(self, among: Iterable[int] | None = None) -> list[list[int]]:
        """Of an undirected graph, or of its subgraph on these vertices."""
        listed = list(self.arcs if among is None else among)
        left, found = set(listed), []
        for seed in listed:
            if seed in left:
                left.remove(seed)
                found.append([seed])
                for v in found[-1]:
                    reached = left.intersection(self.arcs[v])
                    left -= reached
                    found[-1] += reached
        return found

    def blocks(self) -> list[set[int]]:
        # The type stubs of networkx have this wrong.
        return cast("list[set[int]]", list(nx.biconnected_components(self.network())))

    def strong_components(self) -> list[set[int]]:
        """In an order in which all arcs lead forward."""
        network: nx.DiGraph[int] = nx.DiGraph()
        network.add_nodes_from(self.arcs)
        network.add_edges_from((u, v) for u, v, _ in self.edges())
        condensed = nx.condensation(network)
        return [condensed.nodes[index]["members"] for index in nx.topological_sort(condensed)]

    def induced(self, vertices: Collection[int]) -> Task:
        # An intersection scans the smaller side, so a hub in many small parts stays cheap.
        inside = set(vertices)
        arcs = {u: {v: self.arcs[u][v] for v in self.arcs[u].keys() & inside} for u in vertices}
        start, end = ({v: by[v] for v in vertices if v in by} for by in (self.start, self.end))
        return replace(self, arcs=arcs, start=start, end=end)

    def with_ends(self, start: Prizes, end: Prizes) -> Task:
        return replace(self, start=start, end=end)

    def best_single_vertex(self) -> Value:
        """The best path without an edge."""
        both = self.start.keys() & self.end.keys()
        return max((self.start[v] + self.weights[v] + self.end[v] for v in both), default=NOTHING)

    def best_ends(self, as_start: Prizes, as_end: Prizes, scale: int = 1) -> Value:
        """The most that two distinct ends add: their scaled prizes and these extras."""
        return best_pair(
            {v: scale * prize + as_start[v] for v, prize in self.start.items() if v in as_start},
            {v: scale * prize + as_end[v] for v, prize in self.end.items() if v in as_end},
        )


def best_pair(firsts: Prizes, seconds: Prizes) -> Value:
    """The largest `firsts[u] + seconds[v]` with u != v."""
    us, vs = (heapq.nlargest(2, side, key=side.__getitem__) for side in (firsts, seconds))
    return max((firsts[u] + seconds[v] for u in us for v in vs if u != v), default=NOTHING)


def divided(value: Value, by: int) -> Value:
    return NOTHING if value == NOTHING else value // by
