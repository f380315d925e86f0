"""The general methods, for a task that cannot be split any further."""

from polytime.incumbent import Incumbent
from polytime.method import Workbench
from toolkit.registry import Moment
from toolkit.solve.reducing import reduced
from toolkit.solve.steps import take_steps
from toolkit.solve.turns import Turns

# Reductions take as long as many whole runs, and do more once the answer is good.
_EFFORT_BEFORE_REDUCING = 0.75


class Portfolio:
    """The first `advance` takes the opening steps; with effort, the lanes take turns."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self._bench = Workbench(incumbent)
        self._opened = self._reduced = False
        self._turns: Turns | None = None  # on our task, or on the reduced one

    @property
    def open(self) -> bool:
        return not self.incumbent.done and (self._turns is None or self._turns.any_ready)

    def advance(self, effort: float) -> None:
        whole = self.incumbent
        if not self._opened:
            self._opened = True
            self._take_opening_steps()
        if not effort or not self.open:
            return
        if self._turns is None:
            self._turns = Turns(self._bench)
        if not self._reduced:
            self._turns.give_out(min(effort, _EFFORT_BEFORE_REDUCING))
            if effort <= _EFFORT_BEFORE_REDUCING or not self.open:
                return
            self._reduced, smaller = True, reduced(whole)
            if smaller is not whole:
                if smaller.done:
                    return
                self._turns = Turns(Workbench(smaller))
        if self._turns.incumbent is not whole:
            self._turns.incumbent.raise_floor(whole.to_beat)
        self._turns.give_out(effort)

    def _take_opening_steps(self) -> None:
        take_steps(Moment.OPENING, self._bench)
