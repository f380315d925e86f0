"""Prove one lemma. The DP and the branch and cut take turns; the earlier winner leads."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from formulations.cuts.recording import RecordedSearch
from formulations.cuts.rounding import NAME as LP
from formulations.trails.recording import RecordedTrailSearch
from formulations.treewidth.programme import NAME as DP
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.run import Run
from toolkit.check.proof.folder import steps_in
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.steps import Step
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import refute_if
from toolkit.report.proofs.distances import far_steps
from toolkit.report.proofs.lines import Lines
from toolkit.report.proofs.posing import as_task
from toolkit.report.proofs.restarts import Restarts
from toolkit.report.proofs.tables import TableProver

_GROWTH = 4  # of the turns; the DP starts afresh in each
_RIVAL_SHARE = 0.2
_SLICE = 0.2  # of the tree's work, between looks at the clock and at what it has ruled out
_NARROW = 12  # a width at which the DP is worth a first try, whatever proved the bound before
_PROMISING = 28  # a width at which it gets an equal share; half that in a digraph
_MOST_FOR_TABLES = 0.25  # of the time that is left, for a turn on an open result
_TINY_TURN = 0.02


class UnfinishedError(Exception):
    """The run stopped first."""


class _Weaker(NamedTuple):
    """A lemma for a weaker bound: the lines up to a mark, and then these steps."""

    bound: int
    mark: int
    steps: list[Step]


class LemmaProver:
    def __init__(self, tour: Tour, run: Run, path: Path, answer: IntArray) -> None:
        """`answer` may be one of the tour's task, towards which the LP then breaks its ties."""
        self._claim, self._run, self._path = tour, run, path
        self._weaker: _Weaker | None = None
        self._begin(tour, answer, mark=0)

    def prove(self, before: str, seconds: float, spare: float | None) -> int:
        """Write the lemma, and return the bound that it shows. Raises Refutation.

        `before` names what proved it in about so many `seconds`. With `spare` seconds left on the
        clock, it settles for the weaker bound that the tree has reached.
        """
        with Lines(self._path) as lines:
            while (bound := self._take_turns(lines, before, seconds, spare)) is None:
                pass
            lines.save()
        if self._has_tree:  # unlike advice for the DP, a tree can be wrong
            check_lemma(replace(self._claim, bound=bound), steps_in(self._path))
        return bound

    def _begin(self, tour: Tour, answer: IntArray, mark: int) -> None:
        """With the first tour or that of a restart, whose steps follow the `mark`."""
        self._tour, self._mark, self._has_tree = tour, mark, mark > 0
        self._whole = Incumbent(as_task(tour), self._run, floor=tour.bound)
        if len(answer):
            self._whole.offer_if_valid(answer, "given")
        self._part = self._whole.part(self._whole.task, tour.bound)  # for the tree
        self._search: RecordedSearch | None = None

    def _take_turns(
        self, lines: Lines, before: str, seconds: float, spare: float | None
    ) -> int | None:
        """None after a restart."""
        tour = self._tour
        if (steps := _trivial_steps(tour)) is not None:
            lines.replace_from(self._mark, steps)
            return self._claim.bound
        tables = TableProver(tour, self._whole)
        width, turn = tables.width(), max(1.0, seconds * (2 if before == DP else 1))
        tables_lead = before == DP or (before != LP and width is not None)
        table_turn = turn if tables_lead else _TINY_TURN * (width is not None and width <= _NARROW)
        is_narrow = width is not None and width * (1 + tour.directed) <= _PROMISING
        while self._tour is tour:
            self._stop_if_over()
            if spare is not None:
                table_turn = min(table_turn, _MOST_FOR_TABLES * self._run.seconds_left)
            if table_turn > 0 and (advice := tables.attempt(table_turn)) is not None:
                lines.replace_from(self._mark, advice)
                self._has_tree = self._mark > 0
                return self._claim.bound
            is_fresh = spare is not None and not self._has_tree
            if is_fresh and before == DP and self._bound_by_tables(tables, lines):
                return self._claim.bound
            self._stop_if_over()
            share = _RIVAL_SHARE if tables_lead and not tables.is_retired else 1
            if (bound := self._grow_tree(lines, share * turn, spare)) is not None:
                return bound
            table_turn = turn * (_GROWTH if tables_lead else 1 if is_narrow else _RIVAL_SHARE)
            turn *= _GROWTH
        return None

    def _bound_by_tables(self, tables: TableProver, lines: Lines) -> bool:
        """Whether tables that are not all joined show the bound. Else they show a weaker one."""
        if found := tables.bound(_MOST_FOR_TABLES * self._run.seconds_left):
            bound, steps = found
            if bound == self._tour.bound:
                lines.replace_from(0, steps)
                return True
            self._weaker = _Weaker(bound, 0, steps)
        return False

    def _plant_tree(self, lines: Lines) -> RecordedSearch:
        self._part.offer_if_valid(self._whole.answer, LP)
        kind = RecordedTrailSearch if self._tour.shape == "trail" else RecordedSearch
        search = self._search = kind(self._part, lines.write)
        shared = self._tour.sharing(search.shared)
        for step, columns in far_steps(shared):
            search.rule_out(columns, step)
        self._restarts, self._has_tree = Restarts(shared), True
        return search

    def _grow_tree(self, lines: Lines, seconds: float, spare: float | None) -> int | None:
        search = self._search or self._plant_tree(lines)
        search.may_end_early = spare is not None
        for _ in range(math.ceil(seconds / _SLICE)):
            search.run(_SLICE)
            self._whole.offer_if_valid(self._part.answer, LP)
            self._stop_if_over()
            if search.is_finished:
                return self._claim.bound
            assert not self._part.done, "the search has ended with a case open"
            is_late = spare is not None and self._run.seconds_left < spare
            if is_late and (weaker := self._best_weaker(lines, search)):
                lines.replace_from(weaker.mark, weaker.steps)
                self._has_tree = weaker.mark > 0
                return weaker.bound
            if restart := self._restarts.attempt(search.ruled_out()):
                self._best_weaker(lines, search)
                lines.write(restart[0])
                self._begin(restart[1], ints([]), lines.mark())
                break
        return None

    def _best_weaker(self, lines: Lines, search: RecordedSearch) -> _Weaker | None:
        """Soon after a restart, the tree before it still has the better bound."""
        bound = search.bound
        if bound is not None and (self._weaker is None or bound < self._weaker.bound):
            steps = search.closing()
            self._weaker = _Weaker(bound, lines.mark(), steps)
        return self._weaker

    def _stop_if_over(self) -> None:
        refute_if(self._whole.value > self._tour.bound, "an answer")
        if self._run.stopped:
            raise UnfinishedError


def _trivial_steps(tour: Tour) -> list[Step] | None:
    """For the tours that the solvers cannot take."""
    if sum(tour.gains.clip(min=0).tolist()) <= tour.bound:
        return [["tree", []], ["close", 0, 1, [], []]]
    for row, ends in enumerate((tour.tails, tour.heads) if tour.shape == "trail" else ()):
        if tour.root not in ends:
            return [["tree", []], ["close", 0, 0, [row], [-1]]]
    if tour.m < 2 and tour.shape in ("path", "cycle"):
        return [["tables", 1, [], [], 2]]
    return None
