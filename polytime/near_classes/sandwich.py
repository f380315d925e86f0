"""Enclose a graph between two members of a class: a supergraph bounds it, a subgraph gives a path.

It holds for undirected paths with free ends and no prizes, where all edges weigh the same and
every vertex adds a positive amount. Cographs are used on unweighted graphs only.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.shared import never_halt, vertex_gains
from polytime.clock import load
from polytime.graph import Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.near_classes.edits import Edits, find_edits, with_edges
from polytime.near_classes.screening import (
    has_member_patch,
    may_be_near_cograph,
    may_be_near_interval,
)
from polytime.task import PathTask

# The search costs some hundred recognitions. Below the first limit an exact solver is about as
# quick, and above the second the heuristics would have to wait too long.
MIN_VERTICES, MAX_EDGES = 100, 400_000


def bound_and_warm_start(incumbent: Incumbent) -> None:
    """Bound and start a task on a connected graph, if it is near an interval graph or a cograph."""
    task, graph = incumbent.task, incumbent.task.graph
    if not isinstance(task, PathTask) or graph.directed or not task.plain:
        return
    if graph.n < MIN_VERTICES or not 0 < graph.m <= MAX_EDGES:
        return
    gains, edge_weight = vertex_gains(graph)
    if (graph.weights != edge_weight).any() or gains.min() <= 0:
        return
    for name, may_be_near in ("cograph", may_be_near_cograph), ("interval", may_be_near_interval):
        if not incumbent.done and (graph.unweighted or name == "interval") and may_be_near(graph):
            graph_class = load(f"polytime.classes.{name}").CLASS
            if has_member_patch(graph, partial(_is_member, graph_class)):
                enclose(graph_class, incumbent)


def _is_member(graph_class: GraphClass[Any], graph: Graph) -> bool:
    return graph_class.recognise(graph, never_halt()) is not None


def enclose(graph_class: GraphClass[Any], incumbent: Incumbent) -> None:
    """Do so for a class closed under deleting a vertex and under adding a universal one."""
    graph, name = incumbent.task.graph, f"near-{graph_class.name}"
    edits = find_edits(graph, partial(_is_member, graph_class), incumbent.halt)
    if edits is None:
        return
    tails, heads = _completion(edits)
    above = _solve(graph_class, with_edges(graph, tails, heads), incumbent)
    if above is None:
        return
    added = {"tails": tails, "heads": heads}
    incumbent.prove(above.bound, Certificate("completion", added, parts=(above.certificate,)))

    # Give up one end of each added edge that the path uses, until it uses none.
    assert above.answer is not None
    path, dropped = above.answer, ints(edits.removed)
    while len(gaps := np.flatnonzero(graph.find_arcs(path[:-1], path[1:]) < 0)):
        ends = np.stack([path[gaps], path[gaps + 1]])
        ends = ends[:, ~np.isin(ends, dropped).any(axis=0)]
        lighter = ends[graph.degrees[ends].argmin(axis=0), np.arange(ends.shape[1])]
        dropped = np.union1d(dropped, lighter)
        kept = np.setdiff1d(np.arange(graph.n), dropped)
        below = _solve(graph_class, edits.supergraph.induced(kept), incumbent)
        if below is None or below.answer is None:
            return
        path = kept[below.answer]
    incumbent.offer(_with_room_for(graph, path, np.setdiff1d(dropped, path)), name)


def _completion(edits: Edits) -> tuple[IntArray, IntArray]:
    """The added edges, and those that make each removed vertex universal."""
    graph = edits.graph
    everyone = np.arange(graph.n, dtype=np.int64)
    pairs = [ints(edits.added).reshape(-1, 2).T]
    pairs += [np.stack([np.full(graph.n, vertex), everyone]) for vertex in edits.removed]
    tails, heads = np.unique(np.sort(np.hstack(pairs), axis=0), axis=1)
    is_new = (tails != heads) & (graph.find_arcs(tails, heads) < 0)
    return tails[is_new], heads[is_new]


def _solve(graph_class: GraphClass[Any], member: Graph, outer: Incumbent) -> Incumbent | None:
    structure = None if outer.done else graph_class.recognise(member, outer.halt)
    if structure is None:
        return None
    assert graph_class.longest_path is not None
    inner = outer.part(PathTask.between(member))
    graph_class.longest_path(structure, inner)
    return inner


def _with_room_for(graph: Graph, path: IntArray, vertices: IntArray) -> IntArray:
    """The path with each of `vertices` put in, between two neighbours or at an end, if it fits."""
    for vertex in vertices:
        is_near = np.concatenate([[True], np.isin(path, graph.neighbours(vertex)), [True]])
        fits = is_near[:-1] & is_near[1:]
        if fits.any():
            path = np.insert(path, fits.argmax(), vertex)
    return path


METHOD = Method(
    name="near-class",
    summary="Enclose the graph between two interval graphs or cographs a few edits away",
    complexity="some hundred recognitions",
    accepts=Accepts(vertex_weights="positive"),
    exact=False,
    solve=bound_and_warm_start,
    step=lambda bench: bound_and_warm_start(bench.incumbent),
)
