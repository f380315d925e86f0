"""Choose a merge tree for a task, and turn it into a schedule of joins."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from formulations.treewidth.elimination import elimination_order
from formulations.treewidth.merge_tree import MergeTree, flatten
from formulations.treewidth.tables import MAX_SLOTS
from polytime import machine
from polytime.graph import FloatArray, Graph, IntArray
from polytime.task import LOWEST_VALUE, CycleTask, PathTask

MAX_WIDTH = MAX_SLOTS - 1  # one slot is the hub's
OPERATIONS_PER_SECOND = 12e6

_MAX_TREE_CELLS = 1 << 26
_ROTATIONS = (0, 300_000, 3_000_000, 20_000_000)  # the most that each effort tries
_HEAT = 0.3
_QUICK_SWEEPS = 8


class Schedule(NamedTuple):
    """A merge tree over the edges of the task's tour. Join j makes node `len(leaves) + j`."""

    leaves: IntArray  # indices into the tour's edges; those below one node are consecutive
    joins: IntArray  # two nodes each; small tables come first
    peaks: FloatArray  # for each join, the largest table expected up to it


@dataclass(frozen=True, eq=False)
class Plan:
    """How to run the DP on a task, and what that should take if nothing is pruned."""

    task: PathTask | CycleTask
    tree: MergeTree | None  # None without an edge
    width: int  # the most vertices on which a table depends
    work: float  # in state operations

    @property
    def cost(self) -> float:
        """The work, as seconds."""
        return self.work / OPERATIONS_PER_SECOND

    @cached_property
    def schedule(self) -> Schedule:
        assert self.tree is not None
        tour = self.task.tour
        tails, heads, _ = tour.graph.edges()
        to_hub, from_hub = heads == self.task.graph.n, tails == self.task.graph.n
        hub_edges = np.full((tour.graph.n, 2), -1)
        hub_edges[tails[to_hub], 0] = np.flatnonzero(to_hub)
        hub_edges[heads[from_hub], 1] = np.flatnonzero(from_hub)
        inner = np.flatnonzero(~(to_hub | from_hub))
        leaves, joins, peaks = flatten(self.tree, inner, np.array([tails, heads]), hub_edges)
        order = np.argsort(np.frexp(peaks)[1].astype(np.int16), kind="stable")
        names = np.arange(len(tails) + len(joins))
        names[len(tails) + order] = len(leaves) + np.arange(len(joins))
        return Schedule(leaves, names[joins[order]], np.maximum.accumulate(peaks[order]))


def plan(task: PathTask | CycleTask, halt: IntArray, effort: int = 0, seed: int = 0) -> Plan | None:
    """A plan for a task; None if the graph is too wide, or on a halt.

    Effort 0 takes one minimum-degree order. Efforts 1 to 3 search for a better tree, for as long
    as that is cheap beside the DP itself.
    """
    graph = task.graph
    if graph.m == 0:
        return Plan(task, None, 0, 0.0)
    limit = MAX_WIDTH - 1 + 10 * effort  # annealing may narrow a tree that starts too wide
    tree = _greedy_tree(graph, limit, halt, by_fill=False, seed=0)
    if effort and tree is not None:
        tree = _improve(task, tree, limit, _ROTATIONS[effort], seed, halt)
    if tree is None or halt[0] or _width(tree) > MAX_WIDTH:
        return None
    return Plan(task, tree, _width(tree), _work(task, tree))


def random_plan(task: PathTask | CycleTask, halt: IntArray, seed: int) -> Plan | None:
    """A quick plan for a graph with an edge, and another for each seed."""
    tree = _greedy_tree(task.graph, MAX_WIDTH + 4, halt, by_fill=True, seed=seed)
    if tree is None or halt[0]:
        return None
    tree.anneal(_QUICK_SWEEPS, _HEAT, seed, halt)
    return None if _width(tree) > MAX_WIDTH else Plan(task, tree, _width(tree), _work(task, tree))


