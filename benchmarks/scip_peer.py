"""A branch and cut in SCIP as a contender in a study. It runs in an environment of its own:

python3 -m venv scip && scip/bin/pip install pyscipopt
"""

import json
import math
import subprocess
from pathlib import Path

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.rounding import rounded, rounded_cover
from polytime.run import Run
from polytime.task import CoverTask, PathTask
from toolkit.errors import InputError
from toolkit.pose.task import as_number, in_problem_terms, pose
from toolkit.result import Result, Status

NAME = "scip"
NO_BOUND = 1e19


def solve(python, problem, settings):
    if problem.name not in ("path", "cycle", "cover") or problem.restated or problem.at_least:
        raise InputError("SCIP is asked only for plain paths, cycles and covers")
    incumbent = pose(problem, Run())
    graph, is_cover = incumbent.task.graph, isinstance(incumbent.task, CoverTask)
    tour = (PathTask.between(graph) if is_cover else incumbent.task).tour
    tails, heads, weights = tour.graph.edges()
    task = {
        "edges": np.column_stack([tails, heads, weights]).tolist(),
        "vertex_weights": tour.graph.vertex_weights.tolist(),
        "directed": graph.directed,
        "root": tour.root,
        "forced": [tour.anchor, tour.root],
        "is_cover": is_cover,
        "seconds": settings.time_limit,
    }
    command = [python, "-I", Path(__file__).with_name("scip_model.py")]
    done = subprocess.run(command, input=json.dumps(task), capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError((done.stderr.splitlines() or [f"exit code {done.returncode}"])[-1])
    answer = json.loads(done.stdout.splitlines()[-1])
    used = tails[answer["used"]], heads[answer["used"]], np.ones(len(answer["used"]))
    found = [rounded_cover(graph, *used)] if is_cover else map(tour.answer, rounded(tour, *used))
    for each in found:
        incumbent.offer_if_valid(each, NAME)
    if abs(answer["bound"]) < NO_BOUND:
        incumbent.prove(math.floor(answer["bound"] + 1e-3), Certificate(NAME))
    value, bound = (in_problem_terms(problem, one) for one in (incumbent.value, incumbent.bound))
    is_open = Status.UNKNOWN if value is None else Status.FEASIBLE
    return Result(
        problem=problem.name,
        status=Status.OPTIMAL if incumbent.settled else is_open,
        value=as_number(value),
        bound=as_number(bound, upward=True),
        method=NAME,
        certificate={"kind": NAME},
        seconds=answer["seconds"],
    )
