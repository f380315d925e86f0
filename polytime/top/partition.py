"""The K best answers by any exact method, from O(K n) tasks (Lawler, 1972).

Cells wait unsolved under their parent's value. Among equals the longest prefix goes first, as its
task is the smallest: ties fill the list before any large task is posed.
"""

import heapq
import itertools
import math
from collections.abc import Callable

from polytime.certificate import Certificate
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.ranking import Ranking
from polytime.task import IMPOSSIBLE, UNBOUNDED, Task
from polytime.top.cells import Cell

_CERTIFICATE = Certificate("partition")
# The work on a cell, without the turns of lanes: for itself, and for each arc
_TO_POSE, _TO_SOLVE = (1e-4, 2e-8), (1e-3, 4e-7)


class Partition:
    """A search that can be paused. `solve` settles a task, unless the run is stopped."""

    def __init__(self, ranking: Ranking, solve: Callable[[Incumbent], None]) -> None:
        self._ranking, self._solve = ranking, solve
        # Minus the bound, minus the prefix's length, a serial, the cell, its best answer if known
        self._waiting: list[tuple[int, int, int, Cell, IntArray | None]] = []
        self._serial = itertools.count()
        self._credit = 0.0
        self.failed = False
        with ranking.lock:
            if ranking.listed:  # any answer can split a cell
                best = ranking.listed[0]
                self._add(max(best.value, ranking.bound), Cell(ranking.task), best.answer)
            else:
                self._add(ranking.bound, Cell(ranking.task))

    def run(self, work: float = math.inf) -> None:
        ranking, waiting = self._ranking, self._waiting
        self._credit += work
        while self._credit > 0 and not (ranking.done or self.failed):
            bound = -waiting[0][0] if waiting else IMPOSSIBLE
            ranking.prove(max(bound, ranking.to_beat), _CERTIFICATE)
            if ranking.done:
                return
            cell, best = heapq.heappop(waiting)[3:]
            self.failed = True  # until the cell is accounted for
            if best is not None:
                for child in cell.without(best):
                    self._add(bound, child)
            elif not self._settle(cell, bound):
                return
            self.failed = False

    def _add(self, bound: int, cell: Cell, best: IntArray | None = None) -> None:
        heapq.heappush(self._waiting, (-bound, -len(cell.prefix), next(self._serial), cell, best))

    def _settle(self, cell: Cell, bound: int) -> bool:
        ranking, run = self._ranking, self._ranking.run
        self._credit -= _work(_TO_POSE, cell.task)
        if (rest := cell.rest()) is None:
            return True
        floor = ranking.to_beat
        part = ranking.part(rest.task, floor if floor == IMPOSSIBLE else floor - rest.gained)
        if bound < UNBOUNDED:
            part.prove(bound - rest.gained, _CERTIFICATE)
        if not part.done:
            before = run.work
            self._solve(part)
            self._credit -= run.work - before + _work(_TO_SOLVE, rest.task)
        if part.answer is not None and part.method is not None and part.value > part.floor:
            answer = cell.completed(rest.names[part.answer])
            ranking.offer(answer, part.method)
            self._add(part.value + rest.gained, cell, answer)
        return part.settled


def _work(rates: tuple[float, float], task: Task) -> float:
    return rates[0] + rates[1] * len(task.graph.heads)
