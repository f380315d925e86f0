"""A smaller task that keeps a best trail, if that beats the incumbent.

Ends go that the relaxation rules out, or where a best trail would not stop. Then edges go that lie
on no way from a start to an end, and each chain that no trail ends in becomes one edge.
"""

from dataclasses import replace

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.components import components, reachable
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.trail_task import TrailTask
from polytime.trails.euler import trail_from
from polytime.trails.flows import Flows
from polytime.trails.joins import Bridges, Joins


def shrunk(whole: Incumbent, method: str) -> Incumbent:
    """An incumbent for the smaller task, which reports to `whole` in the method's name."""
    task, to_beat = TrailTask.of(whole), whole.to_beat
    starts, ends = (_useful_ends(way, to_beat, whole.halt) for way in (_reversed(task), task))
    narrowed = replace(task, may_start=starts, may_end=ends)
    small, names, chains = _contracted(narrowed, _useful_edges(narrowed))

    def report(part: Incumbent) -> None:
        if part.answer is not None and part.value > whole.value:
            used = np.isin(chains, part.answer[1:])
            whole.offer(trail_from(task, used, names[part.answer[0]]), method)
        whole.prove(max(part.bound, to_beat), Certificate(method))

    part = whole.part(small, floor=to_beat)
    part.listeners.append(report)
    if (answer := whole.answer) is not None and answer[0] in names:
        used = np.isin(np.arange(small.m), chains[answer[1:]])
        part.offer_if_valid(trail_from(small, used, int(names.searchsorted(answer[0]))), method)
    return part


def _reversed(task: TrailTask) -> TrailTask:
    return TrailTask(
        task.heads, task.tails, task.weights, task.directed, task.may_end, task.may_start
    )


def _useful_ends(task: TrailTask, to_beat: int, halt: IntArray) -> BoolArray:
    if not task.n:
        return task.may_end
    relaxed = (Flows if task.directed else Joins)(task).relax(task.weights, halt)
    useful = task.may_end if relaxed is None else relaxed.bounds > to_beat
    if not task.may_end.all():
        return useful
    # A best trail leaves no paying edge at its last vertex. So that is unbalanced, or has an edge
    # that does not pay, or the trail is closed. If that can start anywhere, and passes no vertex
    # with such an edge, it is a whole component.
    out, into = (np.bincount(ends, minlength=task.n) for ends in (task.tails, task.heads))
    stops: BoolArray = into > out if task.directed else (into + out) % 2 == 1
    stops[task.tails[task.weights <= 0]] = stops[task.heads[task.weights <= 0]] = True
    if task.may_start.all():
        stops[np.unique(components(task.graph), return_index=True)[1]] = True
    else:
        stops |= task.may_start
    return useful & stops


def _useful_edges(task: TrailTask) -> BoolArray:
    graph = task.graph
    useful = reachable(graph, np.flatnonzero(task.may_start))
    useful &= reachable(graph.reverse, np.flatnonzero(task.may_end))
    if not task.directed:  # a trail that crosses a bridge has an end beyond it
        _, near, far, pieces = Bridges.of(task)
        beyond = np.bincount(pieces[task.may_start | task.may_end], minlength=task.n).tolist()
        for above, below in np.stack([pieces[near], pieces[far]], axis=1)[::-1].tolist():
            beyond[above] += beyond[below]
        useful &= ints(beyond)[pieces] > 0
    return useful[task.tails] & useful[task.heads]


def _contracted(task: TrailTask, kept: BoolArray) -> tuple[TrailTask, IntArray, IntArray]:
    """With the old name of each vertex, and the new edge that each old one is part of, or -1."""
    edges = np.flatnonzero(kept)
    ends, owners = np.append(task.tails[edges], task.heads[edges]), np.tile(edges, 2)
    degrees = np.bincount(ends, minlength=task.n)
    is_passed = (degrees == 2) & ~task.may_start & ~task.may_end
    if task.directed:
        is_passed &= np.bincount(task.tails[edges], minlength=task.n) == 1
    inner = is_passed[ends]
    pairs = owners[inner][np.argsort(ends[inner], kind="stable")]
    labels = components(Graph.from_edges(task.m, pairs[::2], pairs[1::2]))
    # A chain has two outer ends, of which a tail comes first. A ring has none, and goes.
    order = np.argsort(labels[owners[~inner]], kind="stable")
    outer, listed = ends[~inner][order], labels[owners[~inner]][order][::2]
    chains = np.where(np.isin(labels, listed), np.searchsorted(listed, labels), -1)
    weights = np.zeros_like(listed)
    np.add.at(weights, chains[chains >= 0], task.weights[chains >= 0])
    names = np.union1d(outer, np.flatnonzero(task.may_start & task.may_end))
    tails, heads = (ints(np.searchsorted(names, outer[side::2])) for side in (0, 1))
    allowed = task.may_start[names], task.may_end[names]
    return TrailTask(tails, heads, weights, task.directed, *allowed), names, chains
