"""The formula that says "a better answer exists". Proofs are written and checked against it.

A refutation means something only if every better answer satisfies the formula, so this encoding
is as plain as it can be, and shares nothing with the one that the search uses. A change to the
clauses or their order is a new format of the proof folder.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from toolkit.check.rejection import require
from toolkit.graph.weights import exact_ratio

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

Clause = list[int]


@dataclass(frozen=True)
class Better:
    """An answer on at least `vertices` vertices: a cycle, or else at most `paths` paths."""

    n: int
    arcs: list[tuple[int, int]]  # an undirected edge is two arcs
    directed: bool
    source: int | None
    target: int | None
    is_cycle: bool
    vertices: int
    paths: int

    @classmethod
    def than(cls, problem: Problem, value: int | None) -> Better:
        """What would beat `value`; for None, what would be an answer at all."""
        given, is_cycle = problem.input, problem.name.endswith("cycle")
        require(not problem.weighted, "a proof folder cannot speak of weights")
        arcs = {(u, v) for u, v in zip(given.tails.tolist(), given.heads.tolist(), strict=True)}
        if not given.directed:
            arcs |= {(v, u) for u, v in arcs}
        beyond_edges = 0 if is_cycle else 1  # a path has one more vertex than edges
        vertices, paths = 1, 1
        if problem.name == "cover":
            vertices, paths = given.n, given.n if value is None else value - 1
        elif value is not None:
            vertices = max(1, value + 1 + beyond_edges)
        elif problem.name.startswith("hamiltonian"):
            vertices = max(1, given.n)
        elif problem.at_least is not None:
            vertices = max(1, math.ceil(Fraction(*exact_ratio(problem.at_least))) + beyond_edges)
        proper = sorted((u, v) for u, v in arcs if u != v)
        ends = problem.source, problem.target
        return cls(given.n, proper, given.directed, *ends, is_cycle, vertices, paths)


class Encoding:
    """Variable v + 1 says that vertex v is used, and the next ones that an arc is.

    Paths begin with an arc from a hub, vertex n, and end with an arc to it. `base` allows stray
    cycles beside the answer, and each `cut` excludes some.
    """

    def __init__(self, better: Better) -> None:
        self.better = better
        n, arcs = better.n, list(better.arcs)
        if not better.is_cycle:
            arcs += [(n, v) for v in range(n) if better.source in (None, v)]
            arcs += [(v, n) for v in range(n) if better.target in (None, v)]
        self.arcs = {arc: variable for variable, arc in enumerate(arcs, n + 1)}
        self.variables = n + len(arcs)
        self._leaving: list[dict[int, int]] = [{} for _ in range(n + 1)]
        self._entering: list[dict[int, int]] = [{} for _ in range(n + 1)]
        for (tail, head), variable in self.arcs.items():
            self._leaving[tail][head] = self._entering[head][tail] = variable

    def base(self) -> Iterator[Clause]:
        better, n = self.better, self.better.n
        yield from self._at_most(n - better.vertices, [-(v + 1) for v in range(n)])
        for side in (self._leaving, self._entering):
            for v in range(n):
                arcs = list(side[v].values())
                yield [-(v + 1), *arcs]
                yield from ([-arc, v + 1] for arc in arcs)
                yield from self._at_most(1, arcs)
            if not better.is_cycle:
                yield from self._at_most(better.paths, list(side[n].values()))
                if better.vertices > 0:
                    yield list(side[n].values())
        if better.source is not None:
            yield [better.source + 1]
        if not better.directed:
            yield from ([-self.arcs[u, v], -self.arcs[v, u]] for u, v in better.arcs if u < v)

    def may_lie_within(self, vertices: set[int]) -> bool:
        """Whether a better answer could use these vertices without leaving them."""
        better = self.better
        has_source = better.source is None or better.source in vertices
        return better.is_cycle and has_source and len(vertices) >= better.vertices

    def cut(self, vertices: Sequence[int]) -> Iterator[Clause]:
        """An answer that uses one of `vertices` both enters and leaves them."""
        inside = set(vertices)
        require(all(0 <= v < self.better.n for v in inside), "a cut names an unknown vertex")
        require(not self.may_lie_within(inside), "a cut could exclude a better cycle")
        touched = self._new()
        yield from ([-(v + 1), touched] for v in vertices)
        for side in (self._leaving, self._entering):
            yield [-touched, *(x for v in vertices for w, x in side[v].items() if w not in inside)]

    def _at_most(self, limit: int, literals: list[int]) -> Iterator[Clause]:
        if limit < 0:
            yield []
        elif limit == 0 or (limit == 1 and len(literals) <= 5):
            yield from ([-x for x in too_many] for too_many in combinations(literals, limit + 1))
        elif limit < len(literals):
            # Sinz's sequential counter: more_than[k] holds once more than k literals are true.
            before: list[int] = []
            for literal in literals:
                more_than = [self._new() for _ in range(min(len(before) + 1, limit))]
                yield [-literal, more_than[0]]
                for k, reached in enumerate(before):
                    yield [-reached, more_than[k]]
                    yield [-reached, -literal, *more_than[k + 1 : k + 2]]
                before = more_than

    def _new(self) -> int:
        self.variables += 1
        return self.variables


def dimacs(variables: int, clauses: Sequence[Clause]) -> Iterator[str]:
    yield f"p cnf {variables} {len(clauses)}\n"
    for clause in clauses:
        yield " ".join(map(str, [*clause, 0])) + "\n"
