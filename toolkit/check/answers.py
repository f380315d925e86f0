"""Check an answer against the graph as it was given, and work out its value from scratch."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from toolkit.check.rejection import Rejection, require

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

Vertices = NDArray[np.int64]


def checked_value(
    problem: Problem, paths: Sequence[Vertices], edges: Sequence[int] | None = None
) -> Fraction | int:
    """The value of a cover, or of the one path, cycle or trail in `paths`. Raises Rejection.

    `edges` are the rows of the input that its steps take, if the answer names them.
    """
    given, name = problem.input, problem.name
    require(all(len(path) for path in paths), "a path is empty")
    if name == "trail":
        from toolkit.check.trails import checked_trail

        return checked_trail(problem, paths[0].tolist(), edges)
    vertices = np.concatenate(paths) if paths else np.zeros(0, dtype=np.int64)
    visits = np.bincount(vertices, minlength=given.n)
    if visits.max(initial=0) > 1:
        raise Rejection(f"the vertex {given.labels[int(visits.argmax())]!r} occurs twice")
    if (name == "cover" or name.startswith("hamiltonian")) and len(vertices) < given.n:
        raise Rejection(f"the vertex {given.labels[int(visits.argmin())]!r} is left out")

    following = np.full(given.n, -1)
    following[vertices[:-1]] = vertices[1:]
    following[[path[-1] for path in paths]] = -1
    if name.endswith("cycle"):
        require(len(vertices) >= (2 if given.directed else 3), "the cycle is too short")
        require(problem.source is None or visits[problem.source], "the cycle misses the source")
        following[vertices[-1]] = vertices[0]
    elif name != "cover":
        require(problem.source in (None, vertices[0]), "the path does not start at the source")
        require(problem.target in (None, vertices[-1]), "the path does not end at the target")

    rows, leaving = _rows_along(problem, following)
    if problem.conditions is not None:
        from toolkit.check.conditions import checked_rows

        choices: dict[int, list[int]] = {}
        for vertex, row in zip(leaving.tolist(), rows.tolist(), strict=True):
            choices.setdefault(vertex, []).append(row)
        edges = checked_rows(problem, problem.conditions, vertices.tolist(), choices, edges)
        return problem.exact_edge_weights.total(edges) + problem.exact_vertex_weights.total(
            vertices
        )
    require(edges is None, "this question leaves no choice of `edges`")
    if name == "cover":
        return len(paths)
    if not problem.weighted:
        return int(np.count_nonzero(following >= 0))
    weights = problem.exact_edge_weights
    heaviest: dict[int, Any] = {}
    for vertex, weight in zip(leaving.tolist(), weights.numerators[rows].tolist(), strict=True):
        heaviest[vertex] = max(weight, heaviest.get(vertex, weight))
    on_edges = Fraction(sum(heaviest.values()), weights.denominator)
    return on_edges + problem.exact_vertex_weights.total(vertices)


def are_answers(problem: Problem, stack: NDArray[np.bool_], paths: Vertices) -> NDArray[np.bool_]:
    """Whether each row, padded with -1, is a path of its matrix with the problem's ends."""
    rows, is_used = np.arange(len(paths)), paths >= 0
    joined = stack[rows[:, None], paths[:, :-1], paths[:, 1:]] & is_used[:, :-1]
    ranked, sizes = np.sort(paths, axis=1), is_used.sum(axis=1)
    valid: NDArray[np.bool_] = (joined | ~is_used[:, 1:]).all(axis=1) & (sizes > 0)
    valid &= ((ranked[:, 1:] != ranked[:, :-1]) | (ranked[:, 1:] < 0)).all(axis=1)
    for end, found in (problem.source, paths[:, 0]), (problem.target, paths[rows, sizes - 1]):
        valid &= end is None or found == end
    return valid & (problem.name == "path" or sizes == problem.input.n)


def _rows_along(problem: Problem, following: Vertices) -> tuple[Vertices, Vertices]:
    """The input's edges from a vertex to the one that follows it, and those vertices."""
    given = problem.input
    forward = following[given.tails] == given.heads
    along = forward if given.directed else forward | (following[given.heads] == given.tails)
    rows = np.flatnonzero(along)
    leaving = np.where(forward[rows], given.tails[rows], given.heads[rows])
    unjoined = following >= 0
    unjoined[leaving] = False
    if unjoined.any():
        vertex = int(unjoined.argmax())
        tail, head = given.labels[vertex], given.labels[int(following[vertex])]
        raise Rejection(f"there is no edge from {tail!r} to {head!r}")
    return rows, leaving
