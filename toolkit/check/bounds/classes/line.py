"""A connected graph whose vertices stand in a line, and which programme finds its heaviest path."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from toolkit.check.bounds.classes.programmes import Sweep, Table
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING, Task, Value

MOST_STEPS = 1 << 37  # of the table
MOST_CELLS = 1 << 28
MOST_STATES = 1 << 12
CHEAP = 500  # steps for each arc, which take as long as a search of the graph
_HEAVIEST = 1 << 62
_STEPS_PER_COMPARISON = 8


class Line:
    """A path may end only at a vertex with a positive gain. The others only link two of those."""

    def __init__(self, task: Task, order: Sequence[int], gains: Mapping[int, int]) -> None:
        if sum(gains[v] for v in order) >= _HEAVIEST:
            raise TooLargeError
        self.order, self.n = order, len(order)
        place = {v: at for at, v in enumerate(order)}
        near = [sorted(map(place.__getitem__, task.arcs[v])) for v in order]
        self.starts = np.cumsum([0, *map(len, near)], dtype=np.int64)
        self.near = np.fromiter(chain.from_iterable(near), np.int64)
        self.gains = np.array([gains[v] for v in order], np.int64)
        self.places = np.arange(self.n)
        self.first = np.minimum(self.near[self.starts[:-1]], self.places)
        self.last = np.maximum(self.near[self.starts[1:] - 1], self.places)

    @cached_property
    def steps(self) -> int:
        """About how many the table takes; more than MOST_STEPS if it does not fit."""
        if (self.last - self.places).sum() > MOST_CELLS:
            return MOST_STEPS + 1
        tails = np.repeat(self.places, np.diff(self.starts))
        earlier = np.bincount(tails[self.near < tails], minlength=self.n)
        live = self.places - np.searchsorted(np.sort(self.last), self.places)
        columns = live - earlier + 1, earlier + 2, self.places - self.first + 2
        factors = zip(*(column.tolist() for column in columns), strict=True)
        return sum(rows * near * span for rows, near, span in factors) // 2

    @property
    def is_dear(self) -> bool:
        return self.steps > min(CHEAP * len(self.near), MOST_STEPS)

    def by_table(self) -> int:
        """For the reverse of an umbrella-free LDFS order, or points and intervals by right end."""
        if self.steps > MOST_STEPS:
            raise TooLargeError
        table = Table(self.starts, self.near, self.gains, self.last)
        return max(map(table.join, range(self.n)))

    def by_sweep(self, spares: int = 0, steps: int = MOST_STEPS) -> int:
        """For intervals, or points and intervals, by right end."""
        sweep = Sweep(self.starts, self.near, self.gains, self.first, spares, MOST_STATES)
        for t in range(self.n):
            if not sweep.meet(t) or _STEPS_PER_COMPARISON * sweep.comparisons > steps:
                raise TooLargeError
        return sweep.best

    def by_either(self) -> int:
        """Long intervals make the table dear, and dense ones the sweep."""
        try:
            return self.by_sweep(steps=min(self.steps, MOST_STEPS))
        except TooLargeError:
            return self.by_table()


def gains_of(task: Task) -> tuple[dict[int, int], int]:
    """With one weight for all edges, a path is worth the gains of its vertices less that weight."""
    edge = sum(task.edge_weights)
    return {v: task.weights[v] + edge for v in task.arcs}, edge


def best_component(
    task: Task, order: Sequence[int], limits: Callable[[list[int]], Iterator[int]], claimed: Value
) -> Value:
    """`limits` gets a component in that order, and is asked for bounds until one will do."""
    place, best = {v: at for at, v in enumerate(order)}, NOTHING
    for component in task.components():
        if len(component) > 1:
            for limit in limits(sorted(component, key=place.__getitem__)):
                if limit <= claimed:
                    break
            best = max(best, limit)
    return best
