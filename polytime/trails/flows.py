"""The relaxation of a directed trail, as a minimum-cost flow.

Take every arc that pays. A cheapest flow says which arcs to *flip* so that each vertex is left as
often as it is entered. One more search, for a way from a start to an end, collects the circuits of
each strong component that it enters. Its distances are the certificate.
"""

import numpy as np

from polytime.bounds.flow import Network, cheapest_flow
from polytime.certificate import Certificate
from polytime.decompose.components import strong_components
from polytime.distances import shortest_paths
from polytime.graph import IntArray, ints
from polytime.limits import IMPOSSIBLE, UNBOUNDED
from polytime.trail_task import TrailTask
from polytime.trails.relaxed import Relaxed


class Flows:
    """Relaxes one task, for its own weights or for others."""

    def __init__(self, task: TrailTask) -> None:
        self._task, self._pieces = task, strong_components(task.graph)

    def relax(self, weights: IntArray, halt: IntArray) -> Relaxed | None:
        """None if it was halted."""
        task, pieces, n = self._task, self._pieces, self._task.n
        within = pieces[task.tails] == pieces[task.heads]
        used = within & (weights > 0)
        supplies = np.bincount(task.heads[used], minlength=n)
        supplies -= np.bincount(task.tails[used], minlength=n)
        arcs = np.flatnonzero(within & (task.tails != task.heads))
        tails, heads = np.where(used, [task.heads, task.tails], [task.tails, task.heads])[:, arcs]
        network = Network(tails, heads, np.ones_like(tails), np.abs(weights[arcs]), supplies)
        flow = cheapest_flow(network, np.zeros(n, dtype=np.int64), halt)
        if not flow.complete:
            return None
        used[arcs] ^= flow.amounts > 0
        worths = np.zeros(n, dtype=np.int64)
        np.add.at(worths, pieces[task.tails], weights * used)
        worths, potentials = worths[pieces], flow.potentials

        tails, heads = np.where(used, [task.heads, task.tails], [task.tails, task.heads])
        costs = np.where(used, weights, -weights) - worths[heads] * ~within
        costs += potentials[tails] - potentials[heads]
        order = np.argsort(tails, kind="stable")
        indptr = ints(np.searchsorted(tails[order], np.arange(n + 1)))
        distances = np.where(task.may_start, -worths - potentials, UNBOUNDED)
        came_by = shortest_paths(indptr, heads[order], costs[order], pieces, distances)
        reached, values = distances < UNBOUNDED, -distances - potentials
        bounds = np.where(reached & task.may_end, values, IMPOSSIBLE)

        walk = [int(bounds.argmax())]
        while (arc := came_by[walk[-1]]) >= 0:
            used[order[arc]] ^= True
            walk.append(int(tails[order[arc]]))
        used &= np.isin(pieces[task.tails], pieces[walk])
        named, facts = {"vertices": np.flatnonzero(reached)}, {"potentials": values[reached]}
        return Relaxed(bounds, used, walk[-1], Certificate("flow", named, facts))
