"""Interval graphs: the intervals, or a hole or an asteroidal triple."""

from typing import Any

from toolkit.check.classes.fields import Adjacency, Fields, integers, vertex_order
from toolkit.check.classes.models import check_intervals
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem

THEOREM = Theorem(
    "Mertzios and Corneil's algorithm for interval graphs",
    vertex_weights="positive",
    shapes=("path", "cover"),
)


def checked_intervals(certificate: Fields, adjacency: Adjacency) -> list[tuple[Any, int, int]]:
    """Each vertex with the two ends of its interval."""
    order = vertex_order(certificate, "order", adjacency)
    first, last = (integers(certificate, key, len(order)) for key in ("first", "last"))
    check_intervals(order, first, last, adjacency)
    return list(zip(order, first, last, strict=True))


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    checked_intervals(certificate, adjacency)


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "hole", "asteroidal-triple")
