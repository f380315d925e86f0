"""Read a saved result or classification, and find again the graph and question that it is about."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from polytime.problems import PROBLEMS
from toolkit.check.rejection import Rejection, require
from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio
from toolkit.pose.problem import Problem
from toolkit.read.files import read_graph
from toolkit.read.objects import as_input_graph
from toolkit.result import CONDITIONS, Result

Classification = dict[str, Any]  # what `toolkit classify --json` prints

_READ_OPTIONS: Mapping[str, tuple[type, ...]] = {
    **dict.fromkeys(("format", "delimiter", "decimal", "encoding", "labels"), (str,)),
    **dict.fromkeys(("source_column", "target_column", "part"), (str, int)),
    **dict.fromkeys(("directed", "header"), (bool,)),
}


def load(saved: Any) -> Result | Classification:
    """What a dict, a JSON text or the file of that name holds."""
    if isinstance(saved, Mapping):
        try:
            return _parse(json.dumps(dict(saved)))
        except (TypeError, RecursionError) as error:
            raise InputError(f"not a result: {error}") from None
    if isinstance(saved, bytes) or (isinstance(saved, str) and saved.lstrip().startswith("{")):
        return _parse(saved)
    if not isinstance(saved, str | os.PathLike):
        raise InputError(f"a result cannot be a {type(saved).__name__}")
    try:
        return _parse(Path(saved).read_bytes())
    except InputError as error:
        raise InputError(error.cause, os.fspath(saved), error.line) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read it: {cause}", os.fspath(saved)) from None


def _parse(text: str | bytes) -> Result | Classification:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None  # `from_json` words the error
    if not isinstance(data, dict) or "classes" not in data or "status" in data:
        return Result.from_json(text)
    classes = data["classes"]
    if not isinstance(classes, dict) or not classes or not isinstance(data.get("graph", {}), dict):
        raise InputError("not a classification: its classes or its graph are of the wrong type")
    return data


def reread(graph: Any, stored: Mapping[str, Any], **overrides: Any) -> InputGraph:
    """The graph, read and directed as `stored`, the key `graph` of a result, says that it was."""
    options, directed = stored.get("read_options", {}), stored.get("directed")
    if not isinstance(options, dict) or not isinstance(directed, bool | None):
        raise InputError("not a result: its graph is of the wrong type")
    for key, option in options.items():
        if type(option) not in _READ_OPTIONS.get(key, ()):
            raise InputError(f"not a result: it has the read option {key!r:.40}={option!r:.40}")
    if isinstance(graph, str | os.PathLike):
        graph = read_graph(graph, **(options | overrides))
    return as_input_graph(graph, overrides.get("directed", directed))


def question_of(result: Result, given: InputGraph, find: Callable[[object], int]) -> Problem:
    """The problem that the result answers. Raises Rejection if this graph cannot pose it."""
    if result.problem not in PROBLEMS:
        raise InputError(f"not a result: there is no problem {result.problem!r:.60}")
    ends = result.source, result.target
    source, target = (None if end is None else given.labels[find(end)] for end in ends)
    weights: Any = result.vertex_weights
    if isinstance(weights, str):  # never the name of a file
        require(weights in given.vertex_attributes, f"the vertices have no weight {weights!r:.60}")
    elif weights is not None:
        if any(len(pair) != 2 for pair in weights):
            raise InputError("not a result: its vertex_weights are not pairs")
        weights = {given.labels[find(label)]: _fraction(text) for label, text in weights}
    at_least = None if result.at_least is None else _fraction(result.at_least)
    asked: dict[str, Any] = {"source": source, "target": target}
    asked |= {"vertex_weight": weights, "at_least": at_least}
    asked |= {key: getattr(result, key) for key in CONDITIONS}
    for key in ("via", "avoid", "sources", "targets"):
        if asked[key] is not None:
            asked[key] = [given.labels[find(label)] for label in asked[key]]
    if result.budget is not None:
        asked["budget"] = {name: _fraction(limit) for name, limit in result.budget.items()}
    try:
        return Problem.build(given, result.problem, weight=result.weight, **asked)
    except InputError as error:
        raise Rejection(f"the question does not fit this graph: {error.cause}") from None


def _fraction(text: str) -> Fraction:
    try:
        return (
            Fraction(text) if re.fullmatch(r"-?\d+(/\d+)?", text) else Fraction(*exact_ratio(text))
        )
    except (ValueError, ZeroDivisionError):
        raise InputError(f"not a result: {text!r:.60} is not a number") from None