class Planner:
    """The plans for one task, each made once."""

    def __init__(self, task: PathTask | CycleTask, halt: IntArray, seed: int = 0) -> None:
        self._make = partial(plan, task, halt, seed=seed)
        self._plans: dict[int, Plan | None] = {}

    def has(self, effort: int) -> bool:
        return effort in self._plans

    def plan(self, effort: int = 0) -> Plan | None:
        if effort not in self._plans:
            self._plans[effort] = self._make(effort)
        return self._plans[effort]


def most_work(effort: int) -> float:
    """The most that planning at this effort takes, in state operations."""
    return 1.5 * _ROTATIONS[effort]


def partial_plan(task: PathTask | CycleTask, limit: int, halt: IntArray) -> Plan | None:
    """A plan for a graph of any width, of which only the part behind cuts of `limit` can be run."""
    graph = task.graph
    if graph.m == 0 or 2 * graph.m * (limit + 2) > machine.scaled(_MAX_TREE_CELLS):
        return None
    order, width = elimination_order(graph, limit, halt, by_fill=True)
    tree = _tree_from_order(graph, order, width + 1, halt)
    return None if halt[0] else Plan(task, tree, _width(tree), _plain_work(tree))


def _greedy_tree(
    graph: Graph, limit: int, halt: IntArray, *, by_fill: bool, seed: int
) -> MergeTree | None:
    if graph.m > limit * graph.n * (1 + graph.directed):
        return None
    order, width = elimination_order(graph, limit, halt, by_fill=by_fill, seed=seed)
    if len(order) < graph.n or 2 * graph.m * (width + 2) > machine.scaled(_MAX_TREE_CELLS):
        return None
    return _tree_from_order(graph, order, width + 1, halt)


def _tree_from_order(graph: Graph, order: IntArray, widest: int, halt: IntArray) -> MergeTree:
    """The tree of a graph with an edge. `widest` limits its rims, and exceeds the order's width.

    The order may leave vertices out.
    """
    eliminated = len(order)
    if eliminated < graph.n:
        order = np.append(order, np.setdiff1d(np.arange(graph.n), order, assume_unique=True))
    rank = np.empty_like(order)
    rank[order] = np.arange(graph.n)
    tails, heads, _ = graph.edges()
    degrees = (
        graph.degrees + np.bincount(heads, minlength=graph.n) if graph.directed else graph.degrees
    )
    tree = MergeTree(graph.m, degrees[order], widest)
    reverses = graph.find_arcs(heads, tails) if graph.directed else np.full(graph.m, -1)
    tree.build(rank[tails], rank[heads], reverses, eliminated, halt)
    return tree


def _improve(
    task: PathTask | CycleTask,
    best: MergeTree | None,
    limit: int,
    rotations: int,
    seed: int,
    halt: IntArray,
) -> MergeTree | None:
    """Anneal for longer and longer, from new minimum-fill trees and from the best one."""
    graph = task.graph
    sweeps, spent = 8, 0
    while not halt[0]:
        spent += 2 * (sweeps + 8) * graph.m
        if spent > rotations or (best is not None and 4 * spent > _work(task, best)):
            break
        stream = (seed + spent) % 2**63
        fresh = _greedy_tree(graph, limit, halt, by_fill=True, seed=stream)
        starts = [tree for tree in (fresh, best and best.copy()) if tree is not None]
        if not starts:
            break
        for tree in starts:
            tree.anneal(sweeps, _HEAT, stream, halt)
            if best is None or _plain_work(tree) < _plain_work(best):
                best = tree
        sweeps *= 2
    return best


def _width(tree: MergeTree) -> int:
    return int(tree.rim_sizes().max())


def _plain_work(tree: MergeTree) -> float:
    return float(tree.works().sum())


def _work(task: PathTask | CycleTask, tree: MergeTree) -> float:
    """The tree's work, with the states added by a path whose ends may lie anywhere."""
    if isinstance(task, CycleTask):
        return _plain_work(tree)
    free_ends = sum(
        np.count_nonzero(prizes > LOWEST_VALUE) > 2 for prizes in (task.start_prize, task.end_prize)
    )
    growth = (1.5 + tree.rim_sizes() / 4) ** free_ends
    return float((tree.works() * growth).sum())
