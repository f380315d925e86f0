"""How long a search runs: in a lane of `auto`, or on its own."""

from collections.abc import Callable, Iterator

from polytime.bounds import degree
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.method import Lane
from polytime.task import CoverTask

GROWTH = 1.5  # of a turn: longer runs cool more slowly, and end better
_LONGEST_TURN = 8.0  # so that a search starts again from what others have found
_LONGEST_TO_FIRST = 4  # on a huge graph even the first turn is longer, and needs room to grow
_HEAD_START = -0.1  # the exact methods go first, as they settle most graphs at once
_PATIENCE = 4  # fruitless rounds in a row, which is one of each recipe
_CACHED, _MOST_SLOWING = 6000, 3  # on more vertices, a step waits for memory


def slowing(n: int) -> float:
    """How many times as long a search's step takes on so many vertices as on a few."""
    return min(max(n / _CACHED, 1), _MOST_SLOWING)


def search_lane(name: str, take_turn: Callable[[float], object], first_turn: float) -> Lane:
    """A full share, for as long as the search finds better answers."""
    return Lane(
        name=name,
        take_turn=take_turn,
        share=1,
        turn=first_turn,
        growth=GROWTH,
        longest_turn=max(_LONGEST_TURN, _LONGEST_TO_FIRST * first_turn),
        head_start=_HEAD_START,
        tires=True,
    )


def spend(work: float, job: Iterator[float], incumbent: Incumbent) -> float:
    """Go on with a job that yields the work of each step. Returns what is left if it ends."""
    for step in job:
        work -= step
        if work <= 0 or incumbent.done:
            return 0.0
    return work


def search_alone(incumbent: Incumbent, improve: Callable[[int], object], steps: int) -> None:
    """Ever longer rounds. Without a time limit, they end once they stop paying."""
    degree.prove(incumbent)
    task = incumbent.task
    if not (isinstance(task, CoverTask) or task.conditions):
        spanning_tree.solve(incumbent)
        if task.tour.cycle(incumbent.answer) is None:
            return
    fruitless = 0
    while not incumbent.done and (fruitless <= _PATIENCE or incumbent.run.time_limit is not None):
        before = incumbent.value
        improve(steps)
        fruitless = 0 if incumbent.value > before else fruitless + 1
        steps += steps // 4 + 1
