"""Conditions as prices: a prize for each visit, and a charge for what a budget spends.

That leaves a task which every method takes, and its bound holds for the real one at any prices.
With the full prize, missing a visit is worse than anything, and the two have the same optimum.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from polytime.certificate import Certificate
from polytime.conditions import NO_CONDITIONS, Budget
from polytime.graph import MAX_TOTAL_WEIGHT, ints
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, UNBOUNDED, CoverTask, PathTask

_ENDS = "start_prize", "end_prize", "lone_prize"


def with_prizes(whole: Incumbent) -> Incumbent | None:
    """An incumbent without conditions that reports to `whole`, and is settled when that is.

    None if there is a budget, or the weights leave no room for the prizes.
    """
    return None if whole.task.conditions.budgets else priced(whole, full_prize(whole))


def full_prize(whole: Incumbent) -> int:
    lowest, highest = _value_range(whole)
    return max(highest - max(whole.to_beat, lowest - 1), 1)


def priced(
    whole: Incumbent, prize: int, budget: Budget | None = None, price: Fraction = Fraction(0)
) -> Incumbent | None:
    """An incumbent without conditions that reports to `whole`. None if its weights are too large.

    An answer that keeps the conditions is worth at least `scale * value + shift` in it.
    """
    task = whole.task
    assert not isinstance(task, CoverTask) and price >= 0
    graph, via, scale = task.graph, task.conditions.via, price.denominator
    costs, limit = budget if budget and price else (np.zeros_like(graph.weights), 0)
    ends = {name: getattr(task, name) for name in _ENDS if isinstance(task, PathTask)}
    total = int(np.abs(graph.edges()[2]).sum() + np.abs(graph.vertex_weights).sum())
    total += sum(int(np.abs(end[end > LOWEST_VALUE]).max(initial=0)) for end in ends.values())
    charges = price.numerator * max(int(np.abs(costs).sum()), abs(limit), 1)
    if scale * max(total + prize * len(via), 1) + charges > MAX_TOTAL_WEIGHT:
        return None
    vertex_weights = graph.vertex_weights * scale
    vertex_weights[via] += prize * scale
    weights = graph.weights * scale - price.numerator * ints(costs)
    graph = replace(graph, weights=weights, vertex_weights=vertex_weights)
    ends = {name: np.where(end > LOWEST_VALUE, end * scale, end) for name, end in ends.items()}
    shift, lowest = scale * prize * len(via) - price.numerator * limit, _value_range(whole)[0]
    floor = max(whole.to_beat, lowest - 1)

    def report(part: Incumbent) -> None:
        if part.method is not None:
            whole.offer_if_valid(part.answer, part.method)
        if part.bound < UNBOUNDED:
            bound = (part.bound - shift) // scale if part.bound > LOWEST_VALUE else floor
            bound = max(bound, floor)
            reason = Certificate(part.certificate.innermost().kind)  # its details speak of prices
            whole.prove(bound if bound >= lowest else IMPOSSIBLE, reason)

    unconditioned = replace(task, graph=graph, conditions=NO_CONDITIONS, **ends)
    part = whole.part(unconditioned, floor=min(scale * (floor + 1) + shift - 1, UNBOUNDED))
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
