"""Forests. Longest paths take linear time, by the DP over the block-cut tree."""

import numpy as np

from polytime.accepts import ANY_UNDIRECTED_PATH
from polytime.certificate import Certificate
from polytime.classes.members import tree_like
from polytime.classes.shared import class_proof
from polytime.decompose import block_dp
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.cycles import cycle_through
from polytime.recognition.traversal import breadth_first

NAME = "tree"


def recognise(graph: Graph, _halt: IntArray) -> IntArray | None:
    """An order in which no vertex has two earlier neighbours."""
    if graph.m >= max(graph.n, 1):
        return None
    forest = breadth_first(graph)
    return forest.order if np.count_nonzero(forest.depth) == graph.m else None


def certificate(order: IntArray) -> Certificate:
    return Certificate("forest-order", {"order": order})


def witness(graph: Graph) -> Certificate:
    parent, tails, heads = breadth_first(graph).parent, graph.tails, graph.heads
    spare = ((parent[tails] != heads) & (parent[heads] != tails)).argmax()
    others = graph.neighbours(tails[spare])
    cycle = cycle_through(graph, tails[spare], heads[spare], others[others != heads[spare]])
    return Certificate("cycle", {"cycle": cycle})


def longest_path(order: IntArray, incumbent: Incumbent) -> None:
    block_dp.solve(incumbent, NAME, class_proof(NAME, certificate(order)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=tree_like.tree,
    random_members_are="A tree that is both deep and bushy",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="Block-cut DP on forests",
    complexity="O(n + m)",
    source="Uehara and Uno",
    accepts=ANY_UNDIRECTED_PATH,
    graph_class=CLASS,
)
