"""Cut a path that overspends down to its best stretch within the budgets, in O(n log n)."""

import numpy as np

from polytime.graph import IntArray
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask

_COST_BITS = 40


def best_stretch(task: PathTask, path: IntArray) -> IntArray | None:
    """Of those that go on for as long as they may. The caller checks it, as costs are rounded."""
    graph, places = task.graph, np.arange(len(path))
    arcs, lasts = graph.find_arcs(path[:-1], path[1:]), np.full(len(path), len(path) - 1)
    for budget in task.conditions.budgets:
        costs, limit = budget.coarse(_COST_BITS)
        spent = np.append(0, costs[arcs].clip(min=0).cumsum())
        lasts = np.minimum(lasts, np.searchsorted(spent, spent + max(limit, 0), "right") - 1)
    may_end = task.end_prize[path] > LOWEST_VALUE
    lasts = np.maximum.accumulate(np.where(may_end, places, -1))[lasts]
    visits = places[np.isin(path, task.conditions.via)]
    usable = (places < lasts) & (task.start_prize[path] > LOWEST_VALUE)
    usable &= (places <= visits.min(initial=len(path))) & (lasts >= visits.max(initial=0))
    if not usable.any():
        return None
    gained = np.append(0, (graph.weights[arcs] + graph.vertex_weights[path[1:]]).cumsum())
    values = gained[lasts] - gained + graph.vertex_weights[path]
    values += task.start_prize[path] + task.end_prize[path[lasts]]
    first = int(np.where(usable, values, IMPOSSIBLE).argmax())
    return path[first : lasts[first] + 1]
