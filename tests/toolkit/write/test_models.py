import json
import re
import shutil
import subprocess
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from ortools.sat.python import cp_model
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Minisat22

from tests.support.commands import invoke
from tests.support.questions import ask, best_value, random_questions
from toolkit.check.answers import checked_value
from toolkit.write.models import export_model

sweep = pytest.mark.parametrize("repeats", [12, pytest.param(200, marks=pytest.mark.exhaustive)])


def decisions(repeats):
    """Yes-or-no problems, on both sides of the optimum."""
    for number, (graph, name, ends) in enumerate(random_questions(repeats)):
        if name.startswith("hamiltonian"):
            yield ask(graph, name, **ends)
        elif name != "cover":
            options = {**ends, "weight": "weight" if number % 2 else None}
            best = best_value(ask(graph, name, **options)) or 0
            for margin in (-2, 0, 0.25, 1000):
                yield ask(graph, name, at_least=float(best) + margin, **options)


def optimisations(repeats):
    for number, (graph, name, ends) in enumerate(random_questions(repeats, largest=7, seed=1)):
        weighted = number % 2 and name in ("path", "cycle")
        yield ask(graph, name, weight="weight" if weighted else None, **ends)


def decoded_value(problem, path, true):
    """The value of the answer that the comments in the file make of the true variables."""
    starts, following = [], {}
    for kind, variable, rest in re.findall(r"(?m)^[c#] (arc|start) (\d+) (.*)$", path.read_text()):
        vertices = [int(json.loads(label)) for label in rest.split()]
        if int(variable) in true and kind == "start":
            starts += vertices
        elif int(variable) in true:
            following[vertices[0]] = vertices[1]
    paths = []
    for first in starts or [min(following)]:
        paths.append([first])
        while (vertex := following.pop(paths[-1][-1], first)) != first:
            paths[-1].append(vertex)
    assert not following, "a stray cycle"
    if problem.target is not None and paths[0][-1] != problem.target:
        paths[0].reverse()
    return checked_value(problem, [np.array(each) for each in paths])


def stated_value(path, cost):
    line = re.search(r"value = (?:(\d+) - )?\((-?\d+) - \w+\)(?: \* (\S+))?", path.read_text())
    n, ceiling, unit = line.groups()
    return int(n) - (int(ceiling) - cost) if n else (int(ceiling) - cost) * Fraction(unit)


def assert_decides(problem, path, true):
    assert (true is not None) == (best_value(problem) is not None)
    if true is not None:
        assert decoded_value(problem, path, true) >= (problem.at_least or -1)


@sweep
def test_cnf(repeats, tmp_path):
    path = tmp_path / "model.cnf"
    for problem in decisions(repeats):
        export_model(problem, path)
        with Minisat22(bootstrap_with=CNF(str(path)).clauses) as solver:
            assert_decides(problem, path, set(solver.get_model()) if solver.solve() else None)


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs the cadical program")
def test_the_cadical_program_agrees(tmp_path):
    path, codes = tmp_path / "model.cnf", set()
    for problem in [*decisions(6), ask(nx.petersen_graph(), "hamiltonian-cycle")]:
        export_model(problem, path)
        done = subprocess.run(["cadical", "-q", "--strict", path], capture_output=True, text=True)
        codes.add(done.returncode)
        true = set(map(int, re.findall(r"-?\d+", done.stdout)))
        assert_decides(problem, path, true if done.returncode == 10 else None)
    assert codes == {10, 20}


@sweep
def test_wcnf(repeats, tmp_path):
    path = tmp_path / "model.wcnf"
    for problem in optimisations(repeats):
        export_model(problem, path)
        with RC2(WCNF(str(path))) as solver:
            true, best = solver.compute(), best_value(problem)
            assert (true is None) == (best is None)
            if true is not None:
                assert decoded_value(problem, path, true) == stated_value(path, solver.cost) == best


@sweep
def test_pbtxt(repeats, tmp_path):
    path = tmp_path / "model.pbtxt"
    for problem in [*optimisations(repeats), *decisions(repeats // 3)]:
        export_model(problem, path)
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        assert model.proto.parse_text_format(path.read_text())
        solver.parameters.num_workers = 1
        best = best_value(problem)
        assert solver.solve(model) == (cp_model.INFEASIBLE if best is None else cp_model.OPTIMAL)
        if best is not None:
            true = set(np.flatnonzero(list(solver.response_proto.solution)).tolist())
            assert decoded_value(problem, path, true) == best
            assert stated_value(path, round(solver.objective_value)) == best


def test_labels_stay_inside_their_comments(tmp_path):
    labels = ["a\n0\n", 'say "x"', "é\u2028", "p cnf 1 1\r"]
    export_model(ask(nx.cycle_graph(labels), "hamiltonian-cycle"), tmp_path / "model.cnf")
    lines = (tmp_path / "model.cnf").read_text(encoding="ascii").splitlines()
    assert all(re.fullmatch(r"c .*|p cnf \d+ \d+|(-?\d+ )*0", line) for line in lines)
    assert f"c arc 2 {json.dumps(labels[0])} {json.dumps(labels[1])}" in lines


@pytest.mark.parametrize(
    ("options", "name", "code"),
    [
        (["--at-least", "2"], "model.cnf", 0),
        (["--problem", "cover"], "model.wcnf", 0),
        ([], "model.cnf", 2),
        ([], "model.lp", 2),
        ([], "missing/model.wcnf", 2),
    ],
)
def test_command(options, name, code, tmp_path):
    graph = tmp_path / "graph.edges"
    graph.write_text("a b\nb c\n")
    result = invoke("export", str(graph), *options, "--output", str(tmp_path / name))
    assert result.exit_code == code
    assert len(list(tmp_path.iterdir())) == (2 if code == 0 else 1)
