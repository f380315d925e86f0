"""Check all that a result says about a problem, and tell how each claim is backed."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from toolkit.check.alternatives import check_alternatives
from toolkit.check.answers import checked_value
from toolkit.check.bounds import NOTHING, SOLVERS, Task, Trust, Value, check_bound, conditioned
from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.trails import check_trail_bound
from toolkit.check.labels import Labels
from toolkit.check.proof.folder import Folder
from toolkit.check.proof.lemmas import Lemmas
from toolkit.check.rejection import require
from toolkit.result import Result, Status

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

Exact = Fraction | int

_NO_ANSWER = "No answer exists"
_FAR = 1 << 62  # beyond the value of any answer


@dataclass(frozen=True)
class Claim:
    """One statement of a result. `basis` says what was checked, or names what is trusted."""

    statement: str
    backing: Literal["checked", "theorem", "solver"]
    basis: str


def check_result(
    problem: Problem,
    result: Result,
    labels: Labels,
    find: Callable[[object], int],
    proof: Path | Lemmas | None,
) -> list[Claim]:
    """The claims of the result, whose answer `find` turns into vertices. Raises Rejection.

    The writer of a proof gives its own `Lemmas` in place of a folder.
    """
    require(
        _prints_as(problem.tolerance, result.tolerance), "the tolerance is not that of the weights"
    )
    paths = _answer(problem, result, find)
    task, claims, value = Task.of(problem), [], None
    if paths is not None:
        value = _value(problem, result, paths)
        shape = problem.name.removeprefix("hamiltonian-")
        statement = f"The {shape} is valid, and its value is {result.value}"
        claims.append(Claim(statement, "checked", "against the graph"))
    folder = Folder(proof) if isinstance(proof, Path) else None
    lemmas = proof if isinstance(proof, Lemmas) else Lemmas(labels)
    certificate, has_lemmas = result.certificate, folder is not None and not folder.is_drat
    if folder is not None and has_lemmas:
        certificate, lemmas = folder.manifest.get("certificate", {}), Lemmas(labels, folder)
    if problem.top is not None or result.alternatives is not None:
        others = certificate.get("others") if isinstance(certificate, Mapping) else None
        by_lemma = None if others is None else partial(lemmas.check_others, problem, task, others)
        said = check_alternatives(problem, result, task, find, partial(_value, problem), by_lemma)
        claims += [Claim(*claim) for claim in said]
    limit = _limit(problem, result, value)
    if limit is None:
        return claims
    if result.user_constraints:
        require(proof is None, "a proof says nothing of the user's constraints")
        statement = (
            f"{_statement(problem, result)}, under constraints that the result does not hold"
        )
        return [*claims, Claim(statement, "solver", "cpsat")]
    trusted = _trusted(problem, task, certificate, limit, labels, lemmas)
    is_plain_path = problem.name.endswith("path") and not _is_conditioned(certificate)
    if trusted and paths is not None and is_plain_path:
        longer = _one_edge_longer(task, paths[0])
        require(longer <= limit, "the path can be extended past the bound")
    bound = _backed(_statement(problem, result), certificate, trusted)
    if has_lemmas and not trusted:
        bound = Claim(bound.statement, "checked", "by its proof")
    if folder is None or has_lemmas or not result.proved:
        return [*claims, bound]

    from toolkit.check.proof.drat_folder import check_proof

    require(problem.name != "trail", "a DRAT proof says nothing of trails")
    require(problem.conditions is None, "a DRAT proof says nothing of side conditions")
    check_proof(problem, None if value is None else int(value), folder.path)
    if value is not None or limit == _short_of_an_answer(problem):
        return [*claims, Claim(bound.statement, "checked", "by its DRAT proof")]
    return [*claims, Claim(_NO_ANSWER, "checked", "by its DRAT proof"), bound]


def _trusted(
    problem: Problem, task: Task, certificate: Any, limit: Value, labels: Labels, lemmas: Lemmas
) -> set[Trust]:
    """What must be trusted for no answer to exceed the limit."""
    has_lemma = isinstance(certificate, Mapping) and "lemma" in certificate
    if problem.name == "trail":
        if not has_lemma:
            return check_trail_bound(problem, task, certificate, limit, labels)
        check = lemmas.check_trails
    elif _is_conditioned(certificate):
        if not has_lemma:
            return conditioned.check_conditioned(problem, task, certificate, limit)
        check = lemmas.check_conditioned
    else:
        require(task.is_regular, "the certificate does not speak of these side conditions")
        return check_bound(task, certificate, limit, labels, lemmas.check)
    return Certificate(certificate, labels, partial(check, problem)).shows(task, limit)


def _is_conditioned(certificate: object) -> bool:
    return isinstance(certificate, Mapping) and certificate.get("kind") == conditioned.KIND


def _answer(
    problem: Problem, result: Result, find: Callable[[object], int]
) -> list[list[int]] | None:
    if problem.name == "cover":
        require(result.path is None, "a cover has `paths`, not a `path`")
        paths = result.paths
    else:
        require(result.paths is None, "only a cover has `paths`")
        paths = None if result.path is None else [result.path]
    answered = result.status in (Status.OPTIMAL, Status.FEASIBLE)
    for what, given in ("an answer", paths), ("a value", result.value):
        verb = "needs" if answered else "cannot have"
        require(answered == (given is not None), f"the status {result.status} {verb} {what}")
    return None if paths is None else [[find(label) for label in path] for path in paths]


def _value(problem: Problem, result: Result, paths: list[list[int]]) -> Exact:
    value = checked_value(problem, [np.array(path, dtype=np.int64) for path in paths], result.edges)
    shown = value if value.denominator == 1 or _is_huge(value) else float(value)
    require(_prints_as(value, result.value), f"the value is {shown}, not {result.value}")
    require(problem.at_least is None or value >= problem.at_least, "the value is below at_least")
    return value


def _limit(problem: Problem, result: Result, value: Exact | None) -> Value | None:
    """The bound that is claimed, in the integer weights; None if none is."""
    if result.bound is None:
        require(result.status != Status.OPTIMAL, "the status optimal needs a bound")
        return NOTHING if result.status == Status.INFEASIBLE else None
    require(isinstance(result.bound, int) or math.isfinite(result.bound), "the bound is not finite")
    bound: Exact = Fraction(str(result.bound))
    if result.status == Status.OPTIMAL and value is not None:
        require(
            _prints_as(value, result.bound), "the status is optimal, but value and bound differ"
        )
        bound = value
    is_cover = problem.name == "cover"
    if value is not None:
        is_least = is_cover or problem.sign < 0
        require(value >= bound if is_least else value <= bound, "the answer beats the bound")
    if is_cover:
        require(result.status != Status.INFEASIBLE, "every graph has a cover")
        return problem.graph.n - math.ceil(max(0, min(bound, _FAR)))
    bound *= problem.sign
    # Rounding moves the value of an answer by at most half of the tolerance.
    limit: Value = math.floor((bound + problem.tolerance / 2) / problem.unit)
    if result.status == Status.INFEASIBLE:
        short = _short_of_an_answer(problem)
        require(bound // problem.unit <= short, "infeasible, yet the bound allows an answer")
        limit = min(limit, short)
    return max(-_FAR, min(limit, _FAR))


def _short_of_an_answer(problem: Problem) -> Value:
    """The most that a path or cycle can be worth in the integer weights, and yet be no answer."""
    if problem.name.startswith("hamiltonian") and not problem.must_span:
        return problem.graph.n - (1 if problem.name.endswith("cycle") else 2)
    if problem.at_least is None:
        return NOTHING
    return math.ceil((Fraction(problem.at_least) - problem.tolerance / 2) / problem.unit) - 1


def _one_edge_longer(task: Task, path: list[int]) -> Value:
    """The best that one more edge makes of the path, which exposes one that was cut short."""
    weight = sum(task.weights[v] for v in path) + sum(task.arcs[u][v] for u, v in pairwise(path))
    visited, best = set(path), NOTHING
    for way, first, last in (task, path[0], path[-1]), (task.reverse, path[-1], path[0]):
        for v, step in way.arcs[last].items():
            if v not in visited:
                ends = way.start.get(first, NOTHING) + way.end.get(v, NOTHING)
                best = max(best, weight + step + task.weights[v] + ends)
    return best


def _prints_as(exact: Exact, stated: float | None) -> bool:
    """Whether a result would state the number so: as an integer if it can, else as a float."""
    if _is_huge(exact):
        return stated == math.ceil(exact)
    return stated == (float(exact) if isinstance(stated, float) else exact)


def _is_huge(exact: Exact) -> bool:
    return not -1e300 <= exact <= 1e300


def _statement(problem: Problem, result: Result) -> str:
    shape = problem.name.removeprefix("hamiltonian-")
    if result.bound is None:
        return _NO_ANSWER
    if shape == "cover":
        return f"No cover has fewer than {result.bound} paths"
    if problem.must_span:
        shape = f"Hamiltonian {shape}"
    elif problem.conditions is not None:
        shape += " that keeps the conditions"
    statement = f"No {shape} has a value {'above' if problem.sign > 0 else 'below'} {result.bound}"
    if result.tolerance:
        statement += f", to within {result.tolerance:.3g}"
    return statement + (", so no answer exists" if result.status == Status.INFEASIBLE else "")


def _backed(statement: str, certificate: Mapping[str, Any], trusted: set[Trust]) -> Claim:
    """A claim is as weak as the weakest thing that it rests on."""
    if not trusted:
        kind = certificate["kind"]
        is_bare = kind in (*SOLVERS, conditioned.KIND) and "lemma" not in certificate
        how = "unaided" if is_bare else f"by the {kind} certificate"
        return Claim(statement, "checked", how)
    ranked = sorted(trusted)  # which puts solvers before theorems
    return Claim(statement, ranked[0].backing, "; ".join(trust.name for trust in ranked))
