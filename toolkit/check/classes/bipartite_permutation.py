"""Bipartite permutation graphs: ranges that never step back; no odd cycle or asteroidal triple."""

from toolkit.check.classes.fields import Adjacency, Fields
from toolkit.check.classes.models import neighbour_ranges, never_step_back, two_sides
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

THEOREM = Theorem(
    "Uehara and Uno's algorithm for bipartite-permutation graphs", vertex_weights="any"
)


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    xs, ys = two_sides(certificate, ("xs", "ys"), adjacency)
    require(never_step_back(neighbour_ranges(xs, ys, adjacency)), "the ordering is not strong")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "odd-cycle", "asteroidal-triple")
