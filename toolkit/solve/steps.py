"""The quick steps that the registry's methods take at set moments."""

from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import Task
from toolkit.registry import Moment, general_methods


def take_steps(moment: Moment, bench: Workbench) -> None:
    """Until the task is settled, so that the later methods are not even imported."""
    incumbent, methods = bench.incumbent, general_methods(moment)
    while not incumbent.done and (method := next(methods, None)):
        _take_step(method, bench)


def first_bound(incumbent: Incumbent) -> None:
    """A finite bound in linear time, even if the run has stopped."""
    bench = Workbench(incumbent)
    for method in general_methods(Moment.FIRST):
        _take_step(method, bench)


def instant_method(task: Task) -> Method | None:
    """One that settles the task sooner than anything else could start."""
    for method in general_methods(Moment.FIRST):
        if method.is_instant is not None and method.is_instant(task):
            return method
    return None


def _take_step(method: Method, bench: Workbench) -> None:
    accepts = method.step_accepts or method.accepts
    if method.step is not None and accepts.refusal(bench.incumbent) is None:
        bench.incumbent.run.phase = method.name
        bench.once(method.step)
