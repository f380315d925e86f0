"""Share the workers among the lanes that the methods ask for."""

import threading
from dataclasses import dataclass

from polytime.incumbent import Incumbent
from polytime.method import Lane, Workbench
from toolkit.registry import general_methods
from toolkit.solve.supervisor import guarded, side_by_side

# The price of a search's work. It rises with each turn in a row that finds nothing, and a long
# turn counts as several. It is below 1 after a turn that closed the gap faster than `_BRISK`.
_TIRING, _LONG_TURN = 1.3, 0.25
_BRISK = 0.05  # of the gap, in a second or in the time for a pass over a large graph
_EDGES_A_SECOND = 20_000  # of such a pass
_WIDEST_GAP = 0.1  # of the value; the rest of a wider one is taken for the fault of the bound
_LOWEST_PRICE = 0.125
_SMALL = 5000  # vertices, up to which there is no discount: an exact method may soon end the run
_HIGHEST_PRICE = 12.0  # so that a search that has long been unlucky still gets turns
_EARLY_START = 0.7  # of a turn: where effort allows, a long one starts early, not to end late


@dataclass(eq=False)
class _Account:
    """What a lane has used of its share."""

    lane: Lane
    incumbent: Incumbent
    spent: float = 0.0
    price: float = 1.0
    busy: bool = False

    def charge(self, progress: float) -> None:
        """For a turn whose answers closed this share of the gap."""
        lane, price = self.lane, self.price
        if lane.tires and progress:
            graph = self.incumbent.task.graph
            brisk = _BRISK / max(1, graph.m / _EDGES_A_SECOND)
            lowest = max(_SMALL / graph.n, _LOWEST_PRICE)
            price = self.price = min(max(brisk * lane.turn / progress, lowest), 1.0)
        elif lane.tires:
            turns = min(max(lane.turn / _LONG_TURN, 1), 10)
            self.price = min(price * _TIRING**turns, _HIGHEST_PRICE)
        self.spent += lane.turn * price
        lane.turn = min(lane.turn * lane.growth, lane.longest_turn)

    @property
    def _cost(self) -> float:
        """Of the next turn, in effort. It is paid in advance at no more than the usual price."""
        return self.lane.turn * min(self.price, 1.0) / self.lane.share

    @property
    def due(self) -> float:
        """The effort at which the lane has earned its next turn."""
        return self.spent / self.lane.share + self._cost - self.lane.head_start

    @property
    def rank(self) -> float:
        return self.due - _EARLY_START * self._cost


def lanes_for(bench: Workbench) -> list[Lane]:
    return [
        lane
        for method in general_methods()
        if method.lanes is not None and method.accepts.refusal(bench.incumbent) is None
        for lane in method.lanes(bench)
    ]


class Turns:
    def __init__(self, bench: Workbench, lanes: list[Lane] | None = None) -> None:
        self._whole, self._lock = bench.incumbent, threading.Lock()
        self.go_on_with(bench.incumbent, lanes or lanes_for(bench))

    def go_on_with(self, incumbent: Incumbent, lanes: list[Lane]) -> None:
        """Give all later turns to these lanes, on a task with the same optimum."""
        with self._lock:
            self.incumbent = incumbent
            self._accounts = [_Account(lane, incumbent) for lane in lanes]

    @property
    def any_ready(self) -> bool:
        return any(account.lane.is_ready() for account in self._accounts)

    def give_out(self, until: float) -> None:
        """Give out the turns that are due before this effort."""
        run = self.incumbent.run

        def work() -> None:
            while account := self._next(until):
                self._take_turn(account)

        if self._accounts:
            side_by_side(run, *[work] * min(run.workers, len(self._accounts)))

    def _next(self, until: float) -> _Account | None:
        with self._lock:
            due = [one for one in self._accounts if not one.busy and one.due <= until]
            ready = [one for one in due if one.lane.is_ready()]
            account = min(ready, key=lambda one: one.rank, default=None)
            if account is None or self.incumbent.done:
                return None
            account.busy = True
            names = dict.fromkeys(one.lane.name for one in self._accounts if one.busy)
            self.incumbent.run.phase = "+".join(names)
            return account

    def _take_turn(self, account: _Account) -> None:
        incumbent, lane, before = account.incumbent, account.lane, account.incumbent.value
        if incumbent is not self._whole:
            incumbent.raise_floor(self._whole.to_beat)
        survived = guarded(incumbent.run, lambda: lane.take_turn(lane.turn))
        with self._lock:
            account.busy = False
            incumbent.run.work += lane.turn
            gain = incumbent.value - before if incumbent.method == lane.name else 0
            gap = min(incumbent.bound - before, _WIDEST_GAP * abs(incumbent.value))
            account.charge(gain / max(gap, 1))
            if (lane.retired or not survived) and account in self._accounts:
                self._accounts.remove(account)
