"""Remove k vertices: a path visits at most k + 1 of the pieces left, and a cycle at most k.

The bound holds for every task. Finding the best separator is NP-hard, so this is a local search:
cut a few more vertices loose, then put back the separator vertices that do not pay off.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polytime.accepts import ANY_TASK
from polytime.bounds.pieces import best_ends, shrink
from polytime.bounds.scores import end_terms, scores
from polytime.certificate import Certificate
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask

WORK_LIMIT = 4_000_000  # arcs, added up over the separators tried
PATIENCE = 20  # separators tried without progress
_QUICK_TRIES = 10  # in `auto`: what the first few separators miss, the LP finds sooner


class _Split(NamedTuple):
    bound: int
    toll: int
    removed: BoolArray


def prove(incumbent: Incumbent, work_limit: int = WORK_LIMIT) -> None:
    if incumbent.done or not incumbent.task.graph.m:
        return
    search = _Search(incumbent)
    steps = work_limit // len(search.graph.heads)
    for step, best in enumerate(search.progress(), 1):
        if best.bound <= incumbent.to_beat or incumbent.done or step >= steps:
            break
    facts = {} if isinstance(incumbent.task, CoverTask) else {"toll": best.toll}
    separator = {"separator": np.flatnonzero(best.removed)}
    incumbent.prove(best.bound, Certificate("separator", separator, facts))


class _Search:
    """Scores, masses and tolls are in half units."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.task = task = incumbent.task
        self.incumbent = incumbent
        self.graph = task.graph.skeleton if task.graph.directed else task.graph
        self.random = np.random.default_rng(incumbent.run.seed)
        inner, as_start, as_end, _ = scores(task.graph)
        self.masses = np.ones_like(inner) if isinstance(task, CoverTask) else np.maximum(inner, 0)
        if isinstance(task, PathTask):
            loss = inner - self.masses
            self.ends = end_terms(task, 2, loss + as_start, loss + as_end)
        self.total = int(self.masses.sum())
        self.typical_mass = max(int(np.sort(self.masses)[len(inner) // 2]), 1)

    def progress(self) -> Iterator[_Split]:
        """The best split after each try, until progress ends."""
        best, stalled = self._settle(np.ones(self.graph.n, dtype=np.bool_), noise=0), 0
        yield best
        for removed in self._hints():
            other = self._settle(removed, noise=0)
            best = other if other.bound < best.bound else best
            yield best
        while stalled < PATIENCE:
            other = self._settle(self._widen(best.removed), noise=1)
            stalled = 0 if other.bound < best.bound else stalled + 1
            best = other if other.bound <= best.bound else best
            yield best

    def _hints(self) -> Iterator[BoolArray]:
        """The vertices that a matching found scarce, and those round what the answer misses."""
        certificate, answer = self.incumbent.certificate, self.incumbent.answer
        if "priced" in certificate.vertices:
            scarce = np.zeros(self.graph.n, dtype=np.bool_)
            scarce[certificate.vertices["priced"]] = True
            yield scarce
        if answer is not None:
            missed = np.ones(self.graph.n, dtype=np.bool_)
            missed[answer] = False
            yield self._neighbours(missed) & ~missed

    def _widen(self, removed: BoolArray) -> BoolArray:
        """The separator with the surroundings of some vertices that it has nearly cut loose."""
        graph = self.graph
        ties = np.bincount(graph.tails[~removed[graph.heads]], minlength=graph.n)
        chosen = ~removed & (self.random.random(graph.n) * ties**2 < 8 * self.random.random() ** 2)
        return removed | chosen | self._neighbours(chosen)

    def _neighbours(self, vertices: BoolArray) -> BoolArray:
        near = np.zeros_like(vertices)
        near[self.graph.heads[vertices[self.graph.tails]]] = True
        return near

    def _settle(self, removed: BoolArray, noise: float) -> _Split:
        graph, separator = self.graph, np.flatnonzero(removed)
        rank = graph.degrees[separator] * (1 + noise * self.random.random(len(separator)))
        order = separator[rank.argsort(kind="stable")]
        pieces, masses = shrink(graph, self.masses, order, self.typical_mass)
        removed = pieces < 0
        size = int(np.count_nonzero(removed))
        if isinstance(self.task, CoverTask):
            return _Split(graph.n + size - int(np.count_nonzero(masses)), 0, removed)
        # The best toll is near the mass of the last piece that can be visited.
        tolls = set(np.sort(masses)[::-1][size - 1 : size + 1].tolist()) if size else {0}
        return _Split(*min((self._bound(pieces, masses, size, t), t) for t in tolls), removed)

    def _bound(self, pieces: IntArray, masses: IntArray, size: int, toll: int) -> int:
        paid = np.minimum(masses, toll)
        total = self.total + toll * size - int(paid.sum())
        if isinstance(self.task, CycleTask):
            return total // 2
        ends = best_ends(pieces, paid, *self.ends)
        return IMPOSSIBLE if ends == IMPOSSIBLE else (total - toll + ends) // 2


def _try_a_few(bench: Workbench) -> None:
    prove(bench.incumbent, _QUICK_TRIES * len(bench.incumbent.task.graph.heads))


METHOD = Method(
    name="separator",
    summary="Local search for a few vertices that cut off many pieces",
    complexity="O(n + m) a try",
    accepts=ANY_TASK,
    finds=False,
    exact=False,
    solve=prove,
    step=_try_a_few,
)
