"""Work on a smaller task with the same optimum, and report to the incumbent of the real one."""

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import BoolArray
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.reduction import on_tour_edges
from polytime.reductions import Reduction, reduce_all
from polytime.task import CoverTask
from toolkit.registry import Moment, general_methods
from toolkit.solve.steps import take_steps

_WORTH_A_TRY = 0.75  # the share of the edges that are still of use, since the last try
# What may be left, as the solvers have to start afresh: of a fresh task's edges, or else of the
# vertices; or, as the LP does not mind edges that it has ruled out, of those.
_WORTH_IT, _FEW_EDGES = 0.85, 0.4


class Reducer:
    """Reduces a fresh task once, and any task whenever a method has ruled out many edges."""

    def __init__(self, bench: Workbench, is_fresh: bool) -> None:
        self._bench, self._is_fresh = bench, is_fresh
        self._useful_before: int | None = None

    def is_worth_a_try(self) -> bool:
        whole, useful = self._bench.incumbent, self._bench.useful_edges
        # SAT has its own reductions for the Hamiltonian problems, and wants no weights.
        if isinstance(whole.task, CoverTask) or whole.problem.startswith("hamiltonian"):
            return False
        if self._is_fresh or useful is None:
            return self._is_fresh
        before = len(useful[0]) if self._useful_before is None else self._useful_before
        return int(np.count_nonzero(useful[0])) < _WORTH_A_TRY * before

    def reduced(self) -> Incumbent | None:
        """An incumbent for the reduced task, if that is much smaller."""
        whole, (useful, by) = self._bench.incumbent, self._bench.useful_edges or (None, None)
        if useful is None or useful.all():
            useful = by = None
        was_fresh, self._is_fresh = self._is_fresh, False
        if useful is not None:
            self._useful_before = int(np.count_nonzero(useful))
        reduction = _reduction(whole, useful, by)
        if whole.done or reduction is None:
            return None
        before, after = whole.task.graph, reduction.task.graph
        most_edges = (_WORTH_IT if was_fresh else _FEW_EDGES) * before.m
        if after.m > most_edges and after.n > _WORTH_IT * before.n:
            return None
        part = _reporting_to(whole, reduction, by)
        if part.value < whole.value and not part.task.conditions:
            _carry_over(whole, reduction, part)
        take_steps(Moment.REDUCED, Workbench(part))
        return part


def _reduction(whole: Incumbent, useful: BoolArray | None, by: str | None) -> Reduction | None:
    """It holds for the incumbent's `to_beat` afterwards."""
    task, reduction = whole.task, None
    assert not isinstance(task, CoverTask)
    if useful is not None:
        # The answer's edges stay, so that the searches can go on from it.
        reduction = on_tour_edges(task, useful | task.tour.edges_used(whole.answer))
    if task.conditions:  # none of the other reductions honours them
        return reduction
    left = whole if reduction is None else _reporting_to(whole, reduction, by)
    offers = (method.reduce(left) for method in general_methods() if method.reduce is not None)
    reduction = _joined(reduction, next(filter(None, offers), None))
    task = task if reduction is None else reduction.task
    return _joined(reduction, reduce_all(task, whole.to_beat, halt=whole.halt))


def _carry_over(whole: Incumbent, reduction: Reduction, part: Incumbent) -> None:
    """So that the searches need not start afresh where the answer has lost some edges."""
    from formulations.searches.mending import mended

    answer, names = whole.answer, reduction.names
    if answer is not None and whole.method is not None:
        remaining = np.searchsorted(names, answer[np.isin(answer, names)])
        part.offer_if_valid(mended(part, remaining), whole.method)


def _joined(first: Reduction | None, second: Reduction | None) -> Reduction | None:
    return first.then(second) if first and second else first or second


def _reporting_to(whole: Incumbent, reduction: Reduction, fixed_by: str | None) -> Incumbent:
    to_beat = whole.to_beat

    def report(part: Incumbent) -> None:
        if part.answer is not None and part.method is not None and part.value > whole.value:
            whole.offer_if_valid(reduction.lift(part.answer), part.method)
        # The details of a certificate for the reduced task would say nothing about the real one.
        inner = part.certificate
        facts = {"fixed_by": fixed_by} if fixed_by else {}
        if inner.kind == "reduced" and inner.parts:
            inner, facts = inner.parts[0], {**inner.facts, **facts}
        reason = Certificate("reduced", facts=facts, parts=(Certificate(inner.kind),))
        whole.prove(max(part.bound, to_beat), reason)

    part = whole.part(reduction.task, floor=to_beat)
    part.listeners.append(report)
    part.prove(whole.bound, Certificate(whole.certificate.kind))
    if whole.answer is not None and whole.method is not None:
        part.offer_if_valid(reduction.lower(whole.answer), whole.method)
    report(part)
    return part
