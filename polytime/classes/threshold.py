"""Threshold graphs: by falling degree, every neighbourhood is a prefix of the vertices.

The longest path alternates between the clique and the other vertices of highest degree, then
runs through the rest of the clique. Uehara and Uno (Corollary 20) state a linear bound but no
procedure. O(m + n log n).
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import hubs
from polytime.classes.shared import class_proof, never_halt
from polytime.graph import Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.obstructions import four_vertex_witness, minimal_non_member
from polytime.recognition.traversal import positions

NAME = "threshold"


class DegreeOrder(NamedTuple):
    order: IntArray


def recognise(graph: Graph, _halt: IntArray) -> DegreeOrder | None:
    degrees = graph.degrees
    if graph.m and degrees.max() != np.count_nonzero(degrees) - 1:
        return None
    order = ints(np.argsort(-degrees, kind="stable"))
    position = positions(order)
    prefix = degrees + (position < degrees)  # longer by one where it holds the vertex itself
    return DegreeOrder(order) if (position[graph.heads] < prefix.repeat(degrees)).all() else None


def certificate(structure: DegreeOrder) -> Certificate:
    return Certificate("degree-order", {"order": structure.order})


def witness(graph: Graph) -> Certificate:
    """An induced 2K2, P4 or C4."""
    core = minimal_non_member(graph, lambda part: recognise(part, never_halt()) is not None)
    return four_vertex_witness(graph, core)


def longest_path(structure: DegreeOrder, incumbent: Incumbent) -> None:
    order = structure.order
    if not len(order):
        return
    degrees = incumbent.task.graph.degrees[order]
    size = np.count_nonzero(degrees >= np.arange(len(order)))
    # Counting from the highest degree, the i-th outsider leaves room for `degree` more, itself
    # included.
    outside = degrees[size:]
    taken = (outside + np.arange(len(outside))).min(initial=len(outside))
    path = np.insert(order[:size], np.arange(taken), order[size : size + taken][::-1])
    incumbent.offer(path, NAME)
    incumbent.prove(len(path) - 1, class_proof(NAME, certificate(structure)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=hubs.threshold,
    random_members_are="A small clique, and vertices on prefixes of it",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="From the degree sequence",
    complexity="O(m + n log n)",
    source="Uehara and Uno",
    accepts=Accepts(),
    graph_class=CLASS,
)
