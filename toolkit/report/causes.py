"""The simple causes for which no answer keeps the side conditions."""

from collections.abc import Iterator

from toolkit.pose.conditions import SideConditions
from toolkit.pose.problem import Problem
from toolkit.report.obstacles import obstacle
from toolkit.support.messages import shown


def cause(problem: Problem, asked: SideConditions) -> str | None:
    """A sentence that names the simplest cause, if there is one."""
    found = next(_contradictions(problem, asked), None)
    if found is None and problem.name.startswith("hamiltonian"):
        return obstacle(problem)  # what bars every Hamiltonian answer bars these too
    return found


def _contradictions(problem: Problem, asked: SideConditions) -> Iterator[str]:
    labels, avoided = problem.input.labels, set(asked.avoid)
    for vertex in (problem.source, problem.target, *asked.via):
        if vertex is not None and vertex in avoided:
            yield f"{shown(labels[vertex])} is both required and avoided"
