"""The polynomial methods paired with the exact ones: as their warm start, and under their check."""

from collections.abc import Callable

from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from toolkit.registry import METHODS, Moment, general_methods
from toolkit.solve import classes
from toolkit.solve.settings import WarmStart
from toolkit.solve.steps import take_steps

AGREES, DISAGREES, INCONCLUSIVE = "agrees", "disagrees", "inconclusive"


def posed_for(method: Method, incumbent: Incumbent) -> Incumbent:
    """The incumbent or, for a method that takes no visits, one that has prizes in their place."""
    if method.accepts.visits or not len(incumbent.task.conditions.via):
        return incumbent
    prized: Incumbent | None = load("toolkit.solve.prices").with_prizes(incumbent)
    return prized or incumbent


def warm_start(incumbent: Incumbent, lend: WarmStart) -> None:
    """Hand over the polynomial path, the polynomial bound, or both."""
    incumbent.run.phase = "warm start"
    lender = incumbent.part(incumbent.task, floor=incumbent.floor)
    if lender.problem != "trail":
        classes.try_all(lender)
    take_steps(Moment.WARM_START, Workbench(lender))
    if lend != "bound" and lender.answer is not None and lender.method is not None:
        incumbent.offer(lender.answer, lender.method)
    if lend != "path":
        incumbent.prove(lender.bound, lender.certificate)


def cross_checkers() -> dict[str, Callable[[Incumbent], None]]:
    return {method.name: method.cross_check for method in general_methods() if method.cross_check}


def cross_check(incumbent: Incumbent, verdicts: dict[str, str]) -> None:
    """Have each exact solver prove, from the answer alone, that nothing is better."""
    run = incumbent.run
    for name, prove_anew in cross_checkers().items():
        run.phase = "cross-check"
        check = Incumbent(incumbent.task, run, floor=incumbent.floor, enough=incumbent.enough)
        if incumbent.answer is not None and incumbent.method is not None:
            check.offer(incumbent.answer, incumbent.method)
        posed = posed_for(METHODS[name], check)
        if not check.done and METHODS[name].accepts.refusal(posed) is None:
            prove_anew(posed)
        if check.value > incumbent.bound:
            verdicts[name] = DISAGREES
        elif check.settled:
            verdicts[name] = AGREES
        if check.answer is not None and check.method is not None:
            incumbent.offer(check.answer, check.method)  # which discards a claim that it refutes
        incumbent.prove(check.bound, check.certificate)
