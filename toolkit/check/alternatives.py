"""Check the list of a result with `--top`, and as far as possible that it is whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from toolkit.check.bounds.enumeration import Enumeration
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.rejection import Rejection, require
from toolkit.result import Result, Status

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

Exact = Fraction | int
Spelling = tuple[int, ...]


def check_alternatives(
    problem: Problem,
    result: Result,
    task: Task,
    find: Callable[[object], int],
    value_of: Callable[[Result, list[list[int]]], Exact],
    by_lemma: Callable[[Collection[Spelling], Value], None] | None = None,
) -> Iterator[tuple[str, Literal["checked", "solver"], str]]:
    """Each claim with its backing and basis. `value_of` checks one answer. Raises Rejection.

    `by_lemma` checks a proof that every answer above a limit has the vertices of a listed one.
    """
    alternatives, top = result.alternatives, problem.top
    if alternatives is None or top is None:
        raise Rejection("`alternatives` and `top` go together")
    require(len(alternatives) <= top, f"there are more than {top} alternatives")
    if result.path is None:
        require(not alternatives, "there are alternatives, but no answer")
        return
    listed: dict[Spelling, Exact] = {}  # with values that are the greater the better
    for place, one in enumerate(alternatives, 1):
        path = [find(label) for label in one["path"]]
        try:
            value = value_of(replace(result, value=one["value"], edges=one.get("edges")), [path])
        except Rejection as rejection:
            raise Rejection(f"alternative {place}: {rejection}") from None
        require(_spelling(task, path) not in listed, f"alternative {place} repeats an earlier one")
        listed[_spelling(task, path)] = problem.sign * value
    values, answer = list(listed.values()), [find(label) for label in result.path]
    require(values == sorted(values, reverse=True), "the alternatives are not in order")
    require(_spelling(task, answer) in listed, "the answer is not among the alternatives")
    best = problem.sign * value_of(result, [answer])
    require(values[0] <= best + problem.tolerance, "an alternative beats the answer")
    yield "The alternatives are valid, distinct and in order", "checked", "against the graph"
    if result.status != Status.OPTIMAL:
        return

    is_full = len(values) == top
    statement = "No other answer is better than the last" if is_full else "There is no other answer"
    if result.user_constraints:
        yield f"{statement}, under the user's constraints", "solver", "cpsat"
    elif is_full and values[-1] >= best:
        yield f"{statement}, if the bound holds", "checked", "as the last is as good as the first"
    else:
        limit = _limit_on_others(problem, values[-1] if is_full else None)
        try:
            _look_for_others(problem, task, listed, limit)
            yield statement, "checked", "unaided"
        except TooLargeError:
            if by_lemma is not None and _have_the_best_edges(problem, task, listed):
                by_lemma(listed, limit)
                yield statement, "checked", "by its proof"
            else:
                yield statement, "solver", f"{result.certificate.get('ranked_by')!s:.60}"


def _in_units(problem: Problem, exact: Exact) -> int:
    """Rounding moves the value of an answer by at most half of the tolerance."""
    return math.floor((exact + problem.tolerance / 2) / problem.unit)


def _limit_on_others(problem: Problem, last: Exact | None) -> Value:
    limit = NOTHING if last is None else _in_units(problem, last)
    if problem.at_least is not None:
        limit = max(limit, -_in_units(problem, -problem.at_least - problem.tolerance) - 1)
    return limit


def _look_for_others(
    problem: Problem, task: Task, listed: dict[Spelling, Exact], limit: Value
) -> None:
    allowance = 8 * sum(len(task.arcs[v]) + 1 for path in listed for v in path)
    for path, value in Enumeration(problem, task).above(limit, allowance):
        known = listed.get(_spelling(task, path))
        is_listed = known is not None and value <= _in_units(problem, known)
        require(is_listed, "a better alternative is missing")


def _have_the_best_edges(problem: Problem, task: Task, listed: dict[Spelling, Exact]) -> bool:
    """False if there are too many choices among parallel edges to tell. Raises Rejection."""
    enumeration = Enumeration(problem, task)
    try:
        for path, known in listed.items():
            is_best = enumeration.best_along(path) <= _in_units(problem, known)
            require(is_best, "an alternative has a better choice of parallel edges")
    except TooLargeError:
        return False
    return True


def _spelling(task: Task, path: Sequence[int]) -> Spelling:
    """The same for two answers if, and only if, they count as one."""
    ways = [list(path)] if task.directed else [list(path), list(path)[::-1]]
    if task.shape == "cycle":
        ways = [way[(at := way.index(min(way))) :] + way[:at] for way in ways]
    return tuple(min(ways))
