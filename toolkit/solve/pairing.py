"""The polynomial methods paired with the exact ones: as their warm start, and under their check."""

from polytime.incumbent import Incumbent
from toolkit.registry import METHODS
from toolkit.solve import classes, polynomial
from toolkit.solve.settings import WarmStart

AGREES, DISAGREES, INCONCLUSIVE = "agrees", "disagrees", "inconclusive"
# SAT cannot count, so some easy bounds would take it for ever. It gets a few seconds' worth.
_CONFLICTS = 40_000


def warm_start(incumbent: Incumbent, lend: WarmStart) -> None:
    """Hand over the polynomial path, the polynomial bound, or both."""
    incumbent.run.phase = "warm start"
    lender = incumbent.part(incumbent.task, floor=incumbent.floor)
    classes.try_all(lender)
    for step in (polynomial.counting_bounds, polynomial.first_answers, polynomial.matching_bound):
        if not lender.done:
            step(lender)
    if lend != "bound" and lender.answer is not None and lender.method is not None:
        incumbent.offer(lender.answer, lender.method)
    if lend != "path":
        incumbent.prove(lender.bound, lender.certificate)


def cross_check(incumbent: Incumbent, verdicts: dict[str, str]) -> None:
    """Have each exact solver prove, from the answer alone, that nothing is better."""
    run = incumbent.run
    for name, options in {"cpsat": {}, "sat": {"conflict_limit": _CONFLICTS}}.items():
        run.phase = "cross-check"
        check = Incumbent(incumbent.task, run, floor=incumbent.floor, enough=incumbent.enough)
        if incumbent.answer is not None and incumbent.method is not None:
            check.offer(incumbent.answer, incumbent.method)
        if not check.done:
            METHODS[name].function(check, **options)
        if check.value > incumbent.bound:
            verdicts[name] = DISAGREES
        elif check.settled:
            verdicts[name] = AGREES
        if check.answer is not None and check.method is not None:
            incumbent.offer(check.answer, check.method)  # which discards a claim that it refutes
        incumbent.prove(check.bound, check.certificate)
