"""Solve a task with the DP: cheap plans and narrow beams first, whose answers prune the rest."""

from __future__ import annotations

import math

from formulations.treewidth import planning
from formulations.treewidth.planning import Plan, Planner
from formulations.treewidth.programme import WIDEST_BEAM, certificate, prepare
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, CoverTask

_DIRECT_WORK_PER_EDGE = 500  # below this, one full pass is cheaper than preparing for it
_FIRST_TABLES, _FIRST_GUIDED_TABLES = 64, 32
_FIRST_BEAM = 256
FIRST_TUNING, LATER_TUNING = (0.5, 0.01, 30), (0.15, 0.004, 30)  # from hot to cold, in rounds
_LONG, _OVERRUN = 1e7, 3
# For efforts 1 and 2: the work, and the work for each edge, after which a better plan is sought.
_PATIENCE = {1: (1e6, 500), 2: (1e7, 2000)}


def attempt(
    incumbent: Incumbent, work_limit: float = math.inf, planner: Planner | None = None
) -> bool:
    """Plan and solve with rising effort. Say whether the incumbent is settled.

    `work_limit` is in state operations, and covers the planning too. A long last pass may overrun
    it, rather than go to waste.
    """
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    planner = planner or Planner(task, incumbent.halt, incumbent.run.seed)
    for effort in (1, 2, 3):
        if planner.has(effort + 1):
            continue
        work_limit -= 0 if planner.has(effort) else planning.most_work(effort)
        plan = planner.plan(effort)
        is_last = effort == 3 or work_limit < 4 * planning.most_work(effort + 1)
        if plan is not None:
            share = max(work_limit, 0)
            if not (is_last or is_direct(plan)):
                least, per_edge = _PATIENCE[effort]
                share = min(share, least + per_edge * task.graph.m)
            overrun = _OVERRUN * share if is_last and _LONG < share < math.inf else 0
            if solve_planned(plan, incumbent, share, overrun) or is_direct(plan):
                break
            work_limit -= share
        if is_last or incumbent.done or work_limit <= 0:
            break
    return incumbent.settled


def solve_planned(
    plan: Plan, incumbent: Incumbent, work_limit: float | None = None, overrun: float = 0
) -> bool:
    """Say whether the incumbent is settled after at most about `work_limit` state operations.

    A pass that has begun may take `overrun` more. Answers and bounds are reported either way.
    """
    if is_direct(plan) or incumbent.done:
        return beam(plan, incumbent, WIDEST_BEAM, work_limit)
    hard_limit = None if work_limit is None else work_limit + overrun
    programme = prepare(plan, incumbent, hard_limit, balanced=True)
    if programme is None:
        return incumbent.settled
    goes_on = programme.keep_expected(_FIRST_TABLES) and programme.tune(*FIRST_TUNING)
    width = _FIRST_BEAM
    while goes_on:
        before = programme.work_left
        goes_on = (
            programme.dive(width)
            and width < WIDEST_BEAM
            and programme.work_left > overrun
            and programme.keep_seen(width)
            and programme.keep_expected(width)
            and programme.tune(*LATER_TUNING, work=before - programme.work_left)
        )
        width = min(4 * width, WIDEST_BEAM)
    return incumbent.settled


def beam(plan: Plan, incumbent: Incumbent, width: int, work_limit: float | None = None) -> bool:
    """One pass that keeps about `width` states a table. Say whether it settled the incumbent.

    The bound that it proves allows for the states that it dropped.
    """
    if plan.tree is None:
        incumbent.prove(IMPOSSIBLE, certificate(plan))
    elif not incumbent.done:
        width = max(1, min(width, WIDEST_BEAM))
        is_guided = width < WIDEST_BEAM and not is_direct(plan)
        programme = prepare(plan, incumbent, work_limit, balanced=is_guided)
        if programme is None:
            return incumbent.settled
        if not is_guided:
            programme.finish(width)
        elif programme.keep_expected(min(width, _FIRST_TABLES)) and programme.tune(*FIRST_TUNING):
            programme.dive(width)
    return incumbent.settled


def guided_beam(plan: Plan, incumbent: Incumbent, width: int, penalty: float) -> int:
    """A pass that favours states like those of the incumbent's answer, and never loses those.

    A state's rank falls by `penalty`, a weight, for each rim vertex at which it differs. Tables
    that are cut on their own then still fit together, so even a narrow beam improves a wide graph.
    Returns the state operations that it took.
    """
    programme = prepare(plan, incumbent, None, balanced=True)
    if programme is None or incumbent.answer is None:
        return 0
    programme.follow(incumbent.answer, penalty)
    before = programme.work_left
    if programme.keep_expected(_FIRST_GUIDED_TABLES) and programme.tune(0.6, 0.1, 4):
        programme.finish_guided(width)
    return before - programme.work_left


def is_direct(plan: Plan) -> bool:
    return plan.work <= _DIRECT_WORK_PER_EDGE * plan.task.graph.m
