"""What the DP can do for a graph that is too wide: make the tables behind its small cuts.

It takes every path and cycle task, directed or not, with any weights and ends.
"""

from __future__ import annotations

import numpy as np

from formulations.treewidth.planning import partial_plan
from formulations.treewidth.programme import Programme, prepare
from polytime.incumbent import Incumbent
from polytime.reduction import Reduction, restrict
from polytime.task import CoverTask

_LARGEST_CUT = 8
_LARGEST_TABLES = 1024


def replace_small_sides(incumbent: Incumbent, work_limit: float | None = None) -> Reduction | None:
    """Swap each side of a small cut for a subgraph of it that has the same table.

    The subgraph has the edges of one best set of paths for each state. An answer that lies within
    a side goes to the incumbent, and the reduction holds for its `to_beat` afterwards.
    """
    programme = _programme(incumbent, work_limit)
    if not (programme and programme.keep_expected(_LARGEST_TABLES) and programme.is_complete):
        return None
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    graph = task.graph
    tails, heads, _ = task.tour.graph.edges()
    needed = programme.needed_edges()
    needed = needed[np.maximum(tails, heads)[needed] < graph.n]
    tails, heads = tails[needed], heads[needed]
    vertices, arcs = np.zeros(graph.n, dtype=np.bool_), graph.arcs_between(tails, heads)
    vertices[tails] = vertices[heads] = True
    return restrict(task, incumbent.to_beat, vertices, arcs)


def _programme(incumbent: Incumbent, work_limit: float | None) -> Programme | None:
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    plan = partial_plan(task, _LARGEST_CUT, incumbent.halt)
    return None if plan is None else prepare(plan, incumbent, work_limit, balanced=True)
