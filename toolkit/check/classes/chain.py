"""Chain graphs: two sides, one with growing neighbourhoods; no odd cycle or 2K2."""

from itertools import pairwise

from toolkit.check.classes.fields import Adjacency, Fields
from toolkit.check.classes.models import two_sides
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

THEOREM = Theorem("Uehara and Uno's algorithm for chain graphs")


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    xs, _ = two_sides(certificate, ("xs", "ys"), adjacency)
    are_nested = all(adjacency[v] <= adjacency[w] for v, w in pairwise(xs))
    require(are_nested, "the neighbourhoods are not nested")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "odd-cycle", "2K2")
