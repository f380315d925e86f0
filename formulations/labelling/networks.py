"""A task as the labelling sees it: a digraph with a root, in each of its two directions."""

import numpy as np

from formulations.labelling.passes import Network
from polytime.conditions import Budget
from polytime.graph import IntArray, ints
from polytime.task import CycleTask, PathTask, Task

_MOST_VISITS = 8  # the nodes double with each
_MOST_NODES = 1 << 22
_COST_BITS = 40
_NO_LIMIT = 1 << 60


def objection(task: Task) -> str | None:
    """Why the task has no networks, if it has none."""
    visits = len(task.conditions.via)
    if visits > _MOST_VISITS or task.graph.n << visits > _MOST_NODES:
        return "there are too many vertices to visit"
    return None


def is_limited(task: Task) -> bool:
    """Whether a budget or their losses keep the walks short."""
    budgets = task.conditions.budgets
    return any(one.costs.min(initial=0) >= 0 for one in budgets) or task.graph.only_loses


def root_of(task: PathTask | CycleTask) -> int | None:
    """A vertex of the tour that every answer holds."""
    via = task.conditions.via
    return int(via[0]) if task.tour.root is None and len(via) else task.tour.root


def networks(task: PathTask | CycleTask) -> tuple[Network, Network]:
    """Forwards and backwards. If no vertex is on every answer, the caller sets their `root`."""
    tour, graph, root = task.tour, task.tour.graph, root_of(task)
    via = task.conditions.via[task.conditions.via != root]
    arcs = np.arange(len(graph.heads))
    if tour.anchor is not None:  # the edge between the root and the anchor is the only way out
        at_anchor = (graph.tails == tour.anchor) | (graph.heads == tour.anchor)
        arcs = arcs[np.where(graph.tails == root, at_anchor, (graph.heads != root) | ~at_anchor)]
    tails, heads = graph.tails[arcs], graph.heads[arcs]
    gains = graph.weights[arcs] + graph.vertex_weights[heads]
    own = task.graph.find_arcs(tails, heads)
    coarse = (budget.coarse(_COST_BITS) for budget in task.conditions.budgets)
    budgets = [Budget(one.of_arcs(own), one.limit) for one in coarse]
    orders = [one for one in budgets if one.costs.min(initial=0) >= 0]
    if orders:
        leader = min(orders, key=lambda one: _most_edges(one, tails, graph.n))
    elif task.graph.only_loses:
        leader = Budget((-gains).clip(min=0), _NO_LIMIT)
    else:
        leader = Budget(np.ones_like(gains), graph.n)
    others = [one for one in budgets if one is not leader]
    other_costs = ints([one.costs for one in others]).reshape(len(others), len(arcs)).T
    bits = np.zeros(graph.n, dtype=np.int64)
    bits[via] = 1 << np.arange(len(via))
    shared = {
        "limit": leader.limit,
        "other_limits": ints([one.limit for one in others]),
        "other_ceilings": ints([one.limit - one.costs.clip(max=0).sum() for one in others]),
        "root": root or 0,
        "visits": len(via),
        "bits": bits,
        "most_edges": _most_edges(leader, tails, graph.n) + 1,
        "allows_two_edges": graph.directed,
    }

    def network(tails: IntArray, heads: IntArray) -> Network:
        order = np.argsort(tails, kind="stable")
        return Network(
            indptr=ints(np.searchsorted(tails[order], np.arange(graph.n + 1))),
            heads=heads[order],
            gains=gains[order],
            costs=leader.costs[order],
            other_costs=ints(other_costs[order]),
            **shared,
        )

    return network(tails, heads), network(heads, tails)


def _most_edges(budget: Budget, tails: IntArray, n: int) -> int:
    """About the most that fit, if each vertex is left by its cheapest arc."""
    cheapest = np.full(n, np.inf)
    np.minimum.at(cheapest, tails, budget.costs)
    return int(np.count_nonzero(np.sort(cheapest).cumsum() <= budget.limit)) + 1
