"""Checks that intervals or ranges describe a graph exactly."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from toolkit.check.classes.fields import Adjacency, Fields, vertex_list
from toolkit.check.rejection import Rejection, require


def check_intervals(
    order: Sequence[Any], first: Sequence[int], last: Sequence[int], adjacency: Adjacency
) -> None:
    """Two vertices are adjacent exactly when their closed intervals meet."""
    starts = dict(zip(order, first, strict=True))
    for v, start, end in zip(order, first, last, strict=True):
        require(start <= end, "an interval ends before it starts")
        if max(map(starts.__getitem__, adjacency[v]), default=end) > end:
            raise Rejection(f"the interval of {v!r} misses that of a neighbour")
    ends = sorted(last)
    apart = sum(bisect_left(ends, start) for start in first)
    edges = sum(map(len, adjacency.values())) // 2
    pairs = len(order) * (len(order) - 1) // 2
    require(edges + apart == pairs, "the intervals of two vertices meet, but they have no edge")


def two_sides(
    certificate: Fields, keys: tuple[str, str], adjacency: Adjacency
) -> tuple[list[Any], list[Any]]:
    """Two lists that share out the vertices, with every edge running between them."""
    one, other = (vertex_list(certificate, key, adjacency) for key in keys)
    is_partition = len(one) + len(other) == len({*one, *other}) == len(adjacency)
    require(is_partition, "the two sides do not hold every vertex once")
    for side in (set(one), set(other)):
        require(all(side.isdisjoint(adjacency[v]) for v in side), "an edge lies within one side")
    return one, other


def neighbour_ranges(
    side: Sequence[Any], points: Sequence[Any], adjacency: Adjacency
) -> list[tuple[int, int]]:
    """The range of `points` that each vertex of `side` is joined to, isolated ones left out."""
    position = {point: at for at, point in enumerate(points)}
    ranges = []
    for v in side:
        if places := [position[w] for w in adjacency[v]]:
            ranges.append((min(places), max(places)))
            if ranges[-1][1] - ranges[-1][0] >= len(places):
                raise Rejection(f"the neighbours of {v!r} are not consecutive")
    return ranges


def never_step_back(ranges: Sequence[tuple[int, int]]) -> bool:
    """Whether both ends of the ranges are in ascending order."""
    return all(list(ends) == sorted(ends) for ends in zip(*ranges, strict=True))
