"""Write a proof folder for a result.

Its certificate already splits the graph into parts that the checker can follow. So the checker is
run on it, and wherever it would take a solver's word, a lemma is proved for the task that it poses.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from formulations.treewidth.programme import NAME as DP
from polytime.graph import ints
from polytime.run import Run
from polytime.task import UNBOUNDED
from toolkit.check.bounds import SOLVERS, Task, Value, conditioned, trails
from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.theorems import RECOMPUTED
from toolkit.check.claims import check_result
from toolkit.check.labels import Labels
from toolkit.check.proof.chains import best_two_cycle, without_chains
from toolkit.check.proof.folder import FORMAT, LEMMA, MANIFEST
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.proof.lemmas import Lemmas
from toolkit.check.rejection import Refutation, Rejection, refute_if, require
from toolkit.pose.problem import Problem
from toolkit.pose.task import pose
from toolkit.report.certificates import as_json
from toolkit.report.proofs.draft import NOTHING_TO_PROVE, draft_in, publish
from toolkit.report.proofs.lemma import LemmaProver, UnfinishedError
from toolkit.result import Result
from toolkit.solve import ladder

Fields = dict[str, Any]

_WORDS = (*SOLVERS, *trails.SOLVERS, conditioned.KIND)  # the kinds that give no reason
_DRAT_CONFLICTS = 50_000  # a longer refutation is slower to find and to check than a lemma
_WORTH_SHORTENING = 0.9  # the share of the vertices that may be left
_SPARE = 0.3  # of the time that is left: what a lemma for an open result leaves to the rest


def write_proof(
    problem: Problem, result: Result, folder: Path, run: Run, method: str
) -> int | None:
    """None if no proof was written. Else by how much, in the integer weights, its bound is weaker.

    That is 0 for a proved result. A note says why there is no proof.
    """
    if result.bound is None and not result.proved:
        run.note("no proof was written, as there is no bound")
        return None
    is_plain = not problem.weighted and problem.conditions is None and problem.name != "trail"
    if method == "sat" and result.proved and is_plain:
        from toolkit.report.proofs import drat

        value = None if result.value is None else int(result.value)
        if drat.write_proof(problem, value, folder, run, _DRAT_CONFLICTS):
            return 0
    try:
        if NOTHING_TO_PROVE not in run.notes:
            return _write_lemmas(problem, result, folder, run)
    except Refutation:
        run.note(NOTHING_TO_PROVE)
    except Rejection as rejection:
        run.note(f"no proof was written: {rejection}")
    except UnfinishedError:
        pass
    return None


def _write_lemmas(problem: Problem, result: Result, folder: Path, run: Run) -> int:
    """By the result's own certificate or, should that fail, by one lemma for the whole task."""
    marked = _marked(result.certificate)
    if any(leaf["kind"] == "class" for leaf in _leaves(marked)):
        try:
            return _write(problem, replace(result, certificate=marked), folder, run)
        except Refutation:
            raise
        except Rejection:  # a member is too large for the checker's own algorithm
            again = _without_theorems(problem, result, run)
            marked = _marked(again or result.certificate, classes_too=True)
    try:
        return _write(problem, replace(result, certificate=marked), folder, run)
    except Refutation:
        raise
    except Rejection:
        if isinstance(marked.get("lemma"), int):
            raise
    whole = {"kind": "cuts" if problem.conditions is None else conditioned.KIND, "lemma": None}
    return _write(problem, replace(result, certificate=whole), folder, run)


def _without_theorems(problem: Problem, result: Result, run: Run) -> Fields | None:
    """A class algorithm takes a graph whole, where `auto` would split it or find a separator."""
    if not (result.proved and problem.name.endswith("path") and problem.conditions is None):
        return None
    run.uses_classes, labels = False, Labels(problem.input.labels)
    again = pose(problem, run)
    again.enough, answer = UNBOUNDED, ints([labels.by_object(label) for label in result.path or ()])
    for way in (answer, answer[::-1]) if len(answer) else ():
        again.offer_if_valid(way, "given")
    known = again.to_beat
    ladder.solve(again)
    refute_if(again.value > known, "an answer")
    return as_json(again.certificate, problem.input.labels) if again.bound <= known else None


