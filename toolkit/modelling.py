"""`toolkit.model`: the CP-SAT model of a question, open to the user's own constraints."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from formulations.cpsat.open_model import CpModel, IntVar, LinearExpr, OpenModel
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent
from polytime.ranking import Ranking
from polytime.run import Run
from toolkit import pipeline
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.pose.restating import NO_ROW
from toolkit.pose.task import pose
from toolkit.read.objects import as_input_graph
from toolkit.report.notebook import painter_for
from toolkit.result import CONDITIONS, Progress, Result
from toolkit.solve.settings import Settings
from toolkit.support.messages import shown

_QUESTION = ("source", "target", "weight", "vertex_weight", "at_least", *CONDITIONS)
_NOTE = "the bound and the status hold under the user's constraints only"
_NONE = -1


def model(
    graph: Any, problem: str = "path", *, directed: bool | None = None, **question: Any
) -> Model:
    """The question as a CP-SAT model. The keywords are those that define one for `longest_path`.

    >>> m = model([("a", "b"), ("b", "c"), ("c", "d"), ("b", "e")], source="a")
    >>> _ = m.cp.add(m.visits("d") + m.uses("a", "b") <= 1)
    >>> m.solve().value
    2
    """
    for key in question.keys() - _QUESTION:
        raise InputError(f"{key} is no part of a question; `solve` takes time_limit and the like")
    if problem == "cover":
        raise InputError("there is no model of the problem cover")
    return Model(Problem.build(as_input_graph(graph, directed), problem, **question))


class Model:
    """Add constraints to `cp` on the literals of `visits` and `uses`, and then `solve`."""

    def __init__(self, problem: Problem) -> None:
        self._problem, task = problem, pose(problem, Run()).task
        self._open = OpenModel(task)
        self._literals: dict[tuple[int, ...], IntVar] = {}
        self._answer: IntArray | None = None
        self._numbers = {label: v for v, label in enumerate(problem.input.labels)}
        self._edge_keys = problem.input.edge_keys()
        arcs = self._open.tails, self._open.heads
        self._tails, self._heads = _in_the_input(problem, *arcs)
        self._keys = _edge_keys(problem, self._tails, self._heads)
        if (restated := problem.restated) is not None:  # where an edge may have a vertex within it
            rows = np.append(restated.rows, NO_ROW)[task.graph.find_arcs(*arcs)]
            self._keys = np.append(self._edge_keys, _NONE)[rows]

    @property
    def cp(self) -> CpModel:
        return self._open.cp

    def visits(self, vertex: Hashable) -> IntVar:
        """A literal that is true if the vertex is on the answer."""
        v = self._find(vertex)
        if (v,) not in self._literals:
            arcs = self._heads == v
            if self._problem.name == "trail":  # whose edges are not turned the way that it goes
                arcs |= self._tails == v
            self._define((v,), f"visits({vertex})", arcs)
        return self._literals[v,]

    def uses(self, tail: Hashable, head: Hashable) -> IntVar:
        """A literal that is true if an edge between them is on the answer; in a digraph, an arc."""
        given, ends = self._problem.input, (self._find(tail), self._find(head))
        u, v = ends if given.directed else sorted(ends)
        if (u, v) not in self._literals:
            if (key := u * given.n + v) not in self._edge_keys:
                cause = f"there is no edge from {shown(tail)} to {shown(head)}"
                raise InputError(cause, given.name)
            self._define((u, v), f"uses({tail}, {head})", self._keys == key)
        return self._literals[u, v]

    def solve(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        seed: int = 0,
        progress: Callable[[Progress], object] | None = None,
    ) -> Result:
        """The best answer under the constraints so far. More may be added afterwards."""
        settings = Settings(
            method="cpsat", time_limit=time_limit, workers=workers, seed=seed, progress=progress
        )
        if fault := self._open.fault():
            raise InputError(f"the model cannot be solved: {fault}")
        self._answer = None
        result = pipeline.solve(self._problem, settings, self._search)
        notes = [*result.notes, _NOTE]
        result = replace(result, user_constraints=True, certificate={"kind": "model"}, notes=notes)
        return result._painted_by(painter_for(self._problem.input))

    def value(self, expression: LinearExpr | int) -> int:
        """Of a variable or a linear expression, in the answer of the last `solve`."""
        if self._answer is None:
            raise InputError("the model has no answer; solve it first")
        try:
            return self._open.value(expression, self._answer)
        except IndexError:
            raise InputError("a variable is newer than the answer; solve again") from None

    def _search(self, incumbent: Incumbent) -> None:
        def keep(_: Incumbent) -> None:
            listed = incumbent.listed if isinstance(incumbent, Ranking) else []
            self._answer = listed[0].answer if listed else incumbent.answer

        incumbent.listeners.append(keep)
        self._open.solve(incumbent)

    def _find(self, label: Hashable) -> int:
        found = self._numbers.get(label) if isinstance(label, Hashable) else None
        return self._problem.input.find_vertex(label) if found is None else found

    def _define(self, key: tuple[int, ...], name: str, arcs: BoolArray) -> None:
        self._literals[key] = self._open.any_of(arcs, name, self._problem.name != "trail")


def _in_the_input(problem: Problem, tails: IntArray, heads: IntArray) -> tuple[IntArray, IntArray]:
    """For each arc of the model, the input's vertices at its ends; _NONE for an added one.

    A loop is an edge only in a trail; elsewhere it says that its vertex is skipped.
    """
    given, restated = problem.input, problem.restated
    names = np.full((given.n if restated is None else restated.task.graph.n) + 1, _NONE)
    own = np.arange(given.n) if restated is None else restated.names
    names[: len(own)] = own
    is_skip = (tails == heads) & (problem.name != "trail")
    return np.where(is_skip, _NONE, names[tails]), np.where(is_skip, _NONE, names[heads])


def _edge_keys(problem: Problem, tails: IntArray, heads: IntArray) -> IntArray:
    """As `InputGraph.edge_keys` gives them."""
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    first, second = (tails, heads) if problem.input.directed else (low, high)
    return np.where(low == _NONE, _NONE, first * problem.input.n + second)
