"""The method on its own, for a graph that may have many components."""

from __future__ import annotations

import numpy as np

from formulations.treewidth.programme import NAME
from formulations.treewidth.search import attempt
from polytime.certificate import Certificate
from polytime.decompose.components import components
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.reduction import posed_on
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask


def solve(incumbent: Incumbent) -> None:
    """Solve a path or cycle task, or leave a note that the graph is too wide."""
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    labels = components(task.graph)
    if labels.any():
        _solve_components(incumbent, task, labels)
    else:
        attempt(incumbent)
    if not incumbent.done:
        incumbent.run.note(f"{NAME}: the graph is too wide for a proof by this method")


def _solve_components(incumbent: Incumbent, task: PathTask | CycleTask, labels: IntArray) -> None:
    """The most promising component first: its answer usually rules out all the others."""
    promise = _promise(task, labels)
    bound, certificate = IMPOSSIBLE, Certificate(NAME, facts={"width": 0})
    for chosen in (np.arange(len(promise)) == promise.argmax(), np.ones(len(promise), np.bool_)):
        chosen &= promise > incumbent.to_beat
        if chosen.any() and not incumbent.done:
            part = _solve_part(incumbent, task, np.flatnonzero(chosen[labels]))
            if part.bound > bound:
                bound, certificate = part.bound, part.certificate
            promise[chosen] = IMPOSSIBLE
    incumbent.prove(max(bound, int(promise.max()), incumbent.value), certificate)


def _solve_part(incumbent: Incumbent, task: PathTask | CycleTask, names: IntArray) -> Incumbent:
    def pass_on(part: Incumbent) -> None:
        if part.answer is not None and part.value > incumbent.value:
            incumbent.offer(names[part.answer], NAME)

    smaller = posed_on(task, task.graph.induced(names), names)
    part = incumbent.part(smaller, incumbent.to_beat)
    part.listeners.append(pass_on)
    attempt(part)
    return part


def _promise(task: PathTask | CycleTask, labels: IntArray) -> IntArray:
    """For each component, a bound on its answers that have an edge."""
    graph = task.graph
    best_edge = np.zeros(graph.n, dtype=np.int64)
    np.maximum.at(best_edge, graph.tails, graph.weights)
    promise = np.zeros(labels.max() + 1, dtype=np.int64)
    np.add.at(promise, labels, np.maximum(graph.vertex_weights + best_edge, 0))
    if isinstance(task, PathTask):
        for prizes in (task.start_prize, task.end_prize):
            best_prize = np.full(len(promise), IMPOSSIBLE)
            np.maximum.at(best_prize, labels, prizes)
            promise += best_prize
    elif task.through is not None:
        promise[np.arange(len(promise)) != labels[task.through]] = IMPOSSIBLE
    return promise
