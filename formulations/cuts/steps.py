"""Duals and the reasons of their rows, as the steps of a lemma. docs/proofs.md has the rules."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formulations.cuts.relaxation import Relaxation
from formulations.lp.programme import Solution
from formulations.lp.reasons import Reason, reasons_of
from formulations.lp.rows import Rows

Step = list[Any]

DEGREE, GIVEN = "degree", "given"  # the reasons of rows that need no step; they hold its number
_MOST_NUMBERS = 30_000  # in a lemma that goes into a result


class Duals(NamedTuple):
    scale: int
    reasons: NDArray[Any]
    multipliers: list[int]

    @classmethod
    def of(cls, solution: Solution) -> Duals:
        assert solution.reasons is not None
        scaled = np.rint(solution.duals * solution.scale)
        used = np.flatnonzero(scaled)
        return cls(solution.scale, solution.reasons[used], list(map(int, scaled[used].tolist())))


class StepWriter:
    """Derives each row when it is first needed, and notes when the search has let go of it."""

    def __init__(self, write: Callable[[Step], None], given: int, *, releases: bool) -> None:
        """With `releases`, a reason forgets its arguments once it is written."""
        self._write, self._count, self._releases = write, given, releases
        self._numbers: dict[int, int] = {}  # by the reason's id
        self.unused: list[int] = []

    def arguments(self, duals: Duals) -> Step:
        """Those of a step with these duals."""
        pending = [reason for reason in duals.reasons if self._number(reason) is None]
        while pending:
            reason = pending.pop()
            if self._number(reason) is not None:
                continue
            summed = reason.arguments[1] if reason.rule == "round" else ()
            if missing := [each for each in summed if self._number(each) is None]:
                pending += [reason, *missing]
            else:
                self._derive(reason)
        return [duals.scale, list(map(self._number, duals.reasons)), duals.multipliers]

    def _number(self, reason: Reason) -> int | None:
        is_given = reason.rule in (DEGREE, GIVEN)
        return reason.arguments[0] if is_given else self._numbers.get(id(reason))

    def _derive(self, reason: Reason) -> None:
        plain = [
            a.tolist() if isinstance(a, np.ndarray | np.generic) else a for a in reason.arguments
        ]
        if reason.rule == "round":
            plain[1] = list(map(self._number, plain[1]))
        self._write([reason.rule, *plain])
        self._numbers[id(reason)] = self._count
        self._count += 1
        if self._releases:
            reason.arguments = ()
            weakref.finalize(
                reason, _release, self._numbers, id(reason), self.unused
            ).atexit = False


def _release(numbers: dict[int, int], key: int, unused: list[int]) -> None:
    unused.append(numbers.pop(key))


def with_degree_reasons(rows: Rows, model: Relaxation) -> Rows:
    """Each has the column of its vertex. A second row for a vertex counts the arcs into it."""
    vertices = rows.columns[rows.columns >= model.m] - model.m
    numbers = vertices + model.n
    firsts = np.unique(vertices, return_index=True)[1]
    numbers[firsts] = vertices[firsts]
    return rows._replace(reasons=reasons_of(Reason(DEGREE, number) for number in numbers.tolist()))


def root_lemma(model: Relaxation, solutions: Sequence[Solution]) -> list[Step] | None:
    """The last solution gives the bound, and the others fixed columns. None if that is long."""
    steps: list[Step] = [["tree", model.streets.shared.tolist()]]
    writer = StepWriter(steps.append, 2 * model.n + 1, releases=False)
    for solution in solutions:
        if solution.reasons is None or not all(solution.reasons):
            return None
        steps.append(["fix", *writer.arguments(Duals.of(solution))])
    steps[-1][:1] = "close", 0
    size = sum(len(part) if isinstance(part, list) else 1 for step in steps for part in step)
    return steps if size <= _MOST_NUMBERS else None
