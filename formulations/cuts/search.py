"""Branch and cut. Each bound is recomputed in integers, so rounding cannot make a false proof."""

from __future__ import annotations

from functools import partial

import numpy as np

from formulations.cuts.branching import Branching
from formulations.cuts.formulation import Formulation, Model, Rounder
from formulations.cuts.relaxation import Relaxation
from formulations.cuts.rounding import NAME, WHOLE, Rounding
from formulations.cuts.steps import root_lemma, with_degree_reasons
from formulations.cuts.tree import Node, Tree
from formulations.cuts.zero_half import zero_half_cuts
from formulations.lp.programme import LinearProgramme, Solution
from formulations.lp.rows import Rows
from formulations.lp.simplex.dual import DualSimplex
from formulations.lp.solver import SolverFactory
from formulations.searches import merging
from formulations.searches.covers import CoverSearch
from formulations.searches.rotation import RotationSearch
from polytime.certificate import Certificate
from polytime.graph import BoolArray, FloatArray
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE

_NUDGE = 0.1  # over a whole tour: well below 1, the least by which two values differ
_NOISE = 0.3  # of a nudge
# Rounds of cuts without progress, after which a node is split
_ROOT_ROUNDS, _NODE_ROUNDS, _WHOLE_ROUNDS = 8, 1, 100
_FEW_CUTS, _FEW_A_VERTEX = 100, 0.2
_MOST_EXPLAINED, _MOST_DUALS = 2_500, 15_000  # vertices, and that times the rounds that fix
_LP_SHARE = 0.6  # of the work; the rest goes on cuts and answers


def _model_and_rounding(
    incumbent: Incumbent, search: RotationSearch | CoverSearch | Formulation
) -> tuple[Model, Rounder]:
    if isinstance(search, Formulation):
        return search.model, search.rounding
    if incumbent.task.conditions:
        from formulations.cuts import conditioned

        return conditioned.model_and_rounding(incumbent, search.random)
    model = Relaxation(incumbent.task, lambda: incumbent.to_beat)
    return model, Rounding(incumbent, model, search)


