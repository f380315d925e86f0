"""Tour merging (Cook and Seymour, 2003): the best answer on the edges of a few good solutions.

The answer at hand and the latest solutions of a relaxation share most of their edges, so their
union is narrow, and the treewidth DP solves it. Fractional solutions serve as well as whole ones.
"""

import itertools

import numpy as np

from formulations import treewidth
from formulations.searches.pacing import search_alone
from formulations.searches.rotation import RotationSearch
from polytime.accepts import ANY_TOUR
from polytime.graph import BoolArray, FloatArray, Graph, IntArray
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.traversal import breadth_first, positions
from polytime.reduction import on_tour_edges
from polytime.reductions import chains
from polytime.task import CoverTask

NAME = "merging"
_FADING = 0.7  # of an edge's merit, with each later solution
_WORK_A_VERTEX = 300  # of the DP
_PLANS = 8  # for ever fewer edges, before giving up
_FAILURES = 5  # in a row, that end a round of local merges
_FIRST_STEPS = 50  # for each vertex, in a rotation search whose answer is to be merged


class Merger:
    """More edges join the union while the DP solves it within its budget, and else fewer."""

    def __init__(self, incumbent: Incumbent) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._task, self._tour = incumbent, incumbent.task, incumbent.task.tour
        # Both arcs of a street count as one edge: the second adds freedom, but no width.
        graph = self._tour.graph
        tails, heads, _ = graph.edges()
        keys = np.minimum(tails, heads) * graph.n + np.maximum(tails, heads)
        keys, self._street_of = np.unique(keys, return_inverse=True)
        self._tails, self._heads = np.divmod(keys, graph.n)
        self._latest, self._merits = np.zeros((2, len(self._tails)))
        self._extras = dict.fromkeys(("answer", "latest", "local"), 0.3 * self._tour.graph.n)
        self._random = np.random.default_rng(incumbent.run.seed)

    def note(self, amounts: FloatArray) -> None:
        """Remember a solution that uses so much of each of the tour's edges."""
        amounts = self._by_street(amounts)
        self._latest, merits = amounts, (amounts > 0) * (_FADING + (1 - _FADING) * amounts)
        self._merits = np.maximum(_FADING * self._merits, merits)

    def improve(self) -> None:
        """Build on the answer; if the latest solution is too far from it, also on that solution,
        and then move the answer towards it place by place."""
        incumbent = self._incumbent
        used = self._answer_streets()
        chosen = self._merge("answer", used, self._by_merit(used))
        if chosen[self._latest > 0].all() or incumbent.done:
            return
        whole = self._latest > 0.99
        self._merge("latest", whole, self._by_merit(whole))
        failures = 0
        while failures < _FAILURES and not incumbent.done:
            before, used = incumbent.value, self._answer_streets()
            self._merge("local", used, self._by_place(used))
            failures = 0 if incumbent.value > before and incumbent.method == NAME else failures + 1

    def _by_street(self, amounts: FloatArray) -> FloatArray:
        return np.bincount(self._street_of, amounts, len(self._tails)).astype(np.float64)

    def _answer_streets(self) -> BoolArray:
        return self._by_street(self._tour.edges_used(self._incumbent.answer).astype(float)) > 0

    def _by_merit(self, base: BoolArray) -> IntArray:
        others = np.flatnonzero(~base & (self._merits > 1e-9))
        return others[np.argsort(-self._merits[others], kind="stable")]

    def _by_place(self, used: BoolArray) -> IntArray:
        """The latest solution's other edges, spreading out from vertices that the answer misses."""
        n, edges = self._tour.graph.n, np.flatnonzero(np.abs(self._latest - used) > 1e-3)
        differences = Graph.from_edges(n, self._tails[edges], self._heads[edges])
        on_answer = np.zeros(n, dtype=np.bool_)
        on_answer[self._tails[used]] = on_answer[self._heads[used]] = True
        seeds = self._random.permutation(n)
        seeds = seeds[np.argsort(on_answer[seeds], kind="stable")]
        place = positions(breadth_first(differences, seeds).order)
        edges = edges[~used[edges]]
        return edges[np.argsort(np.maximum(place[self._tails[edges]], place[self._heads[edges]]))]

    def _merge(self, name: str, base: BoolArray, others: IntArray) -> BoolArray:
        """Solve on the base and as many of the first other edges as fit. Returns them all."""
        incumbent = self._incumbent
        count = min(len(others), int(self._extras[name]) + 10)
        for _ in range(_PLANS):
            if incumbent.done:
                return base
            chosen = base.copy()
            chosen[others[:count]] = True
            task = on_tour_edges(self._task, chosen[self._street_of]).task
            shorter = chains.reduce(task, incumbent.to_beat)
            task = task if shorter is None else shorter.task
            if plan := treewidth.plan(task, incumbent.halt):
                break
            self._extras[name] = count = int(0.8 * count)
        else:
            return base
        part = incumbent.part(task, floor=incumbent.to_beat)
        solved = treewidth.solve_planned(plan, part, _WORK_A_VERTEX * (self._tour.graph.n + 100))
        self._extras[name] = (1.1 if solved else 0.9) * count
        if part.answer is not None and part.value > incumbent.value:
            answer = part.answer if shorter is None else shorter.lift(part.answer)
            incumbent.offer_if_valid(answer, NAME)
        return chosen


def _solve(incumbent: Incumbent) -> None:
    """On its own it merges rotation searches. In `auto`, the branch and cut brings solutions."""
    task, merger, streams = incumbent.task, Merger(incumbent), itertools.count()
    assert not isinstance(task, CoverTask)

    def merge_another(steps: int) -> None:
        other = incumbent.part(task)
        spanning_tree.solve(other)
        RotationSearch(other, next(streams)).improve(steps)
        merger.note(task.tour.edges_used(other.answer).astype(np.float64))
        merger.improve()

    search_alone(incumbent, merge_another, _FIRST_STEPS * task.graph.n)


METHOD = Method(
    name=NAME,
    summary="The best answer on the edges of several good ones",
    complexity="a bounded DP a merge",
    source="Cook and Seymour",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
)
