"""Permutation graphs: the edges are the pairs that two orders put differently. Recognition only.

Both the graph and its complement have a transitive orientation (Pnueli, Lempel and Even). Joined,
the two give one order, and with the edges turned round they give the other.
"""

import numpy as np

from polytime.certificate import Certificate
from polytime.classes import cocomparability
from polytime.classes.members import crossing
from polytime.classes.shared import never_halt
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.recognition.forcing import Fault, forcing_chain
from polytime.recognition.ordered import Ordered
from polytime.recognition.transitive import Orientation, orient
from polytime.recognition.traversal import positions
from polytime.recognition.umbrellas import umbrella_free_order

Lines = tuple[IntArray, IntArray]


def recognise(graph: Graph, halt: IntArray) -> Lines | None:
    """The two orders."""
    ordered = umbrella_free_order(graph, halt)
    if ordered is None:
        return None
    ranks = _ranks(graph, ordered, orient(graph, complement=False))
    # A tournament is transitive if no two vertices have equally many predecessors.
    if any(_tied(rank).any() for rank in ranks):
        return None
    return positions(ranks[0]), positions(ranks[1])


def _ranks(graph: Graph, ordered: Ordered, edges: Orientation) -> Lines:
    """How many vertices precede each one, on the top line and on the bottom line."""
    apart = ordered.predecessor_counts[positions(ordered.order)]
    place = positions(edges.order)
    entering = np.bincount(graph.heads[place[graph.tails] < place[graph.heads]], minlength=graph.n)
    return apart + entering, apart + graph.degrees - entering


def _tied(rank: IntArray) -> BoolArray:
    return np.bincount(rank)[rank] > 1


def certificate(lines: Lines) -> Certificate:
    return Certificate("permutation", {"top": lines[0], "bottom": lines[1]})


def witness(graph: Graph) -> Certificate:
    if umbrella_free_order(graph, never_halt()) is None:
        return cocomparability.witness(graph)
    return forcing_chain(graph, _intransitive_edges)


def _intransitive_edges(graph: Graph) -> Fault | None:
    """In a cocomparability graph: two tied vertices lie on a cycle of two edges and a non-edge."""
    ordered, edges = umbrella_free_order(graph, never_halt()), orient(graph, complement=False)
    assert ordered is not None
    place = positions(edges.order)
    for rank, direction in zip(_ranks(graph, ordered, edges), (1, -1), strict=True):
        if (tied := _tied(rank)).any():
            u, v = np.flatnonzero(rank == rank[tied.argmax()])[:2]
            keys = positions(ordered.order), place * direction
            before_u, before_v = (_predecessors(graph, w, *keys) for w in (u, v))
            third = before_u & ~before_v if before_v[u] else before_v & ~before_u
            cycle = ints([u, v, third.argmax()])
            return edges, cycle[np.argsort(place[cycle])]
    return None


def _predecessors(graph: Graph, v: int, apart_key: IntArray, adjacent_key: IntArray) -> BoolArray:
    before: BoolArray = apart_key < apart_key[v]
    before[graph.neighbours(v)] = adjacent_key[graph.neighbours(v)] < adjacent_key[v]
    return before


CLASS = GraphClass(
    name="permutation",
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=crossing.permutation,
    random_members_are="Many upright segments, and fewer slanted ones",
)