class BranchAndCut:
    """A search that can be paused: each call of `run` goes on where the last one stopped."""

    def __init__(
        self,
        incumbent: Incumbent,
        search: RotationSearch | CoverSearch | Formulation,
        solver: SolverFactory = DualSimplex,
    ) -> None:
        self._incumbent = incumbent
        model, self._rounding = _model_and_rounding(incumbent, search)
        self._model = model
        self._lower = np.zeros(len(model.gains), dtype=np.bool_)
        self._lower[model.required()] = True
        self._upper = np.ones_like(self._lower)
        self._lp = LinearProgramme(incumbent, model.gains, model.degree_rows(), solver)
        self._branching = Branching(model.gains, model.m, search.random)
        self._random = search.random
        self._noise = _NOISE * search.random.random(len(model.gains))
        self._nudged_for: int | None = None  # the incumbent's value then
        self._solves_behind = 0  # with another method's answer yet to be followed
        self._lightest = sum(model.gains[model.gains < 0].tolist())  # no tour is worth less
        self._root: Solution | None = None
        self.tree = Tree()
        self._pause_at = 0.0
        # While a lemma for the root's bound could be small: the solutions that fixed columns
        self._fixers: list[Solution] | None = None
        is_plain = not (isinstance(search, Formulation) or incumbent.task.conditions)
        if is_plain and model.n <= _MOST_EXPLAINED:
            self._fixers = []
            self._explain()

    def run(self, work: float = float("inf")) -> None:
        """Search for about `work` seconds' worth."""
        incumbent = self._incumbent
        self._pause_at = self._lp.work + work * _LP_SHARE
        while not (incumbent.done or self._paused) and (node := self.tree.take()):
            self.tree.replace(node, self._explore(node) if node.bound > incumbent.to_beat else [])
            self._prove()

    def join(self, other: BranchAndCut) -> None:
        """Work on the tree of a search that has branched, from its rows and its fixed columns."""
        self._stop_explaining()
        # It may be running. What is read later is fixed further, and so holds for the rows too.
        self.tree, self._root, rows = other.tree, other._root, other._lp.rows
        self._lower, self._upper, self._branching = other._lower, other._upper, other._branching
        cuts = rows.selected(np.arange(len(rows.limits)) >= len(self._lp.rows.limits))
        self._lp.add(cuts._replace(reasons=None), self._lower, self._upper)

    def useful_edges(self) -> BoolArray:
        """Which of the tour's edges a better answer could use, by the duals at the root."""
        upper = self._upper
        if self._root is not None:
            upper = self._root.tightened(self._lower, upper, self._incumbent.to_beat)[1]
        assert isinstance(self._model, Relaxation)
        return self._model.streets.on_edges(upper)

    def likely_edges(self) -> FloatArray:
        """How much of each of the tour's edges the latest solutions use."""
        assert isinstance(self._model, Relaxation)
        return self._model.streets.oriented(self._model.average[: self._model.m])

    @property
    def _paused(self) -> bool:
        return self._lp.work >= self._pause_at

    @property
    def _to_beat(self) -> int:
        return max(self._incumbent.to_beat, self._lightest - 1)

    def _prove(self) -> None:
        """What is in no node of the tree does not beat the incumbent."""
        bound = max(self.tree.bound, self._incumbent.to_beat)
        if bound < self._incumbent.bound:
            self._incumbent.prove(bound, self._certificate(bound))

    def _certificate(self, bound: int) -> Certificate:
        """With a lemma, to be written out if it is needed, if the root's duals show the bound."""
        model, root, facts = self._model, self._root, {"nodes": self.tree.explored}
        if self._fixers is None or root is None or root.bound(self._lower, self._upper) > bound:
            return Certificate(NAME, facts=facts)
        assert isinstance(model, Relaxation)
        lemma = partial(root_lemma, model, [*self._fixers, root])
        order = np.arange(self._incumbent.task.graph.n)
        return Certificate(NAME, {"order": order}, {**facts, "lemma": lemma})

    def _explain(self) -> None:
        """From now on, rows keep their reasons."""
        assert isinstance(self._model, Relaxation)
        self._model.explains = True
        self._lp.rows = with_degree_reasons(self._lp.rows, self._model)

    def _stop_explaining(self) -> None:
        if self._fixers is not None:
            assert isinstance(self._model, Relaxation)
            self._fixers, self._model.explains = None, False
            self._lp.rows = self._lp.rows._replace(reasons=None)

    def _fix(self, root: Solution) -> bool:
        """Fix the columns that the root's duals decide, and say whether there were any."""
        lower, upper = root.tightened(self._lower, self._upper, self._incumbent.to_beat)
        is_news = bool(((lower != self._lower) | (upper != self._upper)).any())
        self._lower, self._upper = lower, upper
        if is_news and self._fixers is not None:
            self._fixers.append(root)
            if len(self._fixers) * self._model.n > _MOST_DUALS:
                self._stop_explaining()
        return is_news

    def _explore(self, node: Node) -> list[Node]:
        """Cut until that stops paying, and return the nodes that replace this one."""
        incumbent = self._incumbent
        if self._root is not None:
            self._fix(self._root)
        lower, upper = self._lower.copy(), self._upper.copy()
        for column, value in node.fixings:
            lower[column] |= value
            upper[column] &= value
        if (lower & ~upper).any():
            return []
        while not (self._paused or incumbent.done):
            solution = self._solve(node, lower, upper)
            if node.bound <= incumbent.to_beat:
                self._learn(node, solution.estimate(lower, upper))
                return []
            if not solution.finished:
                continue
            node.estimates.append(solution.estimate(lower, upper))
            cuts = self._cuts(solution)
            whole = bool(np.abs(solution.point - solution.point.round()).max() < WHOLE)
            last = not len(cuts.limits) or self._stalled(node, whole)
            at_root = not node.fixings
            self._rounding.take(solution, at_root, now=whole or (last and at_root))
            if node.bound <= incumbent.to_beat:
                return []
            children = self._branch(node, solution, lower, upper) if last else None
            if at_root:
                self._fix(solution)
                lower, upper = self._lower, self._upper
            self._lp.add(cuts, self._lower, self._upper)
            if children is not None:
                self._stop_explaining()
                return children
        return [node]

    def _solve(self, node: Node, lower: BoolArray, upper: BoolArray) -> Solution:
        """Lower the node's bound. Even a solve that is cut short has duals that prove one."""
        self._nudge()
        solution = self._lp.solve(lower, upper, self._to_beat, self._pause_at - self._lp.work)
        bound = solution.bound(lower, upper)
        node.bound = min(node.bound, bound if bound >= self._lightest else IMPOSSIBLE)
        if not node.fixings:
            self._root = solution
        self._prove()
        return solution

    def _cuts(self, solution: Solution) -> Rows:
        """Those of the model and, unless these are many, sums of the rows at hand."""
        model, point, halt = self._model, solution.point, self._incumbent.halt
        if isinstance(model, Relaxation):
            model.weigh_vertices(solution.margins)
        cuts = model.violated(point, halt)
        if len(cuts.limits) >= max(_FEW_CUTS, _FEW_A_VERTEX * model.n):
            return cuts
        rows = Rows.stacked([self._lp.rows, *model.nearly_tight(point)])
        return Rows.stacked([cuts, zero_half_cuts(rows, point, self._random, halt)])

    def _nudge(self) -> None:
        """Break ties, on which the dual simplex stalls, in favour of the incumbent's edges.

        The solutions then differ from it only where that pays, and merge with it easily. An
        answer from another method lies far off and costs many pivots, so ever fewer are followed.
        """
        incumbent, model = self._incumbent, self._model
        if self._nudged_for == incumbent.value:
            return
        if incumbent.method not in (NAME, merging.NAME):
            self._solves_behind += 1
            if self._solves_behind.bit_count() > 1:
                return
        self._nudged_for, nudges = incumbent.value, self._noise.copy()
        nudges[: model.m] += (used := model.edges_used(incumbent.answer))
        self._lp.nudge(nudges * (_NUDGE / max(model.n, used.sum())))  # a trail has more edges

    def _stalled(self, node: Node, whole: bool) -> bool:
        estimates = node.estimates
        patience = _WHOLE_ROUNDS if whole else _NODE_ROUNDS if node.fixings else _ROOT_ROUNDS
        if len(estimates) <= patience:
            return False
        gap = min(estimates[-1] - self._incumbent.to_beat, abs(estimates[-1]) / 100 + 1)
        progress = estimates[-1 - patience] - estimates[-1]
        return progress <= abs(gap) * (0.1 if node.fixings else 0.03)

    def _branch(
        self, node: Node, solution: Solution, lower: BoolArray, upper: BoolArray
    ) -> list[Node]:
        self._learn(node, node.estimates[-1])
        free = upper & ~lower
        if not free.any():
            self._rounding.offer_if_tour(lower)
            return []
        probe = partial(self._lp.probe, lower, upper, self._to_beat)
        column = self._branching.choose(solution.point, free, probe)
        likely = bool(solution.point[column] >= 0.5)
        return [
            Node(node.bound, (*node.fixings, (column, value)), node.estimates[-1])
            for value in (not likely, likely)
        ]

    def _learn(self, node: Node, estimate: float) -> None:
        self.tree.explored += 1
        if node.fixings:
            loss = node.estimate - max(estimate, self._incumbent.to_beat)
            self._branching.learn(*node.fixings[-1], loss)
