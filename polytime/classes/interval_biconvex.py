"""Interval biconvex graphs, after Uehara and Uno. Recognition only.

These are the interval graphs whose shared vertices, those in two or more maximal cliques, have an
order in which every maximal clique is consecutive. The paper's wording lets its simplicial set be
empty, which admits every interval graph; its lemmas use one point for each maximal clique, as here.
"""

from typing import NamedTuple

import numpy as np

from polytime.certificate import Certificate
from polytime.classes import interval
from polytime.classes.members import crossing
from polytime.classes.shared import never_halt
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.recognition.chordal import maximal_cliques
from polytime.recognition.consecutive import consecutive_order
from polytime.recognition.obstructions import asteroidal_triple, minimal_non_member
from polytime.recognition.ordered import Ordered
from polytime.recognition.sets import Sets


class Model(NamedTuple):
    intervals: Ordered
    shared: IntArray


def recognise(graph: Graph, halt: IntArray) -> Model | None:
    intervals = interval.recognise(graph, halt)
    if intervals is None:
        return None
    shared, cliques = _shared_vertices(graph)
    order = consecutive_order(cliques, len(shared))
    return None if order is None else Model(intervals, shared[order])


def _shared_vertices(graph: Graph) -> tuple[IntArray, Sets]:
    """The shared vertices, and the indices of those that each maximal clique holds."""
    cliques = maximal_cliques(graph)
    assert cliques is not None
    is_shared = np.bincount(cliques.members, minlength=graph.n) > 1
    kept = is_shared[cliques.members]
    sizes = np.bincount(cliques.owners[kept], minlength=len(cliques))
    indices = (np.cumsum(is_shared) - 1)[cliques.members[kept]]
    return np.flatnonzero(is_shared), Sets.of_sizes(sizes[sizes > 0], indices)


def certificate(model: Model) -> Certificate:
    intervals = interval.certificate(model.intervals)
    vertices = {**intervals.vertices, "shared": model.shared}
    return Certificate("biconvex-intervals", vertices, intervals.facts)


def witness(graph: Graph) -> Certificate:
    """Three shared vertices, any two linked by maximal cliques that miss the third (Tucker)."""
    if not interval.is_member(graph):
        return interval.witness(graph)
    core = minimal_non_member(graph, lambda part: recognise(part, never_halt()) is not None)
    shared, cliques = _shared_vertices(graph.induced(core))
    size = len(shared) + len(cliques)
    incidence = Graph.from_edges(size, cliques.members, cliques.owners + len(shared))
    triple = asteroidal_triple(incidence, among=np.arange(size) < len(shared))
    assert triple is not None
    return Certificate("clique-triple", {"triple": core[shared[triple]]})


CLASS = GraphClass(
    name="interval-biconvex",
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=crossing.interval_biconvex,
    random_members_are="Points, and intervals that nest only at one end",
)
