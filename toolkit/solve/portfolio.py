"""The general methods, for a task that cannot be split any further."""

from collections.abc import Callable

from polytime.incumbent import Incumbent
from polytime.method import Lane, Workbench
from toolkit.registry import Moment
from toolkit.solve.reducing import Reducer
from toolkit.solve.steps import take_steps
from toolkit.solve.turns import Turns, lanes_for

# Reductions take as long as many whole runs, and do more once the answer is good.
_EFFORT_BEFORE_REDUCING = 0.75


class Portfolio:
    """The first `advance` takes the opening steps; with effort, the lanes take turns."""

    def __init__(
        self, incumbent: Incumbent, lanes: Callable[[Workbench], list[Lane]] = lanes_for
    ) -> None:
        self.incumbent, self._lanes_for = incumbent, lanes
        self._bench = Workbench(incumbent)
        self._opened = False
        self._turns: Turns | None = None  # on our task, or on a reduced one

    @property
    def open(self) -> bool:
        return not self.incumbent.done and (self._turns is None or self._turns.any_ready)

    def advance(self, effort: float) -> None:
        if not self._opened:
            self._opened = True
            self._take_opening_steps()
        if not effort or not self.open:
            return
        if self._turns is None:
            self._turns = Turns(self._bench, self._lanes(self._bench))
        self._turns.give_out(effort)

    def _take_opening_steps(self) -> None:
        take_steps(Moment.OPENING, self._bench)

    def _lanes(self, bench: Workbench) -> list[Lane]:
        reducer = Reducer(bench, is_fresh=bench is self._bench)

        def reduce(_work: float) -> None:
            smaller = reducer.reduced()
            if smaller is not None and not smaller.done and self._turns is not None:
                self._turns.go_on_with(smaller, self._lanes(Workbench(smaller)))

        reducing = Lane(
            name="reductions",
            take_turn=reduce,
            share=1,
            turn=0,
            head_start=-_EFFORT_BEFORE_REDUCING,
            is_ready=reducer.is_worth_a_try,
        )
        return [*self._lanes_for(bench), reducing]
