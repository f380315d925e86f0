"""Run the method that was asked for."""

import math

from polytime.incumbent import Incumbent
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.registry import METHODS
from toolkit.solve import classes, pairing
from toolkit.solve.portfolio import Portfolio
from toolkit.solve.settings import Settings


def check_applies(problem: Problem, settings: Settings, incumbent: Incumbent) -> None:
    method = METHODS[settings.method]
    if reason := method.accepts.refusal(pairing.posed_for(method, incumbent)):
        raise InputError(f"the method {method.name} does not apply: {reason}", problem.input.name)
    if problem.top is not None and not method.exact:
        cause = f"the method {method.name} does not apply: --top needs an exact one"
        raise InputError(cause, problem.input.name)


def run_method(problem: Problem, settings: Settings, incumbent: Incumbent) -> None:
    method = METHODS[settings.method]
    incumbent = pairing.posed_for(method, incumbent)
    incumbent.run.phase = method.name
    if method.solve is not None:
        if settings.warm_start and method.name != "auto":
            pairing.warm_start(incumbent, settings.warm_start)
            incumbent.run.phase = method.name
        method.solve(incumbent)
    elif not classes.solve_with(method, incumbent) and not incumbent.run.stopped:
        cause = f"the graph is not in the class {method.name}; `toolkit classify` shows why"
        raise InputError(cause, problem.input.name)
    elif method.leaves_gap and not incumbent.done:
        left = f"the algorithm for {method.name} graphs left a gap"
        incumbent.run.note(f"{left}, so general methods took over")
        Portfolio(incumbent).advance(math.inf)
