"""Whether a solver's model of a task is worth building."""

from polytime import machine
from polytime.incumbent import Incumbent

_MOST_ARCS = 3_000_000  # beyond, a model needs gigabytes and gets nowhere


def fits_a_solver(incumbent: Incumbent) -> bool:
    fits = len(incumbent.task.graph.heads) <= machine.scaled(_MOST_ARCS)
    if not fits:
        incumbent.run.note("the graph is too large for the exact solvers")
    return fits
