"""What a result remembers of its graph, so that one for another graph can be told apart."""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from toolkit.check.rejection import require

if TYPE_CHECKING:
    from toolkit.pose.conditions import SideConditions
    from toolkit.pose.problem import Problem

_ODD, _HALF = np.array(0x9E3779B97F4A7C15, dtype=np.uint64), np.array(32, dtype=np.uint64)


def describe_graph(problem: Problem) -> dict[str, Any]:
    given, graph = problem.input, problem.graph
    described = {
        "name": given.name,
        "vertices": graph.n,
        "edges": problem.edge_count,
        "directed": graph.directed,
        "unit": str(problem.unit),
        "digest": _digest(problem),
        "read_options": dict(given.read_options),
    }
    if problem.conditions is not None:
        described["conditions"] = _conditions_digest(problem, problem.conditions)
    return described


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
    if "digest" in stored:
        same = stored.get("conditions") == found.get("conditions")
        require(same, "the result is for other side conditions, or other costs")


def _digest(problem: Problem) -> str:
    """A sum of hashes, so that order does not matter. It tells of mistakes, not of forgery.

    Saved results hold it, so the formula, which docs/verification.md gives, must never change.
    """
    graph, names = problem.graph, _names(problem)
    if problem.name == "trail" and problem.weights is not None:
        words = np.concatenate([_edge_words(problem, names), names])
        weights = np.concatenate([problem.weights.on_rows, graph.vertex_weights]).view(np.uint64)
        return f"{int(_hashed(words, weights).sum()):016x}"
    words = np.concatenate([(names << _HALF).repeat(graph.degrees) | names[graph.heads], names])
    weights = np.concatenate([graph.weights, graph.vertex_weights]).view(np.uint64)
    return f"{int(_hashed(words, weights).sum()):016x}"


def _conditions_digest(problem: Problem, asked: SideConditions) -> str:
    """Of the side conditions and the costs of each budget, again in any order."""
    names = _names(problem)
    lists = asked.via, asked.avoid, asked.sources, asked.targets
    facts: list[object] = [sorted(names[list(one)].tolist()) for one in lists]
    facts += [asked.max_edges, asked.minimize, *([] if asked.top is None else [asked.top])]
    for name, costs, limit in sorted(asked.budget, key=lambda budget: budget.name):
        low_bits = (costs.numerators % (1 << 64)).astype(np.uint64)
        total = int(_hashed(_edge_words(problem, names), low_bits).sum())
        facts.append([name, str(limit), costs.denominator, total])
    return f"{zlib.crc32(json.dumps(facts).encode()):08x}"


def stack_digests(problem: Problem, stack: NDArray[np.bool_]) -> list[str]:
    """The digests of unweighted graphs on the problem's vertices, from their adjacency matrices."""
    names = _names(problem)
    arcs = _hashed((names[:, None] << _HALF | names).ravel(), np.uint64(1))
    sums = stack.reshape(len(stack), len(arcs)) @ arcs + _hashed(names, np.uint64(0)).sum()
    return [f"{total:016x}" for total in sums.tolist()]


def _edge_words(problem: Problem, names: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """One for each row of the input."""
    given = problem.input
    ends = names[given.tails], names[given.heads]
    first, second = ends if given.directed else (np.minimum(*ends), np.maximum(*ends))
    return first << _HALF | second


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
