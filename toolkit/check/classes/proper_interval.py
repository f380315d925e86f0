"""Proper interval graphs: an order in which every closed neighbourhood is a range (Roberts)."""

from toolkit.check.classes.fields import Adjacency, Fields, vertex_order
from toolkit.check.classes.models import neighbour_ranges
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem

THEOREM = Theorem(
    "Uehara and Uno's algorithm for proper-interval graphs", shapes=("path", "cover", "cycle")
)


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    order = vertex_order(certificate, "order", adjacency)
    neighbour_ranges(order, order, {v: {v, *near} for v, near in adjacency.items()})


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "hole", "claw", "asteroidal-triple")
