"""Solve a task with CP-SAT on the circuit model."""

import math
from collections.abc import Callable
from dataclasses import replace

# The compiled module alone: `cp_model` would import pandas, which takes five times as long.
from ortools.sat.python import cp_model_helper as cp

from formulations.cpsat.circuit import CircuitModel
from formulations.cpsat.trail import TrailModel
from formulations.isolation import run_isolated
from polytime.certificate import Certificate
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.ranking import Ranking
from polytime.task import IMPOSSIBLE, PathTask, Task
from polytime.trail_task import TrailTask

Model = CircuitModel | TrailModel

_CERTIFICATE = Certificate("cpsat")
# Beyond this many arcs, loading and presolve can ignore an order to stop for over a second.
_ARCS_IN_PROCESS = 20_000
# Presolve is reported to give false optima with larger coefficients (or-tools issue 5293).
_SAFE_COEFFICIENT = 1 << 31
_A_ROUND = 0.02  # the work of starting again, which CP-SAT does not count


def solve(incumbent: Incumbent, workers: int | None = None, work: float | None = None) -> None:
    """Start from the incumbent's answer, as a hint, and from its bound, as a constraint.

    `work` limits CP-SAT's deterministic time, whose unit is about a second.
    """
    workers = workers or incumbent.run.workers
    if len(incumbent.task.graph.heads) > _ARCS_IN_PROCESS:
        run_isolated(f"{__name__}:solve_here", incumbent, workers=workers, work=work)
    else:
        solve_here(incumbent, workers, work)


def solve_here(incumbent: Incumbent, workers: int, work: float | None = None) -> None:
    if incumbent.done:
        return
    if incumbent.problem == "trail":
        solve_model(TrailModel(TrailTask.of(incumbent)), incumbent, workers, work)
    else:
        solve_model(CircuitModel(incumbent.task), incumbent, workers, work)


def model_of(task: Task | TrailTask) -> Model:
    """One with every answer. It is directed, as an undirected tour has no path of one vertex."""
    if isinstance(task, TrailTask):
        return TrailModel(task)
    if isinstance(task, PathTask):
        task = replace(task, graph=replace(task.graph, directed=True))
    return CircuitModel(task)


def rank(ranking: Ranking, new_model: Callable[[], Model] | None = None) -> None:
    """Solve again and again, without the answers that have been met."""
    met = -1
    while not ranking.done and len(ranking.met) > met:
        model, met = new_model() if new_model else CircuitModel(ranking.task), len(ranking.met)
        assert isinstance(model, CircuitModel)
        for answer in ranking.met.values():
            model.exclude(answer)
            if not ranking.task.graph.directed:
                model.exclude(answer[::-1])
        solve_model(model, ranking, ranking.run.workers)


def solve_model(
    model: Model, incumbent: Incumbent, workers: int, work: float | None = None
) -> None:
    """Solve a model that admits the best answer, if that beats the incumbent."""
    while work is None or work > 0:
        spent = _solve_once(model, incumbent, workers, work)
        if incumbent.done or not (isinstance(model, TrailModel) and model.cut_off_strays()):
            return
        work = None if work is None else work - spent - _A_ROUND
        model.proto.clear_solution_hint()
        model.proto.objective.domain.clear()


def _solve_once(model: Model, incumbent: Incumbent, workers: int, work: float | None) -> float:
    """Returns the work that it took."""
    with incumbent.lock:
        answer, value, bound = incumbent.answer, incumbent.value, incumbent.bound
        to_beat = incumbent.to_beat
    if bound <= to_beat:
        return 0
    hinted = answer is not None and value > incumbent.floor
    if answer is not None and hinted:
        model.hint(answer)
    model.restrict_value(to_beat if hinted else to_beat + 1, bound)

    # Bounds arrive as doubles, after presolve has scaled and shifted the objective.
    rounding = 0.5 + model.total_gain * 2.0**-48

    def take_bound(objective: float) -> None:
        if math.isfinite(objective):
            incumbent.prove(max(math.floor(-objective + rounding), to_beat), _CERTIFICATE)

    solver, reporter = cp.SolveWrapper(), _Reporter(model, incumbent)
    solver.set_parameters(_parameters(model, workers, incumbent.run.seed, work))
    solver.add_solution_callback(reporter)
    # The bound in the response is not used: after a time-out in presolve it is a false 0.
    solver.add_best_bound_callback(take_bound)
    with incumbent.run.interrupting(incumbent.halt, solver.stop_search):
        response = solver.solve(model.proto)  # type: ignore[no-untyped-call]
    solver.clear_solution_callback(reporter)

    if response.status == cp.CpSolverStatus.OPTIMAL:
        solution, objective = ints(list(response.solution)), model.proto.objective
        reporter.take(solution)
        best = -int(solution[ints(list(objective.vars))] @ ints(list(objective.coeffs)))
        incumbent.prove(max(best, to_beat), _CERTIFICATE)
    elif response.status == cp.CpSolverStatus.INFEASIBLE:
        # A hint that the model admits refutes this, unless the hint was a one-vertex path.
        refuted = hinted and len(model.proto.solution_hint.vars) > 0
        incumbent.prove(IMPOSSIBLE if refuted else to_beat, _CERTIFICATE)
    elif response.status == cp.CpSolverStatus.MODEL_INVALID:
        incumbent.run.note("CP-SAT refused the model, as its weights add up to too much")
    return float(response.deterministic_time)


def _parameters(model: Model, workers: int, seed: int, work: float | None) -> cp.SatParameters:
    parameters = cp.SatParameters()
    parameters.num_workers = workers
    parameters.random_seed = seed % (1 << 31)
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0.0  # gaps are compared as doubles
    parameters.cp_model_presolve = model.largest_gain < _SAFE_COEFFICIENT
    # The proofs come from the full linear relaxation, which small portfolios leave out.
    if workers == 1:
        parameters.linearization_level = 2
    elif workers < 8:
        parameters.subsolvers.append("max_lp")
    if work is not None:
        parameters.max_deterministic_time = work
    return parameters


class _Reporter(cp.SolutionCallback):
    def __init__(self, model: Model, incumbent: Incumbent) -> None:
        super().__init__()
        self._model, self._incumbent = model, incumbent

    def OnSolutionCallback(self) -> None:  # noqa: N802
        self.take(ints(list(self.Response().solution)))  # type: ignore[no-untyped-call]

    def take(self, solution: IntArray) -> None:
        answer: IntArray | None = self._model.answer(solution)  # an open model may reject it
        if answer is not None:
            self._incumbent.offer(answer, "cpsat")
