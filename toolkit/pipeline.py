"""From a problem to a result: run the method, check its answer, put the labels back."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from polytime.certificate import Certificate
from polytime.clock import load
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import UNBOUNDED, CoverTask
from polytime.trail_task import TrailTask
from toolkit.check.answers import checked_value
from toolkit.check.identity import describe_graph
from toolkit.graph.weights import exact_ratio
from toolkit.pose.problem import Problem
from toolkit.pose.task import as_bound, as_number, in_problem_terms, pose
from toolkit.registry import METHODS
from toolkit.report.certificates import as_json
from toolkit.report.text import CAUSE
from toolkit.result import Alternative, Progress, Result, Status
from toolkit.solve import pairing
from toolkit.solve.dispatch import check_applies, run_method
from toolkit.solve.settings import Settings
from toolkit.solve.steps import first_bound, instant_method
from toolkit.solve.supervisor import supervise

if TYPE_CHECKING:
    from polytime.ranking import Ranking
    from toolkit.check.verdict import Verdict

_RERUN_SECONDS = 10
_SEARCH_SHARE = 0.6  # of a time limit, if a proof has to fit into it too


def solve(
    problem: Problem, settings: Settings, own_search: Callable[[Incumbent], None] | None = None
) -> Result:
    """`own_search` takes the method's place, and may know of more constraints than the problem."""
    limit = settings.time_limit
    if limit is not None and settings.proof is not None:
        limit *= _SEARCH_SHARE
    run = Run(limit, settings.worker_count, int(settings.seed))
    incumbent = pose(problem, run, trivial=own_search is None)
    check_applies(problem, settings, incumbent)
    if settings.proof is not None:
        from toolkit.report.proofs.draft import check_folder

        check_folder(settings.proof)
    history = _History(incumbent)
    ranking = None
    if problem.top is not None:
        from toolkit.solve import ranking as rankings

        assert problem.restated is not None
        ranking = rankings.beside(incumbent, problem.top, len(problem.restated.names))
    if own_search is not None:  # counting ignores single vertices, so it needs the trivial answer
        _settle_on_a_bound(unconstrained := pose(problem, run))
        incumbent.prove(unconstrained.bound, unconstrained.certificate)
    extras: dict[str, Any] = {}
    if settings.cross_check:
        extras["cross_check"] = dict.fromkeys(pairing.cross_checkers(), pairing.INCONCLUSIVE)

    def work() -> None:
        if own_search is not None:
            own_search(searched := ranking or incumbent)
            incumbent.prove(max(searched.bound, incumbent.value), searched.certificate)
            return
        run_method(problem, settings, incumbent)
        if ranking is not None:
            rankings.rank(METHODS[settings.method], ranking)
        if settings.cross_check:
            pairing.cross_check(incumbent, extras["cross_check"])
            if ranking is not None:
                rankings.cross_check(ranking, extras["cross_check"])

    def on_tick() -> None:
        if settings.progress is not None and settings.progress(_progress(problem, incumbent)):
            run.stop()

    if not (extras or ranking or own_search) and _is_instant(settings, incumbent):
        interrupted = False
        work()
    else:
        interrupted = supervise(run, work, on_tick)
    with incumbent.lock:
        _settle_on_a_bound(incumbent)
        seconds = run.seconds
        result = _result(problem, incumbent)
        if ranking is not None:
            result = _with_alternatives(problem, ranking, result)
    if settings.proof is not None and not interrupted:
        result = replace(result, seconds=seconds)
        result, interrupted = _with_proof(problem, settings, incumbent, result)
        seconds = run.seconds
    notes = [*problem.remarks, *run.notes, *result.notes]
    if settings.progress is not None:
        settings.progress(Progress(seconds, "done", result.value, result.bound))
    if "guarantee" in run.details and problem.conditions is None:
        extras["guarantee"] = as_json(run.details["guarantee"], problem.input.labels)
    steps = [(when, *_numbers(problem, value, bound)) for when, value, bound in history.steps]
    return replace(
        result, seconds=seconds, interrupted=interrupted, notes=notes, history=steps, **extras
    )


def verify_saved(
    graph: Any,
    result: Any,
    reading: Mapping[str, Any],
    strict: bool,
    proof: str | os.PathLike[str] | None,
) -> Verdict:
    """The checker's verdict. It imports no solver, so it is lent one to look for better answers."""
    from toolkit.check.verdict import judge

    brief = Settings(time_limit=_RERUN_SECONDS, workers=1)
    return judge(graph, result, reading, strict, proof, lambda problem: solve(problem, brief))


