"""Convex graphs. A component is not convex if both its sides hold an asteroidal triple."""

from toolkit.check.classes.biconvex import parities
from toolkit.check.classes.fields import Adjacency, Fields, vertex_list
from toolkit.check.classes.models import neighbour_ranges, two_sides
from toolkit.check.classes.obstructions import check_obstruction, check_triple
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

THEOREM = Theorem("the bound by ascending paths for convex graphs")


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    points, intervals = two_sides(certificate, ("points", "intervals"), adjacency)
    neighbour_ranges(intervals, points, adjacency)


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    if certificate.get("kind") != "two-asteroidal-triples":
        check_obstruction(certificate, adjacency, "odd-cycle")
        return
    xs, ys = (vertex_list(certificate, key, adjacency, 3) for key in ("xs", "ys"))
    check_triple(xs, adjacency)
    check_triple(ys, adjacency)
    are_opposite = parities(xs + ys, adjacency) == [0, 0, 0, 1, 1, 1]
    require(are_opposite, "the triples are not on the two sides of one component")
