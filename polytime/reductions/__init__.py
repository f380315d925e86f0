"""Smaller tasks with the same optimum, and the way back from their answers."""

from collections.abc import Callable, Iterable
from functools import partial

from polytime.graph import IntArray
from polytime.reduction import Reducible, Reduction
from polytime.reductions import chains, cliques, dead_ends, ramps, reach, twins, useless
from polytime.task import CoverTask, Task

__all__ = ["REDUCTIONS", "UNWEIGHTED", "Reduction", "reduce_all"]

REDUCTIONS: dict[str, Callable[[Reducible, int], Reduction | None]] = {
    "reach": reach.reduce,
    "dead-ends": dead_ends.reduce,
    "twins": twins.reduce,
    "useless": useless.reduce,
    "cliques": cliques.reduce,
    "chains": chains.reduce,
    "ramps-in": ramps.reduce,
    "ramps-out": ramps.reduce_backwards,
}
UNWEIGHTED = ("reach", "twins", "useless")  # those that leave an unweighted graph unweighted

# A round costs a pass over the graph and may peel off a single vertex, so rounds are limited.
MAX_ROUNDS = 12


def reduce_all(
    task: Task, to_beat: int, names: Iterable[str] = REDUCTIONS, halt: IntArray | None = None
) -> Reduction | None:
    """Apply the named reductions in turn until none applies. None if nothing changed.

    None of them honours visits or budgets; they serve those once prices stand in their place.
    """
    if isinstance(task, CoverTask) or task.conditions or not task.graph.n:
        return None
    haltable = REDUCTIONS | {"useless": partial(useless.reduce, halt=halt)}  # the one slow step
    steps = [haltable[name] for name in names]
    result, idle = None, 0
    for reduce in steps * MAX_ROUNDS:
        if idle == len(steps) or (halt is not None and halt[0]):
            break
        step = reduce(task, to_beat)
        idle = idle + 1 if step is None else 0
        if step is not None:
            task, result = step.task, step if result is None else result.then(step)
    return result