def _settle_on_a_bound(incumbent: Incumbent) -> None:
    """Fall back on counting. A run that has caught itself in a false claim proves nothing."""
    discredited = incumbent.run.discredited
    if discredited:
        incumbent.withdraw_claims()
    if incumbent.bound == UNBOUNDED and incumbent.problem == "trail":
        paying = TrailTask.of(incumbent).weights.clip(min=0)
        incumbent.prove(int(paying.sum()), Certificate("all-edges"))
    elif incumbent.bound == UNBOUNDED:
        first_bound(incumbent)
    if discredited and incumbent.bound <= incumbent.to_beat:
        incumbent.withdraw_claims()


def _is_instant(settings: Settings, incumbent: Incumbent) -> bool:
    """Whether starting a thread would take longer than the work, which matters in a batch."""
    plain = settings.method == "auto" and settings.proof is None and settings.progress is None
    return plain and instant_method(incumbent.task) is not None


class _History:
    """Value and bound over time, thinned so that it grows with the logarithm of the time."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.steps: list[tuple[float, int, int]] = []
        incumbent.listeners.append(self._record)

    def _record(self, incumbent: Incumbent) -> None:
        now = round(incumbent.run.seconds, 4)
        if len(self.steps) > 1 and now < 1.1 * self.steps[-2][0] + 0.002:
            self.steps.pop()
        self.steps.append((now, incumbent.value, incumbent.bound))


def _numbers(problem: Problem, value: int, bound: int) -> tuple[float | None, float | None]:
    exact_value, exact_bound = in_problem_terms(problem, value), in_problem_terms(problem, bound)
    return as_number(exact_value), as_bound(problem, exact_bound, outward=value != bound)


def _progress(problem: Problem, incumbent: Incumbent) -> Progress:
    run = incumbent.run
    return Progress(run.seconds, run.phase, *_numbers(problem, incumbent.value, incumbent.bound))


def _with_proof(
    problem: Problem, settings: Settings, incumbent: Incumbent, result: Result
) -> tuple[Result, bool]:
    """The result as its proof leaves it, and whether Ctrl-C stopped the writing."""
    from toolkit.report.proofs.draft import NOTHING_TO_PROVE

    assert settings.proof is not None
    search, folder = incumbent.run, Path(os.path.abspath(settings.proof))  # noqa: PTH100
    write_proof = load("toolkit.report.proofs.writer").write_proof
    left = None if settings.time_limit is None else max(0, settings.time_limit - search.seconds)
    run, bound, outcomes = Run(left, search.workers, search.seed), incumbent.bound, []

    def on_tick() -> None:
        progress = Progress(search.seconds, "writing the proof", result.value, result.bound)
        if settings.progress is not None and settings.progress(progress):
            run.stop()

    def work() -> None:
        outcomes.append(write_proof(problem, result, folder, run, settings.method))

    interrupted = supervise(run, work, on_tick)
    weaker_by = outcomes[0] if outcomes else None
    search.notes += run.notes
    if NOTHING_TO_PROVE in run.notes:
        search.discredited = True
        with incumbent.lock:
            _settle_on_a_bound(incumbent)
            return replace(
                _result(problem, incumbent), alternatives=result.alternatives
            ), interrupted
    if weaker_by is None:
        if run.stopped:
            search.note("no proof was written, as the run stopped first")
        return result, interrupted
    if weaker_by:
        search.note(f"the search reached a bound of {result.bound}, which was not proved in time")
        weaker = as_bound(problem, in_problem_terms(problem, bound + weaker_by), outward=True)
        result = replace(result, bound=weaker)
    return replace(result, proof=str(folder)), interrupted


def _result(problem: Problem, incumbent: Incumbent) -> Result:
    labels, notes = problem.input.labels, []
    answer = incumbent.answer if incumbent.value > incumbent.floor else None
    paths, edges = _paths(problem, incumbent, answer)
    value = None if paths is None else checked_value(problem, paths, edges)
    searched_value = in_problem_terms(problem, incumbent.value)
    if value is not None:
        assert searched_value is not None
        assert abs(Fraction(value - searched_value)) <= problem.tolerance
        if _falls_short(problem, value):
            paths, edges, value = None, None, None

    bound = in_problem_terms(problem, incumbent.bound)
    if value is None:
        status = Status.INFEASIBLE if incumbent.bound <= incumbent.floor else Status.UNKNOWN
        if status == Status.UNKNOWN and searched_value is not None:
            notes.append(f"the best found falls short, with a value of {as_number(searched_value)}")
        if status == Status.INFEASIBLE and (cause := _cause(problem)):
            notes.append(CAUSE + cause)
    elif incumbent.bound == incumbent.value:
        status, bound = Status.OPTIMAL, value
    else:
        status = Status.FEASIBLE
        if problem.tolerance and bound is not None:
            bound = max(bound, value) if problem.sign > 0 else min(bound, value)

    named = None if paths is None else [[labels[v] for v in path.tolist()] for path in paths]
    return Result(
        problem=problem.name,
        status=status,
        value=as_number(value),
        bound=as_bound(problem, bound, outward=status != Status.OPTIMAL),
        tolerance=as_number(problem.tolerance) or 0,
        path=None if named is None or problem.name == "cover" else named[0],
        paths=named if problem.name == "cover" else None,
        edges=edges,
        method=None if named is None else incumbent.method,
        certificate=_certificate(problem, incumbent),
        source=None if problem.source is None else labels[problem.source],
        target=None if problem.target is None else labels[problem.target],
        weight=None if problem.weight is None else str(problem.weight),
        vertex_weights=_stored_vertex_weights(problem),
        at_least=None
        if problem.at_least is None
        else str(Fraction(*exact_ratio(problem.at_least))),
        graph=describe_graph(problem),
        notes=notes,
        **({} if problem.conditions is None else problem.conditions.as_keywords(problem.input)),
    )


def _with_alternatives(problem: Problem, ranking: Ranking, result: Result) -> Result:
    """It stays optimal only if no answer is missing. Rounded weights may have upset the order."""
    valued: list[tuple[Fraction | int, int, Alternative]] = []
    for one in ranking.listed:
        paths, edges = _paths(problem, ranking, one.answer)
        assert paths is not None
        value = checked_value(problem, paths, edges)
        named = [problem.input.labels[v] for v in paths[0].tolist()]
        fields = {"value": as_number(value), "path": named} | ({"edges": edges} if edges else {})
        if result.path is not None and not _falls_short(problem, value):
            valued.append((-problem.sign * value, len(valued), Alternative(fields)))
    result = replace(result, alternatives=[one for *_, one in sorted(valued)])
    if result.status != Status.OPTIMAL:
        return result
    if not ranking.settled or len(valued) < len(ranking.listed) == ranking.count:
        note = "the best answer is proved, but better alternatives may be missing"
        # Only the bound of an optimal result may print as a float that falls short of its value.
        bound = as_bound(problem, -problem.sign * min(valued)[0], outward=True)
        return replace(result, status=Status.FEASIBLE, bound=bound, notes=[*result.notes, note])
    ranked_by = ranking.certificate.innermost().kind
    return replace(result, certificate=result.certificate | {"ranked_by": ranked_by})


def _falls_short(problem: Problem, value: Fraction | int) -> bool:
    return problem.at_least is not None and value < Fraction(*exact_ratio(problem.at_least))


def _paths(
    problem: Problem, incumbent: Incumbent, answer: IntArray | None
) -> tuple[list[IntArray] | None, list[int] | None]:
    """The answer's vertices and, where they leave a choice among parallel ones, its edges."""
    if answer is None:
        return None, None
    if problem.name == "trail":
        edges = answer[1:].tolist() if problem.input.has_parallel_edges else None
        return [TrailTask.of(incumbent).vertices(answer)], edges
    if isinstance(incumbent.task, CoverTask):
        return incumbent.task.paths(answer), None
    if problem.restated is not None and problem.conditions is not None:
        path, rows = problem.restated.path(answer)
        keys = problem.input.edge_keys()
        is_choice = problem.conditions.budget and np.isin(keys, keys[rows]).sum() > len(rows)
        return [path], rows.tolist() if is_choice else None
    backwards = problem.target is not None and answer[-1] != problem.target
    return [answer[::-1] if backwards else answer], None


