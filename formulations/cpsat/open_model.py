"""A CP-SAT model of a task, to which others add constraints of their own."""

import copy

import numpy as np
from ortools.sat.python import cp_model_helper as helper
from ortools.sat.python.cp_model import CpModel as CpModel
from ortools.sat.python.cp_model import IntVar as IntVar
from ortools.sat.python.cp_model import LinearExpr as LinearExpr

from formulations.cpsat.solver import Model, model_of, rank, solve_model
from formulations.cpsat.trail import TrailModel
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent
from polytime.ranking import Ranking
from polytime.task import Task
from polytime.trail_task import TrailTask


class OpenModel:
    """Variable i of `cp` says that the arc from `tails[i]` to `heads[i]` is used."""

    def __init__(self, task: Task | TrailTask) -> None:
        self._base = model_of(task)
        self.tails, self.heads = self._base.tails, self._base.heads
        self.cp = CpModel()
        self.cp.proto.copy_from(self._base.proto)
        self._solutions: dict[bytes, IntArray] = {}  # by their answers

    def any_of(self, arcs: BoolArray, name: str, exclusive: bool) -> IntVar:
        """A literal that is true if one of these is used. `exclusive` says that two never are."""
        literal = self.cp.new_bool_var(name)
        terms = [self.cp.get_bool_var_from_proto_index(i) for i in np.flatnonzero(arcs).tolist()]
        if exclusive or not terms:
            self.cp.add(literal == sum(terms))
        else:
            self.cp.add_max_equality(literal, terms)
        return literal

    def fault(self) -> str | None:
        """What keeps the model from being solved."""
        proto = self.cp.proto
        if proto.has_floating_point_objective() or _objective(proto) != _objective(
            self._base.proto
        ):
            return "its objective has been changed; the weights alone say what is best"
        return self.cp.validate() or None

    def solve(self, incumbent: Incumbent) -> None:
        """The incumbent must hold no answer yet, as that might break the added constraints."""
        self._solutions.clear()
        if isinstance(incumbent, Ranking):
            rank(incumbent, self._as_it_stands)
        else:
            solve_model(self._as_it_stands(), incumbent, incumbent.run.workers)

    def value(self, expression: LinearExpr | int, answer: IntArray) -> int:
        """In the solution that gave this answer. Raises IndexError for a later variable."""
        solution = self._solutions[answer.tobytes()].tolist()
        flat = helper.FlatIntExpr(LinearExpr.constant(0) + expression)
        terms = zip(flat.vars, flat.coeffs, strict=True)
        return int(flat.offset + sum(factor * solution[var.index] for var, factor in terms))

    def _as_it_stands(self) -> Model:
        def answer(solution: IntArray) -> IntArray | None:
            found = self._base.answer(solution)
            # The added constraints may count on the circuits that a trail has left astray.
            if (
                isinstance(self._base, TrailModel)
                and solution[: len(self.tails)].sum() > len(found) + 1
            ):
                return None
            self._solutions[found.tobytes()] = solution
            return found

        model = copy.copy(self._base)
        model.proto = helper.CpModelProto()
        model.proto.copy_from(self.cp.proto)
        model.answer = answer  # type: ignore[method-assign, assignment]
        return model


def _objective(proto: helper.CpModelProto) -> str:
    return str(proto.objective) if proto.has_objective() else ""
