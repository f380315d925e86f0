"""The class methods in the ladder: use one that takes the task, or else borrow from one."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, UNBOUNDED, CoverTask, CycleTask, PathTask
from toolkit.registry import class_methods


def try_all(incumbent: Incumbent) -> bool:
    """Try each class, cheapest first. Says whether the graph lies in one."""
    task, lender = incumbent.task, None
    if task.conditions:
        return False
    for method in class_methods(task.graph.directed):
        if incumbent.done:
            break
        if not _may_help(method, incumbent):
            continue
        takes_it = method.accepts.refusal(incumbent) is None
        if lender is not None and not takes_it:
            continue
        structure = _class_of(method).recognise(task.graph, incumbent.halt)
        if structure is not None and takes_it:
            _solve(method, structure, incumbent)
            return True
        if structure is not None:
            lender = method, structure
    if lender is not None and not incumbent.done:
        _borrow(*lender, incumbent)
    return lender is not None


def solve_with(method: Method, incumbent: Incumbent) -> bool:
    """Run one class method to the end. False if the graph is not in its class."""
    # Not the incumbent's flag: a task that is settled from the start is still owed a verdict.
    structure = _class_of(method).recognise(incumbent.task.graph, incumbent.run.new_halt_flag())
    if structure is not None:
        _solve(method, structure, incumbent)
    return structure is not None


def _class_of(method: Method) -> GraphClass[Any]:
    assert method.graph_class is not None
    return method.graph_class


def _may_help(method: Method, incumbent: Incumbent) -> bool:
    task = incumbent.task
    if isinstance(task, CycleTask):
        return task.graph.unweighted and "hamiltonian-cycle" in method.accepts.problems
    return isinstance(task, PathTask) or "cover" in method.accepts.problems


def _solve(method: Method, structure: Any, incumbent: Incumbent) -> None:
    graph_class, problem = _class_of(method), incumbent.problem
    task = incumbent.task
    if (
        problem == "hamiltonian-path"
        and "cover" in method.accepts.problems
        and _is_plain(incumbent)
        and task.graph.n  # else the cover has no path at all
    ):
        cover = incumbent.part(CoverTask(task.graph))
        _call(graph_class.path_cover, structure, cover)
        if cover.answer is not None and cover.value == task.graph.n - 1:
            incumbent.offer(cover.answer, method.name)
        incumbent.prove(cover.bound, Certificate("cover", parts=(cover.certificate,)))
        return
    solvers = {CoverTask: graph_class.path_cover, CycleTask: graph_class.hamiltonian_cycle}
    _call(solvers.get(type(task), graph_class.longest_path), structure, incumbent)


def _is_plain(incumbent: Incumbent) -> bool:
    return isinstance(incumbent.task, PathTask) and incumbent.task.plain


def _call(solver: Callable[[Any, Incumbent], None] | None, structure: Any, to: Incumbent) -> None:
    assert solver is not None, "the method accepts a problem that the class does not solve"
    solver(structure, to)


def _borrow(method: Method, structure: Any, incumbent: Incumbent) -> None:
    """Solve the task without what the method cannot take, for a warm start and a bound."""
    task, graph = incumbent.task, incumbent.task.graph
    if isinstance(task, CycleTask):  # a Hamiltonian cycle is a longest one, through any vertex
        _solve(method, structure, incumbent)
    if not isinstance(task, PathTask):
        return
    keeps_weights = method.accepts.weight_refusal(graph) is None
    plain = incumbent.part(PathTask.between(graph if keeps_weights else graph.skeleton))
    _solve(method, structure, plain)
    if plain.answer is not None:
        incumbent.offer_if_valid(task.trimmed(plain.answer), method.name)
    if LOWEST_VALUE < plain.bound < UNBOUNDED:
        bound = plain.bound if keeps_weights else _heaviest(graph, edges=plain.bound)
        facts = {"bound": plain.bound, "weighted": keeps_weights}
        reason = Certificate("relaxed", facts=facts, parts=(plain.certificate,))
        incumbent.prove(bound + _best_prizes(task), reason)


def _heaviest(graph: Graph, edges: int) -> int:
    """The most that a path of at most so many edges can weigh."""
    on_edges = np.sort(graph.edges()[2].clip(min=0))[::-1][:edges]
    return int(on_edges.sum() + np.sort(graph.vertex_weights.clip(min=0))[::-1][: edges + 1].sum())


def _best_prizes(task: PathTask) -> int:
    if task.source is None and task.graph.n > 1:
        return sum(np.sort(task.end_prize)[-2:].tolist())
    return int(task.start_prize.max(initial=IMPOSSIBLE)) + int(
        task.end_prize.max(initial=IMPOSSIBLE)
    )
