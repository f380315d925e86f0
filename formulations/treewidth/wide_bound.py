"""A bound for a graph of any width, in time linear in its size.

The parts behind small cuts get exact tables, and the prices on the vertices between them are
tuned. Stage by stage the parts grow. On a large map this gets far below the LP's bound of the
same time, as a table knows all the subtours and parities of its part at once.
"""

from collections.abc import Iterator

from formulations.treewidth.planning import partial_plan
from formulations.treewidth.programme import Programme, prepare
from polytime import machine
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

LARGEST_CUT = 14
# The most states expected in a table, and the first heat of the tuning, in mean steps.
STAGES = ((32, 1.0), (256, 0.1), (2048, 0.05), (16384, 0.03))
_MOST_STATES = 1 << 31  # in a table, times the edges; beyond, the memory might fill
_COLD, _ROUNDS = 0.005, 100


def stages(incumbent: Incumbent, sizes: tuple[tuple[int, float], ...] = STAGES) -> Iterator[None]:
    """Proves a bound before each pause."""
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    plan = partial_plan(task, LARGEST_CUT, incumbent.halt)
    if plan is not None and (programme := prepare(plan, incumbent, None, balanced=True)):
        yield from stages_of(programme, task.graph, sizes)


def stages_of(
    programme: Programme, graph: Graph, sizes: tuple[tuple[int, float], ...] = STAGES
) -> Iterator[None]:
    unit = graph.mean_step / programme.typical_weight or 1.0
    for states, heat in sizes:
        if states * graph.m > machine.scaled(_MOST_STATES):
            return
        if not (
            programme.keep_expected(states) and programme.tune(heat * unit, _COLD * unit, _ROUNDS)
        ):
            return
        programme.prove()
        yield
