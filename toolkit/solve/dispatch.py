"""Run the method that was asked for."""

from polytime.incumbent import Incumbent
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.registry import METHODS
from toolkit.solve import classes, pairing
from toolkit.solve.applicability import refusal
from toolkit.solve.settings import Settings


def check_applies(problem: Problem, settings: Settings, incumbent: Incumbent) -> None:
    method = METHODS[settings.method]
    if reason := refusal(method, incumbent):
        raise InputError(f"the method {method.name} does not apply: {reason}", problem.input.name)


def run_method(problem: Problem, settings: Settings, incumbent: Incumbent) -> None:
    method = METHODS[settings.method]
    incumbent.run.phase = method.name
    if not method.is_class:
        if settings.warm_start and method.name != "auto":
            pairing.warm_start(incumbent, settings.warm_start)
            incumbent.run.phase = method.name
        method.function(incumbent)
    elif not classes.solve_with(method, incumbent) and not incumbent.run.stopped:
        cause = f"the graph is not in the class {method.name}; `toolkit classify` shows why"
        raise InputError(cause, problem.input.name)
