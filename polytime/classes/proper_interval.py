"""Proper interval graphs: in some order, every closed neighbourhood is a range.

That order is a Hamiltonian path of each component (Bertossi). There is a Hamiltonian cycle
exactly when each vertex is also joined to the next but one. O(m + n log n).
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.recognition.bipartite import edges_around
from polytime.recognition.chordal import hole
from polytime.recognition.obstructions import triple_witness
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import breadth_first, positions, sweep

NAME = "proper-interval"


class ProperOrder(NamedTuple):
    order: IntArray
    reach: IntArray  # how many of the vertices after `order[i]` it is joined to


def recognise(graph: Graph, _halt: IntArray) -> ProperOrder | None:
    if graph.m and _has_claw_at_hub(graph):
        return None
    order = sweep(graph, breadth_first(graph)).order
    position = positions(order)
    first, last = Sets.neighbourhoods(graph).spans(position)
    first = np.where(graph.degrees, np.minimum(first, position), position)
    last = np.maximum(last, position)
    if (last - first != graph.degrees).any():
        return None
    return ProperOrder(order, (last - position)[order])


def _has_claw_at_hub(graph: Graph) -> bool:
    """Whether the hub's neighbours have too few edges to be two cliques (Mantel's theorem)."""
    hub = int(graph.degrees.argmax())
    return edges_around(graph, hub) < (int(graph.degrees[hub]) - 1) ** 2 // 4


def certificate(structure: ProperOrder) -> Certificate:
    return Certificate("proper-order", {"order": structure.order})


def witness(graph: Graph) -> Certificate:
    """A hole, a claw or an asteroidal triple."""
    return hole(graph) or triple_witness(
        graph, lambda part: recognise(part, never_halt()) is not None
    )


def longest_path(structure: ProperOrder, incumbent: Incumbent) -> None:
    stops = np.flatnonzero(structure.reach == 0) + 1
    if not len(stops):
        return
    sizes = np.diff(stops, prepend=0)
    stop, size = stops[sizes.argmax()], sizes.max()
    incumbent.offer(structure.order[stop - size : stop], NAME)
    incumbent.prove(size - 1, class_proof(NAME, certificate(structure)))


def path_cover(structure: ProperOrder, incumbent: Incumbent) -> None:
    incumbent.offer(structure.order, NAME)
    edges = int(np.count_nonzero(structure.reach))
    incumbent.prove(edges, class_proof(NAME, certificate(structure)))


def hamiltonian_cycle(structure: ProperOrder, incumbent: Incumbent) -> None:
    order = structure.order
    exists = len(order) >= 3 and (structure.reach[:-2] >= 2).all()
    if exists:
        incumbent.offer(np.concatenate([order[::2], order[1::2][::-1]]), NAME)
    bound = len(order) if exists else len(order) - 1
    incumbent.prove(bound, class_proof(NAME, certificate(structure)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=rows.proper_interval,
    random_members_are="Unit intervals, with one leaf",
    longest_path=longest_path,
    path_cover=path_cover,
    hamiltonian_cycle=hamiltonian_cycle,
)
METHOD = Method(
    name=NAME,
    summary="The Hamiltonian path of each component",
    complexity="O(m + n log n)",
    source="Uehara and Uno",
    accepts=Accepts(problems=(*PATHS, "cover", "hamiltonian-cycle")),
    graph_class=CLASS,
)
