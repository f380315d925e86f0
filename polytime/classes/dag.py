"""Directed acyclic graphs: longest paths in O(n + m), minimum path covers in O(m sqrt n)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from polytime.accepts import ANY_TOUR
from polytime.bounds import matching
from polytime.certificate import Certificate
from polytime.classes.members.edges import Edges
from polytime.classes.shared import class_proof
from polytime.clock import load
from polytime.decompose.components import strong_components
from polytime.decompose.rounding import linked
from polytime.decompose.strong_dp import BestPaths
from polytime.graph import Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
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


def _rank(ranking: Incumbent) -> None:
    task = ranking.task
    takes_it = isinstance(task, PathTask) and task.graph.directed
    if takes_it and (positions := recognise(task.graph, ranking.halt)) is not None:
        load("polytime.top.acyclic").rank_paths(ranking, positions, NAME)


def random_member(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """Arcs that lead a short way forwards, so that paths are long but miss most vertices."""
    children = np.arange(1, n, dtype=np.int64)
    extra = rng.choice(children, max(0, round(n * degree / 2) - n + 1)) if n > 1 else children
    heads = np.append(children, extra)
    return rng.integers(np.maximum(heads - round(4 * degree) - 1, 0), heads), heads


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=random_member,
    random_members_are="Arcs that lead a short way forwards",
    longest_path=longest_path,
    path_cover=path_cover,
)
METHOD = Method(
    name=NAME,
    summary="DP in topological order; cover by matching",
    complexity="O(n + m) for paths",
    accepts=replace(ANY_TOUR, problems=(*PATHS, "cover"), undirected=False),
    graph_class=CLASS,
    rank=_rank,
)
