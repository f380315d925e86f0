"""SageMath's `longest_path` as a contender in a study. It runs in an environment of its own:

python3 -m venv sage && sage/bin/pip install "passagemath-graphs[mip]" passagemath-glpk

Sage has no time limit and no intermediate answers, so a run ends with an optimum or with nothing.
"""

import json
import signal
import subprocess

from toolkit.errors import InputError
from toolkit.result import Result, Status

SOLVER = "GLPK"

_SCRIPT = """
import json, signal, sys, time
import passagemath_polyhedra
from passagemath_graphs import DiGraph, Graph

task = json.load(sys.stdin)
graph = (DiGraph if task["directed"] else Graph)(task["n"], weighted=task["weighted"])
graph.add_edges(map(tuple, task["edges"]))
Graph([(0, 1)]).longest_path(solver=task["solver"])  # loads the backend
signal.signal(signal.SIGALRM, signal.SIG_DFL)
signal.setitimer(signal.ITIMER_REAL, task["seconds"])
began = time.monotonic()
found = graph.longest_path(
    task["source"], task["target"], use_edge_labels=task["weighted"], solver=task["solver"]
)
seconds = time.monotonic() - began
signal.setitimer(signal.ITIMER_REAL, 0)
path = found[1] if task["weighted"] else found
edges = [[int(u), int(v)] for u, v in path.edges(labels=False)]
print(json.dumps({"seconds": seconds, "edges": edges}))
"""


def check_installed(python, solver):
    edge = {"n": 2, "edges": [[0, 1, 1]], "directed": False, "weighted": False}
    try:
        _ask(python, **edge, source=None, target=None, solver=solver, seconds=60)
    except (OSError, RuntimeError) as error:
        raise InputError(f"cannot run Sage with {solver}: {error}", python) from None


def solve(python, solver, problem, settings):
    from toolkit.check.answers import checked_value
    from toolkit.pose.task import as_number

    given = problem.input
    if problem.name != "path" or problem.vertex_weight or problem.at_least:
        raise InputError("Sage is asked only for longest paths, without vertex weights")
    edges = {}
    for row, ends in enumerate(zip(given.tails.tolist(), given.heads.tolist(), strict=True)):
        if ends[0] != ends[1]:
            key = ends if given.directed else tuple(sorted(ends))
            weight = float(problem.exact_edge_weight(row))
            edges[key] = max(weight, edges.get(key, weight))
    answer = _ask(
        python,
        n=given.n,
        edges=[[*ends, weight] for ends, weight in edges.items()],
        directed=given.directed,
        weighted=problem.weighted,
        source=problem.source,
        target=problem.target,
        solver=solver,
        seconds=settings.time_limit,
    )
    nothing = {"problem": "path", "status": Status.UNKNOWN, "value": None, "bound": None}
    if answer is None:
        return Result(**nothing, seconds=settings.time_limit)
    path = _in_order(answer["edges"], given.directed, problem.source, problem.target)
    if path is None:
        return Result(**nothing, seconds=answer["seconds"], notes=["its answer is not a path"])
    value = as_number(checked_value(problem, [path]))
    return Result(
        problem="path",
        status=Status.OPTIMAL,
        value=value,
        bound=value,
        method="sage",
        certificate={"kind": solver},
        seconds=answer["seconds"],
    )


def _ask(python, **task):
    """Sage's answer, or None if time ran out."""
    command = [python, "-I", "-c", _SCRIPT]
    done = subprocess.run(command, input=json.dumps(task), capture_output=True, text=True)
    if done.returncode == -signal.SIGALRM:
        return None
    if done.returncode:
        raise RuntimeError((done.stderr.splitlines() or [f"exit code {done.returncode}"])[-1])
    return json.loads(done.stdout.splitlines()[-1])


def _in_order(edges, directed, source, target):
    import networkx as nx
    import numpy as np

    graph = nx.Graph(map(tuple, edges))
    ends = [vertex for vertex, degree in graph.degree if degree == 1]
    if len(ends) != 2 or not nx.is_tree(graph):
        return None
    path = nx.shortest_path(graph, *ends)
    backwards = path[:2] not in edges if directed else path[-1] == source or path[0] == target
    return np.array(path[::-1] if backwards else path)
