"""Prove one lemma. The DP and the branch and cut take turns; the earlier winner leads."""

from __future__ import annotations

import gzip
import json
import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from formulations.cuts.recording import RecordedSearch
from formulations.cuts.rounding import NAME as LP
from formulations.trails.recording import RecordedTrailSearch
from formulations.treewidth.programme import NAME as DP
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.run import Run
from toolkit.check.proof.folder import steps_in
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.steps import Step
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import refute_if
from toolkit.report.proofs.distances import far_steps
from toolkit.report.proofs.posing import as_task
from toolkit.report.proofs.tables import TableProver

_GROWTH = 4  # of the turns; the DP starts afresh in each
_RIVAL_SHARE = 0.2
_SLICE = 0.2  # of the tree's work, between looks at the clock
_NARROW = 12  # a width at which the DP is worth a first try, whatever proved the bound before
_TINY_TURN = 0.02


class UnfinishedError(Exception):
    """The run stopped first."""


class LemmaProver:
    def __init__(self, tour: Tour, run: Run, path: Path, answer: IntArray) -> None:
        """`answer` may be one of the tour's task, towards which the LP then breaks its ties."""
        self._tour, self._run, self._path = tour, run, path
        self._whole = Incumbent(as_task(tour), run, floor=tour.bound)
        if len(answer):
            self._whole.offer_if_valid(answer, "given")
        self._part = self._whole.part(self._whole.task, tour.bound)  # for the tree
        self._search: RecordedSearch | None = None

    def prove(self, before: str, seconds: float, spare: float | None) -> int:
        """Write the lemma, and return the bound that it shows. Raises Refutation.

        `before` names what proved it in about so many `seconds`. With `spare` seconds left on the
        clock, it settles for the weaker bound of the root LP.
        """
        tour = self._tour
        if sum(tour.gains.clip(min=0).tolist()) <= tour.bound:
            return self._save([["tree", []], ["close", 0, 1, [], []]])
        for row, ends in enumerate((tour.tails, tour.heads) if tour.shape == "trail" else ()):
            if tour.root not in ends:
                return self._save([["tree", []], ["close", 0, 0, [row], [-1]]])
        if tour.m < 2 and tour.shape in ("path", "cycle"):
            return self._save([["tables", 1, [], [], 2]])
        tables, turn = TableProver(tour, self._whole), max(1.0, 2 * seconds)
        width = tables.width()
        tables_lead = before == DP or (before != LP and width is not None)
        table_turn = turn if tables_lead else _TINY_TURN * (width is not None and width <= _NARROW)
        with _Lines(self._path.with_suffix(".tree")) as lines:
            while True:
                self._stop_if_over()
                if spare is not None:
                    table_turn = min(table_turn, self._run.seconds_left / 4)
                if table_turn > 0 and (steps := tables.attempt(table_turn)) is not None:
                    return self._save(steps)
                self._stop_if_over()
                share = _RIVAL_SHARE if tables_lead and not tables.is_retired else 1
                if (bound := self._grow_tree(lines, share * turn, spare)) is not None:
                    # Unlike advice for the DP, a tree can be wrong, and it is quick to check.
                    check_lemma(replace(tour, bound=bound), steps_in(self._path))
                    return bound
                table_turn = turn * (_GROWTH if tables_lead else _RIVAL_SHARE)
                turn *= _GROWTH

    def _grow_tree(self, lines: _Lines, seconds: float, spare: float | None) -> int | None:
        whole, part = self._whole, self._part
        if self._search is None:
            part.offer_if_valid(whole.answer, LP)
            kind = RecordedTrailSearch if self._tour.shape == "trail" else RecordedSearch
            self._search = kind(part, lines.write)
            for step, columns in far_steps(self._tour.sharing(self._search.shared)):
                self._search.rule_out(columns, step)
        search, piece = self._search, seconds if spare is None else _SLICE
        for _ in range(math.ceil(seconds / piece)):
            search.run(piece)
            whole.offer_if_valid(part.answer, LP)
            self._stop_if_over()
            if search.is_finished:
                lines.save_as(self._path)
                return self._tour.bound
            assert not part.done, "the search has ended with a case open"
            is_late = spare is not None and self._run.seconds_left < spare
            if is_late and search.root_bound is not None:
                self._save(search.root_proof())
                return search.root_bound
        return None

    def _stop_if_over(self) -> None:
        refute_if(self._whole.value > self._tour.bound, "an answer")
        if self._run.stopped:
            raise UnfinishedError

    def _save(self, steps: Iterable[Step]) -> int:
        with _Lines(self._path.with_suffix(".steps")) as lines:
            for step in steps:
                lines.write(step)
            lines.save_as(self._path)
        return self._tour.bound


class _Lines:
    """A file of steps, which is removed unless it is saved."""

    def __init__(self, path: Path) -> None:
        self._path, self._file = path, path.open("wb")
        self._packed = gzip.GzipFile("", "wb", compresslevel=3, fileobj=self._file, mtime=0)

    def write(self, step: Step) -> None:
        self._packed.write(json.dumps(step, separators=(",", ":")).encode() + b"\n")

    def save_as(self, path: Path) -> None:
        self._close()
        self._path.replace(path)

    def __enter__(self) -> _Lines:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()
        self._path.unlink(missing_ok=True)

    def _close(self) -> None:
        self._packed.close()
        self._file.close()
