"""The branch and cut for trails as a method."""

import itertools
from typing import Any

from formulations.model_size import fits_a_solver
from polytime.accepts import TRAILS_ONLY
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench

NAME = "trail-cuts"
_SHARE, _TURN = 2, 0.5
_RESTART_SHARE, _FIRST_RESTART, _GROWTH = 1, 3, 1.5


def _search(incumbent: Incumbent, stream: int = 0) -> Any:
    return load("formulations.trails.search").TrailSearch(incumbent, NAME, stream)


def _lanes(bench: Workbench) -> list[Lane]:
    """One search goes on and on. New ones start beside it, and shrink by the latest answer."""
    incumbent, streams = bench.incumbent, itertools.count(1)

    def first(_: Workbench) -> Any:
        return _search(incumbent)

    def restart(work: float) -> None:
        _search(incumbent, next(streams)).run(work)

    lanes = [
        Lane(
            name=NAME, take_turn=lambda work: bench.once(first).run(work), share=_SHARE, turn=_TURN
        ),
        Lane(
            name=NAME, take_turn=restart, share=_RESTART_SHARE, turn=_FIRST_RESTART, growth=_GROWTH
        ),
    ]
    return lanes if fits_a_solver(incumbent) else []


METHOD = Method(
    name=NAME,
    summary="The branch and cut, with parity and connectivity cuts for a trail",
    complexity="exponential",
    accepts=TRAILS_ONLY,
    solve=lambda incumbent: _search(incumbent).run(),
    lanes=_lanes,
)
