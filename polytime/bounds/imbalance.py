"""In a bipartite graph an answer alternates between the sides. O(m + n log n), for every task."""

import itertools

import numpy as np

from polytime.accepts import ANY_TASK
from polytime.bounds.scores import best_pair, end_terms, scores
from polytime.certificate import Certificate
from polytime.decompose.traversals import two_colour
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask


def prove(incumbent: Incumbent) -> None:
    """Does nothing unless the graph, without its directions, is bipartite."""
    task = incumbent.task
    graph = task.graph.skeleton if task.graph.directed else task.graph
    colours = two_colour(graph)
    if not len(colours):
        return
    side = np.flatnonzero(colours == int(2 * colours.sum() < graph.n))  # the smaller one
    if isinstance(task, CoverTask):
        bound = 2 * len(side)
    elif isinstance(task, CycleTask):
        bound = _cycle_bound(task, colours)
    else:
        bound = _path_bound(task, colours)
    incumbent.prove(bound, Certificate("imbalance", {"side": side}))


def _cycle_bound(task: CycleTask, colours: IntArray) -> int:
    left, right = _best_totals(scores(task.graph).inner, colours)
    fewest = 1 if task.graph.directed else 2
    return _best_sum(left[fewest:], right[fewest:], 0)


def _path_bound(task: PathTask, colours: IntArray) -> int:
    inner, as_start, as_end, _ = scores(task.graph)
    totals = _best_totals(inner, colours)
    terms = end_terms(task, 2, as_start, as_end)
    starts, ends = ([np.where(colours == c, term, IMPOSSIBLE) for c in (0, 1)] for term in terms)
    bound = IMPOSSIBLE
    for first, last in itertools.product((0, 1), repeat=2):
        pair = best_pair(starts[first], ends[last])
        if pair != IMPOSSIBLE:
            # A side that holds both ends holds one vertex more than the other.
            own, other = totals[first][1 + (first == last) :], totals[1 - first][1:]
            bound = max(bound, _best_sum(own, other, pair))
    return bound


def _best_totals(inner: IntArray, colours: IntArray) -> list[IntArray]:
    """For each side and each k, the most that k of its vertices score."""
    return [np.append(0, np.sort(inner[colours == c])[::-1]).cumsum() for c in (0, 1)]


def _best_sum(left: IntArray, right: IntArray, extra: int) -> int:
    count = min(len(left), len(right))
    return (int((left[:count] + right[:count]).max()) + extra) // 2 if count else IMPOSSIBLE


METHOD = Method(
    name="imbalance",
    summary="An answer alternates between the sides of a bipartite graph",
    complexity="O(m + n log n)",
    accepts=ANY_TASK,
    finds=False,
    exact=False,
    solve=prove,
    step=lambda bench: prove(bench.incumbent),
)