def _write(problem: Problem, result: Result, folder: Path, run: Run) -> int:
    labels, certificate = Labels(problem.input.labels), result.certificate
    certificate["others"] = others = {"kind": conditioned.KIND}
    with draft_in(folder) as draft:
        prover = _Prover(labels, result, draft, run)
        *claims, bound = check_result(problem, result, labels, labels.by_object, prover)
        require(bound.backing == "checked", f"the bound rests on {bound.basis}")
        if any(claim.backing != "checked" for claim in claims):
            run.note("the proof is of the bound alone, as the list has too many choices of edges")
        if "lemma" not in others:
            del certificate["others"]
        weaker_by = _weaken(certificate)
        if run.stopped:
            raise UnfinishedError
        manifest = {"format": FORMAT, "vertices": labels.texts, "certificate": certificate}
        (draft / MANIFEST).write_text(json.dumps(manifest) + "\n", encoding="ascii")
        publish(draft, folder)
    return weaker_by


def _leaves(fields: Fields) -> Iterator[Fields]:
    """The certificates in it that give no reason of their own, or perhaps only a theorem."""
    if _is_theorem(fields) or fields["kind"] in _WORDS:
        yield fields
    else:
        for part in fields.get("parts", []):
            yield from _leaves(part)


def _is_theorem(fields: Fields) -> bool:
    return fields["kind"] == "class" and fields["class"] not in RECOMPUTED


def _marked(fields: Fields, classes_too: bool = False) -> Fields:
    """A copy that asks for a lemma in place of each solver's word."""
    if classes_too and _is_theorem(fields):  # a lemma needs no model of the class
        return {"kind": "class", "class": fields["class"], "lemma": None}
    if fields["kind"] in _WORDS:
        return fields | {"lemma": fields.get("lemma")}
    parts = [_marked(part, classes_too) for part in fields.get("parts", [])]
    return fields | ({"parts": parts} if parts else {})


def _weaken(fields: Fields) -> int:
    """Raise each stated bound by what the lemmas within it fell short, and return that."""
    short: int = fields.pop("short", 0) + sum(map(_weaken, fields.get("parts", [])))
    if short and "bound" in fields:
        if fields["bound"] is None or fields.get("weighted") is False:
            raise UnfinishedError
        fields["bound"] += short
    return short


def _first_prover(fields: Fields) -> str:
    name: str = fields.get("solver") or [fields, *fields.get("parts", [])][-1]["kind"]
    return name


class _Prover(Lemmas):
    def __init__(self, labels: Labels, result: Result, draft: Path, run: Run) -> None:
        super().__init__(labels)
        self._result, self._draft, self._run, self._count = result, draft, run, 0
        self._answer = [labels.by_object(label) for label in result.path or ()]

    def check(self, task: Task, certificate: Certificate, claimed: Value) -> None:
        """The DP passes through a chain at no cost, but the LP is several times slower for them."""
        fields = certificate.fields
        assert isinstance(fields, dict)
        if fields["lemma"] is None and task.shape != "cover" and _first_prover(fields) != DP:
            smaller = without_chains(task, sorted(task.arcs), claimed)
            # Along a shortened street and back is no real cycle, but would count as one.
            back_and_forth = best_two_cycle(smaller, (edge[:2] for edge in smaller.edges()))
            if smaller.n < _WORTH_SHORTENING * task.n and back_and_forth <= claimed:
                fields["chains"] = True
        super().check(task, certificate, claimed)

    def show(self, tour: Tour, order: list[int], certificate: Certificate) -> None:
        fields, result, run = certificate.fields, self._result, self._run
        assert isinstance(fields, dict)
        if isinstance(fields.get("lemma"), list):  # the first run has left one
            super().show(tour, order, certificate)
            return
        fields["lemma"], self._count = self._count, self._count + 1
        number = {v: i for i, v in enumerate(order)}
        answer = ints([number[v] for v in self._answer if v in number])
        prover = LemmaProver(tour, run, self._draft / LEMMA.format(fields["lemma"]), answer)
        spare = None if result.proved or run.time_limit is None else _SPARE * run.seconds_left
        if short := prover.prove(_first_prover(fields), result.seconds, spare) - tour.bound:
            fields["short"] = short
