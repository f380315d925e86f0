"""Paths of chain, bipartite permutation and convex graphs."""

from collections.abc import Iterator

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.classes.line import Line, best_component, gains_of
from toolkit.check.bounds.task import NOTHING, Task, Value


def by_nesting(task: Task, certificate: Certificate, _claimed: Value) -> Value:
    """By falling degree, the neighbours of each x are the first ys. That ordering is strong."""
    ys = sorted(certificate.vertices("ys", task), key=lambda y: -len(task.arcs[y]))
    return _ascending(task, certificate.vertices("xs", task), ys)


def by_strong_ordering(task: Task, certificate: Certificate, _claimed: Value) -> Value:
    return _ascending(task, certificate.vertices("xs", task), certificate.vertices("ys", task))


def _ascending(task: Task, xs: list[int], ys: list[int]) -> Value:
    """The best path that ascends on both sides, as the vertices of any path can be walked."""
    gains, edge = gains_of(task)
    place, best = {y: at for at, y in enumerate(ys)}, NOTHING
    to_y = dict(gains)  # the best path that ends at y, on the xs so far
    for x in xs:
        to_x = gains[x]  # and at x, on the ys so far
        for y in sorted(task.arcs[x], key=place.__getitem__):
            by_x, by_y = to_x + gains[y], to_y[y] + gains[x]
            to_x, to_y[y], best = max(to_x, by_y), max(to_y[y], by_x), max(best, by_x, by_y)
    return best - edge


def by_points(task: Task, certificate: Certificate, claimed: Value) -> Value:
    """Not always the optimum, but within 2 of it. Either side of a component may be the points."""
    points, intervals = (certificate.vertices(key, task) for key in ("points", "intervals"))
    is_point = set(points)

    def limits(part: list[int]) -> Iterator[int]:
        sides = [v for v in part if v in is_point], [v for v in part if v not in is_point]
        limit = min(len(part) - 1, 2 * min(map(len, sides)))
        yield limit
        for own, other in sides, sides[::-1]:
            for found in _with_points(task, own, other, claimed):
                yield (limit := min(limit, found))

    return best_component(task, points + intervals, limits, claimed)


def _with_points(
    task: Task, points: list[int], intervals: list[int], claimed: Value
) -> Iterator[int]:
    """A path on k points has 2k - 2 edges, and one more for each end that is an interval."""
    place = {point: at for at, point in enumerate(points)}
    held = {v: sorted(map(place.__getitem__, task.arcs[v])) for v in intervals}
    if any(places[-1] - places[0] >= len(places) for places in held.values()):
        return
    gains = dict.fromkeys(points, 1) | dict.fromkeys(intervals, 0)

    def line(way: int) -> Line:
        ends = {v: (way * at, 0) for v, at in place.items()}
        ends |= {v: (max(way * places[0], way * places[-1]), 1) for v, places in held.items()}
        return Line(task, sorted(ends, key=ends.__getitem__), gains)

    forwards = line(1)
    most = forwards.by_either()
    yield 2 * most
    if claimed < 2 * most - 2:
        return
    lines = forwards, line(-1)
    if any(way.by_sweep(spares=2) < most for way in lines):
        yield 2 * most - 1
        if all(way.by_sweep(spares=1) < most for way in lines):
            yield 2 * most - 2
