"""Share the workers among methods that each take turns of growing length.

Turns are measured in work, expressed as the seconds that it typically takes, and never by the
clock. With one worker a run is therefore the same every time.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from polytime.incumbent import Incumbent
from toolkit.solve.supervisor import guarded, side_by_side

_TIRING, _HIGHEST_PRICE = 1.3, 8.0


@dataclass(eq=False)
class Lane:
    """`take_turn(work)` says whether further turns could help."""

    name: str
    take_turn: Callable[[float], bool]
    share: float  # of the work, relative to the other lanes
    turn: float  # the work of its next turn
    growth: float  # large for a method that has to start afresh each time
    longest_turn: float = float("inf")
    head_start: float = 0.0
    is_ready: Callable[[], bool] = lambda: True
    tires: bool = False  # whether a turn that finds no better answer makes later ones dearer
    spent: float = 0.0
    price: float = 1.0

    def charge(self, found_better: bool) -> None:
        self.spent += self.turn * self.price
        self.turn = min(self.turn * self.growth, self.longest_turn)
        if self.tires:
            self.price = 1.0 if found_better else min(_TIRING * self.price, _HIGHEST_PRICE)

    @property
    def due(self) -> float:
        """The effort at which the lane has earned its next turn."""
        return (self.spent + self.turn) / self.share - self.head_start

    @property
    def rank(self) -> float:
        """Where effort allows, a long turn starts early, so that it does not end late."""
        return self.due - 0.7 * self.turn / self.share


def take_turns(incumbent: Incumbent, lanes: list[Lane], until: float) -> None:
    """Give out the turns that are due before `until`. Lanes that are of no more use are removed."""
    run, lock = incumbent.run, threading.Lock()
    busy: list[Lane] = []

    def next_lane() -> Lane | None:
        with lock:
            waiting = [lane for lane in lanes if lane not in busy and lane.due <= until]
            waiting = [lane for lane in waiting if lane.is_ready()]
            lane = min(waiting, key=lambda lane: lane.rank, default=None)
            if lane is None or incumbent.done:
                return None
            busy.append(lane)
            run.phase = "+".join(dict.fromkeys(other.name for other in busy))
            return lane

    def work() -> None:
        while lane := next_lane():
            before = incumbent.value
            useful = guarded(run, lambda: lane.take_turn(lane.turn))
            with lock:
                busy.remove(lane)
                lane.charge(incumbent.value > before and incumbent.method == lane.name)
                if not useful:
                    lanes.remove(lane)

    if lanes:
        side_by_side(run, *[work] * min(run.workers, len(lanes)))
