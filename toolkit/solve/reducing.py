"""Work on a smaller task with the same optimum, and report to the incumbent of the real one."""

from polytime.certificate import Certificate
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.reductions import Reduction, reduce_all
from polytime.task import CoverTask
from toolkit.registry import Moment, general_methods
from toolkit.solve.steps import take_steps

_WORTH_IT = 0.85  # the share of the edges that may be left, as the solvers have to start afresh


def reduced(whole: Incumbent) -> Incumbent:
    """An incumbent for the reduced task if that is much smaller, and else `whole`."""
    # SAT has its own reductions for the Hamiltonian problems, and wants no weights.
    if isinstance(whole.task, CoverTask) or whole.problem.startswith("hamiltonian"):
        return whole
    if whole.task.conditions:  # none of these reductions honours them
        return whole
    whole.run.phase = "reductions"
    m = whole.task.graph.m
    offers = (method.reduce(whole) for method in general_methods() if method.reduce is not None)
    reduction = next(filter(None, offers), None)
    to_beat = whole.to_beat
    later = reduce_all(
        whole.task if reduction is None else reduction.task, to_beat, halt=whole.halt
    )
    if later is not None:
        reduction = later if reduction is None else reduction.then(later)
    if whole.done or reduction is None or reduction.task.graph.m > _WORTH_IT * m:
        return whole
    return _reporting_to(whole, reduction, to_beat)


def _reporting_to(whole: Incumbent, reduction: Reduction, to_beat: int) -> Incumbent:
    def report(part: Incumbent) -> None:
        if part.answer is not None and part.method is not None and part.value > whole.value:
            whole.offer_if_valid(reduction.lift(part.answer), part.method)
        # The details of a certificate for the reduced task would say nothing about the real one.
        reason = Certificate("reduced", parts=(Certificate(part.certificate.kind),))
        whole.prove(max(part.bound, to_beat), reason)

    part = whole.part(reduction.task, floor=to_beat)
    part.listeners.append(report)
    part.prove(whole.bound, Certificate(whole.certificate.kind))
    if whole.answer is not None and whole.method is not None:
        part.offer_if_valid(reduction.lower(whole.answer), whole.method)
    take_steps(Moment.REDUCED, Workbench(part))
    report(part)
    return part
