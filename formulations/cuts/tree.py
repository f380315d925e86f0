"""The open nodes of a branch and cut. Several searches may share them, each with its own LP."""

import heapq
import itertools
import threading
from dataclasses import dataclass, field

from polytime.task import IMPOSSIBLE, UNBOUNDED


@dataclass(eq=False)
class Node:
    """The tours that agree with `fixings`, pairs of a column and its value."""

    bound: int
    fixings: tuple[tuple[int, bool], ...]
    estimate: float = float("inf")  # the parent's LP value
    estimates: list[float] = field(default_factory=list)  # its own, round by round


class Tree:
    """The best bound comes first. Among equals it is the newest node, so the search dives."""

    def __init__(self) -> None:
        self.explored = 0
        self._waiting = [(-UNBOUNDED, 0, Node(UNBOUNDED, ()))]
        self._taken: set[Node] = set()  # one that a failed search has lost stays here for ever
        self._serial, self._lock = itertools.count(1), threading.Lock()

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    @property
    def bound(self) -> int:
        with self._lock:
            best_waiting = -self._waiting[0][0] if self._waiting else IMPOSSIBLE
            return max([best_waiting, *(node.bound for node in self._taken)])

    def take(self) -> Node | None:
        with self._lock:
            if not self._waiting:
                return None
            node = heapq.heappop(self._waiting)[2]
            self._taken.add(node)
            return node

    def replace(self, taken: Node, nodes: list[Node]) -> None:
        with self._lock:
            self._taken.remove(taken)
            for node in nodes:
                heapq.heappush(self._waiting, (-node.bound, -next(self._serial), node))
