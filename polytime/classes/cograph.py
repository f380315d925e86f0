"""Cographs: the minimum path cover of Lin, Olariu and Pruesse, O(n + m) from the cotree.

At a join, the r vertices of the smaller side link r + 1 paths of the larger side. The paper takes
any paths. Taking the longest makes the cover's longest path a longest path of the graph.
"""

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.cotree_cover import minimum_cover
from polytime.classes.members import hubs
from polytime.classes.shared import class_proof
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.recognition.cotree import Cotree, find_cotree
from polytime.recognition.obstructions import four_vertex_witness, minimal_non_member
from polytime.task import IMPOSSIBLE

NAME = "cograph"


def recognise(graph: Graph, _halt: IntArray) -> Cotree | None:
    return find_cotree(graph)


def certificate(tree: Cotree) -> Certificate:
    return Certificate(
        "cotree", {"merged": tree.merged, "into": tree.into}, {"joined": tree.joined}
    )


def witness(graph: Graph) -> Certificate:
    """An induced P4."""
    core = minimal_non_member(graph, lambda part: find_cotree(part) is not None)
    return four_vertex_witness(graph, core)


def longest_path(tree: Cotree, incumbent: Incumbent) -> None:
    order, lengths = minimum_cover(incumbent.task.graph.n, *tree)
    if len(order):
        incumbent.offer(order[lengths.argmax() :][: lengths.max()], NAME)
        incumbent.prove(lengths.max() - 1, class_proof(NAME, certificate(tree)))


def path_cover(tree: Cotree, incumbent: Incumbent) -> None:
    order, lengths = minimum_cover(incumbent.task.graph.n, *tree)
    incumbent.offer(order, NAME)
    edges = len(order) - int(np.count_nonzero(lengths))
    incumbent.prove(edges, class_proof(NAME, certificate(tree)))


def hamiltonian_cycle(tree: Cotree, incumbent: Incumbent) -> None:
    # The last join ends its path on the smaller side whenever a cycle exists (Corollary 1.1).
    order, _ = minimum_cover(incumbent.task.graph.n, *tree)
    exists = incumbent.task.value(order) != IMPOSSIBLE
    if exists:
        incumbent.offer(order, NAME)
    incumbent.prove(len(order) if exists else len(order) - 1, class_proof(NAME, certificate(tree)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=hubs.cograph,
    random_members_are="A few hubs joined to many small cographs",
    longest_path=longest_path,
    path_cover=path_cover,
    hamiltonian_cycle=hamiltonian_cycle,
)
METHOD = Method(
    name=NAME,
    summary="Path cover of the cotree",
    complexity="O(n + m) expected",
    source="Lin, Olariu and Pruesse",
    accepts=Accepts(problems=(*PATHS, "cover", "hamiltonian-cycle")),
    graph_class=CLASS,
)
