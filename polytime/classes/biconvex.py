"""Biconvex graphs: bipartite, with each side in an order that makes neighbourhoods ranges.

They are recognised here, in O(m log n), and solved as convex graphs.
"""

from typing import NamedTuple

import numpy as np

from polytime.certificate import Certificate
from polytime.classes.members import rows
from polytime.classes.shared import never_halt
from polytime.graph import BoolArray, Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.recognition.bipartite import (
    bipartite_forest,
    odd_cycle,
    shows_long_hole,
    two_colouring,
)
from polytime.recognition.consecutive import candidate_order
from polytime.recognition.obstructions import PROBE, asteroidal_triple, minimal_non_member
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import Forest, positions

NAME = "biconvex"


class Sides(NamedTuple):
    """The sides of a bipartite graph's components, each in a convex order if it has one."""

    order: IntArray
    side: IntArray  # twice the root of the vertex's component, plus 0 or 1
    is_convex: BoolArray  # for each value of `side`


def candidate_sides(graph: Graph) -> Sides | None:
    """The ordered sides, unless a quick test shows that some component is not convex."""
    forest = bipartite_forest(graph)
    return None if forest is None or shows_long_hole(graph, forest) else order_sides(graph, forest)


def order_sides(graph: Graph, forest: Forest) -> Sides:
    side = 2 * forest.root + forest.depth % 2
    neighbourhoods = Sets.neighbourhoods(graph)
    order = candidate_order(neighbourhoods, neighbourhoods)
    order = order[np.argsort(side[order], kind="stable")]
    is_convex = np.ones(2 * graph.n, dtype=np.bool_)
    is_convex[side[~neighbourhoods.consecutive(positions(order))] ^ 1] = False
    return Sides(order, side, is_convex)


def recognise(graph: Graph, _halt: IntArray) -> Sides | None:
    sides = candidate_sides(graph)
    return sides if sides is not None and sides.is_convex.all() else None


def certificate(sides: Sides) -> Certificate:
    is_y = sides.side[sides.order] % 2 == 1
    return Certificate("convex-orders", {"xs": sides.order[~is_y], "ys": sides.order[is_y]})


def witness(graph: Graph) -> Certificate:
    """An odd cycle, or an asteroidal triple within one side (Tucker)."""
    if cycle := odd_cycle(graph):
        return cycle
    triples = one_sided_triples(graph, PROBE)
    if not triples:
        core = minimal_non_member(graph, lambda part: recognise(part, never_halt()) is not None)
        triples = [core[triple] for triple in one_sided_triples(graph.induced(core), None)]
    return Certificate("asteroidal-triple", {"triple": triples[0]})


def one_sided_triples(graph: Graph, tries: int | None) -> list[IntArray]:
    """An asteroidal triple from each side of a bipartite graph on which one is found."""
    is_y = two_colouring(graph)
    assert is_y is not None
    triples = (asteroidal_triple(graph, among, tries) for among in (~is_y, is_y))
    return [triple for triple in triples if triple is not None]


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=rows.biconvex,
    random_members_are="Ranges that nest only at one end of the row",
)
