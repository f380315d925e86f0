"""Threshold graphs: an order in which every neighbourhood is a prefix; no 2K2, P4 or C4."""

from toolkit.check.classes.fields import Adjacency, Fields, vertex_order
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

THEOREM = Theorem("Uehara and Uno's algorithm for threshold graphs")


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    order = vertex_order(certificate, "order", adjacency)
    for v, near in adjacency.items():
        prefix = [w for w in order[: len(near) + 1] if w != v][: len(near)]
        require(set(prefix) == near, f"the neighbours of {v!r} are not the first vertices")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "2K2", "P4", "C4")
