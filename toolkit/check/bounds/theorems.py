"""Bounds from the algorithm of a graph class. Membership is checked, then the value."""

import contextlib
from itertools import accumulate

from toolkit.check.bounds.blocks import block_bound
from toolkit.check.bounds.certificate import Certificate, Trust
from toolkit.check.bounds.classes import RULES
from toolkit.check.bounds.hearsay import unaided_or
from toolkit.check.bounds.parts import parts_bound
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.strong import acyclic_optimum
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.classes import check_class, theorem_for
from toolkit.check.classes.theorem import Theorem

_TREE_LIKE = ("tree", "block", "cactus")
RECOMPUTED = (*_TREE_LIKE, "threshold", "proper-interval", "dag")  # at any size


def graph_class(task: Task, certificate: Certificate, claimed: Value) -> Value:
    name = certificate.fields.get("class")
    if name == "dag":
        return _acyclic(task, certificate)
    theorem = theorem_for(name)
    certificate.require(
        name in _TREE_LIKE or theorem is not None, "names no class that has a method"
    )
    assert isinstance(name, str)
    certificate.require(not task.directed, "is for undirected graphs")
    texts = {v: certificate.labels.text(v) for v in task.arcs}
    adjacency = {texts[u]: set(map(texts.__getitem__, near)) for u, near in task.arcs.items()}
    check_class(name, True, certificate.fields, adjacency)
    if theorem is None:
        certificate.require(task.shape == "path", "is for paths")
        return block_bound(task)
    certificate.require(_applies(theorem, task), f"for {name} does not hold for this question")
    if name == "threshold":
        return _by_prefixes(task, certificate.vertices("order", task))
    if name == "proper-interval":  # each component has a Hamiltonian path, each block a cycle
        return parts_bound(task, [])
    if name in RULES:
        with contextlib.suppress(TooLargeError, MemoryError):
            return RULES[name](task, certificate, claimed)
    limit = max(claimed, task.n - 1) if task.shape == "cycle" else claimed
    return unaided_or(Trust("theorem", theorem.name), task, certificate, limit)


def _applies(theorem: Theorem, task: Task) -> bool:
    if task.shape not in theorem.shapes:
        return False
    if task.shape == "path" and not task.start == task.end == dict.fromkeys(task.arcs, 0):
        return False
    if task.unweighted:
        return True
    if task.shape != "path" or theorem.vertex_weights == "none" or len(task.edge_weights) > 1:
        return False
    common = sum(task.edge_weights)
    return theorem.vertex_weights == "any" or all(task.weights[v] + common > 0 for v in task.arcs)


def _acyclic(task: Task, certificate: Certificate) -> Value:
    certificate.require(task.shape == "path" and task.directed, "for dag is for directed paths")
    order = certificate.vertices("order", task)
    place = {v: i for i, v in enumerate(order)}
    is_sorted = len(order) == task.n and all(place[u] < place[v] for u, v, _ in task.edges())
    certificate.require(is_sorted, "has no topological order")
    return acyclic_optimum(task, order)


def _by_prefixes(task: Task, order: list[int]) -> Value:
    """The best separator among the prefixes of the order, which is exact on a threshold graph.

    Without its first k vertices the graph has some isolated ones, and perhaps more pieces. A path
    visits at most k + 1 pieces, and misses a vertex for each other one.
    """
    place = {v: i for i, v in enumerate(order)}
    changes = [0] * (task.n + 1)
    for v, near in task.arcs.items():
        isolated_from = 1 + max((place[u] for u in near), default=-1)
        if isolated_from <= place[v]:
            changes[isolated_from] += 1
            changes[place[v] + 1] -= 1
    isolated = enumerate(accumulate(changes[:-1]))
    missed = [count + (count < task.n - k) - (k + 1) for k, count in isolated]
    return task.n - 1 - max(missed) if missed else NOTHING
