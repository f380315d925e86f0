"""Between a problem's terms and a task's. Every problem is posed as a maximisation."""

import math
from fractions import Fraction

from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, UNBOUNDED, CoverTask, CycleTask, PathTask, Task
from polytime.trail_task import TrailTask
from toolkit.graph.weights import exact_ratio
from toolkit.pose.problem import Problem


def pose(problem: Problem, run: Run, trivial: bool = True) -> Incumbent:
    """An incumbent for the problem. A Hamiltonian answer is one that beats all shorter ones."""
    graph = problem.graph
    task: Task | TrailTask
    if problem.name == "trail":
        from toolkit.pose.trails import trail_task

        task = trail_task(problem)
    elif problem.restated is not None:
        task = problem.restated.task
    elif problem.name == "cover":
        task = CoverTask(graph)
    elif problem.name.endswith("cycle"):
        task = CycleTask(graph, problem.source)
    else:
        task = PathTask.between(graph, problem.source, problem.target)
    offset = _offset(problem)
    if problem.name.startswith("hamiltonian") and not problem.must_span:
        floor = graph.n - (2 if isinstance(task, PathTask) else 1)
        return Incumbent(task, run, floor=floor + offset, trivial=trivial)
    if problem.at_least is None:
        return Incumbent(task, run, trivial=trivial)
    wanted, doubt = Fraction(*exact_ratio(problem.at_least)), problem.tolerance / 2
    floor = _within_range(math.ceil((wanted - doubt) / problem.unit) - 1)
    enough = _within_range(math.ceil((wanted + doubt) / problem.unit)) + offset
    if problem.top is not None:  # which asks for the best of those that reach it
        enough = UNBOUNDED
    return Incumbent(task, run, floor=floor + offset, enough=enough, trivial=trivial)


def in_problem_terms(problem: Problem, value: int) -> Fraction | int | None:
    """A task's value or bound in the given weights, or as a number of paths."""
    if value in (IMPOSSIBLE, UNBOUNDED):
        return None
    if problem.name == "cover":
        return problem.graph.n - value
    value = problem.sign * (value - _offset(problem))
    return value * problem.unit if problem.weighted else value


def _offset(problem: Problem) -> int:
    return 0 if problem.restated is None else problem.restated.offset


def as_bound(problem: Problem, exact: Fraction | int | None, outward: bool) -> float | None:
    """As a number that, `outward`, prints no nearer to the answers."""
    number = None if exact is None else as_number(problem.sign * exact, upward=outward)
    return None if number is None else problem.sign * number


def as_number(exact: Fraction | int | None, upward: bool = False) -> float | None:
    """An int where that is exact; else the nearest float or, `upward`, one that prints no less."""
    if exact is None:
        return None
    if exact.denominator == 1 or not -1e300 < exact < 1e300:
        return math.ceil(exact)
    nearest = float(exact)
    if upward and Fraction(repr(nearest)) < exact:
        return math.nextafter(nearest, math.inf)
    return nearest


def _within_range(value: int) -> int:
    return max(LOWEST_VALUE // 2, min(value, -LOWEST_VALUE // 2))
