"""Check a trail against the graph as it was given, and work out its value from scratch."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

from toolkit.check.rejection import Rejection, require

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem


def checked_trail(problem: Problem, walk: list[int], edges: Sequence[int] | None) -> Fraction | int:
    """`edges` are the rows of the input that its steps take, if it names them. Raises Rejection."""
    given, asked = problem.input, problem.conditions
    require(problem.source in (None, walk[0]), "the trail does not start at the source")
    require(problem.target in (None, walk[-1]), "the trail does not end at the target")
    if asked is not None:
        require(walk[0] in (asked.sources or walk), "the trail starts at none of the sources")
        require(walk[-1] in (asked.targets or walk), "the trail ends at none of the targets")

    joining: dict[tuple[int, int], set[int]] = {step: set() for step in pairwise(walk)}
    for row, ends in enumerate(zip(given.tails.tolist(), given.heads.tolist(), strict=True)):
        for step in [ends] if given.directed else [ends, ends[::-1]]:
            if step in joining:
                joining[step].add(row)
    for (tail, head), rows in joining.items():
        if not rows:
            labels = given.labels
            raise Rejection(f"there is no edge from {labels[tail]!r} to {labels[head]!r}")

    steps = [joining[step] for step in pairwise(walk)]
    if edges is None:
        is_clear = all(len(rows) == 1 for rows in steps)
        require(is_clear, "the trail must name its `edges`, as some have parallel ones")
        edges = [row for (row,) in steps]
    require(len(edges) == len(steps), "`edges` does not have one edge for each step")
    for edge, rows in zip(edges, steps, strict=True):
        require(edge in rows, f"edge {edge} does not join the vertices of its step")
    require(len(set(edges)) == len(edges), "the trail uses an edge twice")
    return problem.exact_edge_weights.total(edges)
