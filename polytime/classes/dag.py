"""Directed acyclic graphs: longest paths in O(n + m), minimum path covers in O(m sqrt n)."""

import numpy as np

from polytime.bounds import matching
from polytime.certificate import Certificate
from polytime.classes.base import GraphClass
from polytime.classes.shared import class_proof
from polytime.decompose.components import strong_components
from polytime.decompose.rounding import linked
from polytime.decompose.strong_dp import BestPaths
from polytime.graph import Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import PathTask

NAME = "dag"


def recognise(graph: Graph, _halt: IntArray) -> IntArray | None:
    """Each vertex's position in a topological order."""
    positions = strong_components(graph)
    return positions if (positions[graph.tails] < positions[graph.heads]).all() else None


def certificate(positions: IntArray) -> Certificate:
    return Certificate("topological-order", {"order": np.argsort(positions)})


def witness(graph: Graph) -> Certificate:
    labels = strong_components(graph)
    within = labels[graph.tails] == labels[graph.heads]
    following = dict(zip(graph.tails[within].tolist(), graph.heads[within].tolist(), strict=True))
    seen: dict[int, int] = {}
    vertex = next(iter(following))
    while vertex not in seen:
        seen[vertex], vertex = len(seen), following[vertex]
    return Certificate("cycle", {"cycle": ints(list(seen)[seen[vertex] :])})


def longest_path(positions: IntArray, incumbent: Incumbent) -> None:
    task = incumbent.task
    assert isinstance(task, PathTask)
    value, path = BestPaths(task.graph, positions, task.start_prize, incumbent.halt).best(
        task.end_prize
    )
    if path is not None:
        incumbent.offer(path, NAME)
    incumbent.prove(value, class_proof(NAME, certificate(positions)))


def path_cover(_positions: IntArray, incumbent: Incumbent) -> None:
    """Without cycles, any arcs with distinct tails and distinct heads form paths."""
    relaxation = matching.relax(incumbent.task, incumbent.halt, work_limit=None)
    incumbent.offer(linked(incumbent.task.graph, relaxation.tails, relaxation.heads)[1], NAME)
    incumbent.prove(relaxation.prices.bound, relaxation.prices.certificate)


CLASS = GraphClass(NAME, recognise, certificate, witness, longest_path, path_cover)
