"""The method `auto`. Each level recognises what it can, splits, and hands the parts down."""

import math
from collections.abc import Callable

import numpy as np

from polytime.accepts import ANY_QUESTION
from polytime.clock import load
from polytime.decompose.block_dp import BlockDP
from polytime.decompose.blocks import find_blocks
from polytime.decompose.components import components, group, strong_components
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import CoverTask, CycleTask, PathTask
from toolkit.registry import Moment
from toolkit.solve import classes, digraphs
from toolkit.solve.blocks import BlockSolver
from toolkit.solve.parts import BestOfParts, CoverOfParts, totals
from toolkit.solve.portfolio import Portfolio
from toolkit.solve.solver import Solver
from toolkit.solve.steps import first_bound, instant_method, take_steps
from toolkit.solve.turns import Turns


def solve(incumbent: Incumbent) -> None:
    task = incumbent.task
    if (instant := instant_method(task)) and instant.solve:
        instant.solve(incumbent)
        return
    first_bound(incumbent)
    if incumbent.problem == "trail":
        take_steps(Moment.TRAIL, bench := Workbench(incumbent))
        if not incumbent.done:
            Turns(bench).give_out(math.inf)
    elif task.conditions:
        load("toolkit.solve.conditioned").solve(incumbent, _top_level)
    else:
        _top_level(incumbent).advance(math.inf)


def _top_level(incumbent: Incumbent) -> Solver:
    splits = {PathTask: _split_path, CycleTask: _split_cycle, CoverTask: _split_cover}
    return _Level(incumbent, splits[type(incumbent.task)])


class _Level:
    """Tries the classes on its graph, and then leaves the work to what `split` returns."""

    def __init__(
        self,
        incumbent: Incumbent,
        split: Callable[[Incumbent], Solver | None],
        *,
        classes_last: bool = False,
    ) -> None:
        self._incumbent, self._split, self._classes_last = incumbent, split, classes_last
        self._started = False
        self._below: Solver | None = None

    @property
    def open(self) -> bool:
        below = self._below is not None and self._below.open
        return not self._incumbent.done and (below or not self._started)

    def advance(self, effort: float) -> None:
        if not self._started:
            self._started = True
            self._start(self._incumbent)
        if effort and self._below is not None and self.open:
            self._below.advance(effort)

    def _start(self, incumbent: Incumbent) -> None:
        recognised = not self._classes_last and _recognise(incumbent)
        incumbent.run.phase = "splitting"
        self._below = None if incumbent.done else self._split(incumbent)
        if self._below is not None and self.open:
            self._below.advance(0)
        if self._classes_last:
            _recognise(incumbent)
        elif not recognised:
            take_steps(Moment.UNRECOGNISED, Workbench(incumbent))


def _recognise(incumbent: Incumbent) -> bool:
    """Whether there is no point in looking for a class nearby."""
    incumbent.run.phase = "recognising"
    return not incumbent.run.uses_classes or classes.try_all(incumbent)


def _whole(incumbent: Incumbent) -> Solver:
    # On a block with prizes the classes can only lend, so the quick methods go first.
    task = incumbent.task
    return _Level(incumbent, Portfolio, classes_last=isinstance(task, PathTask) and not task.plain)


def _split_path(incumbent: Incumbent) -> Solver | None:
    task = incumbent.task
    assert isinstance(task, PathTask)
    if task.graph.directed:
        if undirected := digraphs.pose_undirected(incumbent):
            return _Level(undirected, _split_path)
        core = digraphs.pose_core(incumbent)
        return None if core is None else Portfolio(core)
    dp = BlockDP(task, incumbent.halt)
    blocks = dp.blocks
    if len(dp.hard_blocks) and blocks.sizes.tolist() == [task.graph.n]:
        return Portfolio(incumbent)
    if not len(dp.hard_blocks) or task.source is not None or _is_connected(dp):
        if len(dp.hard_blocks) and task.source is not None:
            take_steps(Moment.BEFORE_BLOCKS, Workbench(incumbent))
        return BlockSolver(incumbent, dp, _whole)
    # The components without a hard block make up one part, which one pass of the DP solves.
    labels = components(task.graph)
    hard = np.flatnonzero(np.bincount(labels[blocks.tops[dp.hard_blocks]]))
    names = np.full(labels.max() + 1, len(hard))
    names[hard] = np.arange(len(hard))
    starts, members = group(names[labels])
    limits = np.zeros(len(starts) - 1, dtype=np.int64)
    np.maximum.at(limits, names, totals(task.graph, *group(labels), closed=False))
    limits += max(0, 2 * task.end_prize.max(), task.lone_prize.max())
    return BestOfParts(incumbent, starts, members, lambda part: _Level(part, _split_path), limits)


def _is_connected(dp: BlockDP) -> bool:
    return int(np.count_nonzero(dp.blocks.home < 0)) == 1


def _split_cycle(incumbent: Incumbent) -> Solver:
    """A cycle lies within one block, or in a digraph within one strong component."""
    task = incumbent.task
    assert isinstance(task, CycleTask)
    graph = task.graph
    starts, members = group(strong_components(graph)) if graph.directed else find_blocks(graph)[:2]
    sizes = np.diff(starts)
    if sizes.tolist() == [graph.n]:
        return Portfolio(incumbent)
    useful = sizes >= (2 if graph.directed else 3)
    if task.through is not None:
        holders = np.searchsorted(starts, np.flatnonzero(members == task.through), "right") - 1
        useful &= np.isin(np.arange(len(sizes)), holders)
    starts, members = _starts(sizes[useful]), members[np.repeat(useful, sizes)]
    return BestOfParts(incumbent, starts, members, _whole, totals(graph, starts, members, True))


def _split_cover(incumbent: Incumbent) -> Solver:
    portfolio = Portfolio(incumbent)
    starts, members = group(components(incumbent.task.graph))
    if len(starts) <= 2:
        return portfolio
    portfolio.advance(0)  # which usually leaves few of the components open
    return CoverOfParts(incumbent, starts, members, _whole)


def _starts(sizes: IntArray) -> IntArray:
    return ints(np.append(0, np.cumsum(sizes)))


METHOD = Method(
    name="auto",
    summary="Split, recognise, warm start, bound, solve",
    complexity="exponential",
    accepts=ANY_QUESTION,
    solve=solve,
)
