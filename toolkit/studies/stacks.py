"""Many tiny graphs of one size at once, where the way through the pipeline would take the time.

One graph, the *sample*, has gone that way. The others are read, solved and checked as a stack of
adjacency matrices, and their results are the sample's with their own figures put in. Any graph
that does not end as the sample did, with a best path and nothing to note, is left to the pipeline.
"""

import json
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from polytime.run import Run
from polytime.task import PathTask
from toolkit.check.answers import are_answers
from toolkit.check.identity import stack_digests
from toolkit.pose.problem import Problem
from toolkit.pose.task import pose
from toolkit.read.formats.graph6 import parse_alike
from toolkit.result import Result, Status
from toolkit.solve.steps import instant_method


def answers_like(
    problem: Problem, sample: Result, line: bytes, others: Iterable[bytes]
) -> Iterator[tuple[int, int, str]] | None:
    """The place, value and JSON of each of the `others` that is settled. None for no sample."""
    if sample.status != Status.OPTIMAL or sample.notes or sample.cross_check or problem.weighted:
        return None
    if problem.conditions is not None:
        return None
    incumbent = pose(problem, Run())
    task, method = incumbent.task, instant_method(incumbent.task)
    if not (method and method.solve_stack and method.name == sample.method):
        return None
    assert isinstance(task, PathTask)
    began = time.monotonic()
    places, stack = parse_alike(line, list(others))
    if not len(places) or problem.graph.directed != line.startswith(b"&"):
        return iter(())
    paths = method.solve_stack(task, stack)
    values = np.count_nonzero(paths >= 0, axis=1) - 1
    if problem.target is not None:  # an undirected path to a target may be found backwards
        steps = np.arange(paths.shape[1])
        turned = (paths[:, :1] == problem.target) & (steps <= values[:, None])
        paths = np.take_along_axis(paths, np.where(turned, values[:, None] - steps, steps), axis=1)
    settled = are_answers(problem, stack, paths) & (values > max(incumbent.floor, 0))
    settled &= ~stack.diagonal(axis1=1, axis2=2).any(axis=1)  # a loop gets a note
    edges = np.count_nonzero(stack, axis=(1, 2)) // (1 if problem.graph.directed else 2)
    template = _template(sample, (time.monotonic() - began) / len(places))
    labels = [json.dumps(str(label)) for label in problem.input.labels]
    rows = places.tolist(), values.tolist(), paths.tolist(), edges.tolist()

    def answers() -> Iterator[tuple[int, int, str]]:
        for is_settled, digest, place, value, path, count in zip(
            settled.tolist(), stack_digests(problem, stack), *rows, strict=True
        ):
            if is_settled:
                named = ", ".join([labels[v] for v in path[: value + 1]])
                figures = {"value": value, "path": named, "edges": count, "digest": f'"{digest}"'}
                yield place, value, template % figures

    return answers()


def _template(sample: Result, seconds: float) -> str:
    """The sample's JSON with a `%(name)s` for each figure. No file name can hold the marks."""
    marks: dict[str, Any] = {name: f"\0{name}" for name in ("value", "path", "edges", "digest")}
    text = replace(
        sample,
        value=marks["value"],
        bound=marks["value"],
        path=[marks["path"]],
        graph=sample.graph | {"edges": marks["edges"], "digest": marks["digest"]},
        seconds=seconds,
        history=[(round(seconds, 4), marks["value"], marks["value"])],
    ).to_json()
    text = text.replace("%", "%%")
    for name, mark in marks.items():
        text = text.replace(json.dumps(mark), f"%({name})s")
    return text
