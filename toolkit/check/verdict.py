"""`verify`: check a result against its graph, and say what each of its claims rests on."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from toolkit.check.claims import Claim, check_result
from toolkit.check.classes import check_class
from toolkit.check.identity import check_same_graph
from toolkit.check.labels import Labels
from toolkit.check.rejection import Rejection, require
from toolkit.check.saved import Classification, load, question_of, reread
from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.pose.problem import Problem
from toolkit.result import Result

Folder = str | os.PathLike[str]
Solve = Callable[[Problem], Result]


@dataclass(frozen=True)
class Verdict:
    """True if the result is accepted. Otherwise `reason` says why it is not."""

    outcome: Literal["accepted", "rejected", "inconclusive"]
    claims: tuple[Claim, ...] = ()
    reason: str | None = None
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.outcome == "accepted"


def judge(
    graph: Any,
    result: Any,
    reading: Mapping[str, Any],
    strict: bool,
    proof: Folder | None,
    solve_again: Solve,
) -> Verdict:
    """`reading` overrides the read options in the result. `solve_again` is not trusted."""
    if proof is not None and not os.path.isdir(proof):  # noqa: PTH112
        raise InputError("there is no such folder", os.fspath(proof))
    saved = result if isinstance(result, Result) else load(result)
    stored = saved.graph if isinstance(saved, Result) else saved.get("graph", {})
    given, notes = reread(graph, stored, **reading), []
    if isinstance(saved, Result) and proof is None and saved.proof is not None:
        if os.path.isdir(saved.proof):  # noqa: PTH112
            proof = saved.proof
        else:
            notes.append(f"the proof is not in {saved.proof}, so it was not checked; see --proof")
    try:
        if isinstance(saved, Result):
            claims = _result_claims(given, saved, saved is result, proof, solve_again)
        else:
            claims = _class_claims(given, saved)
    except Rejection as rejection:
        return Verdict("rejected", reason=str(rejection), notes=tuple(notes))
    if strict and any(claim.backing != "checked" for claim in claims):
        reason = "a claim rests on a theorem or on a solver's word"
        return Verdict("inconclusive", tuple(claims), reason, tuple(notes))
    return Verdict("accepted", tuple(claims), notes=tuple(notes))


def _result_claims(
    given: InputGraph, result: Result, holds_objects: bool, proof: Folder | None, solve_again: Solve
) -> list[Claim]:
    labels = Labels(given.labels)
    find = labels.by_object if holds_objects else labels.by_text
    problem = question_of(result, given, find)
    check_same_graph(problem, result.graph)
    claims = check_result(problem, result, labels, find, None if proof is None else Path(proof))
    if result.proved and any(claim.backing == "theorem" for claim in claims):
        _rerun(problem, result, solve_again)
    return claims


def _rerun(problem: Problem, result: Result, solve_again: Solve) -> None:
    """A theorem backs the value that its algorithm gives, which a changed result does not have.

    The solvers are not trusted here: only a better answer counts, and every answer is checked.
    """

    if result.value is not None:
        problem = replace(problem, at_least=None)
    again = solve_again(problem)
    if again.interrupted:
        raise KeyboardInterrupt
    if again.value is not None:
        sign = -1 if problem.name == "cover" else problem.sign
        is_better = result.value is None or sign * (again.value - result.value) > result.tolerance
        require(not is_better, f"there is an answer with the value {again.value}")


def _class_claims(given: InputGraph, saved: Classification) -> list[Claim]:
    require(not given.directed, "the classes hold undirected graphs only")
    problem, labels = Problem.build(given), Labels(given.labels)
    check_same_graph(problem, saved.get("graph", {}))
    texts = [labels.text(v) for v in range(given.n)]
    adjacency = {
        text: {texts[v] for v in problem.graph.neighbours(u).tolist()}
        for u, text in enumerate(texts)
    }
    claims = []
    for name, entry in saved["classes"].items():
        try:
            require(isinstance(entry, dict), "its entry is not an object")
            check_class(name, entry.get("member"), entry.get("certificate"), adjacency)
        except Rejection as rejection:
            raise Rejection(f"{name:.60}: {rejection}") from None
        verb, basis = ("is", "by its structure") if entry["member"] else ("is not", "by a witness")
        claims.append(Claim(f"The graph {verb} in the class {name}", "checked", basis))
    return claims