def _cause(problem: Problem) -> str | None:
    """Why no answer exists, if the reason is simple."""
    if problem.name == "trail":
        from toolkit.pose.trails import obstacle as trail_obstacle

        return trail_obstacle(problem)
    if problem.conditions is not None:
        from toolkit.report.causes import cause

        return cause(problem, problem.conditions)
    if problem.name.startswith("hamiltonian"):
        from toolkit.report.obstacles import obstacle

        return obstacle(problem)
    return None


def _certificate(problem: Problem, incumbent: Incumbent) -> dict[str, Any]:
    certificate, restated = incumbent.certificate, problem.restated
    if restated is None or incumbent.bound == UNBOUNDED:
        return as_json(certificate, problem.input.labels)
    if restated.is_literal:
        return as_json(certificate.renamed(restated.names), problem.input.labels)
    return {"kind": "conditions", "solver": certificate.innermost().kind}


def _stored_vertex_weights(problem: Problem) -> str | list[tuple[Hashable, str]] | None:
    """An attribute's name or else the weights themselves, so that `verify` needs no third file."""
    asked, given = problem.vertex_weight, problem.input
    if asked is None or (isinstance(asked, str) and asked in given.vertex_attributes):
        return asked
    return [(label, str(problem.exact_vertex_weight(v))) for v, label in enumerate(given.labels)]
