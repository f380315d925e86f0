"""Visits as prizes: a task that every method takes, in which missing one is worse than anything."""

from dataclasses import replace

import numpy as np

from polytime.certificate import Certificate
from polytime.conditions import NO_CONDITIONS
from polytime.graph import MAX_TOTAL_WEIGHT
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CoverTask, PathTask


def with_prizes(whole: Incumbent) -> Incumbent | None:
    """An incumbent without conditions that reports to `whole`, and is settled when that is.

    None if there is a budget, or the weights leave no room for the prizes.
    """
    task = whole.task
    if isinstance(task, CoverTask) or task.conditions.budgets:
        return None
    graph, via = task.graph, task.conditions.via
    lowest, highest = _value_range(whole)
    floor = max(whole.to_beat, lowest - 1)
    prize = max(highest - floor, 1)
    bonus = prize * len(via)
    total = int(np.abs(graph.edges()[2]).sum() + np.abs(graph.vertex_weights).sum())
    if bonus + total > MAX_TOTAL_WEIGHT:
        return None
    weights = graph.vertex_weights.copy()
    weights[via] += prize
    prized = replace(task, graph=replace(graph, vertex_weights=weights), conditions=NO_CONDITIONS)

    def report(part: Incumbent) -> None:
        if part.method is not None and part.value - bonus > whole.value:
            whole.offer_if_valid(part.answer, part.method)
        bound = max(part.bound - bonus, floor)
        reason = Certificate(part.certificate.innermost().kind)  # its details speak of prizes
        whole.prove(bound if bound >= lowest else IMPOSSIBLE, reason)

    part = whole.part(prized, floor=floor + bonus)
    if whole.answer is not None and whole.method is not None:
        part.offer(whole.answer, whole.method)
    part.listeners.append(report)
    return part


def _value_range(whole: Incumbent) -> tuple[int, int]:
    """Limits on the value of any path or cycle, whether or not it keeps the conditions."""
    task, graph = whole.task, whole.task.graph
    lightest, heaviest = np.zeros((2, graph.n), dtype=np.int64)
    np.minimum.at(lightest, graph.tails, graph.weights)
    np.maximum.at(heaviest, graph.tails, graph.weights)
    lowest = int((graph.vertex_weights + lightest).clip(max=0).sum())
    highest = int((graph.vertex_weights + heaviest).clip(min=0).sum())
    ends = (task.start_prize, task.end_prize, task.lone_prize) if isinstance(task, PathTask) else ()
    for prizes in ends:
        allowed = prizes[prizes > LOWEST_VALUE]
        lowest += int(allowed.min(initial=0))
        highest += int(allowed.max(initial=0))
    return lowest, highest
