"""Check that an answer keeps the side conditions, against the graph as it was given."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from toolkit.check.rejection import require

if TYPE_CHECKING:
    from toolkit.pose.conditions import SideConditions
    from toolkit.pose.problem import Problem


def checked_rows(
    problem: Problem,
    asked: SideConditions,
    path: list[int],
    choices: dict[int, list[int]],
    edges: Sequence[int] | None,
) -> list[int]:
    """The input's edge for each step. `choices` has those from each vertex to the next.

    `edges` are the ones that the answer names, if it does. Raises Rejection.
    """
    closed = problem.name.endswith("cycle")
    _check_vertices(problem, asked, path, closed)
    steps = [choices[vertex] for vertex in (path if closed else path[:-1])]
    most = asked.max_edges
    require(most is None or len(steps) <= most, f"the answer has more than {most} edges")
    if edges is None:
        is_clear = not asked.budget or all(len(rows) == 1 for rows in steps)
        require(is_clear, "the answer must name its `edges`, as parallel ones may differ in cost")
        best = min if asked.minimize else max
        edges = [best(rows, key=problem.exact_edge_weight) for rows in steps]
    require(len(edges) == len(steps), "`edges` does not have one edge for each step")
    for edge, rows in zip(edges, steps, strict=True):
        require(edge in rows, f"edge {edge} does not join the vertices of its step")
    for name, costs, limit in asked.budget:
        spent = costs.total(edges)
        require(spent <= limit, f"the answer spends {_shown(spent)} of the budget {name!r:.60}")
    return list(edges)


def _check_vertices(problem: Problem, asked: SideConditions, path: list[int], closed: bool) -> None:
    labels, visited = problem.input.labels, set(path)
    for vertex in asked.via:
        require(vertex in visited, f"the vertex {labels[vertex]!r} is not visited")
    for vertex in asked.avoid:
        require(vertex not in visited, f"the vertex {labels[vertex]!r} is not avoided")
    if asked.sources and closed:
        require(visited.intersection(asked.sources), "the cycle misses all of the sources")
    elif asked.sources:
        require(path[0] in asked.sources, "the path does not start at one of the sources")
    if asked.targets:
        require(path[-1] in asked.targets, "the path does not end at one of the targets")


def _shown(number: Fraction | int) -> float:
    return int(number) if number.denominator == 1 or not -1e300 < number < 1e300 else float(number)
