"""Covers and paths of cocomparability graphs, which include the interval graphs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.classes.line import Line, best_component, gains_of
from toolkit.check.bounds.classes.scattering import fewest_paths
from toolkit.check.bounds.task import Task, Value


def by_intervals(task: Task, certificate: Certificate, claimed: Value) -> Value:
    """By right end, or mirrored by left end, intervals are in the reverse of an LDFS order."""
    listed = certificate.vertices("order", task)
    left = dict(zip(listed, certificate.fields["first"], strict=True))
    order = sorted(listed, key=left.__getitem__)[::-1]
    return _bound(task, order, Line.by_either, claimed)


def by_order(task: Task, certificate: Certificate, claimed: Value) -> Value:
    gains, _ = gains_of(task)

    def heaviest(line: Line) -> int:
        """Each further search turns the order round, which can make the table far cheaper."""
        lines = [line]
        if line.is_dear:
            order = _without_surplus_twins(task, line.order, gains)
            smaller = task.induced(order)
            for _ in range(2):
                order = reversed_ldfs(smaller, order)
                lines.append(Line(smaller, order, gains))
        return min(lines, key=lambda option: option.steps).by_table()

    order = reversed_ldfs(task, certificate.vertices("order", task)[::-1])
    return _bound(task, order, heaviest, claimed)


def reversed_ldfs(task: Task, order: Sequence[int]) -> list[int]:
    """Lexicographic depth-first search, with ties to the earliest. It makes no umbrella."""
    stack = list(order[::-1])
    height, visits = {v: at for at, v in enumerate(stack)}, []
    while stack:
        v = stack.pop()
        if height.get(v) == len(stack):  # else it has been lifted since
            del height[v]
            visits.append(v)
            for w in sorted(filter(height.__contains__, task.arcs[v]), key=height.__getitem__):
                height[w] = len(stack)
                stack.append(w)
    return visits[::-1]


def _without_surplus_twins(task: Task, order: Sequence[int], gains: dict[int, int]) -> list[int]:
    """Of the vertices with the same k neighbours, a path needs only the k + 1 heaviest."""
    seen, kept = Counter[frozenset[int]](), set()
    for v in sorted(order, key=gains.__getitem__, reverse=True):
        near = frozenset(task.arcs[v])
        if seen[near] <= len(near):
            kept.add(v)
        seen[near] += 1
    return [v for v in order if v in kept]


def _bound(task: Task, order: list[int], heaviest: Callable[[Line], int], claimed: Value) -> Value:
    if task.shape == "cover":
        return task.n - fewest_paths(task, order)
    gains, edge = gains_of(task)

    def limits(part: list[int]) -> Iterator[int]:
        whole = sum(gains[v] for v in part) - edge
        yield whole
        line = Line(task, part, gains)
        if line.is_dear:  # a path and the single vertices that it misses are a cover
            yield whole - sum(sorted(gains[v] for v in part)[: fewest_paths(task, part) - 1])
        yield heaviest(line) - edge

    return best_component(task, order, limits, claimed)
