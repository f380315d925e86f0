"""What a method declares about itself, as `METHOD` in its module, and what it is handed."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from polytime.accepts import Accepts
from polytime.graph import BoolArray, FloatArray, IntArray
from polytime.incumbent import Incumbent
from polytime.task import PathTask, Task

if TYPE_CHECKING:
    from polytime.graph_class import GraphClass
    from polytime.ranking import Ranking
    from polytime.reduction import Reduction

Made = TypeVar("Made")


@dataclass(frozen=True, kw_only=True)
class Method:
    """One way to find answers, to bound them, or both."""

    name: str
    summary: str
    complexity: str
    source: str = ""  # whose algorithm it is
    accepts: Accepts
    finds: bool = True
    bounds: bool = True
    exact: bool = True  # given time, `--method` proves its answer best

    # What `--method` runs: one of these two.
    solve: Callable[[Incumbent], None] | None = None
    graph_class: GraphClass[Any] | None = None
    leaves_gap: bool = False  # a class's algorithm may fall short, and `auto`'s methods finish

    # What it does for `auto`, if anything.
    is_instant: Callable[[Task], bool] | None = None  # whether `solve` takes microseconds
    # For `batch`: an instant task on many adjacency matrices. A best path for each, padded with -1.
    solve_stack: Callable[[PathTask, BoolArray], IntArray] | None = None
    step: Callable[[Workbench], object] | None = None  # quick; the registry says when it runs
    step_accepts: Accepts | None = None  # if the step helps with more than `accepts`
    lanes: Callable[[Workbench], list[Lane]] | None = None  # its share of the time on a task
    reduce: Callable[[Incumbent], Reduction | None] | None = None
    cross_check: Callable[[Incumbent], None] | None = None  # proves another method's answer anew

    # For `--top`, if it has a better way than to solve the cells of a partition one by one.
    rank: Callable[[Ranking], None] | None = None
    ranking_lanes: Callable[[Ranking], list[Lane]] | None = None

    @property
    def is_class(self) -> bool:
        return self.graph_class is not None

    @property
    def role(self) -> str:
        if self.exact:
            return "solves"
        return (
            "finds and bounds"
            if self.finds and self.bounds
            else "finds"
            if self.finds
            else "bounds"
        )


class Workbench:
    """The incumbent of a task, and what the methods have worked out about it for each other."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        # Of the tour's edges, all that a better answer could use, and the method that says so
        self.useful_edges: tuple[BoolArray, str] | None = None
        self.likely_edges: FloatArray | None = None  # the LP's use of each, once it has settled
        self._made: dict[object, Any] = {}

    def once(self, make: Callable[[Workbench], Made]) -> Made:
        """What `make` returns. It runs on the first call only."""
        if make not in self._made:
            self._made[make] = make(self)
        made: Made = self._made[make]
        return made

    def has(self, make: Callable[[Workbench], object]) -> bool:
        return make in self._made


@dataclass(eq=False, kw_only=True)
class Lane:
    """A method's claim to turns of growing length.

    Turns are measured in work, expressed as the seconds that it typically takes, and never by the
    clock. With one worker a run is therefore the same every time.
    """

    name: str
    take_turn: Callable[[float], object]
    share: float  # of the work, relative to the other lanes
    turn: float  # the work of its next turn
    growth: float = 1.0  # of a turn; large for a method that has to start afresh each time
    longest_turn: float = math.inf
    head_start: float = 0.0  # in effort; negative for a lane that lets the others go first
    is_ready: Callable[[], bool] = lambda: True
    tires: bool = False  # whether a turn that finds no better answer makes later ones dearer
    retired: bool = False  # set by a turn after which no other could help
