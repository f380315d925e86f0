"""An exported model has the optimum of its question, side conditions and all."""

import re
from fractions import Fraction

from ortools.sat.python import cp_model
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from tests.support.conditions import best_value, questions
from tests.support.questions import ask
from toolkit.write.models import export_model


def stated_value(path, cost):
    line = re.search(r"value = \(+(-?\d+) - \w+\)(?: - (\d+)\))? \* (\S+)", path.read_text())
    ceiling, offset, unit = line.groups(0)
    return (int(ceiling) - cost - int(offset)) * Fraction(unit)


def test_wcnf(tmp_path):
    path = tmp_path / "model.wcnf"
    for graph, name, options in questions(80, (2, 6), seed=4):
        export_model(ask(graph, name, **options), path)
        with RC2(WCNF(str(path))) as solver:
            found = None if solver.compute() is None else stated_value(path, solver.cost)
        assert found == best_value(graph, name, options)


def test_pbtxt(tmp_path):
    path = tmp_path / "model.pbtxt"
    for graph, name, options in questions(80, (2, 6), seed=5):
        export_model(ask(graph, name, **options), path)
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        model.proto.parse_text_format(path.read_text())
        solver.parameters.num_workers = 1
        status = solver.solve(model)
        assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        cost = round(solver.objective_value)
        found = stated_value(path, cost) if status == cp_model.OPTIMAL else None
        assert found == best_value(graph, name, options)
