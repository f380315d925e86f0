"""Theorem 7 of "Algorithms for long paths in graphs": a long path with a guaranteed length.

In a 2-connected graph the path is Hamiltonian, or there are independent vertices x, y, z and it
has more than d(x) + d(y) + d(z) - |N(x) & N(y) & N(z)| vertices. The paper claims O(nm) time; its
argument gives O(n^2 m), and sparse graphs take close to linear time.

Departures: degrees count in the whole graph, not on the path alone, which is what the proof
gives; the grown path is kept when the final path built from it is shorter; and it grows from a
branch of a depth-first search, as a single vertex often gets shut in at once.
"""

from functools import reduce

import numpy as np

from polytime.accepts import ANY_UNDIRECTED_PATH, Accepts
from polytime.bounds import degree
from polytime.certificate import Certificate
from polytime.decompose.blocks import find_blocks
from polytime.decompose.components import components
from polytime.graph import Graph, IntArray, ints
from polytime.heuristics.deep_search import deepest_branch
from polytime.heuristics.theorem7_operations import Grown, grow
from polytime.heuristics.theorem7_vine import final_path
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import PathTask

NAME = "theorem7"
_WARM_START_PASSES = 200  # over the arcs; the worst case is far more than a warm start is worth


def long_path(graph: Graph, halt: IntArray, work_limit: int | None = None) -> IntArray:
    """A path in the largest component of an undirected graph. Weights are ignored."""
    if not graph.n:
        return ints([])
    return finish(graph, grow(graph, _start(graph), halt, work_limit))


def solve(incumbent: Incumbent) -> None:
    """For unweighted paths with free ends. A 2-connected graph also gets its guarantee."""
    graph = incumbent.task.graph
    if graph.n:
        grown = grow(graph, _start(graph), incumbent.halt)
        incumbent.offer(finish(graph, grown), NAME)
        finished = grown.fork >= 0 or len(grown.path) == graph.n
        if finished and graph.n >= 3 and graph.n in find_blocks(graph).sizes:
            incumbent.run.details["guarantee"] = guarantee(graph, grown)
    degree.prove(incumbent)


def warm_start(bench: Workbench) -> None:
    """For any undirected path task: the stretch of a long path that has allowed ends."""
    incumbent, task, graph = bench.incumbent, bench.incumbent.task, bench.incumbent.task.graph
    if isinstance(task, PathTask) and graph.n and not graph.directed:
        path = long_path(graph, incumbent.halt, _WARM_START_PASSES * len(graph.heads))
        incumbent.offer_if_valid(task.trimmed(path), NAME)


def finish(graph: Graph, grown: Grown) -> IntArray:
    """The longer of the grown path and the final path."""
    final = final_path(graph, grown) if grown.fork >= 0 else None
    return grown.path if final is None or len(final) <= len(grown.path) else final


def guarantee(graph: Graph, grown: Grown) -> Certificate:
    """The independent triple of a fully grown path, and the number of vertices it promises."""
    if len(grown.path) == graph.n:
        return Certificate("theorem7", {"triple": ints([])}, {"vertices": graph.n})
    triple = ints([grown.path[0], grown.path[-1], grown.branch[-1]])
    common = reduce(np.intersect1d, map(graph.neighbours, triple))
    promised = int(graph.degrees[triple].sum()) - len(common) + 1
    return Certificate("theorem7", {"triple": triple}, {"vertices": promised})


def _start(graph: Graph) -> IntArray:
    """A deep branch of a search tree of the largest component, from a vertex of least degree."""
    labels = components(graph)
    members = np.flatnonzero(labels == np.bincount(labels).argmax())
    return deepest_branch(graph, members[graph.degrees[members].argmin()])


METHOD = Method(
    name=NAME,
    summary="A long path with a guaranteed length",
    complexity="O(nm)",
    accepts=Accepts(),
    bounds=False,
    exact=False,
    solve=solve,
    step=warm_start,
    step_accepts=ANY_UNDIRECTED_PATH,
)
