"""The checker's own picture of a question about trails."""

from __future__ import annotations

from typing import NamedTuple

from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING, Value
from toolkit.pose.problem import Problem

_MOST_EDGES = 64
_MOST_STEPS = 400_000


class Multigraph(NamedTuple):
    n: int
    edges: list[tuple[int, int, int]]  # tail, head and integer weight
    directed: bool
    starts: set[int]
    ends: set[int]

    @classmethod
    def of(cls, problem: Problem) -> Multigraph:
        given, asked = problem.input, problem.conditions
        assert problem.weights is not None
        columns = given.tails.tolist(), given.heads.tolist(), problem.weights.on_rows.tolist()
        sets = ((), ()) if asked is None else (asked.sources, asked.targets)
        starts, ends = (
            {v for v in among or range(given.n) if fixed in (None, v)}
            for fixed, among in zip((problem.source, problem.target), sets, strict=True)
        )
        return cls(given.n, list(zip(*columns, strict=True)), given.directed, starts, ends)

    def paying_weight(self) -> Value:
        total = sum(weight for _, _, weight in self.edges if weight > 0)
        return total if self.starts and self.ends else NOTHING

    def optimum(self) -> Value:
        """Extends all trails, an edge at a time. Raises TooLargeError."""
        if len(self.edges) > _MOST_EDGES:
            raise TooLargeError
        moves: list[list[tuple[int, int, int]]] = [[] for _ in range(self.n)]
        for i, (u, v, weight) in enumerate(self.edges):
            moves[u].append((v, weight, 1 << i))
            if not self.directed:
                moves[v].append((u, weight, 1 << i))
        layer, best, steps = {(0, v): 0 for v in self.starts}, NOTHING, _MOST_STEPS
        while layer:
            best = max([best, *(value for (_, last), value in layer.items() if last in self.ends)])
            steps -= sum(len(moves[last]) for _, last in layer)
            if steps < 0:
                raise TooLargeError
            layer = {
                (used | bit, v): value + weight
                for (used, last), value in layer.items()
                for v, weight, bit in moves[last]
                if not used & bit
            }
        return best
