"""The branch and cut for a bound that is already known, which writes down the steps of a proof.

The incumbent's floor is the bound. There is no answer to find, so nothing is rounded or merged.
docs/proofs.md has the rules, and how rows and cases are numbered.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulations.cuts.budget_reasons import budget_reason
from formulations.cuts.formulation import Formulation, Rounder
from formulations.cuts.relaxation import Relaxation
from formulations.cuts.rounding import WHOLE
from formulations.cuts.search import BranchAndCut
from formulations.cuts.steps import DEGREE, GIVEN, Duals, Step, StepWriter
from formulations.cuts.tree import Node
from formulations.lp.programme import Solution
from formulations.lp.reasons import Reason, reasons_of
from formulations.lp.rows import Rows
from formulations.searches.rotation_method import search_for
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent

Fixings = tuple[tuple[int, bool], ...]

_WORTH_A_STEP = 0.05  # the share of the free columns that a round at the root has to fix
_NO_DUALS = Duals(1, reasons_of([]), [])


class _WholeOnly:
    """Offers a solution that is a tour as it stands, which would show the bound to be false."""

    def __init__(self, rounding: Rounder) -> None:
        self.offer_if_tour = rounding.offer_if_tour

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        if np.abs(solution.point - solution.point.round()).max() < WHOLE:
            self.offer_if_tour(solution.point > 0.5)


class RecordedSearch(BranchAndCut):
    """It hands each step to `write`. The proof is whole once it `is_finished`."""

    def __init__(
        self, incumbent: Incumbent, write: Callable[[Step], None], own: Formulation | None = None
    ) -> None:
        super().__init__(incumbent, own or search_for(incumbent))
        self._rounding, self._write, self._fixers = _WholeOnly(self._rounding), write, None
        self._cases: dict[Fixings, int] = {(): 0}
        self._case_count = 1
        self.may_end_early = False  # by `closing`, for which open cases keep their best duals
        self._best: dict[Fixings, tuple[int, Duals]] = {}
        self.shared: list[int] = []
        self._budgets: list[
            tuple[Reason, NDArray[Any], int]
        ] = []  # the given rows that the LP lacks
        self._steps = StepWriter(self._write, self._number_given_rows(), releases=True)
        self._write(["tree", self.shared])

    def _number_given_rows(self) -> int:
        """Give them their reasons, have the model explain its cuts, and return their count."""
        model, task = self._model, self._incumbent.task
        assert isinstance(model, Relaxation)
        self._explain()
        self.shared, arcs = (
            model.streets.shared.tolist(),
            task.graph.find_arcs(model.tails, model.heads),
        )
        for number, budget in enumerate(task.conditions.budgets, 2 * model.n + 1):
            self._budgets.append((Reason(GIVEN, number), budget.of_arcs(arcs), budget.limit))
        return 2 * model.n + 1 + len(self._budgets)

    @property
    def is_finished(self) -> bool:
        return not self._cases

    def rule_out(self, columns: IntArray, step: Step) -> None:
        """Before the search: no better tour uses these columns, as the step shows."""
        self._upper[columns] = False
        self._write(step)

    def ruled_out(self) -> IntArray:
        """The columns that no better tour uses, as the steps so far show."""
        if self._root is not None:
            self._fix(self._root)
        return np.flatnonzero(~self._upper)

    @property
    def bound(self) -> int | None:
        """What `closing` would show, if each open case has been solved or has a parent."""
        if not self._best:
            return None
        return max(bound for bound, _ in self._best.values())

    def closing(self) -> list[Step]:
        """Steps that would end the proof now, with a weaker bound. Their rows are written."""
        cases = ((self._cases[fixings], duals) for fixings, (_, duals) in self._best.items())
        return [["close", case, *self._steps.arguments(duals)] for case, duals in cases]

    def _explore(self, node: Node) -> list[Node]:
        children = super()._explore(node)
        is_lost = not children and node.fixings in self._cases
        if is_lost and self._incumbent.value <= self._incumbent.floor:
            self._close(node.fixings, _NO_DUALS)  # its fixings contradict the root's
        return children

    def _solve(self, node: Node, lower: BoolArray, upper: BoolArray) -> Solution:
        before = node.bound
        solution = super()._solve(node, lower, upper)
        if node.bound <= self._incumbent.floor:
            self._close(node.fixings, Duals.of(solution))
        elif self.may_end_early and node.bound < before:
            self._best[node.fixings] = node.bound, Duals.of(solution)
        return solution

    def _fix(self, root: Solution) -> bool:
        lower, upper = root.tightened(self._lower, self._upper, self._incumbent.floor)
        left, free = np.count_nonzero(upper & ~lower), np.count_nonzero(self._upper & ~self._lower)
        is_wanted = self._case_count > 1 or left < (1 - _WORTH_A_STEP) * free
        if is_fixed := bool(is_wanted) and super()._fix(root):
            self._write(["fix", *self._steps.arguments(Duals.of(root))])
        return is_fixed

    def _cuts(self, solution: Solution) -> Rows:
        return self._explained(super()._cuts(solution))

    def _branch(
        self, node: Node, solution: Solution, lower: BoolArray, upper: BoolArray
    ) -> list[Node]:
        children = super()._branch(node, solution, lower, upper)
        if children:
            self._case_count += 2
            self._write(["split", self._cases.pop(node.fixings), children[0].fixings[-1][0]])
            for child in children:
                self._cases[child.fixings] = self._case_count - 2 + child.fixings[-1][1]
            if best := self._best.pop(node.fixings, None):
                self._best |= {child.fixings: best for child in children}
        elif self._incumbent.value <= self._incumbent.floor:
            self._close(node.fixings, self._against(lower))
        return children

    def _against(self, point: BoolArray) -> Duals:
        """For a case with every column fixed: its point is too light, or it breaks a row."""
        model, amounts = self._model, point.astype(np.float64)
        if sum(model.gains[point].tolist()) <= self._to_beat:
            return _NO_DUALS
        if isinstance(model, Relaxation) and not point[model.m :].any():
            return Duals(0, reasons_of([Reason(GIVEN, 2 * model.n)]), [1])
        for reason, costs, limit in self._budgets:
            if sum(costs[point[: model.m]].tolist()) > limit:
                return Duals(0, reasons_of([reason]), [1])
        cuts = self._explained(model.violated(amounts, self._incumbent.halt))
        rows = Rows.stacked([self._lp.rows, cuts])
        assert rows.reasons is not None
        excess = rows.excess(amounts)
        is_equation = np.array([reason.rule == DEGREE for reason in rows.reasons])
        worst = np.where(is_equation, np.abs(excess), excess).argmax()
        assert abs(excess[worst]) > 0.5 or self._incumbent.done
        return Duals(0, rows.reasons[worst : worst + 1], [1 if excess[worst] > 0 else -1])

    def _explained(self, rows: Rows) -> Rows:
        """Those that have a reason, or that follow from a budget."""
        reasons = np.full(len(rows.limits), None) if rows.reasons is None else rows.reasons.copy()
        for row in np.flatnonzero(~reasons.astype(np.bool_)) if self._budgets else ():
            entries = slice(*np.searchsorted(rows.rows, [row, row + 1]))
            wanted = rows.columns[entries], rows.coefficients[entries], int(rows.limits[row])
            found = (budget_reason(*budget, *wanted) for budget in self._budgets)
            reasons[row] = next(filter(None, found), None)
        return rows._replace(reasons=reasons).selected(reasons.astype(np.bool_))

    def _close(self, fixings: Fixings, duals: Duals) -> None:
        self._best.pop(fixings, None)
        self._write(["close", self._cases.pop(fixings), *self._steps.arguments(duals)])
        if self._cases and (count := len(self._steps.unused)):
            self._write(["forget", self._steps.unused[:count]])
            del self._steps.unused[:count]
