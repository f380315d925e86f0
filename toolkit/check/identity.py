"""What a result remembers of its graph, so that one for another graph can be told apart."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from toolkit.check.rejection import require

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

_ODD, _HALF = np.array(0x9E3779B97F4A7C15, dtype=np.uint64), np.array(32, dtype=np.uint64)


def describe_graph(problem: Problem) -> dict[str, Any]:
    given, graph = problem.input, problem.graph
    return {
        "name": given.name,
        "vertices": graph.n,
        "edges": graph.m,
        "directed": graph.directed,
        "unit": str(problem.unit),
        "digest": _digest(problem),
        "read_options": dict(given.read_options),
    }


def check_same_graph(problem: Problem, stored: Mapping[str, Any]) -> None:
    """Raise Rejection if a key that `stored` has describes another graph."""
    found = describe_graph(problem)
    for key, difference in (
        ("vertices", f"this one has {found['vertices']} vertices"),
        ("edges", f"this one has {found['edges']} edges"),
        ("directed", "this one differs in direction"),
        ("unit", "this one has other weights"),
        ("digest", "this one has other labels, edges or weights"),
    ):
        same = stored.get(key, found[key]) == found[key]
        require(same, f"the result is for another graph: {difference}")


def _digest(problem: Problem) -> str:
    """A sum of hashes, so that order does not matter. It tells of mistakes, not of forgery.

    Saved results hold it, so the formula, which docs/verification.md gives, must never change.
    """
    graph, names = problem.graph, _names(problem)
    words = np.concatenate([(names << _HALF).repeat(graph.degrees) | names[graph.heads], names])
    weights = np.concatenate([graph.weights, graph.vertex_weights]).view(np.uint64)
    return f"{int(_hashed(words, weights).sum()):016x}"


def stack_digests(problem: Problem, stack: NDArray[np.bool_]) -> list[str]:
    """The digests of unweighted graphs on the problem's vertices, from their adjacency matrices."""
    names = _names(problem)
    arcs = _hashed((names[:, None] << _HALF | names).ravel(), np.uint64(1))
    sums = stack.reshape(len(stack), len(arcs)) @ arcs + _hashed(names, np.uint64(0)).sum()
    return [f"{total:016x}" for total in sums.tolist()]


def _names(problem: Problem) -> NDArray[np.uint64]:
    texts = map(str, problem.input.labels)
    encoded = map(str.encode, texts, repeat("utf-8"), repeat("surrogatepass"))
    return np.fromiter(map(zlib.crc32, encoded), np.uint64, problem.graph.n)


def _hashed(
    words: NDArray[np.uint64], weights: NDArray[np.uint64] | np.uint64
) -> NDArray[np.uint64]:
    words = words * _ODD
    words ^= words >> _HALF
    words += weights
    words *= _ODD
    words ^= words >> _HALF
    return words
