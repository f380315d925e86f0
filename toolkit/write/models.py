"""Complete models of a problem, in the file formats of other solvers."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TextIO

import numpy as np

from formulations.sat.arcs import ArcModel
from formulations.sat.complete import complete_model
from formulations.sat.losses import Losses
from formulations.sat.objective import Objective
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.pose.restating import NO_ROW, Restatement
from toolkit.pose.task import pose
from toolkit.support.files import replacing


def export_model(problem: Problem, path: Path) -> None:
    """Write the model in the format that the extension names."""
    write = {".cnf": _cnf, ".wcnf": _wcnf, ".pbtxt": _pbtxt}.get(path.suffix.lower())
    if write is None:
        raise InputError("a model's name must end in .cnf, .wcnf or .pbtxt", str(path))
    if problem.top is not None:
        raise InputError("a model asks for one answer, so it takes no --top")
    if problem.name == "trail" and write is not _pbtxt:
        raise InputError("a trail's model can be written only as a .pbtxt", str(path))
    with replacing(path) as draft, draft.open("w", encoding="ascii", newline="\n") as file:
        write(problem, pose(problem, Run()), file)


def _cnf(problem: Problem, posed: Incumbent, file: TextIO) -> None:
    if posed.floor == IMPOSSIBLE:
        raise InputError(
            "a .cnf asks yes or no, so it needs a Hamiltonian problem or --at-least K, "
            "and nothing to minimise or to weigh Hamiltonian answers by; "
            "a .wcnf or .pbtxt can ask for the best"
        )
    model, _ = _sat_model(problem, posed)
    file.writelines(f"c {line}\n" for line in _sat_legend(problem, model))
    clauses = (_line(clause) for clause in model.formula.take())
    _write_counted(file, f"p cnf {model.formula.variables} {{}}\n", clauses)


def _wcnf(problem: Problem, posed: Incumbent, file: TextIO) -> None:
    model, losses = _sat_model(problem, posed)
    top = sum(losses.amounts.tolist()) + 1
    if top >= 1 << 63:
        raise InputError("the weights have too many digits for a .wcnf; round them")
    legend = [_value_line(problem, f"({losses.ceiling} - cost)"), *_sat_legend(problem, model)]
    file.writelines(f"c {line}\n" for line in legend)

    def clauses() -> Iterator[str]:
        yield from (_line([top, *clause]) for clause in model.formula.take())
        yield from map(_line, np.stack([losses.amounts, -losses.options], axis=1).tolist())

    _write_counted(file, f"p wcnf {model.formula.variables} {{}} {top}\n", clauses())


def _pbtxt(problem: Problem, posed: Incumbent, file: TextIO) -> None:
    from formulations.cpsat.solver import model_of
    from formulations.cpsat.trail import TrailModel

    model = model_of(posed.task)
    if isinstance(model, TrailModel):
        model.connect()
    if posed.floor != IMPOSSIBLE:
        out_of_reach = sum(map(abs, model.proto.objective.coeffs)) + 1
        model.restrict_value(min(posed.floor + 1, out_of_reach), out_of_reach)
    legend = [
        _value_line(problem, "(0 - objective)"),
        *_legend(problem, np.arange(len(model.tails)), model.tails, model.heads),
    ]
    file.writelines(f"# {line}\n" for line in legend)
    file.write(str(model.proto))


def _sat_model(problem: Problem, posed: Incumbent) -> tuple[ArcModel, Losses]:
    hamiltonian = problem.name.startswith("hamiltonian")
    model = complete_model(posed.task, spanning=hamiltonian)
    losses = Losses(model)
    if not hamiltonian:
        Objective(model.formula, losses).demand_more_than(posed.floor)
    return model, losses


def _sat_legend(problem: Problem, model: ArcModel) -> Iterator[str]:
    return _legend(problem, model.arcs, model.graph.tails, model.graph.heads)


def _legend(
    problem: Problem, variables: IntArray, tails: IntArray, heads: IntArray
) -> Iterator[str]:
    """What each variable says. Labels are JSON strings, so none can break out of a comment."""
    labels = [json.dumps(str(label)) for label in problem.input.labels]
    if (restated := problem.restated) is not None:
        labels = [labels[vertex] for vertex in restated.names.tolist()] + _added(restated)
    hub = len(labels)
    yield f"problem {problem.name}"
    if restated is not None and restated.backwards:
        yield "backwards: the path runs from its end to its start"
    for variable, tail, head in np.stack([variables, tails, heads], axis=1).tolist():
        if problem.name == "trail" and hub not in (tail, head):
            yield f"edge {variable} {labels[tail]} {labels[head]}"
        elif tail == head:
            yield f"skip {variable} {labels[tail]}"
        elif tail == hub:
            yield f"start {variable} {labels[head]}"
        elif head == hub:
            yield f"end {variable} {labels[tail]}"
        else:
            yield f"arc {variable} {labels[tail]} {labels[head]}"


def _added(restated: Restatement) -> list[str]:
    """The vertices that are not the graph's: middles of parallel edges, and a start before all."""
    rows = np.full(restated.task.graph.n, NO_ROW)
    np.maximum.at(rows, restated.task.graph.heads, restated.rows)
    added = rows[len(restated.names) :].tolist()
    return ["portal" if row == NO_ROW else f"edge:{row}" for row in added]


def _value_line(problem: Problem, task_value: str) -> str:
    if problem.name == "cover":
        return f"value = {problem.graph.n} - {task_value}"
    doubt = f", to within {float(problem.tolerance)}" if problem.tolerance else ""
    if problem.restated is not None and problem.restated.offset:
        task_value = f"({task_value} - {problem.restated.offset})"
    return f"value = {task_value} * {problem.sign * problem.unit}{doubt}"


def _line(numbers: list[int]) -> str:
    return " ".join(map(str, [*numbers, 0])) + "\n"


def _write_counted(file: TextIO, header: str, lines: Iterable[str]) -> None:
    """Write the header, filled in with the number of lines, and then the lines."""
    count = 0
    with tempfile.TemporaryFile("w+", encoding="ascii") as body:
        for line in lines:
            body.write(line)
            count += 1
        body.seek(0)
        file.write(header.format(count))
        shutil.copyfileobj(body, file)
