"""The longest path of one component of a convex graph, as far as polynomial time goes.

If a path can hold at most K points, the longest has 2K - 1 to 2K + 1 vertices: it depends on how
many of its ends are intervals. The monotone-path DP gives K and a path. Shifting then tries to
give it interval ends, and the DP of spare intervals either finds better points for that or shows
that there are none.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from polytime.classes.convex_paths import NAME
from polytime.classes.convex_paths.monotone_paths import (
    TooLargeError,
    longest_monotone,
    spanning_path,
)
from polytime.classes.convex_paths.spare_intervals import points_with_spares
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent

_SHIFTING_WORK = 1 << 24  # vertices copied, at each end of a path
_MOST_SPLICES = 32


@dataclass
class Row:
    """Vertex `intervals[k]` is joined to `points[first[k] : last[k] + 1]`. Sizes count vertices."""

    points: IntArray
    intervals: IntArray
    first: IntArray
    last: IntArray
    incumbent: Incumbent
    facts: dict[str, int] = field(default_factory=dict)

    def search(self, most: int) -> int:
        """Offer paths, and return a limit on their size no greater than `most`."""
        if len(self.points) == len(self.intervals) + 1 and most == 2 * len(self.points) - 1:
            if self._offer_on(np.arange(len(self.points)), most):
                return most
            most -= 1
        try:
            return self._search_by_dp(most) if self._could_improve(most) else most
        except TooLargeError as error:
            self.incumbent.run.note(f"a DP for convex graphs was left out: it needs {error}")
            return min(most, 2 * self.facts.get("most_points", most) + 1)

    def _search_by_dp(self, most: int) -> int:
        monotone = longest_monotone(len(self.points), self.first, self.last, self.incumbent.halt)
        if monotone is None:
            return most
        path, most_points = monotone
        self.facts.update(most_points=most_points, longest_monotone=len(path))
        most = min(most, 2 * most_points + 1)
        self._offer_shifted(np.concatenate([self.points, self.intervals])[path], most)

        for ends in (1, 2):
            size = 2 * most_points - 1 + ends
            if size > most or not self._could_improve(size):
                continue
            choices = self._choose_points(ends, most_points)
            if choices is None:
                break
            if len(choices) < ends:
                self.facts["most_interval_ends"] = ends - 1
                return size - 1
            for chosen in _with_splices(choices):
                if self._could_improve(size):
                    self._offer_on(chosen, most)
        return most

    def _could_improve(self, size: int) -> bool:
        return size - 1 > self.incumbent.to_beat and not self.incumbent.done

    def _choose_points(self, spares: int, count: int) -> list[IntArray] | None:
        """`count` points that pass the DP from the left, then from the right; None if unknown."""
        p, halt = len(self.points), self.incumbent.halt
        left = points_with_spares(p, self.first, self.last, spares, halt)
        if left is None:
            return None
        if len(left) < count and spares == 2:
            return []
        right = points_with_spares(p, p - 1 - self.last, p - 1 - self.first, spares, halt)
        if right is None:
            return None
        return [chosen for chosen in (left, p - 1 - right[::-1]) if len(chosen) >= count]

    def _offer_on(self, chosen: IntArray, most: int) -> bool:
        """Offer a path through these points, if there is one."""
        first, stop = chosen.searchsorted(self.first), chosen.searchsorted(self.last, "right")
        path = spanning_path(len(chosen), ints(first), ints(stop - 1))
        if path is not None:
            self._offer_shifted(np.concatenate([self.points[chosen], self.intervals])[path], most)
        return path is not None

    def _offer_shifted(self, path: IntArray, most: int) -> None:
        for _ in range(2):
            path = (_shifted(path, self.incumbent) if len(path) < most else path)[::-1]
        self.incumbent.offer(path, NAME)


def _with_splices(choices: list[IntArray]) -> Iterator[IntArray]:
    """The choices of points, then some that begin like the first and end like the last."""
    yield from choices
    left, right = choices[0], choices[-1]
    cuts = np.flatnonzero((left[:-1] != right[:-1]) & (left[:-1] < right[1:])) + 1
    for cut in cuts[:: len(cuts) // _MOST_SPLICES + 1]:
        yield np.concatenate([left[:cut], right[cut:]])


def _shifted(path: IntArray, incumbent: Incumbent) -> IntArray:
    """The path, reordered so that one more vertex fits at its end if that can be found.

    The draft's shift moves a point and an interval from the middle to the end. That is two
    rotations, each of which reverses a tail of the path, so this searches over rotations.
    """
    graph = incumbent.task.graph
    position = np.full(graph.n, -1)
    queue, ends = deque([(path, len(path))]), {int(path[-1])}
    for _ in range(_SHIFTING_WORK // len(path)):
        if not queue or incumbent.done:
            break
        source, cut = queue.popleft()
        rotated = np.concatenate([source[:cut], source[cut:][::-1]])
        position[rotated] = np.arange(len(path))
        near = graph.neighbours(rotated[-1])
        if position[near].min() < 0:
            return np.append(rotated, near[position[near].argmin()])
        for cut in (position[near] + 1).tolist():
            if rotated[cut] not in ends:
                ends.add(int(rotated[cut]))
                queue.append((rotated, cut))
    return path
